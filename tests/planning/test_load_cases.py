"""The standard's table, users' changes to it, and their own load cases."""

import json
import re
import sys
from collections import Counter
from dataclasses import replace
from math import exp, pi, radians
from pathlib import Path

import pytest
from support.batches import COARSE_WIND, entry, write_case, write_controller
from support.commands import aerolast

from aerolast import InputError, check_input, load_case
from aerolast.case.iec_table import fault_safety_factor, rows_of
from aerolast.control.choices import BuiltInController, ExternalController
from aerolast.wind.definition import TURBULENT_MODELS

REPOSITORY = Path(__file__).parents[2]
THIN = {"dlc": "iec", "seeds": [1]}
RATED = 10.6


@pytest.fixture(autouse=True)
def no_tuning(monkeypatch):
    monkeypatch.setattr("aerolast.run.engine.Solver.rated_wind_speed", lambda *_: RATED)
    monkeypatch.setattr("aerolast.run.engine.Solver.operating_point", lambda *_: (0.7, 0.1))


@pytest.fixture
def plan(tmp_path):
    return lambda *entries, **keys: load_case(write_case(tmp_path, *entries, **keys))


def of(batch, load_case):
    return [run for run in batch.runs if run.load_case == load_case]


def speeds(runs):
    return list(dict.fromkeys(run.wind.hub_speed for run in runs))


def test_the_full_set_has_the_standards_winds_and_factors():
    batch = load_case(REPOSITORY / "cases" / "iec_full.yaml")
    found = {}
    for run in batch.runs:
        found.setdefault((run.wind.model, run.safety_factor), set()).add(run.dlc)
    assert found == {
        ("ntm", 1.35): {"1.1", "2.1", "5.1"},
        ("etm", 1.35): {"1.3"},
        ("ecd", 1.35): {"1.4"},
        ("ews", 1.35): {"1.5"},
        ("eog", 1.35): {"3.2", "4.2"},
        ("edc", 1.35): {"3.3"},
        ("ewm_turbulent", 1.35): {"6.1", "6.3"},
        ("ntm", 1.1): {"2.2"},
        ("eog", 1.1): {"2.3"},
        ("ewm_turbulent", 1.1): {"6.2", "7.1", "8.2"},
        ("steady", 1.2): {"2.5"},
        ("ntm", 1.5): {"8.1"},
        ("ntm", 1.0): {"2.4", "6.4"},
        ("steady", 1.0): {"3.1", "4.1"},
    }
    assert all((run.analysis == "fatigue") == (run.safety_factor == 1) for run in batch.runs)
    assert {run.dlc for run in batch.runs if run.analysis == "both"} == {"1.1"}
    assert [speeds(of(batch, f"dlc{row}")) for row in ("1.4", "6.1", "6.3", "6.4")] == [
        [8.6, 10.6, 12.6],
        [50],
        [40],
        [1.5, 27, 29, 31, 33, 35],
    ]
    assert batch.histories == "none"
    assert batch.packed_loads
    assert sum(map(batch.file_size, batch.runs)) < 3e9
    assert sum(map(replace(batch, packed_loads=False).file_size, batch.runs)) < 2e9
    assert not [
        note for note in batch.notes if note.kind == "warning" and "load_cases" in note.place
    ]
    # Faults in normal turbulence need no wind of their own.
    production = {run.wind for run in of(batch, "dlc1.1")}
    assert {
        run.wind for row in ("2.1", "2.2y", "2.4g") for run in of(batch, f"dlc{row}")
    } <= production


def test_the_manual_has_every_row():
    manual = (REPOSITORY / "docs" / "load-cases.md").read_text(encoding="utf-8")
    assert re.findall(r"^\| (\d\.\d[a-z]?) \|", manual, re.M) == rows_of("iec")


def test_the_class_sets_the_storms(plan):
    batch = plan({"dlc": 6.1}, {"dlc": 6.3, "wind_model": "ewm_steady"}, wind={"wind_class": "III"})
    assert speeds(batch.runs) == pytest.approx([37.5, 0.8 * 1.4 * 37.5])
    site = {"wind_class": "S", "reference_speed": 57}
    assert speeds(plan({"dlc": 6.1}, wind=site).runs) == [57]


def test_edition_3_has_no_ride_through_and_no_class_a_plus(plan):
    assert "2.5" not in {run.dlc for run in plan(THIN, edition=3).runs}
    for case, keys in (({"dlc": 2.5}, {}), (entry(), {"wind": {"turbulence_class": "A+"}})):
        with pytest.raises(InputError, match="edition"):
            plan(case, edition=3, **keys)


def test_a_faults_factor_falls_from_normal_to_abnormal_as_it_gets_rare(plan):
    factors = [fault_safety_factor(years) for years in (1, 10, 10.5, 50, 51)]
    assert factors == pytest.approx([1.35, 1.35, 1.35, 1.1, 1.1], abs=0.005)
    runs = plan(entry(dlc=2.1, duration=20, mean_time_between_failures=500**0.5)).runs
    assert runs[0].safety_factor == pytest.approx((1.35 + 1.1) / 2, abs=0.005)


def test_entries_beside_the_full_set_change_drop_and_add_rows(plan):
    batch = plan(
        {"dlc": 1.3, "wind_speeds": ["rated", 25], "yaw_errors": 0},
        THIN,
        {"dlc": 2.2, "skip": True},
        {"dlc": 6.1, "name": "typhoon", "wind_speeds": 57, "seeds": [3]},
    )
    assert [run.name for run in of(batch, "dlc1.3")] == [
        "dlc1.3_ws10.6_yaw0_seed1",
        "dlc1.3_ws25_yaw0_seed1",
    ]
    assert "2.2" not in {run.dlc for run in batch.runs}
    assert speeds(run for run in batch.runs if run.dlc == "6.1") == [50, 57]


@pytest.mark.parametrize(
    ("change", "analyses"),
    [
        ({"dlc": 1.2, "yaw_errors": 0}, {"1.1": "ultimate", "1.2": "fatigue"}),
        ({"dlc": 1.1, "skip": True}, {"1.2": "fatigue"}),
        ({"dlc": 1.1, "analysis": "ultimate"}, {"1.1": "ultimate", "1.2": "fatigue"}),
    ],
)
def test_production_counts_for_fatigue_once(plan, change, analyses):
    assert {run.dlc: run.analysis for run in plan(THIN, change).runs if run.dlc < "1.3"} == analyses


def test_yearly_counts_add_up_to_the_tables(plan):
    batch = plan(
        {"dlc": 2.4}, {"dlc": 3.1}, {"dlc": 4.1, "wind_speeds": [4, 5, 20], "yaw_errors": [0, 8]}
    )
    assert sum(run.events_per_year * 600 for run in of(batch, "dlc2.4y")) == pytest.approx(
        50 * 3600
    )
    assert [run.events_per_year for run in of(batch, "dlc3.1")] == [1000, 50, 50]
    assert [run.events_per_year for run in of(batch, "dlc4.1")] == [250, 250, 275, 275, 25, 25]
    losses = Counter()
    for run in of(batch, "dlc2.4g"):
        losses[run.wind.speed] += run.events_per_year
    assert losses.total() == pytest.approx(20)
    assert losses[21] / losses[7] == pytest.approx(3 * exp(-pi / 4 * (2.1**2 - 0.7**2)))


def test_a_group_is_the_runs_that_differ_by_chance(plan):
    batch = plan({"dlc": 5.1}, {"dlc": 2.3}, {"dlc": 8.1})
    sizes = Counter(run.labels["group"] for run in batch.runs)
    assert (sizes["dlc5.1_ws25_yaw0"], sizes["dlc2.3_ws25_yaw0"]) == (12, 8)
    assert sizes["dlc8.1_ws18_yaw8_az90"] == 6
    statistics = {run.dlc: run.labels["statistic"] for run in batch.runs}
    assert statistics == {"5.1": "upper_half", "2.3": "extreme", "8.1": "mean"}


def test_how_a_run_is_counted_is_no_part_of_its_fingerprint(plan):
    case = entry(dlc="2.4g", duration=20)
    before = plan(case)
    counting = {"events_per_year": 3, "analysis": "both", "statistic": "extreme", "title": "new"}
    after = plan(case | counting | {"safety_factor": 1.2, "wind": {"average_speed": 7}})
    assert before.fingerprint(before.runs[0]) == after.fingerprint(after.runs[0])
    faster = plan(case, supervisor={"normal_pitch_rate_deg_per_s": 3})
    assert before.fingerprint(before.runs[0]) != faster.fingerprint(faster.runs[0])


def test_the_case_in_each_rows_header_gives_the_same_run(plan, tmp_path):
    own = {"name": "own", "state": "idling", "pitch_deg": [0, 90, 90], "wind_speeds": 9}
    batch = plan(THIN, own, supervisor={"brake_torque": 1e7})
    for run in {run.load_case: run for run in batch.runs}.values():
        (path := tmp_path / "again.yaml").write_text(json.dumps(run.case))
        again = load_case(path)
        assert [again.fingerprint(same) for same in again.runs] == [batch.fingerprint(run)]


def test_a_load_case_of_the_users_own(plan):
    batch = plan(
        {
            "name": "shear",
            "wind_model": "EWS",
            "wind_speeds": "0.5*cut_out, 7",
            "gust_signs": -1,
            "state": "fixed_speed",
            "rotor_speed_rpm": 6,
            "pitch_deg": [1, 2, 3],
            "wind": {"gust_start": 5},
            "duration": 30,
        }
    )
    assert [(run.name, run.dlc) for run in batch.runs[:2]] == [
        ("shear_ws12.5_yaw0_vertical_neg", "shear"),
        ("shear_ws12.5_yaw0_horizontal_neg", "shear"),
    ]
    scenario = batch.runs[1].scenario
    assert (scenario.controller, scenario.fixed_speed) == (None, True)
    assert scenario.start.rotor_speed == pytest.approx(pi / 5)
    assert scenario.start.pitch == pytest.approx([radians(pitch) for pitch in (1, 2, 3)])
    mean = scenario.wind.mean
    assert mean.time[mean.lateral_gradient.argmin()] == pytest.approx(5 + 6)


def test_events_of_the_users_own_are_at_their_own_times(plan):
    events = [{"type": "grid_loss", "time": 30}]
    (run,) = plan(entry(dlc=2.1, duration=50, events=events)).runs
    assert [event.time for event in run.scenario.events] == [30]


def test_what_becomes_of_a_library_in_each_row_is_said(plan, tmp_path):
    batch = plan(THIN, controller=write_controller(tmp_path))
    for run in batch.runs:
        expected = {"3": BuiltInController, **dict.fromkeys("678", type(None))}
        assert type(run.scenario.controller) is expected.get(run.dlc[0], ExternalController)
    warnings = " ".join(note.text for note in batch.notes if note.kind == "warning")
    assert "start-ups run with the built-in controller" in warnings
    assert "is not told of faults and stops" in warnings


def test_a_key_without_effect_gets_a_warning(plan):
    batch = plan({"dlc": 1.4, "seeds": "1:3", "wind": {"spectrum": "mann"}})
    assert all(run.wind.model not in TURBULENT_MODELS for run in batch.runs)
    idle = [note.text.split()[0] for note in batch.notes if "has no effect" in note.text]
    assert idle == ["seeds", "spectrum"]


def own(**keys):
    return {"name": "own", "wind_speeds": 12, "seeds": [1], "duration": 20} | keys


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ([{"wind_speeds": 5}], r"dlc: this key is required, unless"),
        (["iec", "iec"], r"has iec more than once"),
        ([{"dlc": "iec", "safety_factor": 1}], r"safety_factor: cannot hold for every row"),
        (["iec", 1.3, 1.3], r"\[3\], dlc: row 1.3 is changed twice"),
        ([{"dlc": "iec", "duration": 15}], r"DLC 1.4, duration: the gust lasts from 10 to 20 s"),
        ([{"dlc": 2.2, "events": "grid_loss"}], r"has the rows 2.2p, 2.2b, 2.2y"),
        ([{"dlc": 1.1, "skip": True}], r"every load case is skipped"),
        ([entry(dlc=5.1, duration=5)], r"emergency_stop comes at 10 s"),
        ([entry(), entry(seeds=[2], safety_factor=1.1)], r"differ in safety_factor or statistic"),
        ([own(wind_speeds="ratd+2")], r"wind_speeds: 'ratd\+2' is no wind speed; did you mean"),
        ([own(wind_speeds="cut_in-5")], r"wind_speeds: gives -2 m/s"),
        ([own(wind_speeds="cut_in:cut_out:0")], r"is not a range"),
        ([own(events="grid_los")], r"events: must be 'start_up'"),
        ([own(events={"type": "grid_loss", "blades": 1})], r"blades: is not a key of grid_loss"),
        ([own(events={"type": "grid_loss", "delay": 1})], r"delay: counts from a limit"),
        ([own(events="brake")], r"give brake_torque under 'supervisor'"),
        ([own(events="start_up")], r"state: must be idling"),
        ([own(events="grid_loss", state="locked")], r"needs a generator at work"),
        ([own(events="normal_stop", analysis="fatigue")], r"events_per_year: is required"),
        ([own(pitch_deg=[0, 90])], r"pitch_deg: needs one value, or one for each"),
        ([own(state="locked", rotor_speed_rpm=2)], r"must be 0 for a locked rotor"),
        ([own(hours_per_year=1, events_per_year=1)], r"cannot be given together"),
        ([own(yaw_errors=90, wind={"grid": {"width": 20}})], r"too narrow"),
    ],
)
def test_a_load_case_that_cannot_be_run_as_meant_is_refused(plan, entries, message):
    with pytest.raises(InputError, match=rf"case\.yaml: .*{message}"):
        plan(*entries)


def test_a_dry_run_gives_each_load_case_and_the_cost(tmp_path):
    case = write_case(tmp_path, 3.1, {"dlc": 6.1}, output={"histories": "key"})
    result = aerolast("run", case, "--dry-run", "-o", tmp_path / "out", "-j", 2)
    assert "dlc3.1, start-up, for fatigue: 3 runs" in result.out
    assert f"15 to run: {3 * 360 + 12 * 660:,} s to simulate, in 6 turbulent fields" in result.out
    assert re.search(r"Roughly \d+ s on 2 cores \(.*\), and \d+ MB", result.out)
    assert re.search(r"unstable runs adds about \d+ s of a core for its cure", result.out)


def test_check_finds_a_controller_that_cannot_be_tuned(tmp_path):
    with pytest.raises(InputError, match=r"case\.yaml: controller.*tuned"):
        check_input(write_case(tmp_path, environment={"air_density": 0}))


def test_check_finds_a_library_that_would_not_load(tmp_path, monkeypatch):
    monkeypatch.setattr("aerolast.run.engine.Solver.check", lambda *_: None)
    case = write_case(tmp_path, controller=write_controller(tmp_path))
    library = tmp_path / "control" / "libdiscon.so"
    with pytest.raises(InputError, match="is not a library for this operating system"):
        check_input(case)
    library.write_bytes(start := Path(sys.executable).read_bytes()[:4])
    with pytest.raises(InputError, match="has no procedure DISCON"):
        check_input(case)
    library.write_bytes(start + b"DISCON\0")
    assert check_input(case).batch
    library.unlink()
    with pytest.raises(InputError, match=r"library: .*does not exist"):
        check_input(case)


def test_a_shared_intensity_that_replaces_extreme_turbulence_is_warned_of(plan):
    def warned(*entries, **keys):
        batch = plan(*entries, **keys)
        places = [note.place for note in batch.notes if "shared turbulence_intensity" in note.text]
        return places, batch.runs[-1].wind.deviation

    site = COARSE_WIND | {"turbulence_intensity": 0.1}
    assert warned(entry(), entry(dlc="1.3"), wind=site) == (["load_cases[2]"], pytest.approx(1.3))
    assert warned(entry(dlc="1.3", wind=site)) == ([], pytest.approx(1.3))
    # IEC 61400-1's extreme turbulence in class I at 13 m/s: 2 Iref (0.072 x 8 x 2.5 + 10).
    site = COARSE_WIND | {"reference_intensity": 0.1}
    assert warned(entry(dlc="1.3"), wind=site) == ([], pytest.approx(2.288))


@pytest.mark.parametrize(
    ("section", "key", "usual", "mistaken"),
    [("wind", "veer", 0.05, 10), ("wind", "upflow", 0, 0.14), ("stepping", "output_step", 0.1, 1)],
)
def test_a_likely_mistake_of_unit_is_warned_of(plan, section, key, usual, mistaken):
    for value, warned in ((usual, False), (mistaken, True)):
        notes = plan(entry(wind_model="steady"), **{section: {key: value}}).notes
        assert (f"{section}, {key}" in [note.place for note in notes]) == warned


def test_decimal_commas_between_brackets_are_refused(tmp_path):
    case = tmp_path / "case.yaml"
    case.write_text("turbine: iea15\nload_cases:\n- dlc: 1.1\n  wind_speeds: [13,5; 14,7]\n")
    with pytest.raises(InputError, match="wind_speeds: has decimal commas"):
        load_case(case)
