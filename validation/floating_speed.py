"""Processor time on VolturnUS-S, with dynamic lines and its difference QTF, in an irregular sea.

    python validation/floating_speed.py LIBDISCON OPENFAST EXAMPLES [-o DIR] [--case NAME]

The case `openfast` is 660 s of ROSCO's deck in turbulence, which takes OpenFAST five minutes
unless DIR holds its run. The case `dry` puts our full blades and controller on that platform, and
compares with `iea15` on land. Prints Markdown.
"""

import re
import subprocess
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

from common import Bench, bench, print_table, run_openfast
from floating_decks import CASES, prepare
from monopile_speed import dry_and_wet, least_times, print_against_dry

from aerolast import IrregularWaves, load_turbine
from aerolast.formats.openfast.deck import read_deck
from aerolast.solver.simulation import simulate

CASE = replace(CASES["volturnus_turbulent"], duration=660)
CASE = replace(CASE, sea=CASE.sea | {"WaveTMax": 660})


def against_openfast(given: Bench, path: Path) -> None:
    log = run_openfast(given.openfast, path).with_suffix(".log").read_text()
    amount, unit = re.findall(r"Total CPU Time: *(\S+) (\w+)", log)[0]
    theirs = float(amount) * {"seconds": 1, "minutes": 60, "hours": 3600}[unit]
    deck, output = read_deck(path, given.library), path.with_name("aerolast.outb")
    command = [sys.executable, "-m", "aerolast", "simulate", path, "--discon", given.library]
    ours = least_times(
        {
            "one run of many": partial(simulate, deck.turbine, deck.scenario),
            "as a command": partial(
                subprocess.run, [*command, "-o", output], check=True, capture_output=True
            ),
        }
    )
    rows = [
        [name, f"{x:.2f}", f"{theirs / x:.0f}"] for name, x in ({"OpenFAST": theirs} | ours).items()
    ]
    print_table(["run", "s", "times OpenFAST's speed"], rows)


def against_dry(path: Path) -> None:
    land, semi = load_turbine("iea15"), load_turbine("iea15-semi")
    deck = load_turbine(path, accept_unsupported=True)
    dry, wet = dry_and_wet(land, IrregularWaves(height=4.5, period=9.0))
    hull = replace(semi, platform=deck.platform, water=deck.water)
    print_against_dry(
        {"dry": (land, dry), "on the deck's platform": (hull, wet), "iea15-semi": (semi, wet)}
    )


def main() -> None:
    with bench(__doc__, ("openfast", "dry"), "library", "openfast", "examples") as given:
        path = prepare(CASE, given.source_of(CASE.deck[0]), given.folder / "speed", given.library)
        if "dry" in given.cases:
            against_dry(path)
        if "openfast" in given.cases:
            against_openfast(given, path)


if __name__ == "__main__":
    main()
