"""Clocks, peak memory, and the time loop's share in each of its stages."""

import multiprocessing
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

from aerolast.solver import simulation
from aerolast.solver.system import STAGES

AEROLAST = (sys.executable, "-m", "aerolast")
_SAMPLING_INTERVAL = 2e-4  # s
# A process inherits the peak memory of the one that starts it, so a small one stands between.
_METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


class Usage(NamedTuple):
    seconds: float
    processor_seconds: float  # of all its processes, in the system too
    megabytes: float  # the peak of the largest process


def best_of(count: int, job: Callable[[], object]) -> float:
    """The shortest wall time, s."""
    times = []
    for _ in range(count):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def run_command(words: Sequence[object], folder: Path | None = None, **variables: str) -> Usage:
    command = [sys.executable, "-S", "-c", _METER, *map(str, words)]
    printed = subprocess.check_output(command, cwd=folder, env=os.environ | variables)
    seconds, processor_seconds, peak = map(float, printed.split())
    return Usage(
        seconds, processor_seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    )


@contextmanager
def stage_profile() -> Iterator[dict[str, float]]:
    """Seconds in each stage, for the runs in this block. It is filled when the block ends."""
    # Shared, since a run with a controller library is in a forked process.
    shared = multiprocessing.RawArray("d", len(STAGES))
    step_to_the_end = simulation._step_to_the_end

    def sampled(run: Any, *arguments: Any) -> None:
        counts, over, system = [0] * len(STAGES), threading.Event(), run.system

        def sample() -> None:
            while not over.wait(_SAMPLING_INTERVAL):
                counts[system.stage] += 1

        sampler = threading.Thread(target=sample)
        sampler.start()
        start = time.perf_counter()
        try:
            step_to_the_end(run, *arguments)
        finally:
            seconds = time.perf_counter() - start
            over.set()
            sampler.join()
        for index, count in enumerate(counts):
            shared[index] += seconds * count / sum(counts)

    seconds: dict[str, float] = {}
    with patch.object(simulation, "_step_to_the_end", sampled):
        yield seconds
    seconds.update(zip(STAGES, shared, strict=True))
