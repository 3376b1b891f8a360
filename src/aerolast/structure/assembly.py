"""Lays a turbine's structure out for the kernels."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.checks import Array
from aerolast.model.devices import Teeter
from aerolast.model.turbine import Turbine
from aerolast.numerics.lanes import Lanes
from aerolast.numerics.records import Table, blade_lanes, blade_of_lane, present_lanes
from aerolast.numerics.spatial import body_inertia, first_moment, rotation
from aerolast.numerics.wide import blank_items, groups, widened
from aerolast.structure.beam import BeamState, Segment, Shape
from aerolast.structure.beam_matrix import ROOT_MOTIONS, BeamMatrix, Dashpot, Response
from aerolast.structure.body import Body, Motion
from aerolast.structure.devices.assembly import build_induction, build_sliders, build_stops
from aerolast.structure.floating.hull import Hull
from aerolast.structure.masses import hub_inertia, root_axes
from aerolast.structure.reduction import ReducedBeam
from aerolast.structure.tree import RIGID_JOINTS, TEETER, TWIST, YAW, Spring, Tree
from aerolast.structure.tree_matrix import TopShape, TreeMatrix

_STATE = ("coordinates", "rates", "accelerations", "residual")
_ROUNDING = 1e-10


def build_tree(turbine: Turbine, tower: ReducedBeam, blade: ReducedBeam) -> Tree:
    """At rest and undeflected."""
    nacelle, drivetrain, imbalance = turbine.nacelle, turbine.drivetrain, turbine.imbalance
    support, count = tower.size + RIGID_JOINTS, turbine.blade_count
    state = {name: Table.zeros(Lanes, support + blade.size) for name in _STATE}
    tower_state = _beam_state(tower, state, 0, np.ones(1))
    upright, up = np.eye(3)[..., None], np.eye(3)[2, :, None]
    foot, lifting = up * turbine.tower.foot_height, up * turbine.environment.gravity
    tower_state.root.set(
        axes=upright, turn=upright, position=foot, offset=foot, acceleration=lifting
    )
    blade_state = _beam_state(blade, state, support, np.array(imbalance.mass_factor))
    roots = blade_lanes(np.stack([root_axes(turbine, i).T for i in range(count)], axis=-1))
    blade_state.root.set(offset=turbine.hub.root_offset(roots[2].T).T)
    shaft_axes = rotation(1, nacelle.tilt)
    spin_inertia = np.diag([0, 0, 0, drivetrain.generator_inertia, 0, 0])
    nacelle_inertia = body_inertia(nacelle.body.mass, nacelle.body.centre, nacelle.body.inertia)
    hinge = turbine.hub.hinge
    hinge_axes = [(hinge or Teeter()).axis @ rotation(0, angle) for angle in turbine.blade_azimuths]
    return Tree(
        **state,
        hull=_hull(turbine, tower),
        tower=tower_state,
        nacelle=Body(**_inertia(nacelle_inertia), offset=tower_state.view("tip_offset")[:, None]),
        generator=Body(**_inertia(spin_inertia), turn=shaft_axes.T[..., None]),
        hub=Body(**_inertia(hub_inertia(turbine) / count), offset=nacelle.rotor_centre[:, None]),
        blades=blade_state,
        tower_sliders=build_sliders(tower),
        blade_sliders=build_sliders(blade),
        shaft_axes=shaft_axes.T,
        blade_azimuth=blade_lanes(turbine.blade_azimuths),
        blade_count=count,
        present=present_lanes(count),
        unpitched_root=roots,
        gear_ratio=drivetrain.gear_ratio,
        yaw_spring=_spring(nacelle.yaw_stiffness, nacelle.yaw_damping),
        shaft=_spring(drivetrain.stiffness, drivetrain.damping),
        teeter=_spring(hinge.stiffness, hinge.damping) if hinge else Spring(),
        hinge=blade_lanes(np.transpose(hinge_axes)),
        stops=build_stops(turbine, tower, blade),
        induction=build_induction(drivetrain),
    )


def build_tree_matrix(
    tree: Tree, tower: ReducedBeam, rate_weight: float, coordinate_weights: Array
) -> TreeMatrix:
    """The weights say how a change of each acceleration changes its rate and its coordinate."""
    support, modes = tower.size + RIGID_JOINTS, len(tree.blades.residual)
    block = modes + ROOT_MOTIONS

    def elastic(stiffness: Array, damping: Array, part: slice) -> Array:
        weighted = damping * rate_weight + stiffness * coordinate_weights[part]
        return np.asarray((weighted + weighted.T) / 2)

    yawing = tower.mass_of(rider for rider in tower.riders if rider.damper.part == "nacelle")
    constant = tower.bare_mass - yawing + elastic(tower.stiffness, tower.damping, slice(tower.size))
    constant = np.pad(constant, (0, RIGID_JOINTS))
    for spring, joint in ((tree.yaw_spring, YAW), (tree.shaft, TWIST), (tree.teeter, TEETER)):
        row = tower.size + joint
        held = spring.damping * rate_weight + spring.stiffness * coordinate_weights[row]
        constant[row, row] = held if spring.free else 1.0
    of_blade = elastic(tree.blades.stiffness.array, tree.blades.damping.array, slice(support, None))
    top_shapes = Table.zeros(TopShape, tower.size)
    _fill_shapes(top_shapes.array, tower.chain.motions(tower.shapes)[-2])
    return TreeMatrix(
        damping_weight=rate_weight,
        coordinate_weights=Table.of(coordinate_weights),
        restless=tree.blade_count < 3 or np.any(tree.stops.array["row"] < support),
        blades=BeamMatrix(
            matrix=Table.zeros(Lanes, block, block),
            constant=Table.of(np.pad(of_blade, (0, ROOT_MOTIONS))),
            dashpots=Table.zeros(Dashpot, len(tree.blades.segments)),
            responses=Table.zeros(Response, block, tree.blades.groups),
            host_motions=Table.zeros(Motion, block),
        ),
        constant=Table.of(constant),
        tower_top_shapes=top_shapes,
        support=Table.zeros(Lanes, support, support),
        **{
            f"{body}_motions": Table.zeros(Motion, support)
            for body in ("nacelle", "generator", "hub", "root")
        },
        blade_vector=Table.zeros(Lanes, block),
        change=Table.zeros(Lanes, support + modes),
    )


def _hull(turbine: Turbine, tower: ReducedBeam) -> Hull:
    lifting = [[0.0], [0.0], [turbine.environment.gravity]]
    hull = Hull(ground=Body(axes=np.eye(3)[..., None], acceleration=lifting))
    if turbine.platform:
        body = turbine.platform.body
        inertia = _inertia(body_inertia(body.mass, body.centre, body.inertia))
        hull.set(floats=True, row=tower.hull_rows[0], body=Body(**inertia))
    return hull


def _beam_state(
    beam: ReducedBeam, state: dict[str, Table[Lanes]], first: int, mass_factor: Array
) -> BeamState:
    chain = beam.chain
    offsets = np.diff(chain.position, axis=0, prepend=chain.position[:1])
    segments, shapes = blank_items(Segment, chain.size), blank_items(Shape, chain.size, beam.size)
    for name, values in {**_inertia(chain.inertia), "rest_offset": offsets[:-1]}.items():
        segments[name] = values
    _fill_shapes(shapes, beam.shapes)
    shapes[:, beam.hull_rows] = 0  # the hull moves the root itself
    owners = np.equal.outer(np.arange(len(mass_factor)), blade_of_lane(len(mass_factor)))
    soil_stiffness, soil_damping = beam.ground  # the residual has the soil's forces as loads
    stiffness = beam.stiffness - soil_stiffness
    diagonal = np.diag(stiffness)
    return BeamState(
        segments=widened(Segment, segments, copies=len(mass_factor)),
        groups=groups(chain.size),
        last=chain.size - 1,
        owners=Table(Lanes, owners.astype(np.float64)),
        shapes=widened(Shape, shapes),
        stiffness=Table.of(stiffness),
        coupled=np.any(
            abs(stiffness - np.diag(diagonal)) ** 2
            > _ROUNDING**2 * abs(np.outer(diagonal, diagonal))
        ),
        damping=Table.of(beam.damping - soil_damping),
        mass_factor=blade_lanes(mass_factor),
        has_riders=bool(beam.riders),
        tip_offset=offsets[-1],
        **{name: table.part(first, first + beam.size) for name, table in state.items()},
    )


def _fill_shapes(records: NDArray[Any], shapes: Array) -> None:
    by_mode = np.swapaxes(shapes, -1, -2)
    records["slide"], records["rotation"] = by_mode[..., :3], by_mode[..., 3:]


def _inertia(inertia: Array) -> dict[str, Array]:
    return {
        "mass": inertia[..., 0, 0],
        "first_moment": first_moment(inertia),
        "inertia": inertia[..., 3:, 3:],
    }


def _spring(stiffness: float | None, damping: float) -> Spring:
    return Spring(free=stiffness is not None, stiffness=stiffness or 0.0, damping=damping)
