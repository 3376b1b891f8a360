"""A run to a file of any format that we write, by its suffix."""

import errno
import os
from os import PathLike
from pathlib import Path

from aerolast.basics.errors import InputError
from aerolast.basics.notes import Note
from aerolast.formats.openfast.output.outb import OutputTable, write_output
from aerolast.formats.openfast.output.output_list import OutputList
from aerolast.results.atomic import whole_file
from aerolast.results.folder import foreign_output, require_replaceable
from aerolast.results.run import Run
from aerolast.results.tables import write_history_csv

_OPENFAST_SUFFIXES = (".outb", ".out")
_SUFFIXES = (".h5", ".csv", *_OPENFAST_SUFFIXES)
_MARKS = {
    ".csv": rb"\Atime,.*,tower_base_Mz\b",
    **dict.fromkeys(_OPENFAST_SUFFIXES, rb"Aerolast's run of "),
}


def require_writable(path: Path) -> None:
    """Find out before a run what would keep it from being saved. Nothing is created."""
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"a run is written to {', '.join(_SUFFIXES)}", file=path)
    if path.exists() and not path.is_file():
        raise InputError("is not an ordinary file, so it cannot be the output", file=path)
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if not folder.is_dir():
        raise InputError(f"cannot be written: {folder} is not a folder", file=path)
    if not all(os.access(place, os.W_OK) for place in (folder, path) if place.exists()):
        raise InputError(f"cannot be written: {os.strerror(errno.EACCES)}", file=path)
    if path.suffix.lower() in _MARKS:
        require_replaceable(path, _MARKS[path.suffix.lower()])
    elif path.exists() and path.stat().st_size:
        from aerolast.results.run_file import NewerFormat, read_header

        try:
            read_header(path)
        except NewerFormat:
            raise
        except InputError:
            raise foreign_output(path) from None


def write_run(run: Run, path: str | PathLike[str]) -> tuple[Note, ...]:
    """Write .h5, .csv, or OpenFAST's .outb or .out. The notes say what the file leaves out."""
    path = Path(path)
    require_writable(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    suffix = path.suffix.lower()
    if suffix in _OPENFAST_SUFFIXES:
        table, notes = _openfast_table(run, path)
        write_output(path, table)
        return tuple(notes)
    with whole_file(path) as draft:
        if suffix == ".h5":
            from aerolast.results.run_file import write_run_file  # only it needs h5py

            write_run_file(draft, run)
        else:
            write_history_csv(draft, run.history)
    return ()


def _openfast_table(run: Run, path: Path) -> tuple[OutputTable, list[Note]]:
    from aerolast.formats.openfast.output.channels import openfast_channels

    if run.turbine is None:
        cause = "OpenFAST's channels need the turbine, which a run that was read back does not have"
        raise InputError(cause, file=path)
    listed = run.header.inputs.get("openfast_outputs")
    return openfast_channels(run.history, run.turbine, OutputList(**listed) if listed else None)
