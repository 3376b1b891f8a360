"""Looks the sea up from inside the time loop."""

import math

from aerolast.numerics.functions import spread
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.records import Record, Single, Table

# What the table holds at each level. Pressure is the dynamic one, over the density.
VELOCITY, ACCELERATION, PRESSURE, QUANTITIES = 0, 3, 6, 7
# Level 0 lies this far above the still surface, and the next one on it.
HEADROOM = 50.0  # m


class Kinematics(Record):
    """One period of the sea, on columns of levels. Each place has a grid of columns about it."""

    flow: Table[Single]  # (instants * columns * levels, quantities)
    elevation: Table[Single]  # (instants, columns), above the still surface
    instants: int
    columns: int
    levels: int  # from 1 on, their depths grow with the square of their number
    rate: float  # instants per second
    still_level: float  # m above the origin
    depth: float  # m under the still surface, of the seabed
    draft: float  # and of the last level
    follows_surface: bool  # else the water ends at the still level
    wheeler: bool
    along: int  # columns of one place in the waves' direction, and across it
    across: int
    per_metre: float  # columns
    heading_cos: float
    heading_sin: float
    before: int  # the instants around the present time, and the later one's share
    after: int
    share: float


@inline
def set_sea_time(sea: Kinematics, time: float) -> None:
    position = time * sea.rate
    whole = math.floor(position)
    sea.before, sea.share = whole % sea.instants, position - whole
    sea.after = (sea.before + 1) % sea.instants


@inline
def column_elevation(sea: Kinematics, column: int) -> float:
    before = sea.elevation[sea.before, column]
    return before + sea.share * (sea.elevation[sea.after, column] - before)


@inline
def wet_level(sea: Kinematics, elevation: float) -> float:
    """The height above the origin up to which the water loads a member."""
    return sea.still_level + elevation if sea.follows_surface else sea.still_level


@inline
def level_at(sea: Kinematics, height: float, elevation: float) -> tuple[int, float]:
    """The level over a height above the origin, and the next one's share."""
    under = sea.still_level - height
    if sea.wheeler:
        under = max((under + elevation) * sea.depth / max(sea.depth + elevation, 1e-3), 0.0)
    if not under > 0.0:  # also for NaN, so that a run that diverges stays inside the table
        return 0, 1.0 + under / HEADROOM
    squared = min(under / sea.draft, 1.0) * (sea.levels - 2) ** 2
    upper = min(int(math.sqrt(squared)), sea.levels - 3)
    return upper + 1, (squared - upper * upper) / (2 * upper + 1)


@inline
def between_levels(sea: Kinematics, row: int, lower: float, quantity: int) -> float:
    upper = sea.flow[row, quantity]
    return upper + lower * (sea.flow[row + 1, quantity] - upper)


@inline
def vector_between_levels(sea: Kinematics, row: int, lower: float, first: int) -> Vector:
    return Vector(
        between_levels(sea, row, lower, first),
        between_levels(sea, row, lower, first + 1),
        between_levels(sea, row, lower, first + 2),
    )


@inline
def _blend(sea: Kinematics, before: int, after: int, lower: float, quantity: int) -> float:
    early = between_levels(sea, before, lower, quantity)
    return early + sea.share * (between_levels(sea, after, lower, quantity) - early)


@inline
def _blend_vector(sea: Kinematics, before: int, after: int, lower: float, first: int) -> Vector:
    return Vector(
        _blend(sea, before, after, lower, first),
        _blend(sea, before, after, lower, first + 1),
        _blend(sea, before, after, lower, first + 2),
    )


@inline
def column_flow(
    sea: Kinematics, column: int, height: float, elevation: float
) -> tuple[Vector, Vector, Lanes]:
    """Velocity, acceleration, and dynamic pressure over density, at a height above the origin."""
    level, lower = level_at(sea, height, elevation)
    before = (sea.before * sea.columns + column) * sea.levels + level
    after = (sea.after * sea.columns + column) * sea.levels + level
    return (
        _blend_vector(sea, before, after, lower, VELOCITY),
        _blend_vector(sea, before, after, lower, ACCELERATION),
        spread(_blend(sea, before, after, lower, PRESSURE)),
    )


@inline
def _cell(count: int, position: float) -> tuple[int, float]:
    """Beyond the grid, its edge stands in."""
    position += 0.5 * (count - 1)
    if count == 1 or not position > 0.0:
        return 0, 0.0
    index = int(min(position, count - 2.0))
    return index, min(position - index, 1.0)


@inline
def _corner(sea: Kinematics, place: int, x: float, y: float, corner: int) -> tuple[int, float]:
    """One of the four columns around a point, and its weight."""
    along, ahead = _cell(sea.along, (x * sea.heading_cos + y * sea.heading_sin) * sea.per_metre)
    across, left = _cell(sea.across, (y * sea.heading_cos - x * sea.heading_sin) * sea.per_metre)
    column = (place * sea.along + along + corner // 2) * sea.across + across + corner % 2
    return column, (ahead if corner // 2 else 1.0 - ahead) * (left if corner % 2 else 1.0 - left)


@kernel
def elevation_at(sea: Kinematics, place: int, x: float, y: float) -> float:
    """`x` and `y` are from the place."""
    elevation = 0.0
    for corner in range(4):
        column, weight = _corner(sea, place, x, y, corner)
        if weight > 0.0:
            elevation += weight * column_elevation(sea, column)
    return elevation


@kernel
def flow_at(
    sea: Kinematics, place: int, x: float, y: float, height: float, elevation: float
) -> tuple[Vector, Vector, Lanes]:
    """As `column_flow`. Whether the point is wet is for the caller to decide."""
    velocity = acceleration = Vector(0.0, 0.0, 0.0)
    pressure = spread(0.0)
    for corner in range(4):
        column, weight = _corner(sea, place, x, y, corner)
        if weight > 0.0:
            flow = column_flow(sea, column, height, elevation)
            velocity += flow[0] * weight
            acceleration += flow[1] * weight
            pressure += flow[2] * weight
    return velocity, acceleration, pressure
