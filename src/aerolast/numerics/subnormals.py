"""Has x86 processors take subnormal numbers for 0. Intel's are very slow to compute with them.

In single precision they arise all the time: as high powers of a small angle, and in a lag that
decays, which rounding would hold among them for ever.
"""

import platform
from typing import Any

from llvmlite import ir

from aerolast.numerics.jit import primitive
from aerolast.numerics.lanes import builder

_IS_X86 = platform.machine().lower() in ("x86_64", "amd64")
_AS_ZERO = 1 << 15 | 1 << 6  # MXCSR's bits for results and for operands
_WORD, _WHOLE = ir.IntType(32), ir.IntType(64)


@primitive(int)
def flush_subnormals() -> Any:
    """For kernels: in this thread, until `restore_subnormals` is given the result."""
    before = _control("stmxcsr", _WORD(0))
    _control("ldmxcsr", builder().or_(before, _WORD(_AS_ZERO)))
    return builder().zext(before, _WHOLE)


@primitive(None)
def restore_subnormals(before: Any) -> None:
    _control("ldmxcsr", builder().trunc(before, _WORD))


def _control(instruction: str, word: Any) -> Any:
    """The control register is stored and loaded through memory. Returns what that then holds."""
    if not _IS_X86:
        return word
    with builder().goto_entry_block():
        place = builder().alloca(_WORD)
    builder().store(word, place)
    address = builder().bitcast(place, ir.IntType(8).as_pointer())
    signature = ir.FunctionType(ir.VoidType(), [address.type])
    function = builder().module.declare_intrinsic(f"llvm.x86.sse.{instruction}", fnty=signature)
    builder().call(function, [address])
    return builder().load(place)
