"""The one child process in which the host stays loaded."""
from __future__ import annotations

import atexit
import contextlib
import os
import select
import subprocess
import sys
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, BinaryIO

from numpy.typing import NDArray

from . import _runtime
from ._forked import Fork
from ._rival import Array, Fields, Function, receive, send
from ._shared import SharedMemory, pipe
from .errors import HostError

# Seconds: for an interrupted call to wind down, and for which a large shared memory waits for another call.
PATIENCE = 2.0
IDLE = 10.0


@dataclass
class Data:
    """An argument's numbers, and what the host must know to read them."""

    description: Fields
    numbers: NDArray[Any]


class Host:
    def __init__(self) -> None:
        if sys.platform == "win32":
            raise HostError("The Python package needs Linux or macOS. On Windows, use it under WSL.")
        program = _runtime.command()
        self._shared = SharedMemory()
        down, up = pipe(), pipe()
        inherited = down[0], up[1], self._shared.descriptor

        # In a session of its own it gets no Ctrl-C. It ends when its standard input does, however this process ends.
        self._process = subprocess.Popen(
            [*program, "serve", *map(str, inherited)], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, bufsize=0,
            pass_fds=inherited, start_new_session=True, env=_runtime.environment())
        os.close(down[0])
        os.close(up[1])
        self._requests: BinaryIO = os.fdopen(down[1], "wb", 0)
        self._replies: BinaryIO = os.fdopen(up[0], "rb", 0)
        self._calls = 0
        self._is_waiting = False
        self._owes_answer = False
        self._emptying: threading.Timer | None = None
        self.is_open = True

        # The results that Python has dropped. The next call tells the host.
        self.released: list[int] = []

    @property
    def is_running(self) -> bool:
        return self.is_open and self._process.poll() is None

    def call(self, fields: Fields, data: Sequence[Data] = (), functions: Sequence[Function] = ()) -> tuple[Fields, Array]:
        """Sends a call, and returns its reply. The caller holds the lock."""
        if self._emptying:
            self._emptying.cancel()
        for item, offset in zip(data, self._shared.put([item.numbers for item in data])):
            item.description["offset"] = offset
        self._calls += 1
        released = [self.released.pop() for _ in range(len(self.released))]
        forks: dict[int, Fork] = {}
        try:
            send(self._requests, {**fields, "id": self._calls, "released": released, "folder": os.getcwd()})
            reply, numbers = self._await(functions, forks)
            return {**reply, "id": self._calls}, numbers
        except (EOFError, BrokenPipeError):
            self.close()
            raise HostError(f"The host ended with status {self._process.returncode}. If a plugin took part, it may be the cause.") from None
        except BaseException:
            self._abandon_call()
            raise
        finally:
            for fork in forks.values():
                fork.end()
            self._empty_later()

    def close(self) -> None:
        self.disown()
        try:
            self._process.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def disown(self) -> None:
        """Closes this process's ends. In a forked child, that leaves the host to the parent."""
        if self.is_open:
            self.is_open = False
            for stream in self._process.stdin, self._requests, self._replies:
                assert stream is not None
                stream.close()
            self._shared.close()

    def _await(self, functions: Sequence[Function], forks: dict[int, Fork]) -> tuple[Fields, Array]:
        while True:
            self._is_waiting = True
            _wait_for(self._replies)
            self._is_waiting = False
            reply, numbers = receive(self._replies)
            if "function" in reply:
                self._relay(reply["function"], functions, forks)
            elif "abandon" not in reply:
                return reply, numbers

    def _relay(self, place: int, functions: Sequence[Function], forks: dict[int, Fork]) -> None:
        call = receive(self._replies)
        if place not in forks:
            forks[place] = Fork(functions[place])
        fork = forks[place]
        answer = None
        with contextlib.suppress(EOFError, BrokenPipeError):
            send(fork.requests, *call)

            # All that the host can say meanwhile is to give the function up.
            self._is_waiting = self._owes_answer = True
            ready = _wait_for(fork.replies, self._replies)
            self._is_waiting = self._owes_answer = False
            if fork.replies.fileno() in ready:
                answer = receive(fork.replies)
        if answer is None:
            send(self._requests, {"ended": forks.pop(place).end()})
        else:
            send(self._requests, *answer)

    def _abandon_call(self) -> None:
        """The host stays, with its results, if it is between two packets and stops soon."""
        was_waiting, self._is_waiting = self._is_waiting, False
        has_stopped = False
        try:
            with contextlib.suppress(EOFError, OSError):
                assert self._process.stdin is not None
                self._process.stdin.write(b"%d\n" % self._calls)
                has_stopped = was_waiting and self._drain()
                self.released.append(self._calls)
        finally:
            if not has_stopped:
                self.close()

    def _drain(self) -> bool:
        """Refuses the host its functions until the call's reply has come. Returns false if that takes too long."""
        while True:
            if self._owes_answer:
                send(self._requests, {"ended": "it was interrupted"})
            self._owes_answer = False
            if not _wait_for(self._replies, seconds=PATIENCE):
                return False
            reply, _ = receive(self._replies)
            if "messages" in reply:
                return True
            if "function" in reply:
                receive(self._replies)
                self._owes_answer = True

    def _empty_later(self) -> None:
        def empty(calls: int) -> None:
            with lock:
                if self.is_open and self._calls == calls:
                    self._shared.empty()
        if self.is_open and self._shared.is_large:
            self._emptying = threading.Timer(IDLE, empty, [self._calls])
            self._emptying.daemon = True
            self._emptying.start()


lock = threading.RLock()
_current: Host | None = None


def current() -> Host:
    """The running host. The caller holds the lock."""
    global _current
    if _current is None or not _current.is_running:
        close()
        _current = Host()
    return _current


def close() -> None:
    """Ends the host. The next call starts another, which loads the plugins anew."""
    global _current
    with lock:
        if _current is not None:
            _current.close()
            _current = None


def _wait_for(*streams: BinaryIO, seconds: float | None = None) -> list[int]:
    waiting = select.poll()
    for stream in streams:
        waiting.register(stream, select.POLLIN)
    return [descriptor for descriptor, _ in waiting.poll(None if seconds is None else 1000 * seconds)]


def _leave_to_parent() -> None:
    global lock, _current
    lock = threading.RLock()
    if _current is not None:
        _current.disown()
        _inherited.append(_current)
        _current = None


def _close_at_exit() -> None:
    # A daemon thread may be in a call. Then the host ends a moment after this process.
    if lock.acquire(blocking=False):
        close()
        lock.release()


# Dropping a parent's host would warn of a process that is still running.
_inherited: list[Host] = []
atexit.register(_close_at_exit)
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_leave_to_parent)
