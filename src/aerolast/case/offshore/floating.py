"""The keys of a floating turbine: `changes.platform`, and an entry's broken line."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from aerolast.basics.checks import require
from aerolast.case.machinery import Machinery
from aerolast.case.overrides import Word, given
from aerolast.formats import capytaine, wamit
from aerolast.formats.schema import StrictModel
from aerolast.model.floating.platform import Platform
from aerolast.model.floating.potential import PotentialFlow
from aerolast.model.turbine import Turbine
from aerolast.structure.floating.strips import in_potential_flow


class BrokenLineKeys(StrictModel):
    line: Annotated[int, Field(ge=1)] | Annotated[Literal["each"], Word] = "each"
    time: float | Annotated[Literal["start"], Word] = 0.0  # s; before 0, in the transient

    def over(self, other: "BrokenLineKeys | None") -> "BrokenLineKeys":
        return other.model_copy(update=given(self)) if other else self


class PlatformSection(Machinery):
    wamit: str | None = None  # the .1 file, with .3 and .hst beside it
    length_scale: Annotated[float, Field(gt=0)] = 1.0  # m, of those files
    capytaine: bool = False
    panel_size: Annotated[float, Field(ge=0.01, le=100)] | None = None  # m
    drift: Annotated[Literal["none", "mean", "newman", "difference"], Word] | None = None
    mooring: Annotated[Literal["catenary", "dynamic"], Word] | None = None
    flow_on_lines: bool | None = None  # waves and current

    def fitted_to(self, turbine: Turbine) -> Turbine:
        platform, notes = turbine.platform, turbine.notes
        require(platform, "", "the turbine does not float")
        assert platform
        require(not (self.wamit and self.capytaine), "capytaine", "cannot be given with wamit")
        require(self.capytaine or not self.panel_size, "panel_size", "needs `capytaine: true`")
        if self.wamit or self.capytaine:
            notes = tuple(note for note in notes if "changes.platform" not in note.advice)
        if self.wamit:
            platform = self._in_potential_flow(platform, Path(self.wamit))
        if self.capytaine:
            platform, note = capytaine.with_computed_flow(turbine, self.panel_size)
            notes += (note,)
        if self.drift:
            platform = replace(platform, potential_flow=self._drifting(platform.potential_flow))
        if self.mooring:
            mooring = replace(platform.mooring, dynamic=self.mooring == "dynamic")
            platform = replace(platform, mooring=mooring)
        if self.flow_on_lines is not None:
            cause = "needs `mooring: dynamic`, since a catenary has no drag"
            require(platform.mooring.dynamic or not self.flow_on_lines, "flow_on_lines", cause)
            mooring = replace(platform.mooring, in_flow=self.flow_on_lines)
            platform = replace(platform, mooring=mooring)
        return replace(turbine, platform=platform, notes=notes)

    def _in_potential_flow(self, platform: Platform, path: Path) -> Platform:
        added_mass, radiation = wamit.read_radiation(path.with_suffix(".1"), self.length_scale)
        return in_potential_flow(
            platform,
            restoring=wamit.read_restoring(path.with_suffix(".hst"), self.length_scale),
            added_mass=added_mass,
            radiation=radiation,
            excitation=wamit.read_excitation(path.with_suffix(".3"), self.length_scale),
        )

    def _drifting(self, flow: PotentialFlow | None) -> PotentialFlow | None:
        if self.drift == "none":
            return flow and replace(flow, drifts=())
        assert self.drift
        if flow and self.wamit:
            path = Path(self.wamit).with_suffix(".12d")
            return replace(flow, drifts=(wamit.read_drift(path, self.length_scale, self.drift),))
        kinds = ("difference",) if self.drift == "difference" else ("difference", "newman", "mean")
        own = [each for each in flow.drifts if each.kind in kinds] if flow else []
        require(own, "drift", "needs wamit, with a .12d file, or a deck with DiffQTF")
        return flow and replace(flow, drifts=(replace(own[0], kind=self.drift),))
