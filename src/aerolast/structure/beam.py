"""The sweeps along a reduced beam. Blades and tower run the same code.

They are the recursions of `body`, in the axes of the beam's root. There every step but the turning
is a sum, so that a scan makes it for all the segments in the wide lanes at once.
"""

from aerolast.numerics.across import (
    before,
    innermost,
    of_lane,
    outermost,
    put_in,
    summed_inward,
    summed_outward,
    total,
)
from aerolast.numerics.functions import spread
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes, Matrix, Vector
from aerolast.numerics.record_access import one_of
from aerolast.numerics.records import Record, SharedVector, Table, Wide, WideMatrix, WideVector
from aerolast.numerics.vectors import (
    cayley_scale,
    cayley_spin,
    cross,
    dot,
    identity,
    turned_outward,
    zero,
)
from aerolast.structure.body import Body


class Shape(Record):
    """A joint's displacement in one mode."""

    slide: WideVector
    rotation: WideVector


class Segment(Record):
    """A rigid piece, and the joint at its origin. Spare lanes are massless, on rigid joints."""

    # About its origin, in its own axes.
    mass: Wide
    first_moment: WideVector
    inertia: WideMatrix
    applied_force: WideVector
    applied_moment: WideVector
    rider_force: WideVector  # of the masses that slide on it
    rider_moment: WideVector
    # In the axes of the segment before.
    rest_offset: WideVector
    displacement: WideVector
    rotation: WideVector  # Cayley's vector
    scale: Wide  # its `cayley_scale`
    force: WideVector  # of this segment and all beyond it, at its origin
    moment: WideVector
    # In the root's axes. The motion is against the ground, which accelerates upward.
    inner_axes: WideMatrix  # of the segment before
    axes: WideMatrix
    offset: WideVector  # from the origin before
    position: WideVector  # from the root
    velocity: WideVector
    spin: WideVector
    acceleration: WideVector
    spin_rate: WideVector
    whirl: WideVector  # what the rates alone add to these two, across the joint
    spin_whirl: WideVector


class BeamState(Record):
    """One beam, or one for each blade."""

    root: Body  # which the caller moves
    segments: Table[Segment]  # (beams * groups)
    groups: int  # of wide lanes, in each beam
    last: int  # the outermost segment's number
    owners: Table[Lanes]  # for each beam, 1 in the blade lanes that are its own
    shapes: Table[Shape]  # (groups, modes)
    stiffness: Table[float]  # (modes, modes)
    coupled: bool  # else the stiffness is diagonal
    damping: Table[float]
    mass_factor: Lanes
    has_riders: bool
    tip_offset: SharedVector  # from the last joint
    coordinates: Table[Lanes]
    rates: Table[Lanes]
    accelerations: Table[Lanes]
    residual: Table[Lanes]  # generalised forces that are out of balance
    root_force: Vector  # what the beam puts on its root, in that one's axes
    root_moment: Vector


@inline
def segment_at(beam: BeamState, lane: int, index: int) -> Segment:
    return one_of(beam.segments, lane * beam.groups, index)


@inline
def _expand(beam: BeamState, lane: int, group: int, values: Table[Lanes]) -> tuple[Vector, Vector]:
    slide, rotation = zero(), zero()
    for mode in range(len(values)):
        shape, value = beam.shapes[group, mode], of_lane(values[mode], lane)
        slide += shape.slide * value
        rotation += shape.rotation * value
    return slide, rotation


@kernel
def move_beam(beam: BeamState) -> None:
    """Outward: every segment's position, axes and velocity."""
    for lane in range(len(beam.owners)):
        axes, position = identity(), zero()
        for group in range(beam.groups):
            segment, start = beam.segments[lane * beam.groups + group], outermost(axes)
            displacement, rotation = _expand(beam, lane, group, beam.coordinates)
            segment.displacement, segment.rotation = displacement, rotation
            segment.scale = cayley_scale(rotation)
            axes = turned_outward(rotation)
            if group:
                axes = start @ axes
            segment.axes, segment.inner_axes = axes, before(axes, start)
            segment.offset = segment.inner_axes @ (segment.rest_offset + displacement)
            segment.position = position = outermost(position) + summed_outward(segment.offset)
    for lane in range(len(beam.owners)):
        velocity, spin = of_lane(beam.root.velocity, lane), of_lane(beam.root.spin, lane)
        for group in range(beam.groups):
            segment = beam.segments[lane * beam.groups + group]
            slide, rate = _expand(beam, lane, group, beam.rates)
            rotation, scale = segment.rotation, segment.scale
            slide = segment.inner_axes @ slide
            swivel = segment.inner_axes @ cayley_spin(rotation, rate, scale)
            spin = outermost(spin) + summed_outward(swivel)
            inner_spin = spin - swivel
            gain = cross(inner_spin, segment.offset) + slide
            velocity = outermost(velocity) + summed_outward(gain)
            segment.velocity, segment.spin = velocity, spin
            segment.whirl = cross(inner_spin, gain + slide)
            scale_rate = -0.5 * scale * dot(rotation, rate)
            segment.spin_whirl = cross(inner_spin, swivel) + swivel * scale_rate


@kernel
def accelerate_beam(beam: BeamState) -> None:
    """Outward: every segment's acceleration."""
    for lane in range(len(beam.owners)):
        acceleration = of_lane(beam.root.acceleration, lane)
        spin_rate = of_lane(beam.root.spin_rate, lane)
        for group in range(beam.groups):
            segment = beam.segments[lane * beam.groups + group]
            sliding, turning = _expand(beam, lane, group, beam.accelerations)
            turning = cayley_spin(segment.rotation, turning, segment.scale)
            turning = segment.inner_axes @ turning + segment.spin_whirl
            spin_rate = outermost(spin_rate) + summed_outward(turning)
            gain = segment.inner_axes @ sliding + segment.whirl
            gain += cross(spin_rate - turning, segment.offset)
            acceleration = outermost(acceleration) + summed_outward(gain)
            segment.acceleration, segment.spin_rate = acceleration, spin_rate


@inline
def _own_load(beam: BeamState, segment: Segment, mass_factor: Lanes) -> tuple[Vector, Vector]:
    """Applied and inertial, about its origin and in the root's axes."""
    axes, first_moment = segment.axes, segment.first_moment
    spin, spin_rate = segment.spin @ axes, segment.spin_rate @ axes
    acceleration = segment.acceleration @ axes
    linear = acceleration * segment.mass + cross(spin_rate, first_moment)
    linear += cross(spin, cross(spin, first_moment))
    angular = segment.inertia @ spin_rate + cross(first_moment, acceleration)
    angular += cross(spin, segment.inertia @ spin)
    force = segment.applied_force - linear * mass_factor
    moment = segment.applied_moment - angular * mass_factor
    if beam.has_riders:
        force, moment = force + segment.rider_force, moment + segment.rider_moment
    return axes @ force, axes @ moment


@kernel
def load_beam(beam: BeamState, tip_force: Vector, tip_moment: Vector) -> None:
    """Inward: every joint's load, from one on the last segment in that one's own axes."""
    for lane in range(len(beam.owners)):
        end, mass_factor = segment_at(beam, lane, beam.last).axes, of_lane(beam.mass_factor, lane)
        force, inner_moment = end @ of_lane(tip_force, lane), end @ of_lane(tip_moment, lane)
        for group in range(beam.groups - 1, -1, -1):
            segment = beam.segments[lane * beam.groups + group]
            own_force, own_moment = _own_load(beam, segment, mass_factor)
            force = innermost(force) + summed_inward(own_force)
            lever = cross(segment.offset, force)
            inner_moment = innermost(inner_moment) + summed_inward(own_moment + lever)
            segment.force = force @ segment.inner_axes
            segment.moment = (inner_moment - lever) @ segment.inner_axes
        beam.root_force = put_in(beam.root_force, beam.owners[lane], of_lane(force, 0))
        beam.root_moment = put_in(beam.root_moment, beam.owners[lane], of_lane(inner_moment, 0))


@kernel
def balance_beam(beam: BeamState) -> None:
    """The joint loads' virtual work in each mode, less the elastic and damping forces."""
    residual, shapes = beam.residual, beam.shapes
    for mode in range(len(residual)):
        elastic, viscous = spread(0.0), spread(0.0)
        for other in range(len(residual)) if beam.coupled else range(mode, mode + 1):
            elastic += beam.stiffness[mode, other] * beam.coordinates[other]
        for other in range(len(residual)):
            viscous += beam.damping[mode, other] * beam.rates[other]
        residual[mode] = -(elastic + viscous)
    for lane in range(len(beam.owners)):
        for group in range(beam.groups):
            segment, owner = beam.segments[lane * beam.groups + group], beam.owners[lane]
            force, moment = segment.force, segment.moment
            torque = (moment - 0.5 * cross(segment.rotation, moment)) * segment.scale
            for mode in range(len(residual)):
                shape = shapes[group, mode]
                work = total(dot(shape.slide, force) + dot(shape.rotation, torque))
                residual[mode] += owner * work


@kernel
def copy_motion(beam: BeamState, index: int, body: Body) -> None:
    """A segment's place and velocity, as a body has them."""
    axes, position, velocity, spin = identity(), zero(), zero(), zero()
    for lane in range(len(beam.owners)):
        segment, owner = segment_at(beam, lane, index), beam.owners[lane]
        axes = put_in(axes, owner, segment.axes)
        position = put_in(position, owner, segment.position)
        velocity = put_in(velocity, owner, segment.velocity)
        spin = put_in(spin, owner, segment.spin)
    body.axes = beam.root.axes @ axes
    body.position = beam.root.position + beam.root.axes @ position
    body.velocity, body.spin = velocity @ axes, spin @ axes


@kernel
def copy_acceleration(beam: BeamState, index: int, body: Body) -> None:
    for lane in range(len(beam.owners)):
        segment, owner = segment_at(beam, lane, index), beam.owners[lane]
        body.acceleration = put_in(body.acceleration, owner, segment.acceleration @ segment.axes)
        body.spin_rate = put_in(body.spin_rate, owner, segment.spin_rate @ segment.axes)


@inline
def tip_pose(beam: BeamState) -> tuple[Vector, Matrix]:
    """The tip's position and the last segment's axes, in the root's frame."""
    position, axes = zero(), identity()
    for lane in range(len(beam.owners)):
        segment, owner = segment_at(beam, lane, beam.last), beam.owners[lane]
        position = put_in(position, owner, segment.position + segment.axes @ beam.tip_offset)
        axes = put_in(axes, owner, segment.axes)
    return position, axes
