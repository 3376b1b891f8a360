"""The unstrained shape of a beam."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from aerolast.basics.checks import Array, freeze_array, require, require_ascending
from aerolast.basics.splines import Cubics, monotone_cubics


@dataclass(frozen=True, eq=False)
class Axis:
    """A reference line that runs along z, and the twist of the sections on it.

    For a blade the points are in the pitching root frame: x to the trailing edge, y to the
    pressure side (upwind), z to the tip. Twist, like pitch, is positive to feather: about -z.
    `span` always means the fraction of this line's arc length.
    """

    points: Array  # (n, 3) m
    twist: Array  # (n,) rad

    def __post_init__(self) -> None:
        points = freeze_array(self, "points", None, 3)
        freeze_array(self, "twist", len(points))
        require(len(points) >= 2, "points", "an axis needs at least two points")
        require_ascending(points[:, 2], "points (z)")

    @cached_property
    def _arc(self) -> Array:
        chords = np.linalg.norm(np.diff(self.points, axis=0), axis=1)
        return np.concatenate([[0.0], np.cumsum(chords)])

    @property
    def length(self) -> float:
        return float(self._arc[-1])

    @property
    def span(self) -> Array:
        """The span of each of the points."""
        return self._arc / self.length

    def points_at(self, span: ArrayLike) -> Array:
        return self._curve(span)

    def tangents_at(self, span: ArrayLike) -> Array:
        slopes = self._curve.slopes(span)
        return np.asarray(slopes / np.linalg.norm(slopes, axis=-1, keepdims=True))

    def twist_at(self, span: ArrayLike) -> Array:
        return np.asarray(np.interp(np.asarray(span, dtype=float), self.span, self.twist))

    def frames_at(self, span: ArrayLike) -> Array:
        """The sections' x, y and z axes, as the columns of (..., 3, 3) matrices."""
        return section_frames(self.tangents_at(span), self.twist_at(span))

    @cached_property
    def _curve(self) -> Cubics:
        return monotone_cubics(self.span, self.points)


def section_frames(tangents: Array, twist: Array) -> Array:
    """Twist about -z, then take z to the unit tangent by the shortest rotation."""
    x, y, z = np.moveaxis(tangents, -1, 0)
    bent_x = np.stack([1 - x * x / (1 + z), -x * y / (1 + z), -x], axis=-1)
    bent_y = np.stack([-x * y / (1 + z), 1 - y * y / (1 + z), -y], axis=-1)
    cos, sin = np.cos(twist)[..., None], np.sin(twist)[..., None]
    return np.stack([cos * bent_x - sin * bent_y, sin * bent_x + cos * bent_y, tangents], axis=-1)
