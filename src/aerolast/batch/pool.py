"""Runs on this machine's cores. A worker that dies fails its own run, and is replaced."""

import os
import pickle
import signal
import subprocess
from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Lock
from typing import Self

from aerolast.batch.execution import Job, Outcome, Task
from aerolast.batch.process import start_process
from aerolast.run.given import WindSource


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Worker:
    """The parent's end of a worker process, which leaves its runs' files in `drafts`."""

    def __init__(self, job: Job, drafts: Path, *, unpack: bool = False) -> None:
        self._setup = job, drafts.absolute(), unpack
        self.closed = False
        self._start()

    def _start(self) -> None:
        self._process, self._unsent = start_process(self._setup)

    def outcome(self, task: Task) -> Outcome:
        if self._process.poll() is not None and not self.closed:
            self._end()
            self._start()
            if self.closed:  # by another thread, meanwhile
                self._end()
        tasks, replies = self._process.stdin, self._process.stdout
        assert tasks and replies
        try:
            tasks.write(self._unsent + pickle.dumps(task))
            tasks.flush()
            self._unsent = b""
            outcome: Outcome = pickle.load(replies)
        except (EOFError, OSError, pickle.UnpicklingError):
            return Outcome(task.run.name, failure=f"its worker died ({self._ending()})")
        return outcome

    def _ending(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout=10)
        self._end()
        status = self._process.returncode or 0
        return f"exit status {status}" if status >= 0 else f"signal: {signal.strsignal(-status)}"

    def _end(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                assert pipe
                pipe.close()

    def close(self) -> None:
        self.closed = True
        self._end()


def wind_groups(tasks: Iterable[Task]) -> list[list[Task]]:
    """The runs that share each wind field, with the longest work first."""
    groups: dict[WindSource, list[Task]] = {}
    for task in tasks:
        groups.setdefault(task.run.wind, []).append(task)
    return sorted(groups.values(), key=lambda group: -sum(t.run.simulated_time for t in group))


class Dealer:
    """Keeps each worker in one wind field while it has runs, and no worker idle at the end."""

    def __init__(self, tasks: Iterable[Task]) -> None:
        self._unopened = deque(deque(group) for group in wind_groups(tasks))
        self._held: dict[object, deque[Task]] = {}

    def next_for(self, worker: object) -> Task | None:
        if not self._held.get(worker):
            if self._unopened:
                self._held[worker] = self._unopened.popleft()
            else:
                self._held[worker] = max(self._held.values(), key=len, default=deque())
        group = self._held[worker]
        return group.popleft() if group else None


class Pool:
    """Up to `jobs` workers, which start when they are first needed and last until it is left."""

    def __init__(self, job: Job, drafts: Path, jobs: int | None) -> None:
        self._job, self._drafts, self._size = job, drafts, jobs or usable_cores()
        self._threads: dict[Worker, ThreadPoolExecutor] = {}  # one thread feeds each worker

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._threads:
            worker.close()  # which frees its thread
        for thread in self._threads.values():
            thread.shutdown()

    def run(self, tasks: list[Task]) -> Generator[Outcome, None, None]:
        """Each run's outcome, as it comes. The runs begin now, and go on while the caller works."""
        if tasks:
            self._job.solver.warm_up()  # here, or each worker would compile the kernels
            with suppress(Exception):  # forked workers inherit the tuning, or say its fault
                self._job.solver.check(self._job.turbine, tasks[0].run.scenario)
        while len(self._threads) < min(self._size, len(tasks)):
            self._threads[Worker(self._job, self._drafts)] = ThreadPoolExecutor(1)
        dealer, dealing = Dealer(tasks), Lock()
        arrivals: SimpleQueue[Outcome | Exception] = SimpleQueue()

        def deal(worker: Worker) -> Task | None:
            with dealing:
                return None if worker.closed else dealer.next_for(worker)

        def feed(worker: Worker) -> None:
            try:
                while task := deal(worker):
                    arrivals.put(worker.outcome(task))
            except Exception as error:
                arrivals.put(error)

        for worker, thread in self._threads.items():
            thread.submit(feed, worker)
        return (_next_outcome(arrivals) for _ in tasks)


def _next_outcome(arrivals: SimpleQueue[Outcome | Exception]) -> Outcome:
    while True:
        with suppress(Empty):
            arrival = arrivals.get(timeout=1.0)  # the timeout lets Ctrl-C through on Windows
            if isinstance(arrival, Exception):
                raise arrival
            return arrival
