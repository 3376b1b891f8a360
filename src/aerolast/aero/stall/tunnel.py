"""One airfoil in a prescribed flow, for comparison with wind tunnels and with other programs."""

import numpy as np
from numpy.typing import ArrayLike

from aerolast.aero.lag import SETTLE
from aerolast.aero.rotor import Element, Rotor
from aerolast.aero.stall.assembly import element_fields, tabulate_airfoils
from aerolast.aero.stall.four_state import update_airfoils
from aerolast.aero.stall.reynolds import update_reynolds
from aerolast.basics.checks import Array
from aerolast.model.aerodynamics import AeroModels, Polar
from aerolast.model.turbine import Environment
from aerolast.numerics.functions import spread
from aerolast.numerics.jit import entry_point
from aerolast.numerics.record_access import record_at
from aerolast.numerics.records import Record, Table
from aerolast.numerics.wide import blank_items


class _Test(Record):
    rotor: Rotor
    flows: Table[float]  # (steps, 3): along the chord, across it, and the pitch rate
    loads: Table[float]  # (steps, 3): likewise, and the moment


_test_at = record_at(_Test)


@entry_point
def _run(address: int, step: float) -> None:
    test = _test_at(address)
    rotor, flows, loads = test.rotor, test.flows, test.loads
    node = rotor.nodes[0]
    for row in range(len(flows)):
        node.chordwise_flow, node.normal_flow = spread(flows[row, 0]), spread(flows[row, 1])
        node.twist_rate = spread(flows[row, 2])
        node.rear_flow = node.twist_rate * rotor.elements[0].rear_arm
        update_reynolds(rotor)
        for _ in range(1 if row else 2):
            update_airfoils(rotor, step if row else SETTLE)
            rotor.present = 1 - rotor.present
        loads[row, 0], loads[row, 1] = node.chordwise_force[0], node.normal_force[0]
        loads[row, 2] = node.moment[0]


class Tunnel:
    def __init__(self, polar: Polar, chord: float, models: AeroModels, air: Environment) -> None:
        elements = blank_items(Element, 1)
        elements[["chord", "length", "moment_arm"]] = chord, 1 / chord, 1.0
        elements[["rear_arm", "stall_weight"]] = chord / 2, models.dynamic_stall
        tables = tabulate_airfoils((polar,), np.ones((1, 1)), elements)
        self._rotor = Rotor(air_density=2.0, **element_fields(elements, 1, tables, models, air))

    def run(self, step: float, angle: Array, speed: ArrayLike, pitch_rate: ArrayLike) -> Array:
        """Coefficients of lift, drag and moment, (3, steps), from a steady start.

        The angle and the speed are those of the flow at the quarter chord.
        """
        sin, cos, speeds = np.sin(angle), np.cos(angle), np.asarray(speed, dtype=float)
        flows = np.column_stack(np.broadcast_arrays(speeds * cos, speeds * sin, pitch_rate))
        test = _Test(rotor=self._rotor, flows=Table.of(flows), loads=Table.of(0 * flows))
        _run(test.address, float(step))
        chordwise, normal, moment = test.loads.array.T / speeds**2
        return np.array([normal * cos - chordwise * sin, normal * sin + chordwise * cos, moment])
