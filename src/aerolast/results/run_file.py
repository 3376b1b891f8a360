"""A run's HDF5 file. docs/results.md gives the layout."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from aerolast.basics.checks import Array
from aerolast.basics.errors import InputError
from aerolast.basics.file_kinds import Kind, require_kind
from aerolast.basics.notes import Note
from aerolast.results.arrays import read_array, read_arrays, write_arrays, write_deflated
from aerolast.results.hdf5 import new_hdf5
from aerolast.results.packed_loads import pack_loads, unpack_loads
from aerolast.results.run import ALONG_A_BEAM, Run, RunHeader, Summary, thinned
from aerolast.solver.output.history import BladeStations, Channel, History, LoggedEvent, Samples
from aerolast.version import __version__

FORMAT_VERSION = 1
_FORMAT = "aerolast run"
_LOAD_UNITS = "N, N, N, N m, N m, N m"
_PLAIN_FIELDS = ("dlc", "safety_factor", "histories", "fingerprint")
_OPTIONAL_FIELDS = ("analysis", "events_per_year")
_NOT_LABELS = {
    *_PLAIN_FIELDS,
    *_OPTIONAL_FIELDS,
    *("format", "format_version", "aerolast_version", "inputs", "notes", "events", "time_step"),
    "interval",
}


class NewerFormat(InputError):
    """A file of ours that a later release wrote."""


@dataclass(frozen=True, eq=False)
class RunDigest:
    """A run without its samples: all that post-processing reads."""

    header: RunHeader
    summary: Summary
    blade_stations: BladeStations
    tower_heights: Array
    interval: tuple[float, float]  # s, the first and the last time
    notes: tuple[Note, ...]

    @property
    def blade_span(self) -> Array:
        return self.blade_stations.span


def require_known_version(found: int, newest: int, path: Path) -> None:
    if found > newest:
        raise NewerFormat(
            f"has format version {found}, and Aerolast {__version__} reads up to version {newest}: "
            "a newer release wrote it, so upgrade Aerolast",
            file=path,
        )


def write_run_file(path: Path, run: Run) -> None:
    history = thinned(run.history, run.header.histories)
    with new_hdf5(path) as file:
        file.attrs.update(_attributes(run.header, run.history))
        write_arrays(file, {"time": history.time}, {"time": "s"})
        loads = {name: Channel(values, _LOAD_UNITS) for name, values in history.loads.items()}
        _write_channels(file, "loads", loads)
        _write_channels(file, "channels", history.channels)
        _write_channels(file, "spanwise", history.spanwise)
        stations = {f"blade_{name}": item for name, item in vars(history.blade_stations).items()}
        stations["tower_height"] = history.tower_stations
        write_arrays(file.create_group("stations"), stations)
        for reduction, arrays in run.summary.items():
            write_arrays(file.create_group(f"summary/{reduction}"), arrays)
        if run.header.packed_loads and all(part in run.history.loads for part in ALONG_A_BEAM):
            _write_packed(file.create_group("packed"), run.history)


def _write_packed(group: h5py.Group, history: History) -> None:
    group.create_dataset("time", data=history.time, shuffle=True, compression=1)
    for part in ALONG_A_BEAM:
        packed, of_part = pack_loads(_by_blade(history.loads[part])), group.create_group(part)
        write_deflated(of_part, "changes", packed.pop("changes"))
        write_arrays(of_part, packed)


def _by_blade(loads: Samples) -> Samples:
    return loads.reshape(len(loads), -1, *loads.shape[-2:])


def _attributes(header: RunHeader, history: History) -> dict[str, Any]:
    return {
        **header.labels,
        **{name: getattr(header, name) for name in (*_PLAIN_FIELDS, *_OPTIONAL_FIELDS)},
        "safety_factor": float(header.safety_factor),
        "format": _FORMAT,
        "format_version": FORMAT_VERSION,
        "aerolast_version": __version__,
        "inputs": json.dumps(header.inputs),
        "time_step": history.time_step,
        "interval": history.time[[0, -1]] if len(history.time) else np.zeros(2),
        "notes": json.dumps([asdict(note) for note in history.notes]),
        "events": json.dumps([asdict(event) for event in history.events], default=float),
    }


def _write_channels(file: h5py.File, group_name: str, channels: dict[str, Channel]) -> None:
    if channels:
        values = {name: np.asarray(item.values, np.float32) for name, item in channels.items()}
        units = {name: item.units for name, item in channels.items()}
        write_arrays(file.create_group(group_name, track_order=True), values, units)


def read_run(path: str | Path) -> Run:
    """A stored run, with whatever histories it kept and without its safety factor."""
    with _opened(Path(path)) as file:
        history = History(
            time=file["time"][()],
            channels=_read_channels(file, "channels"),
            loads={name: load.values for name, load in _read_channels(file, "loads").items()},
            blade_stations=_read_stations(file),
            tower_stations=read_array(file, "stations/tower_height"),
            time_step=float(file.attrs["time_step"]),
            spanwise=_read_channels(file, "spanwise"),
            events=tuple(LoggedEvent(**event) for event in json.loads(file.attrs["events"])),
            notes=_read_notes(file),
        )
        return Run(_read_header(file), history, _read_summary(file, *file.get("summary", ())))


def read_header(path: Path) -> RunHeader:
    with _opened(path) as file:
        return _read_header(file)


def read_digest(path: Path, *reductions: str) -> RunDigest:
    with _opened(path) as file:
        return RunDigest(
            _read_header(file),
            _read_summary(file, *reductions),
            _read_stations(file),
            read_array(file, "stations/tower_height"),
            tuple(file.attrs["interval"].tolist()),
            _read_notes(file),
        )


def read_summary(path: Path, *reductions: str) -> Summary:
    with _opened(path) as file:
        return _read_summary(file, *reductions)


def read_beam_loads(path: Path) -> tuple[Array, dict[str, Samples]] | None:
    """The time, and (time, blade, station, 6) loads of "blade" and "tower"; `None` if not kept."""
    with _opened(path) as file:
        if "loads/blade" in file:
            whole = {part: _by_blade(file[f"loads/{part}"][()]) for part in ALONG_A_BEAM}
            return file["time"][()], whole
        if "packed" not in file:
            return None
        return file["packed/time"][()], {
            part: unpack_loads(read_arrays(file, f"packed/{part}")) for part in ALONG_A_BEAM
        }


def record_header(path: Path, header: RunHeader) -> None:
    """Bring up to date what a run counts for. A number is overwritten where it is."""
    values = {
        **header.labels,
        "analysis": header.analysis,
        "safety_factor": float(header.safety_factor),
        "events_per_year": float(header.events_per_year),
    }
    with h5py.File(path, "r+", locking=False) as file:
        for name, value in values.items():
            old = file.attrs.get(name)
            if old != value and isinstance(old, float) and isinstance(value, float):
                file.attrs.modify(name, value)
            elif old != value:
                file.attrs[name] = value


@contextmanager
def _opened(path: Path) -> Iterator[h5py.File]:
    if not path.is_file():
        raise InputError("there is no such file", file=path)
    try:
        # Finished runs are replaced and never grow, and clusters' disks often have no locks.
        with h5py.File(path, "r", locking=False) as file:
            if "format_version" in file.attrs:
                require_known_version(int(file.attrs["format_version"]), FORMAT_VERSION, path)
            if str(file.attrs.get("format")) != _FORMAT:
                raise InputError("is not a run that Aerolast stored", file=path)
            yield file
    except InputError:
        raise
    except (OSError, KeyError, ValueError, TypeError, RuntimeError) as error:
        require_kind(path, Kind.HDF5)
        raise InputError(f"is damaged, or is not a stored run ({error})", file=path) from None


def _read_header(file: h5py.File) -> RunHeader:
    attributes = file.attrs
    labels = {
        name: np.asarray(attributes[name]).tolist()
        for name in attributes
        if name not in _NOT_LABELS
    }
    present = (*_PLAIN_FIELDS, *(name for name in _OPTIONAL_FIELDS if name in attributes))
    plain = {name: np.asarray(attributes[name]).item() for name in present}
    inputs = json.loads(attributes["inputs"])
    return RunHeader(**plain, labels=labels, inputs=inputs, packed_loads="packed" in file)


def _read_stations(file: h5py.File) -> BladeStations:
    names = [item.name for item in fields(BladeStations)]
    return BladeStations(**{name: read_array(file, f"stations/blade_{name}") for name in names})


def _read_notes(file: h5py.File) -> tuple[Note, ...]:
    return tuple(Note(**note) for note in json.loads(file.attrs["notes"]))


def _read_channels(file: h5py.File, group: str) -> dict[str, Channel]:
    items = file.get(group, {}).items()
    return {name: Channel(dataset[()], dataset.attrs["units"]) for name, dataset in items}


def _read_summary(file: h5py.File, *reductions: str) -> Summary:
    return {name: read_arrays(file, f"summary/{name}") for name in reductions}
