import numpy as np
import pytest
from pytest import approx
from support.regulated import kicked, one_inertia, regulated
from support.turbines import small_turbine, uniform_wind

from aerolast.solver.scenario import Scenario, Start
from aerolast.solver.simulation import simulate
from aerolast.solver.tuning.regulator import tune

RATED_TORQUE = 2e6 / (0.96 * 1.7)
RATIO = 90.0


@pytest.mark.parametrize("wind", [2.0, 4.0, 7.5, 10.3, 11.5, 18.0, 25.0])
@pytest.mark.parametrize("settings", [{}, {"constant_power": True}])
def test_a_run_returns_to_the_trajectory(wind, settings):
    """Just under rated wind it lingers on the way, where the two set points' shifts cancel."""
    turbine = one_inertia(**settings)
    point, run = tune(turbine).point(wind), kicked(turbine, wind, -0.05, 400 if wind < 3 else 200)
    assert run["rotor_speed"][-1] == approx(point.rotor_speed, rel=5e-3)
    assert run["pitch1"][-1] == approx(point.pitch, abs=1e-3)
    assert run["power"][-1] == approx(point.aero_power * 0.97 * 0.96, abs=4e3)


def test_partial_load_follows_the_square_of_the_speed():
    run = kicked(one_inertia(optimal_torque_gain=3e5, speed_filter_frequency=50.0), 7.0, 0.03, 30)
    assert run["generator_torque"][100:] * RATIO == approx(
        3e5 * run["rotor_speed"][100:] ** 2, rel=1e-3
    )


@pytest.mark.parametrize("constant_power", [False, True])
def test_full_load_holds_torque_or_power(constant_power):
    turbine = one_inertia(constant_power=constant_power, speed_filter_frequency=50.0)
    run = kicked(turbine, 18.0, 0.1, 10)
    speed, torque = run["rotor_speed"][20:], run["generator_torque"][20:] * RATIO
    assert speed.max() > 1.03 * 1.7
    assert torque == approx(RATED_TORQUE * (1.7 / speed if constant_power else 1), rel=5e-3)


@pytest.mark.parametrize("wind", [6.0, 9.0, 16.0])
def test_a_turbine_of_one_speed_holds_it_quietly(wind):
    run = kicked(one_inertia(min_rotor_speed=1.7), wind, 0.03, 100)
    assert run["rotor_speed"][-200:] == approx(1.7, rel=1e-3)
    assert np.ptp(run["generator_torque"][-200:]) * RATIO < 1e-3 * RATED_TORQUE


def test_a_torque_limit_under_rated_derates_the_turbine():
    run = kicked(one_inertia(max_torque=0.7 * RATED_TORQUE), 11.0, 0.03, 100)
    assert run["rotor_speed"][-1] == approx(1.7, rel=1e-3)
    assert run["power"][-1] == approx(0.7 * 2e6, rel=2e-3)


def test_rate_limits_hold_and_do_not_wind_the_integral_up():
    rate, torque_rate = np.radians(1.0), 0.05 * RATED_TORQUE
    turbine = one_inertia(max_pitch_rate=rate, max_torque_rate=torque_rate, constant_power=True)
    start = Start(rotor_speed=1.7, pitch=(np.radians(5.0),) * 3)
    channels = simulate(
        turbine, Scenario(wind=uniform_wind(18.0), duration=90, start=start)
    ).channels
    pitch, speed = channels["pitch1"].values, channels["rotor_speed"].values
    assert abs(channels["pitch_rate1"].values).max() == approx(rate, rel=1e-4)
    steps = np.diff(channels["generator_torque"].values) * RATIO
    assert abs(steps).max() / 0.05 == approx(torque_rate, rel=1e-2)
    assert speed.max() > 1.2 * 1.7
    # An integral that had wound up would go on raising the pitch after the overspeed is gone.
    assert speed[np.argmax(pitch)] > 1.7
    assert speed[-1] == approx(1.7, rel=1e-3)


@pytest.mark.parametrize("above_rated", [0.1, 0.7])
def test_the_flexible_turbine_holds_no_limit_cycle_above_rated(above_rated):
    turbine = small_turbine()
    pitch = kicked(turbine, tune(turbine).rated_wind_speed + above_rated, 0.03, 120)["pitch1"]
    assert np.ptp(pitch[:400]) > np.radians(1.0)
    assert np.ptp(pitch[-400:]) < np.radians(0.1)


def test_a_first_order_speed_filter_works_too():
    run = kicked(regulated(speed_filter_damping=0.0), 18.0, 0.05, 60)
    assert run["rotor_speed"][-200:].mean() == approx(1.7, rel=1e-3)


@pytest.mark.parametrize("unfiltered", [False, True])
def test_an_unfiltered_torque_loop_does_not_wait_for_the_speed_filter(unfiltered):
    turbine = one_inertia(
        torque_loop_unfiltered=unfiltered, torque_loop_frequency=1.0, speed_filter_frequency=0.5
    )
    swing = np.ptp(kicked(turbine, 4.0, 0.02, 80)["rotor_speed"][-400:])
    # A loop that is faster than its second-order filter has no phase margin.
    assert swing < 1e-4 if unfiltered else swing > 1e-2
