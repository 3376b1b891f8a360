"""Static deflection by Newton's method, with the aerodynamic states at their steady values."""

from typing import Self

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.checks import Array
from aerolast.basics.errors import NotConverged
from aerolast.numerics.lanes import WIDTH
from aerolast.numerics.records import blade_of_lane
from aerolast.solver.evaluation import evaluate_settled
from aerolast.solver.system import System
from aerolast.structure.tree import RIGID_JOINTS, TWIST, YAW

TOLERANCE = 1e-8  # m or rad, like the next
_DIFFERENCE = 1e-5
_MOST_ITERATIONS = 40
_SLOW_CONVERGENCE = 0.5  # the ratio of successive steps at which the Jacobian is renewed
_LONGEST_STEP = 0.1  # of the blade's length
_MOST_CREEP_STEPS = 150
_CREEP_RATE = 0.2  # the share of the way to equilibrium that a structure in vacuum goes in a step
_CREEP_STEPS_BETWEEN_TRIALS = 25


class Equilibrium:
    """Solves for some of a system's coordinates. The Jacobian is kept from one call to the next."""

    def __init__(self, system: System, unknown_of_lane: NDArray[np.intp]) -> None:
        """`unknown_of_lane` (coordinates, lanes) numbers the unknowns; -1 stays as it is."""
        self._system = system
        self._coordinates = system.tree.coordinates.array.reshape(-1)
        self._residual = system.tree.residual.array.reshape(-1)
        flat = unknown_of_lane.reshape(-1)
        self._lanes = np.flatnonzero(flat >= 0)
        _, first, self._unknown = np.unique(
            flat[self._lanes], return_index=True, return_inverse=True
        )
        self._read = self._lanes[first]
        offsets = system.tree.blades.segments.array["rest_offset"][: system.tree.blades.groups]
        self._longest_step = _LONGEST_STEP * np.linalg.norm(offsets, axis=1).sum()
        self._inverse: Array | None = None

    @classmethod
    def of_rotor(cls, system: System) -> Self:
        """Equal blades on a rigid support."""
        unknowns = np.full((len(system.tree.coordinates), WIDTH), -1)
        first = len(system.tree.tower.residual) + RIGID_JOINTS
        unknowns[first:] = np.arange(len(unknowns) - first)[:, None]
        return cls(system, unknowns)

    @classmethod
    def of_turbine(cls, system: System) -> Self:
        """Everything that a spring holds, with each blade on its own."""
        tree, tower = system.tree, len(system.tree.tower.residual)
        unknowns = np.arange(len(tree.coordinates))[:, None] * WIDTH + np.zeros(WIDTH, int)
        unknowns[tower + RIGID_JOINTS :] += blade_of_lane(tree.blade_count)
        springs = {YAW: tree.yaw_spring, TWIST: tree.shaft}
        free = [joint for joint, spring in springs.items() if spring.stiffness]
        unknowns[[tower + joint for joint in range(RIGID_JOINTS) if joint not in free]] = -1
        return cls(system, unknowns)

    def solve(self, time: float = 0.0, tolerance: float = TOLERANCE) -> None:
        """Leaves the system evaluated at the solution, or back where it began."""
        start = self._coordinates[self._read]
        states = self._system.rotor.states.array
        start_states = states.copy()
        if self._iterate(start, time, tolerance):
            return
        states[:] = np.zeros_like(states)
        if self._creep(time, tolerance):
            return
        self._coordinates[self._lanes] = start[self._unknown]
        states[:] = start_states
        self._inverse = None
        raise NotConverged("Newton's method found no steady state")

    def _iterate(self, values: Array, time: float, tolerance: float) -> bool:
        """Broyden's rank-one updates keep the inverse Jacobian good between renewals."""
        previous, moved, before = np.inf, np.zeros(0), np.zeros(0)
        for _ in range(_MOST_ITERATIONS):
            residual, settled = self._evaluate(values, time)
            if not np.isfinite(residual).all():
                return False
            if self._inverse is not None:
                size = np.abs(self._inverse @ residual).max(initial=0.0)
                if size < tolerance:
                    return settled
            if self._inverse is None or size > _SLOW_CONVERGENCE * previous:
                self._inverse = _inverse(self._jacobian(values, residual, time))
            elif len(moved):
                foreseen = self._inverse @ (residual - before)
                if moved @ foreseen > 0.1 * (moved @ moved):
                    miss = (moved - foreseen) / (moved @ foreseen)
                    self._inverse += np.outer(miss, moved @ self._inverse)
            step = -self._inverse @ residual
            previous = np.abs(step).max(initial=0.0)
            moved, before = self._shortened(step), residual
            values = values + moved
        return False

    def _creep(self, time: float, tolerance: float) -> bool:
        """For where Newton's method circles, as it can on stalled polars.

        From rest, the structure yields to its loads as if in a thick fluid, which leads to a stable
        equilibrium. Newton's method is tried again along the way.
        """
        values = np.zeros(len(self._read))
        rotor = self._system.rotor
        density, rotor.air_density = rotor.air_density, 0.0
        for beam in (self._system.tree.blades, self._system.tree.tower):
            beam.segments.array["applied_force"] = beam.segments.array["applied_moment"] = 0.0
        try:
            flexibility = _inverse(self._jacobian(values, self._evaluate(values, time)[0], time))
        finally:
            rotor.air_density = density
        for count in range(1, _MOST_CREEP_STEPS + 1):
            residual = self._evaluate(values, time)[0]
            if not np.isfinite(residual).all():
                return False
            values = values + self._shortened(-_CREEP_RATE * flexibility @ residual)
            if count % _CREEP_STEPS_BETWEEN_TRIALS == 0:
                self._inverse = None
                if self._iterate(values, time, tolerance):
                    return True
                rotor.states.array[:] = np.zeros_like(rotor.states.array)
        return False

    def _shortened(self, step: Array) -> Array:
        return np.asarray(step / max(np.abs(step).max(initial=0.0) / self._longest_step, 1.0))

    def _jacobian(self, values: Array, residual: Array, time: float) -> Array:
        moved = values + _DIFFERENCE * np.eye(len(values))
        columns = np.array([self._evaluate(trial, time)[0] - residual for trial in moved])
        return np.nan_to_num(columns.reshape(len(values), len(values)).T / _DIFFERENCE)

    def _evaluate(self, values: Array, time: float) -> tuple[Array, bool]:
        self._coordinates[self._lanes] = values[self._unknown]
        settled = evaluate_settled(self._system, time)
        return self._residual[self._read], settled


def _inverse(jacobian: Array) -> Array:
    """What has no stiffness stays where it is."""
    try:
        return np.asarray(np.linalg.inv(jacobian), dtype=float)
    except np.linalg.LinAlgError:
        return np.asarray(np.linalg.pinv(jacobian), dtype=float)
