"""What was read from a turbine's files, a deck or a case file, and what it amounts to."""

import sys
from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path

from aerolast.basics.errors import InputError, located
from aerolast.basics.notes import Note
from aerolast.control.choices import ExternalController
from aerolast.formats.text import read_bytes
from aerolast.formats.turbines import is_case_file, load_turbine
from aerolast.model.turbine import Turbine
from aerolast.planning.expansion import load_case
from aerolast.planning.plan import Batch
from aerolast.run.single import checked_deck
from aerolast.sections.scrutiny import stored_against_layup
from aerolast.solver.scenario import Mesh
from aerolast.structure.masses import MassProperties, mass_properties
from aerolast.structure.modes import BeamMode, blade_modes, tower_modes

# The first bytes of a shared library, where it is not ELF.
_LIBRARY_SIGNS: dict[str, bytes | tuple[bytes, ...]] = {
    "win32": b"MZ",
    "darwin": (b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe"),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class CheckResult:
    """Modes are those of the clamped beams at rest, the tower's with its top mass."""

    turbine: Turbine
    masses: MassProperties
    blade_modes: list[BeamMode]
    tower_modes: list[BeamMode]
    notes: tuple[Note, ...]
    batch: Batch | None  # for a case file


def check_input(source: str | PathLike[str]) -> CheckResult:
    """Read a turbine, a deck or a case file. Nothing is simulated, and no library is loaded."""
    path = Path(source)
    batch, mesh = None, Mesh()
    if is_case_file(path):
        batch = load_case(path, accept_unsupported=True)
        turbine, notes, mesh = batch.turbine, batch.notes, batch.runs[0].scenario.mesh
        _check_controllers(batch)
    elif path.suffix.lower() == ".fst":
        turbine, notes = _turbine_of_deck(path)
    else:
        turbine = load_turbine(fspath(source), accept_unsupported=True)
        notes = turbine.notes
    return CheckResult(
        turbine=turbine,
        masses=mass_properties(turbine),
        blade_modes=blade_modes(
            turbine, mesh.blade_modes or 6 * mesh.blade_segments, mesh.blade_segments
        ),
        tower_modes=tower_modes(
            turbine, mesh.tower_modes or 6 * mesh.tower_segments, mesh.tower_segments
        ),
        notes=(*notes, *stored_against_layup(turbine.blade)),
        batch=batch,
    )


def _check_controllers(batch: Batch) -> None:
    """Find now what would stop the batch at its first run."""
    turbines = {"controller": batch.turbine}
    turbines |= {f"variants.{variant.name}": variant.turbine for variant in batch.variants}
    for place, turbine in turbines.items():
        with located(batch.case_file, place):
            for run in batch.runs:
                batch.solver.check(turbine, run.scenario)
    for controller in {run.scenario.controller for run in batch.runs}:
        if isinstance(controller, ExternalController):
            _check_library(controller)


def _check_library(controller: ExternalController) -> None:
    """By its bytes alone, since loading a library runs its code."""
    code = read_bytes(controller.library)
    if not code.startswith(_LIBRARY_SIGNS.get(sys.platform, b"\x7fELF")):
        raise InputError("is not a library for this operating system", file=controller.library)
    if controller.procedure.encode() + b"\0" not in code:
        cause = f"the library has no procedure {controller.procedure}"
        raise InputError(cause, file=controller.library)


def _turbine_of_deck(path: Path) -> tuple[Turbine, tuple[Note, ...]]:
    """A deck whose run is at fault may still serve as a turbine, so that fault is a note."""
    try:
        deck, notes = checked_deck(path)
    except InputError as error:
        turbine = load_turbine(path, accept_unsupported=True)
        return turbine, (
            *turbine.notes,
            Note(
                "unsupported",
                "the deck's own run",
                str(error),
                "Mend it to simulate the deck; as a turbine, it serves as it is",
            ),
        )
    return deck.turbine, (*deck.notes, *notes)
