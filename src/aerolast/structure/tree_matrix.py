"""Solves for the tree's accelerations by the articulated-body method.

Each blade's matrix is kept in its own root frame and condensed to 6x6 there. What remains is a
small system for the support: the tower's modes and the rigid joints.
"""

from aerolast.numerics.across import blade_sum
from aerolast.numerics.elimination import condense, factorise, substitute
from aerolast.numerics.functions import spread
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.records import Record, SharedVector, Table
from aerolast.numerics.vectors import dot, sum_over_blades, zero
from aerolast.structure.beam_matrix import ROOT_MOTIONS, BeamMatrix, assemble_beam_matrix
from aerolast.structure.body import Body, Motion, carry, carry_back, momentum
from aerolast.structure.devices.sliders import ON_NACELLE, add_slider_mass
from aerolast.structure.devices.stops import stop_resistance
from aerolast.structure.floating.hull import put_vector, to_coordinates, vector_at
from aerolast.structure.tree import AZIMUTH, TEETER, TWIST, YAW, Tree, of_hub


class TopShape(Record):
    slide: SharedVector
    rotation: SharedVector


class TreeMatrix(Record):
    damping_weight: float  # s
    coordinate_weights: Table[float]  # s^2
    restless: bool  # the support's matrix changes too fast to be kept, as under two blades
    blades: BeamMatrix
    constant: Table[float]  # of the support's springs, and of the tower, which bends too little
    tower_top_shapes: Table[TopShape]  # the last segment's motion in each mode
    support: Table[Lanes]  # (support, support)
    # For a unit rate of each support coordinate.
    nacelle_motions: Table[Motion]
    generator_motions: Table[Motion]
    hub_motions: Table[Motion]
    root_motions: Table[Motion]
    blade_vector: Table[Lanes]  # the modes, then the root's six
    change: Table[Lanes]  # of all accelerations


@kernel
def refresh_matrix(matrix: TreeMatrix, tree: Tree) -> None:
    """Assemble and factorise for the present shape, leaving the azimuth uneliminated."""
    assemble_beam_matrix(matrix.blades, tree.blades, tree.blade_sliders, matrix.damping_weight)
    _add_stops(matrix, tree, matrix.blades.matrix, len(matrix.support))
    factorise(matrix.blades.matrix, len(tree.blades.residual))
    _refresh_support(matrix, tree)


@kernel
def _refresh_support(matrix: TreeMatrix, tree: Tree) -> None:
    support, sliders, first = matrix.support, tree.tower_sliders, len(tree.tower.residual)
    _support_motions(matrix, tree)
    for row in range(len(support)):
        for column in range(row, len(support)):
            support[row, column] = spread(matrix.constant[row, column])
        _add_blades(matrix, tree, row)
    once = tree.present * (1.0 / tree.blade_count)
    _add_body(support, tree.nacelle, matrix.nacelle_motions, once)
    _add_body(support, tree.generator, matrix.generator_motions, once)
    _add_body(support, tree.hub, matrix.hub_motions, tree.present)
    for index in range(len(sliders.masses)):
        if sliders.masses[index].host == ON_NACELLE:
            add_slider_mass(support, sliders, index, matrix.nacelle_motions, first, spread(1.0))
    _add_stops(matrix, tree, support, 0)
    factorise(support, len(support) - 1)


@kernel
def _add_stops(matrix: TreeMatrix, tree: Tree, block: Table[Lanes], first: int) -> None:
    """To the block whose rows begin at this one of the tree's."""
    for index in range(len(tree.stops)):
        stop = tree.stops[index]
        row, weight = stop.row - first, matrix.coordinate_weights[stop.row]
        if 0 <= row < len(block):
            block[row, row] += stop_resistance(
                stop, tree.coordinates[stop.row], matrix.damping_weight, weight
            )


@kernel
def condense_to_azimuth(matrix: TreeMatrix, tree: Tree) -> tuple[float, float]:
    """The inertia and the unbalanced torque that are left when all else has been eliminated."""
    vector, change = matrix.blade_vector, matrix.change
    modes, size = len(tree.blades.residual), len(matrix.support)
    if matrix.restless:
        _refresh_support(matrix, tree)
    for mode in range(len(vector)):
        vector[mode] = tree.blades.residual[mode] if mode < modes else spread(0.0)
    condense(matrix.blades.matrix, modes, vector)
    force, moment = vector_at(vector, modes), vector_at(vector, modes + 3)
    _add_support_work(matrix, tree, force, moment)
    condense(matrix.support, size - 1, change)
    slipping = tree.induction.slope * matrix.damping_weight
    return matrix.support[size - 1, size - 1][0] + slipping, change[size - 1][0]


@kernel
def expand_from_azimuth(matrix: TreeMatrix, tree: Tree, azimuth_change: float) -> None:
    """Fill `change`, given the azimuth's."""
    vector, change = matrix.blade_vector, matrix.change
    modes, size = len(tree.blades.residual), len(matrix.support)
    change[size - 1] = spread(azimuth_change)
    substitute(matrix.support, size - 1, change)
    velocity, spin = _root_motion(matrix, tree)
    put_vector(vector, modes, velocity)
    put_vector(vector, modes + 3, spin)
    substitute(matrix.blades.matrix, modes, vector)
    for mode in range(modes):
        change[size + mode] = vector[mode]
    if tree.hull.floats:
        to_coordinates(tree.hull, tree.tower, change)


@inline
def _add_support_work(matrix: TreeMatrix, tree: Tree, force: Vector, moment: Vector) -> None:
    """`change` becomes the support's residual, with the work of this load on the blades' roots."""
    change, first, present = matrix.change, len(tree.tower.residual), tree.present
    force, moment = carry_back(tree.blades.root, force, moment)
    rocking = blade_sum(dot(moment, tree.hinge), present)
    driving = blade_sum(dot(tree.hub.turn @ moment, tree.shaft_axes.x), present)
    force, moment = carry_back(tree.hub, force, moment)
    force, moment = sum_over_blades(force, present), sum_over_blades(moment, present)
    for joint, work in ((YAW, moment.z), (TWIST, driving), (TEETER, rocking), (AZIMUTH, driving)):
        row = first + joint
        change[row] = tree.residual[row] if _is_locked(tree, joint) else tree.residual[row] + work
    force, moment = carry_back(tree.nacelle, force, moment)
    for row in range(first):
        shape = matrix.tower_top_shapes[row]
        change[row] = tree.residual[row] + dot(shape.slide, force) + dot(shape.rotation, moment)


@inline
def _root_motion(matrix: TreeMatrix, tree: Tree) -> tuple[Vector, Vector]:
    """For the support's `change`, which is 0 at a locked joint."""
    change, first = matrix.change, len(tree.tower.residual)
    velocity, spin = zero(), zero()
    for row in range(first):
        velocity += matrix.tower_top_shapes[row].slide * change[row]
        spin += matrix.tower_top_shapes[row].rotation * change[row]
    velocity, spin = carry(tree.nacelle, velocity, spin)
    velocity, spin = carry(tree.hub, velocity, spin + Vector(0.0, 0.0, change[first + YAW]))
    spin += (tree.shaft_axes.x @ tree.hub.turn) * of_hub(tree, change)
    return carry(tree.blades.root, velocity, spin + tree.hinge * change[first + TEETER])


@kernel
def _support_motions(matrix: TreeMatrix, tree: Tree) -> None:
    first = len(tree.tower.residual)
    for row in range(len(matrix.support)):
        if _is_locked(tree, row - first):
            continue
        velocity, spin = zero(), zero()
        if row < first:
            shape = matrix.tower_top_shapes[row]
            velocity, spin = carry(tree.nacelle, shape.slide, shape.rotation)
        if row == first + YAW:
            spin = Vector(0.0, 0.0, 1.0)
        _set(matrix.nacelle_motions[row], velocity, spin)
        generator_spin = spin @ tree.generator.turn
        velocity, spin = carry(tree.hub, velocity, spin)
        if row == first + AZIMUTH:
            generator_spin = Vector(tree.gear_ratio, 0.0, 0.0)
        if row in (first + AZIMUTH, first + TWIST):
            spin = tree.shaft_axes.x @ tree.hub.turn
        if row == first + TEETER:
            spin = tree.hinge
        _set(matrix.generator_motions[row], zero(), generator_spin)
        _set(matrix.hub_motions[row], velocity, spin)
        velocity, spin = carry(tree.blades.root, velocity, spin)
        _set(matrix.root_motions[row], velocity, spin)


@kernel
def _add_blades(matrix: TreeMatrix, tree: Tree, row: int) -> None:
    """One row of the support's share of the blades' condensed 6x6 matrices."""
    block, vector, motions = matrix.blades.matrix, matrix.blade_vector, matrix.root_motions
    modes = len(tree.blades.residual)
    put_vector(vector, modes, motions[row].velocity)
    put_vector(vector, modes + 3, motions[row].spin)
    force, moment = zero(), zero()
    for unknown in range(modes, modes + ROOT_MOTIONS):
        force += _column_part(block, modes, unknown) * vector[unknown]
        moment += _column_part(block, modes + 3, unknown) * vector[unknown]
    for column in range(row, len(motions)):
        matrix.support[row, column] += _work(motions[column], force, moment, tree.present)


@kernel
def _add_body(support: Table[Lanes], body: Body, motions: Table[Motion], share: Lanes) -> None:
    """Add `share` of the body that each lane holds."""
    for row in range(len(support)):
        linear, angular = momentum(body, motions[row].velocity, motions[row].spin)
        for column in range(row, len(support)):
            support[row, column] += _work(motions[column], linear, angular, share)


@inline
def _is_locked(tree: Tree, joint: int) -> bool:
    if joint == YAW:
        return not tree.yaw_spring.free
    return (joint == TWIST and not tree.shaft.free) or (joint == TEETER and not tree.teeter.free)


@inline
def _work(motion: Motion, force: Vector, moment: Vector, share: Lanes) -> Lanes:
    return blade_sum(dot(motion.velocity, force) + dot(motion.spin, moment), share)


@inline
def _set(motion: Motion, velocity: Vector, spin: Vector) -> None:
    motion.velocity = velocity
    motion.spin = spin


@inline
def _column_part(upper: Table[Lanes], row: int, column: int) -> Vector:
    """Three entries from `row` down, of a symmetric matrix of which the upper half is stored."""
    return Vector(
        upper[min(row, column), max(row, column)],
        upper[min(row + 1, column), max(row + 1, column)],
        upper[min(row + 2, column), max(row + 2, column)],
    )
