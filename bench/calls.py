"""Whole calls of the Python package, from arrays to weights."""
import importlib
import sys
from typing import Any

from harness import ROOT, Bench, Case, Timing, median_time, output
from least_squares import peers, regression, relative_gap

WARM_UP_CALLS = 3000


def package(bench: Bench) -> Any:
    """The package as pip installs it."""
    if "sparsesimplex" not in sys.modules:
        folder = bench.path("python")
        output(sys.executable, "-m", "pip", "install", "--no-build-isolation", "--no-deps", "--target", folder, ROOT)
        sys.path.insert(0, folder)
    return importlib.import_module("sparsesimplex")


def small(bench: Bench) -> Case:
    ss, (x, y) = package(bench), regression(200, 500, 30)
    for _ in range(WARM_UP_CALLS):
        ss.fit(x, y, threads=1)
    seconds, fit = median_time(lambda: ss.fit(x, y, threads=1))
    return "`ss.fit`, 200 × 500", Timing("", seconds, relative_gap(x, y, fit.weights)), *peers(x, y, with_scipy=False)


def large(bench: Bench) -> Case:
    ss, (x, y) = package(bench), regression(2000, 20000, 100)
    solve = ss.fit(x, y, threads=1, repeat=5).seconds["solve"]
    seconds, fit = median_time(lambda: ss.fit(x, y, threads=1))
    return "`ss.fit`, 2,000 × 20,000", Timing("", seconds, relative_gap(x, y, fit.weights)), Timing("Its solve alone", solve, "")


CASES = {"call": small, "large-call": large}
