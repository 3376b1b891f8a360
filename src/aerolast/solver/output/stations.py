"""Writes the loads and the motion along a beam. A station lies part way through its joint."""

from aerolast.aero.rotor import Rotor
from aerolast.numerics.across import innermost, summed_inward
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import WIDE, Lanes, Vector
from aerolast.numerics.look_up import put_rows
from aerolast.numerics.records import Record, Single, Table, Wide, WideMatrix, WideVector
from aerolast.numerics.vectors import cayley, cayley_vector, cross, zero
from aerolast.structure.beam import BeamState, Segment

# Columns of the spanwise table.
SPANWISE_LOADS, SPANWISE_DEFLECTION, SPANWISE_ROTATION = 0, 6, 9
SPANWISE_ANGLE, SPANWISE_AIR, SPANWISE_WIDTH = 12, 13, 19


class Station(Record):
    axes: WideMatrix  # the section's, in its segment's
    position: WideVector  # undeflected, in the root frame
    inboard_share: Wide  # of its joint's displacement


class Stations(Record):
    places: Table[Station]
    loads: Table[Single]  # a row a sample, of (beam, station, 6)


@inline
def station_load(segment: Segment, inboard_share: Lanes) -> tuple[Vector, Vector]:
    """In the axes of the segment before."""
    beyond = segment.displacement * (1.0 - inboard_share)
    return segment.force, segment.moment + cross(beyond, segment.force)


@kernel
def record_section_loads(stations: Stations, beam: BeamState, row: int) -> None:
    for lane in range(len(beam.owners)):
        for group in range(beam.groups):
            station, segment = stations.places[group], beam.segments[lane * beam.groups + group]
            force, moment = station_load(segment, station.inboard_share)
            axes = cayley(segment.rotation * station.inboard_share) @ station.axes
            first, count = _stretch(beam, lane, group)
            put_rows(stations.loads, row, 6 * first, count, (force @ axes, moment @ axes))


@kernel
def record_spanwise(
    table: Table[Single], stations: Stations, beam: BeamState, rotor: Rotor, row: int
) -> None:
    """The air's part of the loads takes the inward sweep again, with the applied loads alone."""
    for lane in range(len(beam.owners)):
        push, inner_turning = zero(), zero()
        for group in range(beam.groups - 1, -1, -1):
            index, station = lane * beam.groups + group, stations.places[group]
            segment, share = beam.segments[index], station.inboard_share
            inner, turn = segment.inner_axes, cayley(segment.rotation * share)
            force, moment = station_load(segment, share)
            beyond = inner @ segment.displacement * (1.0 - share)
            push = innermost(push) + summed_inward(segment.axes @ segment.applied_force)
            turning = segment.axes @ segment.applied_moment + cross(segment.offset, push)
            inner_turning = innermost(inner_turning) + summed_inward(turning)
            turning = inner_turning + cross(beyond - segment.offset, push)
            section = inner @ turn @ station.axes
            columns = (
                inner @ force,
                inner @ moment,
                segment.position - beyond - station.position,
                cayley_vector(inner @ turn),
                rotor.nodes[index].angle_of_attack,
                push @ section,
                turning @ section,
            )
            first, count = _stretch(beam, lane, group)
            put_rows(table, row, SPANWISE_WIDTH * first, count, columns)


@inline
def _stretch(beam: BeamState, lane: int, group: int) -> tuple[int, int]:
    """A group's first station among those of all the beams, and how many it has."""
    return lane * (beam.last + 1) + group * WIDE, min(beam.last + 1 - group * WIDE, WIDE)
