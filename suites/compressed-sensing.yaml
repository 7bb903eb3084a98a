# The paper's phase diagram: n = c s log(p/s), for c from 0.8 to 2.
scenario: compressed-sensing
grid:
  - { p: 500, s: 10, n: [31, 35, 39, 43, 47, 51, 55, 63, 70, 78] }
  - { p: 500, s: 20, n: [52, 58, 64, 71, 77, 84, 90, 103, 116, 129] }
  - { p: 500, s: 30, n: [68, 76, 84, 93, 101, 110, 118, 135, 152, 169] }
  - { p: 500, s: 40, n: [81, 91, 101, 111, 121, 131, 141, 162, 182, 202] }
  - { p: 500, s: 50, n: [92, 104, 115, 127, 138, 150, 161, 184, 207, 230] }
estimators: [erm, neg-l2, iht, weighted-l1, pilanci, { id: feasible, label: interior, point: interior }, plugins]
trials: 50
seed: 1
