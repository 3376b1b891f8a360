from dataclasses import replace
from pathlib import Path

import pytest
from support.batches import FakeSolver, entry, write_case
from support.commands import aerolast
from support.histories import store
from support.reports import long_history, read_page, store_runs

from aerolast import add_prebend, campbell_diagram, load_case, run_batch
from aerolast.report.files import report_on

OUT = Path("output/case")


@pytest.fixture(autouse=True)
def fake_solver(monkeypatch):
    def load(path, **options):
        return replace(load_case(path, **options), solver=FakeSolver({19: "diverge"}))

    monkeypatch.setattr("aerolast.load_case", load, raising=False)


@pytest.fixture
def no_campbell(monkeypatch):
    monkeypatch.setattr("aerolast.report.files.campbell_of", lambda *_: "it takes time")


def test_the_campbell_diagram_is_of_the_turbine_that_ran(tmp_path, turbine):
    case = write_case(tmp_path, turbine=turbine, changes={"scale_tower_stiffness": 0.5})
    result = aerolast("run", case, "-j", 1)
    assert (result.status, f"The report is {OUT / 'report.html'}" in result.out) == (0, True), (
        result.err
    )
    page = read_page(OUT)
    assert "undamped frequency (Hz)" in page.text
    assert "scale_tower_stiffness: 0.5" in page.text

    changed = load_case(case).turbine
    case.unlink()
    point = report_on(OUT)[1].campbell.diagram.points[0]
    (wanted,) = campbell_diagram(changed, wind_speeds=[point.wind_speed]).points
    assert point.modes[0].frequency == pytest.approx(wanted.modes[0].frequency)

    Path(turbine).unlink()
    result = aerolast("report", OUT)
    assert result.status == 0
    assert "no Campbell diagram: the runs' turbine cannot be read again" in result.err
    assert "cannot be read again" in read_page(OUT).text


def test_another_versions_runs_get_a_diagram_with_a_warning_if_the_shape_is_theirs(
    tmp_path, turbine, monkeypatch
):
    run_batch(load_case(write_case(tmp_path, turbine=turbine)), OUT, jobs=1)
    monkeypatch.setattr("aerolast.report.campbell_charts.digest", lambda _: "of more fields")
    assert "no longer gives the turbine" in aerolast("report", OUT).err

    monkeypatch.setattr("aerolast.report.campbell_charts.solver_version", lambda: "a later one")
    assert "another version made the runs" in aerolast("report", OUT).err
    text = read_page(OUT).text
    assert "undamped frequency (Hz)" in text
    assert "The turbine is read as its file is today" in text

    def bent(path):
        batch = load_case(path)
        return replace(batch, turbine=add_prebend(batch.turbine, 2.0))

    monkeypatch.setattr("aerolast.report.campbell_charts.load_case", bent)
    warning = aerolast("report", OUT).err
    assert "no Campbell diagram" in warning
    assert "is of another blade" in warning


@pytest.mark.usefixtures("no_campbell")
@pytest.mark.parametrize(
    ("speeds", "verdict"), [([13, 19], "INCOMPLETE 1 of 2"), ([19], "No results")]
)
def test_failed_runs_lead_the_report(tmp_path, turbine, speeds, verdict):
    case = write_case(tmp_path, entry(wind_speeds=speeds), turbine=turbine)
    for arguments in (("run", case, "-j", 1), ("report", OUT)):
        assert aerolast(*arguments).status == 1
        text = read_page(OUT).text
        assert text.index(verdict) < text.index("dlc1.1_ws19_yaw0_seed1 diverged") < 900


@pytest.mark.usefixtures("no_campbell")
def test_a_report_of_older_runs_never_stays_and_its_faults_lose_nothing(
    tmp_path, turbine, monkeypatch
):
    case = write_case(tmp_path, turbine=turbine)
    aerolast("run", case, "-j", 1)
    assert (OUT / "report.html").exists()
    assert aerolast("run", case, "--no-report").status == 0
    assert not (OUT / "report.html").exists()

    def require_results_without_report(cause):
        result = aerolast("run", case)
        assert result.status == 0
        assert "no report was written" in result.err and cause in result.err
        assert "root flapwise moment" in result.out
        assert (OUT / "envelopes.csv").exists()

    (OUT / "report.html").write_text("my notes")
    require_results_without_report("is in the way")
    assert (OUT / "report.html").read_text() == "my notes"
    (OUT / "report.html").unlink()
    monkeypatch.setattr("aerolast.report.files.report_html", lambda _: 1 / 0)
    require_results_without_report("division by zero")


def test_every_figure_of_the_page_is_saved(tmp_path):
    store_runs(tmp_path, samples=50)
    assert aerolast("report", tmp_path, "--figures", "pdf", "--no-campbell").status == 0
    names = {keys["id"] for tag, keys in read_page(tmp_path).tags if tag == "figure"} - {"history"}
    files = list((tmp_path / "figures").glob("*.pdf"))
    assert {f"figure-{path.stem}" for path in files} == names
    assert len(files) == 7
    assert all(path.read_bytes().startswith(b"%PDF") for path in files)


def test_what_is_no_folder_of_runs_is_refused(tmp_path):
    run = store(tmp_path / "run.h5", long_history(0, 50))
    (tmp_path / "empty").mkdir()
    for name, cause in (("typo", "no such"), ("empty", "holds no runs"), (run, "is a file")):
        result = aerolast("report", tmp_path / name)
        assert (result.status, cause in result.err) == (2, True)
    assert not (tmp_path / "typo").exists()
    assert not list((tmp_path / "empty").iterdir())
