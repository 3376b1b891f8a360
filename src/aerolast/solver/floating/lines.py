"""Mooring lines in the time loop: catenaries, or lumped masses (Hall and Goupee 2015).

The masses move by leapfrog, with velocities between the steps. The tensions, far stiffer than all
else, are implicit: each is linear in its segment's coming rate of stretch, which makes a line one
tridiagonal system. So a step need only follow the slow waves across the line.
"""

import math

from aerolast.numerics.across import of_lane
from aerolast.numerics.functions import absolute, maximum, spread, sqrt, where
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import WIDTH, Lanes, Vector
from aerolast.numerics.vectors import cross, dot, zero
from aerolast.solver.floating.records import Line, Moorings, Node
from aerolast.structure.body import Body
from aerolast.structure.floating.catenary import first_guess, hang, reach

_SETTLING_DRAG = 1.0  # 1/s
_SHARE_OF_STABLE_STEP = 0.6
MOST_SUBSTEPS = 500


@kernel
def mooring_load(
    moorings: Moorings, hull: Body, time: float, lumped: bool
) -> tuple[Vector, Vector]:
    """In ground axes, about the platform's origin."""
    force, moment = zero(), zero()
    for index in range(len(moorings.lines)):
        line = moorings.lines[index]
        if time >= line.breaks:
            line.fairlead_tension = line.anchor_tension = 0.0
            continue
        arm = hull.axes @ line.fairlead
        if lumped:
            bundle, lane = index // WIDTH, index % WIDTH
            top, last = moorings.nodes[bundle, 0], moorings.nodes[bundle, line.anchor_node - 1]
            held = moorings.nodes[bundle, line.anchor_node].load - last.along * last.tension
            pull = of_lane(top.load + top.along * top.tension, lane)
            line.anchor_tension = math.sqrt(dot(held, held)[lane])
        else:
            pull = _catenary(line, hull.position + arm)
        line.fairlead_tension = math.sqrt(dot(pull, pull)[0])
        force, moment = force + pull, moment + cross(arm, pull)
    return force, moment


@kernel
def _catenary(line: Line, end: Vector) -> Vector:
    pieces, apart = line.pieces, line.anchor - end
    span = math.hypot(apart.x[0], apart.y[0])
    if not line.pull > 0.0:
        line.pull = line.lift = first_guess(pieces)
    line.pull, line.lift = hang(pieces, span, -apart.z[0], line.pull, line.lift)
    line.anchor_tension = reach(pieces, line.pull, line.lift, math.inf)[2]
    share = line.pull / max(span, 1e-9)
    return Vector(apart.x * share, apart.y * share, -line.lift)


@kernel
def advance_lines(moorings: Moorings, hull: Body, time: float, step: float, risen: float) -> None:
    """Over a step at whose end the platform is here. `risen` is the waves' share by now."""
    for index in range(len(moorings.bundles)):
        bundle, top = moorings.bundles[index], moorings.nodes[index, 0]
        end = hull.position + hull.axes @ bundle.fairleads
        speed = hull.axes @ (hull.velocity + cross(hull.spin, bundle.fairleads))
        if moorings.settling_steps:  # in still water: chords are shorter than the catenary's arcs
            top.position, speed = end, zero()
        elif len(moorings.waves):
            _set_flow(moorings, index, time, risen)
        drag = _SETTLING_DRAG if moorings.settling_steps else 0.0
        for _ in range(max(moorings.settling_steps, 1)):
            count = moorings.least_substeps
            while count < MOST_SUBSTEPS and step * bundle.quickest > count * _SHARE_OF_STABLE_STEP:
                count += 1
            # The fairleads move on a parabola.
            mean, short = (end - top.position) * (1.0 / step), step / count
            gain = (speed - mean) * (2.0 / count)
            top.velocity = speed + gain * (0.5 - count)
            for _ in range(count):
                bundle.quickest = _sweep(moorings, index, gain, short, 1.0 - short * drag)
    moorings.settling_steps = 0


@kernel
def _set_flow(moorings: Moorings, bundle: int, time: float, risen: float) -> None:
    waves, count = moorings.waves, moorings.node_count
    position = time * moorings.wave_rate
    whole, first = math.floor(position), bundle * count
    before, after = whole % len(waves), (whole + 1) % len(waves)
    for index in range(count):
        node, early = moorings.nodes[bundle, index], waves[before, first + index]
        change = waves[after, first + index] - early
        node.flow = node.current + (early + change * (position - whole)) * risen
        node.flow_rate = change * (moorings.wave_rate * risen)


@kernel
def _sweep(moorings: Moorings, bundle: int, gain: Vector, step: float, kept: float) -> float:
    """Each node moves on, and gets the velocity of its next move; the fairlead's grows by `gain`.

    Returns the rate, in 1/s, whose inverse is the longest stable step. Thomas's algorithm leaves
    each tension linear in the one under it, and each velocity linear in its node's lower tension.
    """
    nodes, seabed, nought = moorings.nodes, spread(moorings.seabed), spread(0.0)
    node = upper = nodes[bundle, 0]
    node.position += node.velocity * step
    chord_above, above, spring_above, dashpot_above, quickest = (
        zero(),
        zero(),
        nought,
        nought,
        nought,
    )
    velocity_above, yielding_above = zero(), zero()
    for index in range(moorings.node_count - 1):
        lower = nodes[bundle, index + 1]
        lower.position += lower.velocity * step
        chord = lower.position - node.position
        length = sqrt(dot(chord, chord) + 1e-18)
        along = chord * (1.0 / length)
        spring, dashpot = _tension_law(
            node, length, dot(along, lower.velocity - node.velocity), step
        )
        tangent = chord + chord_above
        tangent *= 1.0 / sqrt(dot(tangent, tangent) + 1e-18)
        load, dragging, held = _load(node, tangent, seabed, step)
        velocity, lifted, yielding = _responses(node, tangent, held, load, above, along)
        velocity = node.velocity * kept + velocity * step + gain
        lifted, yielding = lifted * step, yielding * step
        # The tension above, now that both its nodes are known but for the tension under this one.
        scale = 1.0 / (1.0 + dashpot_above * dot(above, lifted + yielding_above))
        tension = (spring_above + dashpot_above * dot(above, velocity - velocity_above)) * scale
        coupling = dashpot_above * dot(above, yielding) * scale
        quickest = maximum(quickest, node.per_mass * node.per_length * node.tension + dragging)
        upper.tension, upper.coupling = tension, coupling
        velocity_above, yielding_above = velocity - lifted * tension, yielding - lifted * coupling
        node.velocity, node.yielding = velocity_above, yielding_above
        node.load, node.along = load, along
        chord_above, above, spring_above, dashpot_above = chord, along, spring, dashpot
        upper, node, gain = node, lower, zero()
    tension = nought
    for index in range(moorings.node_count - 3, -1, -1):
        node = nodes[bundle, index]
        tension = node.tension + node.coupling * tension
        node.tension = tension
        node.velocity += node.yielding * tension
    most = 0.0
    for lane in range(WIDTH):
        most = max(most, quickest[lane])
    return math.sqrt(most)


@inline
def _tension_law(node: Node, length: Lanes, rate: Lanes, step: float) -> tuple[Lanes, Lanes]:
    """A segment's tension, as a constant and a factor on its coming rate of stretch.

    Its stretch is the mean of the last step's and the next one's. That keeps the energy, also as
    a slack segment snaps taut.
    """
    strain, change = length * node.per_length - 1.0, rate * node.per_length * step
    half = where(maximum(strain, strain + change) > 0.0, 0.5 * node.stiffness, 0.0)
    spring = half * (maximum(strain - change, 0.0) + strain)
    return spring, node.damping + half * node.per_length * step


@inline
def _load(node: Node, tangent: Vector, seabed: Lanes, step: float) -> tuple[Vector, Lanes, Lanes]:
    """All but the tensions; the square of the drag's rate; and the seabed's implicit mass."""
    flow = node.flow - node.velocity
    axial = dot(flow, tangent)
    across = flow - tangent * axial
    sideways, speed = sqrt(dot(across, across)), absolute(axial)
    drag, clump = node.drag * sideways, node.clump_drag * maximum(sideways, speed)
    lengthways = node.axial_drag * speed * axial + node.more_pushed * dot(node.flow_rate, tangent)
    load = across * drag + flow * clump + node.flow_rate * node.pushed + tangent * lengthways
    sunk = seabed - node.position.z
    damping = where(sunk > 0.0, node.seabed_damping, 0.0)
    stiffness = where(sunk > 0.0, node.seabed_stiffness, 0.0)
    bearing = stiffness * sunk - damping * node.velocity.z
    rate = (drag + clump) * node.per_mass
    load = Vector(load.x, load.y, load.z + bearing - node.weight)
    return load, rate * rate, (damping + stiffness * step) * step


@inline
def _responses(
    node: Node, tangent: Vector, held: Lanes, first: Vector, second: Vector, third: Vector
) -> tuple[Vector, Vector, Vector]:
    """The accelerations by three forces. `held` is a mass for vertical motion alone."""
    more = tangent * node.more_along
    by_lift = more * tangent.z + Vector(0.0, 0.0, node.per_mass)
    less = by_lift * (held / (1.0 + held * by_lift.z))  # Sherman and Morrison's formula
    return (
        first * node.per_mass + more * dot(first, tangent) - less * dot(first, by_lift),
        second * node.per_mass + more * dot(second, tangent) - less * dot(second, by_lift),
        third * node.per_mass + more * dot(third, tangent) - less * dot(third, by_lift),
    )
