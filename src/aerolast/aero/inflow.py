"""The flow that each node meets before induction, in the balance's frame and its own."""

from aerolast.aero.rotor import Node, Rotor, of_blade
from aerolast.aero.tower_influence import disturb
from aerolast.numerics.across import total
from aerolast.numerics.functions import maximum, spread, sqrt
from aerolast.numerics.jit import kernel
from aerolast.numerics.lanes import Vector
from aerolast.numerics.vectors import cross, dot, norm, zero

# A blade that is bent or coned further than this sweeps no annulus worth the name.
_LEAST_RADIUS_PER_LENGTH = 0.2


@kernel
def resolve_inflow(rotor: Rotor) -> None:
    disk = rotor.disk
    centre, axis = disk.centre, disk.axis
    flow_sum, wind_sum, reach_sum = zero(), spread(0.0), spread(0.0)
    for index in range(len(rotor.nodes)):
        node, element = rotor.nodes[index], rotor.elements[index]
        flow = disturb(rotor.tower, node.position, node.wind) - node.velocity
        arm = node.position - centre
        outward = arm - axis * dot(axis, arm)
        radius = maximum(norm(outward), 1e-3)
        radial = outward * (1.0 / radius)
        tangential = cross(radial, axis)
        # Without the rotor's own turning, which a single blade would take for a cross wind.
        flow_sum += (flow - tangential * (disk.rotor_speed * radius)) * element.weight
        wind_sum += dot(node.wind, axis) * element.weight
        reach_sum += (radius + 0.5 * element.length) * element.is_tip
        spanwise = cross(node.normal, node.chordwise)
        node.radial = radial
        node.radius = radius
        if rotor.induction.blade_frame:
            pitch_axis = of_blade(rotor, index, disk.pitch_axis)
            axial, tangential = _remove_sweep(node, axis, pitch_axis, spanwise)
            node.radius_per_length = spread(1.0)
        else:
            axial = axis
            node.radius_per_length = maximum(dot(spanwise, radial), _LEAST_RADIUS_PER_LENGTH)
        chordwise, normal = node.chordwise, node.normal
        node.axial_chordwise = dot(axial, chordwise)
        node.axial_normal = dot(axial, normal)
        node.tangential_chordwise = dot(tangential, chordwise)
        node.tangential_normal = dot(tangential, normal)
        met = flow if rotor.radial_flow else flow - radial * dot(flow, radial)
        node.axial_flow = dot(met, axial)
        node.tangential_flow = dot(met, tangential)
        node.chordwise_flow = dot(met, chordwise)
        node.normal_flow = dot(met, normal)
        node.twist_rate = node.pitch_rate - disk.rotor_speed * dot(axis, spanwise)
        pitch_rate = node.pitch_rate if rotor.coning_pitch_rate else node.twist_rate
        node.rear_flow = pitch_rate * element.rear_arm
    disk.flow, disk.wind_speed = total(flow_sum), total(wind_sum)[0]
    disk.radius = total(reach_sum)[0] / disk.blade_count


@kernel
def _remove_sweep(
    node: Node, shaft: Vector, pitch_axis: Vector, spanwise: Vector
) -> tuple[Vector, Vector]:
    """Turn the section into the plane of shaft and pitch axis, keeping its cant and its twist.

    Returns its axes with no twist: downwind, and against the rotation. This is AeroDyn's frame
    "without sweep, pitch and twist".
    """
    lagging = cross(pitch_axis, shaft)
    lagging = lagging * (1.0 / norm(lagging))
    downwind = cross(lagging, pitch_axis)
    cant_sin = dot(spanwise, downwind)
    cant_cos = sqrt(maximum(1.0 - cant_sin * cant_sin, 1e-12))
    across = downwind * cant_cos - pitch_axis * cant_sin
    twist_sin = dot(node.chordwise, downwind) / cant_cos
    twist_cos = dot(node.normal, downwind) / cant_cos
    node.chordwise = across * twist_sin + lagging * twist_cos
    node.normal = across * twist_cos - lagging * twist_sin
    return across, lagging
