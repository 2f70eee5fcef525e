# The MAX-MIN ant system, followed by the thesis's improvement phase. These are the defaults;
# the thesis gives no values for the ants.
format: 1
algorithm: aco
thesis:
  ants: {count: 10, alpha: 1, beta: 3, persistence: 0.9, best_chance: 0.05, global_best_after: 200}
