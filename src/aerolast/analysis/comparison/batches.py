"""Two batches, sensor by sensor: how far extremes, fatigue loads, clearance and energy moved."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from aerolast.analysis.comparison.changes import FatigueChange, FigureChange, SensorChange
from aerolast.analysis.fatigue.compute import build_fatigue
from aerolast.analysis.fatigue.result import Fatigue
from aerolast.analysis.stored.runs import MissingRun
from aerolast.analysis.stored.sources import find_runs
from aerolast.analysis.ultimate.compute import build_envelopes
from aerolast.analysis.ultimate.result import Envelopes
from aerolast.basics.checks import Array
from aerolast.basics.errors import InputError
from aerolast.basics.notes import Note
from aerolast.basics.splines import monotone_cubics
from aerolast.results.settings import BladeFrame
from aerolast.results.tables import COMPONENTS

_SAME_SPAN = 1e-4
_POINTS = ("hub", "tower_top", "tower_base", "mudline")


@dataclass(frozen=True, eq=False, kw_only=True)
class BatchComparison:
    """From A to B. Changes are fractions."""

    blade_frame: str  # of the extremes; fatigue loads are in the section frames
    sensors: dict[str, SensorChange]  # empty if a batch has runs for fatigue alone
    fatigue: dict[str, FatigueChange]  # empty if a batch has none for fatigue
    fatigue_basis: str  # "lifetime", or "1 Hz, all runs pooled"
    figures: tuple[FigureChange, ...]  # tower clearance, annual energy, mean power by wind speed
    missing: tuple[MissingRun, ...]  # of either batch; a name begins with "A: " or "B: "
    notes: tuple[Note, ...]

    @property
    def largest_at(self) -> str | None:
        """The sensor with the largest mean change."""
        return max(self.sensors, key=lambda name: self.sensors[name].mean_change, default=None)

    @property
    def largest_change(self) -> float:
        """That change, by which a sizing loop has converged. Without extremes it is infinite."""
        return max((sensor.mean_change for sensor in self.sensors.values()), default=math.inf)

    @property
    def complete(self) -> bool:
        return not self.missing


class _Values(NamedTuple):
    by_sensor: dict[str, Array]
    spans: dict[str, float]  # of the sensors that are on the blade


def compare_batches(
    a: str | PathLike[str],
    b: str | PathLike[str],
    *,
    blade_frame: BladeFrame = "section",
    skip: float = 0.0,
) -> BatchComparison:
    """Compare the batch in the folder B with that in A.

    Fatigue loads have A's largest Woehler exponent on the blade, and its smallest elsewhere.
    Folders of OpenFAST's results count from the time `skip` (s) on.
    """
    envelopes = [build_envelopes(folder, blade_frame=blade_frame, skip=skip) for folder in (a, b)]
    fatigue = [build_fatigue(a, skip=skip)]
    fatigue.append(build_fatigue(b, exponents=fatigue[0].exponents, skip=skip))
    for folder, ultimate, cyclic in zip((a, b), envelopes, fatigue, strict=True):
        if not (ultimate.sensors or cyclic.runs):
            raise InputError("has no finished run, so there is nothing to compare", file=folder)

    frame = _shared_frame(envelopes, [Path(a), Path(b)]) or blade_frame
    notes = list(_unlike_runs(Path(a), Path(b)))
    extremes = _paired([_extremes(one) for one in envelopes], "extreme loads", notes)
    over_life = all(one.lifetime for one in fatigue)
    ranges = _paired([_ranges(one, over_life) for one in fatigue], "fatigue loads", notes)
    if not (extremes or ranges):
        raise InputError(f"shares neither extreme nor fatigue loads with {a}", file=b)
    if ranges and _weighting(fatigue[0], over_life) != _weighting(fatigue[1], over_life):
        text = "have other settings or wind climates in A and B; this is part of the changes"
        notes.append(Note("warning", "fatigue loads", text))

    missing: list[MissingRun] = []
    warned: dict[Note, list[str]] = {}
    for side, ultimate, cyclic in zip("AB", envelopes, fatigue, strict=True):
        lost = dict.fromkeys((*ultimate.missing, *cyclic.missing))
        missing += [replace(run, name=f"{side}: {run.name}") for run in lost]
        for note in dict.fromkeys((*ultimate.notes, *cyclic.notes)):
            if note.kind in ("warning", "unsupported"):
                warned.setdefault(note, []).append(side)
    for note, sides in warned.items():
        notes.append(replace(note, place=f"{' and '.join(sides)}: {note.place}"))
    return BatchComparison(
        blade_frame=frame,
        sensors={name: SensorChange(*pair) for name, pair in extremes.items()},
        fatigue={
            name: FatigueChange(*pair, _exponent(fatigue[0], name)) for name, pair in ranges.items()
        },
        fatigue_basis="lifetime" if over_life else "1 Hz, all runs pooled",
        figures=_figures(*map(_turbine_figures, envelopes, fatigue)),
        missing=tuple(missing),
        notes=tuple(dict.fromkeys(notes)),
    )


def _shared_frame(envelopes: list[Envelopes], folders: list[Path]) -> str | None:
    """OpenFAST's results have the root frame alone; stored runs have it all along on request."""
    frames = {one.sensors["blade_00"].frame for one in envelopes if "blade_00" in one.sensors}
    if len(frames) > 1:
        raise InputError("must be root, to compare stored runs with OpenFAST's", "blade frame")
    if not any(run.is_foreign for run in find_runs(folders)[0]):
        for one, folder in zip(envelopes, folders, strict=True):
            if len(_extremes(one).spans) == 1:
                cause = (
                    "has the root frame at the root only: run it with `output: {spanwise: true}`"
                )
                raise InputError(cause, file=folder)
    return next(iter(frames), None)


def _extremes(envelopes: Envelopes) -> _Values:
    row, sensors = np.arange(12), envelopes.sensors.items()
    return _Values(
        {name: sensor.extremes.loads[row, row // 2] for name, sensor in sensors},
        {name: sensor.span for name, sensor in sensors if sensor.span is not None},
    )


def _exponent(fatigue: Fatigue, sensor: str) -> float:
    return max(fatigue.exponents) if re.search("blade(?!d_)", sensor) else min(fatigue.exponents)


def _ranges(fatigue: Fatigue, over_life: bool) -> _Values:
    loads = fatigue.lifetime.loads if over_life and fatigue.lifetime else fatigue.pooled
    rows = {signal[:2]: row for row, signal in enumerate(fatigue.signals)}
    found = {}
    for sensor in (*(fatigue.spans or ["blade_root"]), *_POINTS):
        if all((sensor, load) in rows for load in COMPONENTS):
            column = fatigue.exponents.index(_exponent(fatigue, sensor))
            found[sensor] = loads[[rows[sensor, load] for load in COMPONENTS], column].astype(float)
    return _Values(found, fatigue.spans)


def _weighting(fatigue: Fatigue, over_life: bool) -> tuple[object, ...]:
    settings = fatigue.settings
    mean_correction = (settings.ultimate_loads, settings.ultimate_ratio)
    if not (over_life and fatigue.lifetime):
        return mean_correction
    return (
        *mean_correction,
        settings.lifetime,
        settings.equivalent_cycles,
        fatigue.lifetime.climate,
    )


def _paired(
    both: list[_Values], what: str, notes: list[Note]
) -> dict[str, tuple[float | None, Array, Array]]:
    """The span and both values at each of A's sensors that B has, or that B's stations enclose."""
    a, b = both
    if not (a.by_sensor and b.by_sensor):
        if a.by_sensor or b.by_sensor:
            text = (
                f"are not compared: {'B' if a.by_sensor else 'A'} has no run that counts for them"
            )
            notes.append(Note("warning", what, text))
        return {}
    theirs = b.by_sensor
    same = a.spans.keys() == b.spans.keys() and np.allclose(
        list(a.spans.values()), list(b.spans.values()), rtol=0, atol=_SAME_SPAN
    )
    if not same and len(b.spans) > 1:
        theirs = _at_stations(b, a.spans)
        text = "differ, so B's loads are interpolated at A's; this is part of the changes"
        notes.append(Note("warning", "the blades' stations", text))
    if alone := sorted(a.by_sensor.keys() ^ theirs.keys()):
        notes.append(Note("warning", ", ".join(alone), "left out: only one batch has them"))
    return {
        name: (a.spans.get(name), values, theirs[name])
        for name, values in a.by_sensor.items()
        if name in theirs
    }


def _at_stations(values: _Values, wanted: dict[str, float]) -> dict[str, Array]:
    spans = list(values.spans.values())
    curve = monotone_cubics(spans, [values.by_sensor[name] for name in values.spans])
    moved = {name: curve(span) for name, span in wanted.items() if span <= spans[-1] + _SAME_SPAN}
    return moved | {name: one for name, one in values.by_sensor.items() if name not in values.spans}


def _turbine_figures(envelopes: Envelopes, fatigue: Fatigue) -> dict[tuple[str, str], float]:
    figures = {}
    if clearance := envelopes.clearance:
        figures["least tower clearance", "m"] = clearance.least
        figures["factored tower clearance", "m"] = clearance.factored
    if curve := fatigue.power_curve:
        if curve.aep_mwh is not None:
            figures["AEP", "MWh"] = curve.aep_mwh
        for speed, power in zip(curve.wind_speeds.tolist(), curve.power.tolist(), strict=True):
            figures[f"mean power at {speed:g} m/s", "W"] = power
    return figures


def _figures(
    a: dict[tuple[str, str], float], b: dict[tuple[str, str], float]
) -> tuple[FigureChange, ...]:
    return tuple(FigureChange(*key, a.get(key), b.get(key)) for key in a | b)


def _unlike_runs(a: Path, b: Path) -> Iterator[Note]:
    ours, theirs = (
        {run.name: run.listed and run.listed.safety_factor for run in find_runs([folder])[0]}
        for folder in (a, b)
    )
    differences = {
        "only in A": [name for name in ours if name not in theirs],
        "only in B": [name for name in theirs if name not in ours],
        "with other safety factors": [
            name for name in ours if theirs.get(name, ours[name]) != ours[name]
        ],
    }
    for what, names in differences.items():
        if names:
            which = names[0] + (f" and {len(names) - 1} more" if len(names) > 1 else "")
            yield Note("warning", f"runs {what}", f"{which}; this is part of the changes")
