"""How the tower disturbs the wind. Lengths are in tower radii, x along the wind.

Potential flow round a cylinder, Bak's correction to it, and the shadows of Powles and of Eames, as
AeroDyn has them (AeroDyn.f90, OpenFAST 5.0).
"""

import math

from aerolast.aero.rotor import TowerFlow
from aerolast.numerics.across import largest
from aerolast.numerics.functions import (
    blend,
    clip,
    exp_of_minus,
    locate,
    maximum,
    minimum,
    sin_cos,
    smooth_step,
    spread,
    sqrt,
    where,
)
from aerolast.numerics.jit import inline, kernel
from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.look_up import look_up

_BAK_OFFSET = 0.1
_DEEPEST_SHADOW = 0.5
_REACH = 41.0  # 20 diameters from the surface, which matters only behind a lattice's thin leg


@inline
def tower_section(tower: TowerFlow, height: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    """Radius, drag coefficient and the fraction of the tower's height."""
    fraction = clip((height - tower.foot) * (1.0 / (tower.top - tower.foot)), 0.0, 1.0)
    at, share = locate(fraction * tower.intervals, tower.intervals)
    ends = look_up(tower.shape, 0.0, 2.0 * at)
    return blend(ends[0], ends[2], share), blend(ends[1], ends[3], share), fraction


@inline
def disturb(tower: TowerFlow, position: Vector, wind: Vector) -> Vector:
    if tower.potential + tower.powles + tower.eames == 0.0:
        return wind
    position -= tower.shift
    radius, drag, fraction = tower_section(tower, position.z)
    # A parabola through the top's deflection is within centimetres of the tower's axis.
    offset = position - (tower.lean + tower.top_deflection * fraction) * fraction
    per_radius = 1.0 / radius
    scale = per_radius / sqrt(wind.x * wind.x + wind.y * wind.y + 1e-12)
    x = (offset.x * wind.x + offset.y * wind.y) * scale
    y = (offset.y * wind.x - offset.x * wind.y) * scale
    along, across = _potential_flow(tower, drag, x, y)
    if tower.powles + tower.eames > 0.0 and largest(x)[0] > 0.0:
        along -= _shadow(tower, drag, x, y)
    under_top = 1.0 - smooth_step((position.z - tower.top) * per_radius)
    change = Vector(along * wind.x - across * wind.y, along * wind.y + across * wind.x, 0.0)
    return wind + change * under_top


@inline
def _potential_flow(tower: TowerFlow, drag: Lanes, x: Lanes, y: Lanes) -> tuple[Lanes, Lanes]:
    x = x + _BAK_OFFSET * tower.bak
    inverse_square = 1.0 / maximum(x * x + y * y, 1.0)
    doublet = tower.potential * inverse_square * inverse_square
    source = drag * inverse_square * (tower.bak / (2 * math.pi))
    return (y * y - x * x) * doublet + source * x, source * y - 2.0 * x * y * doublet


@kernel
def _shadow(tower: TowerFlow, drag: Lanes, x: Lanes, y: Lanes) -> Lanes:
    deficit = spread(0.0)
    if tower.powles > 0.0:
        per_width = 1.0 / sqrt(sqrt(maximum(x * x + y * y, 1.0)))
        _, cos = sin_cos(clip(y * per_width, -1.0, 1.0) * (math.pi / 2))
        deficit = drag * per_width * cos * cos
    if tower.eames > 0.0:
        per_width = 1.0 / (tower.wake_turbulence * maximum(x, 1e-3))
        bell = exp_of_minus(0.5 * y * y * per_width * per_width)
        deficit = drag * per_width * bell * (2 * math.pi) ** -0.5
    reached = (x > 0.0) & (x * x + y * y < _REACH**2)
    return where(reached, minimum(deficit, _DEEPEST_SHADOW), 0.0)
