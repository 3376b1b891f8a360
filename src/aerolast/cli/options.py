"""Arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from aerolast.basics.errors import InputError, located
from aerolast.cli.parameters import Argument, Option

TURBINE_HELP = "iea15, iea22, or a windIO, OpenFAST, HAWC2 or Cp-Lambda file."

Json = Annotated[bool, Option("--json", help="Print only a JSON list of records.")]
AcceptUnsupported = Annotated[
    bool,
    Option("--accept-unsupported", help="Go on although the files ask for what is not modelled."),
]
TurbineOrCase = Annotated[
    str, Argument(metavar="TURBINE|CASE.yaml", help=f"A case file, or {TURBINE_HELP}")
]
Case = Annotated[Path, Argument(metavar="CASE.yaml", help="The case file.")]
BatchFolder = Annotated[
    Path | None,
    Option("--output", "-o", metavar="DIR", help="The folder; by default output/CASE."),
]
Jobs = Annotated[
    int | None,
    Option("--jobs", "-j", metavar="N", min=1, help="Workers; by default one a core."),
]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]
Sources = Annotated[
    list[Path],
    Argument(metavar="DIR|FILE...", help="Batches, or runs as .h5, .outb or .out."),
]
ResultFolder = Annotated[
    Path | None,
    Option("--output", "-o", metavar="DIR", help="By default the one DIR given, or else here."),
]
Stable = Annotated[
    bool, Option("--stable", help="Leave out the flagged runs; files end in _stable.")
]
Skip = Annotated[
    float, Option(metavar="S", help="Leave out other codes' results before this time.")
]


class BladeFrame(StrEnum):
    SECTION = "section"
    PRINCIPAL = "principal"
    ROOT = "root"


class PlotFormat(StrEnum):
    PNG = "png"
    SVG = "svg"
    PDF = "pdf"


def number_list(text: str | None, option: str) -> list[float] | None:
    from aerolast.formats.number_lists import parse_number_list

    with located(place=option):
        return None if text is None else parse_number_list(text)


def result_folder(sources: list[Path], output: Path | None) -> Path:
    from aerolast.analysis.stored.sources import find_runs

    find_runs(sources)  # so that a mistyped source leaves no folder behind
    return output or (sources[0] if len(sources) == 1 and sources[0].is_dir() else Path())


def require_not_an_input(output: Path, *inputs: str | Path | None) -> None:
    for source in (Path(name) for name in inputs if name):
        if output.exists() and source.exists() and output.samefile(source):
            raise InputError("is also an input, so it cannot be the output", file=output)
