"""One run, from a turbine and a scenario to its history."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from aerolast.aero.stall.choice import with_stall_model
from aerolast.basics.checks import require
from aerolast.basics.errors import ControllerError, Diverged
from aerolast.basics.notes import Note
from aerolast.control.assembly import build_control
from aerolast.control.choices import BuiltInController, ExternalController
from aerolast.control.library import Library, require_library_files
from aerolast.control.supervisor import fired_actions
from aerolast.model.turbine import Turbine
from aerolast.numerics.jit import load
from aerolast.numerics.plug_in import in_single
from aerolast.sea.scrutiny import check_sea
from aerolast.solver.assembly import build_system, discretise
from aerolast.solver.evaluation import load_evaluation
from aerolast.solver.floating.assembly import fit_memory, launch, platform_views, resultant_channels
from aerolast.solver.floating.scrutiny import check_floating, motion_warnings
from aerolast.solver.isolation import Progress, run_isolated
from aerolast.solver.output import allocation as outputs
from aerolast.solver.output.details import detail_views, recorded_details
from aerolast.solver.output.devices import device_views, teeter_warning
from aerolast.solver.output.history import Channel, History, LoggedEvent
from aerolast.solver.output.taps import attach
from aerolast.solver.scenario import Scenario
from aerolast.solver.start import initial_operation, set_initial_state
from aerolast.solver.stepping.integrator import build_integrator
from aerolast.solver.stepping.time_loop import (
    ABORTED,
    DIVERGED,
    Simulation,
    advance,
    advance_in_single,
)
from aerolast.solver.tuning.alleviation import add_alleviation
from aerolast.solver.tuning.regulator import tune
from aerolast.wind.field import WindField

_LONGEST_STEP = 0.025  # s
_WIDEST_AZIMUTH_STEP = math.radians(2.0)
_STEPS_BETWEEN_REPORTS = 4000
_IDLING_TIP_SPEED = 20.0  # m/s
_MOST_SAMPLES = 5_000_000


@dataclass(frozen=True)
class Clock:
    step: float
    steps_per_sample: int
    first_step: int
    samples: int

    @property
    def last_step(self) -> int:
        return (self.samples - 1) * self.steps_per_sample


def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    load_evaluation()
    load(advance_in_single, int, int)


def simulate(
    turbine: Turbine, scenario: Scenario, progress: Callable[[float], None] | None = None
) -> History:
    """`progress` is called now and then with the fraction that is done."""
    report = progress or (lambda _: None)
    warm_up()
    controller = scenario.controller
    if not isinstance(controller, ExternalController):
        return _run(turbine, scenario, report)
    require_library_files(controller)
    paths = {name: getattr(controller, name).absolute() for name in ("library", "parameters")}
    scenario = replace(scenario, controller=replace(controller, **paths))
    discretise(turbine, scenario.mesh)  # here, where the next run can use it again
    fit_memory(turbine)
    if scenario.start is None:
        tune(turbine)
    return run_isolated(partial(_run, turbine, scenario), report)


def time_step(turbine: Turbine, scenario: Scenario) -> float:
    return plan_clock(turbine, scenario).step


def plan_clock(turbine: Turbine, scenario: Scenario) -> Clock:
    stepping, longest = scenario.stepping, scenario.stepping.time_step
    if longest is None:
        rated = turbine.regulation.rated_rotor_speed if turbine.regulation else 0.0
        fastest = max(rated, abs(scenario.start.rotor_speed) if scenario.start else 0.0, 1e-9)
        longest = min(_LONGEST_STEP, _WIDEST_AZIMUTH_STEP / fastest)
        if isinstance(scenario.controller, ExternalController):
            longest = min(longest, scenario.controller.interval or longest)
    per_sample = math.ceil(stepping.output_step / longest - 1e-9)
    step = stepping.output_step / per_sample
    samples = math.ceil(scenario.duration / stepping.output_step - 1e-9) + 1
    require(samples <= _MOST_SAMPLES, "duration", f"gives more than {_MOST_SAMPLES:,} samples")
    return Clock(step, per_sample, -math.ceil(scenario.transient / step - 1e-9), samples)


def prepare(
    turbine: Turbine, scenario: Scenario, clock: Clock
) -> tuple[Simulation, tuple[Note, ...]]:
    """The simulation in its initial state, without any controller library."""
    parts, time = discretise(turbine, scenario.mesh), clock.first_step * clock.step
    operation = initial_operation(turbine, scenario, parts, time)
    modelled, notes = with_stall_model(turbine, parked=is_parked(turbine, scenario))
    if scenario.sea and turbine.water:
        notes += check_sea(scenario.sea, turbine.water, turbine.environment.gravity)
        notes += check_floating(turbine, scenario.sea)
    whole = scenario.transient + scenario.duration
    system = build_system(modelled, parts, scenario.wind, scenario.sea, whole)
    notes += set_initial_state(system, parts, operation, scenario.start, time)
    launch(system, turbine, scenario, time, clock.step)
    tuned = tune(turbine).settings if isinstance(scenario.controller, BuiltInController) else None
    spectral_radius = scenario.stepping.spectral_radius
    simulation = Simulation(
        system=system,
        control=build_control(turbine, scenario.controller, scenario.events, operation, tuned),
        integrator=build_integrator(
            system, parts, clock.step, spectral_radius, scenario.fixed_speed
        ),
        recorder=outputs.build_recorder(turbine, parts, clock.samples, scenario),
        first_step=clock.first_step,
        steps=clock.first_step,
        steps_per_sample=clock.steps_per_sample,
        gearbox_efficiency=turbine.drivetrain.gearbox_efficiency,
        pitch_moves_mass=turbine.blade.beam.assumed_modes is None,
    )
    if tuned:
        notes += tune(turbine).notes
    if scenario.controller:
        notes += add_alleviation(simulation.control, turbine)
    if scenario.stepping.precision == "single":
        simulation.to_single()
        offshore, stall = simulation.system.offshore, simulation.system.rotor.stall
        offshore.plug_in, stall.model = in_single(offshore.plug_in), in_single(stall.model)
        simulation.single = True
    return simulation, notes


def is_parked(turbine: Turbine, scenario: Scenario) -> bool:
    """Or idling: nothing controls the rotor, and it starts all but still."""
    if scenario.controller or scenario.start is None:
        return False
    return abs(scenario.start.rotor_speed) * turbine.rotor_radius < _IDLING_TIP_SPEED


def _run(turbine: Turbine, scenario: Scenario, progress: Progress) -> History:
    clock = plan_clock(turbine, scenario)
    simulation, notes = prepare(turbine, scenario, clock)
    parts, recorder = discretise(turbine, scenario.mesh), simulation.recorder
    devices = list(device_views(simulation.system, turbine, parts))
    devices += platform_views(simulation.system, turbine)
    views = outputs.channel_views(recorder, turbine) | {name: view for name, _, view in devices}
    views.update(detail_views(simulation.system, recorder, scenario.details))
    tapped = attach(recorder.taps, views, clock.samples)
    library = None
    if isinstance(scenario.controller, ExternalController):
        library = Library(scenario.controller, turbine, clock.step, _mean_wind(scenario.wind))
        library.attach(simulation.control, clock.first_step * clock.step)
    _step_to_the_end(simulation, clock, library, progress)
    if library:
        notes += library.notes
        library.close()
    of_devices = {name: Channel(tapped.pop(name), units) for name, units, _ in devices}
    channels = outputs.recorded_channels(tapped, turbine) | of_devices
    history = History(
        time=np.arange(clock.samples, dtype=np.float64) * scenario.stepping.output_step,
        channels=channels | resultant_channels(channels),
        loads=outputs.recorded_loads(recorder, turbine),
        blade_stations=outputs.blade_stations(turbine, parts),
        tower_stations=outputs.tower_stations(turbine, parts),
        time_step=clock.step,
        spanwise=outputs.recorded_spanwise(recorder, turbine),
        events=tuple(LoggedEvent(*fired) for fired in fired_actions(simulation.control.actions)),
        notes=notes,
        details=recorded_details(tapped, simulation.system),
    )
    notes += _strike_warning(history) + teeter_warning(history)
    notes += motion_warnings(history, turbine, scenario.wind)
    return replace(history, notes=notes)


def _mean_wind(wind: WindField) -> float:
    """Over the time, in the middle of a box that holds the mean flow."""
    if wind.box and wind.box.includes_mean:
        _, across, up, _ = wind.box.velocity.shape
        return float(wind.box.velocity[:, across // 2, up // 2, 0].mean(dtype=np.float64))
    return float(wind.mean.speed.mean())


def _step_to_the_end(
    simulation: Simulation, clock: Clock, library: Library | None, progress: Progress
) -> None:
    while simulation.steps < clock.last_step:
        until = min(simulation.steps + _STEPS_BETWEEN_REPORTS, clock.last_step)
        status = advance(simulation, until)
        time = simulation.steps * clock.step
        if library and status != ABORTED:
            library.require_followed_demands()
        if status == DIVERGED:
            raise Diverged(f"diverged at {time:.2f} s, with a time step of {clock.step:.4g} s")
        if status == ABORTED and library:
            raise ControllerError(
                f"the controller library stopped at {time:.2f} s: {library.message}"
            )
        progress((until - clock.first_step) / (clock.last_step - clock.first_step))


def _strike_warning(history: History) -> tuple[Note, ...]:
    gaps = np.min(history.of_blades("tower_clearance"), axis=0)
    if gaps.min() > 0:
        return ()
    text = f"a blade's tip is inside the tower at {history.time[np.argmax(gaps <= 0)]:.2f} s"
    return (Note("warning", "tower clearance", f"{text}; contact is not modelled"),)
