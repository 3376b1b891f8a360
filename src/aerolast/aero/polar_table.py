"""Polars on an even grid of angles, with what the dynamic-stall model derives from them."""

from dataclasses import dataclass

import numpy as np

from aerolast.basics.checks import Array
from aerolast.numerics.functions import blend, locate
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes
from aerolast.numerics.look_up import look_up
from aerolast.numerics.records import Record, Table, Wide, Working

_INTERVALS = 1440
ANGLES = np.linspace(-np.pi, np.pi, _INTERVALS + 1)
_PER_RADIAN = _INTERVALS / (2 * np.pi)
# Where the zero-lift angle is sought, and how far from it the attached slope is read.
_ZERO_LIFT_RANGE = np.radians(20.0)
_SLOPE_RANGE = np.radians([3.0, 20.0])
_LEAST_SLOPE = 1.0  # per rad; below it a section is a cylinder, with no stall to delay

Four = tuple[Lanes, Lanes, Lanes, Lanes]


class Polars(Record):
    # Both are (elements * levels, angles * 4).
    static: Table[Working]  # lift, drag, moment, and the lift's slope where it is positive
    stall: Table[Working]  # attached share of the chord, attached less separated lift, two spare
    levels: Table[float]  # the logarithms of the Reynolds numbers, over their middle one
    rows: Table[Wide]  # each node's first
    places: Table[Wide]  # where among the levels each node is now


@dataclass(frozen=True, eq=False)
class StallCurves:
    zero_lift_angle: float
    slope: float  # per rad; 0 for a section with no attached flow
    attached_share: Array
    lift_gap: Array


def stall_curves(lift: Array) -> StallCurves:
    """Kirchhoff's split of the lift: Hansen, Gaunaa and Madsen (2004)."""
    rising = np.flatnonzero(
        (lift[:-1] <= 0) & (lift[1:] > 0) & (abs(ANGLES[1:]) < _ZERO_LIFT_RANGE)
    )
    no_stall = StallCurves(0.0, 0.0, np.zeros_like(lift), np.zeros_like(lift))
    if not len(rising):
        return no_stall
    below = rising[np.argmin(abs(ANGLES[rising]))]
    zero_lift_angle = float(np.interp(0.0, lift[below : below + 2], ANGLES[below : below + 2]))
    angle = ANGLES - zero_lift_angle
    secant = np.divide(lift, angle, out=np.full_like(lift, np.inf), where=abs(angle) > 1e-9)
    slope = float(secant[(abs(angle) > _SLOPE_RANGE[0]) & (abs(angle) < _SLOPE_RANGE[1])].max())
    if slope < _LEAST_SLOPE:
        return no_stall
    root = np.sqrt(np.clip(secant / slope, 0.25, 1.0))
    # Once the flow is fully separated it stays so, however the lift goes on.
    separated = (root <= 0.5) & (abs(angle) > _SLOPE_RANGE[0])
    beyond = np.cumsum(separated & (angle > 0)) + np.cumsum((separated & (angle < 0))[::-1])[::-1]
    root[beyond > 0] = 0.5
    attached = slope * angle
    gap = np.where(beyond > 0, attached - lift, attached * (1 + root) / (4 * root))
    return StallCurves(zero_lift_angle, slope, (2 * root - 1) ** 2, gap)


@inline
def _blended(low: tuple[Lanes, ...], high: tuple[Lanes, ...], share: Lanes) -> Four:
    return (
        blend(low[0], high[0], share),
        blend(low[1], high[1], share),
        blend(low[2], high[2], share),
        blend(low[3], high[3], share),
    )


@inline
def _in_row(table: Table[Working], row: Lanes, angle: Lanes) -> Four:
    at, share = locate((angle + np.pi) * _PER_RADIAN, _INTERVALS)
    ends = look_up(table, row, 4.0 * at)
    return _blended(ends[:4], ends[4:], share)


@kernel
def _between_levels(polars: Polars, table: Table[Working], node: int, angle: Lanes) -> Four:
    level, share = locate(polars.places[node], len(polars.levels) - 1)
    row = polars.rows[node] + level
    return _blended(_in_row(table, row, angle), _in_row(table, row + 1.0, angle), share)


@inline
def _coefficients(polars: Polars, table: Table[Working], node: int, angle: Lanes) -> Four:
    if len(polars.levels) > 1:
        return _between_levels(polars, table, node, angle)
    return _in_row(table, polars.rows[node], angle)


@inline
def static_coefficients(polars: Polars, node: int, angle: Lanes) -> Four:
    return _coefficients(polars, polars.static, node, angle)


@inline
def stall_coefficients(polars: Polars, node: int, angle: Lanes) -> Four:
    return _coefficients(polars, polars.stall, node, angle)
