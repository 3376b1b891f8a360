"""Lays mooring lines out for the kernels."""

import math

import numpy as np

from aerolast.basics.checks import Array, require
from aerolast.model.floating.mooring import Mooring, MooringLine, Stretch
from aerolast.model.offshore.sea import Sea, Water
from aerolast.numerics.lanes import WIDTH, Vector
from aerolast.numerics.records import Table
from aerolast.sea.components import Components
from aerolast.sea.field import current_velocity, deep_velocity
from aerolast.solver.floating.lines import MOST_SUBSTEPS
from aerolast.solver.floating.records import Bundle, Line, Moorings, Node
from aerolast.structure.floating.catenary import Piece, build_pieces
from aerolast.structure.floating.statics import line_shape, line_tensions

_SETTLING_TIME = 20.0  # s
_RELAXATIONS_A_STEP = 4.0  # of a segment; at 16, slack chain in a storm rang ever more


def build_moorings(mooring: Mooring, water: Water, gravity: float) -> Moorings:
    """As catenaries."""
    pieces = [build_pieces(line, water, gravity).array for line in mooring.lines]
    lines, joined = Table.zeros(Line, len(pieces)), Table.zeros(Piece, sum(map(len, pieces)))
    first = 0
    for row, line, own in zip(lines.array, mooring.lines, pieces, strict=True):
        row["anchor"], row["fairlead"], row["breaks"] = line.anchor, line.fairlead, math.inf
        row["pieces"] = joined.array[first:].ctypes.data, len(own), 1
        row["anchor_node"] = sum(stretch.segments for stretch in line.stretches)
        joined.array[first : first + len(own)] = own
        first += len(own)
    return Moorings(lines=lines, pieces=joined, seabed=-water.depth)


def lump_lines(
    moorings: Moorings, mooring: Mooring, water: Water, gravity: float, ends: Array, step: float
) -> None:
    """At rest, hanging from fairleads at `ends`. A node of no line lies past each anchor."""
    count, size = math.ceil(len(ends) / WIDTH), int(moorings.lines.array["anchor_node"].max()) + 2
    bundles, nodes, quickest = Table.zeros(Bundle, count), Table.zeros(Node, count, size), 0.0
    for index, (line, end) in enumerate(zip(mooring.lines, ends, strict=True)):
        (bundle, lane), values = divmod(index, WIDTH), _node_values(line, mooring, water, gravity)
        bundles.array["fairleads"][bundle, :, lane] = line.fairlead
        arcs = np.r_[0, np.cumsum(1 / values["per_length"][:-1])]
        places = nodes.array["position"][bundle, :, :, lane]
        places[:] = line.anchor
        places[: len(arcs) - 1] = line_shape(line, water, gravity, end, arcs[:-1])
        for name, column in values.items():
            nodes.array[name][bundle, : len(column), lane] = column
        pull = np.hypot(*line_tensions(line, water, gravity, end))
        quickest = max(quickest, np.sqrt(pull * np.max(values["per_mass"] * values["per_length"])))
    bundles.array["quickest"] = quickest
    longest = min(_longest_step(stretch) for line in mooring.lines for stretch in line.stretches)
    substeps = math.ceil(step / longest)
    cause = f"its lines need steps of {longest:.2g} s: give them fewer segments, or more damping"
    require(substeps <= MOST_SUBSTEPS, "mooring", cause)
    moorings.set(bundles=bundles, nodes=nodes, node_count=size, least_substeps=substeps)
    moorings.settling_steps = round(_SETTLING_TIME / step)


def _longest_step(stretch: Stretch) -> float:
    """A segment's own vibration must either be followed, or be damped away within a few steps."""
    crossing = stretch.length / stretch.segments * math.sqrt(stretch.mass / stretch.stiffness)
    return max(0.8 * crossing, _RELAXATIONS_A_STEP * stretch.dashpot / stretch.stiffness)


def put_in_flow(
    moorings: Moorings, sea: Sea, waves: Components, water: Water, offset: Array
) -> None:
    """The sea acts where the nodes hang now, less the platform's offset, as it acts on the hull."""
    nodes = moorings.nodes.array.reshape(-1)
    places = nodes["position"].mT.reshape(-1, 3) - [*offset[:2], water.level]
    places[:, 2] = places[:, 2].clip(-water.column, 0.0)
    current = current_velocity(sea, places[:, 2], water.column)
    nodes["current"][:, :2] = current.reshape(-1, WIDTH, 2).mT
    velocity = deep_velocity(waves, places, water.column)
    table = Table.zeros(Vector, len(velocity), len(nodes))
    table.array[:] = velocity.reshape(len(velocity), -1, WIDTH, 3).mT
    moorings.set(waves=table, wave_rate=len(velocity) / waves.repeat)


def _node_values(
    line: MooringLine, mooring: Mooring, water: Water, gravity: float
) -> dict[str, Array]:
    stretches, density = line.stretches[::-1], water.density
    counts = [stretch.segments for stretch in stretches]

    def of_segments(name: str) -> Array:
        return np.repeat([float(getattr(stretch, name)) for stretch in stretches], counts)

    def of_clumps(name: str) -> Array:
        values = np.zeros(sum(counts) + 1)
        values[np.cumsum([0, *counts[:-1]])] = [getattr(stretch, name) for stretch in stretches]
        return values

    length = of_segments("length") / of_segments("segments")

    def shared(per_metre: Array) -> Array:
        return np.convolve(per_metre * length, [0.5, 0.5])

    displaced, diameter = density * of_segments("area"), of_segments("diameter")
    clump, lifted = of_clumps("clump_mass"), density * of_clumps("clump_volume")
    mass = shared(of_segments("mass")) + clump
    across, along = (
        mass + shared(displaced * of_segments(name)) + lifted * of_clumps("clump_added_mass")
        for name in ("added_mass", "axial_added_mass")
    )
    free = np.r_[0.0, np.ones(len(length) - 1), 0.0]
    return {
        "per_length": np.r_[1 / length, 0.0],
        "stiffness": np.r_[of_segments("stiffness"), 0.0],
        "damping": np.r_[of_segments("dashpot") / length, 0.0],
        "weight": gravity * (mass - shared(displaced) - lifted),
        "per_mass": free / across,
        "more_along": free / along - free / across,
        "pushed": across - mass + shared(displaced) + lifted,
        "more_pushed": along - across,
        "drag": density / 2 * shared(diameter * of_segments("drag")),
        "axial_drag": density / 2 * shared(np.pi * diameter * of_segments("axial_drag")),
        "clump_drag": density / 2 * of_clumps("clump_drag_area"),
        "seabed_stiffness": mooring.seabed_stiffness * shared(diameter),
        "seabed_damping": mooring.seabed_damping * shared(diameter),
    }
