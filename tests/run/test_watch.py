import re
from dataclasses import dataclass, replace
from math import pi

import numpy as np
import pytest
from scipy.signal import lfilter
from support.histories import random_history
from support.turbines import BLADE_LENGTH, small_turbine, uniform_wind

from aerolast import load_turbine
from aerolast.basics.errors import Diverged
from aerolast.results.run import RunHeader
from aerolast.run.engine import Solver
from aerolast.run.watch import growing_vibration
from aerolast.solver.output.history import Channel
from aerolast.solver.scenario import Scenario, Start
from aerolast.structure.modes import blade_modes

STEP, FREQUENCY = 0.05, 1.3
TIME = np.arange(0, 120, STEP)
LARGE = 0.025 * BLADE_LENGTH
WAVE = np.sin(2 * pi * FREQUENCY * TIME)
WEIGHT = 0.3 * np.sin(1.7 * TIME)  # once a turn


def history(signal, channel="tip_edge_deflection2", time_step=0.02):
    signals = {channel: signal, "rotor_speed": 1.7, "rotor_wind_speed": 16, "pitch1": 0.2}
    signals |= {"wind_x": 16, "wind_y": 0, "yaw": 0, "azimuth": 1.7 * TIME}
    channels = {name: Channel(np.float32(value + 0 * TIME), "") for name, value in signals.items()}
    return replace(random_history(1, time_step=time_step), time=TIME, channels=channels)


def buffeting(seed, damping):
    """A stable mode, shaken by white noise."""
    radius, turn = np.exp(-damping * 2 * pi * FREQUENCY * STEP), 2 * pi * FREQUENCY * STEP
    noise = np.random.default_rng(seed).normal(size=len(TIME))
    signal = lfilter([1], [1, -2 * radius * np.cos(turn), radius**2], noise)
    return signal / signal.std()


@pytest.mark.parametrize(
    "amplitude",
    [
        pytest.param(0.2 * np.exp(0.04 * (TIME - 120)), id="still small, but exponential"),
        pytest.param(1.2 + 0 * TIME, id="a limit cycle that was reached in the transient"),
        pytest.param(1.4 * np.exp(-0.25 * abs(TIME - 50)), id="a burst, as in an overspeed"),
    ],
)
def test_a_vibration_that_feeds_itself_is_found(amplitude):
    found = growing_vibration(history(LARGE * amplitude * WAVE + WEIGHT), small_turbine())
    assert found.channel == "tip_edge_deflection2"
    assert found.frequency == pytest.approx(FREQUENCY, rel=0.03)
    assert found.amplitude == pytest.approx(LARGE * amplitude.max(), rel=0.2)


@pytest.mark.parametrize(
    "signal",
    [
        pytest.param(5 * WEIGHT * TIME / 120, id="forced once a turn"),
        pytest.param(0.02 * TIME, id="a drift"),
        pytest.param(0.3 * LARGE * WAVE, id="a small, steady vibration"),
        *(
            pytest.param(1.4 * LARGE * (at < TIME) * np.exp(0.04 * (at - TIME)) * WAVE, id="a kick")
            for at in (20, 20.4, 60.9, 117)
        ),
    ],
)
def test_forced_and_decaying_motion_is_not(signal):
    assert growing_vibration(history(signal), small_turbine()) is None


@pytest.mark.parametrize("damping", [0.005, 0.03])
def test_turbulence_on_a_lightly_damped_mode_raises_no_alarm(damping):
    signals = (0.2 * LARGE * buffeting(seed, damping) for seed in range(100))
    assert not any(growing_vibration(history(signal), small_turbine()) for signal in signals)


@dataclass
class Scripted(Solver):
    """Vibrates at its first step, and then does as it is told."""

    then: str

    def time_step(self, turbine, scenario):
        return scenario.stepping.time_step or 0.02

    def simulate(self, turbine, scenario, progress):
        step = self.time_step(turbine, scenario)
        if step < 0.02 and self.then == "diverge":
            raise Diverged("diverged at 9 s")
        sizes = {"alike": 1.5, "stronger": 2.1, "weaker": 0.9, "calm": 0.1}
        size = sizes[self.then] if step < 0.02 else 1.6
        return history(size * LARGE * WAVE, time_step=step)


@pytest.mark.parametrize(
    ("then", "step", "unstable", "said"),
    [
        ("alike", 0.02, True, "half the time step gives it too"),
        ("stronger", 0.01, True, "half the time step gives it too"),
        ("weaker", 0.01, True, "half the time step gives it too"),
        ("calm", 0.01, False, "it is numerical"),
        ("diverge", 0.02, True, "at half the time step failed"),
    ],
)
def test_half_the_step_tells_physics_from_numerics(monkeypatch, then, step, unstable, said):
    monkeypatch.setattr("aerolast.run.engine.summarise", lambda _: {})
    monkeypatch.setattr("aerolast.run.vibration_text._nearest_mode", lambda *_: "some mode")
    scenario = Scenario(wind=uniform_wind(16), duration=120)
    run = Scripted(then).run(small_turbine(), scenario, RunHeader())
    assert (run.history.time_step, "unstable" in run.header.labels) == (step, unstable)
    assert "1.30 Hz" in run.history.notes[-1].text
    assert said in run.history.notes[-1].text


def test_overspeed_in_high_wind_sets_the_blades_swinging_together():
    start = Start(rotor_speed=0.86, pitch=(0.43,) * 3, blade_tips=(0.0, 1.0))
    runaway = Scenario(wind=uniform_wind(28.7), duration=30, controller=None, start=start)
    said = Solver().run(load_turbine("iea15"), runaway, RunHeader()).header.labels["unstable"]
    assert re.search(r"mode is drivetrain 1 \(\d+ % edge collective 1", said)


@pytest.mark.parametrize(("burst", "repeated"), [(30, [32]), (112, [120])])
def test_a_run_is_repeated_only_until_its_vibration_has_set_in(monkeypatch, burst, repeated):
    def simulate(self, turbine, scenario, progress):
        durations.append(scenario.duration)
        return history(1.4 * np.exp(-0.25 * abs(TIME - burst)) * LARGE * WAVE)

    durations = []
    monkeypatch.setattr(Solver, "simulate", simulate)
    monkeypatch.setattr("aerolast.run.engine.summarise", lambda _: {})
    monkeypatch.setattr("aerolast.run.vibration_text._nearest_mode", lambda *_: "some mode")
    run = Solver().run(small_turbine(), Scenario(wind=uniform_wind(16), duration=120), RunHeader())
    assert "unstable" in run.header.labels
    assert durations[1:] == pytest.approx(repeated, abs=3)


def test_a_storm_from_the_side_sets_parked_blades_swinging_edgewise():
    turbine = load_turbine("iea15")
    edge = next(mode.frequency for mode in blade_modes(turbine) if mode.name == "edge 1")
    start = Start(rotor_speed=0, pitch=(pi / 2,) * 3, blade_tips=(0.5, 0.5))
    parked = Scenario(wind=uniform_wind(45), duration=80, controller=None, start=start)
    ahead, aside = (
        Solver().run(turbine, replace(parked, yaw=yaw), RunHeader()) for yaw in (0, pi / 6)
    )
    assert "unstable" not in ahead.header.labels
    assert aside.history.time[-1] == pytest.approx(80)
    assert "edgewise at the tip" in aside.header.labels["unstable"]
    assert "the nearest mode is edge" in aside.header.labels["unstable"]
    assert growing_vibration(aside.history, turbine).frequency == pytest.approx(edge, rel=0.2)
