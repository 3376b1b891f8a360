"""Has numba compile a function, with all that it calls, into object code."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import binding as llvm
from numba import types
from numba.core.registry import cpu_target
from numba.extending import lower_builtin

import aerolast.numerics.compiler.runs  # noqa: F401  (teaches numba `look_up`)
from aerolast.numerics.compiler.linking import Inner, InnerApart
from aerolast.numerics.compiler.records import RecordType
from aerolast.numerics.compiler.simd import declare, define_formula
from aerolast.numerics.lanes import emitting
from aerolast.numerics.machine_code import ObjectCode
from aerolast.numerics.pending import FORMULAS, KERNELS, PRIMITIVES, ArrayKind, Kind, RecordKind

_OPTIONS = {
    "error_model": "numpy",
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
    "_nrt": False,  # nothing may allocate
}


def object_code(
    function: Callable[..., Any], options: dict[str, Any], kinds: tuple[Kind, ...]
) -> ObjectCode:
    _teach_pending()
    signature = tuple(map(_numba_type, kinds))
    compiled = numba.njit([signature], **_OPTIONS, **options)(function).overloads[signature]
    if compiled.library.has_dynamic_globals:
        raise TypeError(f"{function.__name__} holds an address, which only this process can use")
    _, _, (content, bitcode) = compiled.library.serialize_using_object_code()
    module = llvm.parse_bitcode(bitcode)
    declared = [x.name for x in (*module.functions, *module.global_variables) if x.is_declaration]
    result = compiled.signature.return_type
    gives_tuple = isinstance(result, types.BaseTuple)
    numbers = [] if result == types.none else result if gives_tuple else [result]
    return ObjectCode(
        content=content,
        symbol=compiled.fndesc.llvm_func_name,
        imports=[name for name in declared if not name.startswith("llvm.")],
        result="".join(np.dtype(str(types.unliteral(number))).char for number in numbers),
        gives_tuple=gives_tuple,
    )


def provide_helpers() -> None:
    """Numba brings the C functions that a system's own libraries lack."""
    cpu_target.target_context.refresh()


def _teach_pending() -> None:
    while KERNELS:
        named, function, options = KERNELS.pop()
        pipeline = InnerApart if options.get("forceinline") is False else Inner
        named.dispatcher = numba.njit(pipeline_class=pipeline, **_OPTIONS, **options)(function)
        named._numba_type_ = types.Dispatcher(named.dispatcher)  # what `typeof` takes it for
    while FORMULAS:
        define_formula(FORMULAS.pop())
    while PRIMITIVES:
        _define_primitive(*PRIMITIVES.pop())


def _define_primitive(function: Callable[..., Any], result: Kind | None) -> None:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        with emitting(builder):
            value = function(*values)
        return context.get_dummy_value() if result is None else value

    declare(function, lambda *_: types.none if result is None else _numba_type(result))
    lower_builtin(function, types.VarArg(types.Any))(lower)


def _numba_type(kind: Kind) -> Any:
    if isinstance(kind, RecordKind):
        return RecordType(*kind)
    if not isinstance(kind, ArrayKind):
        return numba.from_dtype(np.dtype(kind))
    item, layout = numba.from_dtype(np.dtype(kind.dtype)), "C" if kind.contiguous else "A"
    return types.Array(item, kind.dimensions, layout, readonly=not kind.writeable)
