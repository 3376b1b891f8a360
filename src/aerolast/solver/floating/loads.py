"""Puts the water's and the moorings' loads on the platform."""

import math

from aerolast.numerics.across import total
from aerolast.numerics.functions import absolute, spread
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Vector
from aerolast.numerics.plug_in import PlugIn
from aerolast.numerics.vectors import about_z, dot, zero
from aerolast.sea.kinematics import Kinematics, column_elevation, set_sea_time
from aerolast.solver.floating.lines import advance_lines, mooring_load
from aerolast.solver.floating.members import load_members, members_buoyancy
from aerolast.solver.floating.records import Block, Floater
from aerolast.solver.system import System
from aerolast.structure.body import Body


@PlugIn
def load_platform(system: System, time: float) -> None:
    offshore, hull = system.offshore, system.tree.hull.body
    floater, sea, axes = system.floater, offshore.sea, hull.axes
    set_sea_time(sea, time)
    share = 0.0
    if floater.step > 0.0:
        share = min((time - floater.start) / floater.rise_time, 1.0) if floater.rise_time else 1.0
        share *= share * (3.0 - 2.0 * share)
        if time > floater.time:  # once a step, from the predicted motion
            _remember(floater, hull)
            advance_lines(floater.moorings, hull, time, floater.step, share)
            load_members(floater.members, sea, hull, share)
            floater.time = time
    else:
        load_members(floater.members, sea, hull, share)
    offshore.elevation = spread(share * column_elevation(sea, 0))
    floater.angles = Vector(
        math.atan2(axes.y.z[0], axes.z.z[0]),
        math.asin(min(max(-axes.x.z[0], -1.0), 1.0)),
        math.atan2(axes.x.y[0], axes.x.x[0]),
    )
    gravity = system.tree.hull.ground.acceleration @ axes
    force, moment = floater.members.force, floater.members.moment
    for block, shift, turn in (
        (floater.own_added_mass, hull.acceleration - gravity, hull.spin_rate),
        (floater.damping, hull.velocity, hull.spin),
        (floater.quadratic_damping, _signed_squares(hull.velocity), _signed_squares(hull.spin)),
    ):
        force, moment = _less(force, moment, block, shift, turn)
    # Potential flow's added mass shifts in level axes, but turns in the platform's. Else a spar
    # that heels would have a share of its added inertia in roll, far above its own, in yaw.
    level = about_z(floater.angles.z)
    quickening = (axes @ (hull.acceleration - gravity)) @ level
    resisted, moment = _less(zero(), moment, floater.added_mass, quickening, hull.spin_rate)
    force, moment = axes @ force + level @ resisted, axes @ moment
    raised = hull.position - Vector(0.0, 0.0, floater.tide)
    force, moment = _less(force, moment, floater.stiffness, raised, floater.angles)
    lift, righting = _buoyancy(floater, hull)
    force += lift + floater.preload_force + floater.memory_force + floater.drift_force
    moment += righting + floater.preload_moment + floater.memory_moment + floater.drift_moment
    force += _waves(floater, sea, 0) * share
    moment += _waves(floater, sea, 3) * share
    offshore.force, offshore.moment = force, moment
    lumped = floater.step > 0.0 and len(floater.moorings.bundles) > 0
    pull, twist = mooring_load(floater.moorings, hull, time, lumped)
    hull.applied_force, hull.applied_moment = (force + pull) @ axes, (moment + twist) @ axes


@kernel
def _less(
    force: Vector, moment: Vector, block: Block, shift: Vector, turn: Vector
) -> tuple[Vector, Vector]:
    return (
        force - block.force_shift @ shift - block.force_turn @ turn,
        moment - block.moment_shift @ shift - block.moment_turn @ turn,
    )


@inline
def _signed_squares(v: Vector) -> Vector:
    return Vector(v.x * absolute(v.x), v.y * absolute(v.y), v.z * absolute(v.z))


@inline
def _waves(floater: Floater, sea: Kinematics, first: int) -> Vector:
    table, before, after = floater.waves, sea.before, sea.after
    early = Vector(table[before, first], table[before, first + 1], table[before, first + 2])
    late = Vector(table[after, first], table[after, first + 1], table[after, first + 2])
    return early + (late - early) * sea.share


@kernel
def _remember(floater: Floater, hull: Body) -> None:
    force, moment = zero(), zero()
    for index in range(len(floater.oscillators)):
        each = floater.oscillators[index]
        drive = dot(each.force, hull.slide) + dot(each.moment, hull.swivel)
        state = Vector(each.position, each.rate, 0.5 * (drive + each.drive))
        each.position, each.rate = dot(each.to_position, state), dot(each.to_rate, state)
        each.drive = drive
        force, moment = force - each.force * each.rate, moment - each.moment * each.rate
    floater.memory_force, floater.memory_moment = total(force), total(moment)


@kernel
def _buoyancy(floater: Floater, hull: Body) -> tuple[Vector, Vector]:
    """In ground axes, up to the still surface: linear in potential flow, and exact for columns."""
    angles, level = floater.angles, floater.tide - hull.position.z[0]
    linear = floater.buoyancy - floater.restoring @ Vector(angles.x, angles.y, -level)
    lift, moment = members_buoyancy(floater.members, hull, level)
    moment += about_z(angles.z) @ Vector(linear.x, linear.y, 0.0)
    return Vector(0.0, 0.0, linear.z + lift), moment
