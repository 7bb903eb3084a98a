"""Turns a function's arguments into a command line, and the host's reply into a result, warnings or an exception."""
from __future__ import annotations

import functools
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from . import _convert, _host, _labels
from ._host import Data, Host
from ._rival import Array, Fields, Function
from .errors import DeclinedError, HostError, PluginError, SimplexNote, SimplexWarning, warn

Converter = Callable[[Any, str], Data]

ERRORS: dict[str, type[Exception]] = {
    "input": ValueError, "declined": DeclinedError, "plugin": PluginError, "memory": MemoryError, "file": OSError, "other": HostError}


class Call:
    def __init__(self, command: str) -> None:
        self._options = [command]
        self._last: list[str] = []
        self._data: dict[str, Data] = {}
        self._functions: dict[str, Function] = {}
        self._names: dict[str, str] = {}

        # The pandas objects among the data. If there are any, the result has labels too.
        self.labelled: list[Any] = []

    def data(self, name: str, value: Any, convert: Converter = _convert.table, *, option: str | None = None) -> None:
        """Adds data, which are the command's own argument unless they have an option."""
        if value is None:
            return
        if isinstance(value, (str, os.PathLike)):
            word = os.fspath(value)
        else:
            word = f"<{name}>"
            value = value if convert is _convert.measurements or convert is _convert.bounds else _labels.framed(value)
            self._data[word] = convert(value, name)
            self.labelled += [value] if _labels.is_pandas(value) else []
        if option is None:
            self._last = ["--", word]
        else:
            self._options += [_flag(option), word]

    def options(self, options: dict[str, Any], **converters: Converter) -> None:
        """Adds keywords. Those with a converter hold data."""
        converters = {"groups": _convert.groups, "bounds": _convert.bounds, **converters}
        for name, value in options.items():
            if name in converters:
                self.data(name, value, converters[name], option=name)
            elif name == "compare" and isinstance(value, Mapping):
                self._options += ["--compare", ",".join(self._word(function, str(label)) for label, function in value.items())]
            elif name == "compare" and value is not None:
                self._options += ["--compare", ",".join(self._words(value))]
            elif name in ("ignore", "keep", "target", "track", "treated") and value is not None:
                self._options += [f"{_flag(name)}={word}" for word in _names(name, value)]
            elif _labels.is_pandas(value):
                raise ValueError(f"{name} takes no {type(value).__name__}.")
            elif isinstance(value, (bool, np.bool_)):
                self._options.append(f"{_flag(name)}={self._word(value)}")
            elif value is not None:
                self._options += [f"{_flag(name)}={word}" for word in self._words(value)]

    def run(self) -> tuple[Host, Fields, Array]:
        fields = {
            "arguments": self._options + self._last,
            "data": {word: data.description for word, data in self._data.items()},
            "functions": self._names,
        }
        with _host.lock:
            host = _host.current()
            reply, numbers = host.call(fields, list(self._data.values()), list(self._functions.values()))

            # A plugin that ignored its time limit is still running there.
            if reply["stuck"]:
                _host.close()
        return host, checked(reply), numbers

    def _words(self, value: Any) -> list[str]:
        if isinstance(value, Mapping):
            return [f"{key}={','.join(self._words(own))}" for key, own in value.items()]
        is_list = isinstance(value, Iterable) and not isinstance(value, str) and not callable(value)
        return [self._word(item) for item in (value if is_list else [value])]

    def _word(self, value: Any, name: str | None = None) -> str:
        if callable(value):
            word = f"<function {len(self._functions)}>"
            self._functions[word] = value
            self._names[word] = name or _name_of(value)
            return word
        if isinstance(value, (bool, np.bool_)):
            return "true" if value else "false"
        return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)


def checked(reply: Fields) -> Fields:
    """Gives a reply's warnings, and raises its error."""
    for message in reply["messages"]:
        warn(message["text"], SimplexWarning if message["warns"] else SimplexNote)
    if "error" in reply:
        raise ERRORS[reply["kind"]](reply["error"] + (f"\n{reply['trace']}" if reply["trace"] else ""))
    return reply


def _flag(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")


def _names(keyword: str, value: Any) -> list[str]:
    """The words for one label, or for a list of them."""
    is_list = isinstance(value, Iterable) and not isinstance(value, str)
    if keyword in ("target", "track"):
        if is_list and not isinstance(value, tuple):
            raise ValueError(f"{keyword} takes the name of a column. Put its values in the table.")
        return [_labels.heading(value)]
    names = [_labels.heading(label) for label in (value if is_list else [value])]

    # The tool would split these two at commas.
    return [name.replace(",", "\\,") for name in names] if keyword in ("ignore", "keep") else names


def _name_of(function: Function) -> str:
    inner = function.func if isinstance(function, functools.partial) else function
    return str(getattr(inner, "__name__", type(inner).__name__)).strip("<>")
