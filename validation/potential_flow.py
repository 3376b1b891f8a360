"""Capytaine on our panels of VolturnUS-S, against WAMIT's coefficients in its OpenFAST deck.

    python validation/potential_flow.py DECK [--compute]

DECK is ROSCO's IEA-15-240-RWT-UMaineSemi.fst. The coefficients are those of `iea15-semi`;
--compute makes and stores them afresh, which needs Capytaine and some minutes. Prints Markdown.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
from common import print_table

from aerolast import load_turbine
from aerolast.basics.checks import Array
from aerolast.formats.capytaine import solve_hull, write_coefficients
from aerolast.formats.windio.built_in import VOLTURNUS_FLOW, built_in_document, built_in_path
from aerolast.formats.windio.turbine import build_turbine
from aerolast.model.floating.platform import MOTIONS
from aerolast.model.floating.potential import PotentialFlow
from aerolast.structure.floating.panels import solids_of, usual_size

PONTOON, PONTOON_PANELS = (12.5, 7.0), (6, 4)  # m, wide and high (Allen et al. 2020)
FREQUENCIES = np.linspace(0.3, 2.0, 35)  # rad/s, where both have values
HEADING = np.radians(40.0)  # which excites all six motions


def compute() -> None:
    turbine = build_turbine(built_in_document("iea15-semi"), built_in_path("iea15-semi"))
    size = usual_size(turbine.platform.tubes)
    corners = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]) * PONTOON / 2
    sides = zip(corners, corners[1:], 2 * PONTOON_PANELS, strict=False)
    outline = np.concatenate([np.linspace(*side, endpoint=False) for side in sides])
    solids = [
        replace(solid, outline=outline, scale=np.ones(2)) if solid.ends[:, 2].max() < 0 else solid
        for solid in solids_of(turbine.platform.tubes, size)
    ]
    write_coefficients(solve_hull(turbine, solids, size), VOLTURNUS_FLOW)


def curves(flow: PotentialFlow) -> dict[str, Array]:
    """(6, frequencies) each."""
    radiation, waves, drift = flow.radiation, flow.excitation, flow.drifts[0]
    force = waves.force[abs(waves.heading - HEADING).argmin()] @ [1, 1j]
    tables = {
        "added mass": (radiation.frequency, radiation.added_mass.diagonal(0, 1, 2).T),
        "damping": (radiation.frequency, radiation.damping.diagonal(0, 1, 2).T),
        "excitation at 40 deg, with its phase": (waves.frequency, force.T),
        "mean drift at 0 deg": (drift.frequency, drift.transfer[0, :, :, :1, 0].diagonal()),
    }
    return {
        name: np.array([np.interp(FREQUENCIES, at, row) for row in rows])
        for name, (at, rows) in tables.items()
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("deck", type=Path)
    parser.add_argument("--compute", action="store_true")
    arguments = parser.parse_args()
    if arguments.compute:
        compute()
    ours, theirs = (
        curves(load_turbine(source, accept_unsupported=True).platform.potential_flow)
        for source in ("iea15-semi", arguments.deck)
    )
    rows = []
    for name, wanted in theirs.items():
        errors = np.linalg.norm(ours[name] - wanted, axis=1) / np.linalg.norm(wanted, axis=1)
        rows.append([name, *(f"{100 * error:.1f}" for error in errors), *[""] * (6 - len(errors))])
    print_table(["root mean square error, %", *MOTIONS], rows)


if __name__ == "__main__":
    main()
