"""Running a batch into its folder: only what is not there yet, and then its loads."""

import errno
import shutil
from collections.abc import Callable, Generator, Iterable
from contextlib import ExitStack, closing, suppress
from dataclasses import asdict, dataclass
from functools import partial
from os import PathLike
from pathlib import Path

from aerolast.analysis.fatigue.compute import batch_fatigue
from aerolast.analysis.fatigue.files import FATIGUE_FILES, write_fatigue_in
from aerolast.analysis.fatigue.result import Fatigue
from aerolast.analysis.stability.cures import Cure, cures_table, read_cures
from aerolast.analysis.stored.runs import MissingRun
from aerolast.analysis.strength.files import STRENGTH_FILES
from aerolast.analysis.ultimate.compute import build_envelopes
from aerolast.analysis.ultimate.files import ENVELOPE_FILES, write_envelopes_in
from aerolast.analysis.ultimate.result import Envelopes
from aerolast.basics.checks import require
from aerolast.basics.errors import InputError
from aerolast.batch.cluster import connect, run_on_cluster
from aerolast.batch.cures import cure_tasks
from aerolast.batch.execution import Job, Outcome, Task
from aerolast.batch.pool import Pool
from aerolast.batch.resume import Survey, survey_folder
from aerolast.planning.plan import Batch, PlannedRun
from aerolast.results.atomic import publish, whole_file
from aerolast.results.folder import OutputFolder, locked_folder
from aerolast.results.manifest import (
    MANIFEST_NAME,
    ListedRun,
    Manifest,
    cure_path,
    read_manifest,
    run_path,
)
from aerolast.results.run_file import record_header
from aerolast.results.tables import write_csv

Progress = Callable[[int, int], None]  # the runs that are over, and all the runs

REPORT_NAME = "report.html"

_SPARE_DISK = 10e6  # bytes, for the envelopes and fatigue loads
_CURES = "cures.csv"
_RESULT_FILES = (*ENVELOPE_FILES, *FATIGUE_FILES, _CURES)


@dataclass(frozen=True, kw_only=True)
class BatchResult:
    """What `run_batch` did. The envelopes' notes hold the warnings of the input and the runs."""

    folder: Path
    simulated: tuple[str, ...]  # the names of the runs that were made now
    reused: tuple[str, ...]
    failed: tuple[MissingRun, ...]
    envelopes: Envelopes
    fatigue: Fatigue
    files: tuple[Path, ...]  # none if every run failed
    cures: tuple[Cure, ...] = ()  # one for each group of flagged runs
    failed_cures: tuple[MissingRun, ...] = ()


def run_batch(
    batch: Batch,
    folder: str | PathLike[str],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    meanwhile: Callable[[Fatigue], None] | None = None,
) -> BatchResult:
    """Make the runs that the folder lacks, on `jobs` cores (all) or a Dask cluster.

    A run that fails does not stop the others: see `BatchResult.failed`. `meanwhile` is called once
    the envelopes and fatigue loads are written, while the workers may still be seeking cures.
    """
    require(jobs is None or jobs >= 1, "jobs", f"must be at least 1, but is {jobs}")
    if batch.turbine.blade_count > 3:  # not in a worker: only from here can the command start again
        from aerolast.numerics.records import require_lanes

        require_lanes(batch.turbine.blade_count)
    with ExitStack() as stack:
        client = None if scheduler is None else stack.enter_context(connect(scheduler))
        output = stack.enter_context(locked_folder(Path(folder)))
        survey = survey_folder(batch, output.path)
        _prepare(batch, output, survey)
        job = Job.of(batch)
        pool = stack.enter_context(Pool(job, output.drafts, jobs))

        def begin(tasks: list[Task]) -> Generator[Outcome, None, None]:
            if client is None or not tasks:
                return pool.run(tasks)
            return run_on_cluster(client, job, tasks, output.drafts)

        tasks = [Task(run, batch.header(run)) for run in survey.to_run]
        place = partial(run_path, output.path)
        made = _store(begin(tasks), place, progress, len(survey.reused), len(batch.runs))
        if failures := _failures(made):
            _write_manifest(batch, survey, output, failures)

        names = {*survey.flagged, *(outcome.name for outcome in made if outcome.flagged)}
        tasks = cure_tasks(batch, output.path, names) if batch.cures else []
        begun = None if jobs == 1 else begin(tasks)  # or they would take a second core
        envelopes = build_envelopes(output.path)
        files = write_envelopes_in(output, envelopes)
        fatigue = batch_fatigue(output.path, markov=True)
        files += write_fatigue_in(output, fatigue)
        if meanwhile:
            meanwhile(fatigue)

        place, count = partial(cure_path, output.path), len(batch.runs)
        uncured = _failures(
            _store(begun or begin(tasks), place, progress, count, count + len(tasks))
        )
        flagged = envelopes.unstable | fatigue.unstable if batch.cures else {}
        if cures := read_cures(output.path, flagged):
            with output.writing(_CURES) as draft:
                write_csv(draft, cures_table(cures))
            files.append(output.path / _CURES)
        return BatchResult(
            folder=output.path,
            simulated=tuple(run.name for run in survey.to_run if run.name not in failures),
            reused=tuple(run.name for run in survey.reused),
            failed=tuple(dict.fromkeys((*envelopes.missing, *fatigue.missing))),
            envelopes=envelopes,
            fatigue=fatigue,
            files=tuple(files),
            cures=cures,
            failed_cures=tuple(MissingRun(*item) for item in uncured.items()),
        )


def _prepare(batch: Batch, output: OutputFolder, survey: Survey) -> None:
    """Check all that could stop the batch later, and then bring the folder in line with it."""
    output.require_ours(*_RESULT_FILES)
    _require_disk_space(batch, survey.to_run, output.path)
    (output.path / "runs").mkdir(exist_ok=True)
    output.remove(*_RESULT_FILES)  # they are of the old runs and factors
    for name in (REPORT_NAME, *STRENGTH_FILES):
        with suppress(InputError):  # someone else's are not in the batch's way
            output.remove(name)
    for path, aside in survey.unreadable.items():
        path.rename(aside)
    recounted = _counted_differently(survey, output.path)
    _write_manifest(batch, survey, output, {})
    for run in recounted:
        record_header(run_path(output.path, run.name), batch.header(run))


def _counted_differently(survey: Survey, folder: Path) -> list[PlannedRun]:
    """The reused runs whose factor, analysis, count or labels have changed."""
    manifest, new_factor = read_manifest(folder), set(survey.with_new_factor)
    listed = manifest.runs if manifest else ()
    before = {run.name: (run.analysis, run.events_per_year, run.labels) for run in listed}
    return [
        run
        for run in survey.reused
        if run in new_factor
        or before.get(run.name) != (run.analysis, run.events_per_year, run.labels)
    ]


def _require_disk_space(batch: Batch, runs: Iterable[PlannedRun], folder: Path) -> None:
    sizes = [(batch.file_size(run), run_path(folder, run.name)) for run in runs]
    growth = sum(
        max(0, size - path.stat().st_size) if path.exists() else size for size, path in sizes
    )
    # A file that is replaced goes only once its successor is whole.
    needed = growth + max((size for size, _ in sizes), default=0) + _SPARE_DISK
    free = shutil.disk_usage(folder).free
    if needed > free:
        cause = (
            f"the batch needs about {needed / 1e6:,.0f} MB, but {free / 1e6:,.0f} MB are free. "
            "Make room, choose another folder, or keep fewer histories (output: histories)"
        )
        raise OSError(errno.ENOSPC, cause, str(folder))


def _write_manifest(
    batch: Batch, survey: Survey, output: OutputFolder, failures: dict[str, str]
) -> None:
    runs = tuple(
        ListedRun(
            name=run.name,
            dlc=run.dlc,
            safety_factor=run.safety_factor,
            fingerprint=batch.fingerprint(run),
            analysis=run.analysis,
            events_per_year=run.events_per_year,
            labels=run.labels,
            failure=failures.get(run.name),
        )
        for run in batch.runs
    )
    manifest = Manifest(
        case_file=str(batch.case_file),
        case_digest=batch.case_digest,
        blade_frame=batch.blade_frame,
        runs=runs,
        notes=tuple(note for note in (*batch.notes, *survey.notes) if note.kind != "used"),
        postprocessing=asdict(batch.postprocessing),
    )
    with whole_file(output.path / MANIFEST_NAME, output.drafts) as draft:
        draft.write_text(manifest.to_json(), encoding="utf-8")


def _store(
    outcomes: Generator[Outcome, None, None],
    path_of: Callable[[str], Path],
    progress: Progress | None,
    before: int,
    count: int,
) -> list[Outcome]:
    """Only this process, which holds the lock, puts runs in place. `before` of `count` are over."""
    stored: list[Outcome] = []
    if progress and before < count:
        progress(before, count)
    with closing(outcomes):
        for outcome in outcomes:
            path = path_of(outcome.name)
            if isinstance(outcome.fatal, OSError):
                raise OSError(outcome.fatal.errno, outcome.fatal.strerror, str(path))
            if outcome.fatal:
                raise outcome.fatal
            if outcome.draft:
                path.parent.mkdir(exist_ok=True)
                publish(outcome.draft, path)
            stored.append(outcome)
            if progress:
                progress(before + len(stored), count)
    return stored


def _failures(outcomes: Iterable[Outcome]) -> dict[str, str]:
    return {outcome.name: outcome.failure for outcome in outcomes if not outcome.draft}
