"""A beam's iteration matrix, in its present shape.

It cannot be kept from the unstrained beam: once a blade is bent, twisting it swings the outer part
sideways, and the torsion modes' mass grows several times over.
"""

from aerolast.numerics.across import of_lane, outermost, summed_outward, total
from aerolast.numerics.functions import spread
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.record_access import one_of
from aerolast.numerics.records import Record, Table, WideVector
from aerolast.numerics.vectors import cayley_spin, cross, dot
from aerolast.structure.beam import BeamState
from aerolast.structure.body import Motion
from aerolast.structure.devices.sliders import Sliders, add_slider_mass

ROOT_MOTIONS = 6


class Dashpot(Record):
    """Outside damping on a segment, in its axes: each vector d stands for the matrix d d^T."""

    linear: WideVector
    angular: WideVector


class Response(Record):
    """Of the segments to a unit rate of one unknown, in their own axes."""

    velocity: WideVector
    spin: WideVector
    linear: WideVector  # momenta, with the dashpots' share
    angular: WideVector


class BeamMatrix(Record):
    matrix: Table[Lanes]  # upper triangle: the modes, then the root's six motions in its own axes
    constant: Table[float]  # its part from the beam's own damping and stiffness
    dashpots: Table[Dashpot]  # as the beam's segments
    responses: Table[Response]  # (unknowns, groups), of one beam at a time
    host_motions: Table[Motion]  # of a slider's segment


@kernel
def assemble_beam_matrix(
    block: BeamMatrix, beam: BeamState, sliders: Sliders, damping_weight: float
) -> None:
    """The mass, the dashpots times `damping_weight`, and the constant part."""
    matrix, responses = block.matrix, block.responses
    for row in range(len(matrix)):
        for column in range(row, len(matrix)):
            matrix[row, column] = spread(block.constant[row, column])
    for lane in range(len(beam.owners)):
        owner = beam.owners[lane]
        for unknown in range(len(matrix)):
            _respond(block, beam, lane, unknown, damping_weight)
        for row in range(len(matrix)):
            for column in range(row, len(matrix)):
                work = spread(0.0)
                for group in range(beam.groups):
                    one, other = responses[row, group], responses[column, group]
                    work += dot(one.linear, other.velocity) + dot(one.angular, other.spin)
                matrix[row, column] += owner * total(work)
        _add_sliders(block, beam, sliders, owner)


@inline
def _unit(axis: int) -> Vector:
    return Vector(1.0 if axis == 0 else 0.0, 1.0 if axis == 1 else 0.0, 1.0 if axis == 2 else 0.0)


@inline
def _respond(
    block: BeamMatrix, beam: BeamState, lane: int, unknown: int, damping_weight: float
) -> None:
    modes, mass_factor = len(beam.residual), of_lane(beam.mass_factor, lane)
    velocity, spin = _unit(unknown - modes), _unit(unknown - modes - 3)
    for group in range(beam.groups):
        index = lane * beam.groups + group
        segment, dashpot = beam.segments[index], block.dashpots[index]
        if unknown < modes:
            shape, inner = beam.shapes[group, unknown], segment.inner_axes
            swivel = inner @ cayley_spin(segment.rotation, shape.rotation, segment.scale)
            spin = outermost(spin) + summed_outward(swivel)
            gain = cross(spin - swivel, segment.offset) + inner @ shape.slide
            moving = velocity = outermost(velocity) + summed_outward(gain)
        else:
            moving = velocity + cross(spin, segment.position)
        moving, turning = moving @ segment.axes, spin @ segment.axes
        linear = moving * segment.mass + cross(turning, segment.first_moment)
        angular = segment.inertia @ turning + cross(segment.first_moment, moving)
        drag = damping_weight * dot(dashpot.linear, moving)
        spin_drag = damping_weight * dot(dashpot.angular, turning)
        response = block.responses[unknown, group]
        response.velocity, response.spin = moving, turning
        response.linear = linear * mass_factor + dashpot.linear * drag
        response.angular = angular * mass_factor + dashpot.angular * spin_drag


@kernel
def _add_sliders(block: BeamMatrix, beam: BeamState, sliders: Sliders, owner: Lanes) -> None:
    motions = block.host_motions
    for index in range(len(sliders.masses)):
        for unknown in range(len(motions)):
            response = one_of(block.responses, unknown * beam.groups, sliders.masses[index].host)
            motions[unknown].velocity, motions[unknown].spin = response.velocity, response.spin
        add_slider_mass(block.matrix, sliders, index, motions, len(beam.residual), owner)
