"""A worker: a process that makes runs, one at a time, as they are piped to it.

It is a fork of its parent, or else starts from this module. It never starts from the user's script,
so scripts need no `__main__` guard. It ends when its pipe closes, so it does not outlive a parent
that was killed.
"""

import ctypes
import gc
import os
import pickle
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from aerolast.batch.execution import Job

Setup: TypeAlias = "tuple[Job, Path, bool]"  # the arguments of a `Runner`
_TRIM_THRESHOLD, _MMAP_MAX = -1, -4  # of glibc's malloc.h


def serve(setup: "Setup | None" = None) -> None:
    """Tasks come by standard input, after the setup if none is given. Outcomes go to the output."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on
    tasks, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Whatever a controller reads or prints must stay out of the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    from aerolast.batch.execution import Runner

    _keep_freed_memory()
    gc.freeze()  # what is loaded so far stays, so the collector need not search it
    try:
        runner = Runner(*(setup or pickle.load(tasks)))
        while True:
            pickle.dump(runner.outcome(pickle.load(tasks)), replies)
            replies.flush()
    except (EOFError, BrokenPipeError, pickle.UnpicklingError):
        sys.stderr.flush()
        os._exit(0)


def _keep_freed_memory() -> None:
    """Each run's wind and histories then reuse the last one's pages. New ones are slow to get."""
    if sys.platform == "linux" and (set_option := getattr(ctypes.CDLL(None), "mallopt", None)):
        set_option(_MMAP_MAX, 0)
        set_option(_TRIM_THRESHOLD, 2**31 - 1)


if __name__ == "__main__":
    serve()
