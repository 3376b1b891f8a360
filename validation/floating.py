"""VolturnUS-S and the IEA 22 MW semi-submersible, run by OpenFAST and by Aerolast from one deck.

    python validation/floating.py LIBDISCON OPENFAST EXAMPLES IEA22 [-o DIR] [--case NAME]

LIBDISCON is ROSCO's library, and OPENFAST a 5.0 executable. EXAMPLES is ROSCO's folder
Examples/Test_Cases, and IEA22 that turbine's repository. Prints Markdown. The exit status is 1 if a
target is missed.
"""

import sys

import numpy as np
from common import bench, print_table
from floating_decks import CASES, MOTIONS, TENSIONS, TOWER, prepare
from monopile import compared, errors_of, worst
from scoring import SETTLED, Errors, Pair

TARGETS = {"mean": 2.5, "extreme": 5.0, "deviation": 7.0, "fatigue": 7.0}  # per cent
GROUPS = {"motions": MOTIONS, "tensions": TENSIONS, "tower base": TOWER}
_STILL = 0.05  # m or deg, or a share of the largest moment: a channel under it is not judged


def errors_in(pair: Pair, names: tuple[str, ...]) -> Errors:
    kept = pair.time >= SETTLED
    sizes = {name: abs(pair.theirs[name][kept]).max() for name in names}
    least = {"TwrBsMxt": _STILL * sizes.get("TwrBsMyt", 0.0)}
    errors = errors_of(pair, tuple(n for n in names if sizes[n] > least.get(n, _STILL)))
    for name, found in errors.items():
        found["deviation"] = 100 * (
            np.std(pair.ours[name][kept]) / np.std(pair.theirs[name][kept]) - 1
        )
    return errors


def rows_of(name: str, pair: Pair) -> list[list[str]]:
    rows = []
    for group, names in GROUPS.items():
        errors = errors_in(pair, names)
        misses = [
            f"{channel} {measure} {found[measure]:+.1f}"
            for channel, found in errors.items()
            for measure, target in TARGETS.items()
            if not abs(found[measure]) <= target
        ]
        figures = [f"{worst(errors, measure):+.1f}" for measure in TARGETS]
        rows.append([name, group, *figures, "; ".join(misses)])
    return rows


def main() -> int:
    with bench(__doc__, CASES, "library", "openfast", "examples", "iea22") as given:
        rows = [
            row
            for name in given.cases
            for row in rows_of(name, compared(given, name, CASES[name], prepare))
        ]
    print_table(["case", "channels", *TARGETS, "misses"], rows)
    return int(any(row[-1] for row in rows))


if __name__ == "__main__":
    sys.exit(main())
