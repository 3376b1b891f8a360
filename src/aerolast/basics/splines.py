"""Piecewise cubics through points. SciPy has them too, but takes longer to import than a run.

The monotone ones round as SciPy's do: a stored run knows its turbine by a digest of its numbers.
"""

import numpy as np
from numpy.typing import ArrayLike

from aerolast.basics.checks import Array


class Cubics:
    """Through `values` along their first dimension, with these slopes. The end pieces go on."""

    def __init__(self, knots: Array, values: Array, slopes: Array) -> None:
        widths, secants = _secants(knots, values)
        excess = (slopes[:-1] + slopes[1:] - 2 * secants) / widths
        square = (secants - slopes[:-1]) / widths - excess
        self._knots, self._powers = knots, (values[:-1], slopes[:-1], square, excess / widths)

    def __call__(self, at: ArrayLike) -> Array:
        x, (constant, linear, square, cube) = self._pieces(at)
        return np.asarray(constant + linear * x + square * (x * x) + cube * (x * x * x))

    def slopes(self, at: ArrayLike) -> Array:
        x, (_, linear, square, cube) = self._pieces(at)
        return np.asarray(linear + square * x * 2 + cube * (x * x) * 3)

    def _pieces(self, at: ArrayLike) -> tuple[Array, list[Array]]:
        """The distance from the knot before each place, and the coefficients from there on."""
        at = np.asarray(at, dtype=float)
        piece = np.searchsorted(self._knots[1:-1], at, side="right")
        distance = np.reshape(at - self._knots[piece], at.shape + (1,) * (self._powers[0].ndim - 1))
        return distance, [power[piece] for power in self._powers]


def monotone_cubics(knots: ArrayLike, values: ArrayLike) -> Cubics:
    """PCHIP, as SciPy defines it: they overshoot no value."""
    knots, values = np.asarray(knots, dtype=float), np.asarray(values, dtype=float)
    widths, secants = _secants(knots, values)
    if len(secants) == 1:
        return Cubics(knots, values, secants[[0, 0]])
    before, after = secants[:-1], secants[1:]
    first, second = 2 * widths[1:] + widths[:-1], widths[1:] + 2 * widths[:-1]
    with np.errstate(all="ignore"):
        harmonic_mean = 1 / ((first / before + second / after) / (first + second))
    inner = np.where(np.sign(before) * np.sign(after) > 0, harmonic_mean, 0.0)
    start, end = _end_slope(widths, secants), _end_slope(widths[::-1], secants[::-1])
    return Cubics(knots, values, np.concatenate([start[None], inner, end[None]]))


def _end_slope(widths: Array, secants: Array) -> Array:
    """That of the parabola through the first three points, as far as it overshoots nothing."""
    near, far = widths[:2]
    slope = ((2 * near + far) * secants[0] - near * secants[1]) / (near + far)
    limit = 3 * secants[0]
    return np.asarray(np.clip(slope, np.minimum(limit, 0.0), np.maximum(limit, 0.0)))


def spline_weights(knots: Array, at: ArrayLike) -> Array:
    """Each knot's share in a not-a-knot spline's value. Three knots give a parabola."""
    count, values = len(knots), np.eye(len(knots))
    widths, secants = _secants(knots, values)
    if count == 2:
        return Cubics(knots, values, secants[[0, 0]])(at)
    # Each piece's coefficient of x^3, and of x^2 at its start, is linear in the slopes and values.
    cube = np.hstack([values[:-1] + values[1:], -2 * secants]) / widths**2
    square = np.hstack([-values[:-1], secants]) / widths - cube * widths
    equal_curvature = (square + 3 * cube * widths)[:-1] - square[1:]
    ends = cube if count == 3 else cube[[0, -1]] - cube[[1, -2]]
    rules = np.vstack([equal_curvature, ends])
    return Cubics(knots, values, np.linalg.solve(rules[:, :count], -rules[:, count:]))(at)


def _secants(knots: Array, values: Array) -> tuple[Array, Array]:
    widths = np.diff(knots).reshape((-1,) + (1,) * (values.ndim - 1))
    if len(knots) != len(values) or not len(widths) or not (widths > 0).all():
        raise ValueError("cubics need two or more knots that rise, and a value at each")
    return widths, np.diff(values, axis=0) / widths
