"""The motion of every body and the flow at every node, for a run that asks for them.

Names are "OWNER.FIELD", with the fields of the kernels' records. Time comes first, then the blade
and the segment or node where there are several, then the rows and columns of a vector or matrix.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerolast.numerics.wide import by_segment
from aerolast.solver.output.history import Samples
from aerolast.solver.output.recorder import Recorder
from aerolast.solver.scenario import Detail
from aerolast.solver.system import System
from aerolast.structure.tree import AZIMUTH, RIGID_JOINTS, TEETER, TWIST, YAW

_OF_BODY = ("position", "axes", "velocity", "spin", "acceleration", "spin_rate")
_OF_NODE = (
    *("position", "velocity", "wind", "chordwise", "normal"),
    *("axial_chordwise", "axial_normal", "tangential_chordwise", "tangential_normal"),
    *("axial_flow", "tangential_flow", "chordwise_flow", "normal_flow"),
    *("axial_induced", "tangential_induced", "chordwise_force", "normal_force", "moment"),
)
_JOINTS = {"yaw": YAW, "twist": TWIST, "teeter": TEETER, "generator": AZIMUTH}

Views = Iterator[tuple[str, NDArray[Any]]]


def detail_views(system: System, recorder: Recorder, wanted: tuple[Detail, ...]) -> Views:
    """The memory to tap. `recorded_details` then puts it in order."""
    tree, rotor = system.tree, system.rotor
    if wanted:
        yield from _support(system)
        for name in _OF_BODY:
            yield f"tower.{name}", _by_blade(recorder.tower_bodies.array[name])[0]
    if "blades" in wanted:
        for name in _OF_BODY:
            yield f"blade.{name}", _by_blade(recorder.blade_bodies.array[name])[: tree.blade_count]
    if "air" in wanted:
        for name in _OF_NODE:
            yield f"node.{name}", rotor.nodes.array[name]
        for name in ("chord", "length"):
            yield f"element.{name}", rotor.elements.array[name][: rotor.groups]


def recorded_details(tapped: dict[str, Samples], system: System) -> dict[str, Samples]:
    details = dict(tapped)
    for name, values in tapped.items():
        if name.startswith(("node.", "element.")):
            ordered = by_segment(np.moveaxis(values, 0, 1), system.rotor.count)
            ordered = np.moveaxis(ordered, (1, -1), (0, 1))
            details[name] = ordered if name.startswith("node.") else ordered[:, 0]
    return details


def _support(system: System) -> Views:
    tree, first = system.tree, len(system.tree.tower.residual)
    for name in _OF_BODY:
        for body in ("nacelle", "hub"):
            yield f"{body}.{name}", _by_blade(getattr(tree, body).view(name)[None])[0, 0]
    for name in ("position", "axes"):
        yield f"root.{name}", _by_blade(tree.blades.root.view(name)[None])[: tree.blade_count, 0]
    for name in ("coordinates", "rates", "accelerations"):
        values = getattr(tree, name).array
        yield f"tower.{name}", values[:first, 0]
        yield f"blade.{name}", values[first + RIGID_JOINTS :, : tree.blade_count].T
        for joint, row in _JOINTS.items():
            yield f"{joint}.{name}", values[first + row, 0, ...]
    yield "yaw.driven_acceleration", tree.yaw.view("acceleration")[0, ...]
    yield "disk.flow", system.rotor.disk.view("flow")


def _by_blade(lanes: NDArray[Any]) -> NDArray[Any]:
    """From (items, [[column,] row,] lane) to (lane, items, [row, [column]])."""
    by_blade = np.moveaxis(lanes, -1, 0)
    return np.swapaxes(by_blade, -1, -2) if lanes.ndim == 4 else by_blade
