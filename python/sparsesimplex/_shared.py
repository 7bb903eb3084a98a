"""The memory through which arrays reach the host, and the descriptors that a child inherits."""
from __future__ import annotations

import mmap
import os
import sys
import tempfile
import threading
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

STANDARD_ERROR = 2
CACHE_LINE = 64
LEAST_BYTES = 1 << 21

# From this size on, threads copy an array, and the memory is given back when calls pause.
LARGE_BYTES = 1 << 25
MOST_COPYING_THREADS = 4

# So many rows of an array in C order are turned at once, so that they stay in the cache.
TURNED_ROWS = 256


def above_standard(descriptor: int) -> int:
    """In a worker that has closed its standard input, a new descriptor would take that place, and be lost in a child."""
    taken = []
    while descriptor <= STANDARD_ERROR:
        taken.append(descriptor)
        descriptor = os.dup(descriptor)
    for each in taken:
        os.close(each)
    return descriptor


def pipe() -> tuple[int, int]:
    reading, writing = os.pipe()
    return above_standard(reading), above_standard(writing)


class SharedMemory:
    """A file without a name, so nothing of it outlives the two processes. It is kept between calls, since new pages are slow."""

    def __init__(self) -> None:
        if sys.platform == "linux":
            self.descriptor = above_standard(os.memfd_create("sparsesimplex"))
        else:
            with tempfile.TemporaryFile() as file:
                self.descriptor = above_standard(os.dup(file.fileno()))
        self._map: mmap.mmap | None = None

    @property
    def is_large(self) -> bool:
        return self._map is not None and len(self._map) >= LARGE_BYTES

    def put(self, arrays: Sequence[NDArray[Any]]) -> list[int]:
        """Writes each as doubles in Fortran order, and returns where each starts."""
        offsets = [0]
        for array in arrays:
            offsets.append(offsets[-1] + -(-8 * array.size // CACHE_LINE) * CACHE_LINE)
        if self._map is None or len(self._map) < offsets[-1]:
            os.ftruncate(self.descriptor, max(LEAST_BYTES, offsets[-1]))
            self._map = mmap.mmap(self.descriptor, 0)
        for array, offset in zip(arrays, offsets):
            _copy(array, np.ndarray(array.shape, np.float64, self._map, offset, order="F"))
        return offsets[:-1]

    def empty(self) -> None:
        self._map = None
        os.ftruncate(self.descriptor, 0)

    def close(self) -> None:
        self._map = None
        os.close(self.descriptor)


def _copy(array: NDArray[Any], room: NDArray[np.float64]) -> None:
    if room.nbytes < LARGE_BYTES:
        _copy_part(array, room)
        return
    count = min(MOST_COPYING_THREADS, os.cpu_count() or 1)
    parts = list(zip(np.array_split(array, count, axis=-1), np.array_split(room, count, axis=-1)))
    threads = [threading.Thread(target=_copy_part, args=part) for part in parts[1:]]
    for thread in threads:
        thread.start()
    try:
        _copy_part(*parts[0])
    finally:
        for thread in threads:
            thread.join()


def _copy_part(array: NDArray[Any], room: NDArray[np.float64]) -> None:
    step = len(array) if array.flags.f_contiguous else TURNED_ROWS
    for top in range(0, len(array), max(step, 1)):
        room[top:top + step] = array[top:top + step]
