"""A turbine from a built-in name, or from a file of any format that we read."""

import re
from collections.abc import Iterable
from dataclasses import replace
from importlib import import_module
from os import PathLike, fspath
from pathlib import Path

from aerolast.basics.errors import InputError, located
from aerolast.basics.file_kinds import Kind, require_kind
from aerolast.basics.notes import Note
from aerolast.formats.text import read_text, resolve_path
from aerolast.model.plausibility import plausibility_notes
from aerolast.model.turbine import Turbine

BUILT_IN_TURBINES = ("iea15", "iea22", "iea15-semi", "iea22-semi")

# Each reader is imported only when a file of its format is read.
_READERS = {
    ".yaml": ("windio.turbine", "read_windio", Kind.WINDIO),
    ".yml": ("windio.turbine", "read_windio", Kind.WINDIO),
    ".fst": ("openfast.turbine", "read_openfast_turbine", Kind.DECK),
    ".htc": ("hawc2.turbine", "read_hawc2", Kind.HTC),
    ".xlsx": ("cplambda.turbine", "read_cplambda", Kind.WORKBOOK),
}
# Keys that a case file has at its top, and a windIO file has not.
_CASE_KEY = re.compile(r"""(?:^|^\s*\{\s*)["']?(?:load_cases|turbine)["']?\s*:""", re.I | re.M)


def load_turbine(name_or_path: str | PathLike[str], *, accept_unsupported: bool = False) -> Turbine:
    """Read `iea15`, `iea22`, or a windIO, OpenFAST, HAWC2 or Cp-Lambda file.

    `Turbine.notes` lists what was assumed, approximated or ignored. What we do not model and would
    change the answer raises an `InputError`, unless `accept_unsupported` is set.
    """
    turbine = _read(fspath(name_or_path))
    turbine = replace(turbine, notes=(*turbine.notes, *plausibility_notes(turbine)))
    if not accept_unsupported:
        refuse_unsupported(turbine.notes, name_or_path)
    return turbine


def is_built_in(name: str) -> bool:
    return name.strip().lower() in BUILT_IN_TURBINES


def is_case_file(path: Path) -> bool:
    is_yaml = path.suffix.lower() in (".yaml", ".yml") and path.is_file()
    return is_yaml and bool(_CASE_KEY.search(read_text(path)))


def refuse_unsupported(notes: Iterable[Note], file: str | PathLike[str] | None = None) -> None:
    """Raise an `InputError` that names every note of the kind `unsupported`, if there is one."""
    lines = [f"  {note.place}: {note.advised}" for note in notes if note.kind == "unsupported"]
    if lines:
        opening = "asks for what Aerolast does not model, and that would change the answer:"
        closing = "Pass --accept-unsupported to go on regardless."
        raise InputError("\n".join([opening, *lines, closing]), file=file)


def _read(name: str) -> Turbine:
    if is_built_in(name):
        from aerolast.formats.windio.built_in import read_built_in

        return read_built_in(name.strip().lower())
    suffix = Path(name.strip().strip("\"'")).suffix.lower()
    if suffix not in _READERS:
        require_kind(name, *dict.fromkeys(kind for *_, kind in _READERS.values()))
        names, suffixes = ", ".join(BUILT_IN_TURBINES), ", ".join(_READERS)
        cause = f"is neither a built-in turbine ({names}) nor a turbine file ({suffixes})"
        raise InputError(cause, file=name)
    module, function, kind = _READERS[suffix]
    with located(name):
        path = resolve_path(name, Path())
        require_kind(path, kind)
        turbine: Turbine = getattr(import_module(f"aerolast.formats.{module}"), function)(path)
    return turbine
