"""What pandas knows of its labels, which the host could only guess from their text."""
from __future__ import annotations

import numbers
import sys
from collections.abc import Mapping
from typing import Any

from .errors import SimplexNote, SimplexWarning, warn

# The keywords that name components.
NAMING = "bounds", "groups", "holdings", "ignore", "keep", "mean", "target", "track", "treated", "truth"


def is_pandas(value: object) -> bool:
    """pandas is never imported here: whoever passes its objects has done that."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, (pandas.DataFrame, pandas.Series))


def framed(value: Any) -> Any:
    """A dictionary of series is the frame that pandas makes of it."""
    if isinstance(value, Mapping) and any(map(is_pandas, value.values())):
        return sys.modules["pandas"].DataFrame(dict(value))
    return value


def is_plain_count(index: Any) -> bool:
    """Whether an index is the one that pandas gives to rows without labels."""
    return index.nlevels == 1 and index.name is None and bool(index.equals(sys.modules["pandas"].RangeIndex(len(index))))


def paired(first: Any, second: Any, names: tuple[str, str], options: dict[str, Any]) -> tuple[Any, Any]:
    """Two tables on the rows whose labels they share, and then to be paired by position.

    Those that share none are left to the host, which also pairs dates by their month.
    """
    first, second = framed(first), framed(second)
    if not (is_pandas(first) and is_pandas(second)) or options.get("pair_by") not in (None, "label"):
        return first, second
    if not first.index.equals(second.index):
        is_shared = first.index.isin(second.index) if first.index.nlevels == second.index.nlevels else []
        if not any(is_shared):
            return _with_named_index(first), _with_named_index(second)
        for name, index in zip(names, (first.index, second.index)):
            if not index.is_unique:
                raise ValueError(f"{' and '.join(names)} cannot be paired by their labels, since {name} repeats {index[index.duplicated()][0]!r}.")
        fewest, lengths = min(len(first), len(second)), f"{len(first)} and {len(second)}"
        first = first[is_shared]
        second = second.iloc[second.index.get_indexer(first.index)]
        text = f"{' and '.join(names)} have {lengths} rows, and were paired by their labels on the {len(first)} that they share."
        warn(text, SimplexNote if 2 * len(first) > fewest else SimplexWarning)
    options.pop("pair_by", None)
    return first, second.reset_index(drop=True)


def refuse_places(components: Any, options: dict[str, Any]) -> None:
    """An array's columns are called from "1", so the number 1 could mean either of two."""
    if not isinstance(components, (list, tuple)) and (is_pandas(components) or not hasattr(components, "shape")):
        return
    for keyword in filter(options.__contains__, NAMING):
        value = options[keyword]
        if is_pandas(value):
            names = [] if is_plain_count(value.index) or (value.ndim == 2 and "name" in value) else value.index
        elif keyword in ("holdings", "mean", "truth"):
            names = value if isinstance(value, Mapping) else []
        else:
            names = value if isinstance(value, (Mapping, list, tuple)) else [value]
        if any(isinstance(name, numbers.Integral) for name in names):
            raise ValueError(f'{keyword} has a number for a name. The columns of an array are called "1", "2" and so on, as strings.')


def _with_named_index(table: Any) -> Any:
    """Whole numbers as an index are then labels too, unless they only count."""
    index = table.index
    return table.rename_axis("index") if index.nlevels == 1 and index.name is None and not is_plain_count(index) else table
