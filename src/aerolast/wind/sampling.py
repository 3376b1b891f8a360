"""Looks a wind field up from inside the time loop."""

import math

import numpy as np

from aerolast.basics.checks import require
from aerolast.numerics.functions import (
    blend,
    clip,
    exp_of_minus,
    floor,
    locate,
    log,
    maximum,
    sin_cos,
    where,
)
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.look_up import look_up, prefetch
from aerolast.numerics.records import CACHE_LINE, Record, SharedMatrix, Single, Table
from aerolast.numerics.spatial import rotation
from aerolast.numerics.vectors import zero
from aerolast.wind.field import HISTORIES, TurbulenceBox, WindField

_LOWEST_HEIGHT = 0.01  # of the reference height; the profile is flat under it
_UPSTREAM = 0.15  # of the box's width: about how far ahead of the tower a rotor reaches
_MOST_LINES = 128  # a step; a finer box is read too sparsely for fetching all of it to pay


class Flow(Record):
    """The mean flow at one time; see `MeanFlow`."""

    time: float
    speed: float
    direction: float
    vertical_speed: float
    shear_exponent: float
    vertical_gradient: float
    lateral_gradient: float
    gust: float
    upflow: float


class Box(Record):
    velocity: Table[Single]  # (planes, columns * rows * 3); empty where there is no box
    planes: int
    columns: int
    rows: int
    planes_per_second: float
    planes_per_metre: float
    columns_per_metre: float
    rows_per_metre: float
    bottom: float
    lead: float
    periodic: bool
    includes_mean: bool
    # For fetching it into the cache ahead of the rotor.
    start: int  # its address
    lines: int
    lines_per_second: float
    lines_ahead: float
    fetched: int


class WindState(Record):
    history: Table[Flow]
    interval: int  # of the history, where the last search ended
    now: Flow
    heading_sin: float  # of the mean flow's direction and upflow, now
    heading_cos: float
    upflow_sin: float
    upflow_cos: float
    has_mean: bool
    reference_height: float
    veer: float
    log_slope: float  # 1 / ln(height / roughness length); 0 for the power law
    turned: bool
    turn: SharedMatrix
    box: Box


def build_wind_state(field: WindField) -> WindState:
    mean = field.mean
    history = Table.zeros(Flow, len(mean.time))
    for name in ("time", *HISTORIES):
        history.array[name] = getattr(mean, name)
    moving = (mean.speed, mean.vertical_speed, mean.vertical_gradient, mean.lateral_gradient)
    roughness = mean.roughness_length
    return WindState(
        history=history,
        has_mean=np.any(moving) or np.any(mean.gust),
        reference_height=mean.reference_height,
        veer=mean.veer,
        log_slope=1 / math.log(mean.reference_height / roughness) if roughness else 0.0,
        turned=field.heading != 0 or field.inclination != 0,
        turn=(rotation(2, field.heading) @ rotation(1, -field.inclination)).T,
        box=_build_box(field.box) if field.box else Box(),
    )


def _build_box(box: TurbulenceBox) -> Box:
    planes, columns, rows, _ = box.velocity.shape
    require(box.velocity.size < 2**31, "wind", "the box is larger than 8 GB")
    lines = box.velocity.nbytes // CACHE_LINE + 1
    per_second = lines / (planes * box.time_step)
    ahead = box.lead + box.time_step + _UPSTREAM * columns * box.lateral_step / box.advection_speed
    return Box(
        velocity=Table(Single, box.velocity.reshape(planes, -1), 3 * columns * rows),
        planes=planes,
        columns=columns,
        rows=rows,
        planes_per_second=1 / box.time_step,
        planes_per_metre=1 / (box.time_step * box.advection_speed),
        columns_per_metre=1 / box.lateral_step,
        rows_per_metre=1 / box.vertical_step,
        bottom=box.bottom,
        lead=box.lead,
        periodic=box.periodic,
        includes_mean=box.includes_mean,
        start=box.velocity.ctypes.data,
        lines=lines,
        lines_per_second=per_second,
        lines_ahead=per_second * ahead,
    )


@kernel
def set_wind_time(wind: WindState, time: float) -> None:
    history, now, last = wind.history, wind.now, len(wind.history) - 1
    interval = wind.interval if history[wind.interval].time <= time else 0
    while interval < last and history[interval + 1].time <= time:
        interval += 1
    wind.interval = interval
    start, end = history[interval], history[min(interval + 1, last)]
    share = max(time - start.time, 0.0) / (end.time - start.time) if interval < last else 0.0
    now.time = time
    now.speed = _between(start.speed, end.speed, share)
    now.direction = _between(start.direction, end.direction, share)
    now.vertical_speed = _between(start.vertical_speed, end.vertical_speed, share)
    now.shear_exponent = _between(start.shear_exponent, end.shear_exponent, share)
    now.vertical_gradient = _between(start.vertical_gradient, end.vertical_gradient, share)
    now.lateral_gradient = _between(start.lateral_gradient, end.lateral_gradient, share)
    now.gust = _between(start.gust, end.gust, share)
    now.upflow = _between(start.upflow, end.upflow, share)
    wind.heading_sin, wind.heading_cos = math.sin(now.direction), math.cos(now.direction)
    wind.upflow_sin, wind.upflow_cos = math.sin(now.upflow), math.cos(now.upflow)
    if len(wind.box.velocity):
        _fetch_ahead(wind.box, time)


@inline
def _fetch_ahead(box: Box, time: float) -> None:
    """Else each group of nodes would wait for the main memory in every step."""
    wanted = int(box.lines_ahead + time * box.lines_per_second)
    if wanted - box.fetched <= _MOST_LINES:
        first = box.start + CACHE_LINE * (box.fetched % box.lines)
        for line in range(wanted - box.fetched):
            prefetch(first + CACHE_LINE * line)
    box.fetched = wanted


@inline
def _between(start: float, end: float, share: float) -> float:
    return start + (end - start) * share


@kernel
def wind_at(wind: WindState, position: Vector) -> Vector:
    """The undisturbed wind at the time last set, in ground axes."""
    if wind.turned:
        pivot = Vector(0.0, 0.0, wind.reference_height)
        position = (position - pivot) @ wind.turn + pivot
    velocity = _mean_at(wind, position) if wind.has_mean else zero()
    if len(wind.box.velocity):
        velocity += _box_at(wind.box, wind.now.time, position)
    return wind.turn @ velocity if wind.turned else velocity


@inline
def _mean_at(wind: WindState, position: Vector) -> Vector:
    now, sin, cos = wind.now, wind.heading_sin, wind.heading_cos
    log_height = log(maximum(position.z * (1.0 / wind.reference_height), _LOWEST_HEIGHT))
    if wind.log_slope != 0.0:
        profile = maximum(1.0 + wind.log_slope * log_height, 0.0)
    else:
        profile = exp_of_minus(-now.shear_exponent * log_height)
    above, across = position.z - wind.reference_height, position.y * cos - position.x * sin
    speed = now.speed * profile + now.gust
    speed += now.vertical_gradient * above + now.lateral_gradient * across
    level = speed * wind.upflow_cos - now.vertical_speed * wind.upflow_sin
    upward = speed * wind.upflow_sin + now.vertical_speed * wind.upflow_cos
    if wind.veer != 0.0:
        veered_sin, veered_cos = sin_cos(now.direction + wind.veer * above)
        return Vector(level * veered_cos, level * veered_sin, upward)
    return Vector(level * cos, level * sin, upward)


@inline
def _box_at(box: Box, time: float, position: Vector) -> Vector:
    """Trilinear; beyond the box's sides and ends, the edge's values hold."""
    plane, along = _plane(box, time, position.x)
    middle = 0.5 * (box.columns - 1)
    column, across = locate(position.y * box.columns_per_metre + middle, box.columns - 1)
    row, up = locate((position.z - box.bottom) * box.rows_per_metre, box.rows - 1)
    corner, later = 3.0 * (column * box.rows + row), where(plane > box.planes - 1.5, 0.0, plane + 1)
    early, late = (
        _in_plane(box, plane, corner, across, up),
        _in_plane(box, later, corner, across, up),
    )
    velocity = early + (late - early) * along
    if box.includes_mean and box.bottom > 0.0:
        return velocity * clip(position.z * (1.0 / box.bottom), 0.0, 1.0)
    return velocity


@inline
def _plane(box: Box, time: float, x: Lanes) -> tuple[Lanes, Lanes]:
    """The plane before, and the share of the way to the next.

    The time's whole planes are kept apart, since single precision would blur their sum.
    """
    passed = (time + box.lead) * box.planes_per_second
    whole = np.floor(passed)
    place = (passed - whole) - x * box.planes_per_metre
    plane, along = floor(place) + whole, place - floor(place)
    if box.periodic:
        plane -= floor((plane + 0.5) * (1.0 / box.planes)) * box.planes
    kept = clip(plane, 0.0, box.planes - (1 if box.periodic else 2))
    return kept, clip(along + (plane - kept), 0.0, 1.0)


@inline
def _in_plane(box: Box, plane: Lanes, corner: Lanes, across: Lanes, up: Lanes) -> Vector:
    right = look_up(box.velocity, plane, corner)
    # Read from two numbers early, so that the box's last point reads nothing beyond it.
    left = look_up(box.velocity, plane, corner + (3 * box.rows - 2))
    return Vector(
        blend(blend(right[0], right[3], up), blend(left[2], left[5], up), across),
        blend(blend(right[1], right[4], up), blend(left[3], left[6], up), across),
        blend(blend(right[2], right[5], up), blend(left[4], left[7], up), across),
    )
