from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from support.floaters import CHAIN, GRAVITY, WATER, floating, lines, parked, spar, values

from aerolast.model.floating.mooring import Mooring, MooringLine, Stretch
from aerolast.model.offshore.sea import Current, RegularWave, Sea
from aerolast.sea.dispersion import wave_number
from aerolast.solver.scenario import Stepping

TOP = 20.0  # m under the surface
LENGTH = WATER.depth - TOP
TENDON = Stretch(length=0.999 * LENGTH, mass=110.0, diameter=0.3, stiffness=8e9, segments=20)


def tension_leg(tendon=TENDON, in_flow=True, **terms):
    line = MooringLine([0, 0, -WATER.depth], [0, 0, -TOP], (tendon,))
    platform = spar(Mooring(lines=(line,), dynamic=True, in_flow=in_flow), added_mass=0.0)
    # Nothing but the line feels the water's motion.
    tubes = tuple(replace(tube, pressure=0 * tube.pressure) for tube in platform.tubes)
    return floating(replace(platform, tubes=tubes, plates=(), **terms))


SPRING = 1e7  # N/m
HELD = {
    "stiffness": np.diag([SPRING, SPRING, 0, 1e12, 1e12, 1e8]),
    "damping": np.diag([8e6, 8e6, 1e6, 2e10, 2e10, 0]),
}


@pytest.mark.parametrize("in_flow", [True, False])
def test_a_taut_line_hands_half_the_currents_drag_to_the_platform(in_flow):
    sea = Sea(currents=(Current(1.5, 0.0, exponent=0.0),))
    turbine = tension_leg(in_flow=in_flow, **HELD)
    moved, still = (
        values(parked(turbine, 30.0, sea=each), "platform_surge")[-1] for each in (sea, None)
    )
    drag = WATER.density / 2 * TENDON.drag * TENDON.diameter * LENGTH * 1.5**2
    stiffness = SPRING + 1e-3 * TENDON.stiffness / LENGTH
    assert moved - still == approx(in_flow * drag / 2 / stiffness, rel=0.01, abs=1e-6)


def test_waves_push_a_taut_line_by_the_waters_inertia():
    period, tendon = 20.0, replace(TENDON, drag=0.0, axial_drag=0.0)
    sea, frequency = Sea(waves=RegularWave(2.0, period)), 2 * np.pi / period
    turbine = tension_leg(tendon, **HELD)
    history = parked(turbine, 2 * period, transient=160.0, sea=sea)
    turning = np.exp(-1j * frequency * history.time[:-1])
    found = 2 * np.mean(values(history, "platform_surge")[:-1] * turning)
    number, above = wave_number(frequency, WATER.depth, GRAVITY), np.linspace(0, LENGTH, 200)
    quickening = 1j * frequency**2 * np.cosh(number * above) / np.sinh(number * WATER.depth)
    force = 2 * WATER.density * tendon.area * np.trapezoid(quickening * above / LENGTH, above)
    pull = 1e-3 * tendon.stiffness
    mass = WATER.density * np.pi * 25 * 60 - pull / GRAVITY
    dynamic = SPRING + pull / LENGTH - mass * frequency**2 + 8e6j * frequency
    assert found == approx(force / dynamic, rel=0.02)


@pytest.mark.parametrize("damping", [-1.0, -0.1])
def test_chain_that_falls_slack_and_snaps_taut_needs_no_shorter_step(damping):
    mooring = Mooring(lines=lines(replace(CHAIN, length=510.0, damping=damping)), dynamic=True)
    turbine = floating(replace(spar(mooring, drag=0.7), stiffness=np.diag([0] * 5 + [3e7])))
    options = {"transient": 40.0, "sea": Sea(waves=RegularWave(18.0, 13.0))}
    usual, fine = (
        values(parked(turbine, 40.0, stepping=stepping, **options), "anchor_tension_line1")
        for stepping in (Stepping(), Stepping(time_step=0.005))
    )
    assert fine.min() < 0.02 * fine.max()
    assert usual.max() == approx(fine.max(), rel=0.02)
