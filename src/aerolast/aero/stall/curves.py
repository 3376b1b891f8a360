"""What each model derives from a polar: its constants, and its columns on the even grid of angles.

AeroDyn's follow the rules of its AirfoilInfo module (OpenFAST 5.0), on the polar's own rows.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from aerolast.aero.polar_table import ANGLES, stall_curves
from aerolast.basics.checks import Array
from aerolast.model.aerodynamics import Polar, StallConstants, StallModel

_NEAR = np.radians(20.0)  # attached flow is sought within this angle
_SMOOTHING = np.radians(2.0)
_LINEAR_SHARE = 0.9  # of the steepest slope, where the linear range ends
_CRITICAL_SHARE = 0.7  # of the chord that is attached, where a vortex forms
_LEAST_SLOPE = 0.1  # per rad, for a section that is all but round
_LATEST_STALL = np.radians(25.0)


@dataclass(frozen=True, eq=False)
class Curves:
    columns: Array  # (angles, up to 8)
    normal_slope: float
    lower_onset: float
    upper_onset: float


def iag_curves(polar: Polar) -> Curves:
    """The attached share, the attached normal force, the force to the leading edge, the moment."""
    lift, drag, moment = polar.at_angles(ANGLES)
    normal = lift * np.cos(ANGLES) + drag * np.sin(ANGLES)
    # Seen from the trailing edge, reversed flow is another airfoil's forward flow.
    behind = -np.append(np.roll(normal[:-1], len(ANGLES) // 2), normal[len(ANGLES) // 2])
    front, back = stall_curves(normal), stall_curves(behind)
    zeros = front.zero_lift_angle, back.zero_lift_angle
    # One slope all round: a polar's own, if it is low, would pass deep stall off as attached flow.
    slope = max(front.slope, 2 * np.pi)
    inviscid = slope * np.sin(ANGLES - np.interp(abs(ANGLES), np.radians([60.0, 120.0]), zeros))
    ratio = np.divide(normal, inviscid, out=np.ones_like(normal), where=abs(inviscid) > 1e-9)
    share = (2 * np.sqrt(ratio.clip(0.25, 1.0)) - 1) ** 2
    onsets = []
    for side in (-1, 1):
        rows = np.flatnonzero(side * (ANGLES - front.zero_lift_angle) > _SMOOTHING)[::side]
        peak = (side * np.diff(normal[rows]) < 0) | (abs(ANGLES[rows[:-1]]) > _LATEST_STALL)
        onsets.append(float(ANGLES[rows[np.argmax(peak)]]))
    suction = lift * np.sin(ANGLES) - drag * np.cos(ANGLES)
    columns = np.column_stack([share, inviscid, suction, moment])
    return Curves(columns, slope, *onsets)


@dataclass(frozen=True, eq=False)
class _Fit:
    """AeroDyn's constants, from the file or else from the polar."""

    normal: Array
    least_drag: float
    lower: float  # rad, the ends of the linear range
    upper: float
    normal_slope: float
    lift_slope: float
    zero_lift: float


def leishman_curves(polar: Polar) -> Curves:
    """Four constants, as columns so that they follow the Reynolds number."""
    fit, given = _fit(polar), _constants(polar)
    moment = _either(given.zero_lift_moment, np.interp(fit.zero_lift, polar.angle, polar.moment))
    row = [fit.normal_slope, fit.zero_lift, fit.least_drag, moment]
    return replace(normal_force_curves(polar), columns=np.tile(row, (len(ANGLES), 1)))


def lift_curves(polar: Polar) -> Curves:
    """Kirchhoff's split of the lift, up to where the attached share is least."""
    fit, angle, lift = _fit(polar), polar.angle, polar.lift
    attached = fit.lift_slope * (angle - fit.zero_lift)
    share = (2 * np.sqrt(_quotient(lift, attached, 1.0).clip(0.0)) - 1) ** 2
    share = np.minimum(share, 1.0)
    separated = np.where(share < 1, _quotient(lift - attached * share, 1 - share, 0.0), lift / 2)
    below, above = np.flatnonzero(angle < fit.lower)[::-1], np.flatnonzero(angle > fit.upper)
    for rows in (below, above):
        beyond = rows[np.argmin(share[rows]) :] if len(rows) else rows
        separated[beyond] = lift[beyond]
    share = _quotient(lift - separated, attached - separated, 1.0).clip(0.0, 1.0)
    return Curves(_columns(polar, fit, lift, share, attached, separated), fit.lift_slope, 0.0, 0.0)


def normal_force_curves(polar: Polar) -> Curves:
    """The attached force is the polar's in the linear range, and goes on with its last slopes."""
    fit, given, angle = _fit(polar), _constants(polar), polar.angle
    normal = fit.normal
    low = int(np.searchsorted(angle, fit.lower).clip(0, len(angle) - 2))
    high = int(np.clip(np.searchsorted(angle, fit.upper, "right") - 1, 1, len(angle) - 1))
    slopes, attached = np.diff(normal) / np.diff(angle), normal.copy()
    attached[:low] = normal[low] + slopes[low] * (angle[:low] - angle[low])
    attached[high:] = normal[high] + slopes[high - 1] * (angle[high:] - angle[high])
    window = np.tanh(np.degrees(angle + np.pi / 2) / 10) - np.tanh(
        np.degrees(angle - np.pi / 2) / 10
    )
    offset = max(normal[low] + 0.05, 0.0) * window / 2
    share = (2 * np.sqrt(_quotient(normal - offset, attached - offset, 1.0).clip(0.25, 1)) - 1) ** 2
    separated = _quotient(normal - attached * share, 1 - share, (normal + offset) / 2)
    onsets = []
    for force, stall_angle, rows in (
        (given.lower_critical_force, given.lower_stall_angle, np.arange(low, -1, -1)),
        (given.upper_critical_force, given.upper_stall_angle, np.arange(high, len(angle))),
    ):
        last = int(np.argmax(share[rows] <= _CRITICAL_SHARE))
        pair = rows[[last, max(last - 1, 0)]]
        critical = _either(stall_angle, np.interp(_CRITICAL_SHARE, share[pair], angle[pair]))
        onsets.append(_either(force, np.interp(critical, angle, normal)))
    columns = _columns(polar, fit, normal, share, attached, separated)
    return Curves(columns, fit.normal_slope, *onsets)


def lift_shortfall(polar: Polar, model: StallModel) -> float:
    """How far under the polar, at angles of operation, AeroDyn's attached line caps steady lift."""
    if polar.stall is None or model in ("iag", "aerodyn_vortex"):
        return 0.0
    fit = _fit(polar)
    of_lift = model in ("aerodyn_four_state", "oye")
    force, slope = (polar.lift, fit.lift_slope) if of_lift else (fit.normal, fit.normal_slope)
    angle = np.radians(np.arange(13.0))
    return float(np.max(np.interp(angle, polar.angle, force) - slope * (angle - fit.zero_lift)))


def _columns(
    polar: Polar, fit: _Fit, force: Array, share: Array, attached: Array, separated: Array
) -> Array:
    """By angle: attached share, attached force, that less the separated, and the steady force's
    departure from the polar. By attached force over 2 pi: attached share, and the least drag."""
    share, attached, separated, force = (
        np.interp(ANGLES, polar.angle, values) for values in (share, attached, separated, force)
    )
    gap, forward = attached - separated, abs(ANGLES) < np.pi / 2
    late = np.interp(2 * np.pi * ANGLES, np.maximum.accumulate(attached[forward]), share[forward])
    least_drag = np.full_like(ANGLES, fit.least_drag)
    return np.column_stack(
        [share, attached, gap, separated + share * gap - force, late, least_drag]
    )


@lru_cache(maxsize=256)  # a deck's reader asks too
def _fit(polar: Polar) -> _Fit:
    given, angle = _constants(polar), polar.angle
    start = int(np.argmin(np.where(abs(angle) <= _NEAR + 1e-9, polar.drag, np.inf)))
    least_drag = _either(given.zero_lift_drag, polar.drag[start])
    normal = polar.lift * np.cos(angle) + (polar.drag - least_drag) * np.sin(angle)
    lower, upper = _linear_range(angle, normal, start)
    lower, upper = (
        _either(given.lower_linear_angle, lower),
        _either(given.upper_linear_angle, upper),
    )
    margin = 0.2 * (upper - lower)
    first = int(np.searchsorted(angle, lower + margin).clip(0, len(angle) - 2))
    rows = slice(first, max(int(np.searchsorted(angle, upper - margin, "right")), first + 2))
    forces = np.column_stack([normal[rows], polar.lift[rows]])
    (normal_slope, lift_slope), (at_zero, _) = np.polyfit(angle[rows], forces, 1)
    return _Fit(
        normal,
        least_drag,
        lower,
        upper,
        _either(given.normal_slope, max(normal_slope, _LEAST_SLOPE)),
        _either(given.lift_slope, max(lift_slope, _LEAST_SLOPE)),
        _either(given.zero_lift_angle, -at_zero / max(normal_slope, _LEAST_SLOPE)),
    )


def _linear_range(angle: Array, normal: Array, start: int) -> tuple[float, float]:
    """From the least drag out, until the smoothed slope falls under a share of its greatest."""
    middles = (angle[:-1] + angle[1:]) / 2
    near = np.flatnonzero(abs(middles) < _NEAR)
    near = np.arange(
        max(near.min(initial=start) - 1, 0), min(near.max(initial=start) + 2, len(middles))
    )
    weights = (1 - ((middles[near, None] - middles) / _SMOOTHING) ** 2).clip(0.0)
    weights *= weights * weights  # several times faster than a power
    slopes = weights @ (np.diff(normal) / np.diff(angle)) / weights.sum(axis=1)
    first = np.interp(angle[start], middles[near], slopes)
    ends = []
    for side, rows in ((-1, near[near <= start][::-1]), (1, near[near >= start])):
        along = slopes[rows - near[0]]
        fallen = along < _LINEAR_SHARE * np.maximum.accumulate(np.maximum(along, first))
        last = rows[np.argmax(fallen) if fallen.any() else -1]
        ends.append(float(angle[start] if last == start else middles[last - side]))
    return ends[0], ends[1]


def _constants(polar: Polar) -> StallConstants:
    return polar.stall or StallConstants()


def _either(given: float | None, derived: float | Array) -> float:
    return float(derived if given is None else given)


def _quotient(top: Array, bottom: Array, otherwise: float | Array) -> Array:
    regular = abs(bottom) > 1e-9
    return np.where(regular, top / np.where(regular, bottom, 1.0), otherwise)
