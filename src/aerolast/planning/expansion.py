"""From a case file to its runs. All that can be wrong with the input is found here."""

from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from aerolast.basics.checks import require
from aerolast.basics.errors import InputError, located
from aerolast.basics.notes import Note
from aerolast.case.file import CaseFile, read_case_file
from aerolast.case.iec_table import FULL_SET
from aerolast.formats.schema import suggest
from aerolast.formats.text import resolve_path
from aerolast.formats.turbines import (
    BUILT_IN_TURBINES,
    is_built_in,
    load_turbine,
    refuse_unsupported,
)
from aerolast.model.plausibility import plausibility_notes
from aerolast.model.turbine import Turbine
from aerolast.planning.load_case import MAX_RUNS, LoadCase, Setting
from aerolast.planning.offshore.climate import read_climate
from aerolast.planning.offshore.counting import counted_at_sea
from aerolast.planning.offshore.foundation import founded
from aerolast.planning.own_files.decks import DeckCase
from aerolast.planning.own_files.site import read_site
from aerolast.planning.plan import Batch, PlannedRun
from aerolast.planning.scrutiny import scrutinise
from aerolast.planning.selection import Selected, select_load_cases
from aerolast.planning.variants import Variant, vary
from aerolast.results.manifest import file_digest
from aerolast.results.run import Histories
from aerolast.run.controller_files import controller_files
from aerolast.run.storage import history_size
from aerolast.solver.scenario import Mesh, Stepping
from aerolast.structure.floating.statics import statics

_ROOM_FOR_HISTORIES = 2e9  # bytes that the full set's take at most, unless the user chooses


def load_case(path: str | PathLike[str], *, accept_unsupported: bool = False) -> Batch:
    """Read a case file and its turbine, check them, and list the runs. Nothing is simulated."""
    path = Path(path)
    case = read_case_file(path)
    with located(path):
        case = _with_sea_files(case, path.parent)
        select_load_cases(case, floats=True)  # its faults, before the slower turbine's
        with located(place="postprocessing"):
            postprocessing = case.postprocessing.settings()
        case = _with_absolute_turbine(case, path.parent)
        if "changes" in case.model_fields_set:
            case = case.model_copy(update={"changes": case.changes.with_paths_from(path.parent)})
        accept = accept_unsupported or case.accept_unsupported
        turbine, variants, notes = case_turbine(case, path.parent, accept)
        selected = select_load_cases(case, floats=turbine.platform is not None)
        if turbine.platform:
            for each in (turbine, *(variant.turbine for variant in variants)):
                statics(each)  # which names a platform that sinks or capsizes
        setting, of_controller = _setting(case, turbine, path.parent, accept_unsupported)
        if not accept:
            refuse_unsupported(of_controller, case.turbine)
        runs, of_runs = _plan_runs(selected, setting)
        postprocessing, of_sea = counted_at_sea(postprocessing, case, setting.climate, selected)
        histories, of_histories = _histories(case, runs)
        return Batch(
            case_file=path.absolute(),
            case_digest=file_digest(path),
            turbine=turbine,
            runs=runs,
            histories=histories,
            blade_frame=case.output.blade_frame,
            controller_files=controller_files(setting.controller),
            notes=tuple(dict.fromkeys((*notes, *of_controller, *of_runs, *of_sea, *of_histories))),
            postprocessing=postprocessing,
            variants=variants,
            cures=case.output.cures,
            packed_loads=histories != "all" and _wants_margins(case, turbine),
        )


def case_turbine(
    case: CaseFile, folder: Path, accept: bool
) -> tuple[Turbine, tuple[Variant, ...], list[Note]]:
    """With the case file's settings, changes, sea and soil; and its variants."""
    turbine = load_turbine(case.turbine, accept_unsupported=accept)
    turbine, notes = _with_settings(turbine, case)
    external = case.controller.is_external
    turbine, variants, of_changes = vary(
        turbine, case.changes, case.variants, folder, external=external
    )
    standing, turbine = set(turbine.notes), founded(turbine, case)
    variants = tuple(replace(one, turbine=founded(one.turbine, case)) for one in variants)
    gone = standing - set(turbine.notes)
    notes = [note for note in (*notes, *of_changes) if note not in gone]
    return turbine, variants, notes + [note for note in turbine.notes if note not in standing]


def _with_sea_files(case: CaseFile, folder: Path) -> CaseFile:
    if case.sea is None:
        return case
    entries = [*case.load_cases]
    for index, entry in enumerate(entries):
        if entry.sea.files:
            with located(place=f"load_cases[{index + 1}].sea"):
                entries[index] = entry.model_copy(update={"sea": entry.sea.with_paths_from(folder)})
    with located(place="sea"):
        sea = case.sea.with_paths_from(folder)
    return case.model_copy(update={"sea": sea, "load_cases": entries})


def _with_absolute_turbine(case: CaseFile, folder: Path) -> CaseFile:
    if is_built_in(case.turbine):
        return case
    with located(place="turbine"):
        if not Path(case.turbine).suffix:
            choices = suggest(case.turbine, BUILT_IN_TURBINES)
            raise InputError(f"{case.turbine!r} is no built-in turbine and no file; {choices}")
        path = resolve_path(case.turbine, folder).absolute()
    return case.model_copy(update={"turbine": str(path)})


def _with_settings(turbine: Turbine, case: CaseFile) -> tuple[Turbine, list[Note]]:
    with located(place="controller"):
        regulation, notes = case.controller.regulation(turbine.regulation)
    with located(place="environment"):
        environment = case.environment.applied_to(turbine.environment)
    with located(place="aerodynamics"):
        models = case.aerodynamics.applied_to(turbine.aero_models)
    has_own_runs = any(not entry.decks for entry in case.load_cases)
    has_own_runs &= regulation.pitches  # else the built-in controller does what the deck does
    if case.turbine.lower().endswith(".fst") and has_own_runs and not case.controller.is_external:
        text = "the built-in one runs the turbine, not the deck's"
        notes.append(Note("warning", "controller", text, "`from_deck: true` takes the deck's"))
    turbine = replace(turbine, regulation=regulation, environment=environment, aero_models=models)
    return turbine, [*turbine.notes, *plausibility_notes(turbine), *notes]


def _setting(
    case: CaseFile, turbine: Turbine, folder: Path, accept_unsupported: bool
) -> tuple[Setting, tuple[Note, ...]]:
    with located(place="controller"):
        controller, notes = case.controller.controller(folder, case.turbine)
    with located(place="site"):
        site = resolve_path(case.site, folder).absolute() if case.site else None
    with located(place="mesh"):
        mesh = case.mesh.applied_to(Mesh())
    with located(place="stepping"):
        stepping = case.stepping.applied_to(Stepping())
    with located(place="sea"):
        climate = None if case.sea is None else read_climate(case.sea)
    spanwise = case.output.spanwise or case.output.blade_frame == "root"
    return Setting(
        turbine=turbine,
        edition=case.edition,
        supervisor=case.supervisor,
        controller=controller,
        scenario={"mesh": mesh, "stepping": stepping, "spanwise": spanwise},
        document=_document(case, folder, accept_unsupported)
        | ({"site": str(site)} if site else {}),
        folder=folder,
        sea=case.sea,
        climate=climate,
        site=read_site(site) if site else None,
    ), notes


def _document(case: CaseFile, folder: Path, accept_unsupported: bool) -> dict[str, Any]:
    """What each run takes from the case file's top, with paths that hold from any folder."""
    not_of_a_run = {"load_cases", "wind", "variants", "postprocessing", "sizing"}
    document = case.model_dump(mode="json", exclude_unset=True, exclude=not_of_a_run)
    for key, path in case.controller.files(folder).items():
        document["controller"][key] = str(path)
    return document | ({"accept_unsupported": True} if accept_unsupported else {})


def _plan_runs(
    selected: list[Selected], setting: Setting
) -> tuple[tuple[PlannedRun, ...], list[Note]]:
    cases = []
    for item in selected:
        with located(place=item.place):
            entry = item.entry
            cases.append(
                DeckCase(entry, item.written, setting) if entry.decks else LoadCase(entry, setting)
            )
    count = sum(case.run_count for case in cases)
    require(count <= MAX_RUNS, "load_cases", f"has {count:,} runs; the limit is {MAX_RUNS:,}")

    # By names in lower case, since on some disks that makes no difference.
    runs: dict[str, PlannedRun] = {}
    notes: list[Note] = []
    for item, case in zip(selected, cases, strict=True):
        with located(place=item.place):
            prefix = item.entry.name or f"dlc{item.entry.dlc}"
            found = list(case.runs(prefix))
            if item.entry.name is None and any(run.name in runs for run in found):
                prefix = f"{prefix}-{item.number}"
                found = list(case.runs(prefix))
                text = f"repeats the conditions of another entry; its runs are {prefix}_*"
                notes.append(Note("warning", item.place, text))
            notes += scrutinise(case, found, item.written, item.place)
            for run in found:
                taken = runs.setdefault(run.name.casefold(), run) is not run
                require(not taken, "name", f"another run is already called {run.name}")
    _require_even_groups(runs.values())
    return tuple(runs.values()), notes


def _require_even_groups(runs: Iterable[PlannedRun]) -> None:
    """Two entries may add seeds to one group, if they count them alike."""
    counting: dict[object, object] = {}
    for run in runs:
        group, rule = run.labels["group"], (run.safety_factor, run.labels["statistic"])
        cause = f"the runs {group}_* differ in safety_factor or statistic; name their entries"
        require(counting.setdefault(group, rule) == rule, "load_cases", cause)


def _wants_margins(case: CaseFile, turbine: Turbine) -> bool:
    chosen = case.output.packed_loads
    return bool(turbine.blade.layup or turbine.tower.cans) if chosen is None else chosen


def _histories(case: CaseFile, runs: tuple[PlannedRun, ...]) -> tuple[Histories, list[Note]]:
    """All of them by default; of the full set, as many as fit into a modest room."""
    if case.output.histories or all(entry.dlc != FULL_SET for entry in case.load_cases):
        return case.output.histories or "all", []
    everything, key = (
        sum(history_size(run.scenario, kept) for run in runs) for kept in ("all", "key")
    )
    if everything <= _ROOM_FOR_HISTORIES:
        return "all", []
    chosen: Histories = "key" if key <= _ROOM_FOR_HISTORIES else "none"
    text = f"'{chosen}', since 'all' takes {everything / 1e9:.1f} GB and 'key' {key / 1e9:.1f} GB"
    return chosen, [Note("assumed", "output, histories", text, "Give this key to choose")]
