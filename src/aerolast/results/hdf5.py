"""Writing HDF5 files so that a full disk is an ordinary `OSError`, and histories cost little.

The HDF5 library cannot close a file after a failed write, and may then crash the process. So it is
never told: the first error is kept, and raised once the file is closed.

Long arrays go to the disk directly where the system allows it. Through its cache, which a batch
would fill with gigabytes that nobody reads, they take many times the processor's time.
"""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import h5py
import numpy as np

_PAGE = 4096  # bytes; a direct write's memory, place and length are multiples of it
_LONG, _PIECE = 2**19, 2**22  # bytes: an array that is written directly, and what goes at a time


class _PatientFile(io.FileIO):
    error: OSError | None = None

    def write(self, data: Any) -> int:
        whole = memoryview(data).cast("B")
        done = 0
        if len(whole) >= _LONG and hasattr(os, "O_DIRECT") and self.error is None:
            done = -self.tell() % _PAGE
            self._write_through_cache(whole[:done])
            done += self._write_directly(whole[done:])
        self._write_through_cache(whole[done:])
        return len(whole)

    def _write_through_cache(self, rest: memoryview) -> None:
        try:
            while rest and self.error is None:
                rest = rest[super().write(rest) :]
        except OSError as error:
            self.error = error

    def _write_directly(self, data: memoryview) -> int:
        """As many whole pages as it can. What stops it is left for the plain write to meet."""
        import fcntl

        room = np.empty(_PIECE + _PAGE, np.uint8)
        aligned = room[-room.ctypes.data % _PAGE :].data
        flags, done = fcntl.fcntl(self, fcntl.F_GETFL), 0
        with suppress(OSError):
            fcntl.fcntl(self, fcntl.F_SETFL, flags | os.O_DIRECT)
            while size := min(_PIECE, (len(data) - done) // _PAGE * _PAGE):
                aligned[:size] = data[done : done + size]
                done += super().write(aligned[:size])
        fcntl.fcntl(self, fcntl.F_SETFL, flags)
        return done

    def truncate(self, size: int | None = None) -> int:
        try:
            return super().truncate(size)
        except OSError as error:
            self.error = self.error or error
            return 0


@contextmanager
def new_hdf5(path: Path, **options: Any) -> Iterator[h5py.File]:
    with _PatientFile(path, "w+") as stream:
        try:
            with h5py.File(stream, "w", **options) as file:
                yield file
        finally:
            if stream.error:
                raise stream.error
