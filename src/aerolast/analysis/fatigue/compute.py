"""Fatigue loads of the runs that are on disk, one run at a time."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from aerolast.analysis.fatigue.counted_runs import CountedRuns, fatigue_run, widened
from aerolast.analysis.fatigue.damage import combined, equivalent_loads, ultimate_loads
from aerolast.analysis.fatigue.lifetime import FatigueRun, power_curve, yearly_repeats
from aerolast.analysis.fatigue.loads import Lifetime
from aerolast.analysis.fatigue.markov import markov_matrices
from aerolast.analysis.fatigue.result import Fatigue
from aerolast.analysis.stored.runs import MissingRun, Remarks, StoredRun, require_alike
from aerolast.analysis.stored.sources import batch_settings, find_runs
from aerolast.analysis.stored.wind_bins import Climate, Condition, coverage_notes, wind_bins
from aerolast.basics.checks import Array, require
from aerolast.basics.errors import InputError
from aerolast.basics.notes import Note
from aerolast.results.manifest import read_manifest
from aerolast.results.names import in_numeric_order
from aerolast.results.settings import PostProcessing
from aerolast.summary.cycles import signals_of, unpack

_MOST_DIRECTIONS = 72
_LIFETIME = "lifetime loads"


def build_fatigue(
    *sources: str | PathLike[str],
    exponents: Sequence[float] | None = None,
    lifetime: float | None = None,
    equivalent_cycles: float | None = None,
    average_speed: float | None = None,
    weibull_shape: float | None = None,
    availability: float | None = None,
    operating_range: tuple[float, float] | None = None,
    ultimate_loads: Mapping[str, float] | None = None,
    ultimate_ratio: float | None = None,
    directions_deg: Sequence[float] = (),
    markov: bool = False,
    skip: float = 0.0,
) -> Fatigue:
    """Damage-equivalent loads of batches' folders, of other folders of runs, and of single files.

    Settings that are left out are the batch's, or else the defaults; docs/fatigue.md has them.
    `directions_deg` adds bending in those directions at every station, from the histories.
    Other codes' results count from the time `skip` (s) on.
    """
    usable = len(directions_deg) <= _MOST_DIRECTIONS and all(0 <= a < 360 for a in directions_deg)
    require(usable, "directions", f"must be at most {_MOST_DIRECTIONS} angles from 0 to 360 deg")
    usable = operating_range is None or 0 <= operating_range[0] < operating_range[1] < 1000
    require(usable, "operating range", "must be cut-in and then cut-out, in m/s")
    found, manifests = find_runs(Path(source) for source in sources)
    settings, notes = batch_settings(manifests)
    settings = settings.changed(
        exponents=exponents,
        lifetime=lifetime,
        equivalent_cycles=equivalent_cycles,
        average_speed=average_speed,
        weibull_shape=weibull_shape,
        availability=availability,
        ultimate_loads=None if ultimate_loads is None else dict(ultimate_loads),
        ultimate_ratio=ultimate_ratio,
    )
    if sum(any(run.events_per_year for run in batch.runs) for batch in manifests) > 1:
        notes.append(Note("warning", _LIFETIME, "count the events of every batch in full"))
    runs = CountedRuns(found, skip, tuple(directions_deg))
    tally = _Tally(settings, _largest_loads(runs) if settings.ultimate_ratio else None, notes)
    for run in runs:
        tally.add(run)
    fatigue = tally.result(operating_range, runs.missing_conditions(tally.missing))
    if not markov or tally.limits is None:
        return fatigue
    repeats = fatigue.lifetime.repeats if fatigue.lifetime else np.ones(len(fatigue.runs))
    cycles = zip(runs.cycles_of([run.name for run in fatigue.runs]), repeats, strict=True)
    return replace(fatigue, markov=markov_matrices(cycles, fatigue.signals, tally.limits))


def batch_fatigue(folder: Path, *, markov: bool = False) -> Fatigue:
    """As a batch and its report give them.

    DLC 1.1 is a case for ultimate loads. If nothing else asks for a lifetime, the winds that its
    runs leave out are a note and no warning.
    """
    fatigue, manifest = build_fatigue(folder, markov=markov), read_manifest(folder)
    if manifest is None or fatigue.settings.lifetime_stated:
        return fatigue
    counted = (run for run in manifest.runs if run.analysis != "ultimate")
    if any((run.dlc, run.analysis, run.events_per_year) != ("1.1", "both", 0) for run in counted):
        return fatigue
    gaps = [note for note in fatigue.notes if note.place == _LIFETIME]
    notes = (replace(note, kind="approximated") if note in gaps else note for note in fatigue.notes)
    return replace(fatigue, notes=tuple(notes), lifetime_asked=not gaps)


def _largest_loads(runs: CountedRuns) -> Array | None:
    limits, first = None, None
    for run in runs:
        if isinstance(run, StoredRun):
            first = first or run
            _require_same_signals(first, run)
            limits = widened(limits, run)
    return None if limits is None else np.abs(limits).max(axis=1)


def _require_same_signals(first: StoredRun, run: StoredRun) -> None:
    ours, theirs = (item.summary["cycles"]["signals"] for item in (first, run))
    same = all(np.array_equal(ours[name], theirs[name]) for name in ("sensor", "load"))
    require_alike(first, run, same, "fatigue loads")


class _Tally:
    """Of each run it keeps only the short-term loads, from which all sums follow."""

    def __init__(self, settings: PostProcessing, largest: Array | None, notes: list[Note]) -> None:
        self._settings, self._largest, self._notes = settings, largest, notes
        self._exponents = np.array(settings.exponents)
        self._first: StoredRun | None = None
        self._runs: list[FatigueRun] = []
        self._loads: list[NDArray[np.float32]] = []
        self._averages: set[float] = set()
        self._remarks = Remarks()
        self.missing: list[MissingRun] = []
        self.limits: Array | None = None

    def add(self, run: StoredRun | MissingRun) -> None:
        if isinstance(run, MissingRun):
            self.missing.append(run)
            return
        if self._first is None:
            self._first, self._signals = run, signals_of(run.summary["cycles"])
            self._ultimate = ultimate_loads(self._signals, self._settings, self._largest)
        _require_same_signals(self._first, run)
        self.limits = widened(self.limits, run)
        self._require_below_ultimate(np.abs(self.limits).max(axis=1), run)
        counted = fatigue_run(run)
        cells, exponents = unpack(run.summary["cycles"]), self._settings.exponents
        loads = equivalent_loads(cells, self._ultimate, exponents, counted.duration)
        self._runs.append(counted)
        self._loads.append(loads.astype(np.float32))
        self._remarks.add(run)
        if "average_speed" in run.header.labels:
            self._averages.add(float(run.header.labels["average_speed"]))

    def _require_below_ultimate(self, largest: Array, run: StoredRun) -> None:
        for index in np.flatnonzero(largest >= self._ultimate):
            signal = self._signals[index]
            cause = f"reaches {largest[index]:.4g} {signal.units}, beyond its ultimate load"
            raise InputError(cause, str(signal), run.path)

    def result(
        self, operating_range: tuple[float, float] | None, lost: Iterable[Condition]
    ) -> Fatigue:
        first, settings = self._first, self._settings
        if first is None:
            return Fatigue(settings=settings, missing=tuple(self.missing), notes=tuple(self._notes))
        climate = self._climate(operating_range or first.operating_range)
        lifetime = self._lifetime(climate, lost)
        curve = power_curve(self._runs, lifetime.bins if lifetime else (), climate)
        by_speed = defaultdict(list)
        for index, run in enumerate(self._runs):
            if run.condition:
                by_speed[run.condition.speed].append(index)
        steady = [index for index, run in enumerate(self._runs) if not run.events_per_year]
        return Fatigue(
            settings=settings,
            signals=self._signals,
            spans={f"blade_{at:02d}": float(span) for at, span in enumerate(first.blade_span)},
            heights={f"tower_{at:02d}": float(z) for at, z in enumerate(first.tower_heights)},
            ultimate_loads=self._ultimate,
            runs=tuple(self._runs),
            short_term=tuple(self._loads),
            pooled=self._pooled(steady or range(len(self._runs))),
            by_wind_speed={speed: self._pooled(by_speed[speed]) for speed in sorted(by_speed)},
            lifetime=lifetime,
            power_curve=curve,
            unstable=self._remarks.unstable,
            missing=tuple(self.missing),
            notes=tuple(dict.fromkeys([*self._notes, *self._remarks.notes()])),
        )

    def _pooled(self, chosen: Sequence[int]) -> Array:
        durations = np.array([self._runs[at].duration * self._runs[at].weight for at in chosen])
        loads = (self._loads[index] for index in chosen)
        return combined(loads, durations / durations.sum(), self._exponents)

    def _climate(self, operating_range: tuple[float, float] | None) -> Climate | None:
        settings = self._settings
        averages = {settings.average_speed} if settings.average_speed else self._averages
        if len(averages) != 1:
            return None
        return Climate(
            min(averages),
            settings.weibull_shape,
            operating_range,
            settings.availability,
            settings.wind_shares,
        )

    def _lifetime(self, climate: Climate | None, lost: Iterable[Condition]) -> Lifetime | None:
        runs, settings = self._runs, self._settings
        conditions = {run.condition for run in runs if not run.events_per_year}
        if None in conditions or (conditions and climate is None):
            lack = "a wind speed" if None in conditions else "one annual mean (--average-speed)"
            self._notes.append(Note("warning", _LIFETIME, f"none: the runs lack {lack}"))
            return None
        present = [condition for condition in conditions if condition]
        bins = wind_bins([*present, *lost], climate) if climate else {}
        bins = {condition: item for condition, item in bins.items() if condition in conditions}
        if climate:
            self._notes += coverage_notes(list(bins.values()), climate, _LIFETIME)
        else:
            self._notes.append(Note("warning", _LIFETIME, "are of events alone"))
        repeats = settings.lifetime * yearly_repeats(runs, bins)
        weights = repeats * [run.duration for run in runs] / settings.equivalent_cycles

        def part(members: list[int]) -> Array:
            return combined((self._loads[at] for at in members), weights[members], self._exponents)

        def share(loads: Array) -> Array:
            ratio = np.divide(loads, total, out=np.zeros_like(total), where=total > 0)
            return np.asarray(ratio**self._exponents)

        dlcs = in_numeric_order(run.dlc for run in runs)
        parts = {dlc: part([at for at, run in enumerate(runs) if run.dlc == dlc]) for dlc in dlcs}
        total = combined(parts.values(), [1.0] * len(parts), self._exponents)
        unstable = [at for at, run in enumerate(runs) if run.name in self._remarks.unstable]
        return Lifetime(
            loads=total,
            dlc_shares={dlc: share(loads) for dlc, loads in parts.items()},
            unstable_share=share(part(unstable)),
            repeats=repeats,
            climate=climate,
            bins=tuple(bins.values()),
        )
