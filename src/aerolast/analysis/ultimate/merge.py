"""Merges the factored extremes of many runs, one run at a time."""

from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from dataclasses import replace

import numpy as np

from aerolast.analysis.stored.runs import MissingRun, Remarks, StoredRun
from aerolast.analysis.ultimate.characteristic.seeds import SeedStatistics
from aerolast.analysis.ultimate.clearance import ClosestApproaches
from aerolast.analysis.ultimate.envelope import BendingEnvelope, SensorEnvelope
from aerolast.analysis.ultimate.leaders import Leaders
from aerolast.analysis.ultimate.motion import MotionLeaders
from aerolast.analysis.ultimate.platform import PlatformLeaders
from aerolast.analysis.ultimate.result import Envelopes
from aerolast.analysis.ultimate.sensors import Sensors
from aerolast.basics.notes import Note
from aerolast.results.settings import BladeFrame, PostProcessing
from aerolast.summary.extremes import (
    DIRECTION_ROWS,
    EXTREME_ROWS,
    RESULTANT_ROWS,
    resultant_vectors,
)


def merge_runs(
    runs: Iterable[StoredRun | MissingRun],
    *,
    blade_frame: BladeFrame = "section",
    along_tower: bool = False,
    settings: PostProcessing | None = None,
    notes: Sequence[Note] = (),
) -> Envelopes:
    """For the standard's statistics, the runs of one group must come one after the other."""
    every: _Merger | None = None
    stable: _Merger | None = None  # parts from `every` at the first flagged run
    missing: list[MissingRun] = []
    for run in runs:
        if isinstance(run, MissingRun):
            missing.append(run)
            continue
        every = every or _Merger(Sensors(run, blade_frame), settings or PostProcessing())
        if run.instability:
            stable = stable or deepcopy(every)
        elif stable:
            stable.add(run)
        every.add(run)

    def result(merger: _Merger | None, *first: Note) -> Envelopes:
        found = merger.result(along_tower) if merger and merger.has_runs else Envelopes()
        all_notes = tuple(dict.fromkeys([*first, *notes, *found.notes]))
        return replace(found, missing=tuple(missing), notes=all_notes)

    envelopes = result(every)
    if stable is None:
        return envelopes
    text = (
        f"leave out {len(envelopes.unstable)} of {envelopes.run_count} runs, whose vibration feeds "
        "itself. They hold only for a turbine that is cured of it, and lack those runs' loads"
    )
    without = result(stable, Note("warning", "stable envelopes", text))
    return replace(envelopes, stable=replace(without, left_out=tuple(envelopes.unstable)))


class _Merger:
    def __init__(self, sensors: Sensors, settings: PostProcessing) -> None:
        self._sensors = sensors
        self._leaders = Leaders((len(sensors.places), DIRECTION_ROWS.stop))
        self._motion = MotionLeaders()
        self._platform = PlatformLeaders()
        self._remarks = Remarks()
        standard = settings.characteristic == "standard"
        factor = settings.material_factor * settings.consequence_factor
        self._approaches = ClosestApproaches(factor, standard)
        self._statistics = SeedStatistics(sensors.places, settings) if standard else None

    @property
    def has_runs(self) -> bool:
        return bool(self._remarks.runs)

    def add(self, run: StoredRun) -> None:
        extremes = self._sensors.extremes_of(run)
        self._leaders.challenge(extremes)
        if self._statistics:
            self._statistics.add(extremes)
        for collector in (self._motion, self._platform, self._approaches, self._remarks):
            collector.add(run)

    def result(self, along_tower: bool) -> Envelopes:
        places, leaders = self._sensors.places, self._leaders
        chosen = [name for name, place in places.items() if along_tower or place.height is None]
        characteristic = self._statistics.result(chosen) if self._statistics else None
        return Envelopes(
            sensors={
                name: self._sensor(index, name)
                for index, name in enumerate(places)
                if name in chosen
            },
            bending={
                name: BendingEnvelope(
                    **vars(place),
                    moments=leaders.severity[index, DIRECTION_ROWS],
                    rows=leaders.rows(index, DIRECTION_ROWS),
                )
                for index, (name, place) in enumerate(places.items())
            },
            motion=self._motion.result(),
            platform=self._platform.result(),
            clearance=self._approaches.result(),
            characteristic=characteristic,
            runs=tuple(self._remarks.runs),
            unstable=self._remarks.unstable,
            notes=tuple(self._notes()),
        )

    def _sensor(self, index: int, name: str) -> SensorEnvelope:
        resultants = self._leaders.rows(index, RESULTANT_ROWS)
        vectors = resultant_vectors(name, resultants.loads)
        return SensorEnvelope(
            **vars(self._sensors.places[name]),
            extremes=self._leaders.rows(index, EXTREME_ROWS),
            resultants=resultants,
            magnitudes=np.hypot(vectors[:, 0], vectors[:, 1]),
            directions=np.arctan2(vectors[:, 1], vectors[:, 0]),
        )

    def _notes(self) -> Iterator[Note]:
        if self._statistics:
            yield from self._statistics.notes
        if "blade_root" in self._sensors.parts:
            text = "blade_00 is in the pitching root frame, which these runs have at the root only"
            yield Note("warning", "blade frame", text)
        if self._motion.partial:
            yield Note("warning", "motion", "has no envelopes: only some runs kept `spanwise`")
        yield from self._remarks.notes()
