"""Lays a turbine's water and soil out for the kernels."""

from collections.abc import Iterator

import numpy as np

from aerolast.basics.checks import Array, require
from aerolast.model.offshore.pile import Pile, cut_strips
from aerolast.model.offshore.sea import Sea, Water
from aerolast.model.offshore.soil import Springs
from aerolast.model.turbine import Turbine
from aerolast.numerics.records import Table
from aerolast.sea.field import Diffraction, build_kinematics
from aerolast.sea.soil import CurvePoint
from aerolast.solver.offshore.loads import load_pile
from aerolast.solver.offshore.records import Offshore, SoilSpring, Strip
from aerolast.structure.chain import Chain
from aerolast.structure.surroundings import joint_heights, soil_springs


def build_offshore(turbine: Turbine, chain: Chain, sea: Sea | None, duration: float) -> Offshore:
    """Without a sea, any water is still."""
    tower, water, gravity = turbine.tower, turbine.water, turbine.environment.gravity
    require(water or not sea, "sea", "the turbine is dry: give it water first, with `in_water`")
    if not (water or tower.soil):
        return Offshore()
    offshore, cuts = (
        Offshore(plug_in=load_pile.address, gravity=gravity),
        joint_heights(tower, chain),
    )
    if water and tower.pile:
        sea = sea or Sea()
        diffraction = _diffraction(tower.pile, sea.raised(water))
        offshore.sea = build_kinematics(sea, water, gravity, duration, diffraction=diffraction)
        _add_strips(offshore, tower.pile, sea.raised(water), cuts)
    if tower.soil:
        _add_springs(offshore, soil_springs(tower, chain), cuts)
        offshore.set(soil_damping=tower.soil.damping, mudline=np.argmin(abs(cuts - tower.mudline)))
    return offshore


def sea_views(offshore: Offshore) -> Iterator[tuple[str, str, Array]]:
    """Each channel's name and units, and the number that it follows."""
    if offshore.sea.instants:
        yield "wave_elevation", "m", offshore.view("elevation")[0, ...]
        for name, units in (("force", "N"), ("moment", "N m")):
            for row, axis in enumerate("xyz"):
                yield f"water_{name}_{axis}", units, offshore.view(name)[row, 0, ...]
    if offshore.mudline:
        for name, units in (("mudline_deflection", "m"), ("mudline_rotation", "rad")):
            for row, axis in enumerate("xy"):
                yield f"{name}_{axis}", units, offshore.view(name)[row, 0, ...]


def _diffraction(pile: Pile, water: Water) -> Diffraction | None:
    if pile.diffraction == "none":
        return None
    diameter = pile.diffraction_diameter or float(pile.outer_diameter(water.level - 1e-3))
    return Diffraction(diameter, lags=pile.diffraction == "maccamy_fuchs")


def _add_strips(offshore: Offshore, pile: Pile, water: Water, cuts: Array) -> None:
    cut = cut_strips(pile, water, cuts)
    strips = Table.zeros(Strip, len(cut.length))
    values, section = strips.array, strips.array["section"]
    for name in ("segment", "bottom", "length", "submerged", "fill", "growth"):
        values[name] = getattr(cut, name)
    values["arm"] = cut.bottom - cuts[cut.segment]
    values["widening"] = water.density * cut.widening
    values["fill_force"] = offshore.gravity * cut.fill_force
    section["displaced"] = water.density * np.pi / 4 * cut.diameter**2
    section["inertia"] = cut.added + section["displaced"] * pile.at("pressure", cut.middle)
    section["added"] = cut.added
    section["drag"] = water.density / 2 * cut.diameter * pile.at("drag", cut.middle)
    offshore.set(
        strips=strips,
        lasting_strips=np.flatnonzero(cut.submerged + cut.fill + cut.growth).max(initial=-1) + 1,
        added_mass_follows_waves=pile.added_mass_follows_waves,
        sloping_waterline=pile.sloping_waterline and offshore.sea.follows_surface,
    )


def _add_springs(offshore: Offshore, placed: Springs, cuts: Array) -> None:
    springs = Table.zeros(SoilSpring, len(placed.height))
    springs.array["segment"] = placed.segment
    springs.array["arm"] = placed.height - cuts[placed.segment]
    curves = Table.zeros(CurvePoint, len(springs), max(len(y) for y, _ in placed.curves) + 1)
    for points, (deflection, force) in zip(curves.array, placed.curves, strict=True):
        points["deflection"], points["force"] = np.inf, force[-1]
        points["deflection"][: len(force)], points["force"][: len(force)] = deflection, force
    offshore.set(springs=springs, curves=curves)
