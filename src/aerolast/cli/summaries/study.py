"""What `aerolast run` does for a case file's variants, once the baseline has run."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from aerolast.cli.terminal import FAILED, progress_bar, say, show, show_table, warn
from aerolast.report.summary_tables import counted

if TYPE_CHECKING:
    from aerolast.design.study.compute import Study
    from aerolast.design.study.measures import StudyFigure
    from aerolast.planning.plan import Batch

_VARIANTS_A_TABLE = 6
_SHOWN_IN = {"N m": ("kN m", 1e-3), "W": ("kW", 1e-3), "kg": ("t", 1e-3)}


def list_variants(batch: "Batch", folder: Path) -> None:
    if not batch.variants:
        return
    from aerolast.batch.resume import survey_folder
    from aerolast.design.study.compute import variant_batches, variant_folder

    rows = []
    for variant, varied in zip(batch.variants, variant_batches(batch).values(), strict=True):
        to_run = survey_folder(varied, variant_folder(folder, variant.name)).to_run
        rows.append([variant.name, ", ".join(variant.keys), f"{len(to_run):,}"])
    title = f"\nAnd the same runs for {counted(len(rows), 'variant')}, each at that cost again"
    show_table(title, ("variant", "changes", ">to run"), rows)


def conclude_study(
    batch: "Batch", folder: Path, *, jobs: int | None, scheduler: str | None
) -> None:
    if not batch.variants:
        return
    from aerolast.design.study.compute import run_variants
    from aerolast.design.study.files import remove_study, write_study

    remove_study(folder)
    try:
        with progress_bar("run") as progress:
            study = run_variants(batch, folder, jobs=jobs, scheduler=scheduler, progress=progress)
    except KeyboardInterrupt:
        say("Interrupted. The same command goes on where this one stopped.")
        raise
    files = write_study(study)
    show()
    _show_runs(study, batch)
    names = list(study.comparisons)
    for first in range(0, len(names), _VARIANTS_A_TABLE):
        _show_figures(study, names[first : first + _VARIANTS_A_TABLE])
    if files:
        show(f"The study is in {folder}: {', '.join(path.name for path in files)}")
    if not study.complete:
        show("The study is INCOMPLETE: runs failed, so its changes compare unlike sets of runs.")
        raise SystemExit(FAILED)


def _show_runs(study: "Study", batch: "Batch") -> None:
    rows = []
    for name, result in study.results.items():
        news = [note for note in result.envelopes.notes if note not in batch.notes]
        warn((replace(note, place=f"{name}, {note.place}") for note in news), None)
        for run in result.failed:
            say(f"failed: {name}, {run.name}: {run.cause}")
        rows.append(
            [name, *(f"{len(x):,}" for x in (result.simulated, result.reused, result.failed))]
        )
    title = f"The variants' runs and envelopes are in {study.folder / 'variants'}"
    show_table(title, ("variant", ">simulated", ">reused", ">failed"), rows)


def _show_figures(study: "Study", names: list[str]) -> None:
    from aerolast.case.changes import BASELINE

    header = ("quantity", "unit", *(f">{name}" for name in (BASELINE, *names)))
    changes, duties = [], []
    for figure in study.figures:
        unit = _SHOWN_IN.get(figure.units, (figure.units,))[0]
        start = [figure.name, unit, _value(figure, BASELINE)]
        if figure.kind == "actuator":
            duties.append([*start, *(_value(figure, name) for name in names)])
        else:
            shares = (figure.change(name) for name in names)
            changes.append([*start, *("-" if x is None else f"{100 * x:+z.1f} %" for x in shares)])
    basis = study.comparisons[names[0]].fatigue_basis
    title = "Changes from the baseline. Extremes are factored"
    show_table(title + (f"; fatigue loads are ranges ({basis})" if basis else ""), header, changes)
    if duties:
        show_table("Actuator duty, in production", header, duties)


def _value(figure: "StudyFigure", name: str) -> str:
    if name not in figure.values:
        return "-"
    value = figure.values[name] * _SHOWN_IN.get(figure.units, ("", 1.0))[1]
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"
