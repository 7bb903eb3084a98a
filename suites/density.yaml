# Mixtures from 200 Gaussians. Tuning uses a second sample of size n.
scenario: density
grid: { locations: 100, s: [10, 25, 50], n: [250, 500, 1000, 2000] }
estimators: [erm, neg-l2, iht, weighted-l1, threshold, neg-l2-dantzig, l1-normalized, { id: l1-normalized, label: l1-fixed, fixed: true }, oracle, plugins]
trials: 50
seed: 1
