"""A deck's run beside OpenFAST's result of it: each channel's errors, targets and curves."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from beamdyn_recovery import recovery_error

from aerolast.basics.checks import Array
from aerolast.charts.description import MUTED, Chart, Series
from aerolast.formats.openfast.deck import read_deck
from aerolast.formats.openfast.output.channels import openfast_channels
from aerolast.formats.openfast.output.outb import read_output
from aerolast.results.run import RunHeader
from aerolast.run.engine import Solver
from aerolast.summary.rainflow import equivalent_load

# Targets in per cent.
TURBULENT = {"mean": 2.0, "extreme": 5.0, "fatigue": 7.0, "history": 10.0}
CONTROLLED = {"mean": 2.5, "extreme": 5.0, "history": 10.0}
FIXED_SPEED = {"mean": 2.5, "extreme": 5.0, "history": 5.0}
# Each channel's multiple of the targets.
ALLOWANCES = {
    **dict.fromkeys(("RotSpeed", "GenPwr", "RotThrust", "B1RootMyr", "B1RootMxr"), 1.0),
    **dict.fromkeys(("B1TipTDxr", "RootMyb1", "RootMxb1", "B1N2Myl"), 1.0),
    **dict.fromkeys(("BldPitch1", "RotTorq", "LSSTipMys", "TwrBsMyt", "TTDspFA"), 1.5),
    **dict.fromkeys(("YawBrMzp", "TipDxb1", "B1N2Mxl", "B1N3Myl"), 1.5),
    **dict.fromkeys(("B1RootMzr", "B1TipRDzr"), 3.0),
}
DECAY_ALLOWANCES = dict.fromkeys(("TTDspFA", "TTDspSS", "TwrBsMyt", "TwrBsMxt"), 3.0)
EXPONENTS = {
    **dict.fromkeys(("RotThrust", "LSSTipMys", "TwrBsMyt", "YawBrMzp"), 4),
    **{name: 10 for name in ALLOWANCES if "RootM" in name or name.startswith("B1N")},
}
IN_TURBULENCE_ONLY = ("YawBrMzp", "LSSTipMys")
ALONG_BLADE = {"B1N2Mxl": (1, 0), "B1N2Myl": (1, 1), "B1N3Myl": (2, 1)}  # node and axis
BEAMDYN_ORDER = 10
SETTLED, DECAY_END, SHORTEST_TURBULENT = 60.0, 20.0, 300.0  # s

Channels = dict[str, Array]
Errors = dict[str, dict[str, float]]  # per cent, by channel and measure


@dataclass(frozen=True)
class Pair:
    name: str
    time: Array
    theirs: Channels
    ours: Channels
    recovered: Channels  # ours, with the moments along the blade recovered as BeamDyn does
    units: dict[str, str]

    @property
    def targets(self) -> dict[str, float]:
        if self.time[-1] > SHORTEST_TURBULENT:
            return TURBULENT
        return CONTROLLED if np.max(self.theirs.get("GenPwr", 0.0)) > 1 else FIXED_SPEED

    @property
    def allowances(self) -> dict[str, float]:
        if self.name == "decay":
            return DECAY_ALLOWANCES
        left_out = () if self.targets is TURBULENT else IN_TURBULENCE_ONLY
        return {name: share for name, share in ALLOWANCES.items() if name not in left_out}


def run_pair(deck_path: Path, results: Path, library: Path | None = None) -> Pair:
    deck, theirs = read_deck(deck_path, library, False), read_output(results)
    run = Solver().run(deck.turbine, replace(deck.scenario, spanwise=True), RunHeader())
    table, _ = openfast_channels(run.history, deck.turbine, deck.outputs)
    ours = {name: column.values for name, column in table.columns.items()}
    recovered = {
        name: ours[name]
        + recovery_error(run, deck.outputs.beam_nodes[node], BEAMDYN_ORDER)[:, axis]
        for name, (node, axis) in ALONG_BLADE.items()
        if name in ours
    }

    def at_their_times(channels: Channels) -> Channels:
        return {name: np.interp(theirs.time, table.time, each) for name, each in channels.items()}

    spelling = {name.upper(): name for name in ours}  # MoorDyn writes its names in capitals
    columns = {spelling.get(name.upper(), name): each for name, each in theirs.columns.items()}
    return Pair(
        deck_path.stem,
        theirs.time,
        {name: column.values for name, column in columns.items()},
        at_their_times(ours),
        at_their_times(recovered),
        {name: column.units for name, column in columns.items()},
    )


def errors_of(pair: Pair, ours: Channels, rated: Pair) -> Errors:
    """Relative to the channel's largest size, here or at rated thrust; fatigue to itself."""
    kept = pair.time <= DECAY_END if pair.name == "decay" else pair.time >= SETTLED
    errors: Errors = {}
    for name in pair.allowances:
        if name not in pair.theirs or name not in ours:
            continue
        theirs, mine = pair.theirs[name][kept], ours[name][kept]
        if (peak := abs(theirs).max()) < 1e-3:
            continue
        if name in rated.theirs and pair.name != "decay":
            peak = max(peak, abs(rated.theirs[name][rated.time >= SETTLED]).max())
        found = {
            "mean": (mine.mean() - theirs.mean()) / peak,
            "extreme": max(mine.max() - theirs.max(), mine.min() - theirs.min(), key=abs) / peak,
            "history": np.sqrt(np.mean((mine - theirs) ** 2)) / peak,
        }
        if name in EXPONENTS and "fatigue" in pair.targets:
            ours_load, their_load = (equivalent_load(x, EXPONENTS[name], 1) for x in (mine, theirs))
            found["fatigue"] = ours_load / their_load - 1
        errors[name] = {measure: 100 * error for measure, error in found.items()}
    return errors


def misses_of(pair: Pair, errors: Errors) -> list[str]:
    return [
        f"{name} {measure} {error:+.1f}"
        for name, found in errors.items()
        for measure, error in found.items()
        if not abs(error) <= pair.allowances[name] * pair.targets[measure]
    ]


def worst_cells(errors: Errors) -> list[str]:
    cells = []
    for measure in TURBULENT:
        found = [(each[measure], name) for name, each in errors.items() if measure in each]
        error, name = max(found, key=lambda item: abs(item[0]), default=(0.0, ""))
        cells.append(f"{error:+.1f} {name}" if name else "")
    return cells


def overlay(title: str, pair: Pair, name: str, start: float = 0.0, end: float = np.inf) -> Chart:
    shown = (pair.time >= start) & (pair.time <= end)
    series = [
        Series(pair.time[shown], pair.theirs[name][shown], "OpenFAST", MUTED, width=2.2),
        Series(pair.time[shown], pair.ours[name][shown], "Aerolast", width=0.8),
    ]
    return Chart(title, "time (s)", f"{name} ({pair.units[name]})", series)
