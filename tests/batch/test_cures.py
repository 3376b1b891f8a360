"""A locked rotor in a storm from the side, whose blades feed on the stall."""

import json
from math import pi, radians

import numpy as np
import pytest
from support.batches import read_rows, write_case
from support.commands import aerolast
from support.reports import read_page
from support.turbines import small_turbine, uniform_wind

from aerolast import load_case, load_turbine, parked_diagram, run_batch
from aerolast.linear.naming import Tracker
from aerolast.linear.neutral import neutral_damping, present_damping, with_damping
from aerolast.linear.plant import Plant, Point, Setup
from aerolast.solver.scenario import Scenario, Start
from aerolast.solver.simulation import simulate

WIND, YAW = 45.0, 30.0
GRID = {"lateral_points": 5, "vertical_points": 5}


def test_a_small_vibration_grows_under_the_neutral_damping_and_dies_over_it():
    turbine = load_turbine("iea15")
    point = Point(WIND, 0.0, pi / 2, radians(YAW))
    neutral = neutral_damping(turbine, Setup(parked=True, locked=True, gravity=True), [point])
    assert neutral.mode.unstable
    start = Start(rotor_speed=0, pitch=(pi / 2,) * 3, blade_tips=(0.002, 0.002))
    keys = {"controller": None, "fixed_speed": True, "start": start, "yaw": radians(YAW)}
    growth = []
    for share in (0.8, 1.25):
        damped = with_damping(turbine, {name: share * x for name, x in neutral.damping.items()})
        history = simulate(damped, Scenario(wind=uniform_wind(WIND), duration=60, **keys))
        tips = np.array([history.channels[f"tip_edge_deflection{n}"].values for n in "123"])
        growth.append(np.ptp(tips[:, -200:], axis=1).max() / np.ptp(tips[:, 600:800], axis=1).max())
    assert growth[0] > 1 > growth[1]


@pytest.mark.parametrize("rotor_speed", [0.0, 0.95])
def test_the_neutral_damping_is_so_for_a_turbine_that_is_built_with_it(rotor_speed):
    turbine, setup = load_turbine("iea15"), Setup(parked=not rotor_speed)
    point = Point(29.0, rotor_speed, 0.38) if rotor_speed else Point(57.0, 0.0, pi / 2, 0.64, 2.1)
    neutral = neutral_damping(turbine, setup, [point])
    plant = Plant(with_damping(turbine, neutral.damping), setup)
    modes = Tracker(plant.layout).modes(plant.linearise(point), rotor_speed)
    assert neutral.mode.damping_ratio < -0.005
    assert min(mode.damping_ratio for mode in modes if mode.oscillates) == pytest.approx(
        0, abs=3e-4
    )


def test_each_family_gets_the_damping_that_it_is_given():
    wanted = {"edge": 0.03, "flap": 0.02, "torsion": 0.05, "tower": 0.04}
    assert present_damping(with_damping(small_turbine(), wanted)) == pytest.approx(wanted, rel=0.03)


def test_a_batch_says_what_cures_it_and_that_does(tmp_path):
    storm = {
        "name": "storm",
        "wind_model": "ewm_turbulent",
        "wind_speeds": [WIND],
        "state": "locked",
    }
    storm |= {"yaw_errors": [0, YAW], "duration": 90, "transient": 10, "seeds": [1]}
    settings = {"wind": {"grid": GRID}, "aerodynamics": {"stall_model": "four_state"}}
    case, folder = write_case(tmp_path, storm, **settings), tmp_path / "out"
    said = aerolast("run", case, "-o", folder, "-j", 1).err
    (cure,) = read_rows(folder / "cures.csv")
    assert (cure["group"], cure["cured"]) == ("storm_ws45_yaw30", "True")
    assert float(cure["mode_damping"]) < 0
    assert float(cure["root_bending_tried"]) < float(cure["root_bending"])
    assert {row["run"] for row in read_rows(folder / "envelopes_stable.csv")} == {
        "storm_ws45_yaw0_seed1"
    }
    assert "Damping of the parked rotor" in read_page(folder).text

    stored = (folder / "cures/storm_ws45_yaw30_seed1.h5").stat().st_mtime_ns
    assert len(run_batch(load_case(case), folder).cures) == 1
    assert (folder / "cures/storm_ws45_yaw30_seed1.h5").stat().st_mtime_ns == stored

    (folder / "cures/storm_ws45_yaw30_seed1.h5").unlink()
    seen = []  # now it is sought beside the envelopes, for a run that is reused
    run_batch(load_case(case), folder, jobs=2, meanwhile=seen.append)
    assert (read_rows(folder / "cures.csv"), len(seen)) == ([cure], 1)

    case.write_text(case.read_text() + said.split("To try it: `")[1].split("`")[0])
    result = run_batch(load_case(case), folder, jobs=1)
    assert (result.envelopes.unstable, result.cures) == ({}, ())
    assert not {"cures.csv", "envelopes_stable.csv"} & {path.name for path in folder.iterdir()}


def test_the_map_holds_each_diagrams_least_damping(tmp_path):
    keys = "--parked", "--yaw", "0,30", "--pitch", "70,90", "--azimuth", 20, "--json"
    records = json.loads(aerolast("campbell", "iea15", *keys, "-o", tmp_path).out)
    (point,) = parked_diagram("iea15", yaw_errors_deg=[30], pitch_deg=70, azimuth_deg=20).points
    least = min(mode.damping_ratio for mode in point.modes if mode.oscillates)
    assert (records[1]["pitch_deg"], records[1]["yaw_error_deg"]) == (70, 30)
    assert records[1]["damping_ratio"] == pytest.approx(least, abs=1e-4)
    assert len(read_rows(tmp_path / "parked_damping.csv")) == 4
    assert "single angle" in aerolast("campbell", "iea15", "--rpm", 1, "--pitch", "0,5").err
