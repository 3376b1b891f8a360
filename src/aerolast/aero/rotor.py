"""What the aerodynamic kernels work on. Vectors are in ground axes.

A row of the tables is a group of neighbouring elements, in wide lanes. Each blade has its own rows.
"""

from aerolast.aero.flap import FlapSection
from aerolast.aero.lag import Lag
from aerolast.aero.polar_table import Polars
from aerolast.aero.stall.records import Stall
from aerolast.numerics.across import of_lane
from aerolast.numerics.jit import inline
from aerolast.numerics.lanes import Lanes, Value, Vector
from aerolast.numerics.records import Record, SharedVector, Table, Wide, WideVector, Working


class Element(Record):
    """The constants of one strip of the blade. Spare lanes repeat the last, with no length."""

    chord: Wide
    length: Wide  # m
    weight: Wide  # its share in averages over the disk
    wake_weight: Wide  # and in the induction that sets the wake's time constant
    is_tip: Wide  # 1 or 0
    tip_loss: Wide  # Prandtl's exponents, times the sine of the inflow angle
    hub_loss: Wide
    rear_arm: Wide  # m, from the aerodynamic centre back to where the angle of attack is taken
    moment_arm: Wide  # m: the chord, or 0 with the pitching moment off
    stall_weight: Wide  # 1 with dynamic stall, 0 without
    lift_slope: Wide
    zero_lift_drag: Wide
    a1: Wide
    a2: Wide
    b1: Wide
    b2: Wide
    pressure_rate: Wide  # inverse time constants, in half-chord passages
    separation_rate: Wide
    flap: FlapSection


class Node(Record):
    """An element's aerodynamic centre."""

    # Inputs.
    position: WideVector
    velocity: WideVector
    wind: WideVector  # undisturbed
    chordwise: WideVector  # to the trailing edge
    normal: WideVector  # to the suction side
    pitch_rate: Wide  # about the span, nose-up
    # From the shaft.
    radial: WideVector
    radius: Wide
    # The momentum balance's frame: downwind, and against the rotation.
    radius_per_length: Wide
    axial_chordwise: Wide
    axial_normal: Wide
    tangential_chordwise: Wide
    tangential_normal: Wide
    twist_rate: Wide  # the pitch rate, less the part that is the rotor's own turning
    # The relative flow, before induction.
    axial_flow: Wide
    tangential_flow: Wide
    chordwise_flow: Wide
    normal_flow: Wide
    rear_flow: Wide  # what the pitch rate adds to the normal flow at the rear point
    # Induced velocities: against the axial flow, and with the tangential.
    axial_induced: Wide
    tangential_induced: Wide
    # Outputs, for the whole element.
    angle_of_attack: Wide
    speed: Wide
    chordwise_force: Wide
    normal_force: Wide
    moment: Wide  # nose-up


class NodeState(Record):
    axial_wake: Lag  # the two filters of dynamic inflow, m/s
    axial_induced: Lag
    tangential_wake: Lag
    tangential_induced: Lag
    slow_downwash: Lag  # the four states of dynamic stall; by default m/s, m/s, rad and a share
    fast_downwash: Lag
    pressure_angle: Lag
    attached_share: Lag


class Disk(Record):
    blade_count: float
    # Inputs.
    centre: SharedVector
    axis: SharedVector  # downwind
    pitch_axis: Vector  # of each blade
    rotor_speed: float
    # Averages over the blades.
    wind_speed: float  # undisturbed, along the axis
    flow: SharedVector  # relative to the blades, before induction
    radius: float


class InductionSettings(Record):
    axial: float  # these four are 1 where the model is on, else 0
    tangential: float
    axial_drag: float
    tangential_drag: float
    dynamic: bool
    time_constant: float  # s; 0: from the wind and the induction
    skew_momentum: bool
    skew_redistribution: float
    blade_frame: bool  # else the polar frame
    buhl: bool


class Sector(Record):
    """The arc over which a node's wind is averaged, in rad ahead of the node."""

    points: int  # 0: none
    start: float
    spacing: float


class TowerFlow(Record):
    potential: float  # these four are 1 where the model is on, else 0
    bak: float
    powles: float
    eames: float
    wake_turbulence: float
    shape: Table[Working]  # the radius and the drag coefficient, at even heights in turn
    intervals: int
    foot: float  # m
    top: float
    # Inputs: how far a platform carries the foot, and the top beyond that; and the top's bending.
    shift: SharedVector
    lean: SharedVector
    top_deflection: SharedVector


class Rotor(Record):
    air_density: float
    coning_pitch_rate: bool
    radial_flow: bool
    has_flaps: bool
    count: int  # of a blade's elements
    groups: int  # and of their rows in the tables
    elements: Table[Element]
    polars: Polars
    stall: Stall
    nodes: Table[Node]
    states: Table[NodeState]  # (2, nodes): a step reads one row and writes the other
    present: int  # the row that holds the states at the start of the step
    flap_angle: Lanes  # these two are inputs
    flap_rate: Lanes
    disk: Disk
    induction: InductionSettings
    sector: Sector
    tower: TowerFlow


@inline
def of_blade(rotor: Rotor, index: int, values: Value) -> Value:
    """The lane of the blade to which this row belongs."""
    return of_lane(values, index // rotor.groups)
