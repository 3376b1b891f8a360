"""A floating turbine as one rigid body, for small motions about its undisplaced position."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import permutations
from types import SimpleNamespace

import numpy as np

from aerolast.basics.checks import Array, require
from aerolast.basics.errors import located
from aerolast.model.beam import RigidBody
from aerolast.model.floating.mooring import MooringLine
from aerolast.model.offshore.sea import Water
from aerolast.model.turbine import Turbine
from aerolast.numerics.matrices import symmetric_modes
from aerolast.numerics.spatial import body_inertia, first_moment, moved_inertia, skew
from aerolast.structure.chain import cut_beam
from aerolast.structure.floating.catenary import ON_SEABED, build_pieces, first_guess, hang, reach
from aerolast.structure.floating.strips import members_added_volume, members_hydrostatics
from aerolast.structure.masses import top_inertia

_MOST_STRAIN = 0.1  # of a line, straight from its anchor to its fairlead
_MOST_SINKAGE = 10.0  # m
_ORDERS = np.array(list(permutations(range(6))))
_STEP = 1e-3  # m
_LOOSEST = 1e-6  # 1/s^2; a motion that nothing holds gets this stiffness for its mass


@dataclass(frozen=True, eq=False)
class Statics:
    """About the origin."""

    inertia: Array  # (6, 6) of the whole turbine
    platform_inertia: Array  # of the platform alone, with its added mass at infinite frequency
    added_mass: Array  # that part of it
    stiffness: Array  # symmetric and positive, of buoyancy, weight and moorings
    load: Array  # (6,) that is out of balance

    @property
    def frequencies(self) -> Array:
        """In rad/s, from surge to yaw."""
        return self.modes[0]

    @property
    def modes(self) -> tuple[Array, Array]:
        """Their frequencies, and their shapes as rows. Each goes by its strain energy."""
        squares, shapes = symmetric_modes(self.stiffness, self.inertia + self.added_mass)
        shares = shapes * (self.stiffness @ shapes) / squares
        order = _ORDERS[shares[range(6), _ORDERS].sum(axis=1).argmax()]
        return np.sqrt(squares[order]), shapes.T[order]


@lru_cache(maxsize=8)
def statics(turbine: Turbine) -> Statics:
    """Raises `InputError` for a turbine that sinks or capsizes."""
    found, displaced = _as_drawn(turbine)
    if turbine.environment.gravity:
        _require_afloat(found.load, found.stiffness, found.inertia[0, 0], displaced)
    scale = np.outer(*[np.sqrt(np.diag(found.inertia + found.added_mass))] * 2)
    sizes, shapes = np.linalg.eigh(found.stiffness / scale)
    return replace(found, stiffness=(shapes * sizes.clip(_LOOSEST)) @ shapes.T * scale)


def spare_buoyancy(turbine: Turbine) -> float:
    """The mass that would bring it down to its undisplaced position, kg."""
    return float(_as_drawn(turbine)[0].load[2]) / (turbine.environment.gravity or np.inf)


def rigid_body(inertia: Array) -> RigidBody:
    """From its 6x6 inertia about the origin."""
    centre = first_moment(inertia) / inertia[0, 0]
    return RigidBody(float(inertia[0, 0]), centre, moved_inertia(inertia, -centre)[3:, 3:])


def _as_drawn(turbine: Turbine) -> tuple[Statics, float]:
    """And the mass that it displaces."""
    platform, water, gravity = turbine.platform, turbine.water, turbine.environment.gravity
    assert platform
    assert water
    tower, body = turbine.tower, platform.body
    own = body_inertia(body.mass, body.centre, body.inertia)
    beam = cut_beam(tower.beam, np.linspace(0, 1, 5), loaded_tip=True).rigid_inertia
    inertia = own + moved_inertia(beam, [0, 0, tower.foot_height])
    inertia += moved_inertia(top_inertia(turbine), [0, 0, tower.top_height])
    added, (load, stiffness) = members_added_volume(platform), members_hydrostatics(platform)
    if flow := platform.potential_flow:
        added, load = added + (flow.added_mass + flow.added_mass.T) / 2, load + flow.buoyancy
        stiffness[2:5, 2:5] += flow.restoring[2:5, 2:5]
    added, mass, (x, y, z) = water.density * added, inertia[0, 0], first_moment(inertia)
    displaced = water.density * load[2]
    load = gravity * (water.density * load - [0, 0, mass, y, -x, 0]) + platform.preload
    stiffness = gravity * (water.density * stiffness - np.diag([0, 0, 0, z, z, 0]))
    stiffness += platform.stiffness
    for number, line in enumerate(platform.mooring.lines if gravity else (), 1):
        with located(place=f"mooring line {number}"):
            pull, held = _line_statics(line, water, gravity)
        load, stiffness = load + pull, stiffness + held
    return Statics(inertia, own + added, added, (stiffness + stiffness.T) / 2, load), displaced


def _require_afloat(load: Array, stiffness: Array, mass: float, displaced: float) -> None:
    fate = "sinks" if load[2] < 0 else "rises out of the water"
    cause = f"{fate}: the turbine has {mass / 1e3:,.0f} t, and displaces {displaced / 1e3:,.0f} t"
    require(abs(load[2]) < _MOST_SINKAGE * stiffness[2, 2], "platform", cause)
    righting = stiffness[3:5, 3:5] - np.outer(*[stiffness[2, 3:5]] * 2) / stiffness[2, 2]
    least = np.linalg.eigvalsh(righting)[0]
    cause = f"capsizes: its righting moment is {least / 1e6:,.0f} MN m for each radian of heel"
    require(least > 0, "platform", cause)


def _pieces(line: MooringLine, water: Water, gravity: float) -> list[SimpleNamespace]:
    """As plain numbers, which Python reads far faster than a record array's."""
    rows = build_pieces(line, water, gravity).array
    return [SimpleNamespace(**{name: row[name].item() for name in row.dtype.names}) for row in rows]


def line_tensions(line: MooringLine, water: Water, gravity: float, end: Array) -> Array:
    """Horizontal and vertical, with the fairlead at `end`."""
    pieces = _pieces(line, water, gravity)
    x, y, z = (end - line.anchor).tolist()
    tensions = np.array(hang(pieces, float(np.hypot(x, y)), z, *[first_guess(pieces)] * 2))
    require(np.isfinite(tensions).all(), "", "no shape was found in which it hangs")
    return tensions


def line_shape(line: MooringLine, water: Water, gravity: float, end: Array, arcs: Array) -> Array:
    """(n, 3): the points at these unstretched lengths from the fairlead."""
    pieces = _pieces(line, water, gravity)
    pull, lift = line_tensions(line, water, gravity, end)
    span, rise, _ = np.transpose([reach(pieces, pull, lift, arc) for arc in (*arcs, np.inf)])
    points = end + np.outer(span[:-1] / max(span[-1], 1e-12), line.anchor - end)
    points[:, 2] = end[2] - rise[:-1]
    return np.asarray(points)


def _line_statics(line: MooringLine, water: Water, gravity: float) -> tuple[Array, Array]:
    distance = float(np.linalg.norm(line.fairlead - line.anchor))
    cause = f"is too short: {line.length:g} m, with {distance:.1f} m from anchor to fairlead"
    require(distance < (1 + _MOST_STRAIN) * line.length, "", cause)
    cause = f"its anchor, at {line.anchor[2]:g} m, is under the seabed, at {-water.depth:g} m"
    require(line.anchor[2] > -water.depth - ON_SEABED, "", cause)
    heights = line_shape(line, water, gravity, line.fairlead, np.linspace(0, line.length, 41))[:, 2]
    cause = "meets the seabed away from its anchor, or the surface; neither is modelled"
    highest = max(line.fairlead[2], water.level) + ON_SEABED
    require(heights.min() > -water.depth - ON_SEABED and heights.max() < highest, "", cause)

    def force(shift: Array) -> Array:
        pull, lift = line_tensions(line, water, gravity, line.fairlead + shift)
        x, y, _ = line.anchor - line.fairlead - shift
        return np.array([*(np.array([x, y]) * pull / max(np.hypot(x, y), 1e-9)), -lift])

    held = np.transpose([force(-step) - force(step) for step in _STEP * np.eye(3)]) / (2 * _STEP)
    pull, stiffness = force(np.zeros(3)), moved_inertia(np.pad(held, (0, 3)), line.fairlead)
    stiffness[3:, 3:] -= skew(pull) @ skew(line.fairlead)  # the lever turns with the platform
    return np.r_[pull, np.cross(line.fairlead, pull)], stiffness
