"""ERM beside SPAMS, if Python can import it, and SciPy. One formula gives the gap of every side."""
from collections.abc import Callable

import numpy as np
import scipy.optimize

from harness import Bench, Case, Timing, data, median_time

try:
    import spams
except ImportError:
    spams = None


def regression(n, p, s, seed=1, correlation=0.0):
    """The paper's design: Gaussian columns, s weights, and noise of deviation 1/s."""
    random = np.random.default_rng(seed)
    x = random.standard_normal((p, n)).T
    if correlation:
        x = np.asfortranarray(np.sqrt(1 - correlation) * x + np.sqrt(correlation) * random.standard_normal((n, 1)))
    truth = np.zeros(p)
    truth[random.choice(p, s, replace=False)] = random.dirichlet(np.full(s, 4.0))
    return x, x @ truth + random.standard_normal(n) / s


def fit_files(bench, *shape):
    x, y = regression(*shape)
    return "fit", "--design", bench.save("x.npy", x), "--response", bench.save("y.npy", y)


def relative_gap(x, y, weights):
    residual = x @ weights - y
    gradient = 2 * x.T @ residual
    return f"gap {max(0, gradient @ weights - gradient.min()) / (residual @ residual):.0e}"


def by_scipy(x, y):
    weights = scipy.optimize.nnls(np.vstack([x - y[:, None], np.ones(x.shape[1])]), np.append(np.zeros(len(y)), 1), maxiter=10**6)[0]
    return weights / weights.sum()


def by_spams(x, y):
    return spams.decompSimplex(np.asfortranarray(y[:, None]), x, numThreads=1).toarray()[:, 0]


def peers(x, y, with_scipy=True):
    for name, solve in [("SPAMS", by_spams)] * bool(spams) + [("SciPy", by_scipy)] * (with_scipy or not spams):
        seconds, weights = median_time(lambda: solve(x, y))
        yield Timing(name, seconds, relative_gap(x, y, weights))


def ours(result, x, y):
    return Timing("", result["seconds"]["solve"], relative_gap(x, y, np.array(list(result["weights"].values()))), result["megabytes"])


def synthetic(title, *shape, with_scipy=True, **options):
    def case(bench):
        x, y = regression(*shape, **options)
        result = bench.fit("fit", "--design", bench.save("x.npy", x), "--response", bench.save("y.npy", y))
        return title, ours(result, x, y), *peers(x, y, with_scipy)
    return case


def peaks() -> np.ndarray:
    """Peaks of one shape at finely spaced places, as in a spectrum."""
    return np.exp(-50 * (np.linspace(0, 1, 300)[:, None] - np.linspace(0, 1, 1000)) ** 2)


def decays() -> np.ndarray:
    return np.exp(-np.linspace(0, 10, 500)[:, None] * np.geomspace(0.05, 20, 400))


def uniform() -> np.ndarray:
    return np.random.default_rng(2).random((20, 5000))


def alike(title: str, design: Callable[[], np.ndarray], noise: float, is_shuffled: bool = False) -> Callable[[Bench], Case]:
    """Columns that are nearly parallel."""
    def case(bench: Bench) -> Case:
        random = np.random.default_rng(1)
        x = design()
        y = x @ random.dirichlet(np.full(x.shape[1], 20 / x.shape[1])) + noise * random.standard_normal(len(x))
        x = np.asfortranarray(random.permutation(x, axis=1) if is_shuffled else x)
        result = bench.fit("fit", "--design", bench.save("x.npy", x), "--response", bench.save("y.npy", y))
        return title, ours(result, x, y), *peers(x, y)
    return case


def nasdaq(bench):
    path = data("portfolio/nasdaq-prices.csv")
    prices = np.genfromtxt(path, delimiter=",", skip_header=1)[:209, 1:]
    returns = prices[1:] / prices[:-1] - 1
    x, y = np.asfortranarray(returns - returns.mean(axis=0)), np.zeros(208)
    return "NASDAQ minimum variance, 208 × 2,196", ours(bench.fit("portfolio", path, "--train", 208), x, y), *peers(x, y)


def path(bench):
    files = fit_files(bench, 200, 500, 30)
    result = bench.fit(*files, "--estimator", "neg-l2", "--sigma", 1 / 30)
    return ("`neg-l2`, 100-point path with selection, 200 × 500",
            Timing("", result["seconds"]["solve"], f"{result['nonzero']} weights", result["megabytes"]),
            Timing("15 `erm` fits", 15 * bench.fit(*files)["seconds"]["solve"], ""))


CASES = {
    "small": synthetic("Gaussian 200 × 500, s = 30", 200, 500, 30),
    "large": synthetic("Gaussian 2,000 × 20,000, s = 100", 2000, 20000, 100, with_scipy=False),
    "nasdaq": nasdaq,
    "correlated": synthetic("Correlation 0.95, 200 × 500, s = 30", 200, 500, 30, correlation=0.95),
    "tall": synthetic("Tall, 50,000 × 100, s = 10", 50000, 100, 10),
    "dense": synthetic("Dense solution, 1,000 × 400, s = 400", 1000, 400, 400),
    "grid": alike("A fine grid of peaks, 300 × 1,000", peaks, 0.01),
    "shuffled": alike("The same, shuffled", peaks, 0.01, is_shuffled=True),
    "decays": alike("400 decaying exponentials at 500 times", decays, 0.01),
    "shuffled-decays": alike("The same, shuffled", decays, 0.01, is_shuffled=True),
    "uniform": alike("Uniform, 20 × 5,000", uniform, 0.5),
    "path": path,
}
