"""Builds the coupled system from a turbine, a mesh, a wind and a sea."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from aerolast.aero.assembly import Strips, build_rotor, cut_strips
from aerolast.basics.checks import Array
from aerolast.model.offshore.sea import Sea
from aerolast.model.turbine import Turbine
from aerolast.numerics.records import Table
from aerolast.numerics.spatial import body_inertia
from aerolast.numerics.wide import blank_items, widened
from aerolast.solver.floating.assembly import build_floater
from aerolast.solver.floating.records import Floater
from aerolast.solver.offshore.assembly import build_offshore
from aerolast.solver.scenario import Mesh
from aerolast.solver.system import Attachment, System, TowerStrip
from aerolast.structure.assembly import build_tree
from aerolast.structure.members import reduce_blade, reduce_tower
from aerolast.structure.reduction import ReducedBeam
from aerolast.wind.field import WindField
from aerolast.wind.sampling import build_wind_state


@dataclass(frozen=True, eq=False)
class Discretisation:
    """The work that all runs of one turbine on one mesh share."""

    tower: ReducedBeam
    blade: ReducedBeam
    strips: Strips
    hub_share: Array  # 6x6 about a blade's root: the least of the hub's inertia that goes with it


@lru_cache(maxsize=8)
def discretise(turbine: Turbine, mesh: Mesh) -> Discretisation:
    blade = reduce_blade(turbine, mesh.blade_segments, mesh.blade_modes)
    tower = reduce_tower(turbine, mesh.tower_segments, mesh.tower_modes)
    hub = turbine.hub
    sphere = min(hub.axial_inertia, hub.transverse_inertia) * np.eye(3)
    hub_share = body_inertia(hub.mass, [0.0, 0.0, -hub.radius], sphere) / turbine.blade_count
    return Discretisation(tower, blade, cut_strips(turbine, blade.chain.cuts), hub_share)


def build_system(
    turbine: Turbine,
    parts: Discretisation,
    wind: WindField,
    sea: Sea | None = None,
    duration: float = 0.0,
) -> System:
    """At rest, undeflected and with no induction. The sea's waves do not repeat in `duration`."""
    nacelle, held = turbine.nacelle, np.ix_(parts.tower.hull_rows, parts.tower.hull_rows)
    if turbine.platform:
        offshore, floater = build_floater(turbine, parts.tower.stiffness[held], sea, duration)
    else:
        offshore, floater = build_offshore(turbine, parts.tower.chain, sea, duration), Floater()
    return System(
        tree=build_tree(turbine, parts.tower, parts.blade),
        rotor=build_rotor(turbine, parts.strips),
        wind=build_wind_state(wind),
        offshore=offshore,
        floater=floater,
        attachments=_attachments(parts),
        tower_strips=_tower_strips(turbine, parts.tower),
        hub_height=turbine.hub_height,
        nacelle_drag_area=nacelle.drag_area * turbine.aero_models.nacelle_drag,
        nacelle_drag_centre=nacelle.drag_centre,
        tip_drag_area=turbine.tip_brakes.stowed_drag_area if turbine.tip_brakes else 0.0,
        tower_top=[0.0, 0.0, turbine.tower.top_height],
    )


def _attachments(parts: Discretisation) -> Table[Attachment]:
    strips = parts.strips
    values = blank_items(Attachment, len(strips.span))
    values["centre"] = strips.centre - parts.blade.chain.position[:-1]
    values["chordwise"] = strips.axes[:, :, 0]
    values["normal"] = -strips.axes[:, :, 1]
    values["spanwise"] = strips.axes[:, :, 2]
    return widened(Attachment, values, spare=values[-1:])


def _tower_strips(turbine: Turbine, tower: ReducedBeam) -> Table[TowerStrip]:
    shape = turbine.tower.shape
    cuts = turbine.tower.foot_height + tower.chain.position[:, 2]
    # The wind reaches only what has a shape and stands above the ground or the sea.
    exposed = np.clip(cuts, max(shape.height[0], 0.0), shape.height[-1])
    middles = (exposed[:-1] + exposed[1:]) / 2
    width = np.interp(middles, shape.height, shape.diameter * shape.drag_coefficient)
    strips = blank_items(TowerStrip, len(middles))
    strips["height"], strips["arm"] = middles, middles - cuts[:-1]
    strips["drag_area"] = width * np.diff(exposed) * turbine.aero_models.tower_drag
    return widened(TowerStrip, strips)
