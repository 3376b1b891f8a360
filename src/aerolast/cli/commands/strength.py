"""`aerolast strength`."""

from pathlib import Path
from typing import Annotated, Any

import aerolast
from aerolast.cli.commands.report import conclude_with_report
from aerolast.cli.options import Json, ResultFolder, Sources, Stable, result_folder
from aerolast.cli.parameters import Option
from aerolast.cli.summaries.envelopes import show_files
from aerolast.cli.summaries.strength import say_doubts, show_margins
from aerolast.cli.terminal import FAILED, progress_bar, say, show_json


def _factor(what: str) -> Any:
    return Option(metavar="F", help=f"The material factor {what}.")


def strength(
    sources: Sources,
    output: ResultFolder = None,
    turbine: Annotated[
        str | None,
        Option(metavar="TURBINE|CASE.yaml", help="The layup and cans; by default the runs'."),
    ] = None,
    stable: Stable = False,
    fibre_factor: Annotated[float | None, _factor("for fibres and strain; 2.265")] = None,
    matrix_factor: Annotated[float | None, _factor("between fibres; 1.518")] = None,
    buckling_factor: Annotated[float | None, _factor("for panels; 1.53")] = None,
    fatigue_factor: Annotated[float | None, _factor("on a ply's stress ranges; 2.265")] = None,
    detail_class: Annotated[
        float | None, Option(metavar="MPA", help="Of the tower's welds, such as 71.")
    ] = None,
    no_report: Annotated[bool, Option("--no-report", help="Leave report.html.")] = False,
    json: Json = False,
) -> None:
    """Write the margins of safety of blade and tower under stored runs, and map them in the report.

    Options that are left out come from the batch's case file.
    """
    from aerolast.analysis.strength.tables import margin_table

    folder = result_folder(sources, output)
    with progress_bar("run", only_live=True) as progress:
        found = aerolast.build_strength(
            *sources,
            turbine=turbine,
            stable=stable,
            progress=progress,
            fibre_factor=fibre_factor,
            matrix_factor=matrix_factor,
            buckling_factor=buckling_factor,
            fatigue_factor=fatigue_factor,
            detail_class=detail_class,
        )
    files = aerolast.write_strength(found, folder)
    say_doubts(found)
    if json:
        header, *rows = margin_table(found)
        show_json(dict(zip(map(str, header), row, strict=True)) for row in rows)
        for run in found.missing:
            say(f"failed: {run.name}: {run.cause}")
    else:
        show_margins(found)
        show_files(files, found.missing)
    if not (no_report or json):
        _report(sources, folder, found)
    if found.missing:
        raise SystemExit(FAILED)


def _report(sources: list[Path], folder: Path, found: "aerolast.Strength") -> None:
    """Away from the runs there is no report, so the maps are pictures."""
    from aerolast.analysis.strength.figures import strength_plates
    from aerolast.charts.files import pictures
    from aerolast.results.file_sets import write_file_set

    if len(sources) == 1 and folder.samefile(sources[0]):
        conclude_with_report(folder)
    else:
        show_files(write_file_set(folder, pictures(strength_plates(found))), ())
