"""What a folder's runs are: their conditions, their statistics, and the inputs that they share."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, cast

import numpy as np

from aerolast.analysis.stored.main_loads import DRIVING_LOADS
from aerolast.analysis.stored.runs import StoredRun
from aerolast.analysis.stored.sources import RunSource, find_runs, read_stored
from aerolast.analysis.ultimate.compute import merge_sources
from aerolast.analysis.ultimate.sensors import Sensors
from aerolast.basics.checks import Array
from aerolast.results.settings import BladeFrame
from aerolast.results.tables import COMPONENTS
from aerolast.solver.output.channels import BLADE_DIGITS
from aerolast.summary.extremes import EXTREME_ROWS

# A name that is no channel stands for those of the blades.
STATISTICS_CHANNELS = {
    "power": "Electrical power",
    "rotor_speed": "Rotor speed",
    "pitch": "Pitch",
    "thrust": "Aerodynamic thrust",
    "root_flap_moment": "Root flapwise moment",
    "root_edge_moment": "Root edgewise moment",
    "tip_flap_deflection": "Flapwise tip deflection",
    "tower_clearance": "Least tower clearance",
    "tower_top_deflection_x": "Fore-aft tower top deflection",
}


@dataclass(frozen=True, eq=False, kw_only=True)
class RunEntry:
    source: RunSource
    dlc: str = ""
    safety_factor: float = 1.0
    analysis: str = "both"
    labels: dict[str, str | int | float] = field(default_factory=dict)
    in_normal_production: bool = False
    # (blades or 1, 4): the mean, the standard deviation, the least and the greatest value
    statistics: dict[str, Array] = field(default_factory=dict)
    # The largest factored magnitude of each driving load, by its sensor and component.
    peaks: dict[tuple[str, str], float] = field(default_factory=dict)


class Inventory:
    """It reads each run once, and merges their envelopes as it goes."""

    def __init__(self, folder: Path) -> None:
        sources, manifests = find_runs([folder])
        self.manifest = manifests[0] if manifests else None
        self.first: StoredRun | None = None  # of those that record their inputs
        self.inputs: dict[str, Any] = {}  # that one's
        self.solver_versions: set[str] = set()
        self.turbine_digests: set[str] = set()
        self.histories: set[str] = set()  # what the runs kept
        self._entries: dict[str, RunEntry] = {}
        self.envelopes = merge_sources(sources, manifests, along_tower=True, see=self._add)
        for source in sources:
            if source.name not in self._entries and not source.is_foreign:
                run = read_stored(source, 0.0, "statistics")
                if isinstance(run, StoredRun):
                    self._add(source, run)
        # The missing ones too.
        self.runs = [self._entries.get(source.name) or _listed_entry(source) for source in sources]

    def _add(self, source: RunSource, run: StoredRun) -> None:
        frame = cast(BladeFrame, self.manifest.blade_frame if self.manifest else "section")
        self._entries[source.name] = _stored_entry(source, run, frame)
        inputs = run.header.inputs
        if not self.inputs:
            self.first, self.inputs = run, inputs
        self.histories.add(run.header.histories)
        if "solver_version" in inputs:
            self.solver_versions.add(inputs["solver_version"])
        if "turbine" in inputs:
            self.turbine_digests.add(inputs["turbine"]["sha256"])


def _listed_entry(source: RunSource) -> RunEntry:
    keys = ("dlc", "safety_factor", "analysis", "labels") if source.listed else ()
    return RunEntry(source=source, **{key: getattr(source.listed, key) for key in keys})


def _stored_entry(source: RunSource, run: StoredRun, frame: BladeFrame) -> RunEntry:
    header, summary = run.header, run.summary["statistics"]
    rows = np.column_stack([summary[name] for name in ("mean", "std", "min", "max")])
    names = np.array([name.decode().rstrip(BLADE_DIGITS) for name in summary["channel"].tolist()])
    normal = (header.labels.get("state"), header.labels.get("wind_model")) == ("production", "ntm")
    return RunEntry(
        source=source,
        dlc=header.dlc,
        safety_factor=header.safety_factor,
        analysis=header.analysis,
        labels=header.labels,
        in_normal_production=normal and not header.inputs.get("scenario", {}).get("events"),
        statistics={name: rows[names == name] for name in STATISTICS_CHANNELS if name in names},
        peaks={} if header.analysis == "fatigue" else _peaks(run, frame),
    )


def _peaks(run: StoredRun, frame: BladeFrame) -> dict[tuple[str, str], float]:
    sensors = Sensors(run, frame)
    ends = sensors.extremes_of(run).severity[:, EXTREME_ROWS].reshape(len(sensors.places), -1, 2)
    largest = dict(zip(sensors.places, run.header.safety_factor * ends.max(axis=2), strict=True))
    return {
        (sensor, load): float(largest[sensor][COMPONENTS.index(load)])
        for sensor, _, load in DRIVING_LOADS
        if sensor in largest
    }
