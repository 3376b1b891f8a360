"""What `aerolast run --dry-run` prints."""

from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from aerolast.cli.terminal import show, show_table, warn
from aerolast.report.summary_tables import counted

if TYPE_CHECKING:
    from aerolast.planning.plan import Batch, PlannedRun


def show_plan(batch: "Batch", folder: Path, jobs: int | None = None) -> None:
    """Each load case's runs, then a line for each load case, then the cost."""
    from aerolast.batch.estimate import estimate_cost
    from aerolast.batch.resume import survey_folder

    to_run = set(survey_folder(batch, folder).to_run)
    cases = [list(runs) for _, runs in groupby(batch.runs, key=lambda run: run.load_case)]
    for runs in cases:
        show(f"{_heading(runs[0])}: {counted(len(runs), 'run')}")
        for run in runs:
            show(f"  {run.name}{'' if run in to_run else '  (stored)'}")
        show()
    header = ("load case", "wind", "state", "analysis", ">factor", ">s kept", ">runs", ">to run")
    rows = (
        [*_conditions(runs[0]), f"{len(runs):,}", f"{len(to_run.intersection(runs)):,}"]
        for runs in cases
    )
    show_table("Load cases", header, rows)
    cost = estimate_cost(batch, to_run, jobs)
    show(
        f"{counted(len(batch.runs), 'run')} in all, {len(to_run):,} to run: "
        f"{cost.simulated_time:,.0f} s to simulate, in {counted(cost.fields, 'turbulent field')}"
    )
    show(
        f"Roughly {_time(cost.wall_time)} on {counted(cost.workers, 'core')} (up to four times "
        "that on an old processor), and "
        f"{cost.disk / 1e6:,.0f} MB in {folder} (histories: {batch.histories})"
    )
    if cost.a_cure:
        show(f"A group of unstable runs adds about {_time(cost.a_cure)} of a core for its cure")
    warn(batch.notes)


def _heading(run: "PlannedRun") -> str:
    return ", ".join(filter(None, (run.load_case, run.title)))


def _conditions(run: "PlannedRun") -> list[str]:
    return [
        *(run.load_case, str(run.labels["wind_model"]), str(run.labels["state"]), run.analysis),
        *(f"{run.safety_factor:.3g}", f"{run.scenario.duration:g}"),
    ]


def _time(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"
