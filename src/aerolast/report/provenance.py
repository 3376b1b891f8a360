"""Where a report's numbers come from: inputs, versions, settings and load cases."""

import platform
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from aerolast.basics.notes import Note, tally
from aerolast.formats.text import read_text
from aerolast.report.inventory import Inventory, RunEntry
from aerolast.report.summary_tables import TextTable
from aerolast.results.manifest import file_digest
from aerolast.results.names import numeric_key
from aerolast.results.settings import PostProcessing
from aerolast.version import __version__

_LIBRARIES = ("numpy", "scipy", "numba", "h5py")
_MOST_VALUES = 6
_LONGEST_CASE_FILE = 100_000  # bytes
_SEA_LABELS = {
    "wave_height": "waves, m",
    "misalignment": "misalignment, deg",
    "water_level": "level, m",
}


def inputs_table(inventory: Inventory, folder: Path) -> TextTable:
    inputs, manifest = inventory.inputs, inventory.manifest
    rows = [["Results", str(folder.absolute()), ""]]
    if manifest:
        rows.append(["Case file", manifest.case_file, manifest.case_digest])
    if turbine := inputs.get("turbine"):
        source = inputs.get("case", {}).get("turbine")
        name = f"{turbine['name']} ({source})" if source else turbine["name"]
        if len(inventory.turbine_digests) > 1:
            name += ", and others"
        rows.append(["Turbine as modelled", name, turbine["sha256"]])
    rows += [["Controller's file", *pair] for pair in inputs.get("files", {}).items()]
    libraries = ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)
    system = f"Python {platform.python_version()} on {platform.system()}, {libraries}"
    rows += [
        ["Solver of the runs", ", ".join(sorted(inventory.solver_versions)) or "not recorded", ""],
        ["Histories kept", ", ".join(sorted(inventory.histories)) or "not recorded", ""],
        ["This report", f"Aerolast {__version__}, {system}", ""],
    ]
    return TextTable("Inputs and versions", ["what", "which", "SHA-256"], rows)


def today() -> str:
    return f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC"


def case_text(inventory: Inventory) -> str | None:
    """`None` unless the file is still the one that the batch was run from."""
    if inventory.manifest is None:
        return None
    path = Path(inventory.manifest.case_file)
    try:
        fits = path.is_file() and path.stat().st_size <= _LONGEST_CASE_FILE
        same = fits and file_digest(path) == inventory.manifest.case_digest
        return read_text(path) if same else None
    except OSError:
        return None


def load_case_table(runs: Iterable[RunEntry]) -> TextTable:
    by_dlc = defaultdict(list)
    for run in runs:
        by_dlc[run.dlc].append(run)
    labels = ("wind_model", "state", "wind_speed", "yaw_error", "seed", "duration")
    every = [run for members in by_dlc.values() for run in members]
    at_sea = _SEA_LABELS if any("sea_state" in run.labels for run in every) else {}
    rows = [
        [
            *(dlc, f"{len(members):,}"),
            *(
                _listed(run.labels[key] for run in members if key in run.labels)
                for key in (*labels, *at_sea)
            ),
            _listed(run.safety_factor for run in members),
            _listed(run.analysis for run in members),
        ]
        for dlc, members in sorted(by_dlc.items(), key=lambda item: numeric_key(item[0]))
    ]
    header = [
        *("DLC", ">runs", "wind", "state", "speeds, m/s", "yaw, deg", "seeds", "kept, s"),
        *(*at_sea.values(), "factor", "counts for"),
    ]
    return TextTable("Load cases", header, rows)


def _listed(values: Iterable[Any]) -> str:
    texts = [_text(value) for value in sorted(set(values))]
    if len(texts) > _MOST_VALUES:
        return f"{texts[0]} to {texts[-1]} ({len(texts)})"
    return ", ".join(texts)


def _text(value: Any) -> str:
    if isinstance(value, bool) or value is None:
        return {True: "yes", False: "no", None: "automatic"}[value]
    if isinstance(value, list | tuple):
        return ", ".join(map(_text, value))
    if isinstance(value, dict):
        return "; ".join(f"{key} {text}" for key, text in _settings(value)) or "none"
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _settings(values: Mapping[str, Any]) -> Iterator[list[str]]:
    yield from ([key, _text(value)] for key, value in values.items() if key != "type")


def settings_tables(inventory: Inventory, postprocessing: PostProcessing) -> list[TextTable]:
    turbine, scenario = (inventory.inputs.get(key, {}) for key in ("turbine", "scenario"))
    chosen = asdict(postprocessing) | {"ultimate_ratio": postprocessing.ultimate_ratio or "none"}
    chosen["wind_shares"] = "the scatter diagram's" if postprocessing.wind_shares else "Weibull's"
    sections = {
        "Regulation": turbine.get("regulation"),
        "Aerodynamics": turbine.get("aero_models"),
        "Mesh and stepping": scenario.get("mesh", {}) | scenario.get("stepping", {}),
        "Environment and imbalance": turbine.get("environment", {}) | turbine.get("imbalance", {}),
        "Post-processing": chosen,
    }
    for key in ("blade_modes", "tower_modes"):
        if sections["Mesh and stepping"].get(key, 0) is None:
            sections["Mesh and stepping"][key] = "all"
    return [TextTable(name, [], list(_settings(keys))) for name, keys in sections.items() if keys]


def note_tables(notes: Iterable[Note]) -> list[TextTable]:
    """What cannot change a load: counted by kind, and then in full."""
    ignored = [note for note in dict.fromkeys(notes) if note.kind == "ignored"]
    return [
        TextTable(
            "Notes that cannot change a load", [], [[kind, str(n)] for n, kind in tally(ignored)]
        ),
        TextTable("Each of them", [], [[note.place, note.text] for note in ignored]),
    ]
