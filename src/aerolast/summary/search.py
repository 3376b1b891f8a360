"""Where combinations of a station's six loads are largest.

Each load's least and greatest value in a short stretch of time bound every combination there. Few
stretches can then beat the best sample so far, and only those are searched.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerolast.solver.output.history import Samples
from aerolast.summary.compiled import compiled

Indices = NDArray[np.intp]

_STRETCH = 32  # samples


def search_maxima(loads: Samples, pairs: Indices, weights: Samples) -> Indices:
    """Of finite (time, blade, station, 6) loads, each combination's first largest sample.

    A combination of a pair of loads x and y, (combination, 2), is a x + b y + c (x^2 + y^2). Its
    `weights` are (station, combination, 3), and c is not negative.
    Returns (station, combination) values of time * blades + blade.
    """
    stretches = -(-len(loads) // _STRETCH)
    limits = np.empty((2, stretches, *loads.shape[1:]), np.float32)
    _find_limits(loads.reshape(len(loads), -1), limits.reshape(2, stretches, -1))
    limits = limits.reshape(2, -1, *loads.shape[2:]).transpose(2, 3, 0, 1).copy()
    found = np.zeros(weights.shape[:2], np.intp)
    _search(loads, limits, pairs, weights, np.empty(limits.shape[3], np.float32), found)
    return found


@compiled
def _find_limits(signals: Samples, limits: Samples) -> None:
    for time in range(len(signals)):
        row, low, high = signals[time], limits[0, time // _STRETCH], limits[1, time // _STRETCH]
        fresh = time % _STRETCH == 0
        for column in range(len(row)):
            value = row[column]
            low[column] = value if fresh | (value < low[column]) else low[column]
            high[column] = value if fresh | (value > high[column]) else high[column]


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
