"""The report's Campbell diagram, of the turbine that the runs were made with."""

import json
import math
import tempfile
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from aerolast.analysis.stability.campbell import campbell_diagram
from aerolast.analysis.stability.diagram import Diagram
from aerolast.analysis.stability.figures import campbell_plate
from aerolast.analysis.stability.parked_map import parked_map, parked_plate
from aerolast.analysis.stability.verdict import Verdict, stability_verdict
from aerolast.analysis.strength.structure import UNVOUCHED, require_same_shape
from aerolast.basics.errors import InputError, SimulationError
from aerolast.basics.notes import Note
from aerolast.charts.description import Plate
from aerolast.model.turbine import Turbine
from aerolast.planning.expansion import load_case
from aerolast.report.inventory import Inventory
from aerolast.run.engine import Solver
from aerolast.run.fingerprint import digest, solver_version

_AZIMUTHS, _YAWS = 4, range(-180, 180, 15)  # of the parked rotor's map


@dataclass(frozen=True, eq=False)
class Campbell:
    turbine: Turbine
    diagram: Diagram
    verdict: Verdict
    plates: list[Plate]


def campbell_of(inventory: Inventory, turbine: Turbine | None) -> Campbell | str:
    """The diagram, or why there is none. Without a turbine, the runs' own is read again."""
    try:
        turbine, notes = (turbine, ()) if turbine else _turbine_of(inventory)
        diagram = diagram_of(turbine)
    except (InputError, SimulationError) as error:
        return str(error)
    diagram = replace(diagram, notes=(*notes, *diagram.notes))
    verdict = stability_verdict(diagram)
    caption = (
        f"The lowest modes in the fixed frame, in open loop, at {len(diagram.points)} steady "
        "states of the built-in controller. Crossings are interpolated; the campbell command takes "
        "finer steps."
    ) + "".join(f" The turbine {note.text}." for note in notes)
    plate = replace(
        campbell_plate(diagram, verdict), title="Modes against wind speed", caption=caption
    )
    return Campbell(turbine, diagram, verdict, [plate, *_parked_plates(inventory, turbine)])


@lru_cache(maxsize=1)
def diagram_of(turbine: Turbine) -> Diagram:
    """It needs no run, so a batch can have it made beforehand."""
    return campbell_diagram(turbine, wind_speeds=_wind_speeds(turbine))


def _parked_plates(inventory: Inventory, turbine: Turbine) -> list[Plate]:
    """If a parked run is flagged, in the strongest wind of such a run. It takes some seconds."""
    winds = [
        float(run.labels["wind_speed"])
        for run in inventory.runs
        if "unstable" in run.labels and run.labels.get("state") in ("idling", "locked")
    ]
    if not winds:
        return []
    azimuths = np.arange(_AZIMUTHS) * 360 / (_AZIMUTHS * turbine.blade_count)
    found = parked_map(turbine, "azimuth", azimuths, yaw_errors_deg=_YAWS, wind_speed=max(winds))
    return [parked_plate(found)]


def _turbine_of(inventory: Inventory) -> tuple[Turbine, tuple[Note, ...]]:
    """Each run holds a case file of its own, with absolute paths."""
    case = inventory.inputs.get("case", {})
    if len(inventory.turbine_digests) > 1:
        raise InputError("the runs are of more than one turbine")
    if "turbine" not in case:
        raise InputError("the runs do not hold a case file that names their turbine")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.yaml")
        path.write_text(json.dumps(case, ensure_ascii=False), encoding="utf-8")
        try:
            batch = load_case(path)
        except InputError as error:
            fault = InputError(error.cause, error.place, None if error.file == path else error.file)
            raise InputError(f"the runs' turbine cannot be read again: {fault}") from None
    turbine = batch.variants[0].turbine if batch.variants else batch.turbine  # a run names one
    if digest(turbine) in inventory.turbine_digests:
        return turbine, ()
    if solver_version() in inventory.solver_versions or inventory.first is None:
        cause = f"{case['turbine']} no longer gives the turbine that the runs were made with"
        raise InputError(cause)
    require_same_shape(turbine, inventory.first, whole=True)
    return turbine, (UNVOUCHED,)


def _wind_speeds(turbine: Turbine) -> list[float]:
    """Few, since each costs a fifth of a second: the ends, and where the rotor's speed bends."""
    settings = turbine.regulation
    assert settings  # a case file leaves no turbine without
    rated = min(Solver().rated_wind_speed(turbine), settings.cut_out)
    slowest = rated * max(settings.min_rotor_speed / settings.rated_rotor_speed, 0.65)
    inner = [round(speed, 1) for speed in (slowest, rated, (rated + settings.cut_out) / 2)]
    return list(np.clip([0.0, *inner, math.inf], max(settings.cut_in, 0.1), settings.cut_out))
