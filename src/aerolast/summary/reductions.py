"""What each run is reduced to, once, by the worker that made it.

Post-processing reads these summaries and no histories. A reduction is a function from a
history to named arrays, without safety factors; to add one, list it in `REDUCTIONS`.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.errors import Diverged
from aerolast.results.run import Summary
from aerolast.solver.output.history import History
from aerolast.summary.clearance import run_clearance
from aerolast.summary.cycles import run_cycles
from aerolast.summary.duty import actuator_duty
from aerolast.summary.extremes import run_extremes
from aerolast.summary.motion import run_motion
from aerolast.summary.snapshots import run_snapshots


def channel_statistics(history: History) -> dict[str, NDArray[Any]]:
    """Mean, standard deviation, least and greatest value, in the order of "channel"."""
    each = (channel.values.astype(np.float64) for channel in history.channels.values())
    columns = np.array([(x.mean(), x.std(), x.min(), x.max()) for x in each]).T.copy()
    names = np.array([name.encode() for name in history.channels])
    return {"channel": names} | dict(zip(("mean", "std", "min", "max"), columns, strict=True))


REDUCTIONS: dict[str, Callable[[History], dict[str, NDArray[Any]]]] = {
    "extremes": run_extremes,
    "statistics": channel_statistics,
    "cycles": run_cycles,
    "clearance": run_clearance,
    "motion": run_motion,
    "duty": actuator_duty,
}


def require_finite_loads(history: History) -> None:
    for sensor, loads in history.loads.items():
        # The product is the fastest pass over them, but may overflow.
        if not (np.isfinite(np.vdot(loads, loads)) or np.isfinite(loads).all()):
            raise Diverged(f"diverged: the loads at '{sensor}' are not finite")


def summarise(history: History) -> Summary:
    """Of a history whose loads are finite."""
    summary = {name: reduction(history) for name, reduction in REDUCTIONS.items()}
    return summary | {"snapshots": run_snapshots(history, summary["extremes"])}
