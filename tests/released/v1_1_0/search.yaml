format: 1
algorithm: thesis
iterations: 3
threads: 1
thesis:
  permutation_operators: 5
