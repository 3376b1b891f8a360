"""A platform's water and moorings, as the kernels see them."""

from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.records import Record, SharedMatrix, SharedVector, Single, Table
from aerolast.structure.floating.catenary import Piece


class Block(Record):
    """A 6x6 matrix: forces and moments, from shifts and turns."""

    force_shift: SharedMatrix
    force_turn: SharedMatrix
    moment_shift: SharedMatrix
    moment_turn: SharedMatrix


class Wetted(Record):
    """A strip of a tube, or a plate, in each lane. The flow is that at its undisplaced position."""

    place: Vector
    axis: Vector
    current: Vector
    column: Lanes  # of the sea's table
    bottom: Lanes  # m, on the still water of this run
    rise: Lanes  # m, from there to its top
    per_rise: Lanes
    length: Lanes  # 0: a plate
    drag: Lanes  # kg/m
    inertia: Lanes  # kg
    axial_drag: Lanes
    axial_inertia: Lanes
    pressed: Lanes  # kg/m: the density times the area on which pressure pushes along the axis
    two_sided: Lanes  # 0: it has axial drag only in flow that leaves it


class Sample(Record):
    flow: Vector
    quickening: Vector
    pressure: Lanes  # over the density
    surface: Lanes  # m above the still one, up to which the water loads


class Float(Record):
    """A strip's buoyancy, in each lane."""

    place: Vector
    axis: Vector
    length: Lanes
    radius: Lanes
    lift: Lanes  # N/m


class Members(Record):
    wetted: Table[Wetted]
    samples: Table[Sample]  # (2, wetted): the sea at an even instant of its table, and an odd one
    sampled: Table[int]  # those instants
    lanes: Table[Lanes]  # each is 1 in its own lane
    floats: Table[Float]
    has_inertia: bool  # else drag alone, and the sea's table has only velocities
    force: Vector  # results, in the platform's axes
    moment: Vector


class Oscillator(Record):
    """One in each lane. A step takes (x, x', mean drive) to the new x and x'."""

    force: Vector
    moment: Vector
    to_position: Vector
    to_rate: Vector
    position: Lanes
    rate: Lanes
    drive: Lanes


class Line(Record):
    anchor: SharedVector
    fairlead: SharedVector
    pieces: Table[Piece]
    anchor_node: int
    breaks: float  # s
    pull: float  # the catenary's last solution
    lift: float
    fairlead_tension: float
    anchor_tension: float


class Node(Record):
    """Of a line in each lane, from the fairlead down, with the segment under it."""

    position: Vector
    velocity: Vector
    flow: Vector  # the water's velocity and its rate, at the node's place of rest
    flow_rate: Vector
    current: Vector
    load: Vector  # all but the tensions
    along: Vector
    tension: Lanes
    coupling: Lanes  # within a step: the share of the next segment's tension that adds to its own
    yielding: Vector  # and the velocity that each newton of its own gives the node
    per_length: Lanes  # of the segment, unstretched
    stiffness: Lanes  # N
    damping: Lanes  # N s/m
    weight: Lanes
    per_mass: Lanes  # across the line; 0 at the ends and past them
    more_along: Lanes  # what that is more along it
    pushed: Lanes  # kg, of water: displaced, and added across the line
    more_pushed: Lanes  # what that is more along it
    drag: Lanes
    axial_drag: Lanes
    clump_drag: Lanes
    seabed_stiffness: Lanes
    seabed_damping: Lanes


class Bundle(Record):
    fairleads: Vector
    quickest: float  # 1/s, of the waves across a segment, or of the drag


class Moorings(Record):
    lines: Table[Line]
    pieces: Table[Piece]  # of all lines
    bundles: Table[Bundle]  # of dynamic lines, as many in each as there are lanes
    nodes: Table[Node]  # (bundles, nodes)
    node_count: int
    waves: Table[Vector]  # (instants, bundles * nodes): their velocity; none in still water
    wave_rate: float  # instants per second
    least_substeps: int
    settling_steps: int  # that are still to be taken with the platform held
    seabed: float  # m


class Floater(Record):
    # Of potential flow and the added terms.
    buoyancy: SharedVector  # its moments about x and y, and its force
    restoring: SharedMatrix  # of the same, from roll, pitch and heave
    preload_force: SharedVector
    preload_moment: SharedVector
    added_mass: Block
    stiffness: Block  # in ground axes
    own_added_mass: Block  # in the platform's axes, as are the next two
    damping: Block
    quadratic_damping: Block
    waves: Table[Single]  # (instants, 6), without their mean
    drift_force: SharedVector
    drift_moment: SharedVector
    oscillators: Table[Oscillator]
    members: Members
    moorings: Moorings
    tide: float
    step: float  # s; 0 in a static solution: no waves, catenaries, and the memory as it is
    start: float  # s, from which the waves rise
    rise_time: float
    time: float  # that the states have reached
    # Results, in ground axes.
    memory_force: Vector
    memory_moment: Vector
    angles: Vector  # roll, pitch and yaw: about x, then y, then z
