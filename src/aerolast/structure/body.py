"""A rigid body in a tree, and the Newton-Euler recursion from and to its parent.

Featherstone, Rigid Body Dynamics Algorithms (2008), chapter 5, with classical accelerations.
"""

from aerolast.numerics.jit import inline
from aerolast.numerics.lanes import Matrix, Vector
from aerolast.numerics.records import Record, SharedMatrix, SharedVector
from aerolast.numerics.vectors import cross


class Motion(Record):
    velocity: Vector
    spin: Vector


class Body(Record):
    # About the body's origin, in its own axes.
    mass: float
    first_moment: SharedVector
    inertia: SharedMatrix
    # The joint, in the parent's axes.
    turn: Matrix
    offset: Vector
    slide: Vector  # m/s
    swivel: Vector  # rad/s
    # In ground axes.
    axes: Matrix
    position: Vector
    # In its own axes. The ground accelerates upward, which gives every body its weight.
    velocity: Vector
    spin: Vector
    acceleration: Vector
    spin_rate: Vector
    applied_force: Vector
    applied_moment: Vector
    # What this body and all beyond it put on the parent: at the body's origin, in parent axes.
    force: Vector
    moment: Vector


@inline
def move(body: Body, parent: Body) -> None:
    turn, offset, spin = body.turn, body.offset, parent.spin
    body.velocity = (parent.velocity + cross(spin, offset) + body.slide) @ turn
    body.spin = (spin + body.swivel) @ turn
    body.position = parent.position + parent.axes @ offset
    body.axes = parent.axes @ turn


@inline
def accelerate(body: Body, parent: Body, slide_rate: Vector, swivel_rate: Vector) -> None:
    turn, offset, spin, spin_rate = body.turn, body.offset, parent.spin, parent.spin_rate
    whirl = cross(spin, cross(spin, offset) + 2.0 * body.slide)
    body.acceleration = (parent.acceleration + cross(spin_rate, offset) + whirl + slide_rate) @ turn
    body.spin_rate = (spin_rate + cross(spin, body.swivel) + swivel_rate) @ turn


@inline
def momentum(body: Body, velocity: Vector, spin: Vector) -> tuple[Vector, Vector]:
    """The body's 6x6 inertia times a motion."""
    linear = body.mass * velocity + cross(spin, body.first_moment)
    return linear, body.inertia @ spin + cross(body.first_moment, velocity)


@inline
def load(body: Body, outer_force: Vector, outer_moment: Vector) -> None:
    """Add the body's applied and inertial loads to those of its children, in its own axes."""
    spin = body.spin
    linear, angular = momentum(body, body.acceleration, body.spin_rate)
    linear += cross(spin, cross(spin, body.first_moment))
    angular += cross(spin, body.inertia @ spin)
    body.force = body.turn @ (outer_force + (body.applied_force - linear))
    body.moment = body.turn @ (outer_moment + (body.applied_moment - angular))


@inline
def load_on_parent(body: Body) -> tuple[Vector, Vector]:
    """At the parent's origin."""
    return body.force, body.moment + cross(body.offset, body.force)


@inline
def carry(body: Body, velocity: Vector, spin: Vector) -> tuple[Vector, Vector]:
    """The body's motion, with its joint locked, for a motion of the parent."""
    return (velocity + cross(spin, body.offset)) @ body.turn, spin @ body.turn


@inline
def carry_back(body: Body, force: Vector, moment: Vector) -> tuple[Vector, Vector]:
    """A load on the body, as one on the parent."""
    force = body.turn @ force
    return force, body.turn @ moment + cross(body.offset, force)
