"""Intel's processors take a hundred times as long over a subnormal number."""

import platform
from dataclasses import replace

import numpy as np
import pytest
from support.turbines import small_turbine, uniform_wind

from aerolast.solver.scenario import Scenario, Start
from aerolast.solver.simulation import plan_clock, prepare
from aerolast.solver.stepping.time_loop import GOING, advance


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="others are not slowed")
def test_the_wake_of_a_stopped_rotor_dies_out_altogether():
    """Rounding would hold a decaying lag for ever at a few times the least subnormal."""
    turbine = small_turbine()
    turbine = replace(turbine, aero_models=replace(turbine.aero_models, inflow_time_constant=0.2))
    still = Start(rotor_speed=0.0, pitch=(1.5,))
    scenario = Scenario(
        wind=uniform_wind(20.0), duration=25.0, controller=None, fixed_speed=True, start=still
    )
    clock = plan_clock(turbine, scenario)
    simulation, _ = prepare(turbine, scenario, clock)
    wake = simulation.system.rotor.states.array["axial_wake"]["value"]
    wake[:] = 1.0
    assert advance(simulation, clock.last_step) == GOING
    assert not wake.view(np.uint32).any()
    assert np.float32(1e-30) * np.float32(1e-10) > 0  # the caller's arithmetic is as it was
