"""The bundled losses and linear limits, beside HiGHS for linear programs and CVXOPT for the rest."""
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.optimize
import scipy.sparse

from harness import Bench, Case, Timing, Unavailable, median_time
from least_squares import regression

try:
    import cvxopt
except ImportError:
    cvxopt = None

ROWS, COLUMNS, NONZERO = 200, 500, 30
DELTA = 0.05
LEVEL = 0.3
GROUP_SHARE = 0.07

Risk = Callable[[np.ndarray], float]


def sparse(blocks: list[list[Any]]) -> Any:
    """CVXOPT's form of a block matrix."""
    entries = scipy.sparse.bmat(blocks, format="coo")
    return cvxopt.spmatrix(entries.data.tolist(), entries.row.tolist(), entries.col.tolist(), entries.shape)


def quadratic_program(hessian: Any, linear: np.ndarray, rows: Any, limits: np.ndarray) -> np.ndarray:
    """Its first variables are the weights, which sum to one."""
    total = np.arange(len(linear))[None] < COLUMNS
    dense = [cvxopt.matrix(np.asarray(part, float)) for part in (linear, limits, total, [1])]
    options = {"show_progress": False, "abstol": 1e-12, "reltol": 1e-9}
    answer = cvxopt.solvers.qp(hessian, dense[0], rows, *dense[1:], options=options)
    return np.ravel(answer["x"])[:COLUMNS]


def beside(bench: Bench, title: str, problem: tuple[np.ndarray, np.ndarray], risk: Risk, options: tuple[object, ...],
           peer: str, solve: Callable[[], np.ndarray]) -> Case:
    if peer == "CVXOPT" and cvxopt is None:
        raise Unavailable("Python cannot import cvxopt")
    x, y = problem
    result = bench.fit("fit", "--design", bench.save("x.npy", x), "--response", bench.save("y.npy", y), *options)
    own = np.array(list(result["weights"].values()))
    seconds, theirs = median_time(solve)
    return (f"{title}, {ROWS} × {COLUMNS}", Timing("", result["seconds"]["solve"], f"risk {risk(own):.8g}", result["megabytes"]),
            Timing(peer, seconds, f"risk {risk(theirs):.8g}"))


def quantile(bench: Bench) -> Case:
    x, y = regression(ROWS, COLUMNS, NONZERO)

    def risk(weights: np.ndarray) -> float:
        residuals = y - x @ weights
        return float(np.maximum(LEVEL * residuals, (LEVEL - 1) * residuals).mean())

    def solve() -> np.ndarray:
        equations = np.block([[x, np.eye(ROWS), -np.eye(ROWS)], [np.ones(COLUMNS), np.zeros(2 * ROWS)]])
        cost = np.repeat([0, LEVEL, 1 - LEVEL], [COLUMNS, ROWS, ROWS])
        return np.asarray(scipy.optimize.linprog(cost, A_eq=equations, b_eq=np.append(y, 1), method="highs").x[:COLUMNS])
    return beside(bench, "`quantile`", (x, y), risk, ("--loss", "quantile", "--set", f"loss.level={LEVEL}"), "HiGHS", solve)


def huber(bench: Bench) -> Case:
    x, y = regression(ROWS, COLUMNS, NONZERO)
    y[::10] += 1

    def risk(weights: np.ndarray) -> float:
        size = np.abs(y - x @ weights)
        return float(np.where(size < DELTA, size**2, DELTA * (2 * size - DELTA)).mean())

    def solve() -> np.ndarray:
        # Each residual is a part that is charged its square, and two parts that are charged their size.
        factor = np.hstack([x, np.eye(ROWS), -np.eye(ROWS)])
        linear = np.repeat([0, DELTA], [COLUMNS, 2 * ROWS]) - factor.T @ y
        return quadratic_program(cvxopt.matrix(factor.T @ factor), linear, sparse([[-scipy.sparse.eye(len(linear))]]), 0 * linear)
    return beside(bench, "`huber`", (x, y), risk, ("--loss", "huber", "--set", f"loss.delta={DELTA}"), "CVXOPT", solve)


def downside(bench: Bench) -> Case:
    x, y = regression(ROWS, COLUMNS, NONZERO)
    y += 0.2

    def risk(weights: np.ndarray) -> float:
        return float(np.mean(np.maximum(y - x @ weights, 0) ** 2))

    def solve() -> np.ndarray:
        factor = np.hstack([x, -np.eye(ROWS)])
        linear = -factor.T @ y
        return quadratic_program(cvxopt.matrix(factor.T @ factor), linear, sparse([[-scipy.sparse.eye(len(linear))]]), 0 * linear)
    return beside(bench, "`downside`", (x, y), risk, ("--loss", "downside"), "CVXOPT", solve)


def poisson(bench: Bench) -> Case:
    random = np.random.default_rng(1)
    x = np.asfortranarray(random.gamma(2, 50, (ROWS, COLUMNS)))
    y = random.poisson(x[:, :NONZERO].mean(axis=1)).astype(float)

    def risk(weights: np.ndarray) -> float:
        return float(np.mean(x @ weights - y - y * np.log(x @ weights / y)))

    def expansion(point: Any = None, factor: Any = None) -> tuple[Any, ...] | None:
        if point is None:
            return 0, cvxopt.matrix(np.full(COLUMNS, 1 / COLUMNS))
        means = x @ np.ravel(point)
        if means.min() <= 0:
            return None
        first = risk(np.ravel(point)), cvxopt.matrix((1 - y / means)[None] @ x / ROWS)
        return first if factor is None else (*first, cvxopt.matrix(factor[0] * (x.T * (y / means**2)) @ x / ROWS))

    def solve() -> np.ndarray:
        answer = cvxopt.solvers.cp(expansion, sparse([[-scipy.sparse.eye(COLUMNS)]]), cvxopt.matrix(np.zeros(COLUMNS)),
                                   A=cvxopt.matrix(np.ones((1, COLUMNS))), b=cvxopt.matrix(1.0),
                                   options={"show_progress": False, "abstol": 1e-12, "reltol": 1e-9})
        return np.ravel(answer["x"])
    return beside(bench, "`poisson`", (x, y), risk, ("--loss", "poisson"), "CVXOPT", solve)


def groups(bench: Bench) -> Case:
    x, y = regression(ROWS, COLUMNS, NONZERO)
    members = np.arange(COLUMNS) % 20 == np.arange(20)[:, None]
    with open(bench.path("groups.csv"), "w") as file:
        file.write("name,group\n" + "".join(f"{j + 1},g{j % 20}\n" for j in range(COLUMNS)))
    with open(bench.path("bounds.csv"), "w") as file:
        file.write("name,max\n" + "".join(f"g{group},{GROUP_SHARE}\n" for group in range(20)))

    def solve() -> np.ndarray:
        rows = sparse([[-scipy.sparse.eye(COLUMNS)], [1.0 * members]])
        return quadratic_program(cvxopt.matrix(x.T @ x), -x.T @ y, rows, np.repeat([0, GROUP_SHARE], [COLUMNS, 20]))
    options = "--groups", bench.path("groups.csv"), "--bounds", bench.path("bounds.csv")
    return beside(bench, "20 groups of at most 7%", (x, y), lambda weights: float(np.mean((x @ weights - y) ** 2)), options, "CVXOPT", solve)


CASES = {"quantile": quantile, "huber": huber, "downside": downside, "poisson": poisson, "groups": groups}
