"""A trailing-edge flap's loads, by Theodorsen (1935), NACA Report 496.

Its circulatory lift lags through the airfoil's own shed-wake states, and shrinks with separation as
Kirchhoff's flat plate does. The terms in the flap's acceleration are left out.
"""

import math

from aerolast.model.alleviation import Flaps
from aerolast.numerics.functions import maximum, sqrt
from aerolast.numerics.jit import inline
from aerolast.numerics.lanes import Lanes
from aerolast.numerics.records import Record, Wide


class FlapSection(Record):
    """For a radian of flap angle, or of its change while the air passes a half chord."""

    angle: Wide  # the angle of attack that gives the same circulation; 0 where there is no flap
    rate_angle: Wide
    rate_lift: Wide
    moment: Wide
    rate_moment: Wide
    drag: Wide  # for the angle's square


def flap_coefficients(flaps: Flaps) -> dict[str, float]:
    """The fields of a `FlapSection` that the flap covers wholly."""
    hinge = 1 - 2 * flaps.chord_share  # half chords behind the middle
    arc, height = math.acos(hinge), math.sqrt(1 - hinge**2)
    t1 = hinge * arc - height * (2 + hinge**2) / 3
    t4 = hinge * height - arc
    t8 = hinge * arc - height * (1 + 2 * hinge**2) / 3
    t10 = height + arc
    t11 = arc * (1 - 2 * hinge) + height * (2 - hinge)
    inviscid = {
        "angle": t10 / math.pi,
        "rate_angle": t11 / (2 * math.pi),
        "rate_lift": -t4,
        "moment": -(t4 + t10) / 2,
        "rate_moment": -(t1 - t8 - (hinge + 0.5) * t4 + t11 / 2) / 2,
    }
    profile_drag = 1.7 * flaps.chord_share**1.38  # McCormick's fit for plain flaps
    scaled = {name: flaps.effectiveness * value for name, value in inviscid.items()}
    return {**scaled, "drag": profile_drag}


@inline
def kirchhoff_share(attached: Lanes) -> Lanes:
    """The share of its attached lift that a plate keeps with this much of its chord attached."""
    mean = 0.5 + 0.5 * sqrt(maximum(attached, 0.0) + 1e-12)
    return mean * mean


@inline
def flap_loads(
    flap: FlapSection, share: Lanes, circulation: Lanes, angle: Lanes, rate: Lanes
) -> tuple[Lanes, Lanes, Lanes]:
    """Lift, drag and moment. `circulation` is that part of the lift in attached flow."""
    return (
        share * (circulation + flap.rate_lift * rate),
        flap.drag * angle * angle,
        share * (flap.moment * angle + flap.rate_moment * rate),
    )
