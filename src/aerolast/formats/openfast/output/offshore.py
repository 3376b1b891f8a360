"""The channels of SeaState, HydroDyn and SubDyn."""

from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from aerolast.basics.checks import Array
from aerolast.basics.splines import spline_weights
from aerolast.formats.openfast.output.conventions import load_names
from aerolast.formats.openfast.output.recipes import (
    Entries,
    Recipe,
    components,
    loads,
    needing,
    vector,
)
from aerolast.formats.openfast.output.signals import Signals, Unavailable, chosen

_POINTS = range(1, 10)
_SUBDYN_UNITS = ["N"] * 3 + ["N*m"] * 3


def offshore_channels() -> Entries:
    return needing("a pile", _channels())


def _channels() -> Entries:
    for point in _POINTS:
        yield f"Wave{point}Elev", Recipe("m", partial(_elevation, point=point))
        orders = f"Wave{point}Elv1", f"Wave{point}Elv2"
        yield from components(orders, "mm", partial(_orders, point=point))
        names = [f"F{kind}{point}{axis}i" for kind in ("Vel", "Acc") for axis in "xyz"]
        units = ["m/s"] * 3 + ["m/s^2"] * 3 + ["Pa"]
        yield from components([*names, f"FDynP{point}"], units, partial(_flow, point=point))
    yield from loads("Hydro{}i", _water_loads, prefix="")
    yield from components(load_names("Intf{}ss"), _SUBDYN_UNITS, _interface_loads)
    yield from vector("IntfTD{}ss", "m", lambda s: s.base_motion[:, :3])
    yield from vector("IntfRD{}ss", "rad", lambda s: s.base_motion[:, 3:])
    for member, node in product(_POINTS, _POINTS):
        derive = partial(_member_loads, member=member, node=node)
        yield from components(load_names(f"M{member}N{node}{{}}e", "K"), _SUBDYN_UNITS, derive)


def _interface_loads(signals: Signals) -> Array:
    """What the tower puts on the pile, in ground axes."""
    return signals.sensor("tower_base").astype(np.float64)


def _orders(signals: Signals, point: int) -> Array:
    x, y = chosen(signals.outputs.wave_points or ((0.0, 0.0),), point, "NWaveElev")
    whole, first = (_probed(signals, x, y, 0.0, linear=linear)[:, 0] for linear in (False, True))
    return np.column_stack([first, whole - first])


def _elevation(signals: Signals, point: int) -> Array:
    x, y = chosen(signals.outputs.wave_points or ((0.0, 0.0),), point, "NWaveElev")
    return _probed(signals, x, y, 0.0)[:, 0] if x or y else signals["wave_elevation"]


def _flow(signals: Signals, point: int) -> Array:
    """Velocity, acceleration and dynamic pressure."""
    return _probed(signals, *chosen(signals.outputs.flow_points, point, "NWaveKin"))[:, 1:]


def _probed(signals: Signals, x: float, y: float, z: float, *, linear: bool = False) -> Array:
    """From the deck's own sea. `z` is above the still level."""
    from aerolast.sea.field import Coverage, build_kinematics
    from aerolast.sea.probe import probe

    recorded, turbine, time = signals["wave_elevation"], signals.turbine, signals.history.time
    sea, water = turbine.site.sea, turbine.water
    if sea is None or water is None:
        raise Unavailable("it needs the sea of a deck")
    coverage = Coverage(places=((0.0, 0.0), (x, y)))
    sea = replace(sea, second_order=None) if linear else sea
    table = build_kinematics(sea, water, turbine.environment.gravity, float(time[-1]), coverage)
    if not (linear or np.allclose(probe(table, time, 0.0).elevation, recorded, atol=1e-3)):
        raise Unavailable("the run's sea is not the deck's")
    found = probe(table, time, z + water.level, place=1)
    pressure = water.density * found.pressure
    return np.column_stack([found.elevation, found.velocity, found.acceleration, pressure])


def _water_loads(signals: Signals) -> Array:
    return np.hstack([signals.vector("water_force_{}"), signals.vector("water_moment_{}")])


def _member_loads(signals: Signals, member: int, node: int) -> Array:
    height = chosen(chosen(signals.outputs.pile_gauges, member, "NMOutputs"), node, "NOutCnt")
    heights = signals.history.tower_stations
    under = heights < signals.turbine.tower.base_height + 1e-6
    return np.asarray(spline_weights(heights[under], height) @ signals.sensor("tower")[:, under])
