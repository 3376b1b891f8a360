"""Lays a turbine's aerodynamics out for the kernels, one element for each segment of the blade."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerolast.aero.flap import flap_coefficients
from aerolast.aero.rotor import Disk, Element, InductionSettings, Rotor, Sector, TowerFlow
from aerolast.aero.stall.assembly import AirfoilTables, element_fields, tabulate_airfoils
from aerolast.basics.checks import Array
from aerolast.model.axis import section_frames
from aerolast.model.sections import interpolated
from aerolast.model.turbine import Blade, Turbine
from aerolast.numerics.look_up import RUN
from aerolast.numerics.records import Table, Working
from aerolast.numerics.wide import blank_items

_NO_LOSS = 1e3  # as Prandtl's exponent
_TOWER_ROWS = 65
_STRIP_SAMPLES = 8


@dataclass(frozen=True, eq=False)
class Strips:
    """The blade between neighbouring cuts, undeflected and in the root frame."""

    span: Array  # of the middles
    centre: Array  # (n, 3), aerodynamic
    axes: Array  # (n, 3, 3): to the trailing edge, to the pressure side, to the tip
    elements: NDArray[Any]  # of `Element`
    airfoils: AirfoilTables


def cut_strips(turbine: Turbine, cuts: Array) -> Strips:
    aero, models = turbine.blade.aero, turbine.aero_models
    middles = (cuts[:-1] + cuts[1:]) / 2
    axes = _airfoil_axes(turbine.blade, middles)
    steps = np.diff(interpolated(aero.centre, aero.span, cuts), axis=0)
    length = np.sum(steps * axes[:, :, 2], axis=1)
    shares = (np.arange(_STRIP_SAMPLES) + 0.5) / _STRIP_SAMPLES
    inside = cuts[:-1, None] + np.diff(cuts)[:, None] * shares
    chord = np.maximum(np.interp(inside, aero.span, aero.chord).mean(axis=1), 1e-6)
    root = turbine.hub.radius
    radius, tip = root + np.cumsum(length) - length / 2, root + length.sum()

    values = blank_items(Element, len(middles))
    values["is_tip"][-1] = 1.0
    values["chord"], values["length"] = chord, length
    values["weight"] = length / (turbine.blade_count * length.sum())
    values["wake_weight"] = _wake_weights(np.append(radius - length / 2, tip) / tip)
    values["tip_loss"] = values["hub_loss"] = _NO_LOSS
    if models.tip_loss:
        values["tip_loss"] = turbine.blade_count * (tip - radius) / (2 * radius)
    if models.hub_loss and root > 0:
        values["hub_loss"] = turbine.blade_count * (radius - root) / (2 * root)
    values["rear_arm"] = chord / 2 * models.three_quarter_chord
    values["moment_arm"] = chord * models.pitching_moment
    inner, outer = models.dynamic_stall_range
    values["stall_weight"] = (
        models.dynamic_stall * (inner * tip <= radius) * (radius <= outer * tip)
    )
    if turbine.flaps:
        covered = np.diff(np.clip(cuts, *turbine.flaps.span)) / np.diff(cuts)
        for name, value in flap_coefficients(turbine.flaps).items():
            values["flap"][name] = covered * value
    weights = interpolated(np.eye(len(aero.span)), aero.span, middles)
    airfoils = tabulate_airfoils(aero.polars, weights, values)
    return Strips(middles, interpolated(aero.centre, aero.span, middles), axes, values, airfoils)


def build_rotor(turbine: Turbine, strips: Strips) -> Rotor:
    models, count = turbine.aero_models, turbine.blade_count
    behind, ahead = np.radians(models.sector_range_deg)
    return Rotor(
        air_density=turbine.environment.air_density,
        coning_pitch_rate=models.coning_pitch_rate,
        radial_flow=models.radial_flow,
        has_flaps=turbine.flaps is not None,
        disk=Disk(blade_count=count),
        induction=InductionSettings(
            axial=models.induction,
            tangential=models.tangential_induction,
            axial_drag=models.drag_in_axial_induction,
            tangential_drag=models.drag_in_tangential_induction,
            dynamic=models.dynamic_inflow,
            time_constant=models.inflow_time_constant or 0.0,
            skew_momentum=models.skew_momentum,
            skew_redistribution=models.skew_redistribution,
            blade_frame=models.momentum_frame == "blade",
            buhl=models.high_thrust == "buhl",
        ),
        sector=Sector(
            points=models.sector_points * models.sector_average,
            start=behind,
            spacing=(ahead - behind) / (models.sector_points - 1),
        ),
        tower=_tower_flow(turbine),
        **element_fields(strips.elements, count, strips.airfoils, models, turbine.environment),
    )


def _wake_weights(edges: Array) -> Array:
    """Each strip's share of AeroDyn's bell, (1 - x^2)^3, from 0.6 to 0.8 of the radius."""
    x = np.clip((edges - 0.7) / 0.1, -1.0, 1.0)
    return np.diff(x - x**3 + 3 / 5 * x**5 - x**7 / 7) * (35 / 32)


def _airfoil_axes(blade: Blade, span: Array) -> Array:
    aero = blade.aero
    if aero.tangent is None:
        tangents = blade.beam.axis.tangents_at(span)
    else:
        tangents = interpolated(aero.tangent, aero.span, span)
        tangents /= np.linalg.norm(tangents, axis=1, keepdims=True)
    return section_frames(tangents, np.interp(span, aero.span, aero.twist))


def _tower_flow(turbine: Turbine) -> TowerFlow:
    tower, models = turbine.tower, turbine.aero_models
    heights = np.linspace(tower.mudline, tower.top_height, _TOWER_ROWS)
    radius = np.interp(heights, tower.shape.height, tower.shape.diameter) / 2
    drag = np.interp(heights, tower.shape.height, tower.shape.drag_coefficient)
    return TowerFlow(
        potential=models.tower_potential_flow != "off",
        bak=models.tower_potential_flow == "bak",
        powles=models.tower_shadow == "powles",
        eames=models.tower_shadow == "eames",
        wake_turbulence=tower.shape.wake_turbulence,
        shape=Table(Working, np.pad(np.column_stack([radius, drag]).ravel(), (0, RUN))),
        intervals=_TOWER_ROWS - 1,
        foot=tower.mudline,
        top=tower.top_height,
    )
