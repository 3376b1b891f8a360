"""The turbine as a tree: ground, any platform, tower, nacelle, generator and hub, blades.

Tower, nacelle and generator hold the same values in every lane. From the hub on, each lane is a
blade; the hub's lanes turn with their blades and share its mass.
"""

import math

from aerolast.numerics.across import blade_sum
from aerolast.numerics.functions import spread
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes, Matrix, Vector
from aerolast.numerics.records import Record, SharedMatrix, Table
from aerolast.numerics.vectors import about_x, about_z, cayley, cross, dot, sum_over_blades, zero
from aerolast.structure.beam import (
    BeamState,
    accelerate_beam,
    balance_beam,
    copy_acceleration,
    copy_motion,
    load_beam,
    move_beam,
)
from aerolast.structure.body import Body, accelerate, load, load_on_parent, move
from aerolast.structure.devices.induction import Induction, find_torque
from aerolast.structure.devices.sliders import (
    Sliders,
    accelerate_sliders,
    balance_sliders,
    nacelle_load,
)
from aerolast.structure.devices.stops import Stop, stop_force
from aerolast.structure.floating.hull import Hull, accelerate_hull, balance_hull, move_hull

# The rigid joints' coordinates follow the tower's, in this order; the blades' come last.
YAW, TWIST, TEETER, AZIMUTH = range(4)
RIGID_JOINTS = 4


class Driven(Record):
    """An angle that an actuator prescribes."""

    angle: Lanes
    rate: Lanes
    acceleration: Lanes


class Spring(Record):
    free: bool  # else the joint is rigid
    stiffness: float
    damping: float


class Tree(Record):
    coordinates: Table[Lanes]  # all of them; the beams' tables are parts of these four
    rates: Table[Lanes]
    accelerations: Table[Lanes]
    residual: Table[Lanes]
    hull: Hull
    tower: BeamState
    tower_top: Body  # its last segment
    nacelle: Body
    generator: Body  # its spin inertia alone
    hub: Body
    blades: BeamState
    tower_sliders: Sliders  # with the nacelle's
    blade_sliders: Sliders
    shaft_axes: SharedMatrix  # in the nacelle's
    blade_azimuth: Lanes  # ahead of blade 1
    blade_count: int
    present: Lanes  # 1 in the lanes that are blades
    unpitched_root: Matrix  # in the hub's axes
    gear_ratio: float
    yaw_spring: Spring  # the yaw coordinate is its twist, on top of the driven yaw
    shaft: Spring  # the azimuth coordinate is the generator's; the hub is ahead by the twist
    teeter: Spring
    hinge: Vector  # the teeter's axis, in the hub's axes
    stops: Table[Stop]
    induction: Induction
    # Inputs.
    yaw: Driven
    pitch: Driven
    load_torque: float  # N m, of generator and gearbox losses, on the slow shaft


@inline
def rigid_joint(tree: Tree, values: Table[Lanes], joint: int) -> Lanes:
    return values[len(tree.tower.residual) + joint]


@inline
def of_hub(tree: Tree, values: Table[Lanes]) -> Lanes:
    """The hub's azimuth, speed or acceleration."""
    return rigid_joint(tree, values, AZIMUTH) + rigid_joint(tree, values, TWIST)


@inline
def shaft_direction(tree: Tree) -> Vector:
    """Downwind, in ground axes. As in AeroDyn, it teeters with the hub."""
    return tree.hub.axes.x


@inline
def square_hub(tree: Tree) -> Matrix:
    """The hub's axes in the nacelle's, with no teeter."""
    return tree.shaft_axes @ about_x(of_hub(tree, tree.coordinates) + tree.blade_azimuth)


@kernel
def move_tree(tree: Tree) -> None:
    nacelle, hub, root = tree.nacelle, tree.hub, tree.blades.root
    shaft = tree.shaft_axes.x
    if tree.hull.floats:
        move_hull(tree.hull, tree.tower)
    move_beam(tree.tower)
    copy_motion(tree.tower, tree.tower.last, tree.tower_top)
    nacelle.turn = about_z(tree.yaw.angle + rigid_joint(tree, tree.coordinates, YAW))
    nacelle.swivel = Vector(0.0, 0.0, tree.yaw.rate + rigid_joint(tree, tree.rates, YAW))
    move(nacelle, tree.tower_top)
    tree.generator.swivel = shaft * (tree.gear_ratio * rigid_joint(tree, tree.rates, AZIMUTH))
    move(tree.generator, nacelle)
    hub.turn = square_hub(tree)
    hub.swivel = shaft * of_hub(tree, tree.rates)
    if tree.teeter.free:
        half_angle = 0.5 * rigid_joint(tree, tree.coordinates, TEETER)[0]
        hub.turn = hub.turn @ cayley(tree.hinge * (2.0 * math.tan(half_angle)))
        hub.swivel += (hub.turn @ tree.hinge) * rigid_joint(tree, tree.rates, TEETER)
    move(hub, nacelle)
    root.turn = tree.unpitched_root @ about_z(-tree.pitch.angle)
    root.swivel = tree.unpitched_root.z * -tree.pitch.rate
    move(root, hub)
    move_beam(tree.blades)


@kernel
def load_tree(tree: Tree) -> None:
    """Inward. The bodies have their accelerations and their applied loads."""
    blades = tree.blades
    load_beam(blades, zero(), zero())
    load(blades.root, blades.root_force, blades.root_moment)
    force, moment = load_on_parent(blades.root)
    load(tree.hub, force, moment)
    load(tree.generator, zero(), zero())
    force, moment = load_on_parent(tree.hub)
    rider_force, rider_moment = nacelle_load(tree.tower_sliders)
    moment = sum_over_blades(moment, tree.present) + tree.generator.moment + rider_moment
    load(tree.nacelle, sum_over_blades(force, tree.present) + rider_force, moment)
    force, moment = load_on_parent(tree.nacelle)
    load_beam(tree.tower, force, moment)


@kernel
def accelerate_tree(tree: Tree) -> None:
    shaft, accelerations = tree.shaft_axes.x, tree.accelerations
    if tree.hull.floats:
        accelerate_hull(tree.hull, tree.tower)
    accelerate_beam(tree.tower)
    copy_acceleration(tree.tower, tree.tower.last, tree.tower_top)
    yawing = Vector(0.0, 0.0, tree.yaw.acceleration + rigid_joint(tree, accelerations, YAW))
    accelerate(tree.nacelle, tree.tower_top, zero(), yawing)
    spinning_up = shaft * (tree.gear_ratio * rigid_joint(tree, accelerations, AZIMUTH))
    accelerate(tree.generator, tree.nacelle, zero(), spinning_up)
    turning = shaft * of_hub(tree, accelerations)
    if tree.teeter.free:
        turning += (tree.hub.turn @ tree.hinge) * rigid_joint(tree, accelerations, TEETER)
        turning += cross(shaft, tree.hub.swivel) * of_hub(tree, tree.rates)
    accelerate(tree.hub, tree.nacelle, zero(), turning)
    pitching = tree.unpitched_root.z * -tree.pitch.acceleration
    accelerate(tree.blades.root, tree.hub, zero(), pitching)
    accelerate_beam(tree.blades)
    if tree.tower.has_riders:
        accelerate_sliders(tree.tower_sliders, tree.tower, tree.nacelle)
    if tree.blades.has_riders:
        accelerate_sliders(tree.blade_sliders, tree.blades, tree.nacelle)


@kernel
def balance_tree(tree: Tree) -> None:
    """Fill the residual from the loads."""
    balance_beam(tree.tower)
    balance_beam(tree.blades)
    balance_sliders(tree.tower_sliders, tree.tower.residual)
    balance_sliders(tree.blade_sliders, tree.blades.residual)
    if tree.hull.floats:
        balance_hull(tree.hull, tree.tower)
    first, shaft = len(tree.tower.residual), tree.shaft_axes.x
    shaft_torque = blade_sum(dot(tree.hub.moment, shaft), tree.present)
    generator_torque = tree.gear_ratio * dot(tree.generator.moment, shaft)
    _balance_spring(tree, tree.yaw_spring, first + YAW, tree.nacelle.moment.z)
    _balance_spring(tree, tree.shaft, first + TWIST, shaft_torque)
    tree.residual[first + AZIMUTH] = shaft_torque + generator_torque - tree.load_torque
    if tree.teeter.free:
        rocking = blade_sum(dot(tree.hub.moment, tree.hub.turn @ tree.hinge), tree.present)
        _balance_spring(tree, tree.teeter, first + TEETER, rocking)
    if len(tree.induction.curve):
        find_torque(tree.induction, tree.rates[first + AZIMUTH][0])
        tree.residual[first + AZIMUTH] -= tree.induction.now.load
    for index in range(len(tree.stops)):
        stop = tree.stops[index]
        tree.residual[stop.row] += stop_force(
            stop, tree.coordinates[stop.row], tree.rates[stop.row]
        )


@inline
def _balance_spring(tree: Tree, spring: Spring, index: int, torque: Lanes) -> None:
    held = spring.stiffness * tree.coordinates[index] + spring.damping * tree.rates[index]
    tree.residual[index] = torque - held if spring.free else spread(0.0)
