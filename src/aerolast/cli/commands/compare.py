"""`aerolast compare`."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from aerolast.basics.errors import InputError
from aerolast.cli.options import BladeFrame, Json
from aerolast.cli.parameters import Argument, Option
from aerolast.cli.terminal import FAILED, say, show, show_json
from aerolast.report.summary_tables import counted

if TYPE_CHECKING:
    from aerolast.analysis.comparison.batches import BatchComparison
    from aerolast.analysis.comparison.runs import RunComparison

_RUNS, _BATCHES = "Runs only: ", "Batches only: "


def compare(
    a: Annotated[Path, Argument(metavar="A", help="The reference: a batch, or one run's file.")],
    b: Annotated[Path, Argument(metavar="B", help="What to compare with it.")],
    output: Annotated[
        Path, Option("--output", "-o", metavar="DIR", help="For the table and the plots.")
    ] = Path("output", "compare"),
    no_files: Annotated[bool, Option("--no-files", help="Write no table or plots.")] = False,
    tolerance: Annotated[
        float | None,
        Option(
            metavar="PERCENT",
            help="Exit with 1 if a sensor's mean change, or a channel's history error, is larger.",
        ),
    ] = None,
    blade_frame: Annotated[
        BladeFrame | None,
        Option(help=f"{_BATCHES}the axes of the blade's extremes."),
    ] = None,
    channels: Annotated[
        str | None,
        Option(metavar="LIST", help=f"{_RUNS}names or patterns, as 'Root*,GenPwr'."),
    ] = None,
    skip: Annotated[
        float, Option(metavar="S", help="Leave out what comes before this time.")
    ] = 0.0,
    exponent: Annotated[
        float | None,
        Option(metavar="M", help=f"{_RUNS}Woehler's; by default 10 on blades, and else 4."),
    ] = None,
    pair: Annotated[
        list[str] | None,
        Option(metavar="A=B", help=f"{_RUNS}match these channels; A=-B turns the sign."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Compare two runs, or two batches' loads."""
    from aerolast.analysis.comparison.batches import compare_batches
    from aerolast.analysis.comparison.runs import compare_runs
    from aerolast.basics.checks import require

    valid = tolerance is None or 0 <= tolerance < math.inf
    require(valid, "tolerance", f"must be a number of per cent from 0 up, but is {tolerance}")
    limit = None if tolerance is None else tolerance / 100
    folder, labels = None if no_files else output, (str(a), str(b))
    if _are_batches(a, b):
        for name, value in {"channels": channels, "exponent": exponent, "pair": pair}.items():
            require(value is None, name, "is for two runs, and these are batches")
        frame = blade_frame or BladeFrame.SECTION
        batches = compare_batches(a, b, blade_frame=frame.value, skip=skip)
        _present_batches(batches, folder, labels, limit, as_json)
    else:
        require(blade_frame is None, "blade frame", "is for two batches, and these are runs")
        patterns = (channels or "").replace(",", " ").split()
        require(all("=" in text for text in pair or ()), "pair", "must be NAME_IN_A=NAME_IN_B")
        pairs = dict(text.split("=", 1) for text in pair or ())
        runs = compare_runs(a, b, channels=patterns, skip=skip, exponent=exponent, pairs=pairs)
        _present_runs(runs, folder, labels, limit, as_json)


def _are_batches(a: Path, b: Path) -> bool:
    for path in (a, b):
        if not path.exists():
            raise InputError("there is no such file or folder", file=path)
    if a.is_dir() != b.is_dir():
        batch, run = (a, b) if a.is_dir() else (b, a)
        raise InputError(
            f"is a folder, but {run} is a file: give two batches or two runs", file=batch
        )
    return a.is_dir()


def _present_runs(
    comparison: "RunComparison",
    folder: Path | None,
    labels: tuple[str, str],
    limit: float | None,
    as_json: bool,
) -> None:
    from aerolast.analysis.comparison.figures import key_channels
    from aerolast.analysis.comparison.files import write_run_comparison
    from aerolast.analysis.comparison.tables import run_records
    from aerolast.cli.summaries.comparison import show_runs

    plotted = key_channels(comparison)
    if as_json:
        show_json(run_records(comparison))
    else:
        show_runs(comparison, plotted)
    files = write_run_comparison(comparison, folder, labels, plotted) if folder else []
    if not _conclude(comparison, "history error", limit, files, as_json):
        raise SystemExit(FAILED)


def _present_batches(
    comparison: "BatchComparison",
    folder: Path | None,
    labels: tuple[str, str],
    limit: float | None,
    as_json: bool,
) -> None:
    from aerolast.analysis.comparison.files import write_batch_comparison
    from aerolast.analysis.comparison.tables import batch_records
    from aerolast.cli.summaries.comparison import show_batches

    if as_json:
        show_json(batch_records(comparison))
    else:
        show_batches(comparison)
    files = write_batch_comparison(comparison, folder, labels, limit) if folder else []
    within = _conclude(comparison, "mean change", limit, files, as_json)
    for run in comparison.missing:
        say(f"failed: {run.name}: {run.cause}")
    if not comparison.complete:
        lacking = counted(len(comparison.missing), "run")
        (say if as_json else show)(f"The comparison is INCOMPLETE: the batches lack {lacking}.")
    if not (within and comparison.complete):
        raise SystemExit(FAILED)


def _conclude(
    comparison: "RunComparison | BatchComparison",
    measure: str,
    limit: float | None,
    files: list[Path],
    as_json: bool,
) -> bool:
    """Print the notes, the files and the verdict. Returns whether the tolerance is kept."""
    tell = say if as_json else show
    for note in comparison.notes:
        say(str(note))
    if files:
        tell(f"Written to {files[0].parent}: {', '.join(path.name for path in files)}")
    largest = comparison.largest_change
    within = limit is None or largest <= limit
    verdict = f"The largest {measure} is {100 * largest:.3g} %, at {comparison.largest_at}"
    if comparison.largest_at is None:
        verdict = "There are no extremes to compare"
    if limit is not None:
        verdict += f": {'within' if within else 'OVER'} the tolerance of {100 * limit:g} %"
    tell(f"{verdict}.")
    return within
