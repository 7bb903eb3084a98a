"""The California study with its predictors, beside SciPy's differential evolution."""
import csv
import time

import numpy as np
import scipy.optimize

from harness import Bench, Case, Timing, data, median_time

PREDICTORS = [("lnincome", 1980, 1988), ("retprice", 1980, 1988), ("age15to24", 1980, 1988), ("beer", 1984, 1988),
              ("cigsale", 1975, 1975), ("cigsale", 1980, 1980), ("cigsale", 1988, 1988)]
YEARS = range(1970, 1989)


def evolve(path: str, seed: int) -> tuple[float, float]:
    """The time and the sum of squares for California alone. The tolerance gives the published digits."""
    with open(path) as file:
        rows = list(csv.DictReader(file))
    states = ["California", *sorted({row["state"] for row in rows} - {"California"})]

    def means(column: str, first: int, last: int) -> list[float]:
        return [float(np.mean([float(row[column]) for row in rows if row["state"] == state and first <= int(row["year"]) <= last]))
                for state in states]
    predictors = np.array([means(*predictor) for predictor in PREDICTORS])
    distances = (predictors[:, 1:] - predictors[:, :1]) / predictors.std(axis=1)[:, None]
    outcomes = np.array([means("cigsale", year, year) for year in YEARS])

    def error(logarithms: np.ndarray) -> float:
        scaled = np.vstack([distances * 10 ** (logarithms[:, None] / 2), np.ones(len(states) - 1)])
        weights = scipy.optimize.nnls(scaled, np.append(np.zeros(len(PREDICTORS)), 1))[0]
        return float(np.sum((outcomes[:, 1:] @ weights / weights.sum() - outcomes[:, 0]) ** 2))
    start = time.perf_counter()
    answer = scipy.optimize.differential_evolution(error, [(-8, 0)] * len(PREDICTORS), seed=seed, tol=1e-8)
    return time.perf_counter() - start, answer.fun


def california(bench: Bench) -> Case:
    path = data("control/smoking.csv")
    options = "--unit state --time year --outcome cigsale --treated California --start 1989".split()
    options += [f"--predictor={column}:{first}..{last}" for column, first, last in PREDICTORS]
    seconds, result = median_time(lambda: bench.simplex("control", path, *options, threads=None))
    peer, squares = np.median([evolve(path, seed) for seed in range(5)], axis=0)
    return ("California with predictors and 38 placebos", Timing("", seconds, f"squares {result['objective'] * len(YEARS):.7g}", result["megabytes"]),
            Timing("SciPy's search, California alone", peer, f"squares {squares:.7g}"))


CASES = {"california": california}
