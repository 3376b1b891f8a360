"""What a run's cells of cycles lose, against counting each cycle with the package rainflow."""

import tempfile
from pathlib import Path

import numpy as np
import rainflow
from common import print_table

import aerolast
from aerolast.basics.checks import Array

EXPONENTS = (1, 3, 4, 10, 25)
LOADS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")


def counted(blades: Array) -> Array:
    """Range, mean and count of each cycle of a (time, blade) load, for the average blade."""
    cycles = [one[:3] for blade in blades.T for one in rainflow.extract_cycles(blade.tolist())]
    return (np.array(cycles) / [1, 1, blades.shape[1]]).T


def main() -> None:
    run = aerolast.simulate("iea15", 13, seed=1)
    history, duration = run.to_xarray(), np.ptp(run.history.time)
    signals = {
        f"blade_{station:02d}.{load}": values.transpose("time", "blade").values.astype(float)
        for load in LOADS
        for station, values in enumerate(history[f"blade_{load}"].transpose("span", ...))
    }
    cycles, rows = {name: counted(values) for name, values in signals.items()}, []
    with tempfile.TemporaryDirectory() as folder:
        aerolast.write_run(run, path := Path(folder, "run.h5"))
        for ratio in (None, 2, 1.2):
            fatigue = aerolast.build_fatigue(path, exponents=EXPONENTS, ultimate_ratio=ratio)
            ours, misses = fatigue.to_xarray().short_term_del, []
            for name, (ranges, means, counts) in cycles.items():
                ultimate = ratio * abs(signals[name]).max() if ratio else np.inf
                ranges = ranges / (1 - abs(means) / ultimate)
                exact = [(counts @ ranges**m / duration) ** (1 / m) for m in EXPONENTS]
                misses.append(ours.sel(signal=name).values.ravel() / exact - 1)
            rows.append([str(ratio), *(f"{100 * miss:.2g}" for miss in np.abs(misses).max(axis=0))])
    print(f"The largest error of {len(signals)} blade loads, in per cent:\n")
    print_table(["ultimate_ratio", *(f"m = {m}" for m in EXPONENTS)], rows)


if __name__ == "__main__":
    main()
