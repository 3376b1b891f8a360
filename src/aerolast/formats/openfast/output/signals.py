"""A run's loads and motions at OpenFAST's places and in its frames, still in SI units."""

import math
from functools import cached_property
from typing import TypeVar

import numpy as np

from aerolast.basics.checks import Array
from aerolast.basics.splines import spline_weights
from aerolast.formats.openfast.output.conventions import to_their_blade_axes, turn
from aerolast.formats.openfast.output.output_list import OutputList
from aerolast.model.devices import Teeter
from aerolast.model.sections import interpolated
from aerolast.model.turbine import Turbine
from aerolast.solver.output.history import History, Samples

T = TypeVar("T")
_AT_HUB = 0.5  # m
_PILE_POINTS = 200


class Unavailable(Exception):
    """Says why a channel cannot be derived from this run."""


class Signals:
    """Blades and gauges count from 1, as in the channels' names. Time comes first in all arrays."""

    def __init__(self, history: History, turbine: Turbine, outputs: OutputList) -> None:
        self.history, self.turbine, self.outputs = history, turbine, outputs
        teeter = turbine.hub.teeter or Teeter()
        self.undersling, self.delta3 = teeter.undersling, teeter.delta3
        self._sections: dict[tuple[int, float], Array] = {}  # each serves six channels

    def __getitem__(self, name: str) -> Array:
        if name not in self.history.channels:
            raise Unavailable(f"the run has not kept {name}")
        return self.history.channels[name].values.astype(np.float64)

    def vector(self, pattern: str) -> Array:
        return np.column_stack([self[pattern.format(axis)] for axis in "xyz"])

    def sensor(self, sensor: str) -> Samples:
        if sensor not in self.history.loads:
            raise Unavailable(f"the run has not kept the {sensor} loads")
        return self.history.loads[sensor]

    def detail(self, name: str, *index: int) -> Array:
        if name not in self.history.details:
            raise Unavailable("only a deck's own run keeps what it takes, and not in its .h5 file")
        by_place = np.moveaxis(self.history.details[name], 0, len(index))
        return np.array(by_place[index], dtype=np.float64)

    def lane(self, blade: int) -> int:
        if f"pitch{blade}" not in self.history.channels:
            raise Unavailable(f"the rotor has no blade {blade}")
        return blade - 1

    def azimuth(self, behind: Array | float = 0.0) -> Array:
        return np.asarray((self["azimuth"] - behind + self.outputs.azimuth_up) % (2 * np.pi))

    def wind(self, point: int) -> Array:
        points = self.outputs.wind_points
        if points or point > 1:
            place = chosen(points, point, "NWindVel")
            if np.linalg.norm(np.subtract(place, [0, 0, self.turbine.hub_height])) > _AT_HUB:
                raise Unavailable("the wind is kept only on the tower's axis, at hub height")
        return self.vector("wind_{}")

    # Blades

    def root_loads(self, blade: int) -> Array:
        return to_their_blade_axes(
            self.sensor("blade_root")[:, self.lane(blade)].astype(np.float64)
        )

    def unpitched(self, vectors: Array, blade: int) -> Array:
        """From the pitching frame (b) to the coned one (c)."""
        offset = self.turbine.imbalance.pitch_offset[self.lane(blade)]
        return turn(vectors, -self[f"pitch{blade}"] - offset)

    def tip_deflection(self, blade: int) -> Array:
        directions = ("flap", "edge", "axial")
        return np.column_stack([self[f"tip_{name}_deflection{blade}"] for name in directions])

    def tip_rotation(self, blade: int) -> Array:
        return to_their_blade_axes(self.vector(f"tip_rotation_{{}}{blade}"))

    def node_span(self, node: int) -> float:
        return chosen(self.outputs.beam_nodes, node, "NNodeOuts")

    def gauge_span(self, gauge: int) -> float:
        return chosen(self.outputs.blade_gauges, gauge, "NBlGages")

    def any_node_span(self, node: int) -> float:
        return chosen(self.outputs.every_node, node, "the count of nodes")

    def aero_node_span(self, node: int) -> float:
        return self.any_aero_node_span(chosen(self.outputs.aero_nodes, node, "NBlOuts"))

    def any_aero_node_span(self, node: int) -> float:
        return float(chosen(tuple(self.turbine.blade.aero.span), node, "NumBlNds"))

    def section_loads(self, blade: int, span: float) -> Array:
        """In the deflected frame that has the structure's twist, which may not be the chord's."""
        if (blade, span) not in self._sections:
            stations = self.history.blade_stations
            frames = self.turbine.blade.beam.axis.frames_at(stations.span)
            into_beam = np.einsum("sji,sjk->ski", frames, stations.axes)
            weighted = spline_weights(stations.span, span)[:, None, None] * into_beam
            loads = self.sensor("blade")[:, self.lane(blade)]
            both = np.kron(np.eye(2), weighted).reshape(-1, 6)  # forces and moments alike
            summed = loads.reshape(len(loads), -1) @ to_their_blade_axes(both).astype(loads.dtype)
            self._sections[blade, span] = summed.astype(np.float64)
        return self._sections[blade, span]

    def along_blade(self, quantity: str, blade: int, span: float) -> Array:
        """The deflection or the rotation vector, in the pitching frame."""
        if quantity not in self.history.spanwise:
            raise Unavailable("the run has not kept the motion along the blades")
        weights = spline_weights(self.history.blade_stations.span, span)
        return to_their_blade_axes(
            weights @ self.history.spanwise[quantity].values[:, self.lane(blade)]
        )

    def _tip_in_rotor(self, blade: int) -> Array:
        """From the rotor's centre: x along the shaft, and z along the blade before its cone."""
        hub = self.turbine.hub
        tip = to_their_blade_axes(self.turbine.blade.beam.axis.points[-1]) + self.tip_deflection(
            blade
        )
        cone = hub.cone + self.turbine.imbalance.cone_offset[self.lane(blade)]
        return turn(self.unpitched(tip, blade) + np.array([0, 0, hub.radius]), -cone, axis=1)

    def tip_clearance(self, blade: int) -> Array:
        """From the yaw axis, or from the tower's top while the tip is above it."""
        nacelle = self.turbine.nacelle
        ahead = self.turbine.blade_azimuths[self.lane(blade)] + self.delta3
        tip = turn(self._tip_in_rotor(blade), ahead, axis=0) - np.array([self.undersling, 0, 0])
        tip = turn(tip, self["teeter"], axis=1) if self.turbine.hub.hinge else tip
        tip = turn(turn(tip, self["azimuth"] - self.delta3, axis=0), nacelle.tilt, axis=1)
        x, y, z = (tip + nacelle.rotor_centre).T
        return np.asarray(np.sqrt(x**2 + y**2 + np.maximum(z, 0) ** 2))

    # Rotor and shaft

    @cached_property
    def swept_radius(self) -> Array:
        tips = np.array(
            [self._tip_in_rotor(blade) for blade in range(1, self.turbine.blade_count + 1)]
        )
        return np.asarray(np.hypot(tips[..., 1], tips[..., 2]).max(axis=0))

    def per_wind(self, values: Array, power: int) -> Array:
        """Divided by a power of the rotor's wind speed; as in AeroDyn, 0 in still air."""
        divisor = self["rotor_wind_speed"] ** power
        return np.asarray(np.divide(values, divisor, np.zeros_like(values), where=divisor != 0))

    def coefficient(self, values: Array, power: int) -> Array:
        density = self.turbine.environment.air_density
        if density == 0:
            raise Unavailable("there is no air")
        return self.per_wind(values / (density / 2 * np.pi * self.swept_radius**2), power)

    def hub_loads(self, *, rotating: bool = False) -> Array:
        loads = self.sensor("hub").astype(np.float64)
        return turn(loads, self.delta3 - self["azimuth"], axis=0) if rotating else loads

    def shaft_gauge_moments(self, *, rotating: bool) -> Array:
        loads = self.hub_loads(rotating=rotating)
        return np.asarray(loads[:, 3:] + np.cross([-self.outputs.shaft_gauge, 0, 0], loads[:, :3]))

    def fast_shaft_torque(self) -> Array:
        torque, drivetrain = self.hub_loads()[:, 3], self.turbine.drivetrain
        losses = drivetrain.gearbox_efficiency ** np.sign(torque)
        return np.asarray(torque * losses / drivetrain.gear_ratio)

    # Tower

    def yaw_bearing_loads(self) -> Array:
        return self.sensor("tower_top").astype(np.float64)

    def unyawed(self, vectors: Array) -> Array:
        """From the nacelle's frame (n) to the tower top's (p)."""
        return turn(vectors, self["yaw"])

    def gauge_height(self, gauge: int) -> float:
        return chosen(self.outputs.tower_gauges, gauge, "NTwGages")

    def tower_gauge_loads(self, gauge: int) -> Array:
        height, heights = self.gauge_height(gauge), self.history.tower_stations
        above = heights >= self.turbine.tower.base_height - 1e-6
        return np.asarray(spline_weights(heights[above], height) @ self.sensor("tower")[:, above])

    def tower_base_loads(self) -> Array:
        loads = self.sensor("tower_base").astype(np.float64)
        return np.hstack([_seen_from(self.base_motion[:, 3:], x) for x in np.hsplit(loads, 2)])

    def mudline_reaction(self) -> Array:
        """What the soil puts on the monopile."""
        return -self.sensor("mudline").astype(np.float64)

    def top_deflection(self) -> Array:
        deflection = self.vector("tower_top_deflection_{}")
        return self.from_base(deflection, self.turbine.tower.top_height)

    def from_base(self, deflection: Array, height: float) -> Array:
        """Against the tower's base, which moves with a monopile."""
        shift, rotation = np.hsplit(self.base_motion, 2)
        above = np.array([0, 0, height - self.turbine.tower.base_height])
        return np.asarray(_seen_from(rotation, above + deflection - shift) - above)

    def top_rotation(self) -> Array:
        return np.asarray(self.vector("tower_top_rotation_{}") - self.base_motion[:, 3:])

    def in_top_frame(self, vectors: Array) -> Array:
        return _seen_from(self.top_rotation(), vectors)

    @cached_property
    def base_motion(self) -> Array:
        """The shift and rotation of the tower's base, from the loads in what is under it."""
        tower = self.turbine.tower
        motion = np.zeros((len(self.history.time), 6))
        lever = _levers(np.array([tower.base_height - tower.mudline]))[0]
        if tower.soil:
            names = [
                f"mudline_{kind}_{axis}" for kind in ("deflection", "rotation") for axis in "xy"
            ]
            motion += np.column_stack([self[name] for name in names]) @ lever.T[[0, 1, 3, 4]]
        elif tower.foundation_stiffness is not None:
            foot = self.sensor("mudline" if tower.on_monopile else "tower_base")
            motion += foot @ (lever @ np.linalg.inv(tower.foundation_stiffness)).T
        if tower.on_monopile:
            step = (tower.base_height - tower.mudline) / _PILE_POINTS
            above_foot = (np.arange(_PILE_POINTS) + 0.5) * step
            sections, heights = tower.beam.sections, self.history.tower_stations
            span = (above_foot + tower.mudline - tower.foot_height) / tower.beam.axis.length
            compliance = np.linalg.inv(interpolated(sections.stiffness, sections.span, span))
            shares = interpolated(np.eye(len(heights)), heights, tower.mudline + above_foot)
            influence = np.tensordot(shares.T, _levers(above_foot[::-1]) @ compliance, 1) * step
            motion += np.tensordot(self.sensor("tower"), influence, ([1, 2], [0, 2]))
        return motion


def _levers(distances: Array) -> Array:
    """Take a shift and a rotation to those of a point that is this far above."""
    levers = np.tile(np.eye(6), (len(distances), 1, 1))
    levers[:, 0, 4], levers[:, 1, 3] = distances, -distances
    return levers


def _seen_from(rotation: Array, vectors: Array) -> Array:
    """In axes that are turned by the rotation vectors (Rodrigues's formula)."""
    turns = np.linalg.norm(rotation, axis=-1, keepdims=True) / np.pi
    once = np.cross(vectors, rotation)
    twice = np.cross(once, rotation)
    return np.asarray(vectors + np.sinc(turns) * once + np.sinc(turns / 2) ** 2 / 2 * twice)


def chosen(places: tuple[T, ...], number: int, keyword: str) -> T:
    if number > len(places):
        raise Unavailable(f"its place is not given ({keyword} is {len(places)})")
    return places[number - 1]


def interpolating(stations: Array, place: float) -> list[tuple[int, float]]:
    """The one or two stations that a straight line takes, with their shares."""
    at = float(np.interp(place, stations, np.arange(len(stations))))
    return [(index, 1 - abs(at - index)) for index in {math.floor(at), math.ceil(at)}]


def wiener_milenkovic(rotation: Array) -> Array:
    """From rotation vectors: the same axis, with the length 4 tan(angle / 4)."""
    quarter = np.linalg.norm(rotation, axis=-1, keepdims=True) / 4
    return np.asarray(rotation * np.sinc(quarter / np.pi) / np.cos(quarter))
