# Solvers of the convex problem, against the clock. The baselines run until they have a proof, or their time is up.
trace: true
metric: gap
trials: 5
seed: 1
time-limit: 1
estimators:
  - erm
  - { id: apg, tolerance: 0, iterations: 1000000 }
  - { id: frank-wolfe, tolerance: 0, iterations: 1000000 }
  - plugins
studies:
  - name: least-squares
    scenario: regression
    grid: [{ p: 2000, s: 20, n: 200 }, { p: 200, s: 20, n: 2000 }]
  - name: huber
    scenario: regression
    loss: huber
    grid: { p: 500, s: 10, n: 400, outliers: 0.1 }
  - scenario: density
    grid: { locations: 200, s: 10, n: 2000 }
