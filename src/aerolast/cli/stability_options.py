"""Options that `modes` and `campbell` share."""

from pathlib import Path
from typing import Annotated

from aerolast.cli.options import PlotFormat
from aerolast.cli.parameters import Option

Folder = Annotated[
    Path | None,
    Option("--output", "-o", metavar="DIR", help="Write tables and pictures here."),
]
Format = Annotated[PlotFormat, Option("--plot-format", help="Of the pictures.")]
Count = Annotated[
    int, Option(metavar="N", min=1, max=60, help="How many of the lowest modes are drawn.")
]
Locked = Annotated[bool, Option("--locked", help="Hold the generator's speed.")]
Wet = Annotated[
    bool, Option("--wet", help="Stand the monopile in still water, with its added mass.")
]
Gravity = Annotated[bool, Option("--gravity", help="With gravity's stiffness and deflection.")]
BladeModes = Annotated[
    int | None,
    Option(metavar="N", help="Modes in the blade's basis, to resolve higher ones."),
]
