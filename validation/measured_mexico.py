"""Forces along a blade, and thrust up to a turbulent wake, against the New MEXICO tests.

ROTOR is bemol/rotors/mexico of ifpen/bemol, with the blade and its two-dimensional polars.
DATA is validation/cases/mexico/experiment of mihasm/Python-BEM, read from ECN's reports.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
from common import print_table
from rigs import on_post, rod

from aerolast import Turbine, steady_states
from aerolast.basics.checks import Array
from aerolast.charts.description import COLOURS, MUTED, Chart, Plate, Series
from aerolast.charts.files import save_plate
from aerolast.model.aerodynamics import AeroSections, Polar
from aerolast.model.turbine import Blade

HUB, TIP = 0.21, 2.25  # m
FORCES = {"axial_force": "fn_n_per_m", "driving_force": "ft_n_per_m"}
BANDS = ((4, 5.8), (5.8, 8.5), (8.5, 15))  # tip-speed ratios: stalled, attached, heavily loaded


def read(path: Path) -> Array:
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    return np.genfromtxt(lines, delimiter=",", names=True)


def points(tests: Array) -> list[list[float]]:
    return [list(row) for row in tests[["v_ms", "pitch_deg", "rpm"]].tolist()]


def rotor(folder: Path) -> Turbine:
    """Its first and last stations are moved to the hub and the tip, 4 mm away."""
    rows = np.genfromtxt(folder / "blade.dat", names=True, dtype=None)
    polars = []
    for name in rows["airfoil"]:
        angle, lift, drag = np.loadtxt(folder / f"airfoils/{name}.foil").T
        polars.append(Polar(np.radians(angle), lift, drag, 0 * lift))
    span = np.r_[0, (rows["radius"][1:-1] - HUB) / (TIP - HUB), 1]
    centres = np.outer(span, [0, 0, TIP - HUB])
    outline = AeroSections(span, rows["chord"], rows["twist"], centres, tuple(polars))
    return on_post("MEXICO", Blade(rod(TIP - HUB), outline), HUB, air_density=1.2)


def along_blade(turbine: Turbine, tests: Array) -> list[Chart]:
    rows, series = [], {name: [] for name in FORCES}
    for case, colour in zip(np.unique(tests["case"]), COLOURS, strict=False):
        test = tests[tests["case"] == case]
        air = replace(turbine.environment, air_density=test["rho"][0])
        found = steady_states(replace(turbine, environment=air), points=points(test[:1]))
        flow, label = found.states[0].flow, f"{test['v_ms'][0]:.0f} m/s"
        for name, column in FORCES.items():
            ours, theirs = getattr(flow, name), test[column]
            misses = 100 * (np.interp(test["r_m"], flow.radius, ours) / theirs - 1)
            scatter = 100 * test[f"{column}_err"] / theirs
            cells = (f"{miss:+.0f} +- {sd:.0f}" for miss, sd in zip(misses, scatter, strict=True))
            rows.append([name, label, *cells])
            dots = Series(test["r_m"], theirs, "", colour, "", "o")
            series[name] += [Series(flow.radius, ours, label, colour), dots]
    print_table(["error, %", "wind", *(f"{r / TIP:.2f} R" for r in test["r_m"])], sorted(rows))
    return [
        Chart("dots are measured", "radius, m", f"{name.replace('_', ' ')}, N/m", lines)
        for name, lines in series.items()
    ]


def whole_rotor(turbine: Turbine, tests: Array) -> list[Chart]:
    """Power by the pressures lacks friction, and the generator's has the drivetrain's losses."""
    states, ratio = steady_states(turbine, points=points(tests)), tests["tsr"]
    rows, charts = [], []
    for name, columns in (("ct", ["ct"]), ("cp", ["cp", "cp_generator"])):
        ours = states.column(name)
        series = [Series(ratio, ours, "Aerolast", COLOURS[3])]
        for column, marker in zip(columns, "ox", strict=False):
            misses = 100 * (ours / tests[column] - 1)
            bands = (misses[(low <= ratio) & (ratio < high)] for low, high in BANDS)
            rows.append([column, *(f"{np.nanmin(b):+.0f} to {np.nanmax(b):+.0f}" for b in bands)])
            label = "measured" if marker == "o" else "at the generator"
            series.append(Series(ratio, tests[column], label, MUTED, "", marker))
        charts.append(Chart("the whole rotor", "tip-speed ratio", name.capitalize(), series))
    print_table(["error, %", *(f"{low} to {high}" for low, high in BANDS)], rows)
    return charts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("rotor", "data", "--plot"):
        parser.add_argument(name, type=Path)
    given = parser.parse_args()
    turbine = rotor(given.rotor)
    charts = along_blade(turbine, read(given.data / "newmexico2014_spanwise_axial.csv"))
    charts += whole_rotor(turbine, read(given.data / "newmexico2014_tsr_sweep_clean.csv"))
    if given.plot:
        save_plate(Plate("mexico", "New MEXICO", "", charts, columns=2), given.plot)


if __name__ == "__main__":
    main()
