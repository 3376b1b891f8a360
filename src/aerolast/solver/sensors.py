"""Quantities that are read off the evaluated system, for controllers and for the record."""

from aerolast.aero.tower_influence import tower_section
from aerolast.control.signals import Measurements
from aerolast.numerics.across import total
from aerolast.numerics.functions import maximum, spread, sqrt, where
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.vectors import cross, dot, sum_over_blades, zero
from aerolast.solver.system import System
from aerolast.structure.beam import segment_at
from aerolast.structure.tree import AZIMUTH, YAW, Tree, of_hub, rigid_joint


@kernel
def measure_motion(measured: Measurements, system: System, time: float) -> None:
    tree = system.tree
    measured.time = time
    measured.generator_speed = rigid_joint(tree, tree.rates, AZIMUTH)[0]
    measured.rotor_speed = of_hub(tree, tree.rates)[0]
    measured.azimuth = of_hub(tree, tree.coordinates)[0]
    measured.yaw = (tree.yaw.angle + rigid_joint(tree, tree.coordinates, YAW))[0]
    measured.platform_yaw = system.floater.angles.z[0]
    measured.rotor_wind_speed = system.rotor.disk.wind_speed
    measured.hub_wind = system.hub_wind
    measured.nacelle_velocity = tree.nacelle.velocity


@kernel
def measure_loads(measured: Measurements, system: System) -> None:
    tree = system.tree
    coned = tree.blades.root.moment @ tree.unpitched_root
    measured.root_moment = Vector(-coned.y, coned.x, coned.z)
    measured.hub_force, measured.hub_moment = hub_load(tree)
    measured.yaw_bearing_moment = tree.nacelle.moment @ tree.nacelle.turn
    measured.tower_top_acceleration = tree.nacelle.turn @ tower_top_acceleration(tree)
    measured.nacelle_spin_rate = tree.nacelle.spin_rate @ tree.shaft_axes


@kernel
def hub_load(tree: Tree) -> tuple[Vector, Vector]:
    force = sum_over_blades(tree.hub.force, tree.present)
    moment = sum_over_blades(tree.hub.moment, tree.present)
    return force @ tree.shaft_axes, moment @ tree.shaft_axes


@inline
def tower_top_acceleration(tree: Tree) -> Vector:
    """In the nacelle's axes, without gravity."""
    return tree.nacelle.acceleration - tree.hull.ground.acceleration @ tree.nacelle.axes


@kernel
def thrust_and_torque(system: System) -> tuple[float, float]:
    disk, forces, moments = system.rotor.disk, zero(), zero()
    for index in range(len(system.rotor.nodes)):
        node = system.rotor.nodes[index]
        force = node.chordwise * node.chordwise_force + node.normal * node.normal_force
        forces += force
        moments += cross(node.position - disk.centre, force)
        moments += cross(node.normal, node.chordwise) * node.moment
    return total(dot(forces, disk.axis))[0], total(dot(moments, disk.axis))[0]


@kernel
def tower_clearance(system: System, point: Vector, deflected: bool) -> Lanes:
    """From a point to the tower's surface; above the tower, to its top."""
    centre_x, centre_y = spread(0.0), spread(0.0)
    tower, height, upright = system.tree.tower, point.z, spread(1.0)
    if deflected and system.tree.hull.floats:
        hull = system.tree.hull.body
        height, upright = dot(point - hull.position, hull.axes.z), hull.axes.z.z
    above = maximum(height - system.tower_top.z, 0.0)
    for index in range(tower.last + 1 if deflected else 0):
        segment = segment_at(tower, 0, index)
        joint = tower.root.position + tower.root.axes @ segment.position
        rise = point.z - above - joint.z
        centre = joint + tower.root.axes @ segment.axes.z * rise
        centre_x = where(rise > 0.0, centre.x, centre_x)
        centre_y = where(rise > 0.0, centre.y, centre_y)
    x, y = point.x - centre_x, point.y - centre_y
    gap = upright * sqrt(x * x + y * y) - tower_section(system.rotor.tower, height)[0]
    return where(above > 0.0, sqrt(gap * gap + above * above), gap)
