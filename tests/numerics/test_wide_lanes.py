"""What reaches across the wide lanes, against numpy, in both precisions."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from aerolast.numerics import across
from aerolast.numerics.functions import exp_of_minus, locate
from aerolast.numerics.jit import entry_point, inline
from aerolast.numerics.lanes import WIDE, Vector
from aerolast.numerics.look_up import RUN, look_up, put_rows
from aerolast.numerics.record_access import one_of, record_at
from aerolast.numerics.records import Record, Single, Table, Wide, WideMatrix, WideVector, Working
from aerolast.numerics.vectors import turned_outward
from aerolast.numerics.wide import blank_items, by_segment, widened

COUNT, WRITTEN = WIDE + 5, 11
RANDOM = np.random.default_rng(3)
VALUES, VECTORS = RANDOM.uniform(0, 9, COUNT), RANDOM.normal(size=(COUNT, 3))
ROWS, COLUMNS = RANDOM.integers(0, 5, COUNT), RANDOM.integers(0, 30 - RUN + 1, COUNT)
GRID = RANDOM.normal(size=(5, 30))


class Item(Record):
    value: Wide
    vector: WideVector
    row: Wide
    column: Wide
    outward: Wide
    inward: Wide
    earlier: Wide
    decay: Wide
    interval: Wide
    share: Wide
    found: WideVector
    turn: WideMatrix


class Sheet(Record):
    items: Table[Item]
    grid: Table[Working]
    written: Table[Single]
    total: float
    largest: float


in_double, in_single = record_at(Sheet), record_at(Sheet, single=True)


@inline
def fill(sheet):
    first, second = sheet.items[0], sheet.items[1]
    first.outward = across.summed_outward(first.value)
    second.outward = across.outermost(first.outward) + across.summed_outward(second.value)
    second.inward = across.summed_inward(second.value)
    first.inward = across.innermost(second.inward) + across.summed_inward(first.value)
    second.earlier = across.before(second.value, first.value)
    first.turn = turned_outward(first.vector)
    sheet.total, sheet.largest = across.total(first.value)[0], across.largest(first.value)[0]
    for group in range(len(sheet.items)):
        item = sheet.items[group]
        run = look_up(sheet.grid, item.row, item.column)
        item.found = Vector(run[0], run[3], run[7])
        item.decay = exp_of_minus(item.value)
        item.interval, item.share = locate(item.value - 1.0, 6.0)
    put_rows(sheet.written, 1, 2, WRITTEN, (first.vector, first.value))
    one_of(sheet.items, 0, WIDE + 2).row = one_of(sheet.items, 0, 3).vector.y


@entry_point
def fill_double(address):
    fill(in_double(address))


@entry_point
def fill_single(address):
    fill(in_single(address))


@pytest.fixture(params=[False, True], ids=["double", "single"])
def filled(request):
    """The sheet, a reader of its items' fields, and the error that its precision allows."""
    items = blank_items(Item, COUNT)
    items["value"], items["vector"], items["row"], items["column"] = VALUES, VECTORS, ROWS, COLUMNS
    sheet = Sheet(
        items=widened(Item, items),
        grid=Table(Working, GRID, GRID.shape[1]),
        written=Table.zeros(Single, 3, 4 * WIDE),
    )
    if request.param:
        sheet.to_single()
    (fill_single if request.param else fill_double)(sheet.address)

    def of(name):
        return by_segment(sheet.items.array[name], COUNT)[..., 0]

    return sheet, of, 2e-6 if request.param else 1e-13


def test_sums_run_along_the_groups(filled):
    sheet, of, error = filled
    assert of("outward") == approx(np.cumsum(VALUES), rel=error)
    assert of("inward") == approx(np.cumsum(VALUES[::-1])[::-1], rel=error)
    assert of("earlier")[WIDE:] == approx(VALUES[WIDE - 1 : -1], rel=error)
    assert (sheet.total, sheet.largest) == approx((sum(VALUES[:WIDE]), max(VALUES[:WIDE])), error)


def test_turns_follow_each_other(filled):
    _, of, error = filled
    product = Rotation.identity()
    for vector, found in zip(VECTORS[:WIDE], of("turn"), strict=False):
        product = product * Rotation.from_quat([*vector, 2.0])
        assert found == approx(product.as_matrix().T, abs=error)


def test_each_lane_looks_up_its_own_run(filled):
    _, of, error = filled
    assert of("found") == approx(GRID[ROWS[:, None], COLUMNS[:, None] + [0, 3, 7]], rel=error)


def test_a_place_beyond_a_grid_stays_in_its_last_interval(filled):
    _, of, error = filled
    assert VALUES.min() < 1 and VALUES.max() > 7
    assert of("interval") == approx(np.clip(np.floor(VALUES - 1), 0, 5))
    assert of("interval") + of("share") == approx(np.clip(VALUES - 1, 0, 6), abs=error)


def test_the_exponential_has_the_lanes_precision(filled):
    _, of, error = filled
    assert of("decay") == approx(np.exp(-VALUES), rel=error, abs=0)


def test_only_the_lanes_that_count_are_written(filled):
    expected = np.zeros((3, 4 * WIDE))
    expected[1, 2 : 2 + 4 * WRITTEN] = np.column_stack([VECTORS, VALUES])[:WRITTEN].ravel()
    assert filled[0].written.array == approx(expected, rel=1e-6)


def test_one_lane_is_read_and_written_alone(filled):
    _, of, error = filled
    assert of("row") == approx(np.where(np.arange(COUNT) == WIDE + 2, VECTORS[3, 1], ROWS), error)
