"""How far the time loop is from the processor's arithmetic limit.

    python validation/arithmetic.py

The kernels are compiled once more, with a counter on every operation in lanes. The limit is the
pace of a large product of matrices in single precision, on one core.
"""

import multiprocessing
import os

os.environ["OMP_NUM_THREADS"] = "1"  # before numpy loads

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from common import print_table
from llvmlite import ir
from profiling import best_of

import aerolast
from aerolast.numerics import lanes
from aerolast.solver.simulation import plan_clock, prepare
from aerolast.solver.stepping.time_loop import advance
from aerolast.wind.definition import build_wind

MAIN_JOB = Path(__file__).parents[1] / "cases/dlc11.yaml"
SIZE = 2000  # of the matrices


def count_into(counter: np.ndarray) -> None:
    """From now on, what is compiled adds each operation's lanes to the counter."""
    arithmetic, word = lanes._arithmetic, ir.IntType(64)

    def counted(*arguments: Any) -> Any:
        result, builder = arithmetic(*arguments), lanes.builder()
        place = builder.inttoptr(word(counter.ctypes.data), word.as_pointer())
        added = word(getattr(result.form, "count", 1))
        builder.store(builder.add(builder.load(place), added), place)
        return result

    lanes._arithmetic = counted


def one_run(counting: bool) -> tuple[float, float, float, float]:
    """For each step: seconds, operations, residuals, and renewals of the matrix."""
    counter = np.zeros(1, np.int64)
    if counting:
        count_into(counter)
    batch = aerolast.load_case(MAIN_JOB)
    run = next(run for run in batch.runs if run.name.endswith("ws19_yaw0_seed1"))
    scenario = replace(run.scenario, wind=build_wind(run.wind))
    clock = plan_clock(batch.turbine, scenario)
    waiting = [prepare(batch.turbine, scenario, clock)[0] for _ in range(1 if counting else 5)]
    integrator, counter[0] = waiting[0].integrator, 0
    seconds = best_of(len(waiting), lambda: advance(waiting.pop(), clock.last_step))
    totals = np.array([seconds, counter[0], integrator.residuals, integrator.renewals])
    return tuple(totals / (clock.last_step - clock.first_step))


def main() -> None:
    seconds, _, residuals, renewals = one_run(counting=False)
    with TemporaryDirectory() as folder:
        os.environ["AEROLAST_CACHE"] = folder
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            operations = pool.submit(one_run, counting=True).result()[1]
    matrix = np.ones((SIZE, SIZE), np.float32)
    limit = 2 * SIZE**3 / best_of(5, lambda: matrix @ matrix.copy())
    rows = {
        "a step, microseconds": 1e6 * seconds,
        "residuals in it": residuals,
        "renewals of the matrix": renewals,
        "operations, thousands": operations / 1e3,
        "pace, GFLOP/s": operations / seconds / 1e9,
        "the limit, GFLOP/s": limit / 1e9,
        "share of the limit, %": 100 * operations / seconds / limit,
    }
    print_table(["what", "measured"], ([name, f"{value:.3g}"] for name, value in rows.items()))


if __name__ == "__main__":
    main()
