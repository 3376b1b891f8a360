"""Teaches numba to read and write records and tables through bare pointers."""

import operator
from collections.abc import Callable
from functools import cache
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.imputils import lower_setattr_generic
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
)

from aerolast.numerics.compiler.simd import SimdType, as_simd, declare, pack
from aerolast.numerics.lanes import (
    BY_BLADE,
    SHARED,
    WIDE_DOUBLE,
    WIDE_SINGLE,
    Lanes,
    Matrix,
    Vector,
    code,
    components,
    composed,
    emitting,
    shared,
)
from aerolast.numerics.record_access import one_of
from aerolast.numerics.records import (
    WIDE_SHAPES,
    SharedMatrix,
    SharedVector,
    Single,
    Working,
    fields,
    has_precision,
    is_record,
    is_table,
    storage,
)

_POINTER = ir.IntType(8).as_pointer()
_INTEGER = ir.IntType(64)
_TABLE_IR = ir.LiteralStructType([_POINTER, _INTEGER, _INTEGER])
_PLAIN_TYPES = {
    **dict.fromkeys((float, Single, Working), types.float64),
    int: types.int64,
    bool: types.boolean,
}


class RecordType(types.Type):  # type: ignore[misc]
    """With `one_lane`, the pointer is to one lane of a wide record. Its fields are shared."""

    def __init__(self, record: type, single: bool = False, one_lane: bool = False) -> None:
        self.record, self.one_lane = record, one_lane
        self.single = single and has_precision(record)
        suffix = ", single" * self.single + ", one lane" * one_lane
        super().__init__(f"{record.__module__}.{record.__name__}{suffix}")


class TableType(types.Type):  # type: ignore[misc]
    one_lane = False

    def __init__(self, item: Any, single: bool) -> None:
        self.item, self.single = item, single and has_precision(item)
        super().__init__(f"Table[{item}]{', single' * self.single}")


register_model(RecordType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _POINTER))
register_model(TableType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _TABLE_IR))


def _stored_form(kind: Any, single: bool) -> Any:
    if kind in WIDE_SHAPES:
        return WIDE_SINGLE if single else WIDE_DOUBLE
    return SHARED if kind in (SharedVector, SharedMatrix) else BY_BLADE


@cache
def _numba_type(kind: Any, owner: RecordType | TableType) -> Any:
    if is_table(kind):
        return TableType(kind.__args__[0], owner.single)
    if is_record(kind):
        return RecordType(kind, owner.single, owner.one_lane)
    if kind in _PLAIN_TYPES:
        return _PLAIN_TYPES[kind]
    name = (kind if kind in (Lanes, Vector, Matrix) else kind.__origin__).__name__
    return SimdType(name, SHARED if owner.one_lane else _stored_form(kind, owner.single))


def number_type(kind: Any, single: bool) -> Any:
    """Of the floats in which this kind is stored."""
    return ir.FloatType() if storage(kind, single).base.itemsize == 4 else ir.DoubleType()


def _places(builder: Any, kind: Any, owner: Any, address: Any) -> list[Any]:
    """A pointer to each component of lanes, a vector or a matrix."""
    form, size = _stored_form(kind, owner.single), storage(kind, owner.single).itemsize
    pointer = (form.element if owner.one_lane else form).as_pointer()
    offsets = range(0, size, size // _numba_type(kind, owner).size)
    return [builder.bitcast(builder.gep(address, [_INTEGER(at)]), pointer) for at in offsets]


def _load(context: Any, builder: Any, kind: Any, owner: Any, address: Any) -> Any:
    wanted = _numba_type(kind, owner)
    if is_record(kind):
        return address
    if kind is bool:
        flag = builder.load(builder.bitcast(address, _INTEGER.as_pointer()), align=8)
        return builder.icmp_signed("!=", flag, _INTEGER(0))
    with emitting(builder):
        if isinstance(wanted, SimdType):
            parts = [builder.load(at, align=4) for at in _places(builder, kind, owner, address)]
            return pack(composed(list(map(shared if owner.one_lane else Lanes, parts))), wanted)
        is_number = wanted == types.float64
        stored = number_type(kind, owner.single) if is_number else context.get_value_type(wanted)
        value = builder.load(builder.bitcast(address, stored.as_pointer()), align=4)
        return shared(value).code if is_number else value


def _store(context: Any, builder: Any, kind: Any, signature: Any, address: Any, value: Any) -> None:
    owner, given = signature.args[0], signature.args[-1]
    wanted = _numba_type(kind, owner)
    if is_record(kind):
        raise TypeError(f"kernels cannot assign to a {kind}")
    if isinstance(wanted, SimdType):
        with emitting(builder):
            parts = [code(x, wanted.form) for x in components(as_simd(context, given, value))]
        places = _places(builder, kind, owner, address)
    else:
        value = context.cast(builder, value, given, wanted)
        parts = [builder.zext(value, _INTEGER) if kind is bool else value]
        stored = number_type(kind, owner.single) if wanted == types.float64 else parts[0].type
        places = [builder.bitcast(address, stored.as_pointer())]
    for part, place in zip(parts, places, strict=True):
        fits = part.type == place.type.pointee
        builder.store(part if fits else builder.fptrunc(part, ir.FloatType()), place, align=4)


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = RecordType

    def generic_resolve(self, owner: RecordType, name: str) -> Any:
        field = fields(owner.record).get(name)
        return None if field is None else _numba_type(field.kind, owner)


def _get_field(context: Any, builder: Any, owner: RecordType, address: Any, name: str) -> Any:
    field = fields(owner.record, owner.single)[name]
    address = builder.gep(address, [_INTEGER(field.offset)], inbounds=True)
    return _load(context, builder, field.kind, owner, address)


def _set_field(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    field = fields(signature.args[0].record, signature.args[0].single)[name]
    address = builder.gep(values[0], [_INTEGER(field.offset)], inbounds=True)
    _store(context, builder, field.kind, signature, address, values[1])


def item_address(builder: Any, table_type: TableType, table: Any, flat: Any) -> Any:
    offset = builder.mul(flat, _INTEGER(storage(table_type.item, table_type.single).itemsize))
    return builder.gep(builder.extract_value(table, 0), [offset], inbounds=True)


def _indexed(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    (table_type, index_type), (table, index) = signature.args[:2], values[:2]
    if isinstance(index_type, types.BaseTuple):
        row, column = (
            context.cast(builder, builder.extract_value(index, i), index_type[i], types.int64)
            for i in range(2)
        )
        flat = builder.add(builder.mul(row, builder.extract_value(table, 2)), column)
    else:
        flat = context.cast(builder, index, index_type, types.int64)
    return item_address(builder, table_type, table, flat)


def _get_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address, table_type = _indexed(context, builder, signature, values), signature.args[0]
    return _load(context, builder, table_type.item, table_type, address)


def _set_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address = _indexed(context, builder, signature, values)
    _store(context, builder, signature.args[0].item, signature, address, values[2])
    return context.get_dummy_value()


def _length(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.extract_value(values[0], 1)


def for_tables(result_type: Callable[..., Any]) -> Callable[..., Any]:
    return lambda table, *rest: result_type(table, *rest) if isinstance(table, TableType) else None


def _one_of(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    table_type, (table, first, index) = signature.args[0], values
    form = WIDE_SINGLE if table_type.single else WIDE_DOUBLE
    group, lane = (split(index, _INTEGER(form.count)) for split in (builder.udiv, builder.urem))
    address = item_address(builder, table_type, table, builder.add(first, group))
    numbers = builder.bitcast(address, form.element.as_pointer())
    return builder.bitcast(builder.gep(numbers, [lane], inbounds=True), _POINTER)


lower_getattr_generic(RecordType)(_get_field)
lower_setattr_generic(RecordType)(_set_field)
declare(operator.getitem, for_tables(lambda table, _: _numba_type(table.item, table)))
lower_builtin(operator.getitem, TableType, types.Any)(_get_item)
declare(operator.setitem, for_tables(lambda *_: types.none))
lower_builtin(operator.setitem, TableType, types.Any, types.Any)(_set_item)
declare(len, for_tables(lambda _: types.int64))
lower_builtin(len, TableType)(_length)
declare(one_of, for_tables(lambda table, *_: RecordType(table.item, table.single, True)))
lower_builtin(one_of, TableType, types.Any, types.Any)(_one_of)
