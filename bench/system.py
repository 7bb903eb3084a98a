"""The whole command, the backends side by side, and growth with the size of the input."""
import sys

import numpy as np

from harness import Timing, data, median_time, output, show_time
from least_squares import fit_files, regression
from tomography import low_rank_data

SCRIPT = """
import sys, numpy as np, scipy.optimize
prices = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, usecols=range(1, 2197))[:209]
returns = prices[1:] / prices[:-1] - 1
x = returns - returns.mean(axis=0)
weights = scipy.optimize.nnls(np.vstack([x, np.ones(2196)]), np.append(np.zeros(208), 1))[0]
print(np.var(x @ weights / weights.sum(), ddof=1))
"""


def whole_command(bench):
    path = data("portfolio/nasdaq-prices.csv")
    result = bench.simplex("portfolio", path, "--train", 208)
    seconds, variance = median_time(lambda: output(sys.executable, "-c", SCRIPT, path))
    own = median_time(lambda: output(bench.tool, "portfolio", path, "--train", "208", "--blas", bench.blas))[0]
    return "NASDAQ from its CSV, whole command", Timing("", own, f"risk {result['objective']:.6e}", result["megabytes"]), Timing("SciPy script", seconds, f"risk {float(variance):.6e}")


def tiny_command(bench):
    files = fit_files(bench, 20, 5, 2)
    result = bench.simplex(*files)
    return "A 20 × 5 fit, whole command", Timing("", median_time(lambda: output(bench.tool, *files, "--blas", bench.blas))[0], f"risk {result['objective']:.6e}", result["megabytes"])


def usage(bench):
    return "`--help`", Timing("", median_time(lambda: output(bench.tool, "--help"))[0], "")


def backends(bench):
    names = "mkl", "openblas", "managed"
    yield "Case", *names
    random = np.random.default_rng(1)
    library = random.random((200, 500))
    cube = random.dirichlet(np.full(500, 0.01), 5000) @ library.T + 0.1 * random.standard_normal((5000, 200))
    for title, arguments in (("`erm`, 200 × 500", fit_files(bench, 200, 500, 30)),
                             ("`unmix`, 5,000 pixels, 500 spectra", ("unmix", bench.save("cube.npy", cube), "--library", bench.save("library.npy", library))),
                             ("`neg-l2`, 7 qubits, rank 2", low_rank_data(bench, 7)[0])):
        yield title, *(show_time(bench.fit(*arguments, blas=name)["seconds"]["solve"]) for name in names)
    tiny = fit_files(bench, 20, 5, 2)
    yield "A 20 × 5 fit, whole command", *(show_time(median_time(lambda: bench.simplex(*tiny, blas=name), 1)[0]) for name in names)


def growth(bench):
    def row(title, size, result):
        return title, f"{size / 1e6:.0f} MB", show_time(result["seconds"]["read"]), show_time(result["seconds"]["solve"]), f"{result['megabytes']:.0f} MB"

    yield "Input", "As doubles", "Reading", "Solving", "Peak memory"
    for n, p in (500, 2000), (5000, 2000), (500, 20000), (500, 200000):
        yield row(f"`.npy`, {n:,} × {p:,}", 8 * n * p, bench.fit(*fit_files(bench, n, p, 20), budget=1))
    for n in 50000, 500000:
        np.savetxt(bench.path("table.csv"), np.column_stack(regression(n, 19, 5)), "%.6f", ",")
        yield row(f"CSV, {n:,} × 20", 160 * n, bench.fit("fit", bench.path("table.csv"), "--target", 20, budget=0))
    random = np.random.default_rng(1)
    library = random.random((100, 12))
    for count in 50000, 500000:
        cube = random.dirichlet(np.full(12, 0.2), count) @ library.T + 0.01 * random.standard_normal((count, 100))
        yield row(f"`unmix`, {count:,} pixels of 100 bands", cube.nbytes, bench.simplex("unmix", bench.save("cube.npy", cube), "--library", bench.save("library.npy", library)))


CASES = {"command": whole_command, "tiny": tiny_command, "help": usage}
TABLES = {"backends": backends, "growth": growth}
