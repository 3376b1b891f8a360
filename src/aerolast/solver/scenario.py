"""All that defines a run, apart from the turbine."""

from dataclasses import dataclass, field
from typing import Literal

from aerolast.basics.checks import require, require_finite, require_not_negative, require_positive
from aerolast.control.choices import BuiltInController, Controller
from aerolast.control.events import Event
from aerolast.model.floating.mooring import BrokenLine
from aerolast.model.offshore.sea import Sea
from aerolast.model.turbine import PerBlade
from aerolast.wind.field import WindField

Detail = Literal["support", "blades", "air"]


@dataclass(frozen=True, kw_only=True)
class Mesh:
    """How finely the beams are cut and reduced. Each blade segment has one aerodynamic node."""

    blade_segments: int = 30
    blade_modes: int | None = 14  # None: all of them. Three static shapes are added
    tower_segments: int = 16
    tower_modes: int | None = 10

    def __post_init__(self) -> None:
        for name, least, most in (
            ("blade_segments", 4, 300),
            ("tower_segments", 4, 300),
            ("blade_modes", 4, 1800),
            ("tower_modes", 3, 1800),
        ):
            value = getattr(self, name)
            require(value is None or least <= value <= most, name, f"must be {least} to {most}")


@dataclass(frozen=True, kw_only=True)
class Stepping:
    """The time step is the longest that divides `output_step` and is at most `time_step`."""

    time_step: float | None = None  # s; None: at most 0.025 s and 2 deg of azimuth
    output_step: float = 0.05  # s
    spectral_radius: float = 0.7  # of generalised-alpha at infinite frequency; 1 damps nothing
    precision: Literal["single", "double"] = "single"  # along the beams; coordinates are double

    def __post_init__(self) -> None:
        require_positive(self, "time_step", "output_step")
        require(0 <= self.spectral_radius <= 1, "spectral_radius", "must be from 0 to 1")
        require(self.precision in ("single", "double"), "precision", "must be single or double")


@dataclass(frozen=True, kw_only=True)
class Start:
    """A given initial state, in place of the steady state at the mean wind."""

    rotor_speed: float  # rad/s
    pitch: PerBlade  # rad; one value serves all blades
    azimuth: float = 0.0  # rad
    deflected: bool = True  # in equilibrium at this speed and pitch; else undeflected
    tower_top: tuple[float, float] = (0.0, 0.0)  # m, added along x and y in the first modes
    blade_tips: tuple[float, float] = (0.0, 0.0)  # m, added downwind and against the rotation
    teeter: float = 0.0  # rad
    damper_travel: tuple[float, ...] = ()  # m, added along the dampers' tracks, in their order
    platform: tuple[float, ...] = (0.0,) * 6  # m and rad, added from surge to yaw

    def __post_init__(self) -> None:
        require_finite(self, "rotor_speed", "pitch", "azimuth", "tower_top", "blade_tips")
        require_finite(self, "teeter", "damper_travel", "platform")
        require(len(self.platform) == 6, "platform", "needs six offsets, from surge to yaw")


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """The clock, which wind, sea and events share, runs from `-transient` to `duration`."""

    wind: WindField
    duration: float  # s that are kept
    transient: float = 0.0  # s that are discarded
    yaw: float = 0.0  # rad, the nacelle's, anticlockwise from +x seen from above
    controller: Controller | None = field(default_factory=BuiltInController)  # None: no torque
    fixed_speed: bool = False  # the generator keeps its initial speed; at 0, a locked rotor
    start: Start | None = None
    events: tuple[Event, ...] = ()
    mesh: Mesh = field(default_factory=Mesh)
    stepping: Stepping = field(default_factory=Stepping)
    spanwise: bool = False  # also keep the blades' motion, inflow and loads in the root frame
    details: tuple[
        Detail, ...
    ] = ()  # also keep the motion of these bodies, or the flow at the nodes
    sea: Sea | None = None  # for a turbine in water; None: still
    broken_line: BrokenLine | None = None

    def __post_init__(self) -> None:
        require_positive(self, "duration")
        require_not_negative(self, "transient")
        require_finite(self, "yaw")
