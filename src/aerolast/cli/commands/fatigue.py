"""`aerolast fatigue`."""

from typing import Annotated

from aerolast.basics.errors import InputError, located
from aerolast.cli.options import Json, ResultFolder, Skip, Sources, number_list, result_folder
from aerolast.cli.parameters import Option
from aerolast.cli.summaries.envelopes import say_unstable, show_files
from aerolast.cli.summaries.fatigue import show_fatigue
from aerolast.cli.terminal import FAILED, say, show_json, warn
from aerolast.report.summary_tables import damage_by_unstable


def fatigue(
    sources: Sources,
    output: ResultFolder = None,
    exponents: Annotated[
        str | None,
        Option("--exponents", "-m", metavar="LIST", help="Woehler exponents; 4,10."),
    ] = None,
    lifetime: Annotated[float | None, Option(metavar="YEARS", help="By default 20.")] = None,
    equivalent_cycles: Annotated[
        float | None, Option(metavar="N", help="In the lifetime; by default 1e7.")
    ] = None,
    average_speed: Annotated[
        float | None, Option(metavar="M/S", help="Annual mean; by default the wind class's.")
    ] = None,
    weibull_shape: Annotated[float | None, Option(metavar="K", help="By default 2.")] = None,
    availability: Annotated[
        float | None, Option(metavar="SHARE", help="Of the production time; by default 1.")
    ] = None,
    operating_range: Annotated[
        str | None,
        Option(metavar="IN,OUT", help="Cut-in and cut-out, for other codes' results."),
    ] = None,
    ultimate_load: Annotated[
        list[str] | None,
        Option(metavar="SENSOR.LOAD=VALUE", help="Correct this load for its mean (Goodman)."),
    ] = None,
    ultimate_ratio: Annotated[
        float | None,
        Option(metavar="R", help="Correct every load, with R times its largest as ultimate."),
    ] = None,
    directions: Annotated[
        str | None,
        Option(metavar="LIST", help="Bending at every station, in deg; needs all histories."),
    ] = None,
    skip: Skip = 0.0,
    json: Json = False,
) -> None:
    """Write damage-equivalent loads of stored runs, or of other codes' results.

    Options that are left out come from the batch's case file.
    """
    from aerolast.analysis.fatigue.compute import build_fatigue
    from aerolast.analysis.fatigue.files import write_fatigue_in
    from aerolast.analysis.fatigue.tables import load_table
    from aerolast.results.folder import locked_folder

    speeds = number_list(operating_range, "--operating-range")
    if speeds and len(speeds) != 2:
        raise InputError("needs two speeds, as in 3,25", "--operating-range")
    with locked_folder(result_folder(sources, output)) as folder:
        found = build_fatigue(
            *sources,
            exponents=number_list(exponents, "--exponents"),
            lifetime=lifetime,
            equivalent_cycles=equivalent_cycles,
            average_speed=average_speed,
            weibull_shape=weibull_shape,
            availability=availability,
            operating_range=(speeds[0], speeds[1]) if speeds else None,
            ultimate_loads=dict(map(_named_load, ultimate_load)) if ultimate_load else None,
            ultimate_ratio=ultimate_ratio,
            directions_deg=number_list(directions, "--directions") or (),
            markov=True,
            skip=skip,
        )
        if not found.runs and found.complete:
            raise InputError("no run counts for fatigue: all are for ultimate loads alone")
        files = write_fatigue_in(folder, found)
    if json:
        header, *rows = load_table(found)
        show_json(dict(zip(map(str, header), row, strict=True)) for row in rows)
    else:
        show_fatigue(found)
    warn(found.notes, None)
    say_unstable(found.unstable, list(damage_by_unstable(found)))
    if json:
        for run in found.missing:
            say(f"failed: {run.name}: {run.cause}")
    else:
        show_files(files, found.missing)
    if found.missing:
        raise SystemExit(FAILED)


def _named_load(text: str) -> tuple[str, float]:
    from aerolast.formats.text import parse_number

    name, equals, value = text.rpartition("=")
    with located(place="--ultimate-load"):
        if not equals:
            raise InputError(f"needs a name and a value, as in blade_root.Mx=2e8, but is {text!r}")
        return name.strip(), parse_number(value)
