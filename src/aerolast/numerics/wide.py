"""Python's side of wide records: from one item for each segment to groups of `WIDE`, and back."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerolast.numerics.lanes import WIDE
from aerolast.numerics.records import WIDE_SHAPES, Table, fields


def groups(count: int) -> int:
    return -(-count // WIDE)


@cache
def item_type(kind: Any) -> np.dtype[Any]:
    """One lane of a wide record."""
    if kind in WIDE_SHAPES:
        return np.dtype((np.float64, WIDE_SHAPES[kind]))
    return np.dtype([(name, item_type(field.kind)) for name, field in fields(kind).items()])


def blank_items(kind: Any, *shape: int) -> NDArray[Any]:
    return np.zeros(shape, item_type(kind))


def widened(
    kind: Any, items: NDArray[Any], copies: int = 1, spare: NDArray[Any] | None = None
) -> Table[Any]:
    """A table of (segments, [columns]) items, `copies` times over. Spare lanes get 0 or `spare`."""
    count, columns = len(items), items.shape[1:]
    padded = blank_items(kind, groups(count) * WIDE, *columns)
    padded[:count], padded[count:] = items, 0 if spare is None else spare
    table = Table.zeros(kind, copies * groups(count), *columns)
    numbers = padded.reshape(-1).view(np.float64).reshape(groups(count), WIDE, -1)
    table.array.reshape(-1).view(np.float64).reshape(copies, groups(count), -1, WIDE)[:] = (
        numbers.mT
    )
    return table


def by_segment(lanes: NDArray[Any], count: int) -> NDArray[Any]:
    """A field of a table, from (beams * groups, ..., `WIDE`) to (segments, ..., beams)."""
    inner = lanes.shape[1:-1]
    split = lanes.reshape(-1, groups(count), *inner, WIDE)
    ordered = split.transpose(1, split.ndim - 1, *range(2, split.ndim - 1), 0)
    return ordered.reshape(-1, *inner, len(split))[:count]
