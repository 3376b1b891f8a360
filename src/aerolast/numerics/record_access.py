"""How kernels reach a record, other than by a field's name or a table's index."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir

from aerolast.numerics.jit import primitive
from aerolast.numerics.lanes import builder
from aerolast.numerics.pending import RecordKind
from aerolast.numerics.records import Item, Table


def one_of(table: Table[Item], first: int, index: int) -> Item:
    """For kernels: one segment of the wide records that begin at `first`, with shared fields."""
    raise TypeError("for kernels only")


def record_at(record: type, single: bool = False) -> Callable[[int], Any]:
    """A function for kernels that takes an address as such a record; see `Record.to_single`."""

    @primitive(RecordKind(record, single))
    def at(address: Any) -> Any:
        return builder().inttoptr(address, ir.IntType(8).as_pointer())

    return at
