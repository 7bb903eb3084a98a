"""Describes Python's data to the host, which reads them as it would a file."""
from __future__ import annotations

import numbers
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._host import Data
from ._labels import heading, is_pandas, is_plain_count, period_text, with_named_index
from ._rival import Fields

Column = tuple[str, Any]


def table(value: Any, name: str, *, keeps_counter: bool = False, is_explicit: bool = False) -> Data:
    """An array, a frame, a series, or a dictionary of columns.

    Without an index, the host looks for labels among a frame's columns, unless `is_explicit`.
    Whole numbers without a name are no index unless `keeps_counter`. If they have been filtered or sorted, they are one of those columns.
    """
    if is_pandas(value):
        return _frame(value, name, keeps_counter, is_explicit)
    if isinstance(value, Mapping):
        return _columns(name, [(heading(key), item) for key, item in value.items()], index=0 if is_explicit else None)
    array = _numbers(value, name)
    if array.ndim not in (1, 2):
        raise ValueError(f"{name} has {array.ndim} axes, where a vector or a matrix is needed.")
    return Data({"kind": "table", "name": name, "shape": array.shape}, array)


def vector(value: Any, name: str, *, counts_places: bool) -> Data:
    """A number for each component. With `counts_places`, a series without labels of its own goes by position."""
    if is_pandas(value) and value.ndim == 2 and value.shape[1] == 1:
        value = value.iloc[:, 0]
    if is_pandas(value) and value.ndim == 1:
        return table(value.to_numpy(), name) if counts_places and is_plain_count(value.index) else _named(list(value.items()), name)
    if isinstance(value, Mapping) and all(np.ndim(item) == 0 for item in value.values()):
        return _named(list(value.items()), name)
    return table(value, name)


def covariance(value: Any, name: str) -> Data:
    """Rows that have the columns' own labels are put in their order."""
    if is_pandas(value) and value.ndim == 2 and value.index.is_unique and set(value.index) == set(value.columns):
        places = {label: place for place, label in enumerate(value.index)}
        rows = value.to_numpy()[[places[label] for label in value.columns]]
        return _columns(name, [], index=0, block=([heading(label) for label in value.columns], _numbers(rows, name)))
    return table(value, name)


def cube(value: Any, name: str) -> Data:
    """An image has its bands last. Anything else is a table."""
    if is_pandas(value) or isinstance(value, Mapping) or np.ndim(value) != 3:
        return table(value, name)
    array = _numbers(value, name)
    return Data({"kind": "cube", "name": name, "shape": array.shape}, array.T)


def with_named_rows(value: Any) -> Any:
    """A frame whose index, unless it only counts, gives each row one name."""
    if not is_pandas(value) or is_plain_count(value.index):
        return value
    if value.index.nlevels > 1:
        return value.set_axis([heading(label) for label in value.index])
    return with_named_index(value)


def panel(value: Any, name: str, *, has_time: bool) -> Data:
    """An array has a column for each unit, and its periods count from 1."""
    if is_pandas(value) or isinstance(value, Mapping) or np.ndim(value) != 2:
        return table(value, name, keeps_counter=not has_time)
    array = _numbers(value, name)
    units = [str(place + 1) for place in range(array.shape[1])]
    return _columns(name, [("period", np.arange(1, len(array) + 1))], index=1, block=(units, array))


def groups(value: Any, name: str) -> Data:
    """Each name's group or groups, as a dictionary or a series; or a frame with the columns name and group."""
    if is_pandas(value) and value.ndim == 2:
        return table(value, name)
    pairs = [(key, group) for key, own in _items(value, name) for group in (own if isinstance(own, (list, tuple, set)) else [own])]
    return _columns(name, [("name", [heading(key) for key, _ in pairs]), ("group", [group for _, group in pairs])], index=None)


def bounds(value: Any, name: str) -> Data:
    """Each name's limits, such as {"min": 0.1}; or a frame of them."""
    if is_pandas(value):
        has_names = value.ndim == 2 and "name" in value.columns
        return table(value if has_names else value.set_axis([heading(label) for label in value.index]).rename_axis("name"), name)
    entries = [(key, dict(_items(own, f"{name}[{key!r}]"))) for key, own in _items(value, name)]
    kinds = dict.fromkeys(kind for _, own in entries for kind in own)
    limits = [(str(kind), [own.get(kind) for _, own in entries]) for kind in kinds]
    return _columns(name, [("name", [heading(key) for key, _ in entries]), *limits], index=None)


def measurements(value: Any, name: str) -> Data:
    """Counts by basis and outcome, or a number for each Pauli word or projector; or a frame like a file of those."""
    if is_pandas(value) and value.ndim == 2:
        return table(value.reset_index(drop=value.index.dtype.kind == "i"), name)
    entries = _items(value, name)
    if entries and all(isinstance(own, Mapping) for _, own in entries):
        entries = [((basis, outcome), count) for basis, own in entries for outcome, count in own.items()]
    values = _numbers([own for _, own in entries], name)
    description = {"name": name, "shape": values.shape}
    if values.ndim != 1:
        raise ValueError(f"{name} must give one number for each outcome of a basis, or for each Pauli word or projector.")
    if entries and all(isinstance(key, tuple) and len(key) == 2 for key, _ in entries):
        bases, outcomes = ([str(key[part]) for key, _ in entries] for part in (0, 1))
        return Data({**description, "kind": "counts", "bases": bases, "outcomes": outcomes}, values)
    return _named(entries, name)


def state(value: Any, name: str) -> Data:
    parts = np.ascontiguousarray(value, dtype=np.complex128).ravel().view(np.float64)
    return Data({"kind": "state", "name": name, "shape": parts.shape}, parts)


def _named(entries: list[tuple[Any, Any]], name: str) -> Data:
    values = _numbers([own for _, own in entries], name)
    return Data({"kind": "named", "name": name, "shape": values.shape, "names": [heading(key) for key, _ in entries]}, values)


def _items(value: Any, name: str) -> list[tuple[Any, Any]]:
    if not (isinstance(value, Mapping) or (is_pandas(value) and value.ndim == 1)):
        raise ValueError(f"{name} must be a dictionary or a series, not {type(value).__name__}.")
    return list(value.items())


def _numbers(value: Any, name: str) -> NDArray[Any]:
    if hasattr(value, "toarray"):
        value = value.toarray()
    if isinstance(value, np.ma.MaskedArray):
        value = np.where(value.mask, np.nan, value.data)
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O":
            array = array.astype(np.float64)
    except (TypeError, ValueError) as fault:
        raise ValueError(f"{name} is no array of numbers: {fault}") from None
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{name} must hold real numbers, not {array.dtype.name}.")
    return array


def _frame(value: Any, name: str, keeps_counter: bool, is_explicit: bool) -> Data:
    frame = value if value.ndim == 2 else value.to_frame("value" if value.name is None else value.name)
    index = frame.index
    if any(kind.kind == "c" for kind in frame.dtypes):
        raise ValueError(f"{name} must hold real numbers, not complex ones.")
    if index.nlevels == 1 and index.name is None and index.dtype.kind in "iu" and not keeps_counter:
        labels = [] if is_explicit or is_plain_count(index) else [("", index)]
        count = 0 if is_explicit else None
    else:
        labels = [(_heading(level), level) for level in map(index.get_level_values, range(index.nlevels))]
        count = len(labels)
    names = [heading(column) for column in frame.columns]
    if len(set(names)) < len(set(frame.columns)):
        twin = next(own for own in names if names.count(own) > 1)
        raise ValueError(f"{name} has two columns whose labels both read as {twin!r}. Rename one.")
    if all(isinstance(kind, np.dtype) and kind.kind in "biuf" for kind in frame.dtypes):
        data = _columns(name, labels, count, block=(names, frame.to_numpy(np.float64)))
    else:
        data = _columns(name, [*labels, *((own, frame.iloc[:, j]) for j, own in enumerate(names))], count)
    if frame.columns.nlevels > 1:
        levels = map(frame.columns.get_level_values, range(frame.columns.nlevels))
        data.description["levels"] = [[own for own, _ in labels] + [heading(part) for part in level] for level in levels]
    return data


def _heading(level: Any) -> str:
    return "index" if level.name is None else str(level.name)


def _columns(name: str, columns: Sequence[Column], index: int | None, block: tuple[list[str], NDArray[Any]] | None = None) -> Data:
    """Some columns of any kind, and then a block of numbers."""
    cells = [_cells(column, f"{name}, column {own}") for own, column in columns]
    lengths = {len(values) for values, _ in cells}
    if len(lengths) > 1:
        raise ValueError(f"The columns of {name} differ in length.")
    header = [own for own, _ in columns] + (block[0] if block else [])
    parts = [values[None] for values, _ in cells] + ([block[1].T] if block else [])
    values = (parts[0] if len(parts) == 1 else np.concatenate(parts or [np.zeros((0, 0))])).T
    texts = {str(place): own for place, (_, own) in enumerate(cells) if own is not None}
    description: Fields = {"kind": "table", "name": name, "shape": values.shape, "header": header, "texts": texts, "levels": []}
    return Data(description if index is None else {**description, "index": index}, values)


def _cells(column: Any, name: str) -> tuple[NDArray[Any], list[str | None] | None]:
    """A column's numbers; and, if some cells are none, the text of those."""
    if np.ndim(column) != 1:
        raise ValueError(f"{name} must be one list of cells.")
    kind = getattr(column, "dtype", None)
    if isinstance(kind, np.dtype) and kind.kind in "biuf":
        return np.asarray(column, np.float64), None
    cells = list(column.astype(str) if getattr(kind, "kind", "") == "M" else column)
    if str(kind).startswith("period"):
        cells = [period_text(cell) for cell in cells]
    texts = [None if isinstance(cell, (numbers.Real, np.bool_)) else _text(cell) for cell in cells]
    values = np.array([float(cell) if text is None else np.nan for cell, text in zip(cells, texts)])
    if all(text is None for text in texts):
        return values, None
    return values, ["" if text is None and np.isnan(value) else text for text, value in zip(texts, values)]


def _text(cell: object) -> str:
    return "" if cell is None or str(cell) in ("<NA>", "NaT") else str(cell).strip()
