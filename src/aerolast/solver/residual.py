"""The one statement of the physics. Time stepping, steady states and linearisation all call it."""

import math

from aerolast.aero.induction import update_induction
from aerolast.aero.inflow import resolve_inflow
from aerolast.aero.stall.four_state import update_airfoils
from aerolast.aero.stall.reynolds import update_reynolds
from aerolast.numerics.across import of_lane
from aerolast.numerics.functions import absolute, sqrt
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.plug_in import call_plug_in
from aerolast.numerics.vectors import cross, dot, zero
from aerolast.solver.system import AERODYNAMICS, SOLVE, STRUCTURE, WIND, System
from aerolast.structure.tree import (
    accelerate_tree,
    balance_tree,
    load_tree,
    move_tree,
    of_hub,
    shaft_direction,
)
from aerolast.wind.sampling import wind_at


@kernel
def residual(system: System, inflow_step: float, stall_step: float) -> None:
    """The unbalanced generalised forces for the tree's coordinates, rates and accelerations.

    The aerodynamic states go from the rotor's present row, over these steps, into its other row.
    """
    system.stage = STRUCTURE
    move_tree(system.tree)
    _place_rotor(system)
    _place_nodes(system)
    system.stage = WIND
    system.hub_wind = wind_at(system.wind, Vector(0.0, 0.0, system.hub_height))
    if system.rotor.air_density > 0.0:
        if system.rotor.sector.points:
            _sample_sector_wind(system)
        else:
            _sample_blade_wind(system)
        system.stage = AERODYNAMICS
        resolve_inflow(system.rotor)
        update_reynolds(system.rotor)
        update_induction(system.rotor, inflow_step)
        update_airfoils(system.rotor, stall_step)
        _apply_blade_loads(system)
        _apply_drag(system)
    system.stage = STRUCTURE
    accelerate_tree(system.tree)
    if system.offshore.plug_in:
        call_plug_in(system.offshore.plug_in, system, system.wind.now.time)
    load_tree(system.tree)
    balance_tree(system.tree)
    system.stage = SOLVE


@kernel
def _place_rotor(system: System) -> None:
    tree, disk, tower = system.tree, system.rotor.disk, system.rotor.tower
    disk.centre, disk.axis = of_lane(tree.hub.position, 0), of_lane(shaft_direction(tree), 0)
    disk.pitch_axis = tree.blades.root.axes.z
    disk.rotor_speed = of_hub(tree, tree.rates)[0]
    tower.top_deflection = of_lane(tree.nacelle.position, 0) - system.tower_top
    if tree.hull.floats:
        origin = of_lane(tree.hull.body.position, 0)
        tilt = of_lane(tree.hull.body.axes.z, 0) - Vector(0.0, 0.0, 1.0)
        tower.shift, tower.lean = origin + tilt * tower.foot, tilt * (tower.top - tower.foot)
        tower.top_deflection -= origin + tilt * system.tower_top.z


@kernel
def _place_nodes(system: System) -> None:
    blades, rotor = system.tree.blades, system.rotor
    for lane in range(len(blades.owners)):
        root, origin = of_lane(blades.root.axes, lane), of_lane(blades.root.position, lane)
        for group in range(rotor.groups):
            index, attachment = lane * rotor.groups + group, system.attachments[group]
            node, segment = rotor.nodes[index], blades.segments[index]
            axes, spin = segment.axes, segment.spin
            arm = axes @ attachment.centre
            node.position = origin + root @ (segment.position + arm)
            node.velocity = root @ (segment.velocity + cross(spin, arm))
            node.chordwise = root @ (axes @ attachment.chordwise)
            node.normal = root @ (axes @ attachment.normal)
            node.pitch_rate = dot(spin, axes @ attachment.spanwise)


@kernel
def _sample_blade_wind(system: System) -> None:
    nodes = system.rotor.nodes
    for index in range(len(nodes)):
        nodes[index].wind = wind_at(system.wind, nodes[index].position)


@kernel
def _sample_sector_wind(system: System) -> None:
    """As in AeroDyn, the mean stands in for the node's wind in its loads too."""
    nodes, disk, sector = system.rotor.nodes, system.rotor.disk, system.rotor.sector
    for index in range(len(nodes)):
        nodes[index].wind = zero()
    for point in range(sector.points):
        angle = sector.start + point * sector.spacing
        sin, cos = math.sin(angle), math.cos(angle)
        for index in range(len(nodes)):
            node = nodes[index]
            ahead = cross(disk.axis, node.position - disk.centre)
            position = node.position + ahead * sin + cross(disk.axis, ahead) * (1.0 - cos)
            node.wind = node.wind + wind_at(system.wind, position) * (1.0 / sector.points)


@kernel
def _apply_blade_loads(system: System) -> None:
    """A tip brake drags along the outermost chord, and is too small to change the induction."""
    blades, rotor = system.tree.blades, system.rotor
    for lane in range(len(blades.owners)):
        brake = of_lane(system.tip_drag_area, lane) * (0.5 * rotor.air_density)
        for group in range(rotor.groups):
            index, attachment = lane * rotor.groups + group, system.attachments[group]
            node, segment = rotor.nodes[index], blades.segments[index]
            node.chordwise_force += _drag(brake * rotor.elements[index].is_tip, node.chordwise_flow)
            chordwise, normal = node.chordwise_force, node.normal_force
            if rotor.induction.blade_frame:  # whose sections are turned out of their segments
                force = node.chordwise * chordwise + node.normal * normal
                force = force @ of_lane(blades.root.axes, lane) @ segment.axes
            else:
                force = attachment.chordwise * chordwise + attachment.normal * normal
            segment.applied_force = force
            pitching = attachment.spanwise * node.moment
            segment.applied_moment = cross(attachment.centre, force) + pitching


@kernel
def _apply_drag(system: System) -> None:
    """The tower meets the wind of its undeflected axis."""
    half_density, tower = 0.5 * system.rotor.air_density, system.tree.tower
    for group in range(tower.groups):
        strip, segment = system.tower_strips[group], tower.segments[group]
        wind = wind_at(system.wind, Vector(0.0, 0.0, strip.height)) @ of_lane(tower.root.axes, 0)
        flow = (
            wind - segment.velocity - cross(segment.spin, segment.axes.z * strip.arm)
        ) @ segment.axes
        across = Vector(flow.x, flow.y, 0.0)
        force = across * (half_density * strip.drag_area * sqrt(dot(across, across)))
        segment.applied_force = force
        segment.applied_moment = Vector(-force.y, force.x, 0.0) * strip.arm
    nacelle, area, arm = system.tree.nacelle, system.nacelle_drag_area, system.nacelle_drag_centre
    passing = system.hub_wind @ nacelle.axes - nacelle.velocity - cross(nacelle.spin, arm)
    drag = Vector(_drag(area.x, passing.x), _drag(area.y, passing.y), _drag(area.z, passing.z))
    nacelle.applied_force = drag * half_density
    nacelle.applied_moment = cross(arm, nacelle.applied_force)


@inline
def _drag(area: Lanes, speed: Lanes) -> Lanes:
    return area * speed * absolute(speed)
