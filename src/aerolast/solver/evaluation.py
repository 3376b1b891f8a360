"""The residual, called from Python."""

import numpy as np
from numpy.typing import ArrayLike

from aerolast.aero.lag import HOLD, SETTLE
from aerolast.basics.checks import Array
from aerolast.numerics.across import largest, total
from aerolast.numerics.functions import absolute, spread
from aerolast.numerics.jit import entry_point, kernel, load
from aerolast.numerics.record_access import record_at
from aerolast.numerics.records import blade_lanes
from aerolast.numerics.spatial import skew
from aerolast.numerics.wide import by_segment
from aerolast.solver.residual import residual
from aerolast.solver.system import System
from aerolast.structure.tree import AZIMUTH
from aerolast.wind.sampling import set_wind_time

_system_at = record_at(System)
_SETTLED = 1e-10  # m/s
_FULL_STEPS = 50
_MOST_PASSES = 1000  # a node that is about to leave stall moves very slowly


@entry_point
def _evaluate(address: int, time: float, inflow_step: float, stall_step: float) -> bool:
    system = _system_at(address)
    set_wind_time(system.wind, time)
    share, before = 1.0, 0.0
    for count in range(_MOST_PASSES):
        residual(system, inflow_step, stall_step)
        if inflow_step != SETTLE:
            return True
        system.rotor.present = 1 - system.rotor.present
        if _largest_inflow_change(system) < _SETTLED:
            return True
        if count >= _FULL_STEPS:
            # On a jagged polar, whole steps can jump over the balance and back for ever.
            step = _shorten_inflow_step(system, share)
            share = 0.5 * share if step * before < 0.0 else min(1.1 * share, 1.0)
            before = step
    return False


@kernel
def _shorten_inflow_step(system: System, share: float) -> float:
    """Keep this share of the last step, and return the whole one's sum over nodes and blades."""
    rotor, steps = system.rotor, spread(0.0)
    for index in range(len(rotor.nodes)):
        new, old = rotor.states[rotor.present, index], rotor.states[1 - rotor.present, index]
        axial, tangential = old.axial_induced.value, old.tangential_induced.value
        step, swirl_step = (
            new.axial_induced.value - axial,
            new.tangential_induced.value - tangential,
        )
        new.axial_induced.value = axial + share * step
        new.tangential_induced.value = tangential + share * swirl_step
        steps += step
    return total(steps)[0]


@kernel
def _largest_inflow_change(system: System) -> float:
    states, most = system.rotor.states, 0.0
    for index in range(len(system.rotor.nodes)):
        one, other = states[0, index], states[1, index]
        change = absolute(one.axial_induced.value - other.axial_induced.value)
        change += absolute(one.tangential_induced.value - other.tangential_induced.value)
        most = max(most, largest(change)[0])
    return most


def evaluate_settled(system: System, time: float = 0.0) -> bool:
    """With the aerodynamic states brought to their steady values. False if they have none."""
    return _evaluate(system.address, float(time), SETTLE, SETTLE)


def evaluate_held(system: System, time: float = 0.0) -> None:
    """With the aerodynamic states as they are. Their targets and rates go to the other row."""
    _evaluate(system.address, float(time), HOLD, HOLD)


def evaluate_frozen_wake(system: System, time: float = 0.0) -> None:
    """With the induced velocities as they are, and the airfoils in steady flow."""
    _evaluate(system.address, float(time), HOLD, SETTLE)


def set_operation(
    system: System, rotor_speed: float, pitch: ArrayLike, azimuth: float = 0.0, yaw: float = 0.0
) -> None:
    tree = system.tree
    index = len(tree.tower.residual) + AZIMUTH
    tree.coordinates.array[index] = azimuth
    tree.rates.array[index] = rotor_speed
    tree.pitch.set(angle=blade_lanes(np.broadcast_to(pitch, tree.blade_count)))
    tree.yaw.set(angle=yaw)


def aerodynamic_forces(system: System) -> tuple[Array, Array]:
    """Each element's force along the shaft and its torque about it: (elements, blades) each."""
    rotor = system.rotor
    nodes, axis = rotor.nodes.array, rotor.disk.view("axis")
    chordwise, normal = nodes["chordwise"], nodes["normal"]  # (rows, 3, lanes)
    force = chordwise * nodes["chordwise_force"][:, None] + normal * nodes["normal_force"][:, None]
    about_axis = skew(axis)
    torque = (force * (about_axis @ nodes["radial"])).sum(axis=1) * nodes["radius"]
    torque += (chordwise * (about_axis @ normal)).sum(axis=1) * nodes["moment"]
    return by_segment(axis @ force, rotor.count), by_segment(torque, rotor.count)


def load_evaluation() -> None:
    load(_evaluate, int, float, float, float)
