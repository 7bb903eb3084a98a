"""What pandas knows of its labels, which the host could only guess from their text."""
from __future__ import annotations

import numbers
import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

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


def with_named_index(table: Any) -> Any:
    """Whole numbers as an index are then labels too."""
    return table.rename_axis("index") if table.index.name is None else table


def heading(label: object) -> str:
    """What the host calls a column or a unit."""
    if isinstance(label, tuple):
        return " ".join(map(heading, label)).strip()
    return str(int(label)) if isinstance(label, float) and label.is_integer() else str(label).strip()


def period_text(period: object) -> str:
    """A week is written as its first and last days, and the host gets the last."""
    return str(period).split("/")[-1]


def start_among(start: Any, panel: Any, time: object) -> Any:
    """A start that the host can place. From their text it cannot tell the days of a week or of a fiscal period."""
    pandas = sys.modules.get("pandas")
    if pandas is None or start is None:
        return start
    span = _span_of(panel, time)
    if isinstance(start, pandas.Period) and start.freq == span:
        return period_text(start)
    if isinstance(start, pandas.Period) and (_is_fiscal(start.freq) or start.freq.name.startswith("W")):
        start = start.start_time
    if span is not None and _is_fiscal(span):
        return pandas.Period(start.start_time if isinstance(start, pandas.Period) else str(start), span)
    return start


def _span_of(panel: Any, time: object) -> Any:
    """The frequency of a panel's periods, down its rows or across its top; or None if it has no Periods."""
    if not is_pandas(panel):
        return None
    axes = panel.axes
    if time is not None and time in panel.index.names:
        axes = [panel.index.get_level_values(time)]
    elif time is not None and time in list(getattr(panel, "columns", ())):
        axes = [panel[time]]
    return next((axis.dtype.freq for axis in axes if isinstance(axis.dtype, sys.modules["pandas"].PeriodDtype)), None)


def _is_fiscal(span: Any) -> bool:
    return span.name[0] in "AQY" and not span.name.endswith("DEC")


def name_places(components: Any, options: dict[str, Any]) -> None:
    """An array's columns are called from "1", so the number 1 could mean either of two.

    It is refused as a name. A table with the default index goes by position.
    """
    if not isinstance(components, (list, tuple)) and (is_pandas(components) or not hasattr(components, "shape")):
        return
    for keyword in filter(options.__contains__, NAMING):
        value = options[keyword]
        if is_pandas(value) and value.ndim == 2 and "name" in value:
            continue
        if is_pandas(value) and is_plain_count(value.index):
            if keyword in ("bounds", "groups") and (value.ndim == 1 or keyword == "bounds"):
                options[keyword] = _by_position(value, keyword, np.shape(components)[-1])
        elif any(isinstance(name, numbers.Integral) for name in _names_in(value, keyword)):
            raise ValueError(f'{keyword} has a number for a name. The columns of an array are called "1", "2" and so on, as strings.')


def _by_position(table: Any, keyword: str, columns: int) -> Any:
    if len(table) != columns:
        raise ValueError(f"{keyword} has {len(table)} rows without names, and the array has {columns} columns.")
    return table.set_axis([str(place + 1) for place in range(columns)])


def _names_in(value: Any, keyword: str) -> Iterable[object]:
    if is_pandas(value):
        return list(value.index)
    if keyword in ("holdings", "mean", "truth"):
        return value if isinstance(value, Mapping) else []
    return value if isinstance(value, (Mapping, list, tuple)) else [value]
