"""How a blade's out-of-plane root moment answers its pitch and its flap, about a steady state.

It is that of one flexible, turning blade on a rigid hub, with the wake frozen and the airfoils in
steady flow: from differences of the solver's own residual.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.checks import Array
from aerolast.model.turbine import Turbine
from aerolast.solver.evaluation import evaluate_frozen_wake
from aerolast.solver.scenario import Mesh
from aerolast.solver.steady.rotor import SteadyPoint, SteadyRotor
from aerolast.solver.system import System

Input: TypeAlias = Literal["pitch", "flap"]
Response: TypeAlias = NDArray[np.complex128]

# m or rad, and per second or its square. The inputs' step spans the kinks of a tabulated polar.
_STEP = 4e-3


@dataclass(frozen=True, eq=False)
class BladeResponse:
    """Derivatives of the blade's residual and, in the last row, of its root moment."""

    by_motion: Array  # (3, modes + 1, modes): by the coordinates, their rates and accelerations
    by_input: dict[Input, Array]  # (modes + 1,) each

    def at(self, frequencies: Array, source: Input) -> Response:
        """N m / rad, for an input at each of these frequencies in rad/s."""
        powers = (1j * frequencies[:, None]) ** np.arange(3)
        dynamic, direct = np.tensordot(powers, self.by_motion, axes=1), self.by_input[source]
        motion = -np.linalg.solve(dynamic[:, :-1], direct[:-1])
        return np.asarray(direct[-1] + np.sum(dynamic[:, -1] * motion, axis=1))

    def elastic_share(self, source: Input) -> float:
        """The steady answer, over that of a blade that would not yield. Below 0 is reversal."""
        return float(self.at(np.zeros(1), source)[0].real / self.by_input[source][-1])


def frozen_wake_derivative(system: System, reading: Callable[[], Array], lanes: Array) -> Array:
    """Of what is read off the system, by a variable that changes on all blades at once."""
    sides, before = [], lanes.copy()
    for step in (_STEP, -_STEP):
        lanes[:] = before + step
        evaluate_frozen_wake(system)
        sides.append(reading())
    lanes[:] = before
    return np.asarray((sides[0] - sides[1]) / (2 * _STEP))


def blade_response(turbine: Turbine, point: SteadyPoint) -> BladeResponse:
    rotor = SteadyRotor(turbine, Mesh())
    rotor.solve(point.wind_speed, point.rotor_speed, point.pitch)
    system = rotor.system
    blades, in_plane = system.tree.blades, system.tree.view("unpitched_root")[0, :, 0]

    def reading() -> Array:
        root_moment = blades.root.view("moment")[:, 0] @ in_plane
        return np.append(blades.residual.array[:, 0], root_moment)

    derivative = partial(frozen_wake_derivative, system, reading)
    by_motion = np.zeros((3, rotor.parts.blade.size + 1, rotor.parts.blade.size))
    for order, table in enumerate((blades.coordinates, blades.rates, blades.accelerations)):
        for mode, lanes in enumerate(table.array):
            by_motion[order, :, mode] = derivative(lanes)
    pitch, flap = system.tree.pitch.view("angle"), system.rotor.view("flap_angle")
    return BladeResponse(by_motion, {"pitch": derivative(pitch), "flap": derivative(flap)})
