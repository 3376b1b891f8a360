"""Lays a platform's members and the water's memory out in lanes."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.checks import Array
from aerolast.model.floating.platform import Platform
from aerolast.model.offshore.sea import IrregularWaves, Sea, Water
from aerolast.numerics.lanes import WIDTH, Lanes
from aerolast.numerics.records import Table
from aerolast.sea.components import Components
from aerolast.sea.field import Coverage, current_velocity
from aerolast.sea.kinematics import ACCELERATION, QUANTITIES
from aerolast.sea.radiation import Oscillators
from aerolast.solver.floating.records import Float, Members, Oscillator, Sample, Wetted
from aerolast.structure.floating.strips import cut_tubes

_LEVELS = (14, 33, 300)  # the least and the most in a column of the sea's table, and in them all
_HIGHEST_CREST = 20.0  # m; no strip above it is ever wet
_CREST_DEVIATIONS = 7.0  # nor any this far above a random sea
_FLAT = 1e-9  # m, the rise of a plate
# A plate's vector, the field that takes its size, and the factor on the water's density.
_PLATE_PARTS = (
    ("drag_area", "axial_drag", 0.5),
    ("added_volume", "axial_inertia", 1.0),
    ("pressed_area", "pressed", -1.0),
)
_SIZES = ("length", "rise", "two_sided", "drag", "inertia", *(part[1] for part in _PLATE_PARTS))
_PART = np.dtype([("place", float, 3), ("axis", float, 3), *((name, float) for name in _SIZES)])


def build_members(
    platform: Platform, sea: Sea, waves: Components, water: Water, gravity: float
) -> tuple[Members, Coverage]:
    """And where they need the sea."""
    crest, raised = _highest_crest(sea, waves), sea.raised(water)
    parts = _parts(platform, water.density)
    parts = parts[parts["place"][:, 2] - parts["rise"] / 2 < crest]
    heights, places = parts["place"][:, 2], {(0.0, 0.0): 0}
    column = [
        places.setdefault((x, y), len(places)) for x, y in parts["place"][:, :2].round(2).tolist()
    ]
    current = current_velocity(sea, np.minimum(heights, 0.0), raised.column)
    wetted = _in_lanes(
        Wetted,
        **{name: parts[name] for name in ("place", "axis", *_SIZES)},
        current=np.pad(current, ((0, 0), (0, 1))),
        column=np.array(column),
        bottom=heights + raised.level - parts["rise"] / 2,
        per_rise=1 / np.maximum(parts["rise"], _FLAT),
    )
    lanes = Table.zeros(Lanes, WIDTH)
    lanes.array[:] = np.eye(WIDTH)
    members = Members(
        wetted=wetted,
        samples=Table.zeros(Sample, 2, len(wetted)),
        sampled=Table(int, np.full(2, -1)),
        lanes=lanes,
        floats=_floats(platform, water.density * gravity),
        has_inertia=any(parts[name].any() for name in ("inertia", "axial_inertia", "pressed")),
    )
    least, most, in_all = _LEVELS
    return members, Coverage(
        places=tuple(places),
        draft=-float(heights.min(initial=-1.0)) + crest / 2,
        levels=min(max(in_all // len(places), least), most) if len(parts) else 3,
        quantities=QUANTITIES if members.has_inertia else ACCELERATION,
    )


def _highest_crest(sea: Sea, waves: Components) -> float:
    if sea.stretching == "none" or sea.waves is None:
        return 0.0
    if not isinstance(sea.waves, IrregularWaves) or sea.waves.extreme:
        return _HIGHEST_CREST
    deviation = float(np.linalg.norm(waves.amplitude)) / 2**0.5
    return min(_CREST_DEVIATIONS * deviation, _HIGHEST_CREST)


@lru_cache(maxsize=8)
def _parts(platform: Platform, density: float) -> NDArray[Any]:
    """The strips, and each of a plate's vectors."""
    strips = cut_tubes(platform)
    plates = [
        (plate, vector, field, factor)
        for plate in platform.plates
        for name, field, factor in _PLATE_PARTS
        if (vector := getattr(plate, name)).any()
    ]
    parts = np.zeros(len(strips) + len(plates), _PART)
    for row, strip in zip(parts, strips, strict=False):
        row["place"], row["axis"], row["length"] = strip.middle, strip.axis, strip.length
        row["rise"], row["pressed"] = strip.axis[2] * strip.length, density * strip.widening
        row["inertia"] = density * strip.area * strip.length * (strip.added_mass + strip.pressure)
        row["drag"] = density / 2 * strip.diameter * strip.length * strip.drag
    for row, (plate, vector, field, factor) in zip(parts[len(strips) :], plates, strict=True):
        size = np.linalg.norm(vector)
        row["place"], row["axis"] = plate.position, vector / size
        row["two_sided"], row[field] = not plate.one_sided, factor * density * size
    return parts


@lru_cache(maxsize=8)
def _floats(platform: Platform, weight: float) -> Table[Float]:
    strips = [strip for strip in cut_tubes(platform) if strip.buoyant]
    return _in_lanes(
        Float,
        place=np.reshape([strip.middle for strip in strips], (-1, 3)),
        axis=np.reshape([strip.axis for strip in strips], (-1, 3)),
        length=np.array([strip.length for strip in strips]),
        radius=np.array([strip.diameter / 2 for strip in strips]),
        lift=np.array([weight * strip.area for strip in strips]),
    )


def build_oscillators(memory: Oscillators, density: float, step: float) -> Table[Oscillator]:
    """By the trapezoidal rule, which keeps them passive."""
    half, square, shape = step / 2, memory.frequency**2, memory.shape * np.sqrt(density)
    loss = 2 * memory.decay * half + square * half**2
    to_rate = np.column_stack([-square * step, 1 - loss, np.full(len(loss), step)])
    to_rate /= 1 + loss[:, None]
    return _in_lanes(
        Oscillator,
        force=shape[:, :3],
        moment=shape[:, 3:],
        to_position=half * to_rate + [1.0, half, 0.0],
        to_rate=to_rate,
    )


def _in_lanes(kind: type, **fields: Array) -> Table[Any]:
    """From numbers or vectors, one for each item. Spare lanes are 0."""
    items = len(next(iter(fields.values())))
    table, (group, lane) = Table.zeros(kind, -(-items // WIDTH)), np.divmod(range(items), WIDTH)
    for name, values in fields.items():
        table.array[name][group.astype(int), ..., lane.astype(int)] = values
    return table
