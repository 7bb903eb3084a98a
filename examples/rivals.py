"""SciPy's solvers for least squares on the simplex, as rivals. Each takes X and y, and returns weights."""
import numpy as np
import scipy.optimize
from numpy.typing import NDArray

Array = NDArray[np.float64]


def nnls(X: Array, y: Array) -> Array:
    """On the simplex Xw − y is (X − y)w, so any non-negative solution can be scaled to sum to one."""
    rows = np.vstack([X - y[:, None], np.ones(X.shape[1])])
    weights: Array = scipy.optimize.nnls(rows, np.append(np.zeros(len(y)), 1), maxiter=10**6)[0]
    return weights / float(weights.sum())


def slsqp(X: Array, y: Array, max_weight: float = 1, tolerance: float = 1e-12) -> Array:
    """The host passes `max_weight`, since the function names it. A suite may set `tolerance`."""
    def risk(weights: Array) -> tuple[float, Array]:
        residuals = X @ weights - y
        return float(np.mean(residuals**2)), 2 / len(y) * (X.T @ residuals)

    size = X.shape[1]
    answer = scipy.optimize.minimize(
        risk, np.full(size, 1 / size), jac=True, method="SLSQP", bounds=[(0, max_weight)] * size,
        constraints=scipy.optimize.LinearConstraint(np.ones((1, size)), 1, 1), options={"ftol": tolerance, "maxiter": 1000})

    # Its zeros are only nearly so, and the host would count them as weights.
    weights: Array = np.where(answer.x > 1e-12, answer.x, 0)
    return weights / float(weights.sum())
