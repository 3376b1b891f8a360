"""The compiled time loop."""

from aerolast.control.system import Control, control_step
from aerolast.numerics.functions import spread
from aerolast.numerics.jit import entry_point, inline, kernel
from aerolast.numerics.record_access import record_at
from aerolast.numerics.records import Record
from aerolast.numerics.subnormals import flush_subnormals, restore_subnormals
from aerolast.solver.output.recorder import Recorder, record
from aerolast.solver.sensors import measure_loads, measure_motion
from aerolast.solver.stepping.integrator import (
    Integrator,
    find_initial_accelerations,
    integrate_step,
)
from aerolast.solver.system import CONTROLLER, OUTPUT, SOLVE, System
from aerolast.structure.devices.induction import find_torque
from aerolast.structure.tree import accelerate_tree, load_tree
from aerolast.wind.sampling import set_wind_time

GOING, DIVERGED, ABORTED = range(3)


class Simulation(Record):
    system: System
    control: Control
    integrator: Integrator
    recorder: Recorder
    first_step: int  # counted from time 0, so negative during the transient
    steps: int
    steps_per_sample: int
    single: bool  # after `to_single`
    gearbox_efficiency: float
    pitch_moves_mass: bool  # ElastoDyn's blades take a new pitch without having moved


_in_single, _in_double = record_at(Simulation, single=True), record_at(Simulation)


def advance(simulation: Simulation, until: int) -> int:
    """Step until the step count is `until`."""
    compiled = advance_in_single if simulation.single else _advance_in_double
    return compiled(simulation.address, until)


@entry_point
def advance_in_single(address: int, until: int) -> int:
    before = flush_subnormals()
    status = _advance(_in_single(address), until)
    restore_subnormals(before)
    return status


@entry_point
def _advance_in_double(address: int, until: int) -> int:
    return _advance(_in_double(address), until)


@kernel
def _advance(simulation: Simulation, until: int) -> int:
    system, control, integrator = simulation.system, simulation.control, simulation.integrator
    if simulation.steps == simulation.first_step:
        set_wind_time(system.wind, simulation.steps * integrator.step)
        _apply_actuators(simulation)
        find_initial_accelerations(integrator, system)
        _observe(simulation)
    while simulation.steps < until:
        system.stage = CONTROLLER
        if not control_step(control, integrator.step):
            return ABORTED
        _apply_actuators(simulation)
        system.stage = SOLVE
        simulation.steps += 1
        set_wind_time(system.wind, simulation.steps * integrator.step)
        if not integrate_step(integrator, system):
            return DIVERGED
        _observe(simulation)
    return GOING


@inline
def _apply_actuators(simulation: Simulation) -> None:
    tree, actuators = simulation.system.tree, simulation.control.actuators
    pitch, yaw = actuators.pitch, actuators.yaw
    tree.pitch.angle = pitch.value
    if simulation.pitch_moves_mass:
        tree.pitch.rate, tree.pitch.acceleration = pitch.rate, pitch.acceleration
    tree.yaw.angle, tree.yaw.rate, tree.yaw.acceleration = yaw.value, yaw.rate, yaw.acceleration
    rotor = simulation.system.rotor
    rotor.flap_angle, rotor.flap_rate = actuators.flap.value, actuators.flap.rate
    efficiency = simulation.gearbox_efficiency
    torque = 0.0 if simulation.control.on_grid else actuators.torque
    tree.load_torque = torque * (1 / efficiency if torque > 0 else efficiency)
    tree.induction.connected = simulation.control.contactor.closed
    simulation.system.tip_drag_area = spread(simulation.control.tip_brake.area)
    simulation.integrator.brake_capacity = actuators.brake_capacity


@kernel
def _observe(simulation: Simulation) -> None:
    system, control, integrator = simulation.system, simulation.control, simulation.integrator
    system.stage = OUTPUT
    measure_motion(control.measured, system, simulation.steps * integrator.step)
    if control.on_grid:
        find_torque(system.tree.induction, control.measured.generator_speed)
        generator = system.tree.induction.now
        control.actuators.torque, control.actuators.losses = generator.torque, generator.losses
    sampled = simulation.steps >= 0 and simulation.steps % simulation.steps_per_sample == 0
    senses_loads = control.has_library or control.has_flaps or control.has_cyclic_pitch
    if sampled or senses_loads:
        accelerate_tree(system.tree)  # again, now with the corrected accelerations
        load_tree(system.tree)
    if senses_loads:
        measure_loads(control.measured, system)
    if sampled:
        record(simulation.recorder, system, control, integrator.brake_torque)
