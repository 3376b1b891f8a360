"""Steady states, power curve and rotor coefficients of a turbine, or of a case file's turbine."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from aerolast.basics.checks import Array, require
from aerolast.basics.errors import InputError, located
from aerolast.basics.notes import Note
from aerolast.case.file import read_case_file
from aerolast.case.wind import WindSection
from aerolast.formats.given_points import GivenPoints, operating_points
from aerolast.formats.turbines import is_case_file, load_turbine
from aerolast.model.regulation import Regulation
from aerolast.model.turbine import Turbine
from aerolast.planning.expansion import load_case
from aerolast.results.settings import PostProcessing
from aerolast.solver.scenario import Mesh
from aerolast.solver.steady.annual_energy import AnnualEnergy, annual_energy
from aerolast.solver.steady.floating import floating_states
from aerolast.solver.steady.performance import RotorPerformance, tabulate_performance
from aerolast.solver.steady.states import (
    FIGURES,
    NoSteadyState,
    Outcome,
    Point,
    SteadyState,
    power_curve_winds,
    states_at_points,
    states_on_trajectory,
    with_rigid_blades,
)
from aerolast.solver.tuning.regulator import tune
from aerolast.wind.weibull import require_shape

Source = Turbine | str | PathLike[str]

TABLE_WIND_SPEED = 8.0  # m/s
_TABLE_RATIOS = np.linspace(2.0, 14.5, 26)
_TABLE_PITCHES = np.linspace(-5.0, 30.0, 36)  # deg
_MOST_TABLE_POINTS = 100_000
_STRONGEST_WIND = 150.0  # m/s
_HIGHEST_RATIO = 50.0
# Given points count as a power curve if there are this many, and they rise by at most this step.
_FEWEST_CURVE_POINTS = 5
_WIDEST_CURVE_STEP = 2.0  # m/s


@dataclass(frozen=True, eq=False, kw_only=True)
class SteadyStates:
    """Given points need no controller, so with them `controller` and the rated wind are `None`."""

    turbine: Turbine
    outcomes: tuple[Outcome, ...]  # one for each wind speed or point, in their order
    controller: Regulation | None  # the built-in controller's settings, as tuned
    rated_wind_speed: float | None  # also None if rated power is not reached
    energy: AnnualEnergy | None  # None: the notes say why
    notes: tuple[Note, ...]
    platform: tuple[dict[str, float | None], ...] = ()  # for each outcome, if the turbine floats

    @property
    def states(self) -> list[SteadyState]:
        return [item for item in self.outcomes if isinstance(item, SteadyState)]

    @property
    def failures(self) -> list[NoSteadyState]:
        return [item for item in self.outcomes if isinstance(item, NoSteadyState)]

    def column(self, name: str) -> Array:
        """One figure of every outcome, such as "power". It is NaN where there is none."""
        require(name in FIGURES, "name", f"must be one of {', '.join(FIGURES)}")
        return np.array([getattr(item, name, None) for item in self.outcomes], dtype=float)

    def records(self) -> list[dict[str, float | bool | None]]:
        return [
            {name: getattr(item, name, None) for name in FIGURES}
            | (self.platform[index] if self.platform else {})
            | {"converged": isinstance(item, SteadyState)}
            for index, item in enumerate(self.outcomes)
        ]


class _Subject(NamedTuple):
    turbine: Turbine
    mesh: Mesh
    site: WindSection
    notes: tuple[Note, ...]
    climate: PostProcessing = PostProcessing()  # for its distribution of wind speed


def steady_states(
    turbine: Source,
    wind_speeds: Sequence[float] | None = None,
    *,
    points: GivenPoints | None = None,
    rigid: bool = False,
    average_speed: float | None = None,
    weibull_shape: float | None = None,
    accept_unsupported: bool = False,
) -> SteadyStates:
    """The deflected, axisymmetric equilibrium in uniform wind, without tilt or gravity.

    By default along the built-in controller's trajectory, from cut-in to cut-out. `points` is a
    file, or rows of wind speed (m/s), pitch (deg) and rotor speed (rpm). The annual energy is for
    `average_speed` and `weibull_shape`: by default a case file's, or else the wind class's and 2.
    """
    require(wind_speeds is None or points is None, "points", "cannot be given with wind speeds")
    if weibull_shape is not None:
        require_shape(weibull_shape)
    if average_speed is not None:
        _require_winds([average_speed], "average speed")
    if wind_speeds is not None:
        _require_winds(wind_speeds, "wind")
    given = None if points is None else _points(points)
    subject = _subject(turbine, rigid, accept_unsupported)
    if given is None:
        with located(None if isinstance(turbine, Turbine) else turbine):
            result, curve = _along_trajectory(subject, wind_speeds)
    else:
        curve = states_at_points(subject.turbine, given, subject.mesh)
        result = SteadyStates(
            turbine=subject.turbine,
            outcomes=tuple(curve),
            controller=None,
            rated_wind_speed=None,
            energy=None,
            notes=subject.notes,
        )
    if subject.turbine.platform:
        text = "the rotor's figures are those of the upright turbine; its heel costs it some power"
        result = replace(
            result,
            platform=floating_states(subject.turbine, result.outcomes, subject.mesh),
            notes=(*result.notes, Note("approximated", "platform", text)),
        )
    climate = subject.climate.changed(average_speed=average_speed, weibull_shape=weibull_shape)
    energy, notes = _energy(subject, curve, climate.average_speed, climate.weibull_shape)
    return replace(result, energy=energy, notes=(*result.notes, *notes))


def rotor_performance(
    turbine: Source,
    tip_speed_ratios: Sequence[float] | None = None,
    pitches_deg: Sequence[float] | None = None,
    *,
    wind_speed: float = TABLE_WIND_SPEED,
    rigid: bool = False,
    accept_unsupported: bool = False,
) -> RotorPerformance:
    """Cp, Ct and Cq; by default at ratios of 2 to 14.5 and at -5 to 30 deg of pitch."""
    ratios = np.unique(_TABLE_RATIOS if tip_speed_ratios is None else tip_speed_ratios) * 1.0
    pitches = np.unique(_TABLE_PITCHES if pitches_deg is None else pitches_deg) * 1.0
    inside = len(ratios) and ratios[0] >= 0 and ratios[-1] <= _HIGHEST_RATIO
    require(inside, "tip-speed ratios", f"must be from 0 to {_HIGHEST_RATIO:g}")
    require(len(pitches) and abs(pitches).max() <= 180, "pitch", "must be within +-180 deg")
    size = len(ratios) * len(pitches)
    cause = f"has {size:,} points; the limit is {_MOST_TABLE_POINTS:,}"
    require(size <= _MOST_TABLE_POINTS, "table", cause)
    _require_winds([wind_speed], "table wind")
    subject = _subject(turbine, rigid, accept_unsupported)
    require(subject.turbine.environment.air_density, "table", "a vacuum has no coefficients")
    return tabulate_performance(subject.turbine, wind_speed, ratios, pitches, subject.mesh)


def _require_winds(speeds: Sequence[float], place: str) -> None:
    require(len(speeds), place, "needs at least one speed")
    for speed in speeds:
        cause = f"must be above 0 and at most {_STRONGEST_WIND:g} m/s, but is {speed:g}"
        require(0 < speed <= _STRONGEST_WIND, place, cause)


def _points(given: GivenPoints) -> list[Point]:
    table = np.column_stack(operating_points(given))
    return [(wind, pitch, speed) for wind, pitch, speed in table.tolist()]


def _subject(source: Source, rigid: bool, accept_unsupported: bool) -> _Subject:
    if isinstance(source, Turbine):
        subject = _Subject(source, Mesh(), WindSection(), source.notes)
    elif is_case_file(Path(source)):
        batch = load_case(source, accept_unsupported=accept_unsupported)
        mesh, site = batch.runs[0].scenario.mesh, read_case_file(Path(source)).wind
        subject = _Subject(batch.turbine, mesh, site, batch.notes, batch.postprocessing)
    else:
        turbine = load_turbine(source, accept_unsupported=accept_unsupported)
        subject = _Subject(turbine, Mesh(), WindSection(), turbine.notes)
    return subject._replace(turbine=with_rigid_blades(subject.turbine)) if rigid else subject


def _along_trajectory(
    subject: _Subject, wind_speeds: Sequence[float] | None
) -> tuple[SteadyStates, list[Outcome]]:
    """The states that were asked for, and the whole power curve."""
    if subject.turbine.regulation is None:
        raise InputError(
            "does not say how the turbine is regulated: give operating points (--points), or a "
            "case file with rated_power and rated_rotor_speed_rpm under 'controller'"
        )
    tuning = tune(subject.turbine)
    notes = [*subject.notes, *tuning.notes]
    settings, whole = tuning.settings, power_curve_winds(tuning)
    wanted = whole if wind_speeds is None else [float(speed) for speed in wind_speeds]
    winds = sorted({*whole, *wanted})
    found = states_on_trajectory(subject.turbine, winds, subject.mesh)
    by_wind = dict(zip(winds, found, strict=True))
    if min(wanted) < settings.cut_in or max(wanted) > settings.cut_out:
        text = (
            f"the turbine runs from {settings.cut_in:g} to {settings.cut_out:g} m/s; "
            "outside that, these are the states that it would hold if it kept running"
        )
        notes.append(Note("warning", "wind", text))
    reaches_rated = tuning.rated_wind_speed < settings.cut_out
    if not reaches_rated:
        notes.append(Note("warning", "rated power", "is not reached before cut-out"))
    result = SteadyStates(
        turbine=subject.turbine,
        outcomes=tuple(by_wind[wind] for wind in wanted),
        controller=None if subject.turbine.drivetrain.induction_generator else settings,
        rated_wind_speed=tuning.rated_wind_speed if reaches_rated else None,
        energy=None,
        notes=tuple(notes),
    )
    return result, [by_wind[wind] for wind in whole]


def _energy(
    subject: _Subject, curve: list[Outcome], mean: float | None, shape: float
) -> tuple[AnnualEnergy | None, list[Note]]:
    def none(reason: str) -> tuple[None, list[Note]]:
        return None, [Note("ignored", "annual energy", reason)]

    states = [item for item in curve if isinstance(item, SteadyState)]
    if len(states) < len(curve):
        return none("some points of the power curve did not converge")
    winds = [state.wind_speed for state in states]
    notes: list[Note] = []
    steps = np.diff(winds)
    if len(winds) < _FEWEST_CURVE_POINTS or steps.min() <= 0 or steps.max() > _WIDEST_CURVE_STEP:
        rule = f"{_FEWEST_CURVE_POINTS} or more, rising by at most {_WIDEST_CURVE_STEP:g} m/s"
        return none(f"the points are no power curve, which needs {rule}")
    if mean is None:
        try:
            site, notes = subject.site.site_class(subject.turbine)
        except InputError:
            return none("the wind class gives no mean wind speed; give one (--average-speed)")
        mean = site.average_speed
    energy = annual_energy(winds, [state.power for state in states], mean, shape)
    assumed = (note for note in notes if note.place == "wind class")
    return energy, [Note("assumed", "annual energy", f"wind class: {n.text}") for n in assumed]
