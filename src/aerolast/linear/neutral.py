"""The structural damping at which no mode of the linear model grows."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from aerolast.basics.checks import Array
from aerolast.basics.errors import NotConverged
from aerolast.linear.mode import Mode
from aerolast.linear.naming import Tracker
from aerolast.linear.plant import Plant, Point, Setup
from aerolast.linear.state_space import StateSpace
from aerolast.model.turbine import Turbine
from aerolast.numerics.matrices import block_diagonal
from aerolast.results.run import FAMILIES
from aerolast.solver.assembly import Discretisation, discretise
from aerolast.solver.scenario import Mesh
from aerolast.structure.modes import blade_modes, tower_modes
from aerolast.structure.tree import RIGID_JOINTS
from aerolast.structure.variants import set_blade_damping, set_tower_damping

MOST_DAMPING = 0.5  # of critical; no structure comes near it

_NEUTRAL = 2e-5  # as a damping ratio
_MOST_STEPS = 25


@dataclass(frozen=True)
class Neutral:
    mode: Mode | None  # the least damped at any of the points; None if none has a steady state
    damping: dict[str, float] | None  # of the families that need more; None if none is enough


@lru_cache(maxsize=4)
def present_damping(turbine: Turbine) -> dict[str, float]:
    """Of the first mode of each family that the turbine has."""
    first = {mode.name.split()[0]: mode.damping_ratio for mode in reversed(blade_modes(turbine))}
    if of_tower := tower_modes(turbine):
        first["tower"] = of_tower[0].damping_ratio
    return {family: first[family] for family in FAMILIES if family in first}


def with_damping(turbine: Turbine, damping: Mapping[str, float]) -> Turbine:
    if of_blade := {family: ratio for family, ratio in damping.items() if family != "tower"}:
        turbine = set_blade_damping(turbine, **of_blade)
    return set_tower_damping(turbine, damping["tower"]) if "tower" in damping else turbine


def neutral_damping(turbine: Turbine, setup: Setup, points: Iterable[Point]) -> Neutral:
    """Each growing mode gets more damping in the family that holds most of its strain energy.

    A mode gains at most about what its family does, so the steps approach neutral from below.
    Damping moves no steady state, so each point is linearised once.
    """
    plant, present, found = Plant(turbine, setup), present_damping(turbine), []
    for point in points:
        with suppress(NotConverged):
            least_damped = partial(_least_damped, plant, point, plant.dampable(point))
            if mode := least_damped({}):
                found.append((mode, least_damped))
    found.sort(key=lambda pair: pair[0].damping_ratio)
    damping: dict[str, float] = {}
    for first, least_damped in (pair for pair in found if pair[0].unstable):
        last: tuple[str, float, float] | None = None
        for _ in range(_MOST_STEPS):
            mode = least_damped(damping) if damping else first
            if mode is None or mode.damping_ratio > -_NEUTRAL:
                break
            family = _leading_family(mode, present)
            ratio = damping.get(family, present[family])
            # A higher mode is damped in proportion to its frequency, so the first step is short.
            slope = 4.0
            if last and last[0] == family:
                slope = max((mode.damping_ratio - last[2]) / (ratio - last[1]), 0.1)
            last = family, ratio, mode.damping_ratio
            damping[family] = ratio - mode.damping_ratio / slope
            if damping[family] > MOST_DAMPING:
                return Neutral(found[0][0], None)
        else:
            return Neutral(found[0][0], None)
    return Neutral(found[0][0] if found else None, damping)


def _least_damped(
    plant: Plant, point: Point, model: Callable[..., StateSpace], damping: Mapping[str, float]
) -> Mode | None:
    """Of the structure's modes that swing."""
    more = sum(_more_damping(plant, family, ratio) for family, ratio in damping.items())
    modes = Tracker(plant.layout).modes(model(more), point.rotor_speed)
    swinging = (mode for mode in modes if mode.oscillates and mode.kind == "structural")
    return min(swinging, key=lambda mode: mode.damping_ratio, default=None)


def _more_damping(plant: Plant, family: str, ratio: float) -> Array:
    """What gives a family this ratio, in the plant's coordinates. It is linear in the ratio."""
    turbine, mesh, present = plant.turbine, plant.setup.mesh, present_damping(plant.turbine)[family]
    own, most = discretise(turbine, mesh), _most_damped(turbine, mesh, family)
    rows = list(plant.layout.rows)
    tower = np.pad(most.tower.damping - own.tower.damping, (0, RIGID_JOINTS))[np.ix_(rows, rows)]
    blades = [most.blade.damping - own.blade.damping] * turbine.blade_count
    return block_diagonal(tower, *blades) * (ratio - present) / (MOST_DAMPING - present)


@lru_cache(maxsize=len(FAMILIES))
def _most_damped(turbine: Turbine, mesh: Mesh, family: str) -> Discretisation:
    return discretise(with_damping(turbine, {family: MOST_DAMPING}), mesh)


def _leading_family(mode: Mode, families: Iterable[str]) -> str:
    shares = Counter[str]()
    for name, share in mode.make_up:
        shares[name.split()[0]] += round(1000 * share)
    return max(families, key=lambda family: shares[family])
