"""A case file's changes and variants, and the study that runs them."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from support.batches import FakeSolver, entry, fake_batch, read_rows, write_case, write_controller
from support.commands import aerolast
from support.turbines import small_turbine, uniform_wind

from aerolast.basics.errors import InputError
from aerolast.case.changes import ChangesSection, VariantSection
from aerolast.design.study.compute import run_study, with_turbine
from aerolast.formats.schema import validate_document
from aerolast.formats.section_table import write_sections
from aerolast.model.alleviation import Flaps, IndividualPitch
from aerolast.model.variants.properties import (
    add_bend_twist_coupling,
    add_imbalance,
    scale_mass,
    scale_stiffness,
)
from aerolast.model.variants.reshaping import add_prebend, add_sweep
from aerolast.planning.expansion import load_case
from aerolast.planning.variants import vary
from aerolast.results.run_file import read_header
from aerolast.run.fingerprint import digest
from aerolast.solver.scenario import Scenario, Stepping
from aerolast.solver.simulation import simulate

RAMP = [0, 0.4, 1]
NO_CHANGE = {
    "blade_properties": "stored",
    "blade_sections": "blade.csv",
    "tower_sections": "tower.csv",
    "scale_blade_mass": {"span": RAMP, "factor": [1, 1, 1]},
    "scale_tower_mass": 1,
    "scale_blade_stiffness": {"factor": 1, "only": ["flap", "torsion"]},
    "scale_tower_stiffness": 1,
    "bend_twist_coupling": 0,
    "sweep": 0,
    "prebend": {"span": RAMP, "offset": [0, 0, 0]},
    "retwist_wind_speed": 8,
    "blade_damping": {"edge": 0.01},
    "dampers": [],
    "yaw_bearing": {"stiffness": "rigid"},
    "tip_brakes": {"drag_area": 1},
    "imbalance": {"mass_factor": [1, 1, 1], "pitch_offset_deg": [0, 0, 0]},
    "flaps": {"gain": 0},
    "individual_pitch": {"gain": 0},
    "tuning": "baseline",
    "controller": {"rated_power": 2e6},
}


def variant_of(turbine, keys, folder):
    section = validate_document(VariantSection, keys)
    return vary(turbine, ChangesSection(), {"a": section}, folder, external=False)[1][0].turbine


def loads_of(turbine):
    """In a wind that rises through rated, where every loop of the controller has its turn."""
    wind = uniform_wind(9.0, 0.2)
    mean = replace(wind.mean, time=np.array([0.0, 8.0]), speed=np.array([9.0, 16.0]))
    wind, stepping = replace(wind, mean=mean), Stepping(precision="double")
    history = simulate(turbine, Scenario(wind=wind, duration=12.0, stepping=stepping))
    assert history.channels["pitch1"].values[-1] > 0.1
    return np.hstack([history.loads["blade_root"][:, 0], history.loads["tower_base"]])


@pytest.fixture(scope="module")
def baseline_loads():
    return loads_of(small_turbine())


def test_every_key_has_a_case_of_no_change():
    always_change = {
        "platform",
        "layers",
        "teeter",
        "induction_generator",
        "tower_structural_damping",
    }
    assert NO_CHANGE.keys() == VariantSection.model_fields.keys() - always_change


@pytest.mark.parametrize("key", NO_CHANGE)
def test_no_change_gives_the_baselines_result(tmp_path, baseline_loads, key):
    for part in ("blade", "tower"):
        write_sections(small_turbine(), tmp_path / f"{part}.csv", part=part)
    loads = loads_of(variant_of(small_turbine(), {key: NO_CHANGE[key]}, tmp_path))
    difference = np.abs(loads - baseline_loads).max(axis=0) / np.abs(baseline_loads).max(axis=0)
    assert difference.max() < 1e-5


def test_each_key_calls_its_function(tmp_path):
    keys = {
        "Sweep": {"offset": 1.0, "start": 0.3, "exponent": 3},
        "prebend": 0.5,
        "scale_blade_mass": {"span": RAMP, "factor": [1, 1.2, 0.9]},
        "scale_tower_mass": 1.1,
        "scale_blade_stiffness": [{"factor": 0.9, "only": "Flap"}, 1.2],
        "scale_tower_stiffness": {"factor": 0.8, "only": ["side_side"]},
        "bend_twist_coupling": 0.1,
        "imbalance": {"pitch_offset_deg": [0, 0.3, -0.3]},
        "flaps": {"max_angle_deg": 5, "max_rate_deg_per_s": 20, "actuator_frequency_rad_per_s": 9},
        "individual_pitch": True,
    }
    turbine = scale_mass(small_turbine(), [1, 1.2, 0.9], span=RAMP)
    turbine = scale_mass(turbine, 1.1, part="tower")
    turbine = scale_stiffness(scale_stiffness(turbine, 0.9, only="flap"), 1.2)
    turbine = scale_stiffness(turbine, 0.8, only="side_side", part="tower")
    turbine = add_sweep(add_bend_twist_coupling(turbine, 0.1), 1.0, start=0.3, exponent=3)
    turbine = add_imbalance(add_prebend(turbine, 0.5), pitch_offset_deg=[0, 0.3, -0.3])
    flaps = Flaps(max_angle_deg=5, max_rate_deg_per_s=20, actuator_frequency_rad_per_s=9)
    turbine = replace(turbine, flaps=flaps, individual_pitch=IndividualPitch())
    assert digest(variant_of(small_turbine(), keys, tmp_path)) == digest(turbine)


def test_variants_build_on_the_changes(tmp_path):
    changes = {"flaps": {"chord_share": 0.3}, "scale_blade_mass": 1.1}
    variants = {"a": {"flaps": {"gain": 0.8}}, "b": {"flaps": False}}
    batch = load_case(write_case(tmp_path, changes=changes, variants=variants))
    eager, bare = (variant.turbine for variant in batch.variants)
    assert (eager.flaps, bare.flaps) == (Flaps(chord_share=0.3, gain=0.8), None)
    plain = load_case(write_case(tmp_path)).turbine
    assert bare.blade.beam.mass == approx(1.1 * plain.blade.beam.mass)


@pytest.mark.parametrize(
    ("variants", "message"),
    [
        ({" ": {"sweep": 1}}, "needs a name"),
        ({"a b": {"sweep": 1}, "a\xa0b": {"sweep": 2}}, "this name is taken"),
        ({"Baseline": {"sweep": 1}}, "this name is taken"),
        ({"a": {"sweep": 1}, "A": {"sweep": 2}}, "this name is taken"),
        ({"a": None}, "variants.a: changes nothing"),
        ({"a": {"swep": 1}}, "variants.a.swep: unknown key; did you mean 'sweep'"),
        ({"a": {"sweep": None}}, "variants.a, sweep: has no value"),
        ({"a": {"flaps": 3}}, "must be true, false, or a mapping"),
        ({"a": {"flaps": {"max_angle_deg": 50}}}, "flaps, max_angle_deg: must be above 0"),
        ({"a": {"blade_sections": "none.csv"}}, "blade_sections: the file 'none.csv' does not"),
        ({"a": {"controller": {"cut_out": 20}}}, "cut_out: must be the baseline's"),
    ],
)
def test_a_bad_variant_is_refused_before_anything_runs(tmp_path, variants, message):
    result = aerolast("run", write_case(tmp_path, variants=variants), "-o", tmp_path / "out")
    assert result.status == 2
    assert message in result.err
    assert not (tmp_path / "out").exists()


def test_a_library_takes_no_individual_pitch(tmp_path):
    keys = {"controller": write_controller(tmp_path), "changes": {"individual_pitch": True}}
    with pytest.raises(InputError, match="a library is in control"):
        load_case(write_case(tmp_path, **keys))


def test_a_factor_in_per_cent_is_warned_of(tmp_path):
    batch = load_case(write_case(tmp_path, variants={"a": {"scale_blade_mass": 110}}))
    assert any(note.place == "variants.a, blade mass" for note in batch.notes)


def test_a_turbine_must_fit_the_baselines_wind(tmp_path):
    batch = fake_batch(tmp_path)
    wide = replace(batch.turbine, hub=replace(batch.turbine.hub, radius=25.0))
    with pytest.raises(InputError, match="wind grid"):
        with_turbine(batch, wide)


def test_variants_run_in_the_baselines_winds_and_failures_are_told(tmp_path):
    solver = FakeSolver(faults={19: "controller"})
    batch = fake_batch(tmp_path, entry(wind_speeds=[13, 19]), solver=solver)
    study = run_study(batch, tmp_path / "out", {"swept": add_sweep(batch.turbine, 8)}, jobs=1)
    # This solver's loads are a function of the wind field's bytes alone.
    assert study.comparisons["swept"].largest_change == 0
    assert [run.name for run in study.results["swept"].failed] == ["dlc1.1_ws19_yaw0_seed1"]
    assert not study.complete


def test_a_study_from_the_command_line(tmp_path):
    keys = {"scale_blade_mass": 1.2, "flaps": {"gain": 0.3}}
    runs, out = entry(wind_speeds=[19], duration=10, transient=5), tmp_path / "out"
    case = write_case(tmp_path, runs, variants={"heavy 1.2": keys})
    result = aerolast("run", case, "-o", out, "-j", 1)
    assert result.status == 0
    assert "flap rate RMS" in result.out

    rows = {row["quantity"]: row for row in read_rows(out / "study.csv")}
    assert float(rows["blade mass"]["change"]) == approx(0.2)
    assert float(rows["fatigue root edgewise moment"]["change"]) == approx(0.2, abs=0.05)
    assert (rows["flap gain"]["baseline"], rows["flap gain"]["value"]) == ("", "0.3")
    heavy = out / "variants" / "heavy 1.2"
    for folder, column in ((out, "baseline"), (heavy, "value")):
        envelopes = read_rows(folder / "envelopes.csv")
        largest = max(abs(float(row["My"])) for row in envelopes if row["sensor"] == "blade_00")
        assert float(rows["extreme root edgewise moment"][column]) == approx(largest)
    assert (out / "study_blade.png").read_bytes().startswith(b"\x89PNG")

    # A stored run can be repeated from its header, and is reused until its variant changes.
    stored = read_header(heavy / "runs" / "dlc1.1_ws19_yaw0_seed1.h5").inputs["case"]["variants"]
    for variants, to_run in ((stored, "0"), ({"heavy 1.2": keys | {"sweep": 1}}, "1")):
        case = write_case(tmp_path, runs, variants=variants)
        lines = aerolast("run", case, "-o", out, "--dry-run").out.splitlines()
        assert next(line for line in lines if "heavy 1.2" in line).split()[-1] == to_run


def test_a_faster_variant_is_told_that_it_keeps_the_baselines_trip(tmp_path):
    def warnings(*events):
        batch = load_case(write_case(tmp_path, entry(events=list(events))))
        faster = replace(batch.turbine.regulation, rated_rotor_speed=1.0)
        notes = with_turbine(batch, replace(batch.turbine, regulation=faster)).notes
        return [note.text for note in notes if "overspeed trip" in note.text]

    assert "changes rated_rotor_speed, but" in warnings("overspeed_trip")[0]
    assert not warnings()
