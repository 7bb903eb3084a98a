"""Whole commands, from the start of the process to its exit, beside the first release."""
import functools
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from batches import scene
from harness import Bench, Case, Timing, data, median_time, output
from least_squares import fit_files

Result = dict[str, Any]

SCRIPT = """
import sys, numpy as np, scipy.optimize
prices = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, usecols=range(1, 2197))[:209]
returns = prices[1:] / prices[:-1] - 1
x = returns - returns.mean(axis=0)
weights = scipy.optimize.nnls(np.vstack([x, np.ones(2196)]), np.append(np.zeros(208), 1))[0]
print(np.var(x @ weights / weights.sum(), ddof=1))
"""


def risk(result: Result) -> str:
    return f"risk {result['objective']:.5g}"


def risk_and_size(result: Result) -> str:
    return f"{risk(result)}, {result['nonzero']:.3g} weights"


def fitted(result: Result) -> str:
    return f"{sum('objective' in fit for fit in result['results'])} methods"


def frontier_risk(result: Result) -> str:
    return f"mean variance {np.mean([point['variance'] for point in result['frontier']]):.5g}"


def whole(bench: Bench, name: str, accuracy: Callable[[Result], str], *arguments: object, tool: str | None = None) -> Timing:
    """With all cores, as a user runs it."""
    seconds, result = median_time(lambda: bench.simplex(*arguments, threads=None, tool=tool))
    return Timing(name, seconds, accuracy(result), result["megabytes"])


def beside_release(bench: Bench, title: str, accuracy: Callable[[Result], str], *arguments: object) -> Case:
    released = bench.released()
    return title, whole(bench, "", accuracy, *arguments), whole(bench, "Release 1.0", accuracy, *arguments, tool=released)


def nasdaq() -> tuple[object, ...]:
    return "portfolio", data("portfolio/nasdaq-prices.csv"), "--train", 208


def minimum_variance(bench: Bench) -> Case:
    seconds, variance = median_time(lambda: output(sys.executable, "-c", SCRIPT, nasdaq()[1]))
    script = Timing("SciPy script", seconds, risk({"objective": float(variance)}))
    return "NASDAQ, least variance", whole(bench, "", risk, *nasdaq()), script


def comparison(bench: Bench) -> Case:
    return beside_release(bench, "NASDAQ, `--tau 0.005 --compare all`", fitted, *nasdaq(), "--tau", 0.005, "--compare", "all")


def frontier(bench: Bench) -> Case:
    options = "--max-nonzero", 20, "--frontier", 20
    return beside_release(bench, "NASDAQ, `--max-nonzero 20 --frontier 20`", frontier_risk, *nasdaq(), *options)


def two_qubits(bench: Bench) -> Case:
    arguments = "tomography", data("tomography/rigetti-bell.csv"), "--compare", "all"
    return beside_release(bench, "Rigetti's two qubits, `--compare all`", fitted, *arguments)


def jasper(options: str, bench: Bench) -> Case:
    arguments = scene(bench, 529)[2]
    return beside_release(bench, f"Jasper Ridge, 529 spectra, `{options}`", risk_and_size, *arguments, *options.split())


def tiny(bench: Bench) -> Case:
    files = fit_files(bench, 20, 5, 2)
    own, usage = (median_time(lambda: output(bench.tool, *arguments))[0] for arguments in (files, ["--help"]))
    return "A 20 × 5 fit", Timing("", own, risk(bench.simplex(*files))), Timing("`--help`", usage, "")


def first_fit(bench: Bench) -> Case:
    files = fit_files(bench, 200, 500, 30)

    def side(name: str, tool: str) -> Timing:
        results = [bench.simplex(*files, tool=tool) for _ in range(9)]
        return Timing(name, float(np.median([result["seconds"]["solve"] for result in results])), risk(results[0]))
    return "A process's first fit, 200 × 500, its solve alone", side("", bench.tool), side("Release 1.0", bench.released())


def row_major(bench: Bench) -> Case:
    random = np.random.default_rng(1)
    design = bench.save("x.npy", random.random((500, 200_000)))
    files = "fit", "--design", design, "--response", bench.save("y.npy", random.random(500))
    own = min(bench.simplex(*files, threads=None)["seconds"]["read"] for _ in range(3))
    peer = Timing("`numpy.load`", median_time(lambda: np.load(design))[0], "")
    return "Reading a 500 × 200,000 `.npy` in C order", Timing("", own, ""), peer


CASES = {
    "command": minimum_variance,
    "comparison": comparison,
    "frontier": frontier,
    "two-qubits": two_qubits,
    "scene-erm": functools.partial(jasper, "--estimator erm"),
    "scene-cap": functools.partial(jasper, "--max-weight 0.9"),
    "scene-threshold": functools.partial(jasper, "--estimator threshold"),
    "scene-neg-l2": functools.partial(jasper, "--estimator neg-l2"),
    "scene-three": functools.partial(jasper, "--max-nonzero 3"),
    "tiny": tiny,
    "first-fit": first_fit,
    "row-major": row_major,
}
