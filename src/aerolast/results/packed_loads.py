"""The loads along a beam, at every sample, in a twentieth of their room.

Margins of safety need them: the worst instant of a ply can lie in any direction of the six loads,
and its fatigue needs the whole history. All stations move together, so the signals are turned into
their principal components, of which few are large. Those are rounded to whole steps, and their
changes from sample to sample are small numbers that compress well.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from aerolast.solver.output.history import Samples

Packed: TypeAlias = dict[str, NDArray[Any]]

_STEP = 2e-3  # of each signal's largest magnitude; rounding's rms error is 0.29 of that
_AT_A_TIME = 512  # samples, which stay in the cache
_FOR_THE_BASIS = 2000  # samples; any orthogonal basis is as exact, and a good one is smaller


def pack_loads(loads: Samples) -> Packed:
    """Of finite (time, blade, station, 6) loads. A tower is one blade."""
    length, blades = loads.shape[:2]
    signals = loads.reshape(length * blades, -1)
    rows = loads.reshape(length, -1)  # long rows, along which numpy is quick
    scale = np.maximum(rows.max(axis=0), -rows.min(axis=0)).reshape(blades, -1).max(axis=0)
    scale = _STEP * np.maximum(scale, 1e-20).astype(np.float64)
    few = signals[:: 1 + len(signals) // _FOR_THE_BASIS] / scale
    mean = few.mean(axis=0)
    basis = np.linalg.eigh((few - mean).T @ (few - mean))[1].T[::-1]
    turn, middle = (basis / scale).astype(np.float32), (basis @ mean).astype(np.float32)[:, None]
    # No component is longer than the signals' vector, and folding doubles a change of twice that.
    most = int(4 * (2 / _STEP * len(basis) ** 0.5 + 1))
    folded = np.zeros((len(basis), blades, length), np.min_scalar_type(most))
    last, used = np.zeros((len(basis), blades, 1), np.int32), 0
    for first in range(0, length, _AT_A_TIME):
        steps = turn @ signals[first * blades : (first + _AT_A_TIME) * blades].T
        steps -= middle
        np.rint(steps, out=steps)
        used = max(used, np.flatnonzero(steps.any(axis=1)).max(initial=-1) + 1)
        whole = steps[:used].reshape(used, steps.shape[1] // blades, blades).swapaxes(1, 2)
        whole = whole.astype(np.int32, order="C")
        changes = np.diff(whole, prepend=last[:used])
        last[:used] = whole[..., -1:]
        # 0, -1, 1, -2 ... as 0, 1, 2, 3 ...
        folded[:used, :, first : first + _AT_A_TIME] = (changes << 1) ^ (changes >> 31)
    return {
        "mean": (mean * scale).reshape(-1, 6),
        "shapes": (basis[:used] * scale).reshape(-1, *loads.shape[2:]).astype(np.float32),
        "changes": folded[:used],
    }


def unpack_loads(packed: Packed) -> Samples:
    folded = packed["changes"].astype(np.int32)
    amplitudes = np.cumsum((folded >> 1) ^ -(folded & 1), axis=2, dtype=np.float32).T
    loads = np.tensordot(amplitudes, packed["shapes"], 1)
    loads += packed["mean"].astype(np.float32)
    return loads
