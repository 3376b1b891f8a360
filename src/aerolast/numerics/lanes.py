"""Numbers that are computed at once, in the lanes of a vector.

There are three forms. Blade lanes hold a double for each blade, and spares that copy the first.
Wide lanes hold neighbouring segments of one beam, in double or in single precision. A shared value
is one double, which takes the form of whatever it meets.

These classes exist only while the kernels compile: each operation emits LLVM vector code, which
LLVM lowers to whatever the processor has. `formula` makes them usable from compiled kernels.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar, overload

from llvmlite import ir

from aerolast.basics.errors import WIDE_LANES

# Fixed for a process, since the layout of every record follows from it.
BLADE_LANES, WIDTH = (5, 8) if os.environ.get(WIDE_LANES) == "1" else (3, 4)
WIDE = 16
# LLVM's type of each form.
SHARED = ir.DoubleType()
BY_BLADE = ir.VectorType(ir.DoubleType(), WIDTH)
WIDE_DOUBLE = ir.VectorType(ir.DoubleType(), WIDE)
WIDE_SINGLE = ir.VectorType(ir.FloatType(), WIDE)
# Fused multiply-adds, but no promise that values are finite: the divergence check needs NaN.
_FLAGS = ("contract", "nsz")
_builders: list[Any] = []


@contextmanager
def emitting(builder: Any) -> Iterator[None]:
    _builders.append(builder)
    try:
        yield
    finally:
        _builders.pop()


def builder() -> Any:
    return _builders[-1]


def form_of(*values: Real | Mask) -> Any:
    """The one form in which these values can meet."""
    forms = {value.form for value in values if isinstance(value, Lanes | Mask)} - {SHARED}
    if len(forms) > 1:
        raise TypeError(f"lanes of different forms cannot meet: {', '.join(map(str, forms))}")
    return forms.pop() if forms else SHARED


def code(value: Real, form: Any) -> Any:
    """The value in this form."""
    given = value.code if isinstance(value, Lanes) else SHARED(float(value))
    if given.type == form:
        return given
    if given.type != SHARED:
        raise TypeError(f"{given.type} cannot become {form}")
    if isinstance(given, ir.Constant) and isinstance(given.constant, float):
        return form([given.constant] * form.count)
    if form.element != SHARED:
        given = builder().fptrunc(given, form.element)
    first = builder().insert_element(form(ir.Undefined), given, ir.IntType(32)(0))
    return shuffle(first, first, [0] * form.count)


def shuffle(first: Any, second: Any, picks: Sequence[int]) -> Any:
    """The picks count through the first code's lanes, and on through the second's."""
    mask = ir.VectorType(ir.IntType(32), len(picks))(list(picks))
    return builder().shuffle_vector(first, second, mask)


def shared(number_code: Any) -> Lanes:
    is_double = number_code.type == SHARED
    return Lanes(number_code if is_double else builder().fpext(number_code, SHARED))


def _arithmetic(operation: str, left: Real, right: Real) -> Lanes:
    form = form_of(left, right)
    return Lanes(getattr(builder(), operation)(code(left, form), code(right, form), flags=_FLAGS))


def _compare(relation: str, left: Real, right: Real) -> Mask:
    form = form_of(left, right)
    return Mask(builder().fcmp_ordered(relation, code(left, form), code(right, form)), form)


@dataclass(frozen=True)
class Mask:
    code: Any
    form: Any  # of the numbers that were compared

    def __and__(self, other: Mask) -> Mask:
        return Mask(builder().and_(self.code, other.code), form_of(self, other))


@dataclass(frozen=True)
class Lanes:
    code: Any

    @property
    def form(self) -> Any:
        return self.code.type

    def __add__(self, other: Real) -> Lanes:
        return _arithmetic("fadd", self, other)

    def __radd__(self, other: float) -> Lanes:
        return _arithmetic("fadd", other, self)

    def __sub__(self, other: Real) -> Lanes:
        return _arithmetic("fsub", self, other)

    def __rsub__(self, other: float) -> Lanes:
        return _arithmetic("fsub", other, self)

    @overload
    def __mul__(self, other: Real) -> Lanes: ...
    @overload
    def __mul__(self, other: Vector) -> Vector: ...
    def __mul__(self, other: Real | Vector) -> Lanes | Vector:
        return other * self if isinstance(other, Vector) else _arithmetic("fmul", self, other)

    def __rmul__(self, other: float) -> Lanes:
        return _arithmetic("fmul", other, self)

    def __truediv__(self, other: Real) -> Lanes:
        return _arithmetic("fdiv", self, other)

    def __rtruediv__(self, other: float) -> Lanes:
        return _arithmetic("fdiv", other, self)

    def __neg__(self) -> Lanes:
        return Lanes(builder().fneg(self.code, flags=_FLAGS))

    def __lt__(self, other: Real) -> Mask:
        return _compare("<", self, other)

    def __gt__(self, other: Real) -> Mask:
        return _compare(">", self, other)

    def __getitem__(self, lane: int) -> float:
        raise TypeError("single lanes can be read in kernels only, not in formulas")


@dataclass(frozen=True)
class Whole(Lanes):
    """An integer that was given to a formula."""

    integer: Any


Real: TypeAlias = Lanes | float


@dataclass(frozen=True, init=False)
class Vector:
    x: Lanes
    y: Lanes
    z: Lanes

    def __init__(self, x: Real, y: Real, z: Real) -> None:
        for name, value in zip("xyz", (x, y, z), strict=True):
            object.__setattr__(self, name, Lanes(code(value, form_of(value))))

    def __add__(self, other: Vector) -> Vector:
        return Vector(self.x + other.x, self.y + other.y, self.z + other.z)

    def __sub__(self, other: Vector) -> Vector:
        return Vector(self.x - other.x, self.y - other.y, self.z - other.z)

    def __neg__(self) -> Vector:
        return Vector(-self.x, -self.y, -self.z)

    def __mul__(self, factor: Real) -> Vector:
        return Vector(self.x * factor, self.y * factor, self.z * factor)

    def __rmul__(self, factor: float) -> Vector:
        return self * factor

    def __matmul__(self, matrix: Matrix) -> Vector:
        """As in numpy, the transpose's product: into the axes that `matrix` holds."""
        return Vector(*(self.x * c.x + self.y * c.y + self.z * c.z for c in matrix.columns))


@dataclass(frozen=True)
class Matrix:
    """Three columns. For a frame they are its axes."""

    x: Vector
    y: Vector
    z: Vector

    @property
    def columns(self) -> tuple[Vector, Vector, Vector]:
        return self.x, self.y, self.z

    @overload
    def __matmul__(self, other: Vector) -> Vector: ...
    @overload
    def __matmul__(self, other: Matrix) -> Matrix: ...
    def __matmul__(self, other: Vector | Matrix) -> Vector | Matrix:
        if isinstance(other, Matrix):
            return Matrix(self @ other.x, self @ other.y, self @ other.z)
        return self.x * other.x + self.y * other.y + self.z * other.z


Value = TypeVar("Value", Lanes, Vector, Matrix)


def each(function: Callable[..., Lanes], value: Value, *others: Value) -> Value:
    """The function of every component."""
    if isinstance(value, Lanes):
        return function(value, *others)  # type: ignore[return-value,unused-ignore]
    parts = (each(function, *(getattr(x, name) for x in (value, *others))) for name in "xyz")
    return type(value)(*parts)


def components(value: Lanes | Vector | Matrix) -> list[Lanes]:
    """A matrix's go column by column."""
    if isinstance(value, Lanes):
        return [value]
    return [one for part in (value.x, value.y, value.z) for one in components(part)]


def composed(parts: Sequence[Lanes]) -> Lanes | Vector | Matrix:
    """The inverse of `components`."""
    if len(parts) == 9:
        return Matrix(Vector(*parts[:3]), Vector(*parts[3:6]), Vector(*parts[6:]))
    return Vector(*parts) if len(parts) == 3 else parts[0]
