"""Teaches numba the lane types, and inlines straight-line functions of them."""

import operator
from collections.abc import Callable
from functools import cache
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.typeconv import Conversion
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
from numba.extending import (
    infer_getattr,
    lower_builtin,
    lower_cast,
    lower_getattr_generic,
    models,
    register_model,
)

from aerolast.numerics.lanes import (
    BY_BLADE,
    SHARED,
    WIDE_DOUBLE,
    WIDE_SINGLE,
    Lanes,
    Mask,
    Matrix,
    Vector,
    Whole,
    builder,
    code,
    components,
    composed,
    emitting,
    form_of,
    shared,
)

_FORMS = {str(form): form for form in (SHARED, BY_BLADE, WIDE_DOUBLE, WIDE_SINGLE)}
_SIZES = {"Mask": 1, "Lanes": 1, "Vector": 3, "Matrix": 9}
_PARTS = {"Vector": "Lanes", "Matrix": "Vector"}


class SimdType(types.Type):  # type: ignore[misc]
    """Numba's view of one of the classes in `lanes`, in one form."""

    def __init__(self, kind: str, form: Any) -> None:
        self.kind, self._form = kind, str(form)
        super().__init__(f"{kind}[{form}]")

    @property
    def form(self) -> Any:
        return _FORMS[self._form]

    @property
    def size(self) -> int:
        return _SIZES[self.kind]

    @property
    def ir_type(self) -> Any:
        if self.kind == "Mask":
            bit = ir.IntType(1)
            return bit if self.form == SHARED else ir.VectorType(bit, self.form.count)
        return self.form if self.size == 1 else ir.ArrayType(self.form, self.size)

    def can_convert_to(self, context: Any, other: Any) -> Any:
        widens = isinstance(other, SimdType) and self.kind == other.kind != "Mask"
        return Conversion.safe if widens and self.form == SHARED else None


@register_model(SimdType)
class _SimdModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, simd_type: SimdType) -> None:
        super().__init__(manager, simd_type, simd_type.ir_type)


def _type_of(value: Any) -> SimdType:
    if isinstance(value, Mask):
        return SimdType("Mask", value.form)
    kind = "Lanes" if isinstance(value, Lanes) else type(value).__name__
    return SimdType(kind, form_of(*components(value)))


def _unpack(simd_type: SimdType, value: Any) -> Any:
    if simd_type.size == 1:
        return Lanes(value) if simd_type.kind == "Lanes" else Mask(value, simd_type.form)
    return composed([Lanes(builder().extract_value(value, i)) for i in range(simd_type.size)])


def pack(value: Any, simd_type: SimdType) -> Any:
    if isinstance(value, Mask):
        return value.code
    if isinstance(value, Lanes):
        return code(value, simd_type.form)
    packed = simd_type.ir_type(ir.Undefined)
    for index, part in enumerate(components(value)):
        packed = builder().insert_value(packed, code(part, simd_type.form), index)
    return packed


def as_simd(context: Any, numba_type: Any, value: Any) -> Any:
    """Plain numbers are shared by all lanes."""
    if isinstance(numba_type, SimdType):
        return _unpack(numba_type, value)
    if isinstance(numba_type, types.Integer):
        return Whole(builder().sitofp(value, SHARED), value)
    return Lanes(context.cast(builder(), value, numba_type, types.float64))


@lower_cast(SimdType, SimdType)  # type: ignore[untyped-decorator]
def _widen(context: Any, ir_builder: Any, given: SimdType, wanted: SimdType, value: Any) -> Any:
    with emitting(ir_builder):
        return pack(_unpack(given, value), wanted)


def _blank(numba_type: Any) -> Any:
    if isinstance(numba_type, SimdType):
        return _unpack(numba_type, numba_type.ir_type(ir.Undefined))
    return Whole(SHARED(ir.Undefined), ir.IntType(64)(ir.Undefined))


@cache
def _result_type(function: Callable[..., Any], argument_types: tuple[Any, ...]) -> Any:
    scratch = ir.Function(ir.Module(), ir.FunctionType(ir.VoidType(), []), "scratch")
    with emitting(ir.IRBuilder(scratch.append_basic_block())):
        result = function(*map(_blank, argument_types))
    if isinstance(result, tuple):
        return types.BaseTuple.from_types([_type_of(part) for part in result])
    return _type_of(result)


def declare(key: Any, result_type: Callable[..., Any]) -> None:
    """Tell numba what calling `key` returns; `result_type` gives None for arguments not its own."""

    class Template(AbstractTemplate):  # type: ignore[misc]
        def generic(self, args: tuple[Any, ...], kws: dict[str, Any]) -> Any:
            plain = [types.unliteral(argument) for argument in args]
            result = None if kws else result_type(*plain)
            return None if result is None else result(*plain)

    Template.key = key
    infer_global(key, types.Function(Template))


def _inliner(function: Callable[..., Any]) -> Callable[..., Any]:
    def lower(context: Any, ir_builder: Any, signature: Any, values: Any) -> Any:
        with emitting(ir_builder):
            arguments = zip(signature.args, values, strict=True)
            result = function(*(as_simd(context, kind, value) for kind, value in arguments))
            if not isinstance(result, tuple):
                return pack(result, signature.return_type)
            parts = list(map(pack, result, signature.return_type))
            return context.make_tuple(ir_builder, signature.return_type, parts)

    return lower


def define_formula(function: Callable[..., Any]) -> None:
    declare(function, lambda *argument_types: _result_type(function, argument_types))
    lower_builtin(function, types.VarArg(types.Any))(_inliner(function))


def _define_operator(key: Any, operation: Callable[..., Any]) -> None:
    def result_type(*operands: Any) -> Any:
        ours = any(isinstance(operand, SimdType) for operand in operands)
        return _result_type(operation, operands) if ours else None

    declare(key, result_type)
    patterns = [
        (SimdType,),
        (SimdType, SimdType),
        (SimdType, types.Number),
        (types.Number, SimdType),
    ]
    for pattern in patterns:
        lower_builtin(key, *pattern)(_inliner(operation))


for _name in ("add", "sub", "mul", "truediv"):
    _define_operator(getattr(operator, f"i{_name}"), getattr(operator, _name))
for _name in ("add", "sub", "mul", "truediv", "matmul", "neg", "lt", "gt", "and_"):
    _define_operator(getattr(operator, _name), getattr(operator, _name))
define_formula(Vector)
define_formula(Matrix)


@infer_getattr
class _Components(AttributeTemplate):  # type: ignore[misc]
    key = SimdType

    def generic_resolve(self, owner: SimdType, name: str) -> Any:
        is_part = owner.kind in _PARTS and name in ("x", "y", "z")
        return SimdType(_PARTS[owner.kind], owner.form) if is_part else None


def _component(context: Any, ir_builder: Any, owner: SimdType, value: Any, name: str) -> Any:
    with emitting(ir_builder):
        return pack(getattr(_unpack(owner, value), name), SimdType(_PARTS[owner.kind], owner.form))


def _lane(context: Any, ir_builder: Any, signature: Any, values: Any) -> Any:
    if signature.args[0].form == SHARED:
        return values[0]
    with emitting(ir_builder):
        return shared(ir_builder.extract_element(*values)).code


def _lane_type(owner: Any, index: Any) -> Any:
    return types.float64 if isinstance(owner, SimdType) and owner.kind == "Lanes" else None


lower_getattr_generic(SimdType)(_component)
declare(operator.getitem, _lane_type)
lower_builtin(operator.getitem, SimdType, types.Integer)(_lane)
