"""`aerolast wind`."""

from pathlib import Path
from typing import Annotated

import aerolast
from aerolast.cli.options import TURBINE_HELP, require_not_an_input
from aerolast.cli.parameters import Argument, Option
from aerolast.cli.terminal import say, show, show_written


def wind(
    definition: Annotated[
        Path, Argument(metavar="SPEC.yaml", help="A definition, or a wind file to convert.")
    ],
    output: Annotated[
        Path,
        Option("--output", "-o", metavar="FILE", help="TurbSim .bts, HAWC2 .bin, or uniform .wnd."),
    ],
    turbine: Annotated[
        str | None,
        Option(
            "--turbine", metavar="TURBINE", help=f"For the size and class left out: {TURBINE_HELP}"
        ),
    ] = None,
) -> None:
    """Generate a wind field, and write it to a file."""
    require_not_an_input(output, definition)
    rotor = None if turbine is None else aerolast.load_turbine(turbine, accept_unsupported=True)
    field = aerolast.load_wind(definition, rotor)
    files = aerolast.write_wind(field, output)
    for note in field.notes:
        say(str(note))
    if box := field.box:
        steps, across, up, _ = box.velocity.shape
        show(
            f"{across} x {up} points, {box.width:.1f} m wide and {box.bottom:.1f} to "
            f"{box.top:.1f} m high; {steps} steps of {box.time_step:g} s"
        )
    show_written(files)
