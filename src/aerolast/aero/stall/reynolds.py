"""Each node's Reynolds number, where the polars depend on it."""

from aerolast.aero.rotor import Rotor
from aerolast.numerics.functions import clip, log, spread, sqrt
from aerolast.numerics.jit import kernel


@kernel
def update_reynolds(rotor: Rotor) -> None:
    """From the flow before induction, so that the momentum balance has one polar to solve on."""
    levels = rotor.polars.levels
    if len(levels) == 1:
        return
    for index in range(len(rotor.nodes)):
        chordwise, normal = rotor.nodes[index].chordwise_flow, rotor.nodes[index].normal_flow
        speed = sqrt(chordwise * chordwise + normal * normal + 1e-12)
        number = log(speed * (rotor.elements[index].chord * rotor.stall.per_reynolds))
        place = spread(0.0)
        for level in range(len(levels) - 1):
            place += clip((number - levels[level]) / (levels[level + 1] - levels[level]), 0.0, 1.0)
        rotor.polars.places[index] = place
