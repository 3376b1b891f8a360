"""Reads or writes a short run of a table's numbers for every lane."""

from typing import Any

from llvmlite import ir

from aerolast.numerics.jit import primitive
from aerolast.numerics.lanes import Lanes, Real, builder
from aerolast.numerics.records import Table

RUN = 8


def look_up(table: Table[float], row: Real, column: Lanes) -> tuple[Lanes, ...]:
    """For kernels: `RUN` numbers from each lane's row and column on. Both are whole numbers."""
    raise TypeError("for kernels only")


def put_rows(table: Table[float], row: int, column: int, count: int, values: Any) -> None:
    """For kernels: from this place on, all of a tuple's components, for `count` lanes in turn."""
    raise TypeError("for kernels only")


@primitive(None)
def prefetch(address: Any) -> None:
    """For kernels: start to bring this address's cache line in. Any address is harmless."""
    pointer, word = ir.IntType(8).as_pointer(), ir.IntType(32)
    signature = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
    function = builder().module.declare_intrinsic("llvm.prefetch.p0", fnty=signature)
    to_read, outer_cache, of_data = word(0), word(2), word(1)
    builder().call(function, [builder().inttoptr(address, pointer), to_read, outer_cache, of_data])
