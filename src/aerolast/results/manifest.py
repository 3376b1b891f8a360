"""The list of the runs that a batch asks for. Only these enter its envelopes."""

import hashlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from aerolast.basics.errors import InputError
from aerolast.basics.notes import Note
from aerolast.results.run import Analysis

MANIFEST_NAME = "batch.json"
_FORMAT = "aerolast batch"
_FORMAT_VERSION = 1


@dataclass(frozen=True, kw_only=True)
class ListedRun:
    """What is listed here holds, whatever the run's file says."""

    name: str
    dlc: str
    safety_factor: float
    fingerprint: str
    analysis: Analysis = "both"
    events_per_year: float = 0.0
    labels: dict[str, str | int | float] = field(default_factory=dict)
    failure: str | None = None  # the cause, if the last try failed


@dataclass(frozen=True, kw_only=True)
class Manifest:
    case_file: str
    case_digest: str  # of the case file's bytes
    blade_frame: str
    runs: tuple[ListedRun, ...]
    notes: tuple[Note, ...] = ()
    postprocessing: dict[str, Any] = field(default_factory=dict)  # the case file's settings

    def to_json(self) -> str:
        content = {"format": _FORMAT, "format_version": _FORMAT_VERSION, **asdict(self)}
        return json.dumps(content, indent=1)


def run_path(folder: Path, name: str) -> Path:
    return folder / "runs" / f"{name}.h5"


def cure_path(folder: Path, name: str) -> Path:
    """Of a flagged run as it is with more damping. It enters no envelope."""
    return folder / "cures" / f"{name}.h5"


def file_digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def read_manifest(folder: Path) -> Manifest | None:
    """`None` if the folder is not a batch's."""
    from aerolast.results.run_file import require_known_version  # which loads h5py

    path = folder / MANIFEST_NAME
    if not path.is_file():
        return None
    try:
        content = json.loads(path.read_bytes())
        if content.pop("format") != _FORMAT:
            raise KeyError("format")
        require_known_version(content.pop("format_version"), _FORMAT_VERSION, path)
        runs = tuple(ListedRun(**run) for run in content.pop("runs"))
        notes = tuple(Note(**note) for note in content.pop("notes"))
        return Manifest(**content, runs=runs, notes=notes)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        cause = "is damaged, or Aerolast did not write it: move it away, or use another folder"
        raise InputError(cause, file=path) from None
