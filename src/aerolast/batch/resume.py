"""Which of a batch's runs its folder already holds."""

import itertools
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from aerolast.basics.errors import InputError
from aerolast.basics.notes import Note
from aerolast.planning.plan import Batch, PlannedRun
from aerolast.results.folder import foreign_file
from aerolast.results.manifest import read_manifest, run_path
from aerolast.results.run_file import NewerFormat, read_header


@dataclass(frozen=True)
class Survey:
    """A batch's runs, sorted by what is left to do."""

    to_run: list[PlannedRun] = field(default_factory=list)
    reused: list[PlannedRun] = field(default_factory=list)
    with_new_factor: list[PlannedRun] = field(default_factory=list)  # among the reused
    flagged: list[str] = field(default_factory=list)  # likewise, by name
    unreadable: dict[Path, Path] = field(default_factory=dict)  # and where to put each aside

    @property
    def notes(self) -> list[Note]:
        return [
            Note("warning", path.name, f"could not be read: it was made again, and kept as {aside}")
            for path, aside in self.unreadable.items()
        ]


def survey_folder(batch: Batch, folder: str | PathLike[str]) -> Survey:
    """Changes nothing. A file that is in the way and was never a run of ours is an `InputError`."""
    manifest = read_manifest(Path(folder))
    listed = {run.name for run in manifest.runs} if manifest else set()
    survey = Survey()
    for run in batch.runs:
        path = run_path(Path(folder), run.name)
        try:
            header = read_header(path) if path.exists() else None
        except NewerFormat:
            raise
        except InputError:
            if run.name not in listed or not path.is_file():
                raise foreign_file(path) from None
            # It may be our run, damaged, or a file that someone put in its place.
            survey.unreadable[path] = _free_name(path)
            header = None
        if (
            header
            and header.fingerprint == batch.fingerprint(run)
            and header.keeps(batch.histories, batch.packed_loads)
        ):
            survey.reused.append(run)
            if "unstable" in header.labels:
                survey.flagged.append(run.name)
            if header.safety_factor != run.safety_factor:
                survey.with_new_factor.append(run)
        else:
            survey.to_run.append(run)
    return survey


def _free_name(path: Path) -> Path:
    names = (path.with_name(f"{path.name}.unreadable{count}") for count in itertools.count(1))
    return next(name for name in names if not name.exists())
