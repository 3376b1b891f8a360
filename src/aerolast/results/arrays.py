"""Whole arrays of numbers, records or fixed texts, in and out of HDF5.

These use h5py's low level. A run has over a hundred small arrays, and the high level takes five
times as long over each.
"""

import zlib
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import h5py
import numpy as np
from h5py import h5a, h5d, h5p, h5s, h5t
from numpy.typing import ArrayLike, NDArray


def write_arrays(
    group: h5py.Group, arrays: Mapping[str, ArrayLike], units: Mapping[str, str] | None = None
) -> None:
    undated, link = h5p.create(h5p.DATASET_CREATE), h5p.create(h5p.LINK_CREATE)
    undated.set_obj_track_times(False)
    link.set_char_encoding(h5t.CSET_UTF8)
    text, scalar = h5t.py_create(h5py.string_dtype(), logical=True), h5s.create(h5s.SCALAR)
    for name, given in arrays.items():
        values = np.asarray(given, order="C")
        kind, space = _type_of(values.dtype), h5s.create_simple(values.shape)
        coding = None if name.isascii() else link
        dataset = h5d.create(group.id, name.encode(), kind, space, dcpl=undated, lcpl=coding)
        dataset.write(h5s.ALL, h5s.ALL, values, kind)
        if units:
            unit = np.array(units[name], h5py.string_dtype())
            h5a.create(dataset, b"units", text, scalar).write(unit)


def write_deflated(group: h5py.Group, name: str, values: NDArray[Any]) -> None:
    """With HDF5's standard shuffle and deflate, in a chunk for each row of the first axis.

    We encode them, since the library would search for repeated stretches. In noise there are only
    runs of one byte, which zlib's strategy for them packs better and faster.
    """
    filters = {"chunks": (1, *values.shape[1:]), "shuffle": True, "compression": 1}
    dataset = group.create_dataset(
        name, values.shape, values.dtype, **filters if len(values) else {}
    )
    for index, row in enumerate(values):
        encoder, chunk = zlib.compressobj(1, strategy=zlib.Z_RLE), b""
        for plane in np.ravel(row).view(np.uint8).reshape(-1, values.itemsize).T:
            chunk += encoder.compress(plane.tobytes()) + encoder.flush(zlib.Z_BLOCK)
        offset = (index, *[0] * (values.ndim - 1))
        dataset.id.write_direct_chunk(offset, chunk + encoder.flush())


def read_array(file: h5py.File, name: str) -> Any:
    """One with no dimension comes as a number."""
    dataset = h5d.open(file.id, name.encode())
    kind, dtype = _decoded(dataset.get_type().encode())
    values = np.empty(dataset.shape, dtype)
    dataset.read(h5s.ALL, h5s.ALL, values, kind)
    return values[()]


def read_arrays(file: h5py.File, group: str) -> dict[str, NDArray[Any]]:
    return {name: read_array(file, f"{group}/{name}") for name in file[group]}


@lru_cache(maxsize=64)
def _type_of(dtype: np.dtype[Any]) -> Any:
    return h5t.py_create(dtype)


@lru_cache(maxsize=64)
def _decoded(stored_type: bytes) -> tuple[Any, np.dtype[Any]]:
    dtype = h5t.decode(stored_type).dtype
    return _type_of(dtype), dtype
