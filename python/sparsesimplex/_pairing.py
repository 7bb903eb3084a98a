"""Pairs the rows of two pandas objects. pandas compares only labels of one kind, since it converts others by guesswork."""
from __future__ import annotations

from typing import Any

from ._labels import framed, is_pandas, is_plain_count, with_named_index
from .errors import SimplexNote, SimplexWarning, warn

NUMBERS = "integer", "floating", "mixed-integer-float"
DATES = "datetime64", "datetime", "date"


def paired(first: Any, second: Any, names: tuple[str, str], options: dict[str, Any]) -> tuple[Any, Any]:
    """Two tables on the rows whose labels they share, and then to be paired by position.

    Labels of two kinds, and dates that are never equal, are left to the host. It reads them as in two files.
    """
    first, second = framed(first), framed(second)
    if not (is_pandas(first) and is_pandas(second)) or options.get("pair_by") not in (None, "label"):
        return first, second
    first, second = _flattened(first), _flattened(second)
    second = _with_levels_of(first, second, names)
    ours, theirs = _comparable(first.index, second.index), _comparable(second.index, first.index)
    are_alike = _kind(ours) == _kind(theirs)
    if are_alike and ours.equals(theirs):
        options.pop("pair_by", None)
        return first, second.reset_index(drop=True)
    if are_alike and ours.isin(theirs).any():
        options.pop("pair_by", None)
        first, second = _on_shared_rows(first, second, (ours, theirs), names)
        return first, second.reset_index(drop=True)
    if not are_alike and options.get("pair_by") is None and (_only_counts(ours, theirs) or _only_counts(theirs, ours)):
        warn(f"Only one of {' and '.join(names)} has labels, so their rows were paired by position.", SimplexNote)
        return first, second
    if not all(map(_is_legible, (ours, theirs))) or (are_alike and ours.inferred_type not in (*DATES, "string")):
        fault = "they have none in common" if are_alike else "they are of two kinds"
        raise _refusal(names, f"{fault}: {names[0]} has {list(ours[:1])}, and {names[1]} has {list(theirs[:1])}")
    options["pair_by"] = "label"
    return with_named_index(first), with_named_index(second)


def in_band_order(library: Any, cube: Any) -> Any:
    """Where the default index numbers the bands of one, the library in the order of the cube. The host pairs any other labels."""
    if not (is_pandas(library) and is_pandas(cube)) or not library.index.is_unique:
        return library
    bands = set(library.index)
    if bands != set(range(len(library))):
        return library
    orders = {tuple(axis) for axis in cube.axes if len(axis) == len(library) and set(axis) == bands}
    if len(orders) > 1:
        raise ValueError("The rows and the columns of cube both have the labels of the library's bands, in two orders. Sort them.")
    return library.loc[list(orders.pop())].reset_index(drop=True) if orders else library


def _on_shared_rows(first: Any, second: Any, indexes: tuple[Any, Any], names: tuple[str, str]) -> tuple[Any, Any]:
    for name, index in zip(names, indexes):
        if not index.is_unique:
            raise _refusal(names, f"{name} repeats {index[index.duplicated()][0]!r}")
    partners = indexes[1].get_indexer(indexes[0])
    is_shared = partners >= 0
    shared = int(is_shared.sum())
    text = f"{' and '.join(names)} have {len(first)} and {len(second)} rows, and were paired by their labels on the {shared} that they share."
    warn(text, SimplexNote if 2 * shared > min(len(first), len(second)) else SimplexWarning)
    return first[is_shared], second.iloc[partners[is_shared]]


def _refusal(names: tuple[str, str], reason: str) -> ValueError:
    return ValueError(f'{" and ".join(names)} cannot be paired by their labels, since {reason}. To pair them in order, give pair_by="position".')


def _flattened(table: Any) -> Any:
    index = table.index
    return table.set_axis(index.get_level_values(0)) if index.nlevels == 1 and hasattr(index, "levels") else table


def _with_levels_of(first: Any, second: Any, names: tuple[str, str]) -> Any:
    """Levels that have names go by those."""
    ours, theirs = list(first.index.names), list(second.index.names)
    pairs = zip(ours, theirs)
    if len(ours) != len(theirs) or len(ours) == 1:
        return second
    if all(own == other or (own is None and other not in ours) or (other is None and own not in theirs) for own, other in pairs):
        return second
    if set(ours) != set(theirs) or len(set(ours)) < len(ours):
        raise _refusal(names, f"their levels are {ours} and {theirs}")
    return second.reorder_levels([theirs.index(name) for name in ours])


def _comparable(index: Any, other: Any) -> Any:
    """Categories are their values, a date beside periods is the period that holds it, and a period beside its text is that."""
    if index.inferred_type == "categorical":
        index = index.astype(index.categories.dtype if not index.hasnans else object)
    if index.inferred_type == "datetime64" and other.inferred_type == "period" and hasattr(other, "freq"):
        return index.tz_localize(None).to_period(other.freq)
    if index.inferred_type == "period" and other.inferred_type == "string" and index.astype(str).isin(other).any():
        return index.astype(str)
    return index


def _kind(index: Any) -> object:
    if index.nlevels > 1:
        return [_kind(_comparable(level, level)) for level in index.levels]
    if index.inferred_type in NUMBERS:
        return "number"
    if index.inferred_type == "period":
        return str(index.dtype)
    return index.inferred_type, getattr(index, "tz", None) is None


def _only_counts(index: Any, other: Any) -> bool:
    """Whether an index is the default one, of which the other has no number even as text."""
    return is_plain_count(index) and set(map(str, index)).isdisjoint(map(str, other))


def _is_legible(index: Any) -> bool:
    """Whether the text of the labels says all of them. That of a quarter does not say when its year ends."""
    return bool(index.nlevels == 1 and index.inferred_type != "period")
