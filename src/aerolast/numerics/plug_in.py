"""Kernels that are compiled only when a run asks for them, and called through their address."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir

from aerolast.numerics.jit import OPTIONS, cache_folder, primitive
from aerolast.numerics.lanes import builder
from aerolast.numerics.machine_code import Compiled, kind_of
from aerolast.numerics.pending import RecordKind

_BY_ADDRESS: dict[int, "PlugIn"] = {}


class PlugIn:
    """Decorates a function of a record and a time step. It adds nothing to its caller's code."""

    def __init__(self, function: Callable[[Any, float], None]) -> None:
        self._record = next(iter(function.__annotations__.values()))
        self._compiled = Compiled(function, OPTIONS, cache_folder())

    @property
    def address(self) -> int:
        return self.address_for(single=False)

    def address_for(self, *, single: bool) -> int:
        address = self._compiled.version((RecordKind(self._record, single), kind_of(0.0))).address
        _BY_ADDRESS[address] = self
        return address


def in_single(address: int) -> int:
    """The same plug-in, if there is one, for a record after `to_single`."""
    return address and _BY_ADDRESS[address].address_for(single=True)


@primitive(None)
def call_plug_in(address: Any, record: Any, step: Any) -> None:
    with builder().goto_entry_block():
        unread = [builder().alloca(ir.IntType(64)) for _ in ("result", "exception")]
    arguments = [*unread, record, step]
    function = ir.FunctionType(ir.IntType(32), [value.type for value in arguments])
    builder().call(builder().inttoptr(address, function.as_pointer()), arguments)
