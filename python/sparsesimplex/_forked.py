"""A function of this process, run in a fork of it. So closures need no pickling, and a crash or a hang costs only the fork."""
from __future__ import annotations

import contextlib
import os
import signal
import sys
from typing import BinaryIO

from . import _rival
from ._shared import pipe


class Fork:
    def __init__(self, function: _rival.Function) -> None:
        down, up = pipe(), pipe()
        for stream in sys.stdout, sys.stderr:
            stream.flush()
        self._pid = os.fork()
        if self._pid == 0:
            try:
                os.setpgid(0, 0)
                _rival.follow_parent()
                os.close(down[1])
                _rival.serve(function, os.fdopen(down[0], "rb", 0), os.fdopen(up[1], "wb", 0))
            finally:
                os._exit(0)
        os.close(down[0])
        os.close(up[1])
        self.requests: BinaryIO = os.fdopen(down[1], "wb", 0)
        self.replies: BinaryIO = os.fdopen(up[0], "rb", 0)

    def end(self) -> str:
        """Ends it with all that it has started, and says how it ended."""
        for kill in os.killpg, os.kill:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                kill(self._pid, signal.SIGKILL)
        self.requests.close()
        self.replies.close()
        try:
            status = os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
        except ChildProcessError:
            return "it ended its process"
        return f"it ended its process, with {f'status {status}' if status >= 0 else signal.Signals(-status).name}"
