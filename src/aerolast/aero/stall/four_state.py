"""Section loads by the four-state model of Hansen, Gaunaa and Madsen (2004), Risoe-R-1354.

Each load is written as the static polar plus departures that vanish in steady flow.
"""

import math

from aerolast.aero.flap import flap_loads, kirchhoff_share
from aerolast.aero.induction import section_flow
from aerolast.aero.lag import follow
from aerolast.aero.polar_table import stall_coefficients, static_coefficients
from aerolast.aero.rotor import Rotor, of_blade
from aerolast.aero.stall.section import reduced_pitch_rate, section_loads, separation_drag
from aerolast.numerics.functions import absolute, atan2, clip, maximum, smooth_step, spread, sqrt
from aerolast.numerics.jit import kernel
from aerolast.numerics.plug_in import call_plug_in

# The model holds for flow from the leading edge; it fades out towards this angle, over the range.
_CUT_OUT = math.radians(45.0)
_FADE_RANGE = math.radians(5.0)
_LEAST_SPEED = 0.01  # m/s


@kernel
def update_airfoils(rotor: Rotor, step: float) -> None:
    """By this model, unless the rotor has another plugged in."""
    _resolve_angles(rotor)
    if rotor.stall.model:
        call_plug_in(rotor.stall.model, rotor, step)
        return
    for index in range(len(rotor.nodes)):
        node, element = rotor.nodes[index], rotor.elements[index]
        before, after = rotor.states[rotor.present, index], rotor.states[1 - rotor.present, index]
        angle, speed = node.angle_of_attack, node.speed
        weight = smooth_step((_CUT_OUT - absolute(angle)) * (1 / _FADE_RANGE))
        weight *= smooth_step(speed) * element.stall_weight
        passage_rate, per_speed = speed * (2.0 / element.chord), 1.0 / speed

        # The shed wake lags the downwash, so a change of speed acts as one of angle does.
        downwash = speed * clip(angle, -_CUT_OUT, _CUT_OUT)
        flap = element.flap
        deflection = flap_rate = flap_angle = spread(0.0)
        if rotor.has_flaps:
            deflection = of_blade(rotor, index, rotor.flap_angle)
            flap_rate = of_blade(rotor, index, rotor.flap_rate) * per_speed * (0.5 * element.chord)
            flap_angle = flap.angle * deflection + flap.rate_angle * flap_rate
            downwash += speed * flap_angle
        slow_rate, fast_rate = element.b1 * passage_rate, element.b2 * passage_rate
        slow = follow(before.slow_downwash, after.slow_downwash, downwash, slow_rate, step)
        fast = follow(before.fast_downwash, after.fast_downwash, downwash, fast_rate, step)
        shed = element.a1 * (downwash - slow) + element.a2 * (downwash - fast)
        shed_angle = clip(weight * shed * per_speed, -_CUT_OUT, _CUT_OUT)
        effective = angle - shed_angle

        reduced_rate = weight * reduced_pitch_rate(node, element)
        pressure = effective + reduced_rate * (math.pi / element.lift_slope)
        pressure = follow(
            before.pressure_angle,
            after.pressure_angle,
            clip(pressure, -_CUT_OUT, _CUT_OUT),
            element.pressure_rate * passage_rate,
            step,
        )
        attached = follow(
            before.attached_share,
            after.attached_share,
            stall_coefficients(rotor.polars, index, pressure)[0],
            element.separation_rate * passage_rate,
            step,
        )

        lift, drag, moment, _ = static_coefficients(rotor.polars, index, effective)
        static_attached, lift_gap, _, _ = stall_coefficients(rotor.polars, index, effective)
        delay = weight * (attached - static_attached)
        lift += delay * lift_gap
        pressure_drag = weight * (drag - element.zero_lift_drag)
        drag += pressure_drag * separation_drag(attached, static_attached)
        if rotor.has_flaps:
            share = kirchhoff_share(static_attached + delay)
            added = flap_loads(flap, share, element.lift_slope * flap_angle, deflection, flap_rate)
            lift, drag, moment = lift + added[0], drag + added[1], moment + added[2]
        added_mass = math.pi * reduced_rate
        node.chordwise_force, node.normal_force, node.moment = section_loads(
            rotor, index, lift, drag + shed_angle * lift, moment - 0.5 * added_mass, added_mass
        )


@kernel
def _resolve_angles(rotor: Rotor) -> None:
    """A loop of its own: short loops let the processor overlap one node with the next."""
    for index in range(len(rotor.nodes)):
        node = rotor.nodes[index]
        chordwise, normal = section_flow(node, node.axial_induced, node.tangential_induced)
        node.angle_of_attack = atan2(normal + node.rear_flow, chordwise)
        node.speed = maximum(sqrt(chordwise * chordwise + normal * normal), _LEAST_SPEED)
