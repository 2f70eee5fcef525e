# Setting 1 of the thesis's Table 5.1: strong permutations, and penalties that rise afterwards.
format: 1
algorithm: thesis
thesis:
  restart_operators: 10
  restart_relaxation: 0.5
  restart_acceptance: 0.8
  permutation_operators: 10
  permutation_relaxation: 0.4
  permutation_acceptance: 0.9
  start_relaxation: 0.4
  end_relaxation: -0.6
