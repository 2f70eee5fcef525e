# Setting 2 of the thesis's Table 5.1: short permutations with low penalties.
format: 1
algorithm: thesis
thesis:
  permutation_operators: 5
  permutation_relaxation: 0.4
