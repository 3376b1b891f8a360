"""Writes one output sample of the evaluated system."""

import math

from aerolast.control.actuators import electrical_power
from aerolast.control.system import Control
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.record_access import one_of
from aerolast.numerics.records import Record, SharedVector, Single, Table
from aerolast.numerics.vectors import cayley_vector, relative
from aerolast.solver.output.stations import (
    Stations,
    record_section_loads,
    record_spanwise,
    station_load,
)
from aerolast.solver.output.taps import Taps, record_taps
from aerolast.solver.sensors import (
    hub_load,
    thrust_and_torque,
    tower_clearance,
    tower_top_acceleration,
)
from aerolast.solver.system import System
from aerolast.structure.beam import BeamState, copy_acceleration, copy_motion, segment_at, tip_pose
from aerolast.structure.body import Body
from aerolast.structure.tree import TWIST, YAW, of_hub, rigid_joint, square_hub


class Sample(Record):
    """The present one, which taps then store. See `channels` for meanings and units."""

    wind: Vector
    tower_top_deflection: Vector
    tower_top_rotation: Vector
    tower_top_acceleration: Vector
    root_flap_moment: Lanes
    root_edge_moment: Lanes
    tip_flap_deflection: Lanes
    tip_edge_deflection: Lanes
    tip_axial_deflection: Lanes
    tip_rotation: Vector  # Cayley's vector
    pitch: Lanes
    pitch_rate: Lanes
    flap: Lanes
    flap_rate: Lanes
    tower_clearance: Lanes
    rigid_tower_clearance: Lanes
    rotor_wind_speed: float
    azimuth: float
    rotor_speed: float
    rotor_acceleration: float
    generator_speed: float
    generator_torque: float
    brake_torque: float
    shaft_twist: float
    power: float
    thrust: float
    aero_torque: float
    aero_power: float
    yaw: float
    yaw_rate: float


class Recorder(Record):
    count: int  # samples written
    blades: Stations
    tower: Stations
    rest_tip: SharedVector
    tower_base: int  # which of the tower's stations
    mudline: int
    sample: Sample
    blade_bodies: Table[Body]  # for the taps: the root, then each segment; empty unless asked for
    tower_bodies: Table[Body]
    taps: Taps
    # Each has a row a sample.
    root_loads: Table[Single]  # (blade, 6)
    hub_loads: Table[Single]
    tower_top_loads: Table[Single]
    tower_base_loads: Table[Single]
    spanwise: Table[Single]  # (blade, station, column); empty unless asked for


@kernel
def record(recorder: Recorder, system: System, control: Control, brake_torque: float) -> None:
    tree, row = system.tree, recorder.count
    _record_drivetrain(recorder.sample, system, control, brake_torque)
    _record_deflections(recorder, system)
    _record_loads(recorder, system)
    record_section_loads(recorder.blades, tree.blades, row)
    record_section_loads(recorder.tower, tree.tower, row)
    if len(recorder.spanwise):
        record_spanwise(recorder.spanwise, recorder.blades, tree.blades, system.rotor, row)
    _copy_bodies(tree.blades, recorder.blade_bodies)
    _copy_bodies(tree.tower, recorder.tower_bodies)
    record_taps(recorder.taps, row)
    recorder.count += 1


@kernel
def _record_drivetrain(sample: Sample, system: System, control: Control, brake: float) -> None:
    tree, measured, actuators = system.tree, control.measured, control.actuators
    sample.wind = system.hub_wind
    sample.pitch, sample.pitch_rate = actuators.pitch.value, actuators.pitch.rate
    sample.flap, sample.flap_rate = actuators.flap.value, actuators.flap.rate
    sample.rotor_wind_speed = measured.rotor_wind_speed
    sample.azimuth, sample.rotor_speed = measured.azimuth % (2 * math.pi), measured.rotor_speed
    sample.rotor_acceleration = of_hub(tree, tree.accelerations)[0]
    sample.generator_speed = measured.generator_speed * tree.gear_ratio
    sample.generator_torque = actuators.torque / tree.gear_ratio
    sample.brake_torque = brake / tree.gear_ratio
    sample.shaft_twist = rigid_joint(tree, tree.coordinates, TWIST)[0]
    sample.power = electrical_power(actuators, measured.generator_speed)
    sample.thrust, sample.aero_torque = thrust_and_torque(system)
    sample.aero_power = sample.aero_torque * sample.rotor_speed
    sample.yaw = measured.yaw
    sample.yaw_rate = (tree.yaw.rate + rigid_joint(tree, tree.rates, YAW))[0]


@kernel
def _record_deflections(recorder: Recorder, system: System) -> None:
    sample, tree = recorder.sample, system.tree
    root, (tip, tip_axes) = tree.blades.root, tip_pose(tree.blades)
    foot, top = tree.tower.root, tree.nacelle.position - tree.hull.body.position
    sample.tower_top_deflection = top @ foot.axes - system.tower_top
    sample.tower_top_rotation = cayley_vector(relative(foot.axes, tree.tower_top.axes))
    sample.tower_top_acceleration = tower_top_acceleration(tree)
    deflection = tip - recorder.rest_tip
    sample.tip_edge_deflection, sample.tip_flap_deflection = deflection.x, -deflection.y
    sample.tip_axial_deflection, sample.tip_rotation = deflection.z, cayley_vector(tip_axes)
    sample.tower_clearance = tower_clearance(system, root.position + root.axes @ tip, True)
    turn = square_hub(tree) if tree.teeter.free else tree.hub.turn  # teeter counts as deflection
    from_hub = turn @ (root.offset + root.turn @ recorder.rest_tip)
    rigid_tip = system.tower_top + tree.nacelle.turn @ (tree.hub.offset + from_hub)
    sample.rigid_tower_clearance = tower_clearance(system, rigid_tip, False)


@kernel
def _record_loads(recorder: Recorder, system: System) -> None:
    tree, nacelle, row = system.tree, system.tree.nacelle, recorder.count
    force, moment = tree.blades.root_force, tree.blades.root_moment
    recorder.sample.root_flap_moment, recorder.sample.root_edge_moment = moment.x, moment.y
    _put(recorder.root_loads, row, tree.blade_count, force, moment)
    force, moment = hub_load(tree)
    _put(recorder.hub_loads, row, 1, force, moment)
    force, moment = nacelle.force @ nacelle.turn, nacelle.moment @ nacelle.turn
    _put(recorder.tower_top_loads, row, 1, force, moment)
    base = segment_at(tree.tower, 0, recorder.tower_base)
    station = one_of(recorder.tower.places, 0, recorder.tower_base)
    shear, bending = station_load(base, station.inboard_share)
    _put(recorder.tower_base_loads, row, 1, base.inner_axes @ shear, base.inner_axes @ bending)


@inline
def _put(table: Table[float], row: int, lanes: int, force: Vector, moment: Vector) -> None:
    for lane in range(lanes):
        first = 6 * lane
        table[row, first], table[row, first + 3] = force.x[lane], moment.x[lane]
        table[row, first + 1], table[row, first + 4] = force.y[lane], moment.y[lane]
        table[row, first + 2], table[row, first + 5] = force.z[lane], moment.z[lane]


@kernel
def _copy_bodies(beam: BeamState, bodies: Table[Body]) -> None:
    if not len(bodies):
        return
    first, root = bodies[0], beam.root
    first.position, first.axes = root.position, root.axes
    first.velocity, first.spin = root.velocity, root.spin
    first.acceleration, first.spin_rate = root.acceleration, root.spin_rate
    for index in range(beam.last + 1):
        copy_motion(beam, index, bodies[index + 1])
        copy_acceleration(beam, index, bodies[index + 1])
