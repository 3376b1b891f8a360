"""`aerolast simulate`."""

import math
from pathlib import Path
from typing import Annotated, Any

import aerolast
from aerolast.basics.errors import InputError, located
from aerolast.cli.options import TURBINE_HELP, AcceptUnsupported, require_not_an_input
from aerolast.cli.parameters import Argument, Option
from aerolast.cli.terminal import progress_bar, show, warn


def simulate(
    turbine: Annotated[str, Argument(metavar="TURBINE|DECK.fst", help=TURBINE_HELP)],
    output: Annotated[
        Path, Option("--output", "-o", metavar="OUT", help="A .h5, .csv, .outb or .out file.")
    ],
    wind: Annotated[
        str | None,
        Option(metavar="SPEED|FILE", help="m/s at the hub, a wind file or a definition."),
    ] = None,
    time: Annotated[
        float | None, Option(metavar="S", help="Seconds kept: 600, or a deck's TMax.")
    ] = None,
    yaw: Annotated[float | None, Option(metavar="DEG", help="The yaw error.")] = None,
    seed: Annotated[
        int | None, Option(metavar="N", help="Normal turbulence in place of steady wind.")
    ] = None,
    shear: Annotated[
        float | None, Option(metavar="EXPONENT", help="By default 0, or 0.2 with a seed.")
    ] = None,
    transient: Annotated[
        float | None, Option(metavar="S", help="Seconds discarded: 0, or 60 with a seed.")
    ] = None,
    discon: Annotated[
        Path | None,
        Option(metavar="LIBRARY", help="A controller library in place of the deck's."),
    ] = None,
    builtin_controller: Annotated[
        bool,
        Option("--builtin-controller", help="Aerolast's controller in place of the deck's."),
    ] = False,
    accept_unsupported: AcceptUnsupported = False,
    waves: Annotated[
        str | None,
        Option(metavar="HS,TP[,DEG]", help="A JONSWAP sea on the monopile, and its heading."),
    ] = None,
) -> None:
    """Simulate one run: a turbine in a wind, or an OpenFAST deck."""
    from aerolast.formats.histories.writing import require_writable

    require_not_an_input(output, turbine, wind)
    require_writable(output)
    of_wind = {"yaw_error_deg": yaw, "seed": seed, "shear": shear, "transient": transient}
    sea = _given(sea=None if waves is None else _sea(waves, seed))
    with progress_bar("%", only_live=True) as advance:
        shared = _given(duration=time, accept_unsupported=accept_unsupported)
        shared["progress"] = lambda fraction: advance(round(100 * fraction), 100)
        if wind is None:
            _require_deck_alone(turbine, _given(**of_wind, waves=waves))
            run = aerolast.simulate_deck(
                turbine, discon=discon, builtin_controller=builtin_controller, **shared
            )
        elif discon is not None:
            cause = "is for a deck's own run; for a library in another wind, use a case file"
            raise InputError(cause, "--discon")
        else:
            run = aerolast.simulate(
                turbine, _speed_or_file(wind), **_given(**of_wind), **sea, **shared
            )
    notes = aerolast.write_run(run, output)
    warn([*run.history.notes, *notes])
    first, last = run.history.time[[0, -1]]
    show(f"Wrote {output}: {first:g} to {last:g} s, at a time step of {run.history.time_step:g} s")


def _given(**options: object) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _require_deck_alone(turbine: str, wind_options: dict[str, Any]) -> None:
    if Path(turbine).suffix.lower() != ".fst":
        raise InputError("is required, unless an OpenFAST deck describes the run", "--wind")
    for name in wind_options:
        raise InputError("needs --wind; without it, the deck decides", f"--{name.split('_')[0]}")


def _sea(waves: str, seed: int | None) -> "aerolast.Sea":
    from aerolast.formats.text import parse_number

    with located(place="--waves"):
        numbers = [parse_number(part) for part in waves.split(",")]
        if len(numbers) not in (2, 3):
            raise InputError("takes the significant height, the peak period and any heading: 2.5,8")
        height, period, heading = (*numbers, 0.0)[:3]
        state = aerolast.IrregularWaves(
            height=height, period=period, seed=1 if seed is None else seed
        )
        return aerolast.Sea(waves=state, direction=math.radians(heading))


def _speed_or_file(wind: str) -> float | str:
    from aerolast.formats.text import parse_number

    if Path(wind).suffix[1:2].isalpha():
        return wind
    with located(place="--wind"):
        return parse_number(wind)
