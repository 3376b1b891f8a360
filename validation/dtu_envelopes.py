"""The IEA 22 MW's design loads against DTU's, which HAWC2 gave for DLC 1.2, 1.3 and 6.1.

    python validation/dtu_envelopes.py REFERENCE WORK [--fields N] [--dlc 1.3 6.1 1.2]

WORK keeps each run's extremes, so that a second call only analyses. The winds, the sensors and
the statistics are DTU's: see docs/validation/design-loads.md.
"""

import argparse
from collections import defaultdict
from dataclasses import replace
from math import radians
from pathlib import Path

import numpy as np
import openpyxl
from common import print_table, reference_turbine
from scipy.interpolate import PchipInterpolator

from aerolast.case.defaults import field_seed
from aerolast.case.wind import WindSection, without_turbulence
from aerolast.model.regulation import Schedule
from aerolast.model.turbine import Turbine
from aerolast.solver.output.history import History
from aerolast.solver.scenario import Scenario, Start
from aerolast.solver.simulation import simulate
from aerolast.summary.clearance import run_clearance
from aerolast.summary.rainflow import equivalent_load
from aerolast.wind.field import TurbulenceBox, WindField
from aerolast.wind.grid import GridOptions
from aerolast.wind.mann import LENGTH_OVER_SCALE, mann_turbulence

MODEL = "iea22/hawc2/htc/iea_22mw_rwt_steps.htc"
TABLES = "iea22/design-loads/IEA-22-280-RWT-Monopile_DLB_directional_{}_loads.xlsx"
# The wind model, the yaw errors and the speeds. Those of DLC 1.3 are the ones that drive DTU's.
CASES = {
    "1.3": ("etm", (-8, 0, 8), (3, 8, 10, 11, 12, 15, 21, 23, 25)),
    "6.1": ("ewm_turbulent", (-8, 8), (50,)),
    "1.2": ("ntm", (-8, 0, 8), range(4, 25, 2)),
}
GRID = GridOptions(lateral_points=33, vertical_points=33, width=307.4, height=307.4)
EDDY_LENGTH, DEVIATIONS = 29.4, (1.0, 0.7, 0.5)
FACTOR = 1.35
ANGLES = np.radians(np.arange(-150, 181, 30))
DIRECTIONS = np.array([np.cos(ANGLES), np.sin(ANGLES)], np.float32)
SECTOR = radians(30)
SUPPORTS = {
    "Main bearing": "hub",
    "Yaw bearing": "tower_top",
    "Tower base": "tower_base",
    "Monopile base": "mudline",
}
# The half-chord line, as DTU states, and its mirror image in the elastic axis: see `check_statics`.
LINES = {"blade": "", "mirrored": ", mirrored"}
EXPONENTS = {"blade": 10, "mirrored": 10, "tip": 4, **dict.fromkeys(SUPPORTS.values(), 4)}
NODES = (1, 6, 11, 16, 20, 24, 28, 32, 35)  # those that get a row of their own
OUTERMOST = 35  # further out there is under 1 MN m, and one of our segments
LIFE, CYCLES, AVERAGE_WIND = 25 * 365.25 * 86400, 1e7, 10.0
TOLERANCE = 0.08
SMALL = 0.1  # of a sensor's largest figure; one under it is a sector that is hardly reached


def dtu_turbine(reference: Path) -> Turbine:
    """As of DTU's runs: the least pitch read the hub's wind, and had no rows for 12 and 13 m/s."""
    turbine = reference_turbine(reference, MODEL)
    table = turbine.regulation.min_pitch_schedule
    kept = ~np.isin(table.at, (12, 13))
    older = Schedule(table.at[kept], table.values[kept])
    regulation = replace(turbine.regulation, min_pitch_schedule=older, hub_anemometer=True)
    return replace(turbine, regulation=regulation)


def dtu_wind(turbine: Turbine, model: str, speed: float, seed: int) -> WindField:
    """HAWC2 scales each component on its own, in the middle of the box."""
    site = WindSection(wind_class="I", turbulence_class="B", upflow=0.0)
    definition = replace(site.definition(turbine, model, speed, seed, 700.0), grid=GRID)
    if model != "ewm_turbulent":
        definition = replace(definition, shear=0.14)
    grid, scale = definition.plan_grid(), EDDY_LENGTH / LENGTH_OVER_SCALE
    velocity = mann_turbulence(
        grid, speed=speed, deviation=1, scale=scale, seed=field_seed(model, speed, seed), rescale=0
    )
    velocity *= definition.deviation * np.array(DEVIATIONS) / velocity[:, *grid.hub].std(axis=0)
    spacing = ("time_step", "lateral_step", "vertical_step", "bottom")
    box = TurbulenceBox(
        velocity=velocity,
        advection_speed=speed,
        periodic=True,
        **{name: getattr(grid, name) for name in spacing},
    )
    return replace(without_turbulence(definition), box=box)


def signals(history: History, nodes: np.ndarray) -> dict[str, np.ndarray]:
    """(time, ..., 2) in HAWC2's body frames. A blade's is ours, half a turn about the span."""
    stations, along = history.blade_stations.position, history.spanwise
    middle = [np.interp(stations[:, 2], nodes[:, 2], -nodes[:, axis]) for axis in (0, 1)]
    arm = np.column_stack([*middle, stations[:, 2]]) - stations
    arm = arm.astype(np.float32) + np.cross(along["rotation"].values, arm.astype(np.float32))
    loads = along["loads"].values
    moment, shift = loads[..., 3:5], np.cross(arm, loads[..., :3])[..., :2]
    found = {"blade": shift - moment, "mirrored": -shift - moment}
    tip = [[history.channels[f"tip_{name}_deflection{blade}"].values for blade in "123"]
           for name in ("edge", "flap")]  # fmt: skip
    found["tip"] = np.transpose(tip) * [-1, 1] + nodes[-1, :2]
    for name in SUPPORTS.values():
        moment = history.loads[name][:, 3:]
        found[name] = moment[:, 1:] * [1, -1] if name == "hub" else moment[:, [1, 0]]
    return found


def directional_extremes(signal: np.ndarray) -> np.ndarray:
    """The largest projection on each direction, of the instants within 30 deg of it."""
    least = np.hypot(signal[..., :1], signal[..., 1:]) * np.float32(np.cos(SECTOR))
    projected = signal @ DIRECTIONS
    return projected.max(axis=0, where=projected > least, initial=0.0)


def damage_rates(signal: np.ndarray, exponent: float) -> np.ndarray:
    """The sum of range^m in a second, along the two axes."""
    loads = np.apply_along_axis(equivalent_load, 0, signal, exponent, 600.0)
    return loads**exponent


def run_all(turbine: Turbine, nodes: np.ndarray, dlc: str, fields: int, work: Path) -> dict:
    """By wind speed, each run's results. A field of turbulence serves all yaw errors."""
    model, yaw_errors, speeds = CASES[dlc]
    options = {"duration": 600.0, "transient": 100.0, "spanwise": True}
    if dlc == "6.1":
        turbine = replace(turbine, aero_models=replace(turbine.aero_models, induction=False))
        options |= {"controller": None, "start": Start(rotor_speed=0, pitch=(np.pi / 2,) * 3)}
    runs = defaultdict(list)
    for seed in range(1, fields + 1):
        for speed in speeds:
            field = None
            for yaw in yaw_errors:
                kept = work / f"{dlc}_{speed}_{yaw}_{seed}_{turbine.aero_models.stall_model}.npz"
                if not kept.exists():
                    field = field or dtu_wind(turbine, model, speed, seed)
                    wind = replace(field, heading=radians(-yaw))
                    history = simulate(turbine, Scenario(wind=wind, **options))
                    np.savez(kept, **reduced(history, nodes, fatigue=dlc == "1.2"))
                runs[speed].append(dict(np.load(kept)))
    return runs


def reduced(history: History, nodes: np.ndarray, fatigue: bool) -> dict[str, np.ndarray]:
    kept = {"stations": history.blade_stations.position[:, 2], **run_clearance(history)}
    for name, signal in signals(history, nodes).items():
        kept[name] = directional_extremes(signal)
        if fatigue:
            kept[f"{name} damage"] = damage_rates(signal, EXPONENTS[name])
    return kept


def their_table(reference: Path, kind: str) -> list[tuple]:
    sheet = openpyxl.load_workbook(reference / TABLES.format(kind), read_only=True).active
    return list(sheet.iter_rows(values_only=True))[1:]


def sensor_of(name: str) -> str:
    """The three blades count as one."""
    words = name.removesuffix(" bending moment").split()
    if words[0] != "Blade":
        return " ".join(words)
    return "Tip's position" if "tip" in words else f"Blade node {words[3]}"


def by_sensor(values: dict[str, np.ndarray], stations: np.ndarray, nodes: np.ndarray) -> dict:
    """Our figures at DTU's sensors. A blade's moments go about as a square, towards its tip."""
    found = {name: values[ours] / 1e3 for name, ours in SUPPORTS.items()}
    for line, label in LINES.items():
        roots = PchipInterpolator(stations, np.sqrt(values[line]), axis=1)(nodes[:OUTERMOST, 2])
        found |= {f"Blade node {n + 1}{label}": roots[:, n] ** 2 / 1e3 for n in range(OUTERMOST)}
    return found | {"Tip's position": values["tip"]}


def characteristic(runs: list[dict], dlc: str, nodes: np.ndarray) -> dict[str, np.ndarray]:
    """The mean of a group's extremes, or in a storm of their upper half, over the three blades."""
    means = {}
    for name in EXPONENTS:
        ranked = np.sort([run[name] for run in runs], axis=0)
        means[name] = FACTOR * ranked[len(runs) // 2 if dlc == "6.1" else 0 :].mean(axis=0)
    sensors = by_sensor(means, runs[0]["stations"], nodes)
    return {name: np.atleast_2d(values).mean(axis=0) for name, values in sensors.items()}


def compare_extremes(reference: Path, groups: dict[tuple[str, int], dict]) -> None:
    """Each of DTU's figures against ours from the same DLC, at whichever wind is worst."""
    theirs, dlcs = defaultdict(list), defaultdict(list)
    for name, angle, _, group, value in their_table(reference, "extreme"):
        theirs[sensor_of(name), angle].append(value)
        dlcs[sensor_of(name), angle].append(f"{group[3]}.{group[4]}")
    angles, errors, rows = np.degrees(ANGLES).round().astype(int), defaultdict(list), []
    for sensor in next(iter(groups.values())):
        name, _, line = sensor.partition(", ")
        wanted = np.array([np.mean(theirs[name, angle]) for angle in angles])
        cells = []
        for column, angle in enumerate(angles):
            dlc = max(dlcs[name, angle], key=dlcs[name, angle].count)
            ours = [found[sensor][column] for (own, _), found in groups.items() if own == dlc]
            if not ours or wanted[column] < SMALL * wanted.max():
                cells.append("")
                continue
            error = max(ours) / wanted[column] - 1
            errors[dlc, f"blade {line}".strip() if "node" in name else "others"].append(error)
            cells.append(f"{100 * error:+.0f}{'*' * (dlc == '6.1')}")
        if "node" not in sensor or int(name.split()[-1]) in NODES:
            rows.append([sensor, *cells])
    print("## Extremes, % over DTU's; * is DLC 6.1\n")
    print_table(["direction, deg", *map(str, angles)], rows)
    rows = [
        [dlc, part, str(len(found)), str(np.sum(np.abs(found) <= TOLERANCE))]
        + [f"{100 * figure(found):+.1f}" for figure in (np.mean, np.min, np.max)]
        for (dlc, part), found in sorted(errors.items())
    ]
    print_table(["DLC", "sensors", "figures", "within 8 %", "mean", "least", "most"], rows)


def compare_fatigue(reference: Path, runs: dict[int, list[dict]], nodes: np.ndarray) -> None:
    """DTU states neither life nor cycles, so these are its toolbox's and the class's."""
    theirs = defaultdict(list)
    for name, angle, exponent, _, value in their_table(reference, "equivalent"):
        theirs[sensor_of(name), angle, exponent].append(value)
    edges = np.array([[speed - 1, speed + 1] for speed in runs])
    shares = np.exp(-np.pi / 4 * (edges / AVERAGE_WIND) ** 2) @ [1, -1]
    loads = {}
    for name in EXPONENTS:
        rates = [np.mean([run[f"{name} damage"] for run in at], axis=0) for at in runs.values()]
        loads[name] = (np.tensordot(shares, rates, 1) * LIFE / CYCLES) ** (1 / EXPONENTS[name])
    ours, rows = by_sensor(loads, runs[max(runs)][0]["stations"], nodes), []
    for sensor in (*SUPPORTS, *(f"Blade node {node}" for node in NODES)):
        wanted = [np.mean(theirs[sensor, at, 10 if "node" in sensor else 4]) for at in (0, 90)]
        errors = np.atleast_2d(ours[sensor]).mean(axis=0) / wanted - 1
        rows.append([sensor, *(f"{100 * error:+.0f}" for error in errors)])
    print("## Fatigue loads of DLC 1.2, % over DTU's\n")
    print_table(["direction, deg", "0", "90"], rows)


def check_statics(reference: Path, nodes: np.ndarray) -> None:
    """Where the half chord moves aft, the flapwise force must add to the torsion about it."""
    path = reference / TABLES.format("extreme").replace(".xlsx", "_blade_full.xlsx")
    book = openpyxl.load_workbook(path, read_only=True)
    rows = []
    for blade in "123":
        sheets = (book[f"Blade {blade} node {node}"] for node in (1, 11))
        root, outer = (list(sheet.iter_rows(values_only=True))[-1] for sheet in sheets)
        needed = -nodes[10, 0] * (root[2] + outer[2]) / 2
        rows.append([blade, f"{(outer[6] - root[6]) / 1e3:+.2f}", f"{needed / 1e3:+.2f}"])
    print("## DTU's torsion at its largest flapwise moment, from node 1 to node 11, MN m\n")
    print_table(["blade", "its change", "the flapwise force times the half chord's offset"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference", type=Path, help="the folder of reference turbines")
    parser.add_argument("work", type=Path, help="a folder for the runs' extremes")
    parser.add_argument("--fields", type=int, default=4, help="of turbulence, at each wind speed")
    parser.add_argument("--dlc", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--stall-model", help="in place of the file's, such as iag")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    turbine = dtu_turbine(options.reference)
    if options.stall_model:
        models = replace(turbine.aero_models, stall_model=options.stall_model)
        turbine = replace(turbine, aero_models=models)
    nodes = np.loadtxt((options.reference / TABLES).with_name("blade_nodes.txt"), skiprows=1)[:, 2:]
    fields = {"1.3": options.fields, "6.1": 6, "1.2": max(options.fields // 4, 1)}
    runs = {dlc: run_all(turbine, nodes, dlc, fields[dlc], options.work) for dlc in options.dlc}
    if fatigue := runs.pop("1.2", None):
        compare_fatigue(options.reference, fatigue, nodes)
    groups = {
        (dlc, speed): characteristic(group, dlc, nodes)
        for dlc, by_speed in runs.items()
        for speed, group in by_speed.items()
    }
    if groups:
        compare_extremes(options.reference, groups)
        check_statics(options.reference, nodes)


if __name__ == "__main__":
    main()
