"""What would cure a flagged run: the linear model's neutral damping, tried in the run itself."""

import math
from dataclasses import replace

from aerolast.linear.nearest import is_turning
from aerolast.linear.neutral import MOST_DAMPING, neutral_damping, present_damping, with_damping
from aerolast.linear.plant import Point, Setup
from aerolast.model.turbine import Turbine
from aerolast.results.run import Run, RunHeader
from aerolast.run.engine import Solver
from aerolast.run.growth import Growth
from aerolast.run.watch import growing_vibration
from aerolast.solver.scenario import Scenario
from aerolast.summary.reductions import summarise

# Times the neutral damping: the first trial, then what follows each if it cures, and if not.
# A gust passes, so less than the worst moment's may do; turbulence drives a barely damped mode far,
# so more may be needed.
_FIRST = 1.25
_NEXT = {1.25: (0.3, 2.5), 0.3: (0.15, 0.6), 2.5: (None, 5.0)}
_LEAST_START = 0.005  # where the linear model finds no growth, the trials start from twice this


def cured_run(
    solver: Solver,
    turbine: Turbine,
    scenario: Scenario,
    header: RunHeader,
    growth: Growth,
    keep_from: float,
) -> Run:
    """The least damped trial that is not flagged, or else the last.

    Its `inputs["cure"]` has the findings.
    """
    points = [Point(*row) for row in growth.conditions.tolist()]
    turning = is_turning(turbine, points[-1].wind_speed, abs(points[-1].rotor_speed))
    if turning:
        points = [Point(p.wind_speed, abs(p.rotor_speed), p.pitch) for p in points]
    else:
        points = [replace(point, rotor_speed=0.0) for point in points]
    setup = Setup(parked=not turning, locked=scenario.fixed_speed, mesh=scenario.mesh)
    neutral, present = neutral_damping(turbine, setup, points), present_damping(turbine)
    start = dict(neutral.damping or {}) or {
        growth.family: 2 * max(present[growth.family], _LEAST_START)
    }
    factor: float | None = _FIRST
    cured = False
    while factor:
        trial = {name: min(_rounded_up(factor * x), MOST_DAMPING) for name, x in start.items()}
        trial = {name: ratio for name, ratio in trial.items() if ratio > present[name]}
        if not trial:
            factor = _NEXT.get(factor, (None, None))[1]
            continue
        damped = with_damping(turbine, trial)
        attempt = solver.attempt(damped, scenario, keep_from=keep_from)
        left = growing_vibration(attempt, damped)
        if left is None or not cured:
            history, tried, cured = attempt, trial, left is None
        if left and not cured:  # it may be of a family in which the linear model saw no growth
            start.setdefault(left.family, 2 * max(present[left.family], _LEAST_START))
        factor = _NEXT.get(factor, (None, None))[left is not None]
    findings = {
        "severity": growth.severity,
        "mode": neutral.mode and neutral.mode.name,
        "mode_damping": neutral.mode and neutral.mode.damping_ratio,
        "present": present,
        "neutral": neutral.damping,
        "tried": tried,
        "cured": cured,
    }
    header = replace(header, inputs=header.inputs | {"cure": findings})
    return Run(header, history, summarise(history), with_damping(turbine, tried))


def _rounded_up(value: float) -> float:
    """To two digits, as one would type it."""
    digits = 1 - math.floor(math.log10(value))
    return float(math.ceil(value * 10**digits) / 10**digits)
