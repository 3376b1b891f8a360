"""The coupled turbine as the kernels see it: structure, aerodynamics, wind and sea."""

from aerolast.aero.rotor import Rotor
from aerolast.numerics.lanes import Lanes
from aerolast.numerics.records import Record, SharedVector, Table, Wide, WideVector
from aerolast.solver.floating.records import Floater
from aerolast.solver.offshore.records import Offshore
from aerolast.structure.tree import Tree
from aerolast.wind.sampling import WindState

# What the time loop is busy with. A profiler reads `System.stage` from another thread.
STAGES = ("wind", "structure", "aerodynamics", "controller", "solve", "output")
WIND, STRUCTURE, AERODYNAMICS, CONTROLLER, SOLVE, OUTPUT = range(len(STAGES))


class Attachment(Record):
    """An aerodynamic node on its segment, in the segment's axes."""

    centre: WideVector
    chordwise: WideVector
    normal: WideVector
    spanwise: WideVector


class TowerStrip(Record):
    height: Wide  # m, of its middle
    arm: Wide  # m, from its joint up to its middle
    drag_area: Wide  # m^2, times the drag coefficient


class System(Record):
    tree: Tree
    rotor: Rotor
    wind: WindState
    offshore: Offshore
    floater: Floater
    attachments: Table[Attachment]  # of one blade
    tower_strips: Table[TowerStrip]  # one a segment
    hub_height: float
    hub_wind: SharedVector  # undisturbed, on the tower's axis
    nacelle_drag_area: SharedVector
    nacelle_drag_centre: SharedVector
    tower_top: SharedVector  # undeflected, and with any platform undisplaced
    tip_drag_area: Lanes  # an input: m^2 of each tip brake, times its drag coefficient
    stage: int
