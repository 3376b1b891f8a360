"""Turbulence with Kaimal's spectra and the exponential coherence of IEC 61400-1.

The standard gives a coherence for u alone. v and w take the same form, with their own lengths. Left
independent from point to point, as in TurbSim, their gusts are one cell wide, and so the loads that
they cause fall towards nothing as the grid is refined.
"""

import numpy as np

from aerolast.basics.checks import Array
from aerolast.wind.coherence import fill_coherently
from aerolast.wind.grid import Grid
from aerolast.wind.iec import KAIMAL_DEVIATIONS, KAIMAL_LENGTHS
from aerolast.wind.synthesis import Velocities, random_phases, time_series


def kaimal_turbulence(
    grid: Grid,
    *,
    speed: float,
    deviation: float,
    scale: float,
    seed: int,
    rescale: bool,
    transverse_coherence: bool,
) -> Velocities:
    """(time, y, z, 3) fluctuations for sigma1 = `deviation` and Lambda1 = `scale`.

    With `rescale`, each spectrum is raised by the share of variance outside the box's band.
    """
    random = np.random.default_rng(seed)
    lengths = scale * np.array(KAIMAL_LENGTHS[: 3 if transverse_coherence else 1])
    decays = 12 * np.hypot(grid.frequencies / speed, 0.12 / lengths[:, None])
    amplitudes = np.empty((3, len(grid.frequencies), *grid.shape), np.complex64)
    for component, decay in enumerate(decays):
        fill_coherently(amplitudes[component], decay, grid, random)
    if not transverse_coherence:
        for column in np.moveaxis(amplitudes[1:], 2, 0):  # a seed's box depends on this order
            column[...] = random_phases(random, column.shape)
    factors = deviation * _unit_amplitudes(grid, scale / speed, rescale).T
    return time_series(amplitudes, factors, grid)


def _unit_amplitudes(grid: Grid, scale_time: float, rescale: bool) -> Array:
    """(frequency, 3) amplitudes for sigma1 = 1, from S = 4 sigma^2 T / (1 + 6 f T)^(5/3)."""
    time = scale_time * np.array(KAIMAL_LENGTHS)  # T = L / V
    share = 4 * time / (1 + 6 * grid.frequencies[:, None] * time) ** (5 / 3) / grid.period
    if rescale:
        share /= share.sum(axis=0)
    amplitude: Array = np.array(KAIMAL_DEVIATIONS) * np.sqrt(share / 2)
    return amplitude
