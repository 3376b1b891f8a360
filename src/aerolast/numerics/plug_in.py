"""Kernels that are compiled only when a run asks for them, and called through their address."""

from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from aerolast.numerics.jit import OPTIONS, caching
from aerolast.numerics.record_access import RecordType

_BY_ADDRESS: dict[int, "PlugIn"] = {}


class PlugIn:
    """Decorates a function of a record and a time step. It adds nothing to its caller's code."""

    def __init__(self, function: Callable[[Any, float], None]) -> None:
        self._function = function
        self._compiled: dict[bool, Any] = {}

    @property
    def address(self) -> int:
        return self.address_for(single=False)

    def address_for(self, *, single: bool) -> int:
        if single not in self._compiled:
            record = RecordType(next(iter(self._function.__annotations__.values())), single)
            options = {name: x for name, x in OPTIONS.items() if name != "no_cfunc_wrapper"}
            with caching():
                compiler = numba.cfunc(types.void(record, types.float64), cache=True, **options)
                self._compiled[single] = compiler(self._function)
        address = int(self._compiled[single].address)
        _BY_ADDRESS[address] = self
        return address


def in_single(address: int) -> int:
    """The same plug-in, if there is one, for a record after `to_single`."""
    return address and _BY_ADDRESS[address].address_for(single=True)


@intrinsic  # type: ignore[untyped-decorator]
def call_plug_in(typing_context: Any, address: Any, record: Any, step: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        function = ir.FunctionType(ir.VoidType(), [value.type for value in values[1:]])
        builder.call(builder.inttoptr(values[0], function.as_pointer()), values[1:])
        return context.get_dummy_value()

    return types.void(types.int64, record, types.float64), lower
