# How far each method's risk is above the proved best with at most K weights.
scenario: regression
metric: above-best
grid:
  - { p: 40, s: 10, n: 30, max-nonzero: [2, 3, 5, 7] }
  - { p: 100, s: 10, n: 200, max-nonzero: [2, 3, 5, 7] }
estimators: [best-subset, threshold, weighted-l1, neg-l2, iht, pilanci, l1-normalized, plugins]
trials: 50
seed: 1
