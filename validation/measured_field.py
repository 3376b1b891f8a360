"""A turbine's mean power and root moment, against ten-minute records of SWiFT's V27.

DATA is a copy of NREL/wakebench_swift, which has the deck too. Each record is modelled as steady
states at each minute's measured wind and rotor speed, so the controller plays no part.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
from common import print_table

from aerolast import Turbine, load_turbine, steady_states
from aerolast.basics.checks import Array
from aerolast.basics.units import RPM
from aerolast.charts.description import COLOURS, MUTED, Chart, Plate, Series
from aerolast.charts.files import save_plate

DENSITIES = {"stable": 1.06, "unstable": 1.09, "neutral": 1.02}  # kg/m^3, as the benchmarks say
LOADS = ("power, kW", "root flapwise moment, kN m")


def compared(turbine: Turbine, path: Path, pitch: float) -> Array:
    """Means of the wind, the measured loads, ours, and the power by the measured torque."""
    record = np.genfromtxt(path, delimiter=",", skip_header=1)[:, 1:7]
    power, torque, rpm, moment, along, across = record.T
    wind = np.hypot(along, across)
    minutes = np.array_split(np.column_stack([wind, np.full_like(wind, pitch), rpm]), 10)
    states = steady_states(turbine, points=[np.nanmean(one, axis=0).tolist() for one in minutes])
    gauged = np.isfinite(moment).mean() > 0.9
    theirs = np.nanmean(power), np.nanmean(moment) / 1e3 if gauged else np.nan
    ours = (states.column(name).mean() / 1e3 for name in ("power", "root_flap_moment"))
    gain = turbine.drivetrain.gear_ratio * turbine.drivetrain.generator_efficiency
    by_torque = np.nanmean(torque * rpm) * RPM * gain
    return np.array([np.nanmean(wind), *theirs, *ours, by_torque / 1e3])


def spread(errors: Array) -> str:
    """The mean error and its standard deviation among the records."""
    misses = errors[np.isfinite(errors)]
    if len(misses) < 2:
        return "not measured"
    return f"{misses.mean():+.1f} +- {misses.std(ddof=1):.1f} ({len(misses)})"


def against_openfast(turbine: Turbine, path: Path) -> None:
    """The deck's authors ran it in OpenFAST, with the tilt and gravity that ours lack."""
    wind, rpm, pitch, *_, power, moment, thrust, _ = np.loadtxt(path, skiprows=1).T
    states = steady_states(turbine, points=np.column_stack([wind, pitch, rpm]).tolist())
    rows = [
        [name, *(f"{miss:+.1f}" for miss in 100 * (states.column(name) / 1e3 / theirs - 1))]
        for name, theirs in (("power", power), ("thrust", thrust), ("root_flap_moment", moment))
    ]
    print_table(["from OpenFAST, %", *(f"{speed:g} m/s" for speed in wind)], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("data", "--plot"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--pitch", type=float, default=-0.75, help="deg; the records have none")
    given = parser.parse_args()
    turbine = load_turbine(given.data / "wt_data/v3/OpenFAST_model/SNLV27_OF2.fst")
    rows, found = [], []
    for air, density in DENSITIES.items():
        there = replace(turbine, environment=replace(turbine.environment, air_density=density))
        paths = sorted(given.data.glob(f"wt_data/measurements/swift_{air}_*_and_met_*.csv"))
        found += [compared(there, path, given.pitch) for path in paths]
        wind, power, moment, *ours, by_torque = np.transpose(found[-len(paths) :])
        ratios = ours[0] / power, ours[1] / moment, by_torque / power
        misses = [spread(100 * (ratio - 1)) for ratio in ratios]
        rows.append([air, f"{wind.mean():.1f}", *misses, spread(ours[1] - moment)])
    columns = ["power, %", "root moment, %", "power by their torque, %", "root moment, kN m"]
    print_table(["air", "m/s", *columns], rows)
    against_openfast(turbine, given.data / "wt_data/v3/Simulated_data/RotorPerformances_OF2.csv")
    wind, *loads = np.transpose(found)
    charts = []
    for row, name in enumerate(LOADS):
        series = [
            Series(wind, loads[row], "measured", MUTED, "", "o"),
            Series(wind, loads[row + 2], "Aerolast", COLOURS[0], "", "x"),
        ]
        charts.append(Chart("ten-minute means", "wind, m/s", name, series))
    if given.plot:
        save_plate(Plate("field", "SWiFT's V27", "", charts, columns=2), given.plot)


if __name__ == "__main__":
    main()
