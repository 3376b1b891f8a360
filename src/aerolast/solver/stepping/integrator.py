"""One time step, with the forces balanced at its end.

The acceleration is extrapolated, so that one residual and one linear solve nearly always make the
step, even though the iteration matrix is only approximate.
"""

import math

from aerolast.numerics.across import blade_sum, largest
from aerolast.numerics.functions import absolute, maximum, spread, sqrt
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.records import Record, Table
from aerolast.numerics.vectors import dot
from aerolast.solver.assembly import Discretisation
from aerolast.solver.residual import residual
from aerolast.solver.stepping.scheme import Coefficients, build_scheme
from aerolast.solver.system import System
from aerolast.structure.assembly import build_tree_matrix
from aerolast.structure.beam import tip_pose
from aerolast.structure.tree import Tree
from aerolast.structure.tree_matrix import (
    TreeMatrix,
    condense_to_azimuth,
    expand_from_azimuth,
    refresh_matrix,
)

# Shares of the blade's length: the largest correction that ends a step's iteration, and the tip's
# travel after which the matrix is renewed.
_TOLERANCE = 3e-5
_VACUUM_TOLERANCE = 3e-6  # no air damps the iteration's error there, so it would add up
_TIP_TRAVEL = 1e-2
_USUAL_STEP = 0.025  # s; under it the tolerance shrinks as the scheme's own error does
_OLDEST_MATRIX = 40  # steps
_MOST_ITERATIONS = 12
# About this share of the circulatory lift answers a change of angle within one step.
_PROMPT_LIFT = 0.6


class Integrator(Record):
    step: float
    scheme: Table[Coefficients]
    tolerance: float  # m
    tip_travel: float
    pseudo_accelerations: Table[Lanes]
    earlier_accelerations: Table[Lanes]
    matrix: TreeMatrix
    matrix_tip: Vector  # where the tips were, in their root frames, when it was made
    matrix_age: int
    fixed_speed: bool
    brake_capacity: float  # an input, N m
    brake_torque: float
    residuals: int  # these two are counted for the benchmark
    renewals: int


def build_integrator(
    system: System, parts: Discretisation, step: float, spectral_radius: float, fixed_speed: bool
) -> Integrator:
    scheme = build_scheme(parts, step, spectral_radius)
    weights = step / 2, scheme.array["coordinate_weight"]
    share = _TOLERANCE if system.rotor.air_density > 0 else _VACUUM_TOLERANCE
    length = float(parts.blade.chain.samples.length.sum())
    return Integrator(
        step=step,
        scheme=scheme,
        tolerance=share * length * min(step / _USUAL_STEP, 1.0) ** 3,
        tip_travel=_TIP_TRAVEL * length,
        pseudo_accelerations=Table.zeros(Lanes, len(system.tree.coordinates)),
        earlier_accelerations=Table.zeros(Lanes, len(system.tree.coordinates)),
        matrix=build_tree_matrix(system.tree, parts.tower, *weights),
        matrix_age=_OLDEST_MATRIX,
        fixed_speed=fixed_speed,
    )


@kernel
def find_initial_accelerations(integrator: Integrator, system: System) -> None:
    """With the iteration matrix for the mass, which keeps unresolved stiff modes quiet."""
    tree = system.tree
    residual(system, 0.0, 0.0)
    _solve(integrator, system, False)
    for index in range(len(tree.coordinates)):
        tree.accelerations[index] = integrator.matrix.change[index]
        integrator.pseudo_accelerations[index] = tree.accelerations[index]
        integrator.earlier_accelerations[index] = tree.accelerations[index]


@kernel
def integrate_step(integrator: Integrator, system: System) -> bool:
    """False if the iteration does not converge."""
    _predict(integrator, system.tree)
    for iteration in range(_MOST_ITERATIONS):
        residual(system, integrator.step, integrator.step)
        integrator.residuals += 1
        held = _solve(integrator, system, iteration > 1)
        if _correct(integrator, system.tree) < integrator.tolerance:
            system.rotor.present = 1 - system.rotor.present
            if held:
                _hold_generator(integrator, system.tree)
            return True
    return False


@kernel
def _predict(integrator: Integrator, tree: Tree) -> None:
    step = integrator.step
    for index in range(len(tree.coordinates)):
        scheme = integrator.scheme[index]
        alpha_m, alpha_f, beta = scheme.alpha_m, scheme.alpha_f, scheme.beta
        last, last_pseudo = tree.accelerations[index], integrator.pseudo_accelerations[index]
        guess = scheme.extrapolation * (2.0 * last - integrator.earlier_accelerations[index])
        pseudo = (1 - alpha_f) * guess + alpha_f * last - alpha_m * last_pseudo
        pseudo *= 1 / (1 - alpha_m)
        own_rate = tree.rates[index] + step * (0.5 - alpha_f) * (last - last_pseudo)
        mean_rate = own_rate + step * ((0.5 - beta) * last_pseudo + beta * pseudo)
        tree.coordinates[index] += step * mean_rate
        tree.rates[index] += 0.5 * step * (last + guess)
        tree.accelerations[index] = guess
        integrator.pseudo_accelerations[index] = pseudo
        integrator.earlier_accelerations[index] = last
    integrator.matrix_age += 1


@kernel
def _solve(integrator: Integrator, system: System, struggling: bool) -> bool:
    """Find the change of the accelerations. True if the brake holds the generator still."""
    tree, matrix = system.tree, integrator.matrix
    tip = tip_pose(tree.blades)[0]
    moved = tip - integrator.matrix_tip
    stale = largest(dot(moved, moved))[0] > integrator.tip_travel**2
    if struggling or stale or integrator.matrix_age >= _OLDEST_MATRIX:
        _set_dashpots(matrix, system)
        refresh_matrix(matrix, tree)
        integrator.matrix_tip, integrator.matrix_age = tip, 0
        integrator.renewals += 1
    inertia, torque = condense_to_azimuth(matrix, tree)
    if integrator.fixed_speed:
        expand_from_azimuth(matrix, tree, 0.0)
        return False
    # Dry friction: the brake gives what would stop the generator in this step, if it can.
    speed, capacity = tree.rates[len(matrix.support) - 1][0], integrator.brake_capacity
    stopping = torque + inertia * speed / matrix.damping_weight
    integrator.brake_torque = min(max(stopping, -capacity), capacity)
    expand_from_azimuth(matrix, tree, (torque - integrator.brake_torque) / inertia)
    return abs(stopping) < capacity


@kernel
def _set_dashpots(matrix: TreeMatrix, system: System) -> None:
    """Thin-airfoil damping in plunge and in pitch: stiff near a light tip."""
    rotor = system.rotor
    for index in range(len(rotor.nodes)):
        element, attachment = rotor.elements[index], system.attachments[index % rotor.groups]
        flow = rotor.nodes[index].speed * (0.5 * rotor.air_density * element.chord * element.length)
        plunge = flow * (_PROMPT_LIFT * element.lift_slope)
        pitch = flow * (math.pi / 4 * element.chord * element.moment_arm * element.stall_weight)
        matrix.blades.dashpots[index].linear = attachment.normal * sqrt(plunge)
        matrix.blades.dashpots[index].angular = attachment.spanwise * sqrt(pitch)


@kernel
def _correct(integrator: Integrator, tree: Tree) -> float:
    """Returns how far the largest change would move its coordinate in a step, or NaN."""
    most, total = spread(0.0), spread(0.0)
    for index in range(len(tree.coordinates)):
        change, scheme = integrator.matrix.change[index], integrator.scheme[index]
        tree.accelerations[index] += change
        integrator.pseudo_accelerations[index] += scheme.pseudo_weight * change
        tree.rates[index] += 0.5 * integrator.step * change
        tree.coordinates[index] += scheme.coordinate_weight * change
        most = maximum(absolute(change) * scheme.strictness, most)
        total += change
    if not math.isfinite(blade_sum(total, tree.present)[0]):
        return math.nan
    return integrator.step**2 / 4 * largest(most)[0]


@inline
def _hold_generator(integrator: Integrator, tree: Tree) -> None:
    """Clear its history, or the scheme would ring about the standstill."""
    azimuth, still = len(integrator.matrix.support) - 1, spread(0.0)
    tree.rates[azimuth] = tree.accelerations[azimuth] = still
    integrator.pseudo_accelerations[azimuth] = integrator.earlier_accelerations[azimuth] = still
