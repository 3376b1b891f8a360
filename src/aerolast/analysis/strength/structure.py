"""The turbine whose layup and cans carry the loads of stored runs, which do not hold it."""

from collections.abc import Sequence
from os import PathLike

import numpy as np

from aerolast.analysis.stored.runs import StoredRun
from aerolast.analysis.stored.sources import RunSource, read_stored
from aerolast.basics.errors import InputError
from aerolast.basics.notes import Note
from aerolast.model.turbine import Turbine
from aerolast.planning.turbine_source import turbine_of, turbine_of_run
from aerolast.results.run_file import read_digest
from aerolast.run.fingerprint import digest, solver_version

_SAME_SHAPE = 0.005  # of a beam's length
_NAME_ONE = "name the turbine with --turbine"
# A turbine's digest changes with every field that a new version adds.
UNVOUCHED = Note(
    "warning",
    "turbine",
    "is read as its file is today; another version made the runs, and cannot vouch for it",
)


def structure_of(
    sources: Sequence[RunSource], given: Turbine | str | PathLike[str] | None
) -> tuple[Turbine, list[Note]]:
    """The given one, or else the one that the runs name, if it is still as it was."""
    stored = (read_stored(source, 0.0) for source in sources)
    runs = [run for run in stored if isinstance(run, StoredRun)]
    if not runs:
        raise InputError("no run can give margins: none has succeeded")
    inputs, path = runs[0].header.inputs, runs[0].path
    digests = {run.header.inputs.get("turbine", {}).get("sha256"): run for run in runs}
    if len(digests) > 1:
        names = " and ".join(run.name for run in list(digests.values())[:2])
        raise InputError(f"{names} are runs of different turbines, so they share no margins")
    if given is not None:
        turbine = given if isinstance(given, Turbine) else turbine_of(given)
    elif "turbine" not in inputs.get("case", {}):
        raise InputError(f"does not name its turbine's file: {_NAME_ONE}", file=path)
    else:
        try:
            turbine = turbine_of_run(inputs["case"], path)
        except InputError as error:
            cause = f"its turbine cannot be read ({error}): {_NAME_ONE}"
            raise InputError(cause, file=path) from None
    if not (turbine.blade.layup or turbine.tower.cans):
        cause = f"has no layup and no tower wall, which only windIO files give: {_NAME_ONE}"
        raise InputError(cause, turbine.name or "the turbine")
    if digest(turbine) in digests:
        return turbine, []
    if given is not None:
        text = "differs from the one that ran: the loads are the runs', and the structure is its"
        return turbine, [Note("warning", "turbine", text)]
    if inputs.get("solver_version") == solver_version():
        cause = f"its turbine's file has changed since it ran: run again, or {_NAME_ONE}"
        raise InputError(cause, file=path)
    return turbine, [UNVOUCHED]


def require_same_shape(turbine: Turbine, run: StoredRun, *, whole: bool = False) -> None:
    """Loads mean nothing about another axis. Unless `whole`, of the parts that have margins."""
    axis, tower = turbine.blade.beam.axis, turbine.tower
    stations = read_digest(run.path).blade_stations
    blade_off = np.abs(axis.points_at(stations.span) - stations.position).max()
    heights = run.tower_heights  # the segments' lower ends
    top = 2 * heights[-1] - heights[-2] if len(heights) > 2 else tower.top_height
    tower_off = max(abs(heights[0] - tower.foot_height), abs(top - tower.top_height))
    for name, is_checked, offset, length in (
        ("blade", turbine.blade.layup, blade_off, axis.length),
        ("tower", tower.cans, tower_off, tower.beam.axis.length),
    ):
        if (whole or is_checked) and offset > _SAME_SHAPE * length:
            cause = f"is of another {name}: its axis is up to {offset:.3g} m from the turbine's"
            raise InputError(cause, file=run.path)
