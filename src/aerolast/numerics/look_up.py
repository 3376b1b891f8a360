"""Reads or writes a short run of a table's numbers for every lane."""

from typing import Any

from aerolast.numerics.lanes import Lanes, Real
from aerolast.numerics.records import Table

RUN = 8


def look_up(table: Table[float], row: Real, column: Lanes) -> tuple[Lanes, ...]:
    """For kernels: `RUN` numbers from each lane's row and column on. Both are whole numbers."""
    raise TypeError("for kernels only")


def put_rows(table: Table[float], row: int, column: int, count: int, values: Any) -> None:
    """For kernels: from this place on, all of a tuple's components, for `count` lanes in turn."""
    raise TypeError("for kernels only")
