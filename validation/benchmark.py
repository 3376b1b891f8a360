"""Speed and memory, beside their targets. Run it on an idle Linux machine with two cores or more.

    python validation/benchmark.py REFERENCE LIBDISCON [--openfast EXECUTABLE] [--earlier CHECKOUT]

LIBDISCON is ROSCO's library, and CHECKOUT an earlier Aerolast's source, to time beside this one.
`--only full_set` takes half an hour, and is not run otherwise. Prints Markdown. The exit status
is 1 if a target is missed.
"""

import os

os.environ["OMP_NUM_THREADS"] = "1"  # before numpy loads: every figure is for one core

import argparse
import json
import re
import shutil
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from subprocess import PIPE, Popen
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np
from common import print_table, set_values, writable_copy
from profiling import AEROLAST, Usage, best_of, run_command, stage_profile

import aerolast
from aerolast.analysis.stability.campbell import campbell_diagram
from aerolast.analysis.steady.compute import steady_states
from aerolast.results.run import Run
from aerolast.solver.simulation import simulate, warm_up
from aerolast.summary.reductions import summarise
from aerolast.wind.definition import build_wind

MAIN_JOB = Path(__file__).parents[1] / "cases/dlc11.yaml"
DECK_TIME = 660.0  # s
# OpenFAST's speed in times real time, from the reference folder's README; and our targets over it,
# in a batch and as a command.
DECKS = {"turb13": (0.42, 3000, 1200), "turb13_elastodyn": (2.44, 200, None)}
YAW_ERRORS = list(range(-12, 12))  # deg, of a deck's batch
TURBSIM_SECONDS = 2.5


class Figure(NamedTuple):
    name: str
    value: float
    unit: str
    least: float | None = None
    most: float | None = None

    @property
    def met(self) -> bool:
        return (self.least or -np.inf) <= self.value <= (self.most or np.inf)

    @property
    def cells(self) -> list[str]:
        target = f"{self.least:g} or more" if self.least else ""
        target = f"under {self.most:g}" if self.most else target
        value = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        return [self.name, f"{value} {self.unit}".strip(), target, "" if self.met else "missed"]


def openfast_speed(deck: Path, options: argparse.Namespace, folder: Path) -> float:
    """Over the whole deck, at the pace of the second half of the time that is simulated."""
    cases = writable_copy(deck.parents[1], folder / deck.stem) / deck.parent.name
    set_values(cases / deck.name, TMax=options.openfast_time, SttsTime=1)
    set_values(cases / f"{deck.stem}_ServoDyn.dat", DLL_FileName=f'"{options.library.absolute()}"')
    command, began = [options.openfast.absolute(), deck.name], perf_counter()
    unbuffered = os.environ | {"GFORTRAN_UNBUFFERED_PRECONNECTED": "y"}
    reached: dict[float, float] = {}  # the wall time of each simulated second
    with Popen(command, cwd=cases, env=unbuffered, stdout=PIPE) as process:
        while text := process.stdout.read1():
            for time in re.findall(rb"Time: ([\d.]+) of", text):
                reached[float(time)] = perf_counter() - began
    if process.returncode or len(reached) < 4:
        sys.exit(f"OpenFAST did not run {deck.name}")
    times = sorted(reached)
    middle, last = times[len(times) // 2], times[-1]
    pace = (reached[last] - reached[middle]) / (last - middle)
    return DECK_TIME / (reached[last] + pace * (DECK_TIME - last))


def ours(*words: object, count: int = 3, source: Path | None = None) -> Usage:
    """A command's quickest run, by this source or another. Its last word is the output."""
    variables, usages = {} if source is None else {"PYTHONPATH": str(source / "src")}, []
    for _ in range(count):
        shutil.rmtree(str(words[-1]), ignore_errors=True)
        usages.append(run_command([*AEROLAST, *words], **variables))
    return min(usages)


def decks(options: argparse.Namespace, folder: Path) -> Iterator[Figure]:
    """Whole commands, in processor time. The batch has the deck's turbine, wind and controller."""
    source = f"measured over {options.openfast_time:g} s" if options.openfast else "as recorded"
    for name, (speed, batch_target, command_target) in DECKS.items():
        deck = options.reference.absolute() / f"iea15-openfast/cases/{name}.fst"
        if options.openfast:
            speed = openfast_speed(deck, options, folder)
        wind = {"file": str(deck.parents[1] / "wind/turb13.bts"), "speed": 13, "seed": 1}
        case = {
            "turbine": str(deck),
            "controller": {"from_deck": True, "library": str(options.library.absolute())},
            "load_cases": [{"dlc": "1.1", "wind_files": wind, "yaw_errors": YAW_ERRORS}],
        }
        (folder / "case.yaml").write_text(json.dumps(case))
        batch = ours(
            "run", folder / "case.yaml", "-j1", "--no-report", "-o", folder / "batch", count=2
        )
        a_run, theirs = batch.processor_seconds / len(YAW_ERRORS), DECK_TIME / speed
        command = ours(
            "simulate", deck, "--discon", options.library, "-o", folder / "a.outb", count=5
        )
        with stage_profile() as stages:
            aerolast.simulate_deck(deck, discon=options.library)
        yield Figure(f"`{name}`: OpenFAST, {source}", theirs, "s")
        yield Figure("- Aerolast, a run of a batch", a_run, "s")
        yield Figure("- against OpenFAST", theirs / a_run, "times", least=batch_target)
        yield Figure("- of that, the time loop", sum(stages.values()), "s")
        yield Figure("- and of that, ROSCO", stages["controller"], "s")
        yield Figure("- Aerolast, as a command", command.processor_seconds, "s")
        ratio = theirs / command.processor_seconds
        yield Figure("- against OpenFAST", ratio, "times", least=command_target)


def one_core(options: argparse.Namespace, folder: Path) -> Iterator[Figure]:
    """The main job's runs at no yaw error and the first seed, stage by stage."""
    batch = aerolast.load_case(MAIN_JOB)
    runs = [run for run in batch.runs if run.name.endswith("yaw0_seed1")]
    seconds: Counter[str] = Counter()
    sharing = len(batch.runs) / len({run.wind for run in batch.runs})
    for run in runs:
        seconds["making the wind"] += best_of(3, partial(build_wind, run.wind)) / sharing
        scenario = replace(run.scenario, wind=build_wind(run.wind))
        solver = best_of(3, partial(simulate, batch.turbine, scenario))
        name = f"`iea15` in turbulence at {run.wind.speed:g} m/s"
        yield Figure(name, run.simulated_time / solver, "x real time")
        with stage_profile() as stages:
            history = simulate(batch.turbine, scenario)
        seconds.update(
            {name: solver * part / sum(stages.values()) for name, part in stages.items()}
        )
        seconds["post-processing"] += best_of(3, partial(summarise, history))
        result = Run(batch.header(run), history, summarise(history), batch.turbine)
        seconds["writing"] += best_of(3, partial(aerolast.write_run, result, folder / "run.h5"))
    for stage, total in seconds.items():
        yield Figure(f"- a run's {stage}", 1e3 * total / len(runs), "ms")


def main_job(options: argparse.Namespace, folder: Path) -> Iterator[Figure]:
    def job(case: Path, jobs: int, source: Path | None = None) -> Usage:
        return ours("run", case, "-j", jobs, "-o", folder / "job", count=2, source=source)

    one, two = job(MAIN_JOB, 1), job(MAIN_JOB, 2)
    stored = max(path.stat().st_size for path in (folder / "job/runs").iterdir())
    yield Figure("the main job on two cores", two.seconds, "s")
    yield Figure("- on one core", one.seconds, "s")
    yield Figure("- its processor time", one.processor_seconds, "s")
    yield Figure("- two cores against one", one.seconds / two.seconds, "times", least=1.9)
    yield Figure("- peak memory of a process", two.megabytes, "MB", most=600)
    yield Figure("- a stored run", stored / 1e6, "MB", most=18)
    if options.earlier:
        case = options.earlier / "cases" / MAIN_JOB.name
        then, now = job(case, 1, options.earlier).processor_seconds, job(case, 1).processor_seconds
        yield Figure("the earlier source's main job, processor time", then, "s")
        yield Figure("- against today's main job", then / one.processor_seconds, "times", least=2)
        yield Figure("- against its own case file today", then / now, "times", least=2)


def full_set(options: argparse.Namespace, folder: Path) -> Iterator[Figure]:
    (folder / "case.yaml").write_text("turbine: iea15\nload_cases: iec\n")
    words = "run", folder / "case.yaml", "-j2", "-o", folder / "set"
    now = ours(*words, count=1)
    yield Figure("the full set on two cores", now.seconds, "s")
    yield Figure("- its processor time", now.processor_seconds, "s")
    if options.earlier:
        then = ours(*words, count=1, source=options.earlier).processor_seconds
        yield Figure("- of the earlier source's", now.processor_seconds / then, "times", most=0.5)


def scaling(options: argparse.Namespace, folder: Path) -> Iterator[Figure]:
    """In steady wind, so that only the histories grow."""
    seconds, megabytes, stored = [], [], []
    for duration in (600, 6000):
        words = [*AEROLAST, "simulate", "iea15", "--wind", 13, "--time", duration]
        megabytes.append(run_command([*words, "-o", folder / "run.h5"]).megabytes)
        stored.append((folder / "run.h5").stat().st_size / 1e6)
        turbine = aerolast.load_turbine("iea15")
        job = partial(aerolast.simulate, turbine, 13.0, duration=duration, transient=0)
        seconds.append(best_of(2, job))
    yield Figure("ten times the duration: time", seconds[1] / seconds[0], "times", most=11)
    yield Figure("- the histories grow by", stored[1] - stored[0], "MB")
    yield Figure("- memory grows by", megabytes[1] - megabytes[0], "MB", most=stored[1] - stored[0])


def analyses(options: argparse.Namespace, folder: Path) -> Iterator[Figure]:
    wind = aerolast.load_case(MAIN_JOB).runs[0].wind
    grid = replace(wind.grid, lateral_points=19, vertical_points=19, time_step=0.2)
    seconds = best_of(3, partial(build_wind, replace(wind, grid=grid)))
    yield Figure("a 19 x 19 wind grid, 660 s at 0.2 s", seconds, "s")
    yield Figure("- against TurbSim, as recorded", TURBSIM_SECONDS / seconds, "times", least=5)
    # By name, so that reading and tuning the turbine count too.
    seconds = best_of(2, partial(campbell_diagram, "iea15", wind_speeds=range(3, 26)))
    yield Figure("a Campbell diagram of 23 points", seconds, "s", most=5)
    yield Figure("a power curve", best_of(2, partial(steady_states, "iea15")), "s", most=1)


def start(options: argparse.Namespace, folder: Path) -> Iterator[Figure]:
    def short_run(name: str, duration: float, *more: object, **variables: str) -> float:
        words = ["simulate", "iea15", "--wind", 13, "--time", duration, "--transient", 0, *more]
        return run_command([*AEROLAST, *words, "-o", folder / name], **variables).seconds

    yield Figure("`--help`", best_of(5, lambda: run_command([*AEROLAST, "--help"])), "s", most=0.3)
    first = (
        "simulate",
        "iea15",
        "--wind",
        13,
        "--time",
        0.05,
        "--transient",
        0,
        "-o",
        folder / "a.h5",
    )
    seconds = ours(*first, count=5).processor_seconds
    yield Figure("a command of one sample, start to end", seconds, "s")
    if options.earlier:
        then = ours(*first, count=5, source=options.earlier).processor_seconds
        yield Figure("- of the earlier source's", seconds / then, "times", most=0.5)
    seconds = short_run("run.h5", 0.05, AEROLAST_CACHE=str(folder / "empty"))
    yield Figure("- the first time, with compilation", seconds, "s", most=60)
    plain = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    plain["AEROLAST_CACHE"] = str(folder / "plain")
    yield Figure("- with neither AVX nor FMA", short_run("run.h5", 0.05, **plain), "s", most=60)
    short_run("plain.h5", 60, "--seed", 1, **plain)
    short_run("run.h5", 60, "--seed", 1)
    one, other = (aerolast.read_run(folder / f"{x}.h5").history.loads for x in ("run", "plain"))
    gap = max(abs(abs(one[x]).max(axis=0) / abs(other[x]).max(axis=0) - 1).max() for x in one)
    yield Figure("- the largest change of an extreme load", 100 * gap, "%")


PARTS: dict[str, Any] = {
    part.__name__: part for part in (decks, one_core, main_job, scaling, analyses, start, full_set)
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference", type=Path)
    parser.add_argument("library", type=Path)
    parser.add_argument("--openfast", type=Path, help="without it, the recorded speeds are used")
    parser.add_argument("--openfast-time", type=float, default=100.0, help="s that it simulates")
    parser.add_argument("--earlier", type=Path)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS)[:-1])
    options, began = parser.parse_args(), perf_counter()
    warm_up()
    figures: list[Figure] = []
    for name in options.only:
        with TemporaryDirectory() as folder:
            figures += PARTS[name](options, Path(folder))
        print(f"{name}: done after {perf_counter() - began:.0f} s", file=sys.stderr)
    print_table(["what", "measured", "target", ""], (figure.cells for figure in figures))
    return int(not all(figure.met for figure in figures))


if __name__ == "__main__":
    sys.exit(main())
