"""Records are the same memory to Python and to kernels."""

import gc
import weakref

import numpy as np
import pytest

from aerolast.numerics.elimination import condense, factorise, substitute
from aerolast.numerics.jit import entry_point
from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.record_access import record_at
from aerolast.numerics.records import Record, SharedMatrix, Single, Table


class Inner(Record):
    count: int
    grid: Table[float]
    coarse: Table[Single]


class Outer(Record):
    flag: bool
    scale: float
    vector: Vector
    axes: SharedMatrix
    inner: Inner
    matrix: Table[Lanes]
    unknowns: Table[Lanes]


outer_at = record_at(Outer)


@entry_point
def work(address):
    outer = outer_at(address)
    inner = outer.inner
    inner.count += len(inner.grid)
    inner.coarse[1] = inner.grid[1, 2] * outer.scale
    outer.vector = outer.axes @ outer.vector
    outer.flag = not outer.flag


@entry_point
def solve(address):
    outer = outer_at(address)
    size = len(outer.unknowns)
    factorise(outer.matrix, size)
    condense(outer.matrix, size, outer.unknowns)
    substitute(outer.matrix, size, outer.unknowns)


def test_a_kernel_reads_and_writes_what_python_sees():
    grid, axes = np.arange(6.0).reshape(2, 3), np.arange(9.0).reshape(3, 3)
    vector = np.arange(12.0).reshape(3, 4)
    inner = Inner(count=5, grid=Table.of(grid), coarse=Table.zeros(Single, 3))
    outer = Outer(scale=0.1, vector=vector, axes=axes.T, inner=inner)
    work(outer.address)
    assert outer.flag and outer.inner.count == 7
    assert inner.count == 5  # a record is copied into another, and its tables are shared
    assert list(inner.coarse.array) == [0, 0.5, 0]
    assert (outer.view("vector") == axes @ vector).all()


def test_a_record_keeps_its_tables_alive():
    table = Table.of([1.0])
    alive = weakref.ref(table)
    outer = Outer(inner=Outer(inner=Inner(grid=table)).inner)
    del table
    gc.collect()
    assert alive() is outer.inner.grid


def test_lanes_are_aligned_and_start_at_zero():
    for _ in range(20):
        outer = Outer()
        assert outer.view("vector").ctypes.data % 32 == 0
        assert not outer.view("vector").any()


def test_memory_of_the_wrong_layout_is_refused():
    with pytest.raises(TypeError, match="grid"):
        Inner(grid=Table.zeros(Single, 3))
    for array in (np.zeros(3, np.float32), np.zeros(6)[::2]):
        with pytest.raises(TypeError, match="contiguous"):
            Table(float, array)
    with pytest.raises(KeyError):
        Inner().cuont = 1


def test_elimination_solves_each_lanes_system():
    random = np.random.default_rng(0)
    roots, known = random.normal(size=(4, 7, 7)), random.normal(size=(4, 7, 1))
    matrices = roots @ roots.swapaxes(1, 2) + np.eye(7)
    outer = Outer(matrix=Table.zeros(Lanes, 7, 7), unknowns=Table.zeros(Lanes, 7))
    outer.matrix.array[:], outer.unknowns.array[:] = (
        np.triu(matrices).transpose(1, 2, 0),
        known.T[0],
    )
    solve(outer.address)
    assert outer.unknowns.array == pytest.approx(np.linalg.solve(matrices, known).T[0])
