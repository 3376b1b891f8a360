"""Elementary functions on lanes. They are smooth enough to be differenced."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from llvmlite import ir
from numpy.typing import NDArray

from aerolast.numerics.formula import formula
from aerolast.numerics.lanes import (
    SHARED,
    WIDE_SINGLE,
    Lanes,
    Mask,
    Real,
    builder,
    code,
    form_of,
)

_LARGEST_EXPONENT = 40.0  # beyond it, products in single precision would be subnormal, and slow


def _llvm(name: str, value: Real) -> Lanes:
    form = form_of(value)
    suffix = "f64" if form == SHARED else f"v{form.count}{form.element.intrinsic_name}"
    signature = ir.FunctionType(form, [form])
    function = builder().module.declare_intrinsic(f"llvm.{name}.{suffix}", fnty=signature)
    return Lanes(builder().call(function, [code(value, form)]))


@formula
def spread(value: Real) -> Lanes:
    return Lanes(code(value, form_of(value)))


@formula
def where(condition: Mask, if_true: Real, if_false: Real) -> Lanes:
    form = form_of(condition, if_true, if_false)
    return Lanes(builder().select(condition.code, code(if_true, form), code(if_false, form)))


@formula
def maximum(value: Lanes, bound: Real) -> Lanes:
    """NaN gives the bound, so a clipped table index is valid even in a run that diverges."""
    return where(value > bound, value, bound)


@formula
def minimum(value: Lanes, bound: Real) -> Lanes:
    return where(value < bound, value, bound)


@formula
def clip(value: Lanes, low: Real, high: Real) -> Lanes:
    return minimum(maximum(value, low), high)


@formula
def absolute(value: Real) -> Lanes:
    return _llvm("fabs", value)


@formula
def sqrt(value: Real) -> Lanes:
    return _llvm("sqrt", value)


@formula
def floor(value: Real) -> Lanes:
    return _llvm("floor", value)


@formula
def blend(start: Lanes, end: Lanes, share: Real) -> Lanes:
    return start + (end - start) * share


@formula
def locate(place: Lanes, intervals: Real) -> tuple[Lanes, Lanes]:
    """The interval of an even grid that holds a place, and how far along it; beyond, the ends."""
    place = clip(place, 0.0, intervals)
    first = minimum(floor(place), intervals - 1.0)
    return first, place - first


@formula
def smooth_step(value: Lanes) -> Lanes:
    """From 0 at 0 to 1 at 1, with no kink at either."""
    share = clip(value, 0.0, 1.0)
    return share * share * (3.0 - 2.0 * share)


def _polynomial(x: Lanes, coefficients: Sequence[float]) -> Lanes:
    """Estrin's scheme: its chain of dependent operations is far shorter than Horner's."""
    terms = [spread(coefficient) for coefficient in coefficients]
    while len(terms) > 1:
        pairs = [low + high * x for low, high in zip(terms[::2], terms[1::2], strict=False)]
        terms = pairs + terms[2 * len(pairs) :]
        x = x * x
    return terms[0]


def _on_unit_interval(
    function: Callable[[NDArray[np.float64]], NDArray[np.float64]], degree: int
) -> list[float]:
    series = np.polynomial.Chebyshev.interpolate(function, degree, domain=[0, 1])
    return [float(value) for value in series.convert(kind=np.polynomial.Polynomial).coef]


def _power_of_two(whole: Lanes) -> Lanes:
    """By writing the exponent's bits."""
    form = whole.form
    bits, bias, mantissa = (32, 127, 23) if form == WIDE_SINGLE else (64, 1023, 52)
    integers = ir.IntType(bits) if form == SHARED else ir.VectorType(ir.IntType(bits), form.count)
    biased = builder().bitcast((whole + float(2**mantissa + bias)).code, integers)
    shift = integers(mantissa if form == SHARED else [mantissa] * form.count)
    return Lanes(builder().bitcast(builder().shl(biased, shift), form))


@formula
def exp_of_minus(value: Lanes) -> Lanes:
    """exp(-value), to the lanes' precision, for values from -80 to 40. Beyond, it stays."""
    power = minimum(value, _LARGEST_EXPONENT) * (-1 / math.log(2))
    whole, terms = floor(power + 0.5), 8 if value.form == WIDE_SINGLE else 12
    series = [math.log(2) ** n / math.factorial(n) for n in range(terms)]
    return _polynomial(power - whole, series) * _power_of_two(whole)


@formula
def log(value: Lanes) -> Lanes:
    """Within 1e-9 from 0.2 to 5, and within 1e-4 from 0.01 to 100."""
    root = sqrt(sqrt(value))
    ratio = (root - 1.0) / (root + 1.0)
    return ratio * _polynomial(ratio * ratio, [8 / (2 * n + 1) for n in range(7)])


@formula
def sin_cos(angle: Real) -> tuple[Lanes, Lanes]:
    turns = spread(angle) * (0.5 / math.pi)
    quarter = (turns - floor(turns + 0.5)) * (math.pi / 2)
    square = -quarter * quarter
    sin = quarter * _polynomial(square, [1 / math.factorial(2 * n + 1) for n in range(8)])
    cos = _polynomial(square, [1 / math.factorial(2 * n) for n in range(8)])
    for _ in range(2):
        sin, cos = 2.0 * sin * cos, 1.0 - 2.0 * sin * sin
    return sin, cos


_ATAN = _on_unit_interval(lambda square: np.arctan(np.sqrt(square)) / np.sqrt(square), 9)
_ACOS = _on_unit_interval(lambda x: np.arccos(x) / np.sqrt(1 - x), 7)


@formula
def atan2(y: Lanes, x: Lanes) -> Lanes:
    """Within 1e-8."""
    rise, run = absolute(y), absolute(x)
    tiny = 1e-30 if form_of(y, x) == WIDE_SINGLE else 1e-300
    ratio = minimum(rise, run) / maximum(maximum(rise, run), tiny)
    angle = ratio * _polynomial(ratio * ratio, _ATAN)
    angle = where(rise > run, math.pi / 2 - angle, angle)
    angle = where(x < 0.0, math.pi - angle, angle)
    return where(y < 0.0, -angle, angle)


@formula
def acos(value: Lanes) -> Lanes:
    """For values from 0 to 1, within 1e-7."""
    return sqrt(maximum(1.0 - value, 0.0)) * _polynomial(value, _ACOS)
