"""What results share: the host's reply, the labels of the data, and the way back to the host for a text or a picture."""
from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _host
from ._call import checked
from ._host import Host
from ._labels import heading
from ._rival import Array, Fields
from .errors import HostError


class Handle:
    """A result that the host keeps for as long as Python does."""

    def __init__(self, host: Host | None = None, number: int = 0) -> None:
        self._host = host
        self._number = number
        self._whole: tuple[Handle, int] | None = None
        self._texts: dict[str, str] = {}

    def __del__(self) -> None:
        if self._host is not None:
            self._host.released.append(self._number)

    def __getstate__(self) -> Fields:
        return {"_host": None, "_number": 0, "_whole": None, "_texts": self._texts}

    def __deepcopy__(self, memo: object) -> Handle:
        return self

    def part(self, place: int) -> Handle:
        """One result of this comparison, which keeps the whole alive."""
        part = Handle()
        part._whole = self, place
        return part

    def render(self, wanted: str) -> str | None:
        """Its text or picture; or None if the host that made it has ended."""
        if wanted not in self._texts and (reply := self._ask({"wanted": wanted})) is not None:
            self._texts[wanted] = reply["text"]
        return self._texts.get(wanted)

    def save(self, path: str) -> None:
        if self._ask({"wanted": "file", "path": path}) is None:
            raise HostError("The host that made this result has ended, or belongs to another process. Run the job again, with out or plot.")

    def _ask(self, fields: Fields) -> Fields | None:
        if self._whole is not None:
            return self._whole[0]._ask({**fields, "part": self._whole[1]})
        with _host.lock:
            if self._host is None or not self._host.is_running:
                return None
            return checked(self._host.call({**fields, "result": self._number})[0])


class Labels:
    """Puts the data's own labels on arrays, if the data came from pandas."""

    def __init__(self, labelled: Sequence[Any], names: list[str], count: int, width: int | None) -> None:
        """No names stand for the numbers up to `count`. `width` is that of a bare array of components."""
        self.uses_pandas = bool(labelled)
        self._names = names
        self._count = count
        self._is_bare = width is not None
        self._places: list[int] | None = None
        if width is not None and count < width:
            # The columns of an array have only their places, so one that was left out keeps its place.
            self._places = [int(name) - 1 for name in self.names]
            self._names, self._count = [], width
        self._own: dict[str, Any] = {}
        for data in reversed(labelled):
            labels = data.columns if data.ndim == 2 else data.index
            self._own |= {heading(label): label for label in labels}
            if labels.dtype.kind == "M":
                self._own |= dict(zip(labels.astype(str), labels))

    @property
    def names(self) -> list[str]:
        return self._names or [str(place + 1) for place in range(self._count)]

    def on(self, weights: Array, rows: Sequence[str] = ()) -> Any:
        """A series or a frame for pandas, and else the array. An image stays an array."""
        if self._places is not None:
            whole = np.zeros((*weights.shape[:-1], self._count))
            whole[..., self._places] = weights
            weights = whole
        if not self.uses_pandas or weights.ndim > 2:
            return weights
        pandas = sys.modules["pandas"]
        components = pandas.Index(self.names) if self._is_bare else self._index(self.names)
        if weights.ndim == 1:
            return pandas.Series(weights, components, name="weight")
        return pandas.DataFrame(weights, self._index(rows) if rows else None, components)

    def table(self, rows: list[Fields]) -> Any:
        """A frame for pandas, and else the list of rows."""
        if not self.uses_pandas:
            return rows
        import pandas
        return pandas.DataFrame(rows)

    def _index(self, names: Sequence[str]) -> Any:
        return sys.modules["pandas"].Index([self._own.get(name, name) for name in names])


def split(numbers: Array, shapes: list[dict[str, list[int]]]) -> list[dict[str, Array]]:
    """Each result's arrays, from the numbers of a reply."""
    results: list[dict[str, Array]] = []
    start = 0
    for own in shapes:
        results.append({})
        for name, shape in own.items():
            results[-1][name] = numbers[start:start + math.prod(shape)].reshape(shape)
            start += math.prod(shape)
    return results
