"""Forked workers keep the promises of fresh ones. Only a process of one thread forks."""

import os
import subprocess
import sys

import pytest
from support.batches import FakeSolver, entry, fake_batch, read_rows, wait_until

from aerolast import run_batch
from aerolast.batch.execution import Job, Task
from aerolast.batch.pool import Pool
from aerolast.results.folder import locked_folder

only_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")

SCRIPT = """
import sys
from pathlib import Path
from aerolast import run_batch
from aerolast.batch.process import can_fork
from support.batches import FakeSolver, entry, fake_batch
folder = Path(sys.argv[1])
solver = FakeSolver({19: sys.argv[2]}, folder / "hold")
batch = fake_batch(folder, entry(wind_speeds=[13, 19, 25]), solver=solver)
print("forks:", can_fork())
print(*(run.cause for run in run_batch(batch, folder / "out", jobs=2).failed))
"""


def script(folder, fault):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OMP_NUM_THREADS": "1"}
    command = [sys.executable, "-c", SCRIPT, folder, fault]
    return subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)


@only_linux
def test_a_fork_that_dies_fails_its_run_alone_and_forks_give_what_fresh_workers_do(
    tmp_path, monkeypatch
):
    printed = script(tmp_path, "die").communicate()[0].splitlines()
    assert printed[0] == "forks: True"
    assert len(printed) == 2 and "its worker died (exit status 7)" in printed[1]
    monkeypatch.setenv("OMP_NUM_THREADS", "2")  # which rules a fork out
    batch = fake_batch(tmp_path, entry(wind_speeds=[13, 19, 25]), solver=FakeSolver({19: "die"}))
    run_batch(batch, tmp_path / "fresh", jobs=1)
    assert read_rows(tmp_path / "out/envelopes.csv") == read_rows(tmp_path / "fresh/envelopes.csv")


@only_linux
def test_a_fork_does_not_keep_the_folder_of_a_parent_that_was_killed(tmp_path):
    (tmp_path / "hold").touch()
    with script(tmp_path, "hold") as parent:
        try:
            wait_until(lambda: list(tmp_path.glob("held*")))
            parent.kill()
            parent.wait()
            with locked_folder(tmp_path / "out") as folder:
                assert folder.path.is_dir()
        finally:
            parent.kill()
            (tmp_path / "hold").unlink()


def test_a_pool_keeps_its_workers_from_one_list_of_tasks_to_the_next(tmp_path):
    batch = fake_batch(tmp_path, entry(wind_speeds=[13, 19]), solver=FakeSolver())
    first, second = (Task(run, batch.header(run)) for run in batch.runs)
    with Pool(Job.of(batch), tmp_path, 1) as pool:
        assert [outcome.draft.exists() for outcome in pool.run([first])] == [True]
        (process,) = (worker._process for worker in pool._threads)
        outcomes = pool.run([second, first])
        wait_until(lambda: len(list(tmp_path.glob("*.h5"))) == 3)  # with nobody waiting for them
        assert [outcome.name for outcome in outcomes] == [second.run.name, first.run.name]
        assert [worker._process for worker in pool._threads] == [process]
    assert process.poll() is not None
