"""Starts a worker's process: as a fork where that is safe, and else as a new interpreter.

A fork has its parent's modules and kernels, so it is ready at once.
"""

import os
import pickle
import signal
import subprocess
import sys
import time
import traceback
from contextlib import suppress
from pathlib import Path

from aerolast.batch.worker import Setup, serve

_THREAD_LIMITS = (
    *("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"),
    "VECLIB_MAXIMUM_THREADS",
)


def start_process(setup: Setup) -> tuple["Fork | subprocess.Popen[bytes]", bytes]:
    """The process, and what it must be sent before its first task."""
    if can_fork():
        return Fork(setup), b""
    search_path = os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path)
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", "aerolast.batch.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, **dict.fromkeys(_THREAD_LIMITS, "1"), "PYTHONPATH": search_path},
    )
    return process, pickle.dumps(setup)


def can_fork() -> bool:
    """Only on Linux, with no other thread, and with BLAS on one thread, as a worker's is."""
    common = os.environ.get("OMP_NUM_THREADS")
    if sys.platform != "linux" or any(os.environ.get(x, common) != "1" for x in _THREAD_LIMITS):
        return False
    return len(_listed("task")) == 1


def _listed(what: str) -> list[int]:
    """The numbers of this process's threads or open files."""
    with suppress(OSError):
        return [int(entry.name) for entry in Path("/proc/self", what).iterdir()]
    return []


class Fork:
    """A forked worker, with as much of `subprocess.Popen`'s interface as its parent needs."""

    def __init__(self, setup: Setup) -> None:
        self.returncode: int | None = None
        (tasks, to_worker), (from_worker, replies) = os.pipe(), os.pipe()
        self.stdin, self.stdout = os.fdopen(to_worker, "wb"), os.fdopen(from_worker, "rb")
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()  # or both processes would print what waits in it
        parent = os.getpid()
        try:
            self.pid = os.fork()
            if self.pid == 0:
                _work(setup, tasks, replies)
        finally:
            if os.getpid() != parent:  # whatever happens, it must not go on as its parent
                os._exit(1)
            os.close(tasks)
            os.close(replies)

    def poll(self) -> int | None:
        if self.returncode is None:
            try:
                ended, status = os.waitpid(self.pid, os.WNOHANG)
            except ChildProcessError:  # where SIGCHLD is ignored, no status is kept
                ended, status = self.pid, 0
            self.returncode = os.waitstatus_to_exitcode(status) if ended else None
        return self.returncode

    def wait(self, timeout: float = float("inf")) -> None:
        deadline = time.monotonic() + timeout
        while self.poll() is None and time.monotonic() < deadline:
            time.sleep(0.001)

    def kill(self) -> None:
        if self.poll() is None:
            os.kill(self.pid, signal.SIGKILL)


def _work(setup: Setup, tasks: int, replies: int) -> None:
    os.dup2(tasks, 0)
    os.dup2(replies, 1)
    # It must not hold the folder's lock, or other workers' pipes, once its parent is gone.
    # The numbers stay taken, since the parent's objects still refer to them.
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in _listed("fd"):
        if descriptor > 2:
            os.dup2(nothing, descriptor)
    try:
        serve(setup)
    except Exception:
        traceback.print_exc()
