"""Functions that reach across the lanes: over the blades, or along a beam's segments."""

import operator
from collections.abc import Callable
from functools import partial, reduce
from typing import Any

from llvmlite import ir

from aerolast.numerics.formula import formula
from aerolast.numerics.functions import maximum, where
from aerolast.numerics.lanes import (
    BLADE_LANES,
    BY_BLADE,
    SHARED,
    WIDE,
    WIDTH,
    Lanes,
    Real,
    Value,
    Whole,
    builder,
    code,
    each,
    form_of,
    shared,
    shuffle,
)

DOUBLINGS = tuple(2**power for power in range(WIDE.bit_length() - 1))


def _picked(first: Real, second: Real, picks: Any) -> Lanes:
    form = form_of(first, second)
    if form == SHARED:  # all its lanes are the same
        return Lanes(code(first, form))
    return Lanes(shuffle(code(first, form), code(second, form), picks))


def _of_blades(value: Lanes) -> list[Lanes]:
    lanes = code(value, BY_BLADE)
    return [Lanes(shuffle(lanes, lanes, [blade] * WIDTH)) for blade in range(BLADE_LANES)]


def _fold(combine: Callable[[Lanes, Lanes], Lanes], value: Lanes) -> Lanes:
    if value.form == SHARED:
        return value
    while (half := value.form.count // 2) > 0:
        low, high = (range(start, start + half) for start in (0, half))
        value = combine(_picked(value, value, low), _picked(value, value, high))
    return of_lane(value, 0)


@formula
def per_blade(first: Real, second: Real, third: Real) -> Lanes:
    lanes = code(first, BY_BLADE)
    for blade, value in ((1, second), (2, third)):
        picks = [WIDTH if lane == blade else lane for lane in range(WIDTH)]
        lanes = shuffle(lanes, code(value, BY_BLADE), picks)
    return Lanes(lanes)


@formula
def of_lane(value: Value, lane: int) -> Value:
    """One lane, shared."""

    def extract(part: Lanes) -> Lanes:
        if part.form == SHARED:
            return part
        if isinstance(lane, Whole):  # known to be in range, it is read straight from memory
            index = builder().and_(lane.integer, lane.integer.type(part.form.count - 1))
            return shared(builder().extract_element(part.code, index))
        return shared(builder().extract_element(part.code, ir.IntType(64)(lane)))

    return each(extract, value)


@formula
def put_in(lanes: Value, chosen: Lanes, value: Value) -> Value:
    """The lanes, with the value in those where `chosen` is 1."""
    return each(lambda old, new: where(chosen > 0.5, new, old), lanes, value)


@formula
def blade_sum(value: Lanes, present: Lanes) -> Lanes:
    """The sum over the blades, in every lane. `present` is 1 for a blade and 0 for a spare."""
    return reduce(operator.add, _of_blades(value * present))


@formula
def largest(value: Lanes) -> Lanes:
    """Of all lanes, shared."""
    return _fold(maximum, value)


@formula
def total(value: Value) -> Value:
    """Of all lanes, shared."""
    return each(partial(_fold, operator.add), value)


def from_inner_half(value: Lanes, otherwise: float, half: int) -> Lanes:
    """A step of Sklansky's scan (1960), in blocks of twice `half` wide lanes.

    A block's outer half gets the last lane of its inner half.
    """
    picks = [(lane | (half - 1)) - half if lane & half else WIDE + lane for lane in range(WIDE)]
    return _picked(value, otherwise, picks)


def _from_outer_half(value: Lanes, otherwise: float, half: int) -> Lanes:
    picks = [WIDE + lane if lane & half else (lane | half) & -half for lane in range(WIDE)]
    return _picked(value, otherwise, picks)


@formula
def before(value: Value, inner: Value) -> Value:
    """Each segment's inner neighbour's value. `inner` is the group before this one."""
    return each(partial(_picked, picks=range(WIDE - 1, 2 * WIDE - 1)), inner, value)


@formula
def outermost(value: Value) -> Value:
    """The last of the wide lanes, in all of them."""
    return each(lambda part: _picked(part, part, [WIDE - 1] * WIDE), value)


@formula
def innermost(value: Value) -> Value:
    return each(lambda part: _picked(part, part, [0] * WIDE), value)


def _scanned(value: Value, neighbour: Callable[[Lanes, float, int], Lanes]) -> Value:
    def scan(part: Lanes) -> Lanes:
        for half in DOUBLINGS:
            part += neighbour(part, 0.0, half)
        return part

    return each(scan, value)


@formula
def summed_outward(value: Value) -> Value:
    """In each wide lane, the sum of itself and those before it."""
    return _scanned(value, from_inner_half)


@formula
def summed_inward(value: Value) -> Value:
    """In each wide lane, the sum of itself and those after it."""
    return _scanned(value, _from_outer_half)
