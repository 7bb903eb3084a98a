"""What the jobs return. An attribute has the name of the tool's JSON field, and is None where the job has no such figure."""
from __future__ import annotations

import html
import os
from collections.abc import Iterator
from typing import Any, Generic, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from ._reply import Handle, Labels
from ._rival import Array, Fields

T = TypeVar("T")
R = TypeVar("R", bound="Result")


class Field(Generic[T]):
    """An attribute that reads the JSON field of its name."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: Shown, owner: type | None = None) -> T:
        return cast(T, self if result is None else result.fields.get(self._name))


class Table(Field[Any]):
    """The same for a list of rows, which is a DataFrame if the data came from pandas."""

    def __get__(self, result: Any, owner: type | None = None) -> Any:
        rows = super().__get__(result, owner)
        return result._labels.table(rows) if isinstance(rows, list) else rows


class Shown:
    """Prints as the tool's screen."""

    def __init__(self, fields: Fields, handle: Handle) -> None:
        self.fields = fields
        """All that the tool prints with --json, but for the weights."""
        self._handle = handle

    def __repr__(self) -> str:
        plain = (f"{name}={value!r}" for name, value in self.fields.items() if isinstance(value, (str, float, int)))
        return self._handle.render("text") or f"{type(self).__name__}({', '.join(plain)})"


class Drawn(Shown):
    """Has a picture too, which a notebook shows under the text."""

    @property
    def svg(self) -> str | None:
        """The picture. It is None if it was never asked for while the host that made the result ran."""
        return self._handle.render("picture")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes .csv, .json or .npy as the tool's --out does, or the picture as .svg."""
        self._handle.save(os.fspath(path))

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>{self.svg or ''}"

    def _repr_svg_(self) -> str | None:
        return self.svg


class Result(Drawn):
    """One estimator's checked answer."""

    estimator = Field[str]()
    status = Field[str]()
    objective = Field[float]()
    gap = Field[float]()
    bound = Field["float | None"]()
    proved = Field[bool]()
    nonzero = Field[float]()
    score = Field["float | None"]()
    tuning = Field["dict[str, float] | None"]()
    seconds = Field["dict[str, float]"]()
    notes = Field["list[str]"]()
    binding = Table()

    def __init__(self, fields: Fields, handle: Handle, labels: Labels, arrays: dict[str, Array], targets: list[str]) -> None:
        super().__init__(fields, handle)
        self._labels = labels
        self._arrays = arrays
        self.weights: Any = labels.on(arrays["weights"], targets)
        """An array whose last axis is the components. It is a Series or a DataFrame if the data came from pandas."""

    @property
    def names(self) -> list[str]:
        """What the host calls each component."""
        return self._labels.names


class PortfolioResult(Result):
    volatility = Field[float]()
    sharpe = Field["float | None"]()
    annual_return = Field["float | None"]()
    annual_volatility = Field["float | None"]()
    annual_sharpe = Field["float | None"]()
    cvar = Field["float | None"]()
    shrinkage = Field["float | None"]()
    turnover = Field["float | None"]()
    test_return = Field["float | None"]()
    test_volatility = Field["float | None"]()
    test_sharpe = Field["float | None"]()
    walk_return = Field["float | None"]()
    walk_volatility = Field["float | None"]()
    walk_sharpe = Field["float | None"]()
    walk_max_drawdown = Field["float | None"]()
    trades = Table()
    frontier = Table()
    wealth = Table()
    walk_fits = Table()

    @property
    def mean_return(self) -> float | None:
        """The field `return`, which is a keyword in Python."""
        return self.fields.get("return")

    @property
    def frontier_weights(self) -> Any:
        """A row for each point of the frontier, or None."""
        return self._labels.on(self._arrays["frontier"]) if "frontier" in self._arrays else None


class ControlResult(Result):
    effect = Field[float]()
    intercept = Field["float | None"]()
    p_value = Field["float | None"]()
    standard_error = Field["float | None"]()
    conformal_p_value = Field["float | None"]()
    predictor_weights = Field["dict[str, float] | None"]()
    time_weights = Field["dict[str, float] | None"]()
    balance = Table()
    path = Table()


class DensityResult(Result):
    components = Table()


class TomographyResult(Result):
    """Its weights are the eigenvalues, largest first."""

    purity = Field[float]()
    fidelity = Field["float | None"]()
    fidelity_interval = Field["list[float] | None"]()

    @property
    def rank(self) -> int:
        return int(np.count_nonzero(self._arrays["weights"]))

    @property
    def state(self) -> NDArray[np.complex128]:
        """The density matrix."""
        return self._arrays["state"].view(np.complex128)[..., 0]


class Comparison(Drawn, Generic[R]):
    """Several estimators on one job. Index it by name; iterating gives the results, best first."""

    scoring = Field["str | None"]()

    def __init__(self, fields: Fields, handle: Handle, labels: Labels, ranking: list[R]) -> None:
        super().__init__(fields, handle)
        self._labels = labels
        self.results = {result.estimator: result for result in ranking}
        self.skipped: dict[str, str] = {each["estimator"]: each["reason"] for each in fields["skipped"]}
        self.failed: dict[str, str] = {each["estimator"]: each["reason"] for each in fields["failed"]}

    def __getitem__(self, estimator: str) -> R:
        return self.results[estimator]

    def __contains__(self, estimator: object) -> bool:
        return estimator in self.results

    def __iter__(self) -> Iterator[R]:
        return iter(self.results.values())

    def __len__(self) -> int:
        return len(self.results)

    @property
    def best(self) -> R:
        return next(iter(self))

    @property
    def table(self) -> Any:
        """A row of figures for each estimator, best first."""
        def row(result: R) -> Fields:
            plain = {name: value for name, value in result.fields.items() if not isinstance(value, (list, dict)) and name != "schema"}
            return {**plain, "seconds": result.seconds["solve"]}
        return self._labels.table([row(result) for result in self])


class SuiteResult(Shown):
    """The rankings of a suite. Its fits are in the tables beside the report."""

    report = Field[str]()
    studies = Field["list[dict[str, Any]]"]()
