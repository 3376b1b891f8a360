"""Carries a baseline's design over to a variant: its twist under load, or its controller."""

from dataclasses import replace

import numpy as np

from aerolast.basics.checks import Array, require
from aerolast.basics.errors import NotConverged
from aerolast.model.turbine import Turbine
from aerolast.model.variants.profile import Profile
from aerolast.model.variants.reshaping import add_twist
from aerolast.numerics.wide import by_segment
from aerolast.solver.scenario import Mesh
from aerolast.solver.steady.rotor import SteadyPoint, SteadyRotor
from aerolast.solver.tuning.regulator import tune

_TOLERANCE = np.radians(0.01)
_MOST_ROUNDS = 40


def retwist(variant: Turbine, baseline: Turbine, wind_speed: float) -> Turbine:
    """The variant, twisted so that its deflected twist is the baseline's in this steady wind.

    Both run at the baseline's rotor speed and pitch. A coupled or swept blade so keeps the
    baseline's angles of attack, and its power, at that point.
    """
    tuning = tune(baseline)
    low, high = tuning.settings.cut_in, tuning.settings.cut_out
    rule = f"must be in the turbine's range, {low:g} to {high:g} m/s, but is {wind_speed:g}"
    require(low <= wind_speed <= high, "wind speed", rule)
    point = tuning.point(wind_speed)
    span, wanted = deflected_twist(baseline, point)
    twisted, added = variant, np.zeros(len(span))
    for _ in range(_MOST_ROUNDS):
        miss = wanted - deflected_twist(twisted, point)[1]
        if np.abs(miss).max() < _TOLERANCE:
            return twisted
        added += miss
        twisted = add_twist(variant, Profile(np.r_[0, span, 1], np.pad(added, 1, mode="edge")))
    raise NotConverged(f"no twist was found that matches the baseline's at {wind_speed:g} m/s")


def deflected_twist(turbine: Turbine, point: SteadyPoint) -> tuple[Array, Array]:
    """Spans, and the chord's angle to feather from the rotor's plane there, with pitch; in rad."""
    rotor = SteadyRotor(turbine, Mesh())
    rotor.solve(point.wind_speed, point.rotor_speed, point.pitch)
    aero = rotor.system.rotor
    nodes = aero.nodes.array
    angle = by_segment(np.arctan2(nodes["axial_chordwise"], nodes["axial_normal"]), aero.count)
    return rotor.parts.strips.span, angle[:, 0]


def keep_tuning(variant: Turbine, baseline: Turbine) -> Turbine:
    """The variant with the baseline's gains, filters and schedules, in place of its own tuning."""
    return replace(variant, regulation=tune(baseline).settings)
