"""Proofs of the best subset beside SCIP, and beside the first release's heuristic."""
import dataclasses
import functools
import math

import numpy as np

from harness import ROOT, Bench, Case, Timing, data, output

SCIP_SECONDS = 60
TEN_ASSETS = ("--max-nonzero", 10, "--min-weight", 0.01)


@dataclasses.dataclass
class Portfolio:
    covariance: np.ndarray
    least: np.ndarray
    most: np.ndarray
    count: int | None = None
    floor: tuple[np.ndarray, float] | None = None

    # SCIP is much faster on a factored covariance, unless the diagonal dominates.
    is_factored: bool = True


def numbers(name: str) -> np.ndarray:
    """A file's numbers, without its header and its labels."""
    cells = np.genfromtxt(data(f"portfolio/{name}.csv"), delimiter=",", ndmin=2)
    cells = cells[~np.isnan(cells).all(axis=1)]
    return cells[:, ~np.isnan(cells).all(axis=0)]


def scip_model(portfolio: Portfolio, unit: float) -> str:
    """The text of an MPModelProto. Its variables are the weights, whether each is held, and if factored y = L'β."""
    size = len(portfolio.covariance)
    weights, held, factors = (range(k * size, (k + 1) * size) for k in range(3))
    lower = np.linalg.cholesky(portfolio.covariance / unit)

    def row(low: float, high: float, variables: list[int], coefficients: list[float]) -> str:
        return (f"constraint {{ lower_bound: {low} upper_bound: {high} "
                f"var_index: {variables} coefficient: {[float(value) for value in coefficients]} }}")

    lines = ["variable { lower_bound: 0 upper_bound: 1 }"] * size
    lines += ["variable { lower_bound: 0 upper_bound: 1 is_integer: true }"] * size
    lines += ["variable { lower_bound: -inf upper_bound: inf }"] * size * portfolio.is_factored
    lines.append(row(1, 1, [*weights], [1] * size))
    for j in weights:
        lines.append(row(-math.inf, 0, [j, held[j]], [1, -portfolio.most[j]]))
        lines.append(row(0, math.inf, [j, held[j]], [1, -portfolio.least[j]]))
        if portfolio.is_factored:
            lines.append(row(0, 0, [*weights[j:], factors[j]], [*lower[j:, j], -1]))
    if portfolio.count:
        lines.append(row(0, portfolio.count, [*held], [1] * size))
    if portfolio.floor:
        means, least = portfolio.floor
        lines.append(row(1, math.inf, [*weights], [*(means / least)]))
    if portfolio.is_factored:
        terms = [(j, j, 1.0) for j in factors]
    else:
        terms = [(i, j, float(portfolio.covariance[i, j] / unit) * (1 if i == j else 2)) for j in weights for i in range(j + 1)]
    lines.append("quadratic_objective {{ qvar1_index: {} qvar2_index: {} coefficient: {} }}".format(*map(list, zip(*terms))))
    return "\n".join(lines)


@functools.cache
def scip_program(folder: str) -> str:
    output("dotnet", "build", str(ROOT / "bench/Scip"), "-c", "Release", "-o", folder, "--disable-build-servers")
    return f"{folder}/Scip"


def accuracy(risk: float, bound: float) -> str:
    gap = (risk - bound) / risk
    return f"risk {risk:.7g}, " + ("proved" if gap < 1e-5 else f"gap {gap:.1%}")


def beside_scip(bench: Bench, title: str, portfolio: Portfolio, *arguments: object) -> Case:
    ours = bench.fit("portfolio", *arguments, "--prove")

    # SCIP's tolerances are absolute, so it gets a risk near one.
    unit = ours["objective"]
    with open(bench.path("model.pbtxt"), "w") as file:
        file.write(scip_model(portfolio, unit))
    seconds, risk, bound = map(float, output(scip_program(bench.path("scip")), file.name, str(SCIP_SECONDS)).split()[-3:])
    return (title, Timing("", ours["seconds"]["solve"], accuracy(ours["objective"], ours["bound"]), ours["megabytes"]),
            Timing("SCIP", seconds, accuracy(risk * unit, bound * unit)))


def files(market: str) -> tuple[str, ...]:
    return "--covariance", data(f"portfolio/{market}-covariance.csv"), "--mean", data(f"portfolio/{market}-mean.csv")


def eurostoxx(count: int, bench: Bench) -> Case:
    covariance = numbers("eurostoxx-covariance")
    portfolio = Portfolio(covariance, np.zeros(len(covariance)), np.ones(len(covariance)), count)
    return beside_scip(bench, f"EuroStoxx, {count} of 48 assets", portfolio, *files("eurostoxx")[:2], "--max-nonzero", count)


def port1(bench: Bench) -> Case:
    means = numbers("port1-mean").ravel()
    portfolio = Portfolio(numbers("port1-covariance"), np.full(len(means), 0.01), np.ones(len(means)), 10, (means, 0.004))
    return beside_scip(bench, "port1, 10 of 31 assets at a return of 0.004", portfolio, *files("port1"), *TEN_ASSETS, "--min-return", 0.004)


def pard200a(bench: Bench) -> Case:
    least, most = numbers("pard200a-bounds").T
    portfolio = Portfolio(numbers("pard200a-covariance"), least, most, floor=(numbers("pard200a-mean").ravel(), 0.00516375), is_factored=False)
    return beside_scip(bench, "pard200a, 200 assets with least holdings", portfolio,
                       *files("pard200a"), "--bounds", data("portfolio/pard200a-bounds.csv"), "--min-return", 0.00516375)


def port4(bench: Bench) -> Case:
    """Each return is a command of its own, so no point learns from another."""
    def side(name: str, *options: str, tool: str | None = None) -> Timing:
        points = numbers("port4-k10-optima")
        fits = [bench.simplex("portfolio", *files("port4"), *TEN_ASSETS, "--min-return", least, "--repeat", 5, *options, tool=tool)
                for least in points[:, 0]]
        best = sum(fit["objective"] < variance * (1 + 1e-6) for fit, variance in zip(fits, points[:, 1]))
        proved = sum(fit.get("proved", False) for fit in fits)
        return Timing(name, sum(fit["seconds"]["solve"] for fit in fits), f"{best} best, {proved} proved")
    return "port4, 10 of 98 assets at 100 returns", side("", "--prove"), side("Release 1.0", tool=bench.released())


CASES = {"eurostoxx-5": functools.partial(eurostoxx, 5), "eurostoxx-10": functools.partial(eurostoxx, 10),
         "port1": port1, "port4": port4, "pard200a": pard200a}
