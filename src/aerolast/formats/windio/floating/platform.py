"""A windIO turbine, set afloat on its members and trimmed with its variable ballast."""

from dataclasses import replace
from typing import Any

import numpy as np

from aerolast.basics.checks import Array
from aerolast.formats.windio.document import ADD_THE_KEY, Node
from aerolast.formats.windio.floating.members import (
    Joint,
    Member,
    density_of,
    plates_of,
    read_members,
    steel_inertia,
    tube_of,
)
from aerolast.model.floating.mooring import Mooring, MooringLine, Stretch
from aerolast.model.floating.platform import Platform
from aerolast.model.offshore.sea import Water
from aerolast.model.turbine import Turbine
from aerolast.numerics.spatial import body_inertia
from aerolast.structure.floating.statics import rigid_body, spare_buoyancy

# Of studless chain, over the square of its bar's diameter; as in the IEA 22 MW's MoorDyn file.
_CHAIN = {"mass": 19.9e3, "stiffness": 0.854e11}
_CHAIN_WIDTH = 1.8  # the diameter of equal volume, over the bar's
_SEGMENT = 20.0  # m
_COEFFICIENTS = {
    "transverse_drag": "drag",
    "tangential_drag": "axial_drag",
    "transverse_added_mass": "added_mass",
    "tangential_added_mass": "axial_added_mass",
}
_CLUMP = {
    "node_mass": "clump_mass",
    "node_volume": "clump_volume",
    "drag_area": "clump_drag_area",
    "added_mass": "clump_added_mass",
}


def afloat(root: Node, turbine: Turbine) -> Turbine:
    node, environment = root["components"]["floating_platform"], root["environment"]
    joints, members = read_members(node)
    lines = _lines(root["components"]["mooring"].required(), joints)
    deepest = -min(float(line.anchor[2]) for line in lines)
    with environment.located():
        density = environment["water_density"].not_negative(0.0) or Water.density
        water = Water(environment["water_depth"].assuming(deepest, "m"), density)
    inertia = sum(map(steel_inertia, members), _point_masses(node, joints, turbine))
    tanks: list[tuple[Member, Node]] = []
    for member in members:
        for tank in member.structure["ballast"].items() if member.structure["ballast"] else ():
            if tank["variable_flag"].value:
                tanks.append((member, tank))
            else:
                inertia += member.filled(
                    tank, tank["volume"].not_negative(), density_of(tank["material"])
                )
    text = "is made of Morison members, without the diffraction and radiation of a large hull"
    node.note("approximated", text, "Give changes.platform `capytaine: true`, or WAMIT's files")
    with node.located():
        platform = Platform(
            body=rigid_body(inertia),
            tubes=tuple(map(tube_of, members)),
            plates=plates_of(members),
            mooring=Mooring(lines=lines, dynamic=True, in_flow=True),
        )
        spare = spare_buoyancy(replace(turbine, water=water, platform=platform)) / density
    if tanks:
        room = sum(member.room(tank) for member, tank in tanks)
        share = float(np.clip(spare / room, 0, 1))
        text = (
            f"its variable tanks are {share:.0%} full, with {share * room * density / 1e3:,.0f} t"
        )
        fits = 0 <= spare <= room
        text += ", to float as drawn" if fits else ", and yet it does not float as drawn"
        node.note("assumed" if fits else "warning", text)
        inertia += sum(each.filled(tank, share * each.room(tank), density) for each, tank in tanks)
    return replace(turbine, water=water, platform=replace(platform, body=rigid_body(inertia)))


def _point_masses(node: Node, joints: dict[str, Joint], turbine: Turbine) -> Array:
    foot = np.array([0.0, 0.0, turbine.tower.foot_height])
    for joint in joints.values():
        if joint.node["transition"].value and np.linalg.norm(joint.place - foot) > 0.1:
            text = f"is not at the tower's foot, which stands on the origin at {foot[2]:g} m"
            joint.node.note("unsupported", text, "Move the platform's joints")
    inertia = body_inertia(node["transition_piece_mass"].not_negative(0.0), foot, np.zeros((3, 3)))
    for body in node["rigid_bodies"].items() if node["rigid_bodies"] else ():
        offset, own = (
            body[key].numbers(3) if body[key] else np.zeros(3)
            for key in ("cm_offset", "moments_of_inertia")
        )
        centre = _joint(body["joint1"], joints).place + offset
        inertia += body_inertia(body["mass"].not_negative(), centre, np.diag(own))
    return inertia


def _joint(name: Node, joints: dict[str, Joint]) -> Joint:
    if name.text() not in joints:
        name.fail(f"{name.text()!r} is not among the platform's joints")
    return joints[name.text()]


def _lines(mooring: Node, joints: dict[str, Joint]) -> tuple[MooringLine, ...]:
    def ends(line: Node) -> list[Node]:
        return [mooring["nodes"].named(line[key].text(), line[key]) for key in ("node1", "node2")]

    def leaving(test: Any) -> list[tuple[Node, Node, Node]]:
        pairs = ((line, *pair) for line in left for pair in (ends(line), ends(line)[::-1]))
        return [(line, near, far) for line, near, far in pairs if test(near)]

    left, lines = mooring["lines"].items(), []
    while starts := leaving(lambda node: node["node_type"].text().startswith("fix")):
        (line, anchor, upper), stretches = starts[0], []
        while True:
            left.remove(line)
            stretches.append(_stretch(mooring, line, upper))
            if upper["node_type"].text() == "vessel":
                break
            onward = leaving(lambda node, upper=upper: node.place == upper.place)
            if len(onward) != 1:
                upper.fail("must join two lines: bridles and loose ends are not modelled")
            line, _, upper = onward[0]
        low = _end(anchor, joints, np.zeros(3))
        with line.located():
            lines.append(MooringLine(low, _end(upper, joints, low), tuple(stretches)))
    if left:
        left[0].fail("leads to no anchor: such lines are not modelled")
    return tuple(lines)


def _end(node: Node, joints: dict[str, Joint], anchor: Array) -> Array:
    """A fairlead on a member's axis moves out to its wall, towards the anchor."""
    if node["location"] and (not node["joint"] or node["joint"].text() == "none"):
        return node["location"].numbers(3)
    joint = _joint(node["joint"], joints)
    outward = (anchor - joint.place) * [1, 1, 0]
    return np.asarray(
        joint.place + joint.radius * outward / max(float(np.hypot(*outward[:2])), 1e-9)
    )


def _stretch(mooring: Node, line: Node, upper: Node) -> Stretch:
    kind = mooring["line_types"].named(line["line_type"].text(), line["line_type"])
    diameter, length = kind["diameter"].positive(), line["unstretched_length"].positive()
    values: dict[str, Any] = {ours: upper[key].not_negative(0.0) for key, ours in _CLUMP.items()}
    values |= {
        ours: kind[key].assuming(getattr(Stretch, ours)) for key, ours in _COEFFICIENTS.items()
    }
    for key, ours in (("mass_density", "mass"), ("stiffness", "stiffness")):
        if kind[key].not_negative(0.0):
            values[ours] = kind[key].number()
        elif kind["type"].text() == "chain":
            values[ours] = _CHAIN[ours] * (diameter / _CHAIN_WIDTH) ** 2
            text = (
                f"is taken as {values[ours]:.4g}, for bars of {diameter / _CHAIN_WIDTH:.3g} m. "
                "The schema's diameter is that of equal volume, but its examples give the bar's"
            )
            kind[key].note("warning", text, ADD_THE_KEY)
        else:
            kind[key].fail("is needed for any line but a chain")
    damping, segments = kind["damping"].number(0.0) or -1.0, max(round(length / _SEGMENT), 3)
    with line.located():
        return Stretch(
            length=length, diameter=diameter, damping=damping, segments=segments, **values
        )
