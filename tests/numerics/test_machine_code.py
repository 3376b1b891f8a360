"""Compiled functions are kept as machine code, which another process loads without numba."""

import math
import os
import subprocess
import sys

import numpy as np
import pytest

from aerolast.numerics import machine_code
from aerolast.numerics.machine_code import Compiled

SCRIPT = """
import math, sys
from aerolast.numerics.compiled import compiled

@compiled
def wave(x):
    return AMPLITUDE * math.sin(x)

print(wave(0.5), "numba" in sys.modules)
"""


def run_script(folder, amplitude=2.0):
    """The result, and whether it had to be compiled."""
    (folder / "script.py").write_text(SCRIPT.replace("AMPLITUDE", str(amplitude)))
    variables = {"PYTHONPATH": os.pathsep.join(sys.path), "AEROLAST_CACHE": str(folder / "cache")}
    command = [sys.executable, folder / "script.py"]
    value, compiled = subprocess.check_output(command, env=os.environ | variables).split()
    return float(value), compiled == b"True"


def test_only_a_new_or_edited_function_loads_numba(tmp_path):
    assert run_script(tmp_path) == (2 * math.sin(0.5), True)
    assert run_script(tmp_path) == (2 * math.sin(0.5), False)
    assert run_script(tmp_path, amplitude=3.0) == (3 * math.sin(0.5), True)


def halved(x):
    return x / 2


def compiles(folder):
    """Whether a new process would have to."""
    announced = []
    assert Compiled(halved, {}, folder, lambda: announced.append(True))(3.0) == 1.5
    return bool(announced)


@pytest.mark.parametrize("damage", [lambda x: b"", lambda x: x[:-9], lambda x: x[:99] + x[100:]])
def test_a_damaged_file_is_made_again(tmp_path, damage):
    assert compiles(tmp_path)
    (path,) = tmp_path.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert (compiles(tmp_path), compiles(tmp_path)) == (True, False)
    assert list(tmp_path.iterdir()) == [path]


def test_code_for_another_processor_is_not_used(tmp_path, monkeypatch):
    assert compiles(tmp_path)
    monkeypatch.setattr(machine_code, "_tools", machine_code._tools.__wrapped__)
    assert not compiles(tmp_path)
    monkeypatch.setattr("llvmlite.binding.get_host_cpu_name", lambda: "another")
    assert compiles(tmp_path)


def test_a_cache_that_cannot_be_written_stops_nothing_and_is_reported_once(
    tmp_path, monkeypatch, capsys
):
    (tmp_path / "file").touch()
    monkeypatch.setenv("AEROLAST_CACHE", str(folder := tmp_path / "file" / "cache"))
    assert compiles(folder)
    assert compiles(folder)
    (warning,) = capsys.readouterr().err.splitlines()
    assert warning.startswith(f"warning: the cache in {folder} cannot be written")
    assert "AEROLAST_CACHE" in warning


def scaled_copy(source, factor, negate, target):
    total = 0.0
    for row in range(source.shape[0]):
        for column in range(source.shape[1]):
            target[row, column] = source[row, column] * (-factor if negate else factor)
            total += target[row, column]
    return total > 0, source.size, np.float32(total)


@pytest.mark.parametrize("dtype", [np.float32, np.int16])
@pytest.mark.parametrize("view", [np.s_[:], np.s_[::-1, 1::2]])
def test_arrays_and_numbers_go_in_and_come_out(tmp_path, dtype, view):
    source = np.arange(12, dtype=dtype).reshape(3, 4)[view]
    source.flags.writeable, target = False, np.zeros(source.shape)
    result = Compiled(scaled_copy, {}, tmp_path)(source, np.float32(1.5), True, target)
    assert result == (False, source.size, -1.5 * source.sum())
    assert (target == -1.5 * source).all()


def refusing(x):
    if x < 0:
        raise ValueError


def test_an_exception_is_not_lost(tmp_path):
    function = Compiled(refusing, {}, tmp_path)
    assert function(1) is None
    with pytest.raises(RuntimeError, match="raised an exception"):
        function(-1)
