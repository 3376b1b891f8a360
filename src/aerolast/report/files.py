"""The report of a folder of runs: its page, and its figures as files."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, Literal, get_args

from aerolast.analysis.fatigue.compute import batch_fatigue
from aerolast.analysis.fatigue.result import Fatigue
from aerolast.analysis.stability.cures import read_cures
from aerolast.analysis.stored.sources import find_runs
from aerolast.analysis.strength.files import read_strengths
from aerolast.basics.checks import require
from aerolast.basics.errors import InputError
from aerolast.batch.running import REPORT_NAME
from aerolast.charts.files import pictures
from aerolast.design.sizing.result import Sizing
from aerolast.model.turbine import Turbine
from aerolast.report.campbell_charts import campbell_of
from aerolast.report.excerpts import pack_excerpts
from aerolast.report.inventory import Inventory
from aerolast.report.motion import pack_motion
from aerolast.report.page import Findings, report_html
from aerolast.results.file_sets import write_file_set
from aerolast.results.folder import locked_folder

FigureFormat = Literal["png", "svg", "pdf"]

_FIGURES_FOLDER = "figures"


def write_report(
    folder: str | PathLike[str], *, figures: FigureFormat | None = None, campbell: bool = True
) -> list[Path]:
    """Write report.html into a folder of runs, and on request each figure into its figures/.

    Returns the files, the page first. It replaces only files that Aerolast wrote.
    """
    formats = get_args(FigureFormat)
    require(figures in (None, *formats), "figures", f"must be one of {', '.join(formats)}")
    return report_on(Path(folder), figures=figures, campbell=campbell)[0]


def findings_on(
    folder: Path,
    *,
    campbell: bool = True,
    fatigue: Fatigue | None = None,
    turbine: Turbine | None = None,
    sizing: Sizing | None = None,
) -> Findings:
    """All but the cures. A batch that has just run has its fatigue loads and turbine at hand."""
    inventory = Inventory(folder)
    envelopes = inventory.envelopes
    sources = {run.source.name: run.source for run in inventory.runs}
    diagram = campbell_of(inventory, turbine) if campbell else "it was not asked for"
    return Findings(
        folder=folder,
        inventory=inventory,
        envelopes=envelopes,
        fatigue=fatigue or batch_fatigue(folder),
        strengths=read_strengths(folder),
        sizing=sizing,
        campbell=diagram,
        excerpts=pack_excerpts(envelopes, sources),
        motion=None if isinstance(diagram, str) else pack_motion(diagram, envelopes, sources),
    )


def report_on(
    folder: Path, *, figures: str | None = None, findings: Findings | None = None, **options: Any
) -> tuple[list[Path], Findings]:
    """The options are those of `findings_on`, unless its result is given."""
    if folder.is_file():
        raise InputError("is a file, but a report is of a batch's folder", file=folder)
    find_runs([folder])  # so that a mistyped name leaves no folder behind
    with locked_folder(folder) as output:
        output.require_ours(REPORT_NAME)
        findings = findings or findings_on(folder, **options)
        flagged = findings.envelopes.unstable | findings.fatigue.unstable
        findings = replace(findings, cures=read_cures(folder, flagged))
        page = report_html(findings).encode("utf-8", "replace")
        with output.writing(REPORT_NAME) as draft:
            draft.write_bytes(page)
    drawn = _write_figures(findings, figures) if figures else []
    return [folder / REPORT_NAME, *drawn], findings


def _write_figures(findings: Findings, file_format: str) -> list[Path]:
    flag = "" if findings.envelopes.complete and findings.fatigue.complete else "INCOMPLETE: "
    plates = (plate for section in findings.plates().values() for plate in section)
    drawn = pictures((replace(plate, title=flag + plate.title) for plate in plates), file_format)
    return write_file_set(findings.folder / _FIGURES_FOLDER, drawn)
