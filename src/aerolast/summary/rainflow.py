"""Rainflow counting (ASTM E1049-85, 5.4.4), and the damage-equivalent load of one signal."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from aerolast.basics.checks import Array, require
from aerolast.numerics.compiled import compiled
from aerolast.solver.output.history import Samples

_MARKS = 60  # samples, whose marks are the bits of one word


@dataclass(frozen=True, eq=False)
class Cycles:
    ranges: Array  # from valley to peak
    means: Array
    counts: Array  # 1, or 0.5 for a half cycle


def count_cycles(signal: ArrayLike) -> Cycles:
    """The cycles of a signal, in the order in which they close. What stays open counts half."""
    values = np.array(signal, dtype=np.float64)
    require(values.ndim == 1, "signal", "must have one dimension")
    require(np.isfinite(values).all(), "signal", "must be finite")
    cycles = np.empty((3, len(values)))
    found = _close_cycles(values, _keep_reversals(values), cycles, 0)
    first, second, counts = cycles[:, :found]
    return Cycles(abs(second - first), (first + second) / 2, counts.copy())


def equivalent_load(signal: ArrayLike, exponent: float, cycles: float) -> float:
    """The range that does the signal's damage in so many cycles: (sum n r^m / cycles)^(1/m)."""
    require(0 < exponent < math.inf, "exponent", f"must be a positive number, but is {exponent}")
    require(0 < cycles < math.inf, "cycles", f"must be a positive number, but is {cycles}")
    found = count_cycles(signal)
    largest = found.ranges.max(initial=0.0)  # as the unit, so that no power overflows
    damage = found.counts @ (found.ranges / largest) ** exponent
    return float(largest * (damage / cycles) ** (1 / exponent))


@compiled
def _keep_reversals(values: NDArray[np.floating]) -> int:
    """Move the ends, peaks and valleys to the front, and say how many there are."""
    if len(values) == 0:
        return 0
    last, slope, previous = np.uintp(0), 0, values[0]
    for index in range(1, len(values)):  # without branches, which turbulence would mispredict
        value = values[np.uintp(index)]
        step = int(value > previous) - int(value < previous)
        last += np.uintp((step != 0) & (step != slope))
        values[last], previous = value, value
        slope = step if step != 0 else slope
    return int(np.intp(last)) + 1


@compiled
def _close_cycles(
    points: NDArray[np.floating], count: int, cycles: NDArray[np.floating], found: int
) -> int:
    """From reversals, whose array serves as the stack.

    Adds columns of two ends and a count to the `found` that `cycles` has, and returns their number.
    """
    start, top = 0, -1
    for index in range(count):
        top += 1
        points[top] = newest = points[index]
        while top - start >= 2:
            first, second = points[top - 2], points[top - 1]
            if abs(newest - second) < abs(second - first):
                break
            holds_start = top - start == 2
            cycles[0, found], cycles[1, found] = first, second
            cycles[2, found] = 0.5 if holds_start else 1.0
            found += 1
            if holds_start:
                start += 1
            else:
                top -= 2
                points[top] = newest
    for index in range(start, top):
        cycles[0, found], cycles[1, found], cycles[2, found] = points[index], points[index + 1], 0.5
        found += 1
    return found


def count_in_cells(
    signals: Samples, repeats: int, range_bins: int, mean_bins: int
) -> tuple[Array, Array]:
    """Rainflow cycles of (time, repeats * signal) samples, gathered into cells of range and mean.

    The repeats of a signal, one for each blade, are counted one by one into the same cells. Range
    bins are even in the root of the range, so that large cycles are resolved best.

    Returns each signal's least and greatest value, (signal, 2), and its cells,
    (signal, range, mean, 3): the count, and the sums of count times range^4 and times mean.
    Ranges and means are in units of the signal's span, the means from its least value.
    """
    signals = np.ascontiguousarray(signals, np.float32)
    length, width = signals.shape
    marks, ends = np.zeros((length // _MARKS + 1, width), np.int64), signals[[0, 0]]
    _mark_reversals(signals, marks, ends)
    low, high = ends.reshape(2, repeats, -1)
    limits = np.column_stack([low.min(axis=0), high.max(axis=0)]).astype(np.float64)
    cells = np.zeros((len(limits), range_bins, mean_bins + 1, 3))
    points, cycles = np.empty(length + 1, np.float32), np.empty((3, length + 1), np.float32)
    _count_columns(signals, marks, points, cycles, limits, cells)
    return limits, cells


@compiled
def _mark_reversals(signals: Samples, marks: NDArray[np.int64], ends: Samples) -> None:
    """Of all signals at once, with their least and greatest values.

    A level stretch counts as falling, so one within a rise gives a cycle of no range.
    """
    low, high, last = ends[0], ends[1], len(signals) - 1
    for time in range(1, last + 1):
        before, row, after = signals[time - 1], signals[time], signals[min(time + 1, last)]
        words, bit = marks[time // _MARKS], 1 << time % _MARKS if time < last else 0
        for column in range(len(row)):
            value = row[column]
            words[column] |= bit if (value > before[column]) != (after[column] > value) else 0
        for column in range(len(row)):
            value = row[column]
            low[column] = value if value < low[column] else low[column]
            high[column] = value if value > high[column] else high[column]


@compiled
def _count_columns(
    signals: Samples,
    marks: NDArray[np.int64],
    points: Samples,
    cycles: Samples,
    limits: Array,
    cells: Array,
) -> None:
    for column in range(signals.shape[1]):
        points[0], count = signals[0, column], 1
        for word in range(len(marks)):
            bits = marks[word, column]
            while bits:
                lowest = (np.float64(bits & -bits).view(np.int64) >> 52) - 1023  # its exponent
                points[np.uintp(count)] = signals[np.uintp(word * _MARKS + lowest), column]
                count += 1
                bits &= bits - 1
        points[count] = signals[-1, column]
        count, found = count + 1, 0
        while count >= 16:
            closed = _close_innermost(points, count, cycles, found)
            count, found = count - 2 * closed, found + closed
            if 16 * closed < count:
                break
        found, signal = _close_cycles(points, count, cycles, found), column % len(cells)
        _gather(cycles, found, limits[signal, 0], limits[signal, 1], cells[signal])


@compiled
def _close_innermost(points: Samples, count: int, cycles: Samples, found: int) -> int:
    """Move each range that lies within both of its neighbours to `cycles`, and say how many.

    The stack would find the same, but turbulence mispredicts its branches, and here are none.
    """
    kept, added, closed_last = np.uintp(1), np.uintp(found), False
    first, second = points[1], points[2]
    before, inner = abs(first - points[0]), abs(second - first)
    for index in range(3, count):
        third = points[np.uintp(index)]
        after = abs(third - second)
        closes = (inner < before) & (inner <= after)
        cycles[0, added], cycles[1, added], points[kept] = first, second, first
        added += np.uintp(closes)
        kept += np.uintp(not (closes | closed_last))
        first, second, before, inner, closed_last = second, third, inner, after, closes
    points[kept] = first
    points[kept + np.uintp(not closed_last)] = second
    for index in range(found, np.intp(added)):
        cycles[2, index] = 1.0
    return int(np.intp(added)) - found


@compiled
def _gather(cycles: Samples, count: int, low: float, high: float, cells: Array) -> None:
    scale, range_bins, mean_bins = 1 / (high - low), cells.shape[0], cells.shape[1] - 1
    shift = low * scale * mean_bins % 1.0  # puts an edge at 0, where Goodman's line has its kink
    for index in range(count):
        first, second, share = cycles[0, index], cycles[1, index], cycles[2, index]
        if first == second:
            continue
        size, mean = abs(second - first) * scale, ((first + second) / 2 - low) * scale
        across, along = math.sqrt(size) * range_bins, mean * mean_bins + shift
        # Compared as floats, so that even a load that has overflowed stays within the cells.
        row = np.uintp(np.intp(across if across < range_bins else range_bins - 1))
        column = np.uintp(np.intp(max(along, 0.0) if along < mean_bins else mean_bins))
        cells[row, column, 0] += share
        cells[row, column, 1] += share * (size * size) ** 2
        cells[row, column, 2] += share * mean
