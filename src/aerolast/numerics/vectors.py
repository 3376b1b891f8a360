"""Vectors and rotations on lanes."""

from functools import partial

from aerolast.numerics.across import DOUBLINGS, blade_sum, from_inner_half
from aerolast.numerics.formula import formula
from aerolast.numerics.functions import sin_cos, spread, sqrt
from aerolast.numerics.lanes import Lanes, Matrix, Real, Vector, each


@formula
def zero() -> Vector:
    return Vector(0.0, 0.0, 0.0)


@formula
def identity() -> Matrix:
    return Matrix(Vector(1.0, 0.0, 0.0), Vector(0.0, 1.0, 0.0), Vector(0.0, 0.0, 1.0))


@formula
def dot(a: Vector, b: Vector) -> Lanes:
    return a.x * b.x + a.y * b.y + a.z * b.z


@formula
def cross(a: Vector, b: Vector) -> Vector:
    return Vector(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x)


@formula
def norm(a: Vector) -> Lanes:
    return sqrt(dot(a, a))


@formula
def sum_over_blades(a: Vector, present: Lanes) -> Vector:
    return Vector(blade_sum(a.x, present), blade_sum(a.y, present), blade_sum(a.z, present))


@formula
def about_x(angle: Real) -> Matrix:
    sin, cos = sin_cos(angle)
    return Matrix(Vector(1.0, 0.0, 0.0), Vector(0.0, cos, sin), Vector(0.0, -sin, cos))


@formula
def about_z(angle: Real) -> Matrix:
    sin, cos = sin_cos(angle)
    return Matrix(Vector(cos, sin, 0.0), Vector(-sin, cos, 0.0), Vector(0.0, 0.0, 1.0))


@formula
def cayley_scale(rotation: Vector) -> Lanes:
    return 4.0 / (4.0 + dot(rotation, rotation))


def _of_quaternion(real: Real, half: Vector) -> Matrix:
    """It need not have unit length."""
    doubled = half * (2.0 / (real * real + dot(half, half)))
    xx, yy, zz = doubled.x * half.x, doubled.y * half.y, doubled.z * half.z
    xy, xz, yz = doubled.x * half.y, doubled.x * half.z, doubled.y * half.z
    skew = doubled * real
    return Matrix(
        Vector(1.0 - yy - zz, xy + skew.z, xz - skew.y),
        Vector(xy - skew.z, 1.0 - xx - zz, yz + skew.x),
        Vector(xz + skew.y, yz - skew.x, 1.0 - xx - yy),
    )


@formula
def cayley(rotation: Vector) -> Matrix:
    """The exact rotation about this vector by 2 atan(length / 2), with no trigonometry."""
    return _of_quaternion(1.0, rotation * 0.5)


@formula
def turned_outward(rotations: Vector) -> Matrix:
    """In each wide lane, the product of the `cayley` of all lanes up to it, by quaternions."""
    real, half = spread(1.0), rotations * 0.5
    for size in DOUBLINGS:
        inner_real = from_inner_half(real, 1.0, size)
        inner = each(partial(from_inner_half, otherwise=0.0, half=size), half)
        real, half = (
            inner_real * real - dot(inner, half),
            half * inner_real + inner * real + cross(inner, half),
        )
    return _of_quaternion(real, half)


@formula
def cayley_spin(rotation: Vector, rate: Vector, scale: Lanes) -> Vector:
    """The angular velocity of `cayley(rotation)`, in the axes that it turns from."""
    return (rate + cross(rotation, rate) * 0.5) * scale


@formula
def cayley_vector(turn: Matrix) -> Vector:
    """The inverse of `cayley`."""
    axial = Vector(turn.y.z - turn.z.y, turn.z.x - turn.x.z, turn.x.y - turn.y.x)
    return axial * (2.0 / (1.0 + turn.x.x + turn.y.y + turn.z.z))


@formula
def relative(frame: Matrix, other: Matrix) -> Matrix:
    """The other frame's axes, in this frame."""
    return Matrix(other.x @ frame, other.y @ frame, other.z @ frame)
