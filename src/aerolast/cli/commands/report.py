"""`aerolast report`, and the report with which other commands end."""

from pathlib import Path
from typing import Annotated, Any

from aerolast.cli.options import PlotFormat
from aerolast.cli.parameters import Argument, Option
from aerolast.cli.terminal import FAILED, say, show, warn
from aerolast.report.summary_tables import counted


def report(
    folder: Annotated[Path, Argument(metavar="DIR", help="A batch's folder, or one of runs.")],
    figures: Annotated[
        PlotFormat | None, Option(help="Also save every figure, in DIR/figures.")
    ] = None,
    no_campbell: Annotated[
        bool, Option("--no-campbell", help="Leave out the Campbell diagram.")
    ] = False,
) -> None:
    """Write report.html from the stored runs: one file that opens offline."""
    from aerolast.analysis.strength.structure import UNVOUCHED
    from aerolast.report.files import report_on

    (page, *pictures), findings = report_on(folder, figures=figures, campbell=not no_campbell)
    if not isinstance(findings.campbell, str):
        warn((note for note in findings.campbell.diagram.notes if note == UNVOUCHED), None)
    elif not no_campbell:
        say(f"warning: the report has no Campbell diagram: {findings.campbell}")
    show(f"The report is {page}")
    if pictures:
        show(f"Its figures are in {pictures[0].parent}: {', '.join(p.name for p in pictures)}")
    if missing := {*findings.envelopes.missing, *findings.fatigue.missing}:
        show(f"The results are INCOMPLETE: they lack {counted(len(missing), 'run')}.")
        raise SystemExit(FAILED)


def conclude_with_report(folder: Path, **at_hand: Any) -> None:
    """The command's results are written and shown by now, and no fault here takes them back."""
    try:
        from aerolast.report.files import report_on

        (page,), _ = report_on(folder, **at_hand)
    except Exception as error:
        say(f"warning: no report was written: {str(error) or type(error).__name__}")
        say(f"The other results stand. `aerolast report {folder}` tries again.")
    else:
        show(f"The report is {page}")
