"""Point masses that slide on a body of the tree. Their coordinates are among a beam's own."""

from aerolast.numerics.across import of_lane
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.records import Record, SharedVector, Table
from aerolast.numerics.vectors import cross, dot, zero
from aerolast.structure.beam import BeamState, copy_acceleration, copy_motion, segment_at
from aerolast.structure.body import Body, Motion

ON_NACELLE = -1


class Slider(Record):
    """Vectors are in the host's axes."""

    host: int  # one of the beam's segments, or ON_NACELLE
    segment: Body  # that segment's motion
    mass: float
    rest_offset: SharedVector  # from the host's origin
    preload: SharedVector  # N
    offset: Vector
    force: Vector  # on the host: the mass's weight and inertia


class Sliders(Record):
    masses: Table[Slider]
    slides: Table[SharedVector]  # (masses, coordinates): the motion for a unit of each


@kernel
def _slide(sliders: Sliders, index: int, values: Table[Lanes]) -> Vector:
    total = zero()
    for column in range(len(values)):
        total += sliders.slides[index, column] * values[column]
    return total


@kernel
def accelerate_sliders(sliders: Sliders, beam: BeamState, nacelle: Body) -> None:
    """After their hosts, on which they leave their loads. The nacelle's are `nacelle_load`."""
    for index in range(len(beam.segments)):
        beam.segments[index].rider_force = beam.segments[index].rider_moment = zero()
    for index in range(len(sliders.masses)):
        slider = sliders.masses[index]
        if slider.host == ON_NACELLE:
            _accelerate(sliders, index, beam, nacelle)
            continue
        copy_motion(beam, slider.host, slider.segment)
        copy_acceleration(beam, slider.host, slider.segment)
        _accelerate(sliders, index, beam, slider.segment)
        for lane in range(len(beam.owners)):
            segment = segment_at(beam, lane, slider.host)
            segment.rider_force += of_lane(slider.force, lane)
            segment.rider_moment += of_lane(cross(slider.offset, slider.force), lane)


@kernel
def _accelerate(sliders: Sliders, index: int, beam: BeamState, host: Body) -> None:
    slider = sliders.masses[index]
    offset = slider.rest_offset + _slide(sliders, index, beam.coordinates)
    whirl = cross(host.spin, cross(host.spin, offset) + 2.0 * _slide(sliders, index, beam.rates))
    carried = host.acceleration + cross(host.spin_rate, offset) + whirl
    slider.offset = offset
    slider.force = (carried + _slide(sliders, index, beam.accelerations)) * -slider.mass


@inline
def nacelle_load(sliders: Sliders) -> tuple[Vector, Vector]:
    force, moment = zero(), zero()
    for index in range(len(sliders.masses)):
        slider = sliders.masses[index]
        if slider.host == ON_NACELLE:
            force += slider.force
            moment += cross(slider.offset, slider.force)
    return force, moment


@inline
def balance_sliders(sliders: Sliders, residual: Table[Lanes]) -> None:
    for index in range(len(sliders.masses)):
        slider = sliders.masses[index]
        for row in range(len(residual)):
            residual[row] += dot(sliders.slides[index, row], slider.force + slider.preload)


@kernel
def add_slider_mass(
    matrix: Table[Lanes],
    sliders: Sliders,
    index: int,
    motions: Table[Motion],
    coordinates: int,
    share: Lanes,
) -> None:
    """`motions` are the host's, for each unknown. The beam's `coordinates` come first in them."""
    mass = share * sliders.masses[index].mass
    for row in range(len(motions)):
        momentum = _velocity(sliders, index, motions, row, coordinates) * mass
        for column in range(row, len(motions)):
            velocity = _velocity(sliders, index, motions, column, coordinates)
            matrix[row, column] += dot(momentum, velocity)


@inline
def _velocity(
    sliders: Sliders, index: int, motions: Table[Motion], unknown: int, coordinates: int
) -> Vector:
    motion = motions[unknown]
    carried = motion.velocity + cross(motion.spin, sliders.masses[index].offset)
    return carried + sliders.slides[index, unknown] if unknown < coordinates else carried
