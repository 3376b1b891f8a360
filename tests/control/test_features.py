"""The built-in controller's optional features: in runs, in steady states and in linear models."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from support.decay import nearest_pole
from support.regulated import kicked, one_inertia, regulated
from support.turbines import small_turbine, uniform_wind
from support.winds import definition

from aerolast.analysis.stability.campbell import campbell_diagram
from aerolast.control.events import Stop
from aerolast.model.regulation_features import Damper, Notch, Schedule, SpeedExclusion
from aerolast.solver.scenario import Scenario, Start, Stepping
from aerolast.solver.simulation import plan_clock, prepare, simulate
from aerolast.solver.steady.rotor import axisymmetric
from aerolast.solver.stepping.time_loop import advance
from aerolast.solver.tuning.regulator import tune
from aerolast.structure.modes import tower_modes
from aerolast.summary.rainflow import equivalent_load
from aerolast.wind.definition import build_wind
from aerolast.wind.field import MeanFlow, WindField
from aerolast.wind.grid import GridOptions

RATIOS = {"tower fore-aft 1": 0.04, "tower side-side 1": 0.01, "drivetrain 1": 0.03}
DAMPERS = {
    name: Damper(ratio=ratio)
    for name, ratio in zip(
        ("fore_aft_damping", "side_side_damping", "drivetrain_damping"),
        RATIOS.values(),
        strict=True,
    )
}
ZONE = SpeedExclusion(speeds=(1.1, 1.35))
RAMP = Schedule(np.array([20.0, 30.0]), np.array([1.7, 1.0]))


@cache
def level(**settings):
    return regulated(axisymmetric(small_turbine()), **settings)


def closed_loop(turbine, wind, **options):
    return campbell_diagram(turbine, wind_speeds=[wind], closed_loop=True, **options).points[0]


def changing_wind(time, speed):
    return WindField(mean=MeanFlow(reference_height=80.0, time=time, speed=speed))


def channels_of(turbine, **scenario):
    history = simulate(turbine, Scenario(**scenario))
    return {name: item.values.astype(float) for name, item in history.channels.items()}


def test_dampers_add_the_damping_that_is_asked_for():
    """In partial load, where the pitch loop does not share in the tower's mode."""
    plain, damped = closed_loop(level(), 8.0), closed_loop(level(**DAMPERS), 8.0)
    for name, ratio in RATIOS.items():
        added = damped.mode(name).damping_ratio - plain.mode(name).damping_ratio
        assert added == approx(ratio, rel=0.3), name


def test_a_damped_run_rings_as_the_linear_model_does():
    notches = (Notch("blade_passing"), Notch(4.0, 0.3, 0.2))
    turbine = level(**DAMPERS, notch_filters=notches)
    modes, point = closed_loop(turbine, 16.0), tune(turbine).point(16.0)
    start = Start(
        rotor_speed=1.7, pitch=(point.pitch,) * 3, tower_top=(0.01, 0.01), blade_tips=(0.0, 0.01)
    )
    fine = Stepping(time_step=0.004, output_step=0.1)
    run = channels_of(turbine, wind=uniform_wind(16.0), duration=40, start=start, stepping=fine)
    signals = ("tower_top_deflection_x", "tower_top_deflection_y", "shaft_twist", "pitch1")
    for name, signal in zip([*RATIOS, "regulator 1"], signals, strict=True):
        mode = modes.mode(name)
        frequency, damping = nearest_pole(run[signal][20:], 0.1, mode.eigenvalue)
        assert frequency == approx(mode.frequency, rel=0.01), name
        assert damping == approx(mode.damping_ratio, rel=0.05), name


@pytest.mark.parametrize("tower_stiffness", [1.0, 0.3])
def test_the_fore_aft_damper_lowers_the_towers_fatigue_with_the_pitch_loop_closed(tower_stiffness):
    """One that only led would feed the pitch loop's mode, which lies just under the tower's."""
    tower = small_turbine().tower
    sections = replace(
        tower.beam.sections, stiffness=tower_stiffness * tower.beam.sections.stiffness
    )
    turbine = replace(
        small_turbine(), tower=replace(tower, beam=replace(tower.beam, sections=sections))
    )
    wind = build_wind(
        definition(
            speed=22.0,
            hub_height=turbine.hub_height,
            rotor_diameter=2 * turbine.rotor_radius,
            grid=GridOptions(lateral_points=7, vertical_points=7, time_step=0.25),
        )
    )
    plain, damped = (
        equivalent_load(
            simulate(one, Scenario(wind=wind, duration=300)).loads["tower_base"][:, 4], 4, 300
        )
        for one in (turbine, regulated(turbine, fore_aft_damping=Damper()))
    )
    assert damped < 0.97 * plain


def test_the_fore_aft_damper_rests_on_a_stopped_turbine():
    stop = Stop(time=1.0, kind="normal", pitch_rate=0.2)
    run = channels_of(level(**DAMPERS), wind=uniform_wind(16.0), duration=20, events=(stop,))
    assert np.ptp(run["tower_top_deflection_x"][-100:]) > 0.01
    assert run["pitch1"][-100:] == approx(np.pi / 2, abs=1e-5)


def test_a_damper_with_nothing_to_damp_is_reported():
    turbine = one_inertia(**DAMPERS, notch_filters=(Notch("tower"),))
    notes = simulate(turbine, Scenario(wind=uniform_wind(16.0), duration=1)).notes
    places = {note.place.removeprefix("controller.") for note in notes}
    assert places == {*DAMPERS, "notch_filters, tower"}


@pytest.mark.parametrize(("notch", "left"), [(Notch(3.0), 0.0), (Notch(3.0, depth=0.4), 0.4)])
def test_a_notch_leaves_its_depth_of_a_swing_in_speed(notch, left):
    time = np.arange(0, 60, 0.05)
    wind = changing_wind(time, 7.0 + 0.3 * np.sin(3.0 * time))

    def swing(turbine):
        torque = channels_of(turbine, wind=wind, duration=59)["generator_torque"][-419:]
        return abs(np.gradient(torque) @ np.exp(3j * 0.05 * np.arange(419)))  # ten periods

    assert swing(one_inertia(notch_filters=(notch,))) / swing(one_inertia()) == approx(
        left, abs=0.02
    )


def test_named_notches_lie_on_their_modes():
    names = ("tower", "drivetrain", "blade_passing")
    tower, drivetrain, passing = tune(
        level(notch_filters=tuple(map(Notch, names)))
    ).settings.notch_filters
    modes = campbell_diagram(level(), wind_speeds=[18]).points[0]
    assert tower.at == approx(2 * np.pi * modes.mode("tower fore-aft 1").frequency, rel=0.03)
    assert drivetrain.at == approx(2 * np.pi * modes.mode("drivetrain 1").frequency, rel=0.03)
    assert (passing.at, passing.per_revolution) == (3, True)


def test_an_exclusion_zone_is_crossed_where_a_free_rotor_would_leave_it():
    turbine, free = one_inertia(speed_exclusion=ZONE), tune(one_inertia())
    down, up = tune(turbine).settings.speed_exclusion.winds
    assert [free.point(wind).rotor_speed for wind in (down, up)] == approx([1.1, 1.35], rel=2e-3)
    time, winds = np.array([0, 400, 800]), np.array([down - 0.5, up + 0.5, down - 0.5])
    run = channels_of(turbine, wind=changing_wind(time, winds), duration=800)
    speed, wind = run["rotor_speed"], run["rotor_wind_speed"]
    assert np.mean(abs(speed - 1.225) < 0.1) < 0.025  # a free rotor spends 0.4 of the time there
    crossings = np.flatnonzero(np.diff(speed > 1.225))
    assert wind[crossings] == approx([up + 0.09, down - 0.09], abs=0.05)  # for the filter's lag


@pytest.mark.parametrize(("share", "speed"), [(0.3, 1.1), (0.7, 1.35)])
def test_a_run_starts_and_stays_on_an_edge_of_the_zone(share, speed):
    turbine = one_inertia(speed_exclusion=ZONE)
    wind = np.interp(share, [0, 1], tune(turbine).settings.speed_exclusion.winds)
    assert tune(turbine).point(wind).rotor_speed == speed
    run = channels_of(turbine, wind=uniform_wind(wind), duration=40)
    assert run["rotor_speed"] == approx(speed, rel=1e-3)
    held = closed_loop(level(speed_exclusion=ZONE), wind).mode("regulator 1")
    assert 2 * np.pi * held.frequency == approx(0.25 * 1.7, rel=0.15)  # the torque loop's poles


def test_the_tuned_zone_is_where_the_blades_passing_meets_the_tower():
    resonant = 2 * np.pi * tower_modes(level())[0].frequency / 3
    wide = tune(level(speed_exclusion=SpeedExclusion(), min_rotor_speed=0.5 * resonant))
    assert wide.settings.speed_exclusion.speeds == approx(
        (0.9 * resonant, 1.1 * resonant), rel=0.02
    )
    narrow = tune(level(speed_exclusion=SpeedExclusion(), min_rotor_speed=resonant))
    assert narrow.settings.min_rotor_speed == approx(1.1 * resonant, rel=0.02)
    assert "holds the least speed" in narrow.notes[0].text
    (note,) = tune(level(speed_exclusion=SpeedExclusion(speeds=(1.6, 1.8)))).notes
    assert "is left out" in note.text


@pytest.mark.parametrize(
    ("settings", "speed"),
    [
        ({"storm_ramp_down": RAMP}, 1.42),
        ({"storm_ramp_down": RAMP, "constant_power": True, "wind_estimator": True}, 1.42),
        ({"storm_ramp_down": True}, 1.7 * 20 / 24),
    ],
)
def test_a_storm_lowers_speed_and_power_together(settings, speed):
    turbine = one_inertia(**settings)
    point, run = tune(turbine).point(24.0), kicked(turbine, 24.0, 0.05, 100)
    assert [point.rotor_speed, run["rotor_speed"][-1]] == approx([speed] * 2, rel=5e-3)
    assert run["power"][-1] == approx(2e6 * speed / 1.7, rel=5e-3)
    assert run["pitch1"][-1] == approx(point.pitch, abs=3e-3)


@pytest.mark.parametrize(("before", "after"), [(5.0, 7.5), (10.0, 12.0), (22.0, 17.0)])
def test_the_estimate_follows_the_wind_at_the_filters_pace(before, after):
    turbine = one_inertia(wind_estimator=True)
    scenario = Scenario(wind=changing_wind([0.0, 0.1], [before, after]), duration=100)
    clock = plan_clock(turbine, scenario)
    simulation, _ = prepare(turbine, scenario, clock)
    shares = []
    for time in (10.0, 100.0):
        advance(simulation, round(time / clock.step))
        shares.append((simulation.control.regulator.wind_speed - before) / (after - before))
    assert shares[0] == approx(1 - np.exp(-1), abs=0.12)
    assert shares[1] == approx(1, abs=0.03)


def test_the_estimator_knows_only_the_torque():
    """In air that is half as dense as it believes, it takes the wind for a lighter one."""
    tuned = tune(one_inertia(wind_estimator=True, storm_ramp_down=RAMP))
    thin = replace(tuned.turbine.environment, air_density=0.6)
    turbine = replace(tuned.turbine, regulation=tuned.settings, environment=thin)
    assert kicked(turbine, 24.0, 0.0, 150)["rotor_speed"][-1] > 1.42 * 1.03


@pytest.mark.parametrize("estimator", [False, True])
@pytest.mark.parametrize("wind", [9.7, 23.0])
def test_the_schedules_answer_a_gust_as_in_the_linear_model(wind, estimator):
    """Peak shaving acts at the first wind, and the storm's ramp at the second."""
    from scipy.signal import lsim

    turbine = level(storm_ramp_down=RAMP, wind_estimator=estimator)
    model, time = closed_loop(turbine, wind, matrices=True).model, np.arange(0, 30.01, 0.05)
    gust, options = 0.04 * (1 - np.exp(-time)), {"transient": 100, "duration": 30}
    run = channels_of(turbine, wind=changing_wind(time, wind + gust), **options)
    rows = [model.outputs.index(name) for name in ("rotor_speed", "pitch collective")]
    system = (model.A, model.B[:, :1], model.C[rows], model.D[rows, :1])
    for name, linear in zip(("rotor_speed", "pitch1"), lsim(system, gust, time)[1].T, strict=True):
        assert run[name] - run[name][0] == approx(linear, abs=0.08 * abs(linear).max()), name


@pytest.mark.parametrize("at_hub", [False, True])
def test_an_anemometer_on_the_hub_does_not_see_that_the_rotor_is_yawed(at_hub):
    turbine = one_inertia(storm_ramp_down=RAMP, hub_anemometer=at_hub)
    run = channels_of(turbine, wind=uniform_wind(26.0), yaw=0.4, duration=100)
    known = 26.0 if at_hub else 26.0 * np.cos(0.4)
    assert run["rotor_speed"][-200:].mean() == approx(RAMP(known), rel=2e-3)
