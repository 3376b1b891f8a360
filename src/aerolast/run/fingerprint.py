"""Digests of all that goes into a run, which tell whether a stored run may be reused."""

import hashlib
import json
import math
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from aerolast.model.turbine import Turbine
from aerolast.version import __version__

_PHYSICS = ("basics", "model", "numerics", "structure", "aero", "wind", "sea", "control", "solver")
_LONGEST_LISTED_ARRAY = 64


@cache
def solver_version() -> str:
    """The release, and a digest of the physics' source, which may differ within a release."""
    package = Path(__file__).parents[1]
    sources = hashlib.sha256()
    for name in sorted(
        path.relative_to(package).as_posix()
        for layer in _PHYSICS
        for path in (package / layer).rglob("*.py")
    ):
        sources.update((package / name).read_bytes().replace(b"\r\n", b"\n"))
    return f"{__version__}+{sources.hexdigest()[:12]}"


def digest(value: object) -> str:
    """Depends on the content of arrays, and neither on notes nor on where files are."""
    text = json.dumps(describe(value, paths=False), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def describe_turbine(turbine: Turbine) -> dict[str, Any]:
    """The settings that a case file can change, and a digest that stands for the rest."""
    settings = ("name", "regulation", "aero_models", "environment", "imbalance")
    return {name: describe(getattr(turbine, name)) for name in settings} | {
        "sha256": digest(turbine)
    }


def describe(value: Any, *, paths: bool = True) -> Any:
    """Settings as JSON values. A long array is given by its digest."""
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, int | float | np.number | np.bool_):
        return _number(value)
    if isinstance(value, Path):
        return str(value) if paths else "a file"
    if isinstance(value, bytes):
        return hashlib.sha256(value).hexdigest()
    if isinstance(value, np.ndarray):
        if value.size <= _LONGEST_LISTED_ARRAY:
            return describe(value.tolist())
        return {"shape": value.shape, "sha256": hashlib.sha256(value.ravel().data).hexdigest()}
    if isinstance(value, list | tuple):
        return [describe(item, paths=paths) for item in value]
    return {name: describe(item, paths=paths) for name, item in _members(value).items()}


def _number(value: Any) -> int | float | str:
    """13 and 13.0 are one setting, and JSON has no infinity."""
    if not math.isfinite(value):
        return str(value)
    return int(value) if value == int(value) else float(value)


def _members(value: Any) -> dict[str, Any]:
    if isinstance(value, dict):
        return value
    if not is_dataclass(value):
        raise TypeError(f"cannot describe a {type(value).__name__}")
    simulated = [item for item in fields(value) if item.metadata.get("simulated", True)]
    names = [item.name for item in simulated if item.name != "notes"]
    return {"type": type(value).__name__} | {name: getattr(value, name) for name in names}
