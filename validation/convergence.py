"""What finer settings change, on the IEA 15 MW in normal turbulence and parked in a storm.

    python validation/convergence.py [--part solver|grid] [--wind 13 19 25 50] [--seeds 8]

Prints Markdown. The exit status is 1 if a target is missed.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from common import print_table
from scipy.signal import resample

import aerolast
from aerolast.basics.checks import Array
from aerolast.model.turbine import Turbine
from aerolast.planning.plan import PlannedRun
from aerolast.solver.output.history import History
from aerolast.solver.scenario import Mesh, Stepping
from aerolast.solver.simulation import simulate
from aerolast.summary.rainflow import equivalent_load
from aerolast.wind.definition import build_wind
from aerolast.wind.field import WindField

CASE = """
turbine: iea15
wind: {{transverse_coherence: {coherent}}}
load_cases:
  - {{dlc: "{dlc}", wind_speeds: [{speed}], yaw_errors: [8], seeds: {seeds}}}
"""
STORM = 50  # m/s
HALF_STEP = {"stepping": Stepping(time_step=0.0125)}
# The settings that both runs share, and the finer run's own.
REFINEMENTS = {
    "half the time step": ({}, HALF_STEP),
    "double precision": ({}, {"stepping": Stepping(precision="double")}),
    "half the output step": ({}, {"stepping": Stepping(output_step=0.025)}),
    "twice the segments and nodes": ({}, {"mesh": Mesh(blade_segments=60, tower_segments=32)}),
    # At the whole step, the bound on stability would leave the finer run the worse scheme.
    "all modes, at half the step": (HALF_STEP, {"mesh": Mesh(blade_modes=None, tower_modes=None)}),
}
# In per cent.
TARGETS = {
    ("bending", "extreme"): 2.0,
    ("bending", "fatigue"): 2.0,
    ("torsion", "extreme"): 4.0,
    ("torsion", "fatigue"): 4.0,
}
GRID_TARGET = 3.0  # beyond two standard errors of the seeds' mean
MISSED = " **missed**"
SPANS = (0.0, 0.25, 0.5, 0.75)
BLADE_EXPONENT, TOWER_EXPONENT = 10, 4

Figures = dict[tuple[str, str, str], float]  # by kind, measure and place


def signals(history: History, spans: Array) -> Iterator[tuple[str, str, Array, float]]:
    """Each load's kind, place, (time, blade) samples and Woehler exponent."""
    for span in spans:
        loads = history.loads["blade"][:, :, np.argmin(abs(history.blade_stations.span - span))]
        for kind, name, column in (
            ("bending", "flap", 3),
            ("bending", "edge", 4),
            ("torsion", "", 5),
        ):
            yield kind, f"{name} at {span:.0%}".strip(), loads[..., column], BLADE_EXPONENT
    yield "bending", "tower fore-aft", history.loads["tower_base"][:, 4:5], TOWER_EXPONENT
    yield "bending", "tower side-side", history.loads["tower_base"][:, 3:4], TOWER_EXPONENT


def figures_of(history: History, spans: Array) -> Figures:
    figures = {}
    for kind, place, samples, exponent in signals(history, spans):
        damage = sum(equivalent_load(signal, exponent, 1) ** exponent for signal in samples.T)
        figures[kind, "extreme", place] = float(abs(samples).max())
        figures[kind, "fatigue", place] = damage ** (1 / exponent)
    return figures


def figures_in(turbine: Turbine, run: PlannedRun, spans: Array, **changes: object) -> Figures:
    return figures_of(simulate(turbine, replace(run.scenario, **changes)), spans)


def station_spans(turbine: Turbine, run: PlannedRun) -> Array:
    """Of the default mesh, whose stations the finer one has too."""
    brief = replace(run.scenario, duration=0.1, transient=0.0)
    stations = simulate(turbine, brief).blade_stations.span
    return stations[[np.argmin(abs(stations - span)) for span in SPANS]]


def solver_rows(turbine: Turbine, run: PlannedRun, spans: Array) -> Iterator[list[str]]:
    """The largest change of each kind, and its place."""
    wind = build_wind(run.wind)
    for name, (shared, own) in REFINEMENTS.items():
        default = figures_in(turbine, run, spans, wind=wind, **shared)
        finer, cells = figures_in(turbine, run, spans, wind=wind, **shared, **own), []
        for wanted, target in TARGETS.items():
            found = {
                key: 100 * (finer[key] / default[key] - 1) for key in finer if key[:2] == wanted
            }
            key = max(found, key=lambda key: abs(found[key]))
            cells.append(f"{found[key]:+.1f} {key[2]}" + MISSED * (abs(found[key]) > target))
        yield [name, *cells]


def fine_and_default_wind(run: PlannedRun) -> tuple[WindField, WindField]:
    """A field twice as fine in space and time, and what the default grid holds of it."""
    grid = run.wind.plan_grid()
    options = replace(
        run.wind.grid,
        lateral_points=2 * grid.lateral_points - 1,
        vertical_points=2 * grid.vertical_points - 1,
        time_step=grid.time_step / 2,
    )
    fine = build_wind(replace(run.wind, grid=options))
    assert fine.box
    box = replace(
        fine.box,
        velocity=resample(fine.box.velocity[:, ::2, ::2], grid.steps),
        time_step=grid.time_step,
        lateral_step=grid.lateral_step,
        vertical_step=grid.vertical_step,
    )
    return fine, replace(fine, box=box)


def grid_row(turbine: Turbine, runs: Sequence[PlannedRun], spans: Array) -> list[str]:
    """Of each kind, the mean change that stands out most from the seeds' scatter."""
    changes: dict[tuple[str, str, str], list[float]] = {}
    for run in runs:
        fine, default = (
            figures_in(turbine, run, spans, wind=wind) for wind in fine_and_default_wind(run)
        )
        for key in fine:
            changes.setdefault(key, []).append(100 * (fine[key] / default[key] - 1))
    cells = []
    for wanted in TARGETS:
        found = [
            (np.mean(each), 2 * np.std(each, ddof=1) / np.sqrt(len(runs)), key[2])
            for key, each in changes.items()
            if key[:2] == wanted
        ]
        mean, scatter, place = max(found, key=lambda item: abs(item[0]) - item[1])
        missed = abs(mean) - scatter > GRID_TARGET
        cells.append(f"{mean:+.1f} ± {scatter:.1f} {place}" + MISSED * bool(missed))
    return cells


def planned(speed: int, seeds: int, coherent: bool) -> aerolast.Batch:
    dlc, numbers = "6.1" if speed == STORM else "1.1", list(range(1, seeds + 1))
    with TemporaryDirectory() as folder:
        path = Path(folder, "case.yaml")
        path.write_text(CASE.format(dlc=dlc, speed=speed, seeds=numbers, coherent=coherent))
        return aerolast.load_case(path)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", choices=("solver", "grid"))
    parser.add_argument("--wind", type=int, nargs="+", default=[13, 19, 25, STORM])
    parser.add_argument("--seeds", type=int, default=8, help="for the grid")
    parser.add_argument("--independent", action="store_true", help="v and w with no coherence")
    arguments, solver, grid = parser.parse_args(), [], []
    for speed in arguments.wind:
        batch = planned(speed, arguments.seeds, not arguments.independent)
        turbine, first = batch.turbine, batch.runs[0]
        spans = station_spans(turbine, first)
        if arguments.part != "grid":
            solver += [[str(speed), *row] for row in solver_rows(turbine, first, spans)]
        if arguments.part != "solver":
            grid.append([str(speed), *grid_row(turbine, batch.runs, spans)])
    titles = [" ".join(wanted) for wanted in TARGETS]
    print_table(["m/s", "change", *titles], solver)
    print_table(["m/s", *titles], grid)
    return int(any(MISSED in cell for row in solver + grid for cell in row))


if __name__ == "__main__":
    sys.exit(main())
