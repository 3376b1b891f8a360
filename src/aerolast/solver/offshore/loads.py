"""Puts the water's and the soil's loads on the tower's segments. Compiled only for who has them."""

from aerolast.numerics.across import of_lane
from aerolast.numerics.functions import spread
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Vector
from aerolast.numerics.plug_in import PlugIn
from aerolast.numerics.vectors import cayley_vector, cross, zero
from aerolast.sea.kinematics import column_elevation, column_flow, set_sea_time, wet_level
from aerolast.sea.morison import across, wave_load
from aerolast.sea.soil import secant_stiffness
from aerolast.solver.offshore.records import Offshore, Strip
from aerolast.solver.system import System
from aerolast.structure.beam import BeamState, Segment, segment_at


@PlugIn
def load_pile(system: System, time: float) -> None:
    """The segments have their accelerations, and the wind's drag if there is air.

    The tower's root has the ground's axes.
    """
    tower, offshore = system.tree.tower, system.offshore
    if system.rotor.air_density == 0.0:
        for group in range(tower.groups):
            tower.segments[group].applied_force = tower.segments[group].applied_moment = zero()
    if len(offshore.strips):
        set_sea_time(offshore.sea, time)
        _load_with_water(offshore, tower)
    if len(offshore.springs):
        _load_with_soil(offshore, tower)
        _measure_mudline(offshore, tower)


@kernel
def _load_with_water(offshore: Offshore, tower: BeamState) -> None:
    """The sea is looked up on the undeflected axis."""
    strips, index, foot = offshore.strips, 0, of_lane(tower.root.position, 0)
    offshore.elevation = spread(column_elevation(offshore.sea, 0))
    surface = wet_level(offshore.sea, offshore.elevation[0])
    offshore.force = offshore.moment = zero()
    while index < offshore.lasting_strips or (
        index < len(strips) and strips[index].bottom < surface
    ):
        segment, force, moment = strips[index].segment, zero(), zero()
        body = segment_at(tower, 0, segment)
        while index < len(strips) and strips[index].segment == segment:
            on_strip, about_joint = _strip_load(offshore, strips[index], body, surface)
            force, moment, index = force + on_strip, moment + about_joint, index + 1
        body.applied_force += force
        body.applied_moment += moment
        offshore.force += body.axes @ force
        offshore.moment += body.axes @ moment + cross(foot + body.position, body.axes @ force)


@inline
def _strip_load(
    offshore: Offshore, strip: Strip, body: Segment, surface: float
) -> tuple[Vector, Vector]:
    """In the segment's axes, about its joint."""
    axis, up = Vector(0.0, 0.0, 1.0), Vector(0.0, 0.0, offshore.gravity) @ body.axes
    wet = min(max(surface - strip.bottom, 0.0), strip.length)
    middle = strip.arm + 0.5 * strip.length
    # With gravity.
    felt = body.acceleration @ body.axes + _swing(body.spin_rate @ body.axes, middle)
    added = wet if offshore.added_mass_follows_waves else strip.submerged * strip.length
    carried = felt * (strip.fill * strip.length) + (felt - up) * (strip.section.added * added)
    force = Vector(-carried.x, -carried.y, strip.fill_force) - felt * (strip.growth * strip.length)
    moment = _lever(middle, force)
    if wet > 0.0:
        height, arm = strip.bottom + 0.5 * wet, strip.arm + 0.5 * wet
        flow, quickening, pressure = column_flow(offshore.sea, 0, height, offshore.elevation[0])
        flow = (flow - body.velocity) @ body.axes - _swing(body.spin @ body.axes, arm)
        load = wave_load(strip.section, axis, flow, quickening @ body.axes, up) * wet
        pressure += offshore.gravity * (offshore.sea.still_level - height)
        force += Vector(load.x, load.y, pressure * (strip.widening * wet / strip.length))
        moment += _lever(arm, load)
        if offshore.sloping_waterline and surface - strip.bottom <= strip.length:
            push = _waterline_push(offshore, strip) @ body.axes
            force, moment = force + push, moment + _lever(strip.arm + wet, push)
    return force, moment


@kernel
def _waterline_push(offshore: Offshore, strip: Strip) -> Vector:
    """Displaced weight per metre * elevation * slope. Gravity * slope slows the surface's water."""
    sea, elevation = offshore.sea, offshore.elevation[0]
    height = sea.still_level + (elevation if sea.wheeler else 0.0)
    quickening = column_flow(sea, 0, height, elevation)[1]
    return Vector(quickening.x, quickening.y, 0.0) * (-strip.section.displaced * elevation)


@kernel
def _load_with_soil(offshore: Offshore, tower: BeamState) -> None:
    for index in range(len(offshore.springs)):
        spring = offshore.springs[index]
        body = segment_at(tower, 0, spring.segment)
        place = body.position + body.axes.z * spring.arm
        rate = body.velocity + cross(body.spin, body.axes.z * spring.arm)
        stiffness = secant_stiffness(offshore.curves, index, place.x[0], place.y[0])
        pull = across(place + rate * offshore.soil_damping, Vector(0.0, 0.0, 1.0))
        force = (pull * spread(-stiffness)) @ body.axes
        body.applied_force += force
        body.applied_moment += _lever(spring.arm, force)


@inline
def _measure_mudline(offshore: Offshore, tower: BeamState) -> None:
    """It lies halfway through its joint."""
    above = segment_at(tower, 0, offshore.mudline)
    middle = above.position - above.inner_axes @ above.displacement * 0.5
    offshore.mudline_deflection = Vector(middle.x, middle.y, 0.0)
    offshore.mudline_rotation = (cayley_vector(above.inner_axes) + cayley_vector(above.axes)) * 0.5


@inline
def _swing(turning: Vector, arm: float) -> Vector:
    """The cross product with a point on the axis."""
    return Vector(turning.y * arm, turning.x * -arm, 0.0)


@inline
def _lever(arm: float, force: Vector) -> Vector:
    return _swing(force, -arm)
