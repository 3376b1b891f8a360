"""An output folder: one command at a time, and hands off the files that others wrote."""

import json
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from aerolast.basics.errors import InputError
from aerolast.results.atomic import whole_file
from aerolast.results.manifest import file_digest

_PRIVATE = ".aerolast"
_HEAD_BYTES = 2**16


class OutputFolder:
    """A folder whose lock we hold. A ledger has the digest of each file that we wrote in it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.drafts = path / _PRIVATE / "drafts"
        self._ledger_path = path / _PRIVATE / "written.json"
        try:
            self._ledger: dict[str, list[str]] = dict(json.loads(self._ledger_path.read_bytes()))
        except (FileNotFoundError, ValueError, TypeError):
            self._ledger = {}

    def require_ours(self, *names: str) -> None:
        """Each of these files is absent, or is as we left it."""
        for path in (self.path / name for name in names):
            known = self._ledger.get(path.name, [])
            if path.exists() and not (path.is_file() and file_digest(path) in known):
                raise foreign_file(path)

    def remove(self, *names: str) -> None:
        self.require_ours(*names)
        for name in names:
            (self.path / name).unlink(missing_ok=True)

    @contextmanager
    def writing(self, name: str) -> Iterator[Path]:
        """A draft to write to, which then becomes the file of this name."""
        self.require_ours(name)
        path = self.path / name
        with whole_file(path, self.drafts) as draft:
            yield draft
            # Old and new are both on record, in case we are killed before the draft is renamed.
            versions = [file_digest(version) for version in (path, draft) if version.exists()]
            self._ledger[name] = versions
            with whole_file(self._ledger_path, self.drafts) as ledger:
                ledger.write_text(json.dumps(self._ledger), encoding="utf-8")


def foreign_file(path: Path) -> InputError:
    cause = "is in the way: Aerolast did not write it, or it has been edited since"
    return InputError(f"{cause}. Move it, or choose another output folder", file=path)


def require_replaceable(path: Path, mark: bytes) -> None:
    """An output that stands alone is absent, empty, or has the pattern `mark` near its start."""
    if path.is_file():
        with path.open("rb") as stream:
            head = stream.read(_HEAD_BYTES)
        if head and not re.search(mark, head):
            raise foreign_output(path)


def foreign_output(path: Path) -> InputError:
    return InputError("is in the way: Aerolast did not write it. Choose another name", file=path)


@contextmanager
def locked_folder(path: Path) -> Iterator[OutputFolder]:
    """The system releases the lock when its process ends, however it ends."""
    from filelock import FileLock, Timeout

    if path.exists() and not path.is_dir():
        raise InputError("is a file, but the output must be a folder", file=path)
    path.mkdir(parents=True, exist_ok=True)
    (path / _PRIVATE).mkdir(exist_ok=True)
    lock = FileLock(path / _PRIVATE / "lock", blocking=False)
    try:
        lock.acquire()
    except Timeout:
        cause = "is in use by another aerolast command: wait for it, or choose another folder"
        raise InputError(cause, file=path) from None
    folder = OutputFolder(path)
    try:
        shutil.rmtree(folder.drafts, ignore_errors=True)  # what a killed command left
        folder.drafts.mkdir(exist_ok=True)
        yield folder
    finally:
        shutil.rmtree(folder.drafts, ignore_errors=True)
        lock.release()
