"""The whole blade's loads at each instant that its envelopes name, from the runs' summaries."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from aerolast.analysis.stored.sources import RunSource, find_runs
from aerolast.analysis.ultimate.compute import build_envelopes
from aerolast.analysis.ultimate.leaders import EnvelopeRows
from aerolast.analysis.ultimate.result import Envelopes
from aerolast.basics.checks import Array
from aerolast.basics.errors import InputError
from aerolast.basics.notes import Note
from aerolast.results.run_file import read_digest
from aerolast.results.settings import BladeFrame
from aerolast.solver.output.history import BladeStations
from aerolast.summary.snapshots import snapshot_at

_SAME_SHAPE = 1e-6  # m, or rad


class Instant(NamedTuple):
    run: str
    dlc: str
    blade: int  # from 1
    time: float  # s
    safety_factor: float


@dataclass(frozen=True, eq=False, kw_only=True)
class BladeLoads:
    frame: BladeFrame
    span: Array
    position: Array  # (stations, 3) m, undeflected and in the root frame
    axes: Array  # (stations, 3, 3), with the frame's undeflected axes as columns
    runs: dict[str, RunSource]
    envelopes: Envelopes
    extremes: dict[str, list[Instant]]  # twelve for each station
    parts: dict[str, dict[Instant, Array]]  # factored (stations, 6) loads in the frame


def read_blade_loads(
    source: str | PathLike[str], frame: BladeFrame, *, parts: bool, stable: bool = False
) -> BladeLoads:
    """Of a batch or of stored runs. With `parts`, also the aerodynamic and the inertial loads."""
    runs = {run.name: run for run in find_runs([Path(source)])[0]}
    for run in runs.values():
        if run.is_foreign:
            cause = "has no loads along the whole blade; `aerolast envelope` takes such results"
            raise InputError(cause, file=run.path)
    envelopes = build_envelopes(source, blade_frame=frame, stable=stable)
    sensors = {name: one for name, one in envelopes.sensors.items() if one.span is not None}
    if not sensors:
        kind = "stable" if envelopes.left_out else "finished"
        raise InputError(f"has no {kind} run that counts for the extreme loads", file=source)
    extremes = {name: _instants(sensor.extremes) for name, sensor in sensors.items()}
    by_run: dict[Path, set[Instant]] = {}
    for instant in (instant for rows in extremes.values() for instant in rows):
        by_run.setdefault(runs[instant.run].path, set()).add(instant)

    first = next(iter(by_run))
    stations = read_digest(first).blade_stations
    loads: dict[str, dict[Instant, Array]] = {}
    for path, instants in by_run.items():
        digest = read_digest(path, "snapshots")
        _require_same_blade(stations, digest.blade_stations, first, path)
        snapshots = digest.summary["snapshots"]
        if (parts or frame == "root") and "spanwise_loads" not in snapshots:
            wanted = "the aerodynamic loads" if parts else "the root frame's loads along the blade"
            cause = f"has not kept {wanted}: run the batch with `output: {{spanwise: true}}`"
            raise InputError(cause, file=path)
        for instant in instants:
            snapshot = snapshot_at(snapshots, instant.time, instant.blade)
            for part, values in _in_frame(snapshot, stations, frame, parts).items():
                loads.setdefault(part, {})[instant] = values * instant.safety_factor
    axes = stations.axes @ _from_frame(stations, frame)
    if frame == "root":
        axes[:] = np.eye(3)
    return BladeLoads(
        frame=frame,
        span=stations.span,
        position=stations.position,
        axes=axes,
        runs=runs,
        envelopes=replace(envelopes, notes=(*_cautions(envelopes), *envelopes.notes)),
        extremes=extremes,
        parts=loads,
    )


def in_other_axes(loads: Array, axes: Array) -> Array:
    """(..., stations, 6) loads along `axes`, in the frame in which those columns are given."""
    vectors = loads.reshape(*loads.shape[:-1], 2, 3)
    return np.asarray(vectors @ axes.swapaxes(-1, -2)).reshape(loads.shape)


def _cautions(envelopes: Envelopes) -> Iterator[Note]:
    if any(sensor.extremes.unstable.any() for sensor in envelopes.sensors.values()):
        text = "drive some of these loads, whose size is then uncertain; --stable leaves them out"
        yield Note("warning", "runs whose vibration feeds itself", text)
    if envelopes.characteristic:
        text = "are not in these loads: a mean or an extrapolation is of no instant"
        yield Note("warning", "the batch's characteristic loads", text)


def _instants(rows: EnvelopeRows) -> list[Instant]:
    numbers = (rows.blade.tolist(), rows.time.tolist(), rows.safety_factor.tolist())
    return [Instant(*row) for row in zip(rows.run, rows.dlc, *numbers, strict=True)]


def _require_same_blade(
    ours: BladeStations, theirs: BladeStations, first: Path, path: Path
) -> None:
    for name, values in vars(ours).items():
        if not np.allclose(values, getattr(theirs, name), rtol=0, atol=_SAME_SHAPE):
            cause = f"is of another blade than {first}, so they share no finite-element model"
            raise InputError(cause, file=path)


def _from_frame(stations: BladeStations, frame: BladeFrame) -> Array:
    """The principal axes, or the section's own, as columns in the section frame."""
    from scipy.spatial.transform import Rotation

    angle = stations.principal_angle * (frame == "principal")
    return np.asarray(Rotation.from_rotvec(np.outer(angle, [0, 0, 1])).as_matrix())


def _in_frame(
    snapshot: dict[str, Array], stations: BladeStations, frame: BladeFrame, parts: bool
) -> dict[str, Array]:
    from scipy.spatial.transform import Rotation

    if frame == "root":
        turn = Rotation.from_rotvec(snapshot["spanwise_rotation"]).as_matrix() @ stations.axes
        total = snapshot["spanwise_loads"].astype(np.float64)
    else:
        turn = _from_frame(stations, frame).swapaxes(1, 2)
        total = in_other_axes(snapshot["loads"], turn)
    if not parts:
        return {"total": total}
    air = in_other_axes(snapshot["spanwise_aerodynamic_loads"], turn)
    return {"total": total, "aerodynamic": air, "inertial": total - air}
