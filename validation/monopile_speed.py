"""The processor time of ten minutes of the IEA 15 MW in waves, against the same run dry.

python validation/monopile_speed.py
"""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from resource import RUSAGE_CHILDREN, getrusage

from common import print_table

from aerolast import IrregularWaves, Sea, Turbine, in_soil, in_water, load_turbine
from aerolast.case.wind import WindSection
from aerolast.solver.scenario import Scenario
from aerolast.solver.simulation import simulate
from aerolast.wind.definition import build_wind

REPEATS = 5  # the first also tunes the controller


def least_times(jobs: dict[str, Callable[[], object]]) -> dict[str, float]:
    """Processor seconds, with those of the processes that a job starts."""

    def spent() -> float:
        return time.process_time() + sum(getrusage(RUSAGE_CHILDREN)[:2])

    least = dict.fromkeys(jobs, float("inf"))
    for _ in range(REPEATS):
        for name, job in jobs.items():
            start = spent()
            job()
            least[name] = min(least[name], spent() - start)
    return least


def dry_and_wet(turbine: Turbine, waves: IrregularWaves) -> tuple[Scenario, Scenario]:
    wind = build_wind(WindSection().definition(turbine, "ntm", 13.0, 1, 600.0))
    dry = Scenario(wind=wind, duration=600.0, transient=60.0)
    return dry, replace(dry, sea=Sea(waves=waves))


def print_against_dry(runs: dict[str, tuple[Turbine, Scenario]]) -> None:
    least = least_times({name: partial(simulate, *run) for name, run in runs.items()})
    rows = [[name, f"{each:.3f}", f"{each / least['dry']:.2f}"] for name, each in least.items()]
    print_table(["run", "s", "times the dry run"], rows)


def main() -> None:
    turbine = load_turbine("iea15")
    dry, wet = dry_and_wet(turbine, IrregularWaves(height=2.5, period=7.5))
    print_against_dry(
        {
            "dry": (turbine, dry),
            "in waves": (in_water(turbine), wet),
            "in waves and soil": (in_soil(in_water(turbine)), wet),
        }
    )


if __name__ == "__main__":
    main()
