"""The wetted surface of a platform's members, as panels for potential flow."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.checks import Array
from aerolast.model.floating.platform import Tube

_LEAST_SIDES = 6
_SURFACE_SHARE, _SURFACE_DEPTH = 0.5, 4.0  # of a panel's size: its height there, and how far down
_THIN = 1e-3  # m; surfaces this near each other are one
USUAL_PANELS = 1200  # beside those that the surface and the joints add
_QUARTERS = np.array([[4, 0, 0, 0], [2, 2, 0, 0], [1, 1, 1, 1], [2, 0, 0, 2]]) / 4


@dataclass(frozen=True, eq=False)
class Solid:
    ends: Array  # (2, 3) m
    outline: Array  # (n, 2), convex and anticlockwise about the axis; its x is level
    scale: Array  # of the outline, at even steps from one end to the other

    @cached_property
    def length(self) -> float:
        return float(np.linalg.norm(self.ends[1] - self.ends[0]))

    @cached_property
    def axes(self) -> Array:
        """As rows; the last is along it."""
        along = (self.ends[1] - self.ends[0]) / self.length
        level = np.cross([0, 0, 1], along) if np.hypot(*along[:2]) > 1e-9 else np.eye(3)[0]
        level = level / np.linalg.norm(level)
        return np.array([level, np.cross(along, level), along])

    def scale_at(self, shares: Array) -> Array:
        return np.asarray(np.interp(shares, np.linspace(0, 1, len(self.scale)), self.scale))

    def ring(self, share: float) -> Array:
        middle = self.ends[0] + share * (self.ends[1] - self.ends[0])
        return np.asarray(middle + self.scale_at(np.array(share)) * self.outline @ self.axes[:2])

    def holds(self, points: Array) -> NDArray[np.bool_]:
        own = (points - self.ends[0]) @ self.axes.T
        shares = own[..., 2] / self.length
        outward = (np.roll(self.outline, -1, axis=0) - self.outline) @ [[0, -1], [1, 0]]
        limits = self.scale_at(shares)[..., None] * np.sum(outward * self.outline, axis=1)
        within = (own[..., :2] @ outward.T < limits).all(axis=-1)
        return np.asarray(within & (shares > 0) & (shares < 1))


def usual_size(tubes: tuple[Tube, ...]) -> float:
    """Of a panel, in m."""
    area = 0.0
    for tube in tubes:
        under = np.linspace(tube.ends[0, 2], tube.ends[1, 2], len(tube.diameter)) < 0
        area += np.pi * np.mean(tube.diameter * under) * np.linalg.norm(np.diff(tube.ends, axis=0))
    return float(np.sqrt(area / USUAL_PANELS))


def solids_of(tubes: tuple[Tube, ...], size: float) -> list[Solid]:
    """Polygons of the tubes' areas. One that ends at another's wall goes on to its axis."""
    solids = []
    for tube in tubes:
        sides = max(2 * round(np.pi * tube.diameter.max() / size / 1.6), _LEAST_SIDES)
        angle, step = np.linspace(0, 2 * np.pi, sides, endpoint=False, retstep=True)
        outline = np.sqrt(step / np.sin(step)) * np.column_stack([np.cos(angle), np.sin(angle)])
        solids.append(Solid(tube.ends, outline, tube.diameter / 2))
    return [_joined(solid, solids) for solid in solids]


def _joined(solid: Solid, hosts: list[Solid]) -> Solid:
    ends = solid.ends.copy()
    for host in hosts:
        across = host.axes[:2] @ solid.axes[2]
        for end, point in enumerate(solid.ends if across @ across > 0.01 else ()):
            if replace(host, scale=1.1 * host.scale).holds(point):
                shift = -(host.axes[:2] @ (point - host.ends[0])) @ across / (across @ across)
                ends[end] = point + solid.axes[2] * (max if end else min)(shift, 0.0)
    return replace(solid, ends=ends)


def hull_panels(solids: list[Solid], size: float) -> Array:
    """(n, 4, 3), anticlockwise from the water. Those that cross the surface are not cut at it.

    Where solids meet, panels are quartered, and kept or dropped by their middles.
    """
    found = []
    for index, solid in enumerate(solids):
        panels = _surface(solid, size)
        panels = panels[panels[..., 2].min(axis=1) < -_THIN]
        quarters = np.stack([np.roll(_QUARTERS, n, axis=1) @ panels for n in range(4)], axis=1)
        middles = quarters.mean(axis=2)
        normals = np.cross(panels[:, 2] - panels[:, 0], panels[:, 3] - panels[:, 1])[:, None]
        nudge = normals * (_THIN / np.linalg.norm(normals, axis=-1, keepdims=True).clip(1e-12))
        wet = np.ones(middles.shape[:2], bool)
        for number, other in enumerate(solids):
            if number != index:
                wet &= ~other.holds(middles + nudge)
            if number < index:  # a surface that both have is the first one's
                wet &= ~other.holds(middles - nudge)
        whole = np.asarray(wet.all(axis=1))
        found += [panels[whole], quarters[wet & ~whole[:, None]]]
    return np.concatenate(found)


def lid_panels(solids: list[Solid], size: float) -> Array:
    """In the surface, inside the members that pierce it. They remove the irregular frequencies."""
    found = [np.zeros((0, 4, 3))]
    for solid in solids:
        if (share := _at_surface(solid)) is not None:
            ring = solid.ring(share)
            found.append(_cap(ring - np.outer(ring[:, 2] / solid.axes[2, 2], solid.axes[2]), size))
    return np.concatenate(found)


def _at_surface(solid: Solid) -> float | None:
    first, last = solid.ends[:, 2]
    return float(first / (first - last)) if min(first, last) < 0 <= max(first, last) else None


def _surface(solid: Solid, size: float) -> Array:
    fine, surface = np.linspace(0, 1, 401), _at_surface(solid)
    depth = -np.interp(fine, [0, 1], solid.ends[:, 2])
    sizes = size * np.interp(depth, [0, _SURFACE_DEPTH * size], [_SURFACE_SHARE, 1])
    lengths = np.hypot(solid.length * np.diff(fine), np.diff(solid.scale_at(fine)))
    counted = np.r_[0, np.cumsum(lengths / sizes[1:])]
    marks = np.unique(np.interp([0, surface or 0, 1], fine, counted))
    steps = [np.linspace(a, b, int(np.ceil(b - a)) + 1) for a, b in pairwise(marks)]
    shares = np.unique(np.interp(np.concatenate(steps), counted, fine))
    rings = np.array([solid.ring(share) for share in shares])
    return np.concatenate([_band(rings), _cap(rings[0, ::-1], size), _cap(rings[-1], size)])


def _cap(ring: Array, size: float) -> Array:
    middle = ring.mean(axis=0)
    count = int(np.ceil(np.linalg.norm(ring - middle, axis=1).max() / size))
    return _band(middle + np.linspace(1, 0, count + 1)[:, None, None] * (ring - middle))


def _band(rings: Array) -> Array:
    onward = np.roll(rings, -1, axis=1)
    return np.stack([rings[:-1], onward[:-1], onward[1:], rings[1:]], axis=2).reshape(-1, 4, 3)
