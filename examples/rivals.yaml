# SciPy's solvers beside ours, on the same instances.
scenario: regression
grid: { p: 100, s: 10, n: [60, 200] }
estimators:
  - erm
  - { python: rivals.py, function: nnls }
  - { python: rivals.py, function: slsqp, tolerance: [1e-6, 1e-12] }
metric: seconds
trials: 5
