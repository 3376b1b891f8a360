"""`aerolast run`."""

from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import aerolast
from aerolast.cli.commands.report import conclude_with_report
from aerolast.cli.options import AcceptUnsupported, BatchFolder, Case, Jobs, Scheduler
from aerolast.cli.parameters import Option
from aerolast.cli.summaries import envelopes as summary
from aerolast.cli.summaries.dry_run import show_plan
from aerolast.cli.summaries.fatigue import show_fatigue
from aerolast.cli.summaries.study import conclude_study, list_variants
from aerolast.cli.terminal import FAILED, progress_bar, say, show, warn
from aerolast.report.summary_tables import cure_advice, damage_by_unstable, driven_by_unstable

if TYPE_CHECKING:
    from aerolast.analysis.fatigue.result import Fatigue
    from aerolast.batch.running import BatchResult
    from aerolast.planning.plan import Batch


def run(
    case: Case,
    output: BatchFolder = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    dry_run: Annotated[
        bool, Option("--dry-run", help="Check the input and list the runs; write nothing.")
    ] = False,
    no_report: Annotated[bool, Option("--no-report", help="Write no report.html.")] = False,
    accept_unsupported: AcceptUnsupported = False,
) -> None:
    """Run a case file's batch, and write its envelopes, tower clearance, fatigue and report.

    Runs that the folder already holds are reused, so the same command goes on where it stopped.
    """
    batch = aerolast.load_case(case, accept_unsupported=accept_unsupported)
    folder = output or Path("output", case.stem)
    if dry_run:
        show_plan(batch, folder, jobs)
        list_variants(batch, folder)
        return
    if jobs and scheduler:
        say("warning: --jobs is ignored: the scheduler's workers set the number")
    warn(batch.notes, None)
    at_hand: dict[str, Any] = {"turbine": batch.turbine}

    def prepare_report(fatigue: "Fatigue") -> None:
        with suppress(Exception):  # the report's own turn meets it again, and says it
            from aerolast.report.files import findings_on

            at_hand["findings"] = findings_on(folder, fatigue=fatigue, **at_hand)

    @cache  # only once
    def begin_report() -> None:
        with suppress(Exception):
            import_module("aerolast.report.files")
            import_module("openpyxl")
            import_module("aerolast.report.campbell_charts").diagram_of(batch.turbine)

    def progress(done: int, count: int) -> None:
        """By its first call the workers are busy, and this process has time to spare."""
        show_progress(done, count)
        if not no_report and jobs != 1:
            begin_report()

    try:
        with progress_bar("run") as show_progress:
            result = aerolast.run_batch(
                batch,
                folder,
                jobs=jobs,
                scheduler=scheduler,
                progress=progress,
                meanwhile=None if no_report else prepare_report,
            )
    except KeyboardInterrupt:
        say("Interrupted. The same command goes on where this one stopped.")
        raise
    counts = len(result.simulated), len(result.reused), len(result.failed)
    show("Runs are in {}: {} simulated, {} reused, {} failed\n".format(folder / "runs", *counts))
    _conclude(result, batch)
    if not no_report:
        conclude_with_report(result.folder, fatigue=result.fatigue, **at_hand)
    conclude_study(batch, folder, jobs=jobs, scheduler=scheduler)
    if result.failed:
        raise SystemExit(FAILED)


def _conclude(result: "BatchResult", batch: "Batch") -> None:
    envelopes, fatigue, files = result.envelopes, result.fatigue, result.files
    summary.show_envelopes(envelopes)
    show_fatigue(fatigue)
    summary.say_notes([*fatigue.notes, *envelopes.notes], files, batch.notes)
    driven = [*driven_by_unstable(envelopes), *damage_by_unstable(fatigue)]
    summary.say_unstable(envelopes.unstable | fatigue.unstable, driven)
    if result.cures:
        say(f"  {cure_advice(result.cures)} cures.csv has each group's.")
    for trial in result.failed_cures:
        say(f"  no cure could be tried on {trial.name}: {trial.cause}")
    summary.show_files(files, result.failed)
