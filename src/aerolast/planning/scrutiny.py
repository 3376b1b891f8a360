"""What may be wrong with a load case, and what it assumes, found before its first run."""

from collections.abc import Iterator
from dataclasses import replace
from math import degrees, inf

import numpy as np

from aerolast.basics.checks import require
from aerolast.basics.notes import Note
from aerolast.basics.units import RPM
from aerolast.case.defaults import describe_wind
from aerolast.case.entry import LoadCaseEntry
from aerolast.case.events import STOPS
from aerolast.case.iec_table import FULL_SET
from aerolast.case.overrides import given
from aerolast.control.choices import ExternalController
from aerolast.control.events import YawManoeuvre
from aerolast.formats.wind.definition import MODELS_THAT_USE
from aerolast.planning.load_case import SIGNED_MODELS, LoadCase
from aerolast.planning.machinery import machinery_notes
from aerolast.planning.own_files.decks import DeckCase
from aerolast.planning.plan import PlannedRun
from aerolast.run.given import WindSource
from aerolast.run.storage import require_storable
from aerolast.wind.coverage import check_coverage
from aerolast.wind.definition import WindDefinition
from aerolast.wind.field import TurbulenceBox, WindField
from aerolast.wind.gusts import GUST_DURATIONS

_USUAL_SAFETY_FACTORS = (1.0, 2.0)
_STRONGEST_VEER = 1.0  # deg/m
_SLIGHTEST_UPFLOW = 0.5  # deg
_LONGEST_OUTPUT_STEP = 0.25  # s
_EXTREME_TURBULENCE = ("etm", "ewm_turbulent")
_NEED_A_GENERATOR = ("grid_loss", "voltage_dip")


def scrutinise(
    case: LoadCase, runs: list[PlannedRun], written: LoadCaseEntry, place: str
) -> list[Note]:
    """Raise an `InputError` for what cannot run as it is meant to."""
    if isinstance(case, DeckCase):
        return case.notes
    require_storable(runs[0].scenario)
    _check_state(case)
    _check_times(case, runs[0].wind)
    setting = case.setting
    notes = [*case.entry.wind.site_class(setting.turbine)[1], *case.notes]
    if isinstance(wind := runs[0].wind, WindDefinition):
        notes += [describe_wind(wind), *_check_grid(case, runs)]
    notes += [Note("warning", place, text) for text in _doubts(case, written)]
    notes += _unit_doubts(case, runs[0])
    return [*notes, *machinery_notes(case, place), *_supervisor_notes(case), *_library_notes(case)]


def _check_state(case: LoadCase) -> None:
    entry = case.entry
    if entry.state == "locked":
        require(not entry.rotor_speed_rpm, "rotor_speed_rpm", "must be 0 for a locked rotor")
    require(entry.state == "idling" or not case.starts_up, "state", "must be idling for a start_up")
    for event in case.events:
        count = case.setting.turbine.blade_count
        require(max(event.blades or [1]) <= count, "events, blades", f"the rotor has only {count}")
        if event.type in _NEED_A_GENERATOR:
            cause = f"{event.type} needs a generator at work, but the state is {entry.state}"
            require(case.controller, "events", cause)


def _check_times(case: LoadCase, wind: WindSource) -> None:
    kept = f"the run is kept from 0 to {case.duration:g} s"
    for event_time in case.entry.event_times or [0.0]:
        for event in case.events:
            time = event.time_in_run(event_time)
            fits = time == inf or -case.transient <= time < case.duration
            require(fits, "events", f"{event.type} comes at {time:g} s, but {kept}")
    if isinstance(wind, WindDefinition) and wind.model in GUST_DURATIONS:
        start, end = wind.gust_start, wind.gust_start + GUST_DURATIONS[wind.model]
        cause = f"the gust lasts from {start:g} to {end:g} s, but {kept}"
        require(start >= 0 and end <= case.duration, "duration", cause)


def _check_grid(case: LoadCase, runs: list[PlannedRun]) -> Iterator[Note]:
    """The grid is the same at every speed and seed, so each yaw is checked once."""
    if not case.turbulent:
        return
    field = grid_of(runs[0])
    yaws = {run.scenario.yaw for run in runs}
    for run in runs:
        turns = (event for event in run.scenario.events if isinstance(event, YawManoeuvre))
        yaws.update(*(np.linspace(run.scenario.yaw, turn.target, 7) for turn in turns))
    for yaw in sorted(yaws):
        yield from check_coverage(field, case.setting.turbine, -case.transient, case.duration, yaw)


def grid_of(run: PlannedRun) -> WindField:
    """With an empty box, as large and as long as the real one."""
    wind = run.wind
    assert isinstance(wind, WindDefinition)
    grid = wind.plan_grid()
    box = TurbulenceBox(
        velocity=np.zeros((2, *grid.shape, 3), dtype=np.float32),
        time_step=grid.period / 2,
        lateral_step=grid.lateral_step,
        vertical_step=grid.vertical_step,
        bottom=grid.bottom,
        advection_speed=wind.hub_speed,
        periodic=True,
    )
    return replace(run.scenario.wind, box=box)


def _doubts(case: LoadCase, written: LoadCaseEntry) -> Iterator[str]:
    entry, regulation = case.entry, case.setting.regulation
    low, high = regulation.cut_in, regulation.cut_out
    if case.controller and not low <= min(case.speeds) <= max(case.speeds) <= high:
        yield f"has wind speeds outside the turbine's range, {low:g} to {high:g} m/s"
    if 0 < max(map(abs, entry.yaw_errors or [0])) < 1:
        yield "has yaw errors that are all under 1: they are read as degrees, not radians"
    if not _USUAL_SAFETY_FACTORS[0] <= case.safety_factor <= _USUAL_SAFETY_FACTORS[1]:
        yield f"has an unusual safety factor, {case.safety_factor:g}"
    if entry.pitch_deg and case.controller and len(set(entry.pitch_deg)) > 1:
        yield "pitch_deg holds only at the start; a lasting offset goes under changes: imbalance"
    is_its_own = written.dlc != FULL_SET and "turbulence_intensity" in given(written.wind)
    intensity = entry.wind.turbulence_intensity
    if intensity is not None and case.model in _EXTREME_TURBULENCE and not is_its_own:
        yield (
            f"has the shared turbulence_intensity, {intensity:g}, and not the standard's for "
            f"{case.model}; to size normal and extreme turbulence, give reference_intensity"
        )
    if written.dlc == FULL_SET:
        return
    used = {
        "seeds": case.turbulent or bool(case.files),
        "wind": not case.files,
        "gust_signs": case.model in SIGNED_MODELS and not case.files,
        "shear_planes": case.model == "ews" and not case.files,
        "event_times": bool(case.events),
        **dict.fromkeys(("events_per_year", "hours_per_year"), entry.analysis != "ultimate"),
        **dict.fromkeys(("statistic",), entry.analysis != "fatigue"),
    }
    idle = [key for key in written.keys if not used.get(key, True)]
    idle += [
        key
        for key in given(written.wind)
        if case.model not in MODELS_THAT_USE.get(key, [case.model])
    ]
    for key in idle:
        wind = "wind_files" if case.files else f"wind_model {case.model}"
        yield f"{key} has no effect here ({wind}, analysis {entry.analysis})"


def _unit_doubts(case: LoadCase, run: PlannedRun) -> Iterator[Note]:
    veer, upflow = case.entry.wind.veer or 0.0, case.entry.wind.upflow or 0.0
    if abs(veer) > _STRONGEST_VEER:
        yield Note(
            "warning",
            "wind, veer",
            f"is {veer:g} deg for each metre, not for the rotor",
            "Divide it by the rotor's diameter",
        )
    if 0 < abs(upflow) < _SLIGHTEST_UPFLOW:
        yield Note(
            "warning",
            "wind, upflow",
            f"is {upflow:g}: it is read as degrees, not radians",
            "Give it in degrees",
        )
    if (step := run.scenario.stepping.output_step) > _LONGEST_OUTPUT_STEP:
        text = f"is {step:g} s: extremes and fatigue are of the samples, and miss what lies between"
        yield Note("warning", "stepping, output_step", text, "Shorten it")


def _supervisor_notes(case: LoadCase) -> Iterator[Note]:
    supervisor, regulation = case.setting.supervisor, case.setting.regulation
    if not (case.starts_up or any(event.type in STOPS for event in case.events)):
        return
    start, normal, emergency = (
        degrees(supervisor.pitch_rate(kind, regulation))
        for kind in ("start", "normal", "emergency")
    )
    trip = supervisor.overspeed_trip * regulation.rated_rotor_speed / RPM
    brake = f"a brake of {supervisor.brake_torque:g} N m" if supervisor.brake_torque else "no brake"
    text = (
        f"pitches at {start:.3g} deg/s to start, {normal:.3g} to stop and {emergency:.3g} in an "
        "emergency"
    )
    text = text if regulation.pitches else "starts the generator as a motor, straight on the grid"
    yield Note(
        "assumed",
        "supervisor",
        f"{text}; trips at {trip:.3g} rpm; {brake}",
        "Give your turbine's under 'supervisor'",
    )


def _library_notes(case: LoadCase) -> Iterator[Note]:
    if not isinstance(case.setting.controller, ExternalController):
        return
    if case.starts_up:
        text = "cannot be told to start, so start-ups run with the built-in controller instead"
        yield Note("warning", "controller library", text, "Check the start-up under 'supervisor'")
    elif case.controller is None:
        yield Note("assumed", "controller library", "is not called unless the state is production")
    elif case.events:
        text = (
            "is not told of faults and stops: Aerolast's supervisor overrides its demands, so "
            "stops follow the settings under 'supervisor' and not the library's own logic"
        )
        yield Note("warning", "controller library", text, "Match those settings to the library")
