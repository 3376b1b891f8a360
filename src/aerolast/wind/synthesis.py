"""From random Fourier amplitudes to the time series of a box.

A box is far larger than the processor's cache, so all work on it goes piece by piece.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from aerolast.numerics.compiled import compiled
from aerolast.wind.grid import Grid

Amplitudes = NDArray[np.complex64]
Single = NDArray[np.float32]
Velocities = Single

_WORDS = 2**15  # of the generator, that are drawn together
_POINTS = 24  # whose series are summed together


def random_phases(random: np.random.Generator, shape: tuple[int, ...]) -> Amplitudes:
    """Independent complex numbers of modulus 1."""
    return fill_with_phases(np.empty(shape, np.complex64), random)


def fill_with_phases(points: Amplitudes, random: np.random.Generator) -> Amplitudes:
    """Their angles are 2 pi times the numbers that `random.random` gives in single precision."""
    parts, source = points.reshape(-1).view(np.float32), random.bit_generator
    while len(parts):
        # Whole words of the generator come twice as fast, but a half may be left of the last.
        pairs = 0 if source.state["has_uint32"] else min(len(parts) // 4, _WORDS)
        bits = (
            source.random_raw(pairs) if pairs else random.integers(2**32, size=1, dtype=np.uint32)
        )
        _put_on_circle(bits.view(np.uint32), parts)
        parts = parts[bits.nbytes // 2 :]
    return points


@compiled
def _put_on_circle(bits: NDArray[np.uint32], parts: Single) -> None:
    """Cosines and sines in turn, by Taylor's series about the nearest quarter of a turn."""
    for index in range(len(bits)):
        steps = np.int32(bits[index] >> 8)  # 2^24 to a turn
        quarter = np.int32((steps + 2**21) >> 22)
        angle = np.float32(np.int32(steps - (quarter << 22))) * np.float32(2 * np.pi / 2**24)
        cos = sin = np.float32(1)
        for order in range(8, 0, -2):
            cos = np.float32(1) - angle * angle * np.float32(1 / (order * (order - 1))) * cos
            sin = np.float32(1) - angle * angle * np.float32(1 / (order * (order + 1))) * sin
        sin *= angle
        x, y = (-sin if quarter & 1 else cos), (cos if quarter & 1 else sin)
        parts[2 * index], parts[2 * index + 1] = (
            (-x if quarter & 2 else x),
            (-y if quarter & 2 else y),
        )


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
    series: NDArray[Any] = np.empty((grid.steps, _POINTS, 3), np.float32)
    for first in range(0, velocity.shape[1], _POINTS):
        piece = parts[..., 2 * first : 2 * (first + _POINTS)]
        _, count, width = piece.shape
        np.multiply(piece, scale, out=spectrum.view(np.float32)[:, 1 : count + 1, :width])
        for component in range(3):
            np.fft.irfft(spectrum[component], grid.steps, axis=0, out=series[..., component])
        velocity[:, first : first + _POINTS] = series[:, : width // 2]
    return velocity.reshape(grid.steps, *grid.shape, 3)
