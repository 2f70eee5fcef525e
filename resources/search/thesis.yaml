# The thesis's algorithm with its Tables B.3 and B.4, which is setting 3 of its Table 5.1.
# These are also the defaults. docs/thesis.md explains each key.
format: 1
algorithm: thesis
thesis:
  constructor: cheapest_insertion
  construction_relaxation: 0.1
  permutations: 2
  restart_operators: 3
  restart_relaxation: 0.2
  restart_acceptance: 0.9
  permutation_operators: 20
  permutation_relaxation: 0.1
  permutation_acceptance: 0.95
  acceptance: factor
  improvement_operators: 30
  improvement_counter: true
  start_relaxation: 0
  end_relaxation: 0
  repair_moves: true  # not in the thesis
  kappa: 1
  theta: 4
  fleet_shifts: [0]
  inter_route:
    swap_nodes: {routes: 5, nodes: 5, route_choice: cost}
    two_opt: {routes: 3, nodes: 5, route_choice: cost}
    insert_costly: {routes: 4, nodes: 4, route_choice: cost, node_choice: cost}
    insert_endpoints: {}
  intra_route: [two_opt, reverse, swap_chargers, swap_vehicle, swap_end_depot]
