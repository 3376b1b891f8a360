"""Lays the blade's polars, and the chosen model's curves and constants, out for the kernels."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerolast.aero.polar_table import ANGLES, Polars, stall_curves
from aerolast.aero.rotor import Element, Node, NodeState
from aerolast.aero.stall import curves, hansen, iag, leishman
from aerolast.aero.stall.records import Airfoil, Memory, Stall
from aerolast.basics.checks import Array
from aerolast.model.aerodynamics import AeroModels, Polar, StallConstants, StallModel
from aerolast.model.polars import at_reynolds, mixed_constants, reynolds_levels
from aerolast.model.turbine import Environment
from aerolast.numerics.plug_in import PlugIn
from aerolast.numerics.records import Table, Wide, Working
from aerolast.numerics.wide import blank_items, groups, widened

_MODELS: dict[StallModel, tuple[PlugIn, Callable[[Polar], curves.Curves]]] = {
    "iag": (iag.update_iag, curves.iag_curves),
    "gonzalez": (leishman.update_gonzalez, curves.leishman_curves),
    "minnema_pierce": (leishman.update_minnema_pierce, curves.leishman_curves),
    "aerodyn_four_state": (hansen.update_four_state, curves.lift_curves),
    "aerodyn_vortex": (hansen.update_with_vortex, curves.normal_force_curves),
    "oye": (hansen.update_oye, curves.lift_curves),
}
_DERIVED = {"normal_slope", "lower_onset", "upper_onset"}
_GIVEN = Airfoil.__annotations__.keys() - _DERIVED - {"vortex_rate"}
# Keeps a cylinder's states finite. They have no weight there.
_FEW = ANGLES[::8]
_PLATE = Polar(_FEW, np.pi * np.sin(2 * _FEW), 1 - np.cos(_FEW), 0 * _FEW)


@dataclass(frozen=True, eq=False)
class AirfoilTables:
    """The work that all models share."""

    stations: list[list[Polar]]  # (levels, stations)
    weights: Array  # (elements, stations)
    reynolds: Array  # of the levels
    coefficients: Array  # (2, elements, levels, angles, 4): `Polars.static` and `Polars.stall`


def tabulate_airfoils(
    polars: tuple[Polar, ...], weights: Array, elements: NDArray[Any]
) -> AirfoilTables:
    """Blend the stations' polars with these weights, and fill in the elements' stall constants."""
    reynolds = reynolds_levels(polars)
    reynolds = reynolds if len(reynolds) else np.ones(1)
    at = cache(at_reynolds)
    stations = [[at(polar, number) for polar in polars] for number in reynolds]
    coefficients = np.zeros((2, len(weights), len(reynolds), len(ANGLES), 4))
    for level, of_level in enumerate(stations):
        blended = np.tensordot(weights, [polar.at_angles(ANGLES) for polar in of_level], axes=1)
        for index, (lift, drag, moment) in enumerate(blended):
            split, (static, stall) = stall_curves(lift), coefficients[:, index, level]
            rising_slope = np.maximum(np.gradient(lift, ANGLES), 0.0)
            static[:] = np.stack([lift, drag, moment, rising_slope], axis=1)
            stall[:, :2] = np.stack([split.attached_share, split.lift_gap], axis=1)
            if level == len(reynolds) // 2:
                element, given = elements[index], of_level[np.argmax(weights[index])].stall
                element["stall_weight"] *= given is not None and split.slope > 0
                element["lift_slope"] = split.slope or 2 * np.pi
                element["zero_lift_drag"] = np.interp(split.zero_lift_angle, ANGLES, drag)
                _set_lags(element, given or StallConstants())
    return AirfoilTables(stations, weights, reynolds, coefficients)


def _set_lags(element: Any, constants: StallConstants) -> None:
    for name in ("a1", "a2", "b1", "b2"):
        element[name] = getattr(constants, name)
    element["pressure_rate"] = 1 / constants.pressure_lag
    element["separation_rate"] = 1 / constants.separation_lag


def element_fields(
    elements: NDArray[Any], blades: int, tables: AirfoilTables, models: AeroModels, air: Environment
) -> dict[str, Any]:
    """The fields of a `Rotor` that concern its elements. A model is compiled on its first use."""
    count, middle = len(elements), np.sqrt(tables.reynolds[0] * tables.reynolds[-1])
    nodes, first_rows = blades * groups(count), len(tables.reynolds) * np.arange(count)
    levels = {
        "levels": Table.of(np.log(tables.reynolds / middle)),
        "rows": widened(Wide, first_rows, blades, spare=first_rows[-1:]),
        "places": Table.zeros(Wide, nodes),
    }
    stall = Stall(
        speed_of_sound=air.speed_of_sound, per_reynolds=1 / (air.kinematic_viscosity * middle)
    )
    if models.dynamic_stall and models.stall_model in _MODELS:
        airfoils, coefficients = _model_tables(tables, models.stall_model)
        stall.set(
            model=_MODELS[models.stall_model][0].address,
            airfoils=widened(Airfoil, airfoils, blades, spare=airfoils[-1:]),
            curves=_polars(coefficients).set(**levels),
            memory=Table.zeros(Memory, 2, nodes),
        )
    spare = elements[-1:].copy()
    spare[["length", "weight", "wake_weight", "is_tip"]] = 0.0
    return {
        "count": count,
        "groups": groups(count),
        "elements": widened(Element, elements, blades, spare),
        "nodes": Table.zeros(Node, nodes),
        "states": Table.zeros(NodeState, 2, nodes),
        "polars": _polars(tables.coefficients).set(**levels),
        "stall": stall,
    }


def _polars(coefficients: Array) -> Polars:
    width = 4 * len(ANGLES)
    static, stall = coefficients.reshape(2, -1, width)
    return Polars(static=Table(Working, static, width), stall=Table(Working, stall, width))


@lru_cache(maxsize=8)
def _model_tables(tables: AirfoilTables, model: StallModel) -> tuple[NDArray[Any], Array]:
    """Each element blends the curves of those neighbouring stations that have dynamic stall."""
    derive, levels = cache(_MODELS[model][1]), len(tables.reynolds)
    airfoils = blank_items(Airfoil, len(tables.weights))
    columns = np.zeros((len(airfoils), levels, len(ANGLES), 8))
    for index, level in np.ndindex(len(airfoils), levels):
        pairs = zip(tables.stations[level], tables.weights[index], strict=True)
        dynamic = [(polar, weight) for polar, weight in pairs if weight and polar.stall]
        polars, weights = zip(*dynamic or [(_PLATE, 1.0)], strict=True)
        found, shares = [derive(polar) for polar in polars], np.array(weights) / sum(weights)
        blended = np.tensordot(shares, [item.columns for item in found], axes=1)
        columns[index, level, :, : blended.shape[1]] = blended
        if level == levels // 2:
            airfoil, given = airfoils[index], mixed_constants(polars, shares)
            assert given
            for name in _GIVEN:
                airfoil[name] = getattr(given, name)
            airfoil["vortex_rate"] = 1 / given.vortex_lag
            for name in _DERIVED:
                airfoil[name] = shares @ [getattr(item, name) for item in found]
    return airfoils, np.stack(np.split(columns, 2, axis=-1))
