"""From random Fourier amplitudes to the time series of a box.

A box is far larger than the processor's cache, so all work on it goes piece by piece.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from aerolast.wind.grid import Grid

Amplitudes = NDArray[np.complex64]
Single = NDArray[np.float32]
Velocities = Single

_PHASES = 2**15  # that are drawn together
_POINTS = 24  # whose series are summed together


def random_phases(random: np.random.Generator, shape: tuple[int, ...]) -> Amplitudes:
    """Independent complex numbers of modulus 1."""
    return fill_with_phases(np.empty(shape, np.complex64), random)


def fill_with_phases(points: Amplitudes, random: np.random.Generator) -> Amplitudes:
    flat = points.reshape(-1)
    for first in range(0, len(flat), _PHASES):
        piece = flat[first : first + _PHASES]
        angle = _random_angles(random, len(piece))
        piece.real, piece.imag = np.cos(angle), np.sin(angle)
    return points


def _random_angles(random: np.random.Generator, count: int) -> Single:
    """The numbers of `random.random` in single precision, times 2 pi, in half its time."""
    source = random.bit_generator
    first = min(source.state["has_uint32"], count)  # half of a word, left over from the last call
    last = count - (count - first) % 2
    angle = np.empty(count, np.float32)
    angle[:first] = 2**24 * random.random(first, np.float32)
    angle[first:last] = (source.random_raw((last - first) // 2).view(np.uint32) >> 8).view(np.int32)
    angle[last:] = 2**24 * random.random(count - last, np.float32)
    angle *= np.float32(2 * np.pi / 2**24)
    return angle


def unit_circle(angle: Single) -> Amplitudes:
    """exp(i angle), several times faster than numpy's complex exponential."""
    points = np.empty(angle.shape, np.complex64)
    points.real, points.imag = np.cos(angle), np.sin(angle)
    return points


def time_series(amplitudes: Amplitudes, factors: ArrayLike, grid: Grid) -> Velocities:
    """(time, y, z, 3) from (3, `grid.frequencies`, y, z) amplitudes times (3, frequency) factors.

    An amplitude a adds 2 |a|^2 to the variance.
    """
    parts = amplitudes.reshape(*amplitudes.shape[:2], -1).view(np.float32)
    scale = (grid.steps * np.asarray(factors)[..., None]).astype(np.float32)
    velocity = np.empty((grid.steps, parts.shape[2] // 2, 3), np.float32)
    spectrum = np.zeros((3, grid.steps // 2 + 1, _POINTS), np.complex64)
    series = np.empty((grid.steps, _POINTS, 3), np.float32)
    for first in range(0, velocity.shape[1], _POINTS):
        piece = parts[..., 2 * first : 2 * (first + _POINTS)]
        _, count, width = piece.shape
        np.multiply(piece, scale, out=spectrum.view(np.float32)[:, 1 : count + 1, :width])
        for component in range(3):
            np.fft.irfft(spectrum[component], grid.steps, axis=0, out=series[..., component])
        velocity[:, first : first + _POINTS] = series[:, : width // 2]
    return velocity.reshape(grid.steps, *grid.shape, 3)
