"""What the airfoil models share."""

from aerolast.aero.flap import flap_loads, kirchhoff_share
from aerolast.aero.induction import section_flow
from aerolast.aero.lag import follow
from aerolast.aero.polar_table import stall_coefficients, static_coefficients
from aerolast.aero.rotor import Element, Node, Rotor, of_blade
from aerolast.numerics.formula import formula
from aerolast.numerics.functions import (
    absolute,
    atan2,
    blend,
    clip,
    maximum,
    smooth_step,
    spread,
    sqrt,
)
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes

_LARGEST_REDUCED_RATE = 1.5


@inline
def reduced_pitch_rate(node: Node, element: Element) -> Lanes:
    """A coned blade's steady spin gives no added-mass load: its acceleration cancels that."""
    rate = node.twist_rate * (1.0 / node.speed) * (0.5 * element.chord)
    return clip(rate, -_LARGEST_REDUCED_RATE, _LARGEST_REDUCED_RATE)


@formula
def root(share: Lanes) -> Lanes:
    """With a finite slope at zero."""
    return sqrt(maximum(share, 0.0) + 1e-6)


@formula
def separation_drag(attached: Lanes, static_attached: Lanes) -> Lanes:
    """The share by which a delay of separation changes the pressure drag, in Kirchhoff's flow."""
    return 0.25 * (attached - static_attached) - 0.5 * (root(attached) - root(static_attached))


@inline
def front_angle(node: Node) -> Lanes:
    """The angle of attack at the aerodynamic centre."""
    chordwise, normal = section_flow(node, node.axial_induced, node.tangential_induced)
    return atan2(normal, chordwise)


@inline
def aerodyn_weight(rotor: Rotor, index: int, angle: Lanes) -> Lanes:
    """AeroDyn fades its models into the static polar at large angles, and in still air."""
    airfoil = rotor.stall.airfoils[index]
    weight = smooth_step((airfoil.cut_out - absolute(angle)) / airfoil.fade_range)
    return weight * smooth_step(rotor.nodes[index].speed) * rotor.elements[index].stall_weight


@inline
def section_loads(
    rotor: Rotor, index: int, lift: Lanes, drag: Lanes, moment: Lanes, normal_force: Lanes
) -> tuple[Lanes, Lanes, Lanes]:
    """An element's chordwise force, normal force and moment, from coefficients."""
    node, element = rotor.nodes[index], rotor.elements[index]
    chordwise, normal = section_flow(node, node.axial_induced, node.tangential_induced)
    scale = (0.5 * rotor.air_density * element.chord * element.length) * node.speed
    return (
        scale * (drag * chordwise - lift * normal),
        scale * (lift * chordwise + drag * normal + normal_force * node.speed),
        scale * node.speed * element.moment_arm * moment,
    )


@kernel
def set_loads(
    rotor: Rotor, index: int, step: float, lift: Lanes, drag: Lanes, moment: Lanes, normal: Lanes
) -> None:
    """With those of any flap, whose circulation lags as in attached flow."""
    node, element = rotor.nodes[index], rotor.elements[index]
    if rotor.has_flaps:
        memory, passage_rate = rotor.stall.memory, node.speed * (2.0 / element.chord)
        before, after = memory[rotor.present, index], memory[1 - rotor.present, index]
        deflection = of_blade(rotor, index, rotor.flap_angle)
        rate = of_blade(rotor, index, rotor.flap_rate) / passage_rate
        angle = element.flap.angle * deflection + element.flap.rate_angle * rate
        slow = follow(before.slow_flap, after.slow_flap, angle, element.b1 * passage_rate, step)
        fast = follow(before.fast_flap, after.fast_flap, angle, element.b2 * passage_rate, step)
        angle -= element.stall_weight * (element.a1 * (angle - slow) + element.a2 * (angle - fast))
        share = kirchhoff_share(stall_coefficients(rotor.polars, index, node.angle_of_attack)[0])
        added = flap_loads(element.flap, share, element.lift_slope * angle, deflection, rate)
        lift, drag, moment = lift + added[0], drag + added[1], moment + added[2]
    loads = section_loads(rotor, index, lift, drag, moment, normal)
    node.chordwise_force, node.normal_force, node.moment = loads


@inline
def set_faded_loads(
    rotor: Rotor, index: int, step: float, angle: Lanes, lift: Lanes, drag: Lanes, moment: Lanes
) -> None:
    weight, static = (
        aerodyn_weight(rotor, index, angle),
        static_coefficients(rotor.polars, index, angle),
    )
    lift, drag = blend(static[0], lift, weight), blend(static[1], drag, weight)
    set_loads(rotor, index, step, lift, drag, blend(static[2], moment, weight), spread(0.0))
