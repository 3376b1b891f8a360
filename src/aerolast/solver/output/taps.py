"""Records any numbers of a simulation that Python points at."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerolast.numerics.jit import inline
from aerolast.numerics.record_access import record_at
from aerolast.numerics.records import Record, Single, Table
from aerolast.solver.output.history import Samples


class Number(Record):
    value: float


class ShortNumber(Record):
    value: Single


class Taps(Record):
    addresses: Table[int]
    doubles: int  # so many come first; the rest have single precision
    values: Table[Single]  # (addresses, samples), so that each one's history is contiguous


_number_at, _short_number_at = record_at(Number), record_at(ShortNumber)


@inline
def record_taps(taps: Taps, sample: int) -> None:
    addresses, values = taps.addresses, taps.values
    for index in range(taps.doubles):
        values[index, sample] = _number_at(addresses[index]).value
    for index in range(taps.doubles, len(addresses)):
        values[index, sample] = _short_number_at(addresses[index]).value


def attach(taps: Taps, views: dict[str, NDArray[Any]], samples: int) -> dict[str, Samples]:
    """`views` are of the simulation's own memory. Returns the arrays that will fill, time first."""
    views = dict(sorted(views.items(), key=lambda item: -item[1].itemsize))
    addresses = np.concatenate([_addresses(view) for view in views.values()])
    values = Table.zeros(Single, len(addresses), samples)
    doubles = sum(view.size for view in views.values() if view.dtype == np.float64)
    taps.set(addresses=Table(int, addresses), doubles=doubles, values=values)
    parts = np.split(values.array, np.cumsum([view.size for view in views.values()]))
    return {
        name: part.T.reshape(samples, *view.shape)
        for (name, view), part in zip(views.items(), parts, strict=False)
    }


def _addresses(view: NDArray[Any]) -> NDArray[np.int64]:
    places = np.indices(view.shape).reshape(view.ndim, view.size)
    return np.asarray(view.ctypes.data + np.array(view.strides, np.int64) @ places, np.int64)
