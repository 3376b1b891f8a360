"""Compiled code must never outlive its sources."""

import importlib
import shutil
from pathlib import Path

import pytest

from aerolast.numerics import jit
from aerolast.numerics.machine_code import Compiled
from aerolast.numerics.pending import KERNELS
from aerolast.numerics.records import Record

PACKAGE = Path(jit.__file__).parents[1]
LAYERS = ("numerics", "structure", "aero", "wind", "control", "solver")


@pytest.fixture
def copy(tmp_path, monkeypatch):
    """The package's sources, where the cache key will read them."""
    shutil.copytree(PACKAGE, tmp_path / "aerolast", ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(jit, "__file__", str(tmp_path / "aerolast/numerics/jit.py"))
    return tmp_path / "aerolast"


def changes_the_key(path):
    before = jit.cache_folder.__wrapped__()
    path.write_text(path.read_text() + "\n# edited\n")
    return jit.cache_folder.__wrapped__() != before


def is_kernel(item):
    if isinstance(item, Compiled):  # a `@compiled` loop has a cache of its own
        return item._stem.parent == jit.cache_folder()
    return hasattr(item, "dispatcher") or any(item is named for named, *_ in KERNELS)


def shapes_compiled_code(path):
    parts = path.with_suffix("").parts
    module = importlib.import_module(".".join(parts[-parts[::-1].index("aerolast") - 1 :]))
    own = [x for x in vars(module).values() if getattr(x, "__module__", "") == module.__name__]
    return any(is_kernel(x) or (isinstance(x, type) and issubclass(x, Record)) for x in own)


def test_every_file_with_a_kernel_or_a_record_changes_the_key(copy):
    paths = [path for layer in LAYERS for path in (copy / layer).rglob("[a-z]*.py")]
    kernels = [path for path in paths if shapes_compiled_code(path)]
    assert len(kernels) > 20
    kernels += [
        copy / "numerics" / f"{name}.py" for name in ("lanes", "functions", "formula", "jit")
    ]
    kernels += (copy / "numerics/compiler").glob("[a-z]*.py")
    assert [path.name for path in kernels if not changes_the_key(path)] == []


def test_other_files_leave_the_key_alone(copy):
    assert not changes_the_key(copy / "solver/scenario.py")


def test_the_cache_can_be_moved(tmp_path, monkeypatch):
    monkeypatch.setenv("AEROLAST_CACHE", str(tmp_path))
    assert jit.cache_folder.__wrapped__().is_relative_to(tmp_path)
