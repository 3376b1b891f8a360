"""The sweep that the options of `campbell` ask for, and which of them go together."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from aerolast.basics.errors import InputError

if TYPE_CHECKING:
    from aerolast.analysis.stability.diagram import Diagram
    from aerolast.analysis.stability.parked_map import ParkedMap
    from aerolast.model.turbine import Turbine


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """Each field has its option's name and units."""

    wind: list[float] | None
    points: Path | None
    rpm: list[float] | None
    yaw: list[float] | None
    pitch: list[float] | None
    azimuth: list[float] | None
    parked: bool
    overspeed: bool
    closed_loop: bool
    locked: bool

    def __post_init__(self) -> None:
        if listed := self.listed_angles:
            refuse("takes a single angle here", **{listed[-1]: not self.parked or len(listed) > 1})
        if self.parked:
            refuse("does not go with --parked", overspeed=self.overspeed, rpm=self.rpm)
        else:
            refuse("goes with --parked", yaw=self.yaw, azimuth=self.azimuth)
        if self.parked or self.overspeed:
            cause = f"does not go with --{'parked' if self.parked else 'overspeed'}"
            refuse(cause, points=self.points, closed_loop=self.closed_loop)
            refuse("takes a single speed here", wind=len(self.wind or ()) > 1)

    @property
    def listed_angles(self) -> list[str]:
        """A list of pitch angles or of azimuths asks for a map."""
        return [name for name in ("pitch", "azimuth") if len(getattr(self, name) or ()) > 1]

    def parked_map(self, turbine: "Turbine", **model: Any) -> "ParkedMap":
        from aerolast.analysis.stability.parked_map import parked_map

        [over] = self.listed_angles
        other = _first(self.azimuth if over == "pitch" else self.pitch)
        model |= {"yaw_errors_deg": self.yaw, "wind_speed": _first(self.wind), "over": over}
        return parked_map(turbine, angles_deg=getattr(self, over), other_angle_deg=other, **model)

    def diagram(self, turbine: "Turbine", **model: Any) -> "Diagram":
        from aerolast.analysis.stability.campbell import campbell_diagram
        from aerolast.analysis.stability.overspeed import overspeed_diagram
        from aerolast.analysis.stability.parked import parked_diagram

        wind, model["pitch_deg"] = _first(self.wind), _first(self.pitch)
        if self.parked:
            model["azimuth_deg"] = _first(self.azimuth) or 0
            return parked_diagram(turbine, yaw_errors_deg=self.yaw, wind_speed=wind, **model)
        model |= {"rpm": self.rpm, "locked": self.locked}
        if self.overspeed:
            return overspeed_diagram(turbine, wind_speed=wind, **model)
        model |= {"points": self.points, "closed_loop": self.closed_loop}
        return campbell_diagram(turbine, wind_speeds=self.wind, **model)


def refuse(cause: str, **options: object) -> None:
    """The first of these options that is given."""
    for name, value in options.items():
        if value is not None and value is not False:
            raise InputError(cause, f"--{name.replace('_', '-')}")


def _first(values: list[float] | None) -> float | None:
    return values[0] if values else None
