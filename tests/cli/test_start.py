"""Most of a short command's time is imports, so it must load only what it needs."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from support.commands import aerolast
from support.openfast_deck import write_deck

HEAVY = {"numba", "scipy", "pydantic", "pandas", "matplotlib", "rich", "h5py"}


def modules_of(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "aerolast", *map(str, arguments)]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(command, capture_output=True, text=True, check=True, env=environment)
    return {line.split("|")[-1].strip() for line in done.stderr.splitlines()}


@pytest.mark.parametrize("source", ["turbine", "deck"])
def test_a_run_from_the_cache_loads_no_heavy_library_and_gives_the_same(tmp_path, turbine, source):
    given = [turbine, "--wind", 9] if source == "turbine" else [write_deck(tmp_path, {})]
    words = ["simulate", *given, "--time", 1, "-o"]
    assert aerolast(*words, "here.outb").status == 0  # which also fills the cache
    loaded = modules_of(*words, "there.outb")
    assert "numpy" in loaded and not loaded & HEAVY
    assert Path("there.outb").read_bytes() == Path("here.outb").read_bytes()
