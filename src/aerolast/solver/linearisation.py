"""Derivatives of the time loop's residual, by central differences about the system's state."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from aerolast.aero.lag import Lag
from aerolast.aero.rotor import NodeState
from aerolast.basics.checks import Array
from aerolast.numerics.lanes import WIDE, WIDTH
from aerolast.numerics.records import storage
from aerolast.solver.evaluation import aerodynamic_forces, evaluate_held
from aerolast.solver.system import System
from aerolast.structure.tree import RIGID_JOINTS

AERO_STATES: tuple[str, ...] = storage(NodeState).names or ()  # of each node

# Far inside one interval of the polars' table, and far above rounding.
_STEP = 1e-5
# The residual is linear in these, so a long step costs nothing and rounds less.
_LINEAR_STEP = 1.0


@dataclass(frozen=True, eq=False)
class Direction:
    """A variable: the memory that it lives in, and how that changes for a unit of it."""

    memory: Array
    change: Array | float = 1.0
    step: float = _STEP


@dataclass(frozen=True, eq=False)
class Derivatives:
    """The last dimension counts the directions."""

    forces: Array  # (coordinates, n), of the residual
    aero_rates: Array  # (blades, nodes, kinds, n), of the aerodynamic states' time derivatives
    outputs: Array  # (outputs, n)


class Linearisation:
    """Coordinates are the support's that are named, then each blade's in turn."""

    def __init__(self, system: System, support: Sequence[int]) -> None:
        self._system, tree = system, system.tree
        first = len(tree.tower.residual) + RIGID_JOINTS
        rows = range(first, len(tree.residual))
        self._places = [(row, slice(None)) for row in support]
        self._places += [
            (row, slice(lane, lane + 1)) for lane in range(tree.blade_count) for row in rows
        ]
        self._read = np.array(
            [row * WIDTH + (lanes.start or 0) for row, lanes in self._places], int
        )
        lags = system.rotor.states.array.view(storage(Lag))
        self._lags = lags.reshape(2, tree.blade_count, system.rotor.groups, -1)

    def coordinates(self) -> list[Direction]:
        return self._structural(self._system.tree.coordinates.array, _STEP)

    def rates(self) -> list[Direction]:
        return self._structural(self._system.tree.rates.array, _STEP)

    def accelerations(self) -> list[Direction]:
        return self._structural(self._system.tree.accelerations.array, _LINEAR_STEP)

    def pitch(self, derivative: str) -> list[Direction]:
        """Each blade's `angle`, `rate` or `acceleration`."""
        lanes = self._system.tree.pitch.view(derivative)
        return [
            Direction(lanes[blade : blade + 1]) for blade in range(self._system.tree.blade_count)
        ]

    def wind_speed(self) -> Direction:
        return Direction(self._system.wind.history.array["speed"])

    def aero_shape(self, kind: int, blade: int | slice, shape: Array | float) -> Direction:
        """One kind of aerodynamic state, changed by `shape` along the span."""
        values = self._lags["value"][self._system.rotor.present, blade, :, kind]
        lanes = np.zeros(values.shape[-2:])
        lanes.reshape(-1)[: self._system.rotor.count] = shape
        return Direction(values, lanes, _STEP / np.abs(shape).max())

    def derivatives(
        self, directions: Sequence[Direction], outputs: Callable[[], Array] | None = None
    ) -> Derivatives:
        system, count = self._system, len(directions)
        residual = system.tree.residual.array.reshape(-1)
        after = self._lags[1 - system.rotor.present]
        value, target, rate = (after[name] for name in ("value", "target", "rate"))
        forces, rates = np.empty((2, count, len(residual))), np.empty((2, count, *rate.shape))
        readings = np.empty((2, count, len(outputs()) if outputs else 0))
        for index, direction in enumerate(directions):
            memory, start = direction.memory, direction.memory.copy()
            for side, step in enumerate((direction.step, -direction.step)):
                memory[...] = start + step * direction.change
                evaluate_held(system)
                forces[side, index] = residual
                np.multiply(rate, target - value, out=rates[side, index])
                if outputs:
                    readings[side, index] = outputs()
            memory[...] = start
        spans = np.array([2 * direction.step for direction in directions])
        # From (directions, blades, groups, kinds, lanes).
        changes = (rates[0] - rates[1]).transpose(1, 2, 4, 3, 0)
        changes = changes.reshape(len(changes), system.rotor.groups * WIDE, *changes.shape[3:])
        return Derivatives(
            forces=(forces[0] - forces[1]).T[self._read] / spans,
            aero_rates=changes[:, : system.rotor.count] / spans,
            outputs=(readings[0] - readings[1]).T / spans,
        )

    def node_dynamics(self) -> Array:
        """(blades, nodes, kinds, kinds): how the states of a node drive each other."""
        return self.derivatives(self._everywhere()).aero_rates

    def node_thrust_and_torque(self) -> Array:
        """(2, nodes, kinds): the rotor's, of a state that changes on all blades at once."""

        def by_node() -> Array:
            return np.ravel(np.sum(aerodynamic_forces(self._system), axis=-1))

        return self.derivatives(self._everywhere(), by_node).outputs.reshape(
            2, -1, len(AERO_STATES)
        )

    def node_forces(self) -> Array:
        """(coordinates, nodes, kinds): the forces of a state that changes on all blades at once.

        One-sided differences: these only weigh the states against each other.
        """
        system = self._system
        values = self._lags["value"][system.rotor.present]
        residual = system.tree.residual.array.reshape(-1)
        forces = np.empty((system.rotor.count, len(AERO_STATES), len(residual)))
        for node, kind in np.ndindex(forces.shape[:2]):
            state = values[:, node // WIDE, kind, node % WIDE]
            start = state.copy()
            state += _STEP
            evaluate_held(system)
            forces[node, kind] = residual
            state[:] = start
        evaluate_held(system)
        return np.asarray(np.moveaxis(forces - residual, -1, 0)[self._read] / _STEP)

    def _everywhere(self) -> list[Direction]:
        return [self.aero_shape(kind, slice(None), 1.0) for kind in range(len(AERO_STATES))]

    def _structural(self, table: Array, step: float) -> list[Direction]:
        return [Direction(table[place], step=step) for place in self._places]
