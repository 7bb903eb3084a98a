"""A function for each job. Each option of the command line is a keyword, with underscores for its hyphens."""
from __future__ import annotations

import functools
import os
from collections.abc import Iterable, Mapping
from typing import Any, Union, overload

import numpy as np

from . import _convert, _labels
from ._call import Call, Converter
from ._pairing import in_band_order, paired
from ._reply import Handle, Labels, split
from ._rival import Function
from .results import Comparison, ControlResult, DensityResult, PortfolioResult, Result, SuiteResult, TomographyResult

Estimators = Union[str, Iterable[Union[str, Function]], Mapping[str, Function]]
"""Ids, the word "all", or functions that take X and y and return weights. A dictionary names its functions."""


@overload
def fit(X: Any, y: Any = None, *, compare: None = None, **options: Any) -> Result: ...
@overload
def fit(X: Any, y: Any = None, *, compare: Estimators, **options: Any) -> Comparison[Result]: ...


def fit(X: Any, y: Any = None, **options: Any) -> Any:
    """The blend of the columns of X that is closest to y, or to each column of y.

    Without y, X is a table, and `target` names its column to fit. `simplex fit --help` lists the options.
    """
    call = Call("fit")
    if y is None:
        call.data("X", X)
    else:
        X, y = paired(X, y, ("X", "y"), options)
        convert = functools.partial(_convert.table, is_explicit=True)
        call.data("X", X, convert, option="design")
        call.data("y", y, convert, option="response")
    _labels.name_places(X, options)
    call.options(options, truth=_vector_for(X))
    return _run(call, Result, X)


@overload
def portfolio(prices: Any = None, *, compare: None = None, **options: Any) -> PortfolioResult: ...
@overload
def portfolio(prices: Any = None, *, compare: Estimators, **options: Any) -> Comparison[PortfolioResult]: ...


def portfolio(prices: Any = None, **options: Any) -> Any:
    """A portfolio from a column of prices for each asset, or from `covariance` and `mean`."""
    call = Call("portfolio")
    call.data("prices", prices)
    assets = options.get("covariance") if prices is None else prices
    _labels.name_places(assets, options)
    call.options(options, covariance=_convert.covariance, mean=_vector_for(assets), holdings=_vector_for(assets))
    return _run(call, PortfolioResult, assets)


@overload
def unmix(cube: Any, library: Any, *, compare: None = None, **options: Any) -> Result: ...
@overload
def unmix(cube: Any, library: Any, *, compare: Estimators, **options: Any) -> Comparison[Result]: ...


def unmix(cube: Any, library: Any, **options: Any) -> Any:
    """The abundance of each of a library's spectra in each pixel. An image has its bands last."""
    call = Call("unmix")
    library = in_band_order(library, cube)
    call.data("cube", _convert.with_named_rows(cube), _convert.cube)
    call.data("library", _convert.with_named_rows(library), option="library")

    # Pixels and spectra may be rows too.
    tables = filter(_labels.is_pandas, (cube, library))
    call.labelled += [table.index.to_series() for table in tables if not _labels.is_plain_count(table.index)]
    _labels.name_places(library, options)
    call.options(options)
    return _run(call, Result)


@overload
def control(panel: Any, *, compare: None = None, **options: Any) -> ControlResult: ...
@overload
def control(panel: Any, *, compare: Estimators, **options: Any) -> Comparison[ControlResult]: ...


def control(panel: Any, **options: Any) -> Any:
    """A synthetic control for `treated`, and the effect from `start` on."""
    call = Call("control")
    call.data("panel", panel, functools.partial(_convert.panel, has_time=options.get("time") is not None))
    if _labels.is_pandas(panel) and panel.ndim == 2 and options.get("unit") is not None and options["unit"] in list(panel.columns):
        call.labelled.append(panel.groupby(options["unit"]).size())
    _labels.name_places(panel, options)
    options["start"] = _labels.start_among(options.get("start"), panel, options.get("time"))
    call.options(options)
    return _run(call, ControlResult)


@overload
def density(sample: Any, *, compare: None = None, **options: Any) -> DensityResult: ...
@overload
def density(sample: Any, *, compare: Estimators, **options: Any) -> Comparison[DensityResult]: ...


def density(sample: Any, **options: Any) -> Any:
    """A density as a mixture of a few Gaussians."""
    call = Call("density")
    call.data("sample", sample)
    call.options(options)
    return _run(call, DensityResult)


@overload
def mixture(likelihoods: Any, *, compare: None = None, **options: Any) -> Result: ...
@overload
def mixture(likelihoods: Any, *, compare: Estimators, **options: Any) -> Comparison[Result]: ...


def mixture(likelihoods: Any, **options: Any) -> Any:
    """Mixture proportions or stacking weights, from a row of likelihoods for each observation."""
    call = Call("mixture")
    likelihoods, options["row_weights"] = paired(likelihoods, options.get("row_weights"), ("likelihoods", "row_weights"), options)
    call.data("likelihoods", likelihoods)
    _labels.name_places(likelihoods, options)
    call.options(options, row_weights=_convert.table)
    return _run(call, Result, likelihoods)


@overload
def tomography(measurements: Any, *, compare: None = None, **options: Any) -> TomographyResult: ...
@overload
def tomography(measurements: Any, *, compare: Estimators, **options: Any) -> Comparison[TomographyResult]: ...


def tomography(measurements: Any, **options: Any) -> Any:
    """A density matrix from {basis: {outcome: count}}, or from a number for each Pauli word or projector."""
    call = Call("tomography")
    call.data("measurements", measurements, _convert.measurements)
    call.options(options, target=_convert.state)
    return _run(call, TomographyResult)


def compare(X: Any, y: Any, estimators: Estimators = "all", **options: Any) -> Comparison[Result]:
    """Several estimators on one fit, scored out of sample. Every other job takes them as its keyword `compare`."""
    return fit(X, y, compare=estimators, **options)


def suite(name: str | os.PathLike[str], **options: Any) -> SuiteResult:
    """Runs a suite's file or a built-in suite, as `simplex compare` does, and writes its report."""
    call = Call("compare")
    call.data("suite", os.fspath(name))
    if not isinstance(options.get("estimators"), (str, type(None))):
        options["estimators"] = ",".join(options["estimators"])
    call.options(options)
    host, reply, _ = call.run()
    return SuiteResult(reply["fields"], Handle(host, reply["id"]))


def _vector_for(components: Any) -> Converter:
    return functools.partial(_convert.vector, counts_places=not _labels.is_pandas(components))


def _run(call: Call, kind: type[Result], components: Any = None) -> Any:
    """`components` are the data that have a column for each."""
    host, reply, numbers = call.run()
    is_bare = isinstance(components, (np.ndarray, list, tuple)) and np.ndim(components) == 2
    fields, arrays = reply["fields"], split(numbers, reply["arrays"])
    labels = Labels(call.labelled, reply["names"], arrays[0]["weights"].shape[-1], np.shape(components)[1] if is_bare else None)
    handle = Handle(host, reply["id"])
    if "results" not in fields:
        return kind(fields, handle, labels, arrays[0], reply["targets"])
    results = {
        own["estimator"]: kind(own, handle.part(place), labels, arrays[place], reply["targets"])
        for place, own in enumerate(fields["results"])}
    return Comparison(fields, handle, labels, [results[name] for name in reply["ranking"]])
