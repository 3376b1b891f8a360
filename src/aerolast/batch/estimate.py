"""A rough forecast of what runs will cost. Nothing is simulated for it."""

from collections.abc import Collection
from dataclasses import dataclass
from math import prod

from aerolast.batch.pool import usable_cores
from aerolast.planning.plan import Batch, PlannedRun
from aerolast.wind.definition import WindDefinition

# Seconds on one core of a server of 2024, measured on the IEA 15 MW turbine.
_A_SEGMENT_STEP = 3e-7  # one time step, for each segment of a blade
_A_RUN = 0.12  # its initial state, summary and file
_A_WIND_POINT = 2.6e-8  # one point of a turbulence box, in space and time
_A_CURE, _TRIALS = 2.0, 3  # its linear models and tunings; and the runs that it makes
_A_BATCH = 3.5  # its start, envelopes and report


@dataclass(frozen=True, kw_only=True)
class Cost:
    simulated_time: float  # s
    fields: int  # of turbulence
    workers: int
    wall_time: float  # s, without the time that a controller library takes
    disk: int  # bytes
    a_cure: float  # s on one core, which a group of flagged runs adds; 0 if none is sought


def estimate_cost(batch: Batch, runs: Collection[PlannedRun], jobs: int | None = None) -> Cost:
    winds = {run.wind for run in runs if isinstance(run.wind, WindDefinition)}
    grids = [wind.plan_grid() for wind in winds if wind.turbulent]
    work = _A_WIND_POINT * sum(grid.steps * prod(grid.shape) for grid in grids)
    each = [_run_time(batch, run) for run in runs]
    work += sum(each)
    workers = max(min(jobs or usable_cores(), len(runs)), 1)
    return Cost(
        simulated_time=sum(run.simulated_time for run in runs),
        fields=len(grids),
        workers=workers,
        wall_time=work / workers + _A_BATCH * bool(runs),
        disk=sum(batch.file_size(run) for run in runs),
        a_cure=_A_CURE + _TRIALS * max(each) if batch.cures and each else 0.0,
    )


def _run_time(batch: Batch, run: PlannedRun) -> float:
    steps = run.simulated_time / batch.solver.time_step(batch.turbine, run.scenario)
    return _A_RUN + _A_SEGMENT_STEP * steps * run.scenario.mesh.blade_segments
