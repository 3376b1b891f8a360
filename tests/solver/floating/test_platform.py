from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation
from support.floaters import (
    AREA,
    CHAIN,
    DRAFT,
    GRAVITY,
    RADIUS,
    WATER,
    floating,
    heave_flow,
    heave_impedance,
    lines,
    moored_spar,
    parked,
    spar,
    values,
)
from support.turbines import small_turbine, uniform_wind

from aerolast import (
    campbell_diagram,
    load_turbine,
    platform_response,
    scale_stiffness,
    steady_states,
    write_platform_response,
)
from aerolast.analysis.platform.compute import period_and_damping
from aerolast.analysis.stability.modes import structural_modes
from aerolast.model.floating.mooring import BrokenLine, Mooring
from aerolast.model.floating.platform import MOTIONS
from aerolast.model.offshore.sea import RegularWave, Sea
from aerolast.numerics.spatial import first_moment
from aerolast.sea.dispersion import wave_number
from aerolast.solver.scenario import Scenario
from aerolast.solver.simulation import simulate
from aerolast.solver.tuning.regulator import tune
from aerolast.structure.floating.statics import statics
from aerolast.structure.floating.strips import members_added_volume

WEIGHT = WATER.density * GRAVITY


def test_a_spar_heaves_as_its_draft_says():
    history = parked(floating(spar()), 60.0, (0, 0, 1.0, 0, 0, 0))
    period, damping = period_and_damping(history.time, values(history, "platform_heave"))
    assert period == approx(2 * np.pi * np.sqrt(DRAFT / GRAVITY), rel=1e-3)
    assert abs(damping) < 1e-4


def test_a_free_platform_keeps_its_energy_through_large_turns():
    stiff = scale_stiffness(scale_stiffness(small_turbine(), 100, part="tower"), 100, part="blade")
    turbine = floating(spar(added_mass=0.0), turbine=stiff)
    history = parked(turbine, 100.0, (0, 0, 1.0, 0.25, -0.3, 1.0), pitch=0.0)
    motion = np.column_stack([values(history, f"platform_{name}") for name in MOTIONS])
    turns, inertia = Rotation.from_euler("xyz", motion[:, 3:]), statics(turbine).inertia
    middle = turns[1:-1]
    own = [
        middle.inv().apply(motion[2:, :3] - motion[:-2, :3]),
        (turns[:-2].inv() * turns[2:]).as_rotvec(),
    ]
    rates = np.hstack(own) / (2 * history.time[1])
    kinetic = np.einsum("ti,ij,tj->t", rates, inertia, rates) / 2
    heave, cos = motion[1:-1, 2], middle.as_matrix()[:, 2, 2]
    lifted = GRAVITY * (inertia[0, 0] * heave + middle.apply(first_moment(inertia))[:, 2])
    wet = DRAFT - heave / cos  # the integral of the depth over a cylinder that is cut aslant
    sunk = WEIGHT * AREA * (wet**2 * cos / 2 + RADIUS**2 / 8 * (1 - cos**2) / cos)
    rung_out = history.time[1:-1] > 10  # the tower starts unbent
    assert np.ptp((kinetic + lifted + sunk)[rung_out]) < 1e-3 * kinetic.max()
    assert [note.place for note in history.notes if "reaches" in note.text] != []


def response(turbine, period):
    sea = Sea(waves=RegularWave(2.0, period), stretching="none")
    history = parked(turbine, 4 * period, transient=400.0, sea=sea)
    turning = np.exp(-2j * np.pi * history.time[:-1] / period)
    return 2 * np.mean(values(history, "platform_heave")[:-1] * turning)


@pytest.mark.parametrize("period", [8.0, 18.0])
def test_the_response_in_potential_flow_is_that_of_the_frequency_domain(period):
    platform = replace(spar(), tubes=(), plates=(), potential_flow=heave_flow())
    frequency = 2 * np.pi / period
    dynamic = GRAVITY * AREA - (AREA * DRAFT + 300.0) * frequency**2
    wanted = GRAVITY * (30 + 10j) / (dynamic + 1j * frequency * heave_impedance(frequency))
    assert response(floating(platform), period) == approx(wanted, rel=0.03)


def test_a_heeled_spar_in_potential_flow_yaws_without_its_added_inertia_in_roll():
    own = replace(spar(), stiffness=np.diag([1e5, 1e5, 0, 0, 0, 3e7]))
    flow = replace(heave_flow(), added_mass=members_added_volume(own), radiation=None)
    periods = []
    for platform in (own, replace(own, tubes=(), plates=(), potential_flow=flow)):
        heeled = replace(platform, preload=np.array([0, 0, 0, 0, 6e7, 0]))
        history = parked(floating(heeled), 60.0, (0, 0, 0, 0, 0, 0.05))
        assert values(history, "platform_pitch").mean() > np.radians(5)
        yaw = values(history, "platform_yaw")
        periods.append(period_and_damping(history.time, yaw - yaw.mean())[0])
    assert periods[1] == approx(periods[0], rel=0.01)


def test_the_waves_pressure_on_the_keel_heaves_a_spar():
    damping, frequency = 4e5, 2 * np.pi / 20
    turbine = floating(replace(spar(), damping=np.diag([1e8, 1e8, damping, 1e11, 1e11, 0])))
    number = wave_number(np.array([frequency]), WATER.depth, GRAVITY)[0]
    force = WEIGHT * AREA * np.cosh(number * (WATER.depth - DRAFT)) / np.cosh(number * WATER.depth)
    dynamic = WATER.density * AREA * (GRAVITY - DRAFT * frequency**2) + 1j * frequency * damping
    assert response(turbine, 20.0) == approx(force / dynamic, rel=0.01)


def test_the_linear_model_names_the_six_modes_and_has_the_waters_memory():
    platform = replace(moored_spar().platform, tubes=(), plates=(), potential_flow=heave_flow())
    modes = {mode.name: mode for mode in structural_modes(floating(platform), locked=True)}
    assert {f"platform {name}" for name in MOTIONS} | {"tower fore-aft 1"} <= set(modes)
    s, held = modes["platform heave"].eigenvalue, statics(floating(platform))
    terms = (held.inertia + held.added_mass)[2, 2] * s**2, held.stiffness[2, 2]
    memory = WATER.density * s * heave_impedance(abs(s))
    assert abs(sum(terms) + memory) < 0.1 * abs(memory)


@pytest.mark.parametrize("clump", [0.0, 8e3])
def test_lumped_masses_come_to_rest_on_the_catenary(clump):
    parts = replace(CHAIN, length=440.0, clump_mass=clump), replace(CHAIN, length=80.0, segments=8)
    found = [
        parked(floating(spar(Mooring(lines=lines(*parts), dynamic=dynamic))), 5.0)
        for dynamic in (False, True)
    ]
    catenary, lumped = (values(history, "fairlead_tension_line2") for history in found)
    assert np.ptp(catenary) < 1e-4 * catenary[0]
    assert lumped == approx(catenary, rel=0.02)


def test_a_broken_line_lets_the_platform_go():
    turbine = moored_spar(dynamic=True)
    history = parked(turbine, 40.0, broken_line=BrokenLine(1, 10.0))
    tension, surge = values(history, "fairlead_tension_line1"), values(history, "platform_surge")
    assert tension[history.time < 9.9].min() > 1e5
    assert not tension[history.time > 10.1].any()
    assert surge[-1] - surge[0] > 2


def test_a_run_starts_in_its_floating_equilibrium_and_the_controller_keeps_it():
    turbine = moored_spar(air=True)
    history = simulate(turbine, Scenario(wind=uniform_wind(14.0), duration=300.0))
    pitch, thrust = values(history, "platform_pitch"), values(history, "thrust").mean()
    whole = statics(turbine)
    load = whole.load + thrust * np.array([1, 0, 0, 0, turbine.hub_height, 0])
    assert pitch[0] == approx(np.linalg.solve(whole.stiffness, load)[4], rel=0.1)
    assert np.ptp(pitch[history.time > 200]) < 0.02 * pitch[0]
    assert (
        abs(values(history, "tower_top_deflection_x")).max()
        < 0.5
        < values(history, "platform_offset").min()
    )


def test_the_closed_loop_damps_the_pitch_that_a_fixed_turbines_gains_would_feed():
    turbine = load_turbine("iea15-semi")
    fixed = tune(replace(turbine, platform=None, water=None)).settings
    dampings = [
        campbell_diagram(each, [13.0], closed_loop=True)
        .points[0]
        .mode("platform pitch")
        .damping_ratio
        for each in (replace(turbine, regulation=replace(fixed, floating_feedback=False)), turbine)
    ]
    assert dampings[0] < 0 < 0.05 < dampings[1]


@pytest.mark.parametrize("name", ["iea15-semi", "iea22-semi"])
def test_the_closed_loop_leaves_no_slow_mode_unstable_above_rated_wind(name):
    turbine = load_turbine(name)
    winds = [tune(turbine).rated_wind_speed + 0.3, 16.0]
    for point in campbell_diagram(turbine, winds, closed_loop=True).points:
        assert {f"platform {motion}" for motion in MOTIONS} <= {mode.name for mode in point.modes}
        assert point.mode("platform surge").damping_ratio > 0.01
        assert min(mode.damping_ratio for mode in point.modes if mode.frequency < 0.1) > -1e-3


def test_steady_states_have_the_heel_of_their_thrust():
    turbine = moored_spar(air=True)
    [record] = steady_states(turbine, points=[(8.0, 0.0, 13.0)]).records()
    whole = statics(turbine)
    load = whole.load + record["thrust"] * np.array([1, 0, 0, 0, turbine.hub_height, 0])
    wanted = np.linalg.solve(whole.stiffness, load)
    assert [record["offset"], np.radians(record["heel_deg"])] == approx(wanted[[0, 4]], rel=0.1)


def test_decays_and_operators_of_a_hull_in_potential_flow(tmp_path):
    turbine = floating(
        replace(moored_spar().platform, tubes=(), plates=(), potential_flow=heave_flow())
    )
    result, whole = platform_response(turbine), statics(turbine)
    at = result.frequency
    dynamic = whole.stiffness[2, 2] - (whole.inertia + whole.added_mass)[2, 2] * at**2
    wanted = WEIGHT * (30 + 10j) / (dynamic + 1j * at * WATER.density * heave_impedance(at))
    assert result.operators["heave"] == approx(wanted, rel=0.05)
    assert result.decays[4].period == approx(2 * np.pi / whole.frequencies[4], rel=0.03)
    assert len(write_platform_response(result, tmp_path)) == 4
