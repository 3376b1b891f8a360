"""A pile in water and soil, as the kernels see it."""

from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.records import Record, Table
from aerolast.sea.kinematics import Kinematics
from aerolast.sea.morison import Section
from aerolast.sea.soil import CurvePoint


class Strip(Record):
    """See `model.offshore.pile.Strips`."""

    section: Section
    segment: int
    arm: float  # m, from its segment's joint up to its bottom
    bottom: float  # m above the origin, undeflected
    length: float
    submerged: float
    fill: float
    growth: float
    widening: float  # kg/m: times the water's density
    fill_force: float  # N


class SoilSpring(Record):
    segment: int
    arm: float  # m, up from its segment's joint


class Offshore(Record):
    plug_in: int  # the address of the one that applies the loads; 0 on land
    sea: Kinematics
    strips: Table[Strip]  # upwards
    lasting_strips: int  # so many carry something even when dry
    added_mass_follows_waves: bool
    sloping_waterline: bool
    gravity: float
    springs: Table[SoilSpring]
    curves: Table[CurvePoint]  # (springs, points)
    soil_damping: float  # s
    mudline: int  # which of the tower's joints
    # Results, in ground axes.
    mudline_deflection: Vector
    mudline_rotation: Vector
    elevation: Lanes  # m above the still level, on the pile's axis
    force: Vector  # of the water, with all that it adds to the pile's mass
    moment: Vector  # about the origin
