"""Random amplitudes on a grid whose coherence is exp(-decay * distance), by circulant embedding.

On a torus the Fourier transform diagonalises the coherence matrix, so that one small FFT a
frequency takes the place of a Cholesky factor. The exponential itself, wrapped round a torus, is
either wrong or not positive definite. So beyond the grid's diagonal, where its values do not
matter, it is given a tail that ends. The result is exact on the grid.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import count, groupby
from math import hypot, log
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.checks import Array
from aerolast.wind.grid import Grid
from aerolast.wind.synthesis import Amplitudes, Single, fill_with_phases, random_phases

NEGLIGIBLE = 1e-4  # a coherence under this is not kept exactly
_BATCH_POINTS = 2**16  # of the tori that are drawn together, in the cache; seeds' boxes hang on it


def fill_coherently(
    amplitudes: Amplitudes, decay: Array, grid: Grid, random: np.random.Generator
) -> None:
    """(frequency, y, z) amplitudes of mean square 1, for decay rates (1/m) that ascend.

    The hub's have modulus 1 exactly, so its spectrum does not depend on the seed.
    """
    batches = _mode_deviations(tuple(decay.tolist()), grid)
    for batch, deviations in batches:
        _draw(amplitudes[batch], decay[batch], deviations, grid, random)
    fill_with_phases(amplitudes[batches[-1][0].stop if batches else 0 :], random)


@lru_cache(maxsize=3)  # a box's components; the next seed has the same
def _mode_deviations(rates: tuple[float, ...], grid: Grid) -> list[tuple[slice, Single]]:
    """For each batch of the frequencies that have any coherence."""
    decay, closest = np.array(rates), min(grid.lateral_step, grid.vertical_step)
    batches = _batches(decay[decay < -log(NEGLIGIBLE) / closest], grid)
    return [  # a variance is negative only by rounding
        (batch, np.sqrt(np.abs(torus_spectrum(decay[batch], torus, grid), dtype=np.float32)))
        for batch, torus in batches
    ]


def torus_spectrum(decay: Array, torus: tuple[int, int], grid: Grid) -> Array:
    """(frequency, *torus) variances of the torus's Fourier modes; each frequency's sum to 1."""
    joint, end = _tail_limits(decay, grid)
    steps = (grid.lateral_step, grid.vertical_step)
    lateral, vertical = (step * np.arange(np.ceil(end.max() / step)) for step in steps)
    distance = np.hypot(lateral[:, None], vertical)
    covariance, constant = _cut_off(distance, *(x[:, None, None] for x in (decay, joint, end)))
    across, up = _cosines(torus[0])[: len(lateral)], _cosines(torus[1])[: len(vertical)]
    spectrum: Array = across.T @ covariance @ up
    spectrum[:, :1, :1] += constant
    return spectrum


@lru_cache(maxsize=2)
def _cosines(size: int) -> Array:
    """(lag, mode): the transform of an even function, each lag with its mirror image."""
    index = np.arange(size)
    cosines: Array = np.cos(2 * np.pi / size * index)[np.outer(index, index) % size] / size
    cosines[1:] *= 2
    return cosines


def torus_size(decay: Array, grid: Grid) -> list[tuple[int, int]]:
    """For each rate, a torus on which no point of the grid is in reach of another's image."""
    _, end = _tail_limits(decay, grid)
    lateral = grid.lateral_points - 1 + np.ceil(end / grid.lateral_step).astype(int)
    vertical = grid.vertical_points - 1 + np.ceil(end / grid.vertical_step).astype(int)
    sizes = zip(lateral.tolist(), vertical.tolist(), strict=True)
    return [(_fast_length(y), _fast_length(z)) for y, z in sizes]


@cache
def _fast_length(least: int) -> int:
    """The next length with no prime factor over 11."""
    return next(size for size in count(least) if pow(2 * 3 * 5 * 7 * 11, 64, size) == 0)


def _tail_limits(decay: Array, grid: Grid) -> tuple[Array, Array]:
    """The distances at which the tail joins the exponential, and at which it ends."""
    diagonal = hypot(*(np.ptp(offsets) for offsets in grid.offsets))
    joint = np.minimum(diagonal, -log(NEGLIGIBLE) / decay)
    return joint, np.sqrt(joint**2 + 2 * joint / decay)


def _cut_off(distance: Array, decay: Array, joint: Array, end: Array) -> tuple[Array, Array]:
    """A function that is 0 from `end` on, and the constant that makes it the exponential.

    A function c is positive definite if -c' is convex in r^2, for it is then a sum of spherical
    covariances, whose -c' are ramps in r^2. The tail continues -c' along its tangent in r^2.
    """

    def tail(r: Array) -> Array:
        shape: Array = np.maximum(end - r, 0) ** 2 * (2 * end + r)
        return factor * shape

    at_joint = np.exp(-decay * joint)
    factor: Array = at_joint * decay**2 / (6 * joint)
    constant = at_joint - tail(joint)
    inside = np.exp(-decay * distance) - constant
    return np.where(distance <= joint, inside, tail(distance)), constant


def _batches(decay: Array, grid: Grid) -> Iterator[tuple[slice, tuple[int, int]]]:
    start = 0
    for torus, members in groupby(torus_size(decay, grid)):
        stop = start + len(list(members))
        length = max(1, _BATCH_POINTS // (torus[0] * torus[1]))
        for first in range(start, stop, length):
            yield slice(first, min(first + length, stop)), torus
        start = stop


def _draw(
    out: Amplitudes, decay: Array, deviations: Single, grid: Grid, random: np.random.Generator
) -> None:
    field: NDArray[Any] = random_phases(random, deviations.shape)
    field *= deviations * deviations[0].size
    # With its factor of 1, numpy's plain transform would work in double precision.
    field = np.fft.fft(field, axis=1, norm="forward", out=field)[:, : grid.lateral_points]
    field = np.fft.fft(field, axis=2, norm="forward", out=field)[:, :, : grid.vertical_points]

    # Exchange the part that follows the hub for one of modulus 1. No coherence changes.
    lateral, vertical = grid.offsets
    distance = np.hypot(lateral[:, None], vertical)
    with_hub = np.exp(np.multiply.outer(-decay, distance, dtype=np.float32))
    change = random_phases(random, decay.shape) - field[:, *grid.hub]
    np.add(field, with_hub * change[:, None, None], out=out)
