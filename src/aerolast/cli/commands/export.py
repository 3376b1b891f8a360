"""`aerolast export`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from aerolast.cli.options import BladeFrame, Stable, number_list
from aerolast.cli.parameters import Argument, Option
from aerolast.cli.terminal import FAILED, say, show, warn
from aerolast.report.summary_tables import counted


class _Format(StrEnum):
    CSV = "csv"
    XLSX = "xlsx"
    NASTRAN = "nastran"
    ANSYS = "ansys"
    ABAQUS = "abaqus"
    MAT = "mat"


def export(
    source: Annotated[Path, Argument(metavar="DIR", help="A batch, or one stored run.")],
    file_format: Annotated[_Format, Option("--format", help="mat is Cp-Lambda's.")],
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="PATH", help="A folder or a file; by default DIR/export."),
    ] = None,
    blade_frame: Annotated[
        BladeFrame | None,
        Option(
            help="The axes of the blade's extremes; by default section, and principal for mat.",
        ),
    ] = None,
    parts: Annotated[
        bool, Option("--parts", help="Add each case's aerodynamic and inertial parts.")
    ] = False,
    stations: Annotated[
        str | None,
        Option(metavar="LIST", help="Concurrent cases of these stations only, from 0."),
    ] = None,
    first_node: Annotated[
        int | None, Option(metavar="N", help="The root node's number; by default 1000001.")
    ] = None,
    histories: Annotated[bool, Option("--histories", help="For mat: add TimeHistories.")] = False,
    stable: Stable = False,
    turbine: Annotated[
        str | None,
        Option(
            "--turbine", metavar="TURBINE", help="For abaqus and mat; by default the runs' own."
        ),
    ] = None,
) -> None:
    """Write a batch's loads for a finite-element model, or for other tools."""
    from aerolast.analysis.export.files import export_loads
    from aerolast.basics.checks import require

    numbers = number_list(stations, "stations") or []
    require(all(number.is_integer() for number in numbers), "stations", "must be whole numbers")
    result = export_loads(
        source,
        file_format.value,
        output,
        blade_frame=None if blade_frame is None else blade_frame.value,
        parts=parts,
        stations=[int(number) for number in numbers] or None,
        first_node=first_node,
        histories=histories,
        turbine=turbine,
        stable=stable,
    )
    what = counted(result.case_count, "load case") if result.case_count else "Envelopes"
    show(f"{what} from {counted(result.run_count, 'run')}, in the {result.blade_frame} frame:")
    for path in result.files:
        show(f"  {path}")
    warn(result.notes, None)
    for run in result.missing:
        say(f"failed: {run.name}: {run.cause}")
    if result.missing:
        show(f"The loads are INCOMPLETE: they lack {counted(len(result.missing), 'run')}.")
        raise SystemExit(FAILED)
