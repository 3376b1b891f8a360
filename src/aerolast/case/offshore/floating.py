"""The keys of a floating turbine: `changes.platform`, and an entry's broken line."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from aerolast.basics.checks import require
from aerolast.case.machinery import Machinery
from aerolast.case.overrides import Word
from aerolast.formats import wamit
from aerolast.formats.schema import StrictModel
from aerolast.model.floating.platform import Platform
from aerolast.model.floating.potential import PotentialFlow
from aerolast.model.turbine import Turbine
from aerolast.structure.floating.strips import members_hydrostatics


class BrokenLineKeys(StrictModel):
    line: Annotated[int, Field(ge=1)]
    time: float = 0.0  # s; before 0, it breaks in the transient


class PlatformSection(Machinery):
    wamit: str | None = None  # the .1 file, with .3 and .hst beside it
    length_scale: Annotated[float, Field(gt=0)] = 1.0  # m, of those files
    drift: Annotated[Literal["none", "mean", "newman", "difference"], Word] | None = None
    mooring: Annotated[Literal["catenary", "dynamic"], Word] | None = None
    flow_on_lines: bool | None = None  # waves and current

    def fitted_to(self, turbine: Turbine) -> Turbine:
        platform, notes = turbine.platform, turbine.notes
        require(platform, "", "the turbine does not float")
        assert platform
        if self.wamit:
            platform = self._in_potential_flow(platform, Path(self.wamit))
            notes = tuple(note for note in notes if "changes.platform" not in note.advice)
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
        """The members keep their drag, and give their volume."""
        own, buoyancy = platform.potential_flow, members_hydrostatics(platform)[0]
        _, _, volume, about_x, about_y, _ = buoyancy + (own.buoyancy if own else 0.0)
        added_mass, radiation = wamit.read_radiation(path.with_suffix(".1"), self.length_scale)
        flow = PotentialFlow(
            volume=volume,
            buoyancy_centre=(-about_y / volume, about_x / volume),
            restoring=wamit.read_restoring(path.with_suffix(".hst"), self.length_scale),
            added_mass=added_mass,
            radiation=radiation,
            excitation=wamit.read_excitation(path.with_suffix(".3"), self.length_scale),
        )
        none = np.zeros(3)
        return replace(
            platform,
            potential_flow=flow,
            tubes=tuple(replace(tube, in_potential_flow=True) for tube in platform.tubes),
            plates=tuple(replace(p, added_volume=none, pressed_area=none) for p in platform.plates),
        )

    def _drifting(self, flow: PotentialFlow | None) -> PotentialFlow | None:
        if self.drift == "none":
            return flow and replace(flow, drifts=())
        assert self.drift
        if flow and self.wamit:
            path = Path(self.wamit).with_suffix(".12d")
            return replace(flow, drifts=(wamit.read_drift(path, self.length_scale, self.drift),))
        whole = [each for each in flow.drifts if each.kind == "difference"] if flow else []
        require(whole, "drift", "needs wamit, with a .12d file, or a deck with DiffQTF")
        return flow and replace(flow, drifts=(replace(whole[0], kind=self.drift),))
