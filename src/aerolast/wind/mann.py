"""Turbulence from Mann's uniform-shear spectral tensor, with the parameters of IEC 61400-1.

Along the wind this is a Fourier series, as usual. Across it, an FFT would make the box periodic,
miss the tensor's peak at long waves, and lose the eddies that are smaller than a cell. So each
frequency sums its own lateral and vertical wavenumbers: crowded near 0, reaching far beyond the
grid's, and shifted at random, which makes every expected cross-spectrum the model's.
"""

from functools import cache
from math import gamma, log, pi, sqrt

import numpy as np

from aerolast.basics.checks import Array
from aerolast.wind.grid import Grid
from aerolast.wind.synthesis import (
    Amplitudes,
    Single,
    Velocities,
    random_phases,
    time_series,
    unit_circle,
)

SHEAR_DISTORTION = 3.9  # Gamma
LENGTH_OVER_SCALE = 0.8  # l / Lambda1
ISOTROPIC_DEVIATION = 0.55  # sigma_iso / sigma1
# Von Karman's energy spectrum is this times sigma_iso^2 l (k l)^4 / (1 + (k l)^2)^(17/6).
_ENERGY_FACTOR = 55 / 9 * gamma(5 / 6) / (sqrt(pi) * gamma(1 / 3))
_WAVES_ACROSS = 48  # wavenumbers in each direction across the wind
_REACH = 60.0  # the largest of them over max(k1, 1 / l); 0.2 % of a spectrum lies beyond it
_BATCH = 8  # frequencies that are worked on together; they stay in the cache
_TABLE_REACH, _TABLE_ROWS = 1e14, 2000  # of lifetimes, by k^2 from the reach's inverse to the reach


def mann_turbulence(
    grid: Grid, *, speed: float, deviation: float, scale: float, seed: int, rescale: bool
) -> Velocities:
    """(time, y, z, 3) fluctuations for sigma1 = `deviation` and Lambda1 = `scale`.

    With `rescale`, one factor on the whole box gives u that deviation at the hub.
    """
    from threadpoolctl import threadpool_limits

    random = np.random.default_rng(seed)
    length = LENGTH_OVER_SCALE * scale
    along = -2 * pi * grid.frequencies * length / speed  # later planes lie upwind
    amplitudes = np.empty((3, len(along), *grid.shape), np.complex64)
    with threadpool_limits(1, "blas"):  # sums in one order on any number of cores
        for first in range(0, len(along), _BATCH):
            batch = slice(first, first + _BATCH)
            amplitudes[:, batch] = _cross_planes(along[batch], length, grid, random)

    factor = ISOTROPIC_DEVIATION * deviation * sqrt(abs(along[0]))
    if rescale:
        at_hub = amplitudes[0, :, *grid.hub].astype(complex)
        factor = deviation / sqrt(2 * np.square(np.abs(at_hub)).sum())
    return time_series(amplitudes, factor, grid)


def _cross_planes(
    along: Array, length: float, grid: Grid, random: np.random.Generator
) -> Amplitudes:
    """(3, k1, y, z) amplitudes, for sigma_iso = 1 and a unit step of k1. Wavenumbers are k l."""
    (k2, lateral_waves), (k3, vertical_waves) = (
        _waves(along, offsets / length, random) for offsets in grid.offsets
    )
    noise = random_phases(random, (3, len(along), _WAVES_ACROSS, _WAVES_ACROSS))
    k1 = along.astype(np.float32)
    modes = sheared_modes(k1[:, None, None], k2[:, :, None], k3[:, None, :], noise)
    planes: Amplitudes = lateral_waves.mT @ modes @ vertical_waves
    return planes


def _waves(along: Array, offsets: Array, random: np.random.Generator) -> tuple[Single, Amplitudes]:
    """Wavenumbers k = |k1| sinh(s) at even steps of s, and sqrt(dk) exp(i k offset) for each."""
    size = np.abs(along)[:, None]
    step = 2 * np.arcsinh(_REACH * np.maximum(size, 1) / size) / _WAVES_ACROSS
    s = step * (np.arange(_WAVES_ACROSS) - _WAVES_ACROSS / 2 + random.random(size.shape))
    wavenumber = size * np.sinh(s)
    waves = unit_circle(np.multiply.outer(wavenumber, offsets, dtype=np.float32))
    waves *= np.sqrt(size * np.cosh(s) * step, dtype=np.float32)[..., None]
    return wavenumber.astype(np.float32), waves


def sheared_modes(k1: Single, k2: Single, k3: Single, noise: Amplitudes) -> Amplitudes:
    """The tensor's square root times `noise`: isotropic modes, distorted for an eddy's lifetime.

    Mann (1998), "Wind field simulation", as in the standard's annex on turbulence models.
    """
    level = k1**2 + k2**2  # the horizontal wavenumber, squared
    now = level + k3**2  # k^2
    beta = _lifetime(now)
    k30 = k3 + beta * k1
    before = level + k30**2  # k0^2
    c1 = beta * k1**2 * (level - k3 * k30) / (now * level)
    angle = np.arctan2(beta * k1 * np.sqrt(level), level + k3 * k30)
    c2 = k2 * before * angle / (level * np.sqrt(level))
    size = sqrt(_ENERGY_FACTOR / (4 * pi)) * (1 + before) ** (-17 / 12)

    # Numpy is slow to mix real and complex arrays, so each is converted once.
    to_u, to_v, to_w, along, across, up = (
        factor.astype(np.complex64)
        for factor in (c1 - k2 / k1 * c2, k2 / k1 * c1 + c2, before / now, k1, k2, k30)
    )
    modes = np.empty(np.broadcast_shapes(noise.shape, size.shape), np.complex64)
    w = along * noise[1] - across * noise[0]
    modes[0] = across * noise[2] - up * noise[1] + to_u * w
    modes[1] = up * noise[0] - along * noise[2] + to_v * w
    modes[2] = to_w * w
    modes *= size.astype(np.complex64)
    return modes


def _lifetime(wavenumber_squared: Single) -> Single:
    """beta, the eddy's lifetime times the shear."""
    table, middle = _lifetime_table(), (_TABLE_ROWS - 1) / 2
    place = (middle + middle / log(_TABLE_REACH) * np.log(wavenumber_squared)).clip(0, 2 * middle)
    below = np.floor(place)
    row = below.astype(np.intp)
    beta: Single = table[0].take(row) + (place - below) * table[1].take(row)
    return beta


@cache
def _lifetime_table() -> Single:
    """beta at even steps of log k, and its rise to the next."""
    from scipy.special import hyp2f1

    squared = np.geomspace(1 / _TABLE_REACH, _TABLE_REACH, _TABLE_ROWS)
    beta = squared ** (-1 / 3) / np.sqrt(hyp2f1(1 / 3, 17 / 6, 4 / 3, -1 / squared))
    return np.array(SHEAR_DISTORTION * np.stack([beta, np.diff(beta, append=beta[-1])]), np.float32)
