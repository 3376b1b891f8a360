"""The turbine that a command is given: by its name, its own file, or a case file."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from aerolast.basics.notes import Note
from aerolast.case.file import CaseFile
from aerolast.control.choices import ExternalController
from aerolast.formats.schema import validate_document
from aerolast.formats.turbines import is_case_file, load_turbine
from aerolast.model.turbine import Turbine
from aerolast.solver.scenario import Mesh


def turbine_of(source: str | PathLike[str], *, accept_unsupported: bool = False) -> Turbine:
    """A case file's has its settings and changes, and notes on what a turbine cannot carry."""
    if not is_case_file(Path(source)):
        return load_turbine(source, accept_unsupported=accept_unsupported)
    from aerolast.planning.expansion import load_case

    batch = load_case(source, accept_unsupported=accept_unsupported)
    scenarios = [run.scenario for run in batch.runs]
    notes = list(batch.notes)
    if scenarios[0].mesh != Mesh():
        notes.append(Note("warning", "mesh", "is for runs; modes are found on the default one"))
    if any(isinstance(scenario.controller, ExternalController) for scenario in scenarios):
        text = "is not called: operating points and a closed loop are the built-in controller's"
        notes.append(Note("warning", "controller library", text))
    return replace(batch.turbine, notes=tuple(notes))


def turbine_of_run(case: dict[str, Any], path: Path) -> Turbine:
    """From the case file that a stored run carries. A variant's run has that variant alone."""
    from aerolast.planning.expansion import case_turbine

    keys = validate_document(CaseFile, case, path)
    turbine, variants, _ = case_turbine(keys, path.parent, keys.accept_unsupported)
    return variants[0].turbine if variants else turbine
