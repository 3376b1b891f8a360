"""A platform's members, cut into strips."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from aerolast.basics.checks import Array
from aerolast.model.floating.platform import Platform, Tube
from aerolast.model.floating.potential import PotentialFlow
from aerolast.numerics.spatial import moved_inertia

_LONGEST_LEVEL = 9.0  # m, of a strip that lies flat
# Upright ones are short at the surface, where the waves' motion changes fastest with depth.
_SHORTEST, _GROWTH = 1.5, 0.08


@dataclass(frozen=True, eq=False)
class Strip:
    middle: Array  # (3,) m
    axis: Array  # unit, not downward
    length: float
    diameter: float  # of the cylinder with its volume
    widening: float  # m^2 by which its section grows along the axis
    drag: float
    added_mass: float  # 0 in potential flow, like the next two
    pressure: float
    buoyant: bool

    @property
    def area(self) -> float:
        return np.pi / 4 * self.diameter**2


@lru_cache(maxsize=8)
def cut_tubes(platform: Platform) -> tuple[Strip, ...]:
    """None crosses the undisplaced water line."""
    return tuple(strip for tube in platform.tubes for strip in _cut(tube))


def _cut(tube: Tube) -> list[Strip]:
    start, along = tube.ends[0], tube.ends[1] - tube.ends[0]
    length, own = float(np.linalg.norm(along)), not tube.in_potential_flow
    stations, fine = np.linspace(0, 1, len(tube.diameter)), np.linspace(0, 1, 201)
    axis = along / length * (-1 if along[2] < 0 else 1)
    sizes = (_SHORTEST + _GROWTH * abs(start[2] + fine * along[2])) / max(axis[2], 1e-9)
    density = length / np.minimum(sizes, _LONGEST_LEVEL / max(np.hypot(*axis[:2]), 1e-9))
    counted = np.r_[0, np.cumsum((density[1:] + density[:-1]) / 2 * np.diff(fine))]
    surface = -start[2] / along[2] if along[2] else 0.0
    strips = []
    for ends in pairwise([0.0, *[surface] * int(1e-6 < surface < 1 - 1e-6), 1.0]):
        low, high = np.interp(ends, fine, counted)
        cuts = np.interp(np.linspace(low, high, int(np.ceil(high - low)) + 1), counted, fine)
        for first, last in pairwise(cuts):
            share = (first + last) / 2
            near, far = np.interp([first, last], stations, tube.diameter)
            strips.append(
                Strip(
                    middle=start + share * along,
                    axis=axis,
                    length=(last - first) * length,
                    diameter=np.sqrt((near**2 + near * far + far**2) / 3),
                    widening=own * np.pi / 4 * (far**2 - near**2) * np.sign(axis @ along),
                    drag=np.interp(share, stations, tube.drag),
                    added_mass=own * np.interp(share, stations, tube.added_mass),
                    pressure=own * np.interp(share, stations, tube.pressure),
                    buoyant=own,
                )
            )
    return strips


@lru_cache(maxsize=8)
def members_added_volume(platform: Platform) -> Array:
    """The 6x6 added mass of tubes and plates under the water line, over the water's density."""
    parts = [
        (s.middle, s.added_mass * s.area * s.length * (np.eye(3) - np.outer(s.axis, s.axis)))
        for s in cut_tubes(platform)
    ]
    for plate in platform.plates:
        if size := np.linalg.norm(plate.added_volume):
            parts.append((plate.position, np.outer(plate.added_volume, plate.added_volume) / size))
    moved = (moved_inertia(np.pad(own, (0, 3)), place) for place, own in parts if place[2] < 0)
    return sum(moved, np.zeros((6, 6)))


def members_hydrostatics(platform: Platform) -> tuple[Array, Array]:
    """Their buoyancy and its 6x6 stiffness, over the water's density and gravity."""
    load, stiffness = np.zeros(6), np.zeros((6, 6))
    for strip in cut_tubes(platform):
        (x, y, z), volume = strip.middle, strip.area * strip.length
        if not strip.buoyant or z >= 0:
            continue
        load += volume * np.array([0, 0, 1, y, -x, 0])
        stiffness[[3, 4], [3, 4]] += volume * z
        x, y, z = strip.middle + strip.axis * strip.length / 2
        if abs(z) < 1e-4 and strip.axis[2] > 0:
            lever = np.array([0, 0, 1, y, -x, 0])
            stiffness += strip.area / strip.axis[2] * np.outer(lever, lever)
            stiffness[[3, 4], [3, 4]] += np.pi / 64 * strip.diameter**4
    return load, stiffness


def displacement(platform: Platform) -> Array:
    """(6,): the whole hull's buoyancy, over the water's density and gravity."""
    flow = platform.potential_flow
    return members_hydrostatics(platform)[0] + (flow.buoyancy if flow else 0.0)


def in_potential_flow(platform: Platform, **coefficients: Any) -> Platform:
    """The members keep their drag. They give the volume, and the restoring if that is left out."""
    own, (_, _, volume, about_x, about_y, _) = platform.potential_flow, displacement(platform)
    restoring = members_hydrostatics(platform)[1] + (own.restoring if own else 0.0)
    coefficients.setdefault("restoring", restoring)
    flow = PotentialFlow(
        volume=volume,
        buoyancy_centre=(-about_y / volume, about_x / volume),
        **coefficients,
    )
    none = np.zeros(3)
    return replace(
        platform,
        potential_flow=flow,
        tubes=tuple(replace(tube, in_potential_flow=True) for tube in platform.tubes),
        plates=tuple(replace(p, added_volume=none, pressed_area=none) for p in platform.plates),
    )
