import csv
import json

import pytest
from pytest import approx
from support.commands import aerolast

from aerolast import InputError, build_fatigue, load_case, read_run
from aerolast.case.file import read_case_file
from aerolast.model.floating.mooring import BrokenLine
from aerolast.planning.selection import select_load_cases

HEAD = """turbine: iea15-semi
sea: {height: 3, period: 9, extreme_50: {height: 9, period: 14}}
"""


def write(folder, text):
    (folder / "case.yaml").write_text(HEAD + text)
    return folder / "case.yaml"


def test_a_floater_has_long_transients_and_storms_of_an_hour(tmp_path):
    rows = 'load_cases: [{dlc: "1.3", wind_speeds: [11], seeds: [1]}, {dlc: "6.1", seeds: [1]}]'
    runs = load_case(write(tmp_path, rows)).runs
    production, storm = runs[0].scenario, runs[-1].scenario
    assert (production.transient, production.duration, storm.duration) == (300, 600, 3600)
    assert storm.sea.waves.extreme is None
    assert load_case(write(tmp_path, f"transient: 40\n{rows}")).runs[0].scenario.transient == 40


def test_each_line_breaks_in_a_run_of_its_own_which_can_be_repeated(tmp_path):
    rows = """load_cases:
  - {dlc: "9.1", wind_speeds: [11], seeds: [1], broken_line: {line: 2}}
  - {dlc: DLC10.2, seeds: [1], sea: {misalignments: [0]}, transient: 500}
"""
    first, *others = load_case(write(tmp_path, rows)).runs
    assert first.scenario.broken_line == BrokenLine(2, 10.0)
    assert [run.scenario.broken_line for run in others] == [BrokenLine(n, -500) for n in (1, 2, 3)]
    assert {(run.dlc, run.safety_factor) for run in others} == {("10.2", 1.1)}
    assert len({run.labels["group"] for run in others}) == 3
    (tmp_path / "again.yaml").write_text(json.dumps(others[1].case))
    [again] = load_case(tmp_path / "again.yaml").runs
    assert (again.name, again.scenario.broken_line) == (others[1].name, BrokenLine(2, -500))


def test_only_a_floaters_full_set_has_the_floating_rows(tmp_path):
    case = read_case_file(write(tmp_path, "load_cases: iec"))
    fixed, afloat = (
        [item.entry.dlc for item in select_load_cases(case, floats=each)] for each in (False, True)
    )
    added = [row for row in afloat if row not in fixed]
    assert added == ["2.6", "4.3", "9.1", "9.2", "10.1", "10.2"]
    text = HEAD.replace("-semi", "") + "load_cases: [{dlc: 9.1}]"
    (tmp_path / "pile.yaml").write_text(text)
    with pytest.raises(InputError, match=r"9\.1 is for floating turbines"):
        load_case(tmp_path / "pile.yaml")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "load_cases: [{name: a, wind_speeds: [9], broken_line: {line: 4}}]",
            "has 3 mooring lines",
        ),
        ("changes: {scale_tower_mass: {factor: 6}}\nload_cases: iec", "platform: (sinks|capsizes)"),
        ("changes: {platform: {drift: difference}}\nload_cases: iec", "drift: needs wamit"),
    ],
)
def test_faults_are_named_before_the_batch_starts(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        load_case(write(tmp_path, text))


def test_a_batch_gives_the_tensions_envelopes_and_fatigue(tmp_path):
    text = """transient: 20
load_cases:
  - {name: a, wind_model: steady, wind_speeds: [12], duration: 30,
     safety_factor: 1.5, analysis: both}
"""
    result = aerolast("run", write(tmp_path, text), "-o", tmp_path / "out", "-j", "1")
    assert result.status == 0, result.err
    [run] = (tmp_path / "out" / "runs").iterdir()
    tension = read_run(run).history.channels["fairlead_tension_line1"].values
    with (tmp_path / "out" / "platform.csv").open(encoding="utf-8-sig") as file:
        rows = {(row["quantity"], row["extreme"]): row for row in csv.DictReader(file)}
    largest = rows["fairlead_tension_line1", "max"]
    assert (float(largest["value"]), largest["safety_factor"]) == (approx(tension.max()), "1.5")
    fatigue = build_fatigue(tmp_path / "out")
    assert 0 < fatigue.pooled[fatigue.index("fairlead_line1", "tension", 4)] < tension.max()
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "Heel up to" in page
    assert f"{1.5 * float(tension.max()) / 1e3:,.0f} kN" in page


def test_named_coefficients_take_the_members_volume_and_leave_them_their_drag(tmp_path):
    periods = (0, 60, 12, 6, 1.5)
    (tmp_path / "hull.hst").write_text("3 3 446\n4 4 2.2e5\n5 5 2.2e5\n")
    (tmp_path / "hull.1").write_text("".join(f"{t} 3 3 2e4{' 9' * (t > 0)}\n" for t in periods))
    (tmp_path / "hull.3").write_text("".join(f"{t} 0 3 5 0 5 0\n" for t in periods[1:]))
    text = "changes: {platform: {wamit: hull.1, mooring: catenary}}\nload_cases:\n  - "
    text += "{name: a, wind_speeds: [9], seeds: [1], sea: {misalignments: [%d]}}"
    platform = load_case(write(tmp_path, text % 0)).turbine.platform
    assert platform.potential_flow.volume == approx(20206, rel=1e-3)  # as published
    assert all(tube.in_potential_flow and tube.drag.all() for tube in platform.tubes)
    assert not platform.mooring.dynamic
    with pytest.raises(InputError, match="towards 30 deg are outside the headings"):
        load_case(write(tmp_path, text % 30))
