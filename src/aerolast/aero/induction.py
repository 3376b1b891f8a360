"""Induced velocities: the momentum balance, dynamic inflow and the skewed wake.

No node iterates. One Newton step on the balance, from the present induced velocity, gives the
quasi-steady value that Oye's two filters follow (AeroDyn's theory manual, DBEMT).
"""

import math

from aerolast.aero.flap import kirchhoff_share
from aerolast.aero.lag import follow
from aerolast.aero.momentum import annulus_thrust, prandtl_loss, thrust_curve
from aerolast.aero.polar_table import stall_coefficients, static_coefficients
from aerolast.aero.rotor import Node, Rotor, of_blade
from aerolast.numerics.across import total
from aerolast.numerics.formula import formula
from aerolast.numerics.functions import (
    absolute,
    atan2,
    clip,
    maximum,
    minimum,
    smooth_step,
    spread,
    sqrt,
)
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes
from aerolast.numerics.vectors import dot, norm

_LEAST_FLOW = 0.1  # m/s; induction is bounded by the axial flow, so it dies out in reversed flow
_LEAST_THROUGH = 0.3  # of the flow; an annulus that none passes would have no steady swirl
_OYE_FEEDTHROUGH = 0.6
_INSTANT = 1e3  # 1/s, the filters' rate with dynamic inflow off


@kernel
def update_induction(rotor: Rotor, step: float) -> None:
    disk, settings = rotor.disk, rotor.induction
    axial_flow = dot(disk.flow, disk.axis)
    cross_flow = disk.flow - disk.axis * axial_flow
    cross_speed = norm(cross_flow) + 1e-9
    skew = atan2(cross_speed, axial_flow)
    skew_squared, critical, full_thrust = thrust_curve(
        skew[0], settings.skew_momentum, settings.buhl
    )
    # Momentum theory fails on a slow rotor; AeroDyn also fades it between these tip-speed ratios.
    tip_speed_ratio = disk.rotor_speed * disk.radius / (norm(disk.flow) + 1e-9)
    validity = smooth_step(tip_speed_ratio - 1.0) * settings.axial
    wake_rate = _wake_rate(rotor)
    downwind_side = cross_flow * (settings.skew_redistribution / cross_speed)
    per_radius = 1.0 / disk.radius
    for index in range(len(rotor.nodes)):
        node = rotor.nodes[index]
        before, after = rotor.states[rotor.present, index], rotor.states[1 - rotor.present, index]
        axial, tangential, loss = _balance(rotor, index, skew_squared, critical, full_thrust)
        axial, tangential = axial * validity, tangential * validity * settings.tangential
        fraction = minimum(node.radius * per_radius, 1.0)
        near_rate = wake_rate / (0.39 - 0.26 * fraction * fraction)
        wake = follow(before.axial_wake, after.axial_wake, axial, wake_rate, step)
        axial = _OYE_FEEDTHROUGH * axial + (1.0 - _OYE_FEEDTHROUGH) * wake
        axial = follow(before.axial_induced, after.axial_induced, axial, near_rate, step)
        wake = follow(before.tangential_wake, after.tangential_wake, tangential, wake_rate, step)
        tangential = _OYE_FEEDTHROUGH * tangential + (1.0 - _OYE_FEEDTHROUGH) * wake
        node.tangential_induced = follow(
            before.tangential_induced, after.tangential_induced, tangential, near_rate, step
        )
        # Pitt and Peters: more induction on the side that the wake is blown to.
        induction = clip(axial / maximum(node.axial_flow, _LEAST_FLOW), -1.0, 1.5)
        wake_skew = _tan(minimum(0.5 * (1.0 + 0.6 * induction) * skew, math.pi / 4))
        side = dot(node.radial, downwind_side)
        if not settings.blade_frame:
            side *= loss
        node.axial_induced = axial * (1.0 + wake_skew * fraction * side)


@inline
def section_flow(node: Node, axial: Lanes, tangential: Lanes) -> tuple[Lanes, Lanes]:
    """The relative flow along the chord and its normal, with these induced velocities."""
    return (
        node.chordwise_flow - axial * node.axial_chordwise + tangential * node.tangential_chordwise,
        node.normal_flow - axial * node.axial_normal + tangential * node.tangential_normal,
    )


@inline
def _balance(
    rotor: Rotor, index: int, skew_squared: float, critical: float, full_thrust: float
) -> tuple[Lanes, Lanes, Lanes]:
    """The quasi-steady axial and tangential induced velocities, and Prandtl's loss factor."""
    node, element, settings = rotor.nodes[index], rotor.elements[index], rotor.induction
    state = rotor.states[rotor.present, index]
    axial, tangential = state.axial_induced.value, state.tangential_induced.value
    chordwise, normal = section_flow(node, axial, tangential)
    # AeroDyn's balance in the blade's frame leaves out the flow's curvature, which its lift has.
    angle = atan2(normal if settings.blade_frame else normal + node.rear_flow, chordwise)
    lift, drag, _, lift_slope = static_coefficients(rotor.polars, index, angle)
    if rotor.has_flaps:
        share = kirchhoff_share(stall_coefficients(rotor.polars, index, angle)[0])
        lift += (
            share
            * of_blade(rotor, index, rotor.flap_angle)
            * element.flap.angle
            * element.lift_slope
        )
    # Blade forces per unit of annulus area and of dynamic pressure's half density, m^2/s^2.
    chords = rotor.disk.blade_count * element.chord
    solidity = (chords * (0.5 / math.pi)) / (node.radius * node.radius_per_length)
    speed = sqrt(chordwise * chordwise + normal * normal + 1e-12)
    scale = solidity * speed
    lift_axial = chordwise * node.axial_normal - normal * node.axial_chordwise
    drag_axial = chordwise * node.axial_chordwise + normal * node.axial_normal
    lift_driving = normal * node.tangential_chordwise - chordwise * node.tangential_normal
    drag_braking = chordwise * node.tangential_chordwise + normal * node.tangential_normal
    thrust = scale * (lift * lift_axial + settings.axial_drag * drag * drag_axial)
    driving = scale * (lift * lift_driving - settings.tangential_drag * drag * drag_braking)

    flow = maximum(node.axial_flow, _LEAST_FLOW)
    through, round_ = flow - axial, node.tangential_flow + tangential
    inverse_sine = sqrt(1.0 + round_ * round_ / (through * through + 1e-12))
    loss = prandtl_loss(element.tip_loss, inverse_sine)
    loss *= prandtl_loss(element.hub_loss, inverse_sine)
    mass_flow, slope = annulus_thrust(axial / flow, loss, skew_squared, critical, full_thrust)
    # Both induced velocities change the lift, so the step is taken in both at once.
    mass_flow *= flow
    swirled_flow = mass_flow
    if settings.blade_frame:  # there the parabola holds for thrust alone
        passing = maximum(through, _LEAST_THROUGH * flow)
        swirled_flow = 4.0 * loss * sqrt(passing * passing + skew_squared * flow * flow)
    thrust_left, driving_left = thrust - mass_flow * axial, driving - swirled_flow * tangential
    gain, swirling = solidity * lift_slope / speed, lift_driving * settings.tangential
    axial_stiffness = flow * slope + gain * lift_axial * lift_axial
    swirl_stiffness = swirled_flow + gain * swirling * swirling
    coupling = gain * lift_axial * swirling
    inverse = 1.0 / (axial_stiffness * swirl_stiffness - coupling * coupling)
    axial += (swirl_stiffness * thrust_left - coupling * driving_left) * inverse
    tangential += (axial_stiffness * driving_left - coupling * thrust_left) * inverse
    swirl_limit = absolute(node.tangential_flow)
    return clip(axial, -flow, 1.5 * flow), clip(tangential, -swirl_limit, swirl_limit), loss


@kernel
def _wake_rate(rotor: Rotor) -> Lanes:
    """The inverse of Oye's first time constant, 1.1 R / ((1 - 1.3 a) U)."""
    settings, disk = rotor.induction, rotor.disk
    if not settings.dynamic:
        return spread(_INSTANT)
    if settings.time_constant > 0.0:
        return spread(1.0 / settings.time_constant)
    induction = spread(0.0)
    for index in range(len(rotor.nodes)):
        target = rotor.states[rotor.present, index].axial_wake.target
        flow = maximum(rotor.nodes[index].axial_flow, _LEAST_FLOW)
        induction += rotor.elements[index].wake_weight * target / flow
    mean = minimum(total(induction) / disk.blade_count, 0.5)
    wind = max(disk.wind_speed, _LEAST_FLOW)
    return maximum((1.0 - 1.3 * mean) * wind / (1.1 * disk.radius), 0.01)


@formula
def _tan(angle: Lanes) -> Lanes:
    """Pade's form, within 3e-4 up to 45 deg."""
    square = angle * angle
    return angle * (15.0 - square) / (15.0 - 6.0 * square)
