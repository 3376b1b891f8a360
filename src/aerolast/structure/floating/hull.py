"""The platform's joint with the ground: a shift of the origin, and Cayley's vector of its turn.

Its residual and its rows of the iteration matrix are in its own axes, in which they do not change
as it turns.
"""

from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.records import Record, Table
from aerolast.numerics.vectors import cayley, cayley_scale, cayley_spin, cross, dot, zero
from aerolast.structure.beam import BeamState
from aerolast.structure.body import Body, accelerate, load, move


class Hull(Record):
    floats: bool
    row: int  # the first of its six among the tower's coordinates
    ground: Body
    body: Body  # at the origin when undisplaced; the tower's root is fixed to it


@inline
def vector_at(values: Table[Lanes], first: int) -> Vector:
    return Vector(values[first], values[first + 1], values[first + 2])


@inline
def put_vector(values: Table[Lanes], first: int, vector: Vector) -> None:
    values[first], values[first + 1], values[first + 2] = vector.x, vector.y, vector.z


@kernel
def move_hull(hull: Hull, tower: BeamState) -> None:
    body, rotation = hull.body, vector_at(tower.coordinates, hull.row + 3)
    body.offset, body.turn = vector_at(tower.coordinates, hull.row), cayley(rotation)
    body.slide = vector_at(tower.rates, hull.row)
    rate = vector_at(tower.rates, hull.row + 3)
    body.swivel = cayley_spin(rotation, rate, cayley_scale(rotation))
    move(body, hull.ground)
    move(tower.root, body)


@kernel
def accelerate_hull(hull: Hull, tower: BeamState) -> None:
    rotation = vector_at(tower.coordinates, hull.row + 3)
    scale = cayley_scale(rotation)
    scale_rate = -0.5 * scale * dot(rotation, vector_at(tower.rates, hull.row + 3))
    turning = cayley_spin(rotation, vector_at(tower.accelerations, hull.row + 3), scale)
    turning += hull.body.swivel * scale_rate
    accelerate(hull.body, hull.ground, vector_at(tower.accelerations, hull.row), turning)
    accelerate(tower.root, hull.body, zero(), zero())


@kernel
def balance_hull(hull: Hull, tower: BeamState) -> None:
    body, force = hull.body, tower.root_force
    load(body, force, tower.root_moment + cross(tower.root.offset, force))
    put_vector(tower.residual, hull.row, body.force @ body.turn)
    put_vector(tower.residual, hull.row + 3, body.moment @ body.turn)


@kernel
def to_coordinates(hull: Hull, tower: BeamState, change: Table[Lanes]) -> None:
    """A change of its accelerations, from its own axes."""
    rotation = vector_at(tower.coordinates, hull.row + 3)
    put_vector(change, hull.row, hull.body.turn @ vector_at(change, hull.row))
    spin = hull.body.turn @ vector_at(change, hull.row + 3)
    rate = spin - cross(rotation, spin) * 0.5 + rotation * (0.25 * dot(rotation, spin))
    put_vector(change, hull.row + 3, rate)
