"""What a reader of the report must know before using any of its numbers."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from aerolast.analysis.fatigue.result import Fatigue
from aerolast.analysis.stored.runs import MissingRun
from aerolast.analysis.strength.result import Strength
from aerolast.analysis.ultimate.clearance import Clearance
from aerolast.analysis.ultimate.result import Envelopes
from aerolast.basics.notes import Note, worst_first
from aerolast.design.sizing.result import Sizing
from aerolast.model.variants.offshore import CLAMPED, DRY
from aerolast.report.campbell_charts import Campbell
from aerolast.report.inventory import RunEntry
from aerolast.report.strength_tables import strength_verdict
from aerolast.report.summary_tables import (
    TextTable,
    counted,
    damage_by_unstable,
    driven_by_unstable,
    marked,
)
from aerolast.results.names import in_numeric_order

State = Literal["good", "doubt", "bad", "unknown"]


@dataclass(frozen=True)
class Check:
    subject: str
    state: State
    headline: str
    detail: str


@dataclass(frozen=True)
class Verdict:
    checks: list[Check]
    failures: TextTable
    unstable: TextTable
    warnings: TextTable


def verdict_on(
    runs: Sequence[RunEntry], envelopes: Envelopes, fatigue: Fatigue, campbell: Campbell | str
) -> Verdict:
    missing = list(dict.fromkeys((*envelopes.missing, *fatigue.missing)))
    unstable = envelopes.unstable | fatigue.unstable
    of_modes = () if isinstance(campbell, str) else campbell.diagram.notes
    of_modes = tuple(replace(note, place=f"Campbell diagram, {note.place}") for note in of_modes)
    notes = (*envelopes.notes, *fatigue.notes, *of_modes)
    weighty = worst_first(note for note in notes if not note.place.endswith("instability"))
    warnings = [note for note in weighty if note.kind in ("warning", "unsupported")]
    checks = [
        _on_runs(len(runs), missing),
        _on_stability(envelopes, fatigue, campbell, any(run.source.is_foreign for run in runs)),
        _on_clearance(envelopes.clearance, envelopes.complete),
        *_on_sea(runs, weighty),
        _on_warnings(warnings),
    ]
    growing = [[name, found.dlc, found.description] for name, found in unstable.items()]
    return Verdict(
        checks,
        TextTable("Runs that are missing", ["run", "cause"], [[r.name, r.cause] for r in missing]),
        TextTable("Runs whose vibration feeds itself", ["run", "DLC", "what grows"], growing),
        TextTable("What can change a load, worst first", [], list(map(_note_row, weighty))),
    )


def _note_row(note: Note) -> list[str]:
    kind = "Not modelled" if note.kind == "unsupported" else note.kind.capitalize()
    return [note.place, f"{kind}: {note.advised}"]


def strength_checks(strengths: Sequence[Strength], sizing: Sizing | None) -> Iterator[Check]:
    if sizing:
        state: State = "good" if sizing.feasible else "bad"
        yield Check("Sizing", state, sizing.outcome.capitalize(), sizing.verdict)
    for one in strengths:
        doubtful = one.left_out or one.left_out_runs or one.unstable
        state = "bad" if not one.passes else "doubt" if doubtful else "good"
        subject = "Strength" + " in the stable runs" * bool(one.suffix)
        worst = max((margin.utilisation for margin in one.margins), default=0.0)
        yield Check(subject, state, f"Utilisation {worst:.2f}", strength_verdict(one))


def _on_runs(count: int, missing: list[MissingRun]) -> Check:
    if not missing:
        return Check("Runs", "good", "Complete", f"{counted(count, 'run')}, and none failed.")
    detail = f"{len(missing):,} of {counted(count, 'run')} failed or are missing."
    if len(missing) == count:
        return Check("Runs", "bad", "No results", detail)
    return Check("Runs", "bad", "INCOMPLETE", f"{detail} The true loads may be higher than these.")


def _on_stability(
    envelopes: Envelopes, fatigue: Fatigue, campbell: Campbell | str, foreign: bool
) -> Check:
    growing = [] if isinstance(campbell, str) else campbell.verdict.instabilities
    names = ", ".join(found.worst.name for found in growing)
    linear = f" In the Campbell diagram, negative damping: {names}." if names else ""
    unstable = envelopes.unstable | fatigue.unstable
    if unstable:
        dlcs = ", ".join(in_numeric_order({found.dlc for found in unstable.values()} - {""}))
        # As in envelopes.csv, which has no stations along the tower.
        written = {name: one for name, one in envelopes.sensors.items() if one.height is None}
        driven = [t.split(" (")[0] for t in driven_by_unstable(replace(envelopes, sensors=written))]
        drive = " and ".join([*driven, *damage_by_unstable(fatigue)]) or "none of the results"
        detail = f"A vibration feeds itself{dlcs and f' in DLC {dlcs}'}, driving {drive}.{linear}"
        return Check("Stability", "bad", counted(len(unstable), "unstable run"), detail)
    if growing:
        headline = counted(len(growing), "unstable mode")
        return Check("Stability", "doubt", headline, f"No run is flagged as unstable.{linear}")
    if not envelopes.runs and not fatigue.runs:
        return Check("Stability", "unknown", "Not known", "No run succeeded.")
    if foreign:
        return Check("Stability", "unknown", "Not known", "Other codes' results are not checked.")
    detail = "No run is flagged for a growing vibration."
    if not isinstance(campbell, str) and (least := campbell.verdict.least_damped):
        detail += f" Least damped in the Campbell diagram: {least.name}, {least.damping_ratio:.2%}."
    return Check("Stability", "good", "No unstable run", detail)


def _on_clearance(clearance: Clearance | None, complete: bool) -> Check:
    subject = "Tower clearance"
    if clearance is None:
        return Check(subject, "unknown", "Not known", "No run for ultimate loads has recorded it.")
    at = clearance.governing
    detail = (
        f"Of {at.undeflected:.2f} m, with {at.deflection:.2f} m of deflection times "
        f"{at.factor:.4g}{at.dlc and f', in DLC {at.dlc}'}. {clearance.remark}"
    ).strip()
    if not clearance.passes:
        return Check(subject, "bad", f"FAILS by {-clearance.margin:.2f} m", detail)
    doubts = "" if complete else " Runs are missing."
    if unstable := [dlc for dlc, closest in clearance.by_dlc.items() if closest.unstable]:
        doubts += f" The closest run of DLC {', '.join(unstable)} is unstable."
    headline = f"Passes: {clearance.margin:.2f} m left"
    return Check(subject, "doubt" if doubts else "good", headline, detail + doubts)


def _on_sea(runs: Sequence[RunEntry], notes: list[Note]) -> Iterator[Check]:
    """For a turbine on a monopile."""
    if any(note.text.startswith(DRY) for note in notes):
        detail = "No waves, current or added mass: do not size pile or tower with these loads."
        yield Check("Sea", "doubt", "The pile is dry", detail)
    elif heights := [
        float(run.labels["wave_height"]) for run in runs if "wave_height" in run.labels
    ]:
        clamped = any(note.text.startswith(CLAMPED) for note in notes)
        detail = f"Heights of {min(heights):.3g} to {max(heights):.3g} m."
        detail += " The pile is clamped at the mudline." * clamped
        yield Check("Sea", "good", f"Waves in {counted(len(heights), 'run')}", detail)


def _on_warnings(warnings: list[Note]) -> Check:
    if unsupported := sum(note.kind == "unsupported" for note in warnings):
        detail = f"The input asks for {counted(unsupported, 'thing')} that Aerolast does not model."
        return Check("Warnings", "bad", counted(len(warnings), "warning"), detail)
    if warnings:
        return Check("Warnings", "doubt", counted(len(warnings), "warning"), "Listed below.")
    return Check("Warnings", "good", "None", "What was assumed is listed below.")


def clearance_table(clearance: Clearance) -> TextTable:
    header = [
        *("DLC", "verdict", ">factored, m", ">simulated, m", ">deflection, m", ">factor"),
        *("run", ">blade", ">time, s"),
    ]
    rows = [
        [
            *(dlc, "passes" if clearance.judged(dlc) > 0 else "FAILS"),
            *(f"{length:.2f}" for length in (at.factored, at.distance, at.deflection)),
            *(f"{at.factor:.4g}", marked(at.run, at.unstable), str(at.blade), f"{at.time:.2f}"),
        ]
        for dlc, at in clearance.by_dlc.items()
    ]
    return TextTable("Least distance from a blade's tip to the tower, in each DLC", header, rows)


def dlc_table(runs: Iterable[RunEntry]) -> TextTable:
    """How near each DLC comes to driving each load."""
    peaks: dict[str, dict[tuple[str, str], float]] = {}
    unstable = set()
    for run in (run for run in runs if run.peaks):
        found = peaks.setdefault(run.dlc, {})
        found |= {load: max(value, found.get(load, 0.0)) for load, value in run.peaks.items()}
        unstable |= {run.dlc} if run.labels.get("unstable") else set()
    loads = list(next(iter(peaks.values()), {}))
    largest = {load: max(found[load] for found in peaks.values()) or 1.0 for load in loads}
    rows = [
        [marked(dlc, dlc in unstable), *(_share(found[load] / largest[load]) for load in loads)]
        for dlc, found in sorted(peaks.items())
    ]
    header = ["DLC", *(f">{sensor} {load}" for sensor, load in loads)]
    return TextTable("Each DLC's largest factored load, in % of the largest of all", header, rows)


def _share(ratio: float) -> str:
    """Rounded down, so that only the driving one reads 100."""
    return str(math.floor(100 * ratio))
