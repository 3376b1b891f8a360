"""A small turbine's case file, and a solver whose loads are static and known in closed form."""

from dataclasses import dataclass, field, replace

import numpy as np
from support import layups, windio_files
from support.batches import FakeSolver, entry, write_case
from support.histories import random_history
from support.windio_files import LENGTH

import aerolast
from aerolast import load_case
from aerolast.batch.execution import Runner
from aerolast.batch.pool import Pool
from aerolast.design.sizing import compute
from aerolast.solver.output.history import BladeStations, Channel

SPANS, HEIGHTS = np.array([0.0, 0.4, 0.8]), np.array([0.0, 50.0])
THRUST = 50e3  # N for each m/s of wind
_IGNORED = ["frequency", "shell_buckling", "buckling", "fatigue"]


def flap_moments(speed):
    return 0.4e6 * speed * (1 - SPANS) ** 2


def tip_deflection(turbine, speed):
    sections = turbine.blade.beam.sections
    compliance = np.linalg.inv(sections.stiffness)[:, 3, 3]
    curvature = 0.4e6 * speed * (1 - sections.span) ** 2 * compliance
    return LENGTH**2 * np.trapezoid(curvature * (1 - sections.span), sections.span)


@dataclass
class StaticSolver(FakeSolver):
    room: float = 100.0  # m, between tip and tower
    made: list[float] = field(default_factory=list)  # the runs' wind speeds

    def simulate(self, turbine, scenario, progress):
        speed = float(scenario.wind.mean.speed[0])
        self.made.append(speed)
        history = random_history(samples=3, stations=3)
        for loads in history.loads.values():
            loads[:] = 0
        history.loads["blade"][1, 0, :, 3] = flap_moments(speed)
        history.loads["tower"][1, :, 4] = THRUST * speed * (100 - HEIGHTS)
        gaps = {"tower_clearance": self.room - tip_deflection(turbine, speed)}
        for name, gap in (gaps | {"rigid_tower_clearance": self.room}).items():
            for blade in "123":
                history.channels[name + blade] = Channel(np.full(3, gap, np.float32), "m")
        position, axes = np.outer(SPANS, [0, 0, LENGTH]), np.tile(np.eye(3), (3, 1, 1))
        return replace(history, blade_stations=BladeStations(SPANS, position, axes, 0 * SPANS))


def install(monkeypatch):
    """For case files and sizings, in this process, so that no batch waits for a worker."""
    solver = StaticSolver()

    def load(*arguments, **options):
        return replace(load_case(*arguments, **options), solver=solver)

    def run_here(pool, tasks):
        yield from map(Runner(pool._job, pool._drafts, unpack=False).outcome, tasks)

    monkeypatch.setattr(compute, "load_case", load)
    monkeypatch.setattr(Pool, "run", run_here)
    monkeypatch.setattr(aerolast, "load_case", load)
    return solver


def case_of(folder, speeds=(20,), wall=0.03, has_layup=False, keys=(), **sizing):
    document = layups.layup_document() if has_layup else windio_files.version_2()
    document["materials"][0]["Xy"] = 350e6
    document["components"]["tower"] = windio_files.column(0.0, 50.0, 100.0, wall=wall)
    runs = entry(wind_speeds=list(speeds), safety_factor=1.35)
    turbine = str(windio_files.write(document, folder))
    sizing = {"ignore": _IGNORED} | sizing
    keys = {"turbine": turbine, "sizing": sizing, "output": {"histories": "none"}} | dict(keys)
    return write_case(folder, runs, **keys)
