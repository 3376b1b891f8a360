"""A blade's outer surface, and its outline at a station."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from aerolast.basics.checks import Array, freeze_array, require, require_ascending
from aerolast.basics.splines import monotone_cubics
from aerolast.model.variants.profile import Profile


def _fractions(points: Array) -> Array:
    lengths = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
    return np.asarray(lengths / lengths[-1])


def _along(at: ArrayLike, known: Array, points: Array) -> Array:
    return np.stack([np.interp(np.asarray(at), known, column) for column in points.T], axis=-1)


@dataclass(frozen=True, eq=False)
class Airfoil:
    """In chords, x aft and y to the suction side: from the trailing edge, over that side, back."""

    points: Array  # (n, 2)

    def __post_init__(self) -> None:
        x, y = freeze_array(self, "points", None, 2).T
        require(len(x) >= 4, "", "needs at least four points")
        cause = f"x must run from 1 to 0 and back, but is from {x.min():g} to {x.max():g}"
        require(abs(x.min()) < 0.05 and abs(x.max() - 1) < 0.05, "", cause)
        require(min(x[0], x[-1]) > 0.9, "", "must begin and end at the trailing edge")
        area = np.sum(x * np.roll(y, -1) - y * np.roll(x, -1)) / 2
        require(area > 0, "", "must enclose an area, and go over the suction side first")

    @property
    def turns(self) -> Array:
        """Each point's place: 0 to 1 along the suction side, and 1 to 2 along the other."""
        x = self.points[:, 0]
        foremost = np.flatnonzero(x == x.min())
        arc = _fractions(self.points)
        return np.asarray(np.interp(arc, [0, arc[foremost[[0, -1]]].mean(), 1], [0, 1, 2]))


@dataclass(frozen=True, eq=False)
class Outline:
    """A closed line in m, about the reference axis: x along the chord, y to the pressure side.

    `arc` is the share of its length: from the middle of the trailing edge, over the suction side.
    """

    points: Array  # (n, 2), the last as the first
    nose: int  # the leading edge's point

    @cached_property
    def arc(self) -> Array:
        return _fractions(self.points)

    @cached_property
    def length(self) -> float:
        return float(np.hypot(*np.diff(self.points, axis=0).T).sum())

    @property
    def chord(self) -> float:
        return float(np.ptp(self.points[:, 0]))

    @property
    def leading_edge(self) -> float:
        return float(self.arc[self.nose])

    @property
    def corners(self) -> tuple[float, float]:
        """The arcs of the trailing edge's suction and pressure sides."""
        return float(self.arc[1]), float(self.arc[-2])

    def at(self, arc: ArrayLike) -> Array:
        return _along(arc, self.arc, self.points)


@dataclass(frozen=True, eq=False, kw_only=True)
class Shape:
    """Airfoils are blended point by point, by PCHIP over `blend`, as windIO prescribes."""

    airfoils: tuple[Airfoil, ...]
    blend_of_airfoils: Array  # ascending: their thickness, as a rule
    blend: Profile
    chord: Profile  # m
    leading_edge: tuple[Profile, Profile]  # m, its x and y
    # Where the beam has an axis or a twist of its own: the outline's origin (m) and the angle of
    # its x axis (rad), in the beam's section frame.
    in_beam: tuple[Profile, Profile, Profile] | None = None

    def __post_init__(self) -> None:
        known = freeze_array(self, "blend_of_airfoils", len(self.airfoils))
        require_ascending(known, "blend_of_airfoils")

    def outline(self, span: float) -> Outline:
        turns, blended = self._blended
        blend = np.clip(self.blend.value(span), *self.blend_of_airfoils[[0, -1]])
        points = blended(blend) * [1, -1] * self.chord.value(span)
        points = points + [profile.value(span) for profile in self.leading_edge]
        tail = (points[0] + points[-1]) / 2
        return Outline(np.vstack([tail, points, tail]), 1 + int(np.searchsorted(turns, 1.0)))

    def to_beam(self, span: float, points: Array) -> Array:
        """Points of an outline's frame, in the frame of the beam's section."""
        if self.in_beam is None:
            return points
        x, y, angle = (profile.value(span) for profile in self.in_beam)
        cos, sin = np.cos(angle), np.sin(angle)
        return np.asarray(points @ np.array([[cos, sin], [-sin, cos]]) + [x, y])

    @cached_property
    def _blended(self) -> tuple[Array, Callable[[Array], Array]]:
        """All airfoils get the points of all, so that each keeps its corners."""
        own = [airfoil.turns for airfoil in self.airfoils]
        turns = np.unique(np.concatenate([*own, [1.0]]).round(5))
        points = [_along(turns, t, a.points) for t, a in zip(own, self.airfoils, strict=True)]
        if len(points) == 1:
            return turns, monotone_cubics(self.blend_of_airfoils + np.arange(2), points * 2)
        return turns, monotone_cubics(self.blend_of_airfoils, points)
