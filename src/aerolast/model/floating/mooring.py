"""Mooring lines. Each is a row of uniform stretches, from its anchor up to its fairlead."""

from dataclasses import dataclass
from math import pi, sqrt

from aerolast.basics.checks import (
    Array,
    freeze_array,
    require,
    require_finite,
    require_not_negative,
    require_positive,
)


@dataclass(frozen=True, kw_only=True)
class Stretch:
    """With the clump weight or the buoy at its upper end. The coefficients are MoorDyn's."""

    length: float  # m, unstretched
    mass: float  # kg/m, in air
    diameter: float  # m, of a rod with the same volume
    stiffness: float  # N, axial
    segments: int = 20  # of a dynamic line
    damping: float = -1.0  # N s; if negative, the damping ratio of a segment's own vibration
    drag: float = 1.6
    axial_drag: float = 0.1  # on the circumference
    added_mass: float = 1.0
    axial_added_mass: float = 0.0
    friction: float = 0.0  # along the seabed, of a catenary
    clump_mass: float = 0.0  # kg
    clump_volume: float = 0.0  # m^3
    clump_drag_area: float = 0.0  # m^2, times the drag coefficient
    clump_added_mass: float = 0.0
    number: int = 0  # in its file

    def __post_init__(self) -> None:
        require_positive(self, "length", "mass", "diameter", "stiffness", "segments")
        require_finite(self, "damping")
        require_not_negative(self, "drag", "axial_drag", "added_mass", "axial_added_mass")
        require_not_negative(self, "friction", "clump_mass", "clump_volume", "clump_drag_area")
        require(self.segments <= 1000, "segments", "must be at most 1000")

    @property
    def area(self) -> float:
        return pi / 4 * self.diameter**2

    @property
    def dashpot(self) -> float:
        """In N s."""
        critical = self.length / self.segments * sqrt(self.stiffness * self.mass)
        return self.damping if self.damping >= 0 else -self.damping * critical


@dataclass(frozen=True, eq=False)
class MooringLine:
    anchor: Array  # (3,) m
    fairlead: Array  # (3,) m, on the undisplaced platform
    stretches: tuple[Stretch, ...]

    def __post_init__(self) -> None:
        anchor, fairlead = freeze_array(self, "anchor", 3), freeze_array(self, "fairlead", 3)
        require(self.stretches, "stretches", "a line needs at least one")
        require(fairlead[2] > anchor[2], "fairlead", "must be above the anchor")

    @property
    def length(self) -> float:
        return sum(stretch.length for stretch in self.stretches)


@dataclass(frozen=True, kw_only=True)
class Mooring:
    lines: tuple[MooringLine, ...] = ()
    dynamic: bool = False  # lumped masses; else catenaries, which have no inertia and no drag
    seabed_stiffness: float = 3e6  # Pa/m
    seabed_damping: float = 3e5  # Pa s/m
    in_flow: bool = False  # lumped masses feel the waves and the current

    def __post_init__(self) -> None:
        require_positive(self, "seabed_stiffness")
        require_not_negative(self, "seabed_damping")


@dataclass(frozen=True)
class BrokenLine:
    number: int  # from 1
    time: float  # s; from then on it holds nothing

    def __post_init__(self) -> None:
        require_positive(self, "number")
        require_finite(self, "time")
