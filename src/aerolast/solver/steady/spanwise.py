"""Distributions along the blade, read off a solved steady rotor."""

from dataclasses import dataclass

import numpy as np

from aerolast.basics.checks import Array
from aerolast.model.turbine import Turbine
from aerolast.numerics.spatial import skew
from aerolast.numerics.wide import by_segment
from aerolast.solver.evaluation import aerodynamic_forces
from aerolast.solver.steady.rotor import SteadyRotor


@dataclass(frozen=True, eq=False, kw_only=True)
class BladeFlow:
    """At the middle of each aerodynamic element. Forces are those on one blade."""

    span: Array  # fractions of the blade's length
    radius: Array  # m, from the shaft, deflected
    length: Array  # m
    chord: Array  # m
    angle_of_attack_deg: Array
    relative_speed: Array  # m/s
    axial_induction: Array  # a share of the wind; 0 in still air
    tangential_induction: Array  # a share of the element's own speed; 0 at rest
    lift_coefficient: Array
    drag_coefficient: Array
    axial_force: Array  # N/m, along the shaft
    driving_force: Array  # N/m, the torque over the radius


@dataclass(frozen=True, eq=False, kw_only=True)
class BladeShape:
    """At the load stations and the tip, in the pitching root frame. Deflections are elastic."""

    span: Array
    flap_deflection: Array  # m, downwind
    edge_deflection: Array  # m, to the trailing edge
    twist_deg: Array  # about the blade's own axis, nose-up
    flap_moment: Array  # N m, Mx
    edge_moment: Array  # N m, My
    torsion_moment: Array  # N m, about the deflected axis, nose-up


def blade_flow(rotor: SteadyRotor) -> BladeFlow:
    aero = rotor.system.rotor
    elements = rotor.parts.strips.elements

    def of(name: str) -> Array:
        return by_segment(aero.nodes.array[name], aero.count)[:, 0].copy()

    axial, tangential = of("axial_induced"), of("tangential_induced")
    along = of("chordwise_flow") - axial * of("axial_chordwise")
    along += tangential * of("tangential_chordwise")
    across = of("normal_flow") - axial * of("axial_normal") + tangential * of("tangential_normal")
    chordwise, normal, speed = of("chordwise_force"), of("normal_force"), of("speed")
    length, chord = np.array(elements["length"]), np.array(elements["chord"])
    scale = 0.5 * aero.air_density * chord * length * speed**3
    thrust, torque = aerodynamic_forces(rotor.system)
    return BladeFlow(
        span=rotor.parts.strips.span,
        radius=of("radius"),
        length=length,
        chord=chord,
        angle_of_attack_deg=np.degrees(of("angle_of_attack")),
        relative_speed=speed,
        axial_induction=_share(axial, of("axial_flow")),
        tangential_induction=_share(tangential, of("tangential_flow")),
        lift_coefficient=_share(normal * along - chordwise * across, scale),
        drag_coefficient=_share(chordwise * along + normal * across, scale),
        axial_force=thrust[:, 0] / length,
        driving_force=_share(torque[:, 0], of("radius") * length),
    )


def blade_shape(turbine: Turbine, rotor: SteadyRotor) -> BladeShape:
    """As a run records them: a station lies part of the way through its joint."""
    chain, blades = rotor.parts.blade.chain, rotor.system.tree.blades

    def of(name: str) -> Array:
        return by_segment(blades.segments.array[name], chain.size)[..., 0]

    # The tip is treated as one more joint, which neither moves nor carries a load.
    def with_tip(name: str) -> Array:
        return np.concatenate([of(name), np.zeros((1, 3))])

    axes = np.concatenate([np.eye(3)[None], of("axes").mT])
    positions = np.concatenate([of("position"), of("position")[-1:] + axes[-1] @ blades.tip_offset])
    lengths = np.diff(chain.cuts)
    share = np.concatenate([[0.0], lengths[:-1] / (lengths[:-1] + lengths[1:]), [0.0]])[:, None]
    beyond = with_tip("displacement") * (1 - share)
    moment = _times(axes, with_tip("moment") + np.cross(beyond, with_tip("force")))
    deflection = positions - _times(axes, beyond) - chain.position
    half_turn = skew(with_tip("rotation") * share) / 2
    turned = axes @ np.linalg.solve(np.eye(3) - half_turn, np.eye(3) + half_turn)
    tangents = turbine.blade.beam.axis.tangents_at(chain.cuts)
    return BladeShape(
        span=chain.cuts,
        flap_deflection=-deflection[:, 1],
        edge_deflection=deflection[:, 0],
        twist_deg=np.degrees(_twist(turned, tangents)),
        flap_moment=moment[:, 0],
        edge_moment=moment[:, 1],
        torsion_moment=np.vecdot(moment, _times(turned, tangents)),
    )


def _twist(rotations: Array, tangents: Array) -> Array:
    """What is left of each rotation after the shortest one that bends the axis into place."""
    spin = (rotations - rotations.transpose(0, 2, 1))[:, [2, 0, 1], [1, 2, 0]]
    trace = np.trace(rotations, axis1=1, axis2=2)
    return np.asarray(2 * np.arctan2(np.vecdot(spin, tangents), 1 + trace))


def _share(part: Array, whole: Array) -> Array:
    return np.asarray(np.divide(part, whole, out=np.zeros_like(part), where=abs(whole) > 1e-9))


def _times(matrices: Array, vectors: Array) -> Array:
    return np.asarray((matrices @ vectors[..., None])[..., 0])
