import ast
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import aerolast


def test_every_public_name_is_what_type_checkers_are_told():
    tree = ast.parse(Path(aerolast.__file__).with_suffix(".pyi").read_text())
    told = {
        alias.name: f"aerolast.{node.module}"
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
    assert {name: getattr(aerolast, name).__module__ for name in aerolast.__all__} == told
    assert all(getattr(aerolast, name).__doc__ for name in aerolast.__all__)


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError):
        _ = aerolast.nothing


def test_the_version_is_the_distributions():
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())
    assert aerolast.__version__ == project["project"]["version"]


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "aerolast", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "click" in loaded
    assert not loaded & {"numpy", "scipy", "numba", "h5py", "pydantic", "matplotlib", "openpyxl"}
