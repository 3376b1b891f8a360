"""Polars as files give them: completed to the whole circle, and blended between airfoils."""

from collections.abc import Sequence
from dataclasses import astuple, fields

import numpy as np
from numpy.typing import ArrayLike

from aerolast.basics.checks import Array, require, require_ascending
from aerolast.basics.notes import Note
from aerolast.basics.splines import monotone_cubics
from aerolast.model.aerodynamics import Polar, StallConstants

ROUND_THICKNESS = 0.99  # relative; from here on a section is a cylinder, with no dynamic stall
_CLOSED = 0.02  # rad; files write pi as 3.14
_REVERSED_LIFT = 0.7  # of the forward lift, with the trailing edge first (as in AirfoilPrep)
_EXTENSION_STEP = np.radians(2.0)
_LEAST_RANGE = np.radians(5.0)
_TYPICAL_STALL = np.array([np.radians(15.0), 1.0, 0.1])  # angle, lift, drag
_MOST_LEVELS = 16
_USUAL_STALL = StallConstants()


def complete_polar(
    angle: ArrayLike,
    lift: ArrayLike,
    drag: ArrayLike,
    moment: ArrayLike,
    *,
    place: str,
    stall: StallConstants | None = _USUAL_STALL,
    aspect_ratio: float = 17.0,
) -> tuple[Polar, list[Note]]:
    """A polar from a table in radians, with a warning if Viterna's method had to extend it."""
    columns = [np.asarray(column, dtype=float) for column in (angle, lift, drag, moment)]
    same = all(column.shape == columns[0].shape and column.ndim == 1 for column in columns)
    require(same, "angle", "needs one lift, drag and moment coefficient for each angle")
    table = np.column_stack(columns)
    require(len(table) >= 2, "angle", "a polar needs at least two angles")
    require(np.isfinite(table).all(), "coefficients", "an entry is not a finite number")
    table = table[np.append(True, np.diff(table, axis=0).any(axis=1))]  # a row written twice
    require_ascending(np.degrees(table[:, 0]), "angle (deg)")
    low, high = table[[0, -1], 0]
    reach = f"runs from {np.degrees(low):.4g} to {np.degrees(high):.4g} deg"
    require(max(-low, high) <= np.pi + _CLOSED, "angle", f"{reach}, beyond +-180: wrong unit?")
    notes = []
    if min(-low, high) < np.pi - _CLOSED:
        enough = low <= 0 and high >= _LEAST_RANGE
        require(enough, "angle", f"{reach}, too little to extend (0 to 5 deg): wrong unit?")
        table = _extended(table, max_drag=1.11 + 0.018 * min(aspect_ratio, 50.0))
        notes.append(
            Note(
                "warning",
                place,
                f"{reach}; extended to +-180 by Viterna's method",
                "Give the whole circle, for parked cases above all",
            )
        )
    return Polar(table[:, 0], table[:, 1], table[:, 2], table[:, 3], stall), notes


def _extended(table: Array, max_drag: float) -> Array:
    max_drag = max(max_drag, table[:, 2].max())
    mirror = np.array([-1.0, -1.0, 1.0, -1.0])
    above = _beyond(table[-1], table[:, 2].min(), max_drag)
    if table[0, 0] > -_LEAST_RANGE or table[0, 1] >= 0:
        # The table does not reach negative stall, so a typical point of it is put in.
        angle = max(_TYPICAL_STALL[0], _LEAST_RANGE - table[0, 0])
        stall = [angle, _REVERSED_LIFT * _TYPICAL_STALL[1], _TYPICAL_STALL[2], -table[0, 3]]
        table = np.vstack([stall * mirror, table]) if angle < np.pi / 4 else table
    below = _beyond(table[0] * mirror, table[:, 2].min(), max_drag)[::-1] * mirror
    # -180 and 180 deg are one angle, so an extension must meet a table that reaches either.
    if not len(below):
        above[:, 1:] += np.outer(_ramp(len(above)), table[0, 1:] - above[-1, 1:])
    elif not len(above):
        below[:, 1:] += np.outer(_ramp(len(below))[::-1], table[-1, 1:] - below[0, 1:])
    return np.vstack([below, table, above])


def _ramp(count: int) -> Array:
    """Zeros, and then a rise to 1 over the last fifteen entries, or over all if they are fewer."""
    return np.interp(np.arange(count), [max(count - 16, -1), count - 1], [0.0, 1.0])


def _beyond(last: Array, min_drag: float, max_drag: float) -> Array:
    """Rows of angle, lift, drag and moment from just after the row `last` to 180 deg."""
    start = last[0]
    if start >= np.pi - _CLOSED:
        return np.empty((0, 4))
    angle = np.arange(np.pi, start + _EXTENSION_STEP / 4, -_EXTENSION_STEP)[::-1]
    angle = np.concatenate([[start], angle])
    # A table that ends in deep stall has no stall point to fit: fade its misfit out instead.
    fit = last[:3] if start < np.pi / 3 else _TYPICAL_STALL
    lift, drag = _viterna(np.minimum(angle, np.pi - angle), fit, min_drag, max_drag)
    lift *= np.where(angle > np.pi / 2, -_REVERSED_LIFT, 1.0)
    # The centre of pressure moves from the quarter chord to mid-chord at 90 deg, and on aft.
    moment = -(lift * np.cos(angle) + drag * np.sin(angle)) * angle / (2 * np.pi)
    rows = np.column_stack([angle, lift, drag, moment])
    fade = np.interp(angle, [start, min(start + np.pi / 6, np.pi)], [1.0, 0.0])
    return np.asarray(rows + fade[:, None] * (last - rows[0]))[1:]


def _viterna(angle: Array, stall: Array, min_drag: float, max_drag: float) -> tuple[Array, Array]:
    """Viterna and Janetzke (1982), from the stall point to 90 deg; linear below that point."""
    stall_angle, stall_lift, stall_drag = stall
    sin, cos = np.sin(stall_angle), np.cos(stall_angle)
    lift_term = (stall_lift - max_drag * sin * cos) * sin / cos**2
    drag_term = (stall_drag - max_drag * sin**2) / cos
    stalled = np.maximum(angle, stall_angle)
    sin, cos = np.sin(stalled), np.cos(stalled)
    share = np.minimum(angle / stall_angle, 1.0)
    lift = (max_drag * sin * cos + lift_term * cos**2 / sin) * share
    drag = min_drag + (max_drag * sin**2 + drag_term * cos - min_drag) * share**2
    return lift, drag


def mix_polars(polars: Sequence[Polar], weights: ArrayLike) -> Polar:
    """The weighted mean of polars, on all of their angles."""
    pairs = [(p, w) for p, w in zip(polars, np.asarray(weights, dtype=float), strict=True) if w]
    if len(pairs) == 1:
        return pairs[0][0]
    used, shares = [p for p, _ in pairs], np.array([w for _, w in pairs])
    angle, values = _on_common_angles(used)
    lift, drag, moment = np.tensordot(shares / shares.sum(), values, axes=1)
    levels = reynolds_levels(used)
    tables = [(n, mix_polars([at_reynolds(p, n) for p in used], shares)) for n in levels]
    return Polar(angle, lift, drag, moment, mixed_constants(used, shares), tuple(tables))


def reynolds_levels(polars: Sequence[Polar]) -> Array:
    """The Reynolds numbers of all their tables; if those are many, fewer over the same range."""
    numbers = np.unique([number for polar in polars for number, _ in polar.by_reynolds])
    if len(numbers) > _MOST_LEVELS:
        return np.geomspace(numbers[0], numbers[-1], _MOST_LEVELS)
    return numbers


def at_reynolds(polar: Polar, number: float) -> Polar:
    """Linear in the number's logarithm. Beyond the ends, the nearest table serves."""
    if not polar.by_reynolds:
        return polar
    numbers, tables = zip(*polar.by_reynolds, strict=True)
    return blend_polars(tables, np.log(numbers), np.log(number))[0]


def blend_polars(
    polars: Sequence[Polar], thickness: ArrayLike, wanted: ArrayLike, *, pchip: bool = False
) -> tuple[Polar, ...]:
    """A polar for each `wanted` thickness, from airfoils of the given ones (in any order).

    Blending is linear, or by monotone cubics. Beyond the ends, the nearest airfoil serves.
    Any other coordinate, such as span, may take the place of thickness.
    """
    known, first = np.unique(np.asarray(thickness, dtype=float), return_index=True)
    polars = [polars[index] for index in first]
    at = np.clip(np.atleast_1d(np.asarray(wanted, dtype=float)), known[0], known[-1])
    weights = np.column_stack([np.interp(at, known, row) for row in np.eye(len(known))])
    if not pchip or len(known) < 3:
        return tuple(mix_polars(polars, row) for row in weights)
    angle, tables = _on_common_angles(polars)
    blended = monotone_cubics(known, tables)(at)
    levels = reynolds_levels(polars)
    sets = [
        (n, blend_polars([at_reynolds(p, n) for p in polars], known, at, pchip=True))
        for n in levels
    ]
    return tuple(
        Polar(
            angle,
            lift,
            drag,
            moment,
            mixed_constants(polars, weights[index]),
            tuple((n, along[index]) for n, along in sets),
        )
        for index, (lift, drag, moment) in enumerate(blended)
    )


def _on_common_angles(polars: Sequence[Polar]) -> tuple[Array, Array]:
    angle = np.unique(np.concatenate([polar.angle for polar in polars]).round(7))
    return angle, np.array([polar.at_angles(angle) for polar in polars])


def mixed_constants(polars: Sequence[Polar], weights: Array) -> StallConstants | None:
    """Dynamic stall is on where the airfoils that have it weigh at least half."""
    dynamic = [(p.stall, w) for p, w in zip(polars, weights, strict=True) if p.stall and w]
    if sum(w for _, w in dynamic) < weights.sum() / 2:
        return None
    if len({stall for stall, _ in dynamic}) == 1:
        return dynamic[0][0]
    # What one airfoil leaves to be derived is derived for the mixture.
    values = np.array([astuple(stall) for stall, _ in dynamic], dtype=float)
    mean = np.average(values, axis=0, weights=[weight for _, weight in dynamic])
    given = zip(fields(StallConstants), mean.tolist(), strict=True)
    return StallConstants(**{item.name: value for item, value in given if not np.isnan(value)})
