import errno
import os
import shutil
import signal
import subprocess
import sys
from dataclasses import replace

import pytest
from support.batches import (
    FakeSolver,
    assert_rows_match_histories,
    entry,
    fake_batch,
    read_rows,
    wait_until,
    write_controller,
)

from aerolast import InputError, build_envelopes, read_run, run_batch
from aerolast.batch.execution import Job, Runner, Task
from aerolast.batch.pool import Dealer

MIXED = (entry(yaw_errors=[-8, 8], seeds=[1, 2]), entry(wind_speeds=[19], safety_factor=1.5))
AT_19 = "dlc1.1_ws19_yaw0_seed1"


def run(folder, *entries, jobs=1, **keys):
    return run_batch(fake_batch(folder, *entries, **keys), folder / "out", jobs=jobs)


@pytest.fixture(scope="module")
def mixed_batch(tmp_path_factory):
    return run(tmp_path_factory.mktemp("mixed"), *MIXED, jobs=2).folder


@pytest.fixture
def done(tmp_path, mixed_batch):
    """A folder whose "out" holds a copy of the finished mixed batch."""
    shutil.copytree(mixed_batch, tmp_path / "out")
    return tmp_path


def test_every_row_is_the_stored_history_times_its_runs_factor(done):
    assert_rows_match_histories(done / "out")
    rows = read_rows(done / "out" / "envelopes.csv")
    assert {row["safety_factor"] for row in rows} == {"1.35", "1.5"}


def test_results_do_not_depend_on_the_workers_or_the_order(done):
    batch, calls = fake_batch(done, *MIXED[::-1]), []
    run_batch(batch, done / "alone", jobs=1, progress=lambda *call: calls.append(call))
    assert read_rows(done / "alone" / "envelopes.csv") == read_rows(done / "out" / "envelopes.csv")
    assert calls == [(count, 5) for count in range(6)]


def test_a_new_safety_factor_reruns_nothing(done):
    result = run(done, MIXED[0] | {"safety_factor": 1.45}, MIXED[1])
    assert (result.simulated, len(result.reused)) == ((), 5)
    assert_rows_match_histories(done / "out")
    sensors = build_envelopes(done / "out").sensors.values()
    assert {factor for one in sensors for factor in one.extremes.safety_factor} == {1.45, 1.5}


def test_only_what_changed_runs_again(done):
    assert run(done, MIXED[0], MIXED[1] | {"duration": 3}).simulated == (AT_19,)


def test_a_run_that_is_no_longer_asked_for_is_kept_and_left_out(done):
    assert run(done, MIXED[0]).envelopes.complete
    assert (done / "out" / "runs" / f"{AT_19}.h5").exists()
    assert (
        build_envelopes(done / "out").run_count == build_envelopes(done / "out/runs").run_count == 4
    )


def test_a_run_is_made_again_for_more_histories_but_not_for_fewer(tmp_path):
    counts = [
        len(run(tmp_path, output={"histories": histories}).simulated)
        for histories in ("none", "all", "key")
    ]
    assert counts == [1, 1, 0]


def test_the_batch_remembers_its_blade_frame(tmp_path):
    run(tmp_path, output={"blade_frame": "root", "histories": "none"})
    assert build_envelopes(tmp_path / "out").sensors["blade_02"].frame == "root"


def test_a_lost_run_makes_the_envelopes_incomplete(done):
    (done / "out" / "runs" / f"{AT_19}.h5").unlink()
    assert [missing.name for missing in build_envelopes(done / "out").missing] == [AT_19]


def test_a_damaged_run_is_put_aside_and_made_again(done):
    path = done / "out" / "runs" / f"{AT_19}.h5"
    path.write_text("damaged")
    assert not build_envelopes(done / "out").complete
    assert run(done, *MIXED).simulated == (AT_19,)
    assert path.with_suffix(".h5.unreadable1").read_text() == "damaged"


def test_a_file_that_was_put_aside_is_told_of_although_a_run_fails(done):
    (done / "out" / "runs" / f"{AT_19}.h5").write_text("damaged")
    result = run(done, *MIXED, solver=FakeSolver({19: "controller"}))
    assert [failure.name for failure in result.failed] == [AT_19]
    assert any("unreadable1" in note.text for note in result.envelopes.notes)


def test_each_fault_fails_its_own_run_only(tmp_path):
    faults = {5: "die", 7: "diverge", 9: "stiff", 11: "controller", 13: "nan"}
    result = run(tmp_path, entry(wind_speeds=[*faults, 15]), solver=FakeSolver(faults))
    causes = [failure.cause for failure in build_envelopes(result.folder).missing]
    for cause, part in zip(
        causes, ("exit status 7", "0.005 s", "asked to stop", "not finite"), strict=True
    ):
        assert part in cause
    assert result.simulated == ("dlc1.1_ws9_yaw0_seed1", "dlc1.1_ws15_yaw0_seed1")
    assert {row["status"] for row in read_rows(result.folder / "envelopes.csv")} == {"incomplete"}
    assert read_run(result.folder / "runs" / "dlc1.1_ws9_yaw0_seed1.h5").history.time_step == 0.01
    assert any("ws9" in note.place and "retried" in note.text for note in result.envelopes.notes)


def test_a_library_that_does_not_load_is_bad_input(tmp_path):
    with pytest.raises(InputError, match=r"libdiscon\.so: cannot be loaded"):
        run(tmp_path, solver=FakeSolver({13: "library"}))


def test_an_old_run_does_not_stand_in_for_one_that_failed(done):
    result = run(done, MIXED[1] | {"duration": 3}, solver=FakeSolver({19: "diverge"}))
    assert (result.envelopes.sensors, result.files) == ({}, ())
    assert not list(result.folder.glob("envelopes.*"))


@pytest.mark.parametrize("name", ["envelopes.csv", "batch.json", "runs/dlc1.1_ws13_yaw0_seed1.h5"])
def test_someone_elses_file_stops_the_batch_before_it_starts(tmp_path, name):
    path = tmp_path / "out" / name
    path.parent.mkdir(parents=True)
    path.write_text("mine")
    with pytest.raises(InputError, match="did not write it"):
        run(tmp_path)
    assert path.read_text() == "mine"
    assert set((tmp_path / "out").rglob("*.h5")) <= {path}


def test_too_little_disk_stops_the_batch_before_it_starts(tmp_path, monkeypatch):
    usage = shutil.disk_usage(tmp_path)._replace(free=100e6)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage)
    with pytest.raises(OSError, match="but 100 MB are free"):
        run(tmp_path, entry(duration=600, seeds="1:4"))


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on the size of files")
def test_a_disk_that_fills_stops_the_batch_and_loses_nothing(done):
    import resource

    batch = fake_batch(done, *MIXED, entry(wind_speeds=[5]))
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, limits[1]))
    try:
        with pytest.raises(OSError, match="ws5") as caught:
            run_batch(batch, done / "out")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert caught.value.errno == errno.EFBIG
    assert len(list((done / "out").rglob("*.h5"))) == 5
    assert len(run_batch(batch, done / "out").simulated) == 1


UNGUARDED_SCRIPT = """
import signal, sys
from pathlib import Path
from aerolast import run_batch
from support.batches import FakeSolver, entry, fake_batch
signal.signal(signal.SIGINT, signal.default_int_handler)
folder = Path(sys.argv[1])
solver = FakeSolver({19: "hold"}, folder / "hold")
run_batch(fake_batch(folder, entry(wind_speeds=[13, 19]), solver=solver), folder / "out", jobs=1)
"""


@pytest.mark.skipif(os.name != "posix", reason="sends signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_a_batch_goes_on_where_it_was_stopped(tmp_path, name):
    (tmp_path / "hold").touch()
    (tmp_path / "script.py").write_text(UNGUARDED_SCRIPT)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, tmp_path / "script.py", tmp_path]
    with subprocess.Popen(command, env=environment) as process:
        try:
            wait_until(
                lambda: list(tmp_path.glob("out/runs/*.h5")) and list(tmp_path.glob("held*"))
            )
            with pytest.raises(InputError, match="in use by another"):
                run(tmp_path, entry(wind_speeds=[13, 19]))
            process.send_signal(getattr(signal, name))
            process.wait(60)
        finally:
            process.kill()
            (tmp_path / "hold").unlink()
    result = run(tmp_path, entry(wind_speeds=[13, 19]))
    assert (result.simulated, result.reused) == ((AT_19,), ("dlc1.1_ws13_yaw0_seed1",))
    assert_rows_match_histories(result.folder)


def tasks_of(batch):
    return [Task(run, batch.header(run)) for run in batch.runs]


def test_workers_keep_to_one_wind_and_share_the_last(tmp_path):
    dealer = Dealer(tasks_of(fake_batch(tmp_path, entry(seeds="1:3", yaw_errors="1:4"))))
    seeds = {"a": [], "b": []}
    for worker in "ab" * 6:
        seeds[worker].append(dealer.next_for(worker).run.labels["seed"])
    assert seeds == {"a": [1, 1, 1, 1, 3, 3], "b": [2, 2, 2, 2, 3, 3]}
    assert dealer.next_for("a") is None


def test_a_worker_refuses_another_solver_or_a_controller_that_changed(tmp_path):
    batch = fake_batch(tmp_path, controller=write_controller(tmp_path))
    job, (task,) = Job.of(batch), tasks_of(batch)
    outcome = Runner(replace(job, solver_version="0.0"), tmp_path, False).outcome(task)
    assert "the batch has 0.0" in outcome.failure
    (tmp_path / "tables" / "cp.txt").write_text("0.5")
    assert "cp.txt was changed" in Runner(job, tmp_path, False).outcome(task).failure
