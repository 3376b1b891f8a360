"""One run, in this process: of a turbine in a wind, or as an OpenFAST deck describes it."""

import math
from dataclasses import asdict, replace
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from aerolast.basics.checks import require
from aerolast.basics.errors import InputError, located
from aerolast.basics.notes import Note
from aerolast.case.defaults import DEFAULT_TRANSIENT, describe_wind, site_class, wind_for
from aerolast.control.choices import ExternalController
from aerolast.formats.openfast.deck import Deck, read_deck
from aerolast.formats.text import resolve_path
from aerolast.formats.turbines import is_case_file, load_turbine, refuse_unsupported
from aerolast.formats.wind.files import load_wind
from aerolast.model.offshore.sea import Sea
from aerolast.model.plausibility import plausibility_notes
from aerolast.model.turbine import Turbine
from aerolast.model.variants.offshore import in_water
from aerolast.results.run import Run, RunHeader
from aerolast.run.controller_files import controller_files
from aerolast.run.engine import RunProgress, Solver, shared_inputs
from aerolast.run.fingerprint import describe
from aerolast.run.storage import require_storable
from aerolast.solver.scenario import Scenario
from aerolast.wind.coverage import check_coverage
from aerolast.wind.definition import WindDefinition, build_wind
from aerolast.wind.field import WindField

DEFAULT_DURATION = 600.0  # s


def simulate(
    turbine: Turbine | str | PathLike[str],
    wind: float | WindField | str | PathLike[str],
    *,
    duration: float = DEFAULT_DURATION,
    yaw_error_deg: float = 0.0,
    seed: int | None = None,
    shear: float | None = None,
    transient: float | None = None,
    accept_unsupported: bool = False,
    progress: RunProgress | None = None,
    sea: Sea | None = None,
) -> Run:
    """One run under the built-in controller, from the steady state at the mean wind.

    `wind` is a field, a file, or a speed in m/s. A speed is steady and uniform; with a `seed`, it
    is the class's normal turbulence and shear, and 60 s are discarded. Times are in s. With a
    `sea`, a dry monopile is put into water.
    """
    require(0 < duration < math.inf, "time", f"must be a positive number, but is {duration:g}")
    require(
        abs(yaw_error_deg) <= 180, "yaw", f"must be from -180 to 180 deg, but is {yaw_error_deg:g}"
    )
    source = turbine.name if isinstance(turbine, Turbine) else fspath(turbine)
    if not isinstance(turbine, Turbine):
        if is_case_file(Path(turbine)):
            raise InputError("is a case file: `aerolast run` makes its runs", file=turbine)
        turbine = load_turbine(turbine, accept_unsupported=accept_unsupported)
    turbine = in_water(turbine) if sea and not turbine.water else turbine
    if transient is None:
        transient = 0.0 if seed is None else DEFAULT_TRANSIENT
    labels: dict[str, str | int | float] = {"turbine": source, "yaw_error": yaw_error_deg}
    labels |= {"duration": duration, "transient": transient}
    inputs = {}
    wind_file = wind if isinstance(wind, str | PathLike) else None
    if not isinstance(wind, WindField | str | PathLike):
        definition, notes = _wind_at(float(wind), turbine, seed, shear, duration)
        field = replace(build_wind(definition), notes=notes)
        labels |= {"wind_speed": float(wind)} | ({} if seed is None else {"seed": seed})
        inputs["wind"] = describe(definition)
    else:
        require(seed is None and shear is None, "wind", "a seed or a shear needs a wind speed")
        field = wind if isinstance(wind, WindField) else load_wind(wind, turbine, duration)
        labels |= {} if wind_file is None else {"wind_file": str(Path(wind_file).absolute())}
    scenario = Scenario(
        wind=field, duration=duration, transient=transient, yaw=math.radians(yaw_error_deg), sea=sea
    )
    if turbine.regulation is None:
        cause = (
            "does not say how the turbine is regulated: use a case file, and give rated_power and "
            "rated_rotor_speed_rpm under 'controller'"
        )
        raise InputError(cause, file=source)
    with located(wind_file):
        notes = _check_scenario(turbine, scenario)
    header = RunHeader(labels=labels, inputs=inputs | _inputs(turbine, scenario))
    return _with_notes(Solver().run(turbine, scenario, header, progress), turbine, notes)


def simulate_deck(
    deck: str | PathLike[str],
    *,
    discon: str | PathLike[str] | None = None,
    builtin_controller: bool = False,
    duration: float | None = None,
    accept_unsupported: bool = False,
    progress: RunProgress | None = None,
) -> Run:
    """The run that an OpenFAST deck describes, from its TStart to its TMax or to `duration` (s).

    `discon` replaces the deck's controller library, and `builtin_controller` its whole controller.
    """
    found, notes = checked_deck(deck, discon, builtin_controller, duration)
    turbine, scenario = found.turbine, found.scenario
    if not accept_unsupported:
        refuse_unsupported(turbine.notes, deck)
    controller = scenario.controller
    if isinstance(controller, ExternalController) and not controller.library.is_file():
        raise InputError("the controller library does not exist", file=controller.library)
    header = RunHeader(
        labels={"turbine": str(Path(deck).absolute()), "duration": scenario.duration},
        inputs=_inputs(turbine, scenario) | {"openfast_outputs": asdict(found.outputs)},
    )
    run = Solver().run(turbine, scenario, header, progress, keep_from=found.outputs.start)
    return _with_notes(run, turbine, notes)


def checked_deck(
    path: str | PathLike[str],
    discon: str | PathLike[str] | None = None,
    builtin_controller: bool = False,
    duration: float | None = None,
) -> tuple[Deck, tuple[Note, ...]]:
    """The deck, and the notes that its turbine does not carry."""
    with located(path):
        deck = read_deck(resolve_path(fspath(path), Path()), discon, builtin_controller)
        if duration is not None:
            rule = f"must be after TStart, {deck.outputs.start:g} s, but is {duration:g}"
            require(max(deck.outputs.start, 0) < duration < math.inf, "time", rule)
            deck = replace(deck, scenario=replace(deck.scenario, duration=duration))
        notes = _check_scenario(deck.turbine, deck.scenario)
    return deck, (*plausibility_notes(deck.turbine), *notes)


def _wind_at(
    speed: float, turbine: Turbine, seed: int | None, shear: float | None, duration: float
) -> tuple[WindDefinition, tuple[Note, ...]]:
    require(shear is None or math.isfinite(shear), "shear", "must be a finite number")
    with located(place="wind"):
        if seed is None:
            definition = wind_for(turbine, "steady", speed, 1, duration, shear=shear or 0.0)
            return definition, (describe_wind(definition),)
        site, notes = site_class(turbine)
        definition = wind_for(turbine, "ntm", speed, seed, duration, shear=shear, wind_class=site)
        return definition, (*notes, describe_wind(definition))


def _check_scenario(turbine: Turbine, scenario: Scenario) -> tuple[Note, ...]:
    require_storable(scenario)
    times = -scenario.transient, scenario.duration
    return (*scenario.wind.notes, *check_coverage(scenario.wind, turbine, *times, scenario.yaw))


def _inputs(turbine: Turbine, scenario: Scenario) -> dict[str, Any]:
    files = controller_files(scenario.controller)
    return {"scenario": describe(scenario), **shared_inputs(turbine, files, Solver())}


def _with_notes(run: Run, turbine: Turbine, notes: tuple[Note, ...]) -> Run:
    every = dict.fromkeys((*turbine.notes, *notes, *run.history.notes))
    kept = tuple(note for note in every if note.kind != "used")
    return replace(run, history=replace(run.history, notes=kept))
