"""Runs a user's function for the host, in a process that can be ended without harm.

The host also carries this file, and runs it for a suite's functions. So it imports nothing of the package.
"""
from __future__ import annotations

import ctypes
import importlib.util
import inspect
import json
import os
import signal
import struct
import sys
import time
import traceback
from collections.abc import Callable
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Fields = dict[str, Any]
Function = Callable[..., Any]

LENGTHS = struct.Struct("<qq")
NO_NUMBERS: Array = np.zeros(0)
SET_PARENT_DEATH_SIGNAL = 1


def send(stream: BinaryIO, fields: Fields, numbers: Array = NO_NUMBERS) -> None:
    """Writes a packet: two lengths, a JSON object, and numbers as they are in memory."""
    text = json.dumps(fields).encode()
    for part in LENGTHS.pack(len(text), numbers.size) + text, numbers.data.cast("B") if numbers.size else b"":
        left = memoryview(part)
        while left:
            left = left[stream.write(left):]


def receive(stream: BinaryIO) -> tuple[Fields, Array]:
    """Reads a packet from an unbuffered stream, or raises EOFError."""
    lengths = bytearray(LENGTHS.size)
    _fill(stream, memoryview(lengths))
    length, count = LENGTHS.unpack(lengths)
    text = bytearray(length)
    numbers = np.empty(count)
    _fill(stream, memoryview(text))
    if count:
        _fill(stream, numbers.data.cast("B"))
    return json.loads(text), numbers


def _fill(stream: Any, room: memoryview) -> None:
    while room:
        count = stream.readinto(room)
        if not count:
            raise EOFError
        room = room[count:]


def serve(function: Function, requests: BinaryIO, replies: BinaryIO) -> None:
    """Answers calls until their stream ends."""
    while True:
        try:
            fields, numbers = receive(requests)
        except EOFError:
            return
        send(replies, *_answer(function, fields, numbers))


def follow_parent() -> None:
    """Leaves Ctrl-C to the parent. On Linux even a function that hangs then ends with it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)


def _answer(function: Function, fields: Fields, numbers: Array) -> tuple[Fields, Array]:
    rows = fields["rows"]
    design, response = numbers[:-rows].reshape((rows, -1), order="F"), numbers[-rows:]
    try:
        keywords = _keywords(function, fields)
        start = time.perf_counter()
        answer = function(design, response, **keywords)
        seconds = time.perf_counter() - start
        return {"seconds": seconds}, _weights(answer)
    except NotImplementedError as refusal:
        return {"declined": str(refusal) or "it does not take this problem"}, NO_NUMBERS
    except (Exception, SystemExit) as failure:
        return _fault(failure), NO_NUMBERS
    finally:
        sys.stdout.flush()


def _weights(answer: Any) -> Array:
    if answer is None or np.iscomplexobj(answer):
        raise TypeError(f"it returned {'None' if answer is None else 'complex numbers'}, and not weights")
    is_numbered_series = hasattr(answer, "sort_index") and answer.index.dtype.kind == "i"
    weights = np.array(answer.sort_index() if is_numbered_series else answer, dtype=np.float64)
    if weights.squeeze().ndim > 1:
        raise TypeError(f"it returned an array of shape {weights.shape}, and not one list of weights")
    return weights.ravel()


def _fault(failure: BaseException) -> Fields:
    return {"error": f"{failure} ({type(failure).__name__})", "traceback": traceback.format_exc()}


def _keywords(function: Function, fields: Fields) -> Fields:
    try:
        named = list(inspect.signature(function).parameters.values())[2:]
    except ValueError:
        named = []
    offered = fields["offered"]
    keywords = {own.name: offered[own.name] for own in named if own.name in offered and own.name not in getattr(function, "keywords", ())}
    return keywords | {name.replace("-", "_"): _value(text) for name, text in fields["given"].items()}


def _value(text: str) -> object:
    """A suite's text as the number or truth value that it spells, if any."""
    for kind in int, float:
        try:
            return kind(text)
        except ValueError:
            continue
    return {"true": True, "false": False, "null": None}.get(text, text)


def _load(path: str, name: str) -> Function:
    sys.path[0] = os.path.dirname(path)
    spec = importlib.util.spec_from_file_location("__rival__", path)
    if spec is None or spec.loader is None:
        raise ImportError("its name does not end in .py")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    function: Function = getattr(module, name, None)  # type: ignore[assignment]
    if not callable(function):
        raise LookupError("it has no such function")
    return function


def _main(path: str, name: str) -> None:
    follow_parent()

    # What the function prints or reads must not touch the packets.
    requests, replies = os.fdopen(os.dup(0), "rb", 0), os.fdopen(os.dup(1), "wb", 0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    try:
        function = _load(path, name)
    except (Exception, SystemExit) as failure:
        send(replies, _fault(failure))
        return
    send(replies, {})
    serve(function, requests, replies)


if __name__ == "__main__":
    _main(*sys.argv[1:])
