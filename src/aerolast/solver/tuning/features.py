"""Tunes the built-in controller's optional features, once its two loops are tuned."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from aerolast.basics.checks import Array
from aerolast.basics.errors import InputError, NotConverged
from aerolast.basics.notes import Note
from aerolast.basics.units import RPM
from aerolast.model.regulation import Regulation
from aerolast.model.regulation_features import Notch, TorqueModel
from aerolast.model.turbine import Turbine
from aerolast.solver.steady.rotor import SteadyPoint, SteadyRotor
from aerolast.solver.steady.trajectory import Trajectory, require_regulation
from aerolast.solver.tuning.collective import Collective, lowest_frequency
from aerolast.solver.tuning.dampers import tune_damper
from aerolast.solver.tuning.floating import floating_feedback
from aerolast.structure.masses import mass_properties

_EXCLUDED_SHARE = 0.1  # of the resonant speed, on each side of it
_CROSSING_TIME = 2.0  # over the torque loop's frequency
_POINTS_BELOW, _POINTS_ABOVE = 7, 12  # rated wind
_DIFFERENCES = (0.02, 0.02, np.radians(0.5))  # shares of wind and of speed, and of pitch in rad


def tune_features(
    turbine: Turbine, rotor: SteadyRotor, rated_wind: float
) -> tuple[Regulation, tuple[Note, ...]]:
    notes: list[Note] = []
    settings = _with_exclusion(turbine, rotor, notes)
    untuned = {
        name: damper
        for name, damper in settings.dampers.items()
        if None in (damper.frequency, damper.gain)
    }
    named = any(notch.at == "drivetrain" for notch in settings.notch_filters)
    points, models = [], []
    floats = turbine.platform and settings.floating_feedback and not settings.fore_aft_damping
    sloped = floats or settings.wind_estimator is True
    if untuned or named or sloped:
        trajectory = Trajectory(replace(turbine, regulation=settings), rotor)
        for wind in _winds(settings, rated_wind):
            with suppress(NotConverged):  # the last winds may lie beyond the turbine's means
                if (point := trajectory.point(wind)).rotor_speed:
                    points.append(point)
                    models += [Collective(turbine, rotor, point)] if untuned or named else []
    modes = {"tower": lowest_frequency(rotor.parts.tower), "drivetrain": np.inf}
    if named:
        design = (rated_wind + settings.cut_out) / 2
        nearest = min(models, key=lambda model: abs(model.point.wind_speed - design))
        if mode := nearest.handle("drivetrain_damping"):
            modes["drivetrain"] = mode.frequency
    notches = _notches(settings.notch_filters, modes, turbine.blade_count, notes)
    settings = replace(settings, notch_filters=notches)
    changes: dict[str, Any] = {}
    for name, damper in untuned.items():
        changes[name] = tune_damper(name, damper, replace(turbine, regulation=settings), models)
        if changes[name] is None:
            notes.append(_ignored(name, "the model has no such vibration: it is rigid there"))
    slopes = _slopes(rotor, points) if sloped else []
    if floats:
        tuned = replace(turbine, regulation=settings)
        changes["fore_aft_damping"], doubts = floating_feedback(tuned, slopes, rated_wind)
        notes += doubts
    if settings.wind_estimator is True:
        changes["wind_estimator"] = _torque_model(turbine, slopes)
    if settings.storm_ramp_down:
        changes["storm_ramp_down"] = settings.top_speeds
    return replace(settings, **changes), tuple(notes)


def _ignored(name: str, cause: str) -> Note:
    return Note("warning", f"controller.{name}", f"is left out, since {cause}")


def _winds(settings: Regulation, rated_wind: float) -> list[float]:
    below = np.linspace(min(settings.cut_in, 0.5 * rated_wind), rated_wind, _POINTS_BELOW)
    above = np.geomspace(rated_wind, 1.3 * settings.cut_out, _POINTS_ABOVE + 1)
    return [*below.tolist(), *above[1:].tolist()]


def _with_exclusion(turbine: Turbine, rotor: SteadyRotor, notes: list[Note]) -> Regulation:
    """By default the zone is where the blades' passing, or else the rotor, meets the tower."""
    settings = require_regulation(turbine)
    zone, least = settings.speed_exclusion, settings.min_rotor_speed
    if zone is None:
        return settings
    tower = lowest_frequency(rotor.parts.tower)
    resonant = [
        ((1 - _EXCLUDED_SHARE) * speed, (1 + _EXCLUDED_SHARE) * speed)
        for speed in (tower / turbine.blade_count, tower)
    ]
    bands = [zone.speeds] if zone.speeds else resonant
    low, high = next((band for band in bands if band[1] > least), bands[-1])
    if not least < high < settings.rated_rotor_speed:
        edges = f"{low / RPM:.3g} to {high / RPM:.3g} rpm"
        cause = f"the band, {edges}, does not end between the least and the rated speed"
        notes.append(_ignored("speed_exclusion", cause))
        return replace(settings, speed_exclusion=None)
    if low <= least:
        text = f"the band holds the least speed, which is therefore {high / RPM:.3g} rpm"
        notes.append(Note("assumed", "controller.speed_exclusion", text))
        return replace(settings, speed_exclusion=None, min_rotor_speed=high)
    assert settings.torque_loop_frequency
    zone = replace(
        zone,
        speeds=(low, high),
        winds=zone.winds or Trajectory(turbine, rotor).crossing_winds(low, high),
        crossing_time=zone.crossing_time or _CROSSING_TIME / settings.torque_loop_frequency,
    )
    return replace(settings, speed_exclusion=zone)


def _notches(
    notches: tuple[Notch, ...], modes: dict[str, float], blade_count: int, notes: list[Note]
) -> tuple[Notch, ...]:
    tuned = []
    for notch in notches:
        if notch.at == "blade_passing":
            tuned.append(replace(notch, at=blade_count, per_revolution=True))
        elif not isinstance(notch.at, str):
            tuned.append(notch)
        elif modes[notch.at] < np.inf:
            tuned.append(replace(notch, at=modes[notch.at]))
        else:
            notes.append(_ignored(f"notch_filters, {notch.at}", f"the {notch.at} is rigid"))
    return tuple(tuned)


def _slopes(rotor: SteadyRotor, points: list[SteadyPoint]) -> list[tuple[SteadyPoint, Array]]:
    """Of thrust and torque by wind, speed and pitch, for the deflected rotor in a settled wake."""
    found = []
    for point in points:
        at = np.array([point.wind_speed, point.rotor_speed, point.pitch])
        steps = np.array([*at[:2], 1.0]) * _DIFFERENCES
        with suppress(NotConverged):
            pairs = [(rotor.solve(*(at + x)), rotor.solve(*(at - x))) for x in np.diag(steps)]
            rises = [(more.thrust - less.thrust, more.torque - less.torque) for more, less in pairs]
            found.append((point, np.transpose(rises) / (2 * steps)))
    return found


def _torque_model(turbine: Turbine, slopes: list[tuple[SteadyPoint, Array]]) -> TorqueModel:
    gearbox = turbine.drivetrain.gearbox_efficiency
    rows = [
        [point.wind_speed, point.rotor_speed, point.pitch, *gearbox * np.r_[point.torque, torque]]
        for point, (_, torque) in slopes
        if torque[0] > 0
    ]
    if not rows:
        raise InputError("the rotor's torque does not rise with the wind", "wind_estimator")
    names = ("wind", "speed", "pitch", "torque", "by_wind", "by_speed", "by_pitch")
    inertia = gearbox * mass_properties(turbine).drivetrain_inertia
    return TorqueModel(inertia=inertia, **dict(zip(names, np.transpose(rows), strict=True)))
