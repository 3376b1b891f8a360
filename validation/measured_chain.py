"""A mooring chain whose top moves in a circle, against Lindahl's tank tests at Chalmers.

DATA is tutorials/catenaryValidation/expData.dat of johannep/moodyAPI. The chain's properties and
coefficients are those of the model files beside it.
"""

import argparse
from math import pi, sqrt, tau
from pathlib import Path

import numpy as np
from common import print_table
from rigs import CALM, afloat

from aerolast.basics.checks import Array
from aerolast.charts.description import COLOURS, MUTED, Chart, Plate, Series
from aerolast.charts.files import save_plate
from aerolast.model.beam import RigidBody
from aerolast.model.floating.mooring import Mooring, MooringLine, Stretch
from aerolast.model.floating.platform import Platform
from aerolast.model.floating.potential import Excitation, PotentialFlow
from aerolast.model.offshore.sea import RegularWave, Sea, Water
from aerolast.solver.scenario import Scenario, Start, Stepping
from aerolast.solver.simulation import simulate

PERIODS, RADIUS = (1.25, 3.5), 0.2  # s and m, of the circle
WATER, GRAVITY = Water(4.0, 1000.0), 9.81  # the tank's 3 m left the top 0.3 m of the chain dry
ANCHOR, TOP = np.array([-32.554, 0, -4.0]), np.array([0, 0, -0.7])
MASS, LINK = 0.0818, 0.0022  # kg/m, and the diameter (m) to which the drag is referred
ROD = sqrt(MASS / 7800 * 4 / pi)  # m, the diameter of as much steel
WAVE, STEP = 0.01, 0.005  # m of amplitude, and s
DRIVE = 1e6  # kg of the body that carries the top, so that the chain does not move it
DRIVE_RATE = 2.0  # rad/s, at which that body settles


def chain(segments: int) -> MooringLine:
    stretch = Stretch(
        length=33.0,
        mass=MASS,
        diameter=ROD,
        stiffness=1e4,
        segments=segments,
        drag=2.5 * LINK / ROD,
        axial_drag=0.5 * LINK / (pi * ROD),
        added_mass=3.8,
    )
    return MooringLine(ANCHOR, TOP, (stretch,))


def drive(period: float, mooring: Mooring) -> Platform:
    """A critically damped body that a wave's force takes round the circle. Lines feel no waves."""
    frequency = tau / period
    force = np.zeros((1, 2, 6), complex)
    force[..., [0, 2]] = DRIVE * (DRIVE_RATE + 1j * frequency) ** 2 * RADIUS * np.array([1, 1j])
    force /= WATER.density * GRAVITY * WAVE
    pairs = np.stack([force.real, force.imag], axis=-1)
    flow = PotentialFlow(
        volume=DRIVE / WATER.density,
        restoring=np.zeros((6, 6)),
        added_mass=np.zeros((6, 6)),
        excitation=Excitation(np.zeros(1), frequency * np.array([0.5, 2]), pairs),
    )
    return Platform(
        body=RigidBody(DRIVE, np.zeros(3), DRIVE * np.eye(3)),
        potential_flow=flow,
        mooring=mooring,
        stiffness=DRIVE * DRIVE_RATE**2 * np.eye(6),
        damping=2 * DRIVE * DRIVE_RATE * np.eye(6),
    )


def tension(period: float, mooring: Mooring) -> Array:
    """At the top, over four cycles."""
    scenario = Scenario(
        wind=CALM,
        duration=4 * period,
        transient=8 * period,
        controller=None,
        fixed_speed=True,
        start=Start(rotor_speed=0.0, pitch=(0.0,)),
        stepping=Stepping(time_step=STEP, output_step=STEP),
        sea=Sea(waves=RegularWave(2 * WAVE, period), stretching="none"),
    )
    channels = simulate(afloat("chain", drive(period, mooring), WATER, GRAVITY), scenario).channels
    radius = np.hypot(channels["platform_surge"].values, channels["platform_heave"].values)
    assert np.allclose(radius, RADIUS, rtol=0.005), "the top is off its circle"
    return channels["fairlead_tension_line1"].values[:-1].astype(float)


def cycles(values: Array, period: float) -> Array:
    size = round(period / STEP)
    return values[: len(values) // size * size].reshape(-1, size)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("data", "--plot"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--segments", type=int, default=Stretch.segments)
    given = parser.parse_args()
    time, *tests = np.loadtxt(given.data).T
    rows, charts = [], []
    for period, test in zip(PERIODS, tests, strict=True):
        measured = cycles(np.interp(np.arange(0, time[-1], STEP), time, test), period)
        theirs, peaks = measured.mean(axis=0), measured.max(axis=1)
        instants = STEP * np.arange(len(theirs))
        rows.append([f"{period} s", "measured", f"{peaks.mean():.1f} +- {peaks.std(ddof=1):.1f}"])
        rows[-1] += ["", f"{100 * np.std(measured - theirs) / peaks.mean():.1f}"]
        series = [Series(instants, theirs, "measured", MUTED, width=3)]
        for label, colour in zip(("dynamic", "catenary"), COLOURS, strict=False):
            mooring = Mooring(lines=(chain(given.segments),), dynamic=label == "dynamic")
            found = cycles(tension(period, mooring), period)
            # The record has no motion, so the phase is that of the best match.
            shifted = (np.roll(found.mean(axis=0), shift) for shift in range(len(theirs)))
            ours = max(shifted, key=theirs.dot)
            peak, miss = found.max(axis=1).mean(), np.sqrt(np.mean((ours - theirs) ** 2))
            errors = (f"{100 * error / peaks.mean():+.1f}" for error in (peak - peaks.mean(), miss))
            rows.append([f"{period} s", label, f"{peak:.1f}", *errors])
            series.append(Series(instants, ours, label, colour))
        charts.append(Chart(f"a period of {period} s", "time, s", "tension at the top, N", series))
    print_table(["period", "line", "peak, N", "its error, %", "RMS error, % of the peak"], rows)
    if given.plot:
        save_plate(Plate("chain", "A mooring chain", "", charts, columns=2), given.plot)


if __name__ == "__main__":
    main()
