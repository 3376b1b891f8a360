"""The elastic catenary of several stretches, on a flat seabed (after Irvine 1981).

These functions run in Python, on a list of pieces, and in kernels, on their table.
"""

import math
from typing import Any

from aerolast.model.floating.mooring import MooringLine
from aerolast.model.offshore.sea import Water
from aerolast.numerics.jit import kernel
from aerolast.numerics.records import Record, Table

ON_SEABED = 0.5  # m; an anchor this near it lets its line lie down
_LEAST_WEIGHT = 0.1  # N/m; the formulas divide by it
_LEAST_PULL = 1e-3  # N
_TOLERANCE = 1e-10  # m
_MOST_ITERATIONS = 100


class Piece(Record):
    length: float
    weight: float  # N/m, in water
    compliance: float  # 1/N
    clump: float  # N, at its upper end
    friction: float
    may_rest: bool  # on the seabed: nothing under it floats


def build_pieces(line: MooringLine, water: Water, gravity: float) -> Table[Piece]:
    """From the fairlead down."""
    pieces, rests = (
        Table.zeros(Piece, len(line.stretches)),
        line.anchor[2] < ON_SEABED - water.depth,
    )
    for row, stretch in zip(pieces.array[::-1], line.stretches, strict=True):
        weight = gravity * (stretch.mass - water.density * stretch.area)
        rests = rests and weight > -_LEAST_WEIGHT
        row["length"], row["compliance"] = stretch.length, 1 / stretch.stiffness
        row["weight"] = weight if abs(weight) > _LEAST_WEIGHT else _LEAST_WEIGHT
        row["clump"] = gravity * (stretch.clump_mass - water.density * stretch.clump_volume)
        row["friction"], row["may_rest"] = stretch.friction, rests
        rests = rests and row["clump"] >= 0
    return pieces


@kernel
def reach(pieces: Any, pull: float, lift: float, most: float) -> tuple[float, float, float]:
    """The span and the rise of the line's upper `most` metres, and the tension under them.

    `pull` and `lift` are the horizontal and the vertical tension at the fairlead.
    """
    span = rise = 0.0
    for index in range(len(pieces)):
        piece = pieces[index]
        length, weight = min(piece.length, most), piece.weight
        if length <= 0.0:
            break
        most -= length
        lift -= piece.clump
        hanging = length
        if piece.may_rest:
            lift = max(lift, 0.0)
            hanging = min(length, lift / weight)
        if hanging > 0.0:
            under = lift - weight * hanging
            top, bottom = math.hypot(pull, lift), math.hypot(pull, under)
            span += pull / weight * (math.asinh(lift / pull) - math.asinh(under / pull))
            span += pull * hanging * piece.compliance
            rise += hanging * (lift + under) * (1.0 / (top + bottom) + 0.5 * piece.compliance)
            lift = under
        if hanging < length:
            lying, grip = length - hanging, piece.friction * weight
            taut = min(lying, pull / grip) if grip > 0.0 else lying
            span += lying + taut * (pull - 0.5 * grip * taut) * piece.compliance
            pull, lift = max(pull - grip * taut, _LEAST_PULL), 0.0
    return span, rise, math.hypot(pull, lift)


@kernel
def hang(pieces: Any, span: float, rise: float, pull: float, lift: float) -> tuple[float, float]:
    """The tensions with which it reaches so far, by Newton's method from these. NaN if none."""
    for _ in range(_MOST_ITERATIONS):
        x, z, _ = reach(pieces, pull, lift, math.inf)
        slack = pull < 2.0 * _LEAST_PULL and x > span
        if abs(z - rise) < _TOLERANCE and (slack or abs(x - span) < _TOLERANCE):
            return pull, lift
        more_pull, more_lift = 1e-6 * pull + 1e-4, 1e-6 * abs(lift) + 1e-4
        x1, z1, _ = reach(pieces, pull + more_pull, lift, math.inf)
        x2, z2, _ = reach(pieces, pull, lift + more_lift, math.inf)
        xp, zp = (x1 - x) / more_pull, (z1 - z) / more_pull
        xl, zl = (x2 - x) / more_lift, (z2 - z) / more_lift
        determinant = xp * zl - xl * zp
        if zl <= 0.0 or determinant <= 0.0:  # the line bears on nothing but a clump at rest
            lift *= 0.9 if z > rise else 1.3
            continue
        pull_step = (zl * (span - x) - xl * (rise - z)) / determinant
        pull_step = max(min(pull_step, 9.0 * pull + abs(lift)), -0.8 * pull, _LEAST_PULL - pull)
        lift_step = (rise - z - zp * pull_step) / zl
        if not slack and abs(pull_step) + abs(lift_step) < 1e-12 * (pull + abs(lift)):
            return pull, lift
        pull += pull_step
        lift = max(lift + lift_step, 0.2 * lift)
    return math.nan, math.nan


@kernel
def first_guess(pieces: Any) -> float:
    """Of either tension."""
    total = 1.0
    for index in range(len(pieces)):
        total += abs(pieces[index].weight) * pieces[index].length + abs(pieces[index].clump)
    return 0.5 * total
