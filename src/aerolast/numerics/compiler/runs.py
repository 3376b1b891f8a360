"""The code of `look_up` and `put_rows`.

Each lane loads its run whole, and the runs are then transposed. That is several times faster than
the processor's own gather, which fetches one number at a time.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin

from aerolast.numerics.compiler.records import TableType, for_tables, item_address, number_type
from aerolast.numerics.compiler.simd import SimdType, as_simd, declare
from aerolast.numerics.lanes import (
    SHARED,
    WIDE,
    Lanes,
    builder,
    code,
    components,
    emitting,
    form_of,
    shared,
    shuffle,
)
from aerolast.numerics.look_up import RUN, look_up, put_rows
from aerolast.numerics.records import storage


def _joined(vectors: list[Any]) -> list[Any]:
    pairs = zip(vectors[::2], vectors[1::2], strict=True)
    return [shuffle(low, high, range(2 * low.type.count)) for low, high in pairs]


def _transposed(vectors: list[Any]) -> list[Any]:
    """From vectors of runs, end to end, to a vector for each place in a run."""
    if len(vectors) == 1:
        return vectors
    pairs, width = list(zip(vectors[::2], vectors[1::2], strict=True)), vectors[0].type.count
    even, odd = (
        _transposed([shuffle(*pair, range(start, 2 * width, 2)) for pair in pairs])
        for start in (0, 1)
    )
    return [vector for pair in zip(even, odd, strict=True) for vector in pair]


def _runs(table_type: TableType, table: Any, row: Lanes, column: Lanes) -> list[Any]:
    form, word = form_of(row, column), ir.IntType(32)
    count = 1 if form == SHARED else form.count
    words = word if form == SHARED else ir.VectorType(word, count)
    width = builder().trunc(builder().extract_value(table, 2), word)
    if form != SHARED:
        first = builder().insert_element(words(ir.Undefined), width, word(0))
        width = shuffle(first, first, [0] * count)
    rows, columns = (builder().fptosi(code(x, form), words) for x in (row, column))
    flat = builder().add(builder().mul(rows, width), columns)
    run = ir.VectorType(number_type(table_type.item, table_type.single), RUN)
    runs = []
    for lane in range(count):
        index = flat if form == SHARED else builder().extract_element(flat, word(lane))
        address = item_address(builder(), table_type, table, builder().zext(index, ir.IntType(64)))
        runs.append(builder().load(builder().bitcast(address, run.as_pointer()), align=4))
    return runs


def _look_up(context: Any, ir_builder: Any, signature: Any, values: Any) -> Any:
    with emitting(ir_builder):
        row, column = (as_simd(context, signature.args[i], values[i]) for i in (1, 2))
        runs, form = _runs(signature.args[0], values[0], row, column), form_of(row, column)
        if form == SHARED:
            places = map(ir.IntType(32), range(RUN))
            found = [shared(ir_builder.extract_element(runs[0], at)).code for at in places]
        else:
            while len(runs) > RUN:
                runs = _joined(runs)
            if len(runs) < RUN:
                halves = range(RUN // 2), range(RUN // 2, RUN)
                runs = [shuffle(run, run, half) for run in runs for half in halves]
            found = [x if x.type == form else ir_builder.fpext(x, form) for x in _transposed(runs)]
    return context.make_tuple(ir_builder, signature.return_type, found)


def _put_rows(context: Any, ir_builder: Any, signature: Any, values: Any) -> Any:
    (table, row, column, count, given), table_type = values, signature.args[0]
    number = number_type(table_type.item, table_type.single)
    first = ir_builder.add(ir_builder.mul(row, ir_builder.extract_value(table, 2)), column)
    address = item_address(ir_builder, table_type, table, first)
    with emitting(ir_builder):
        members = zip(signature.args[-1], cgutils.unpack_tuple(ir_builder, given), strict=True)
        parts = [x.code for member in members for x in components(as_simd(context, *member))]
        form, size = ir.VectorType(number, WIDE), len(parts)
        parts = [x if x.type == form else ir_builder.fptrunc(x, form) for x in parts]
        # Made up to a power of two, so that they can be joined in pairs.
        parts += parts[: -size % 2 ** (size - 1).bit_length()]
        while len(parts) > 1:
            parts = _joined(parts)
        picks = [part * WIDE + lane for lane in range(WIDE) for part in range(size)]
        rows = shuffle(parts[0], parts[0], picks)
    scratch = cgutils.alloca_once(ir_builder, rows.type)
    ir_builder.store(rows, scratch, align=4)
    run_bytes = size * storage(table_type.item, table_type.single).itemsize
    cgutils.raw_memcpy(ir_builder, address, scratch, count, run_bytes)
    return context.get_dummy_value()


def _run_type(table: TableType, row: Any, column: SimdType) -> Any:
    return types.UniTuple(
        row if column.form == SHARED and isinstance(row, SimdType) else column, RUN
    )


declare(look_up, for_tables(_run_type))
lower_builtin(look_up, TableType, types.Any, SimdType)(_look_up)
declare(put_rows, for_tables(lambda *_: types.none))
lower_builtin(put_rows, TableType, types.VarArg(types.Any))(_put_rows)
