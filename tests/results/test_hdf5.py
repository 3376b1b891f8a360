import os

import h5py
import numpy as np
import pytest

from aerolast.results.arrays import read_arrays, write_arrays, write_deflated
from aerolast.results.hdf5 import new_hdf5

ARRAYS = {
    "short": np.arange(7, dtype=np.uint16),
    "long": np.arange(1_300_001, dtype=np.float32),  # over a piece, and within no page's bounds
    "strided": np.arange(600_000.0).reshape(-1, 6)[:, 1:4],
    "records": np.array([([1, 2], 3.5, b"x")], [("a", "<f4", 2), ("b", "<f8"), ("c", "S3")]),
    "none": np.zeros((0, 6)),
    "gr\N{LATIN SMALL LETTER O WITH DIAERESIS}sse": np.array(2.5),
}


@pytest.mark.parametrize("direct", ["as the system has it", "refused", "unknown"])
def test_plain_h5py_reads_what_was_written(tmp_path, monkeypatch, direct):
    def refuse(file, command, flags=0):
        if flags & getattr(os, "O_DIRECT", 0):
            raise OSError("Invalid argument")
        return 0

    if direct == "refused":
        monkeypatch.setattr(pytest.importorskip("fcntl"), "fcntl", refuse)
    elif direct == "unknown":
        monkeypatch.delattr(os, "O_DIRECT", raising=False)
    with new_hdf5(tmp_path / "a.h5") as file:
        write_arrays(file.create_group("group"), ARRAYS, dict.fromkeys(ARRAYS, "N m"))
    with h5py.File(tmp_path / "a.h5") as file:
        ours = read_arrays(file, "group")
        for name, values in ARRAYS.items():
            np.testing.assert_array_equal(file["group"][name][()], values, strict=True)
            np.testing.assert_array_equal(ours[name], values, strict=True)
            assert file["group"][name].attrs["units"] == "N m"


@pytest.mark.parametrize(("rows", "kind"), [(0, np.uint8), (2, np.uint8), (3, np.uint16)])
def test_plain_h5py_reads_our_own_deflating(tmp_path, rows, kind):
    values = (np.random.default_rng(1).poisson(2, (rows, 3, 5000)) ** 3).astype(kind)
    with new_hdf5(tmp_path / "a.h5") as file:
        write_deflated(file, "changes", values)
    with h5py.File(tmp_path / "a.h5") as file:
        np.testing.assert_array_equal(file["changes"][()], values, strict=True)
        assert file["changes"].id.get_storage_size() <= values.size / 2


@pytest.mark.parametrize("room", [2**20, 2**20 + 100])
def test_a_disk_that_fills_within_a_long_array_is_an_error(tmp_path, room):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        with pytest.raises(OSError, match="too large"), new_hdf5(tmp_path / "a.h5") as file:
            write_arrays(file, ARRAYS)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
