"""Which flagged runs of a batch are made again with more damping."""

from collections.abc import Container
from pathlib import Path

from aerolast.basics.errors import InputError
from aerolast.batch.execution import Task
from aerolast.planning.plan import Batch
from aerolast.results.folder import foreign_file
from aerolast.results.manifest import cure_path, run_path
from aerolast.results.run_file import NewerFormat, read_header, read_summary
from aerolast.run.growth import Growth


def cure_tasks(batch: Batch, folder: Path, flagged: Container[str]) -> list[Task]:
    """The most severe run of each group, unless the folder holds its cure."""
    tasks = []
    for run in (run for run in batch.runs if run.name in flagged):
        growth = Growth.from_summary(read_summary(run_path(folder, run.name), "growth")["growth"])
        tasks.append((growth.severity, Task(run, batch.header(run), growth)))
    tasks.sort(key=lambda pair: pair[0])
    worst = {task.run.labels["group"]: task for _, task in tasks}
    return [task for task in worst.values() if not _is_stored(task, folder)]


def _is_stored(task: Task, folder: Path) -> bool:
    path = cure_path(folder, task.run.name)
    try:
        return path.exists() and read_header(path).fingerprint == task.header.fingerprint
    except NewerFormat:
        raise
    except InputError:
        raise foreign_file(path) from None
