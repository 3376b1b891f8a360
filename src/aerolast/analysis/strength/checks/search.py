"""The worst instant of each of many checks, exactly, without trying each at every instant.

A check is four rows of weights on the six loads, which give the numbers a, b, c and d. Its
utilisation is a + sqrt(b^2 + c^2 + d^2). That form holds the largest strain, Tsai and Wu's
criterion and buckling. Puck's has its own: see `plies.puck_matrix`.

Both are convex and grow in proportion to the loads, so u(x + y) <= u(x) + u(y). That bounds a
block of samples by its middle one and its extent, and few blocks need a closer look.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.checks import Array
from aerolast.numerics.compiled import compiled
from aerolast.solver.output.history import Samples

_BLOCK = 16  # samples
_UNITS = np.hstack([np.eye(6), -np.eye(6)], dtype=np.float32)  # each load alone, either way


@dataclass(frozen=True, eq=False)
class Checks:
    weights: Array  # (check, 4, 6)
    is_puck: NDArray[np.bool_]  # (check,)

    @classmethod
    def of(cls, linear: Array, *squared: Array) -> Self:
        """From the (check, 6) weights of a, and of up to three of b, c and d."""
        unused = [np.zeros_like(linear)] * (3 - len(squared))
        return cls(np.stack([linear, *squared, *unused], axis=1), np.zeros(len(linear), bool))

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        parts = [cls.of(np.empty((0, 6))), *parts]
        return cls(
            np.concatenate([part.weights for part in parts]),
            np.concatenate([part.is_puck for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.weights)

    def search(self, loads: Samples, known: Array) -> tuple[Array, NDArray[np.intp]]:
        """Each check's utilisation and its sample of (6, sample) loads; -1 if `known` is worse."""
        count = -(-loads.shape[1] // _BLOCK)
        padded = np.pad(loads, ((0, 0), (0, count * _BLOCK - loads.shape[1])), mode="edge")
        padded = np.ascontiguousarray(padded, np.float32)
        worst, sample = known.astype(np.float32), np.full(len(self), -1, np.intp)
        weights, room = self.weights.astype(np.float32), np.empty(count + 12 + _BLOCK, np.float32)
        middles, extents = np.zeros((2, 6, count), np.float32)
        _outline_blocks(padded, middles, extents)
        _search(weights, self.is_puck, padded, middles, extents, _UNITS, room, worst, sample)
        return worst.astype(np.float64), sample


@compiled
def _outline_blocks(loads: Samples, middles: Samples, extents: Samples) -> None:
    for load in range(6):
        for block in range(middles.shape[1]):
            middles[load, block] = middle = loads[load, block * _BLOCK + _BLOCK // 2]
            for at in range(block * _BLOCK, (block + 1) * _BLOCK):
                extents[load, block] = max(extents[load, block], abs(loads[load, at] - middle))


@compiled
def _search(
    weights: Samples,
    is_puck: NDArray[np.bool_],
    loads: Samples,
    middles: Samples,
    extents: Samples,
    units: Samples,
    room: Samples,
    worst: Samples,
    sample: NDArray[np.intp],
) -> None:
    count = middles.shape[1]
    bounds, of_units, values = room[:count], room[count : count + 12], room[count + 12 :]
    for check in range(len(weights)):
        rows = _row(weights, check, 0), _row(weights, check, 1), _row(weights, check, 2)
        last, puck, found = _row(weights, check, 3), is_puck[check], worst[check]
        _evaluate(rows, last, puck, units, 0, of_units)
        _evaluate(rows, last, puck, middles, 0, bounds)
        for load in range(6):
            slope = max(of_units[load], of_units[load + 6])
            for block in range(count):
                bounds[block] += slope * extents[load, block]
        for block in range(count):
            if bounds[block] > found:
                _evaluate(rows, last, puck, loads, block * _BLOCK, values)
                for at in range(_BLOCK):
                    if values[at] > found:
                        found, sample[check] = values[at], block * _BLOCK + at
        worst[check] = found


@compiled
def _row(weights: Samples, check: int, row: int) -> Any:
    """As a tuple, which the compiler keeps in registers."""
    own = weights[check, row]
    return own[0], own[1], own[2], own[3], own[4], own[5]


@compiled
def _dot(row: Any, loads: Samples, at: Any) -> Any:
    forces = row[0] * loads[0, at] + row[1] * loads[1, at] + row[2] * loads[2, at]
    return forces + row[3] * loads[3, at] + row[4] * loads[4, at] + row[5] * loads[5, at]


@compiled
def _evaluate(rows: Any, last: Any, puck: bool, loads: Samples, first: int, out: Samples) -> None:
    if puck:
        a_root, a_slope, b_slope, c_shear, c_normal, corner = last
        for index in range(len(out)):
            at = np.uintp(first + index)
            normal, shear = _dot(rows[0], loads, at), abs(_dot(rows[1], loads, at))
            root, slope = (a_root, a_slope) if normal >= 0 else (b_slope, b_slope)
            mode_a_or_b = np.sqrt(shear * shear + (root * normal) ** 2) + slope * normal
            mode_c = c_shear * shear * shear / -normal - c_normal * normal
            out[index] = mode_c if -normal > corner * shear else mode_a_or_b
    else:
        for index in range(len(out)):
            at = np.uintp(first + index)
            b, c, d = _dot(rows[1], loads, at), _dot(rows[2], loads, at), _dot(last, loads, at)
            out[index] = _dot(rows[0], loads, at) + np.sqrt(b * b + c * c + d * d)
