"""`aerolast size`."""

from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import aerolast
from aerolast.cli.commands.report import conclude_with_report
from aerolast.cli.options import AcceptUnsupported, BatchFolder, Case, Jobs, Scheduler
from aerolast.cli.parameters import Option
from aerolast.cli.summaries.envelopes import show_files
from aerolast.cli.summaries.strength import say_doubts, say_round, show_margins
from aerolast.cli.terminal import FAILED, progress_bar, say, show, show_table, warn
from aerolast.report.strength_tables import thickness_tables

if TYPE_CHECKING:
    from aerolast.design.sizing.result import Round


def size(
    case: Case,
    output: BatchFolder = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    stable: Annotated[bool, Option("--stable", help="Leave out the flagged runs.")] = False,
    accept_unsupported: AcceptUnsupported = False,
) -> None:
    """Size the layers and cans that a case file names, to the least mass that meets the limits.

    It writes the turbine as windIO, and a report. The same command goes on where it stopped.
    """
    with ExitStack() as bars:
        advance = bars.enter_context(progress_bar("run", only_live=True))

        def on_round(one: "Round") -> None:
            nonlocal advance
            bars.close()
            say_round(one)
            advance = bars.enter_context(progress_bar("run", only_live=True))

        try:
            sizing = aerolast.size_turbine(
                case,
                output or Path("output", case.stem),
                jobs=jobs,
                scheduler=scheduler,
                stable=stable,
                accept_unsupported=accept_unsupported,
                on_round=on_round,
                progress=lambda done, count: advance(done, count),
            )
        except KeyboardInterrupt:
            say("Interrupted. The same command goes on where this one stopped.")
            raise
    files = aerolast.write_sizing(sizing)
    warn(sizing.notes, None)
    say_doubts(sizing.strength)
    show_margins(sizing.strength)
    for table in thickness_tables(sizing):
        show_table(*table)
    show(sizing.verdict)
    if sizing.feasible and not sizing.strength.passes:
        show("Margins that the sizing did not have to meet FAIL: see above.")
    show_files(files, ())
    conclude_with_report(sizing.folder, turbine=sizing.turbine, sizing=sizing)
    if not sizing.feasible:
        raise SystemExit(FAILED)
