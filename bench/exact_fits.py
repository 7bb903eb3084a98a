"""The methods that are series of linear programs, beside the same series on SciPy's HiGHS."""
import numpy as np
import scipy.optimize

from harness import Timing, median_time


def vertex(x, y, cost):
    return scipy.optimize.linprog(cost, A_eq=np.vstack([x, np.ones(x.shape[1])]), b_eq=np.append(y, 1), method="highs").x


def negative_l2(x, y):
    weights = vertex(x, y, np.zeros(x.shape[1]))
    while (better := vertex(x, y, -weights)) @ better > weights @ weights + 1e-12:
        weights = better
    return weights


def pilanci(x, y):
    return max((vertex(x, y, -unit) for unit in np.eye(x.shape[1])), key=np.max)


def exact(estimator, baseline):
    def case(bench):
        random = np.random.default_rng(1)
        x, truth = random.standard_normal((115, 500)), np.zeros(500)
        truth[random.choice(500, 50, replace=False)] = random.dirichlet(np.ones(50))
        y = x @ truth
        result = bench.fit("fit", "--design", bench.save("x.npy", x), "--response", bench.save("y.npy", y), "--estimator", estimator, "--sigma", 0)
        seconds, weights = median_time(lambda: baseline(x, y))

        def accuracy(found):
            return f"error {np.linalg.norm(found - truth):.0e}"
        return (f"`{estimator}` exact fit, 115 × 500",
                Timing("", result["seconds"]["solve"], accuracy(np.array(list(result["weights"].values()))), result["megabytes"]),
                Timing("HiGHS", seconds, accuracy(weights)))
    return case


CASES = {"exact": exact("neg-l2", negative_l2), "pilanci": exact("pilanci", pilanci)}
