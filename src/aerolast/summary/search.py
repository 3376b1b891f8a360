"""Where combinations of a station's six loads are largest.

Each load's least and greatest value in a short stretch of time bound every combination there. Few
stretches can then beat the best sample so far, and only those are searched.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerolast.numerics.compiled import compiled
from aerolast.solver.output.history import Samples

Indices = NDArray[np.intp]

_STRETCH = 32  # samples


def search_maxima(loads: Samples, pairs: Indices, weights: Samples) -> Indices:
    """Of finite (time, blade, station, 6) loads, each combination's first largest sample.

    A combination of a pair of loads x and y, (combination, 2), is a x + b y + c (x^2 + y^2). Its
    `weights` are (station, combination, 3), and c is not negative.
    Returns (station, combination) values of time * blades + blade.
    """
    stretches, columns = -(-len(loads) // _STRETCH), loads.shape[2] * 6
    limits = np.empty((*loads.shape[2:], 2, stretches * loads.shape[1]), np.float32)
    ends = np.empty((2, loads[0].size), np.float32)
    _find_limits(loads.reshape(len(loads), -1), ends, limits.reshape(columns, 2, stretches, -1))
    found = np.zeros(weights.shape[:2], np.intp)
    _search(loads, limits, pairs, weights, np.empty(limits.shape[3], np.float32), found)
    return found


@compiled
def _find_limits(signals: Samples, ends: Samples, limits: Samples) -> None:
    """From (time, blade * column) signals to (column, 2, stretch, blade) limits."""
    low, high, columns = ends[0], ends[1], len(limits)
    for stretch in range(limits.shape[2]):
        for time in range(stretch * _STRETCH, min((stretch + 1) * _STRETCH, len(signals))):
            row, fresh = signals[time], time % _STRETCH == 0
            for at in range(len(row)):
                value = row[at]
                low[at] = value if fresh | (value < low[at]) else low[at]
                high[at] = value if fresh | (value > high[at]) else high[at]
        for column in range(columns):
            for blade in range(limits.shape[3]):
                limits[column, 0, stretch, blade] = low[blade * columns + column]
                limits[column, 1, stretch, blade] = high[blade * columns + column]


@compiled
def _search(
    loads: Samples,
    limits: Samples,
    pairs: Indices,
    weights: Samples,
    bounds: Samples,
    found: Indices,
) -> None:
    """`limits` is (station, load, 2, stretch * blade)."""
    length, blades = loads.shape[:2]
    for station in range(len(found)):
        for row in range(len(pairs)):
            x, y = np.uintp(pairs[row, 0]), np.uintp(pairs[row, 1])
            a, b, c = weights[station, row, 0], weights[station, row, 1], weights[station, row, 2]
            of_x, of_y = limits[station, x], limits[station, y]
            for at in range(len(bounds)):  # a term is convex, so it is largest at a limit
                bounds[at] = _larger(a, c, of_x[0, at], of_x[1, at]) + _larger(
                    b, c, of_y[0, at], of_y[1, at]
                )
            first, highest = 0, bounds[0]
            for at in range(len(bounds)):
                if bounds[at] > highest:
                    first, highest = at, bounds[at]
            best, winner = np.float32(-np.inf), 0
            for turn in range(-1, len(bounds)):
                at = first if turn < 0 else turn
                if bounds[np.uintp(at)] < best:
                    continue
                start, blade = at // blades * _STRETCH, np.uintp(at % blades)
                if bounds[at] == best and start * blades > winner:
                    continue
                for time in range(start, min(start + _STRETCH, length)):
                    six, sample = loads[np.uintp(time), blade, station], time * blades + at % blades
                    value = _term(a, c, six[x]) + _term(b, c, six[y])
                    if value > best or (value == best and sample < winner):
                        best, winner = value, sample
            found[station, row] = winner


@compiled
def _term(linear: Any, square: Any, value: Any) -> Any:
    return (linear + square * value) * value


@compiled
def _larger(linear: Any, square: Any, low: Any, high: Any) -> Any:
    first, second = _term(linear, square, low), _term(linear, square, high)
    return first if first > second else second
