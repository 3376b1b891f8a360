"""The IEA 15 and 22 MW on their monopiles, run by OpenFAST and by Aerolast from the same files.

    python validation/monopile.py REFERENCE LIBDISCON OPENFAST EXAMPLES [-o DIR] [--case NAME]

LIBDISCON is ROSCO's library, EXAMPLES its folder Examples/Test_Cases, and OPENFAST a 5.0
executable. Prints Markdown. The exit status is 1 if a target is missed.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from common import Bench, bench, print_table, run_openfast
from monopile_decks import CASES, prepare
from scipy.signal import butter, sosfiltfilt
from scoring import SETTLED, Errors, Pair, run_pair

from aerolast.summary.rainflow import equivalent_load

TARGETS = {"mean": 2.5, "extreme": 5.0, "fatigue": 7.0}  # per cent
PLACES = {
    "mudline": ("-ReactFXss", "-ReactFYss", "-ReactMXss", "-ReactMYss"),
    "tower base": ("TwrBsFxt", "TwrBsMxt", "TwrBsMyt"),
}
SEA = ("Wave1Elev", "FVel1xi", "FAcc1zi", "FDynP1")
LOW_PASS = butter(6, 2.0, fs=20.0, output="sos")  # 2 Hz: under the undamped third bending mode


def errors_of(pair: Pair, names: tuple[str, ...], *, smoothed: bool = False) -> Errors:
    """In per cent of the channel's largest size; fatigue, with a slope of 4, of itself."""
    kept, errors = pair.time >= SETTLED, {}
    for name in names:
        both = np.array([pair.theirs[name], pair.ours[name]])
        theirs, ours = (sosfiltfilt(LOW_PASS, both) if smoothed else both)[:, kept]
        peak = abs(theirs).max()
        found = {
            "mean": (ours.mean() - theirs.mean()) / peak,
            "extreme": max(ours.max() - theirs.max(), ours.min() - theirs.min(), key=abs) / peak,
            "fatigue": equivalent_load(ours, 4, 1) / equivalent_load(theirs, 4, 1) - 1,
            "history": np.sqrt(np.mean((ours - theirs) ** 2)) / peak,
        }
        errors[name] = {measure: 100 * error for measure, error in found.items()}
    return errors


def worst(errors: Errors, measure: str) -> float:
    return max((found[measure] for found in errors.values()), key=abs)


def row_of(name: str, pair: Pair) -> list[str]:
    cells, misses = [name, f"{worst(errors_of(pair, SEA), 'history'):.2f}"], []
    for channels in PLACES.values():
        errors, slow = errors_of(pair, channels), errors_of(pair, channels, smoothed=True)
        cells += [f"{worst(errors, measure):+.1f}" for measure in TARGETS]
        misses += [
            f"{channel} {measure} {found[measure]:+.1f} ({slow[channel][measure]:+.1f})"
            for channel, found in errors.items()
            for measure, target in TARGETS.items()
            if not abs(found[measure]) <= target
        ]
    return [*cells, "; ".join(misses)]


def compared(given: Bench, name: str, case: Any, prepare: Callable[..., Path]) -> Pair:
    """For a case of `monopile_decks.py` or `floating_decks.py`, with that file's `prepare`."""
    deck = prepare(case, given.source_of(case.deck[0]), given.folder / name, given.library)
    library = given.library if case.operating else None
    return run_pair(deck, run_openfast(given.openfast, deck), library)


def main() -> int:
    with bench(__doc__, CASES, "reference", "library", "openfast", "examples") as given:
        rows = [row_of(name, compared(given, name, CASES[name], prepare)) for name in given.cases]
    measures = [f"{place} {measure}" for place in PLACES for measure in TARGETS]
    print_table(["case", "sea's history", *measures, "misses (under 2 Hz)"], rows)
    return int(any(row[-1] for row in rows))


if __name__ == "__main__":
    sys.exit(main())
