"""Named, typed memory that Python fills and kernels work on.

A `Record` is laid out from its annotations; a `Table` is an array of records, lanes or numbers.
Kernels get both as bare pointers (see `record_access`), so calls cost no reference counts and
compile quickly. Kernels do not check indices.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, reduce
from typing import Annotated, Any, Generic, Self, TypeAlias, TypeVar, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.errors import WIDE_LANES, NarrowLanes
from aerolast.numerics.lanes import BLADE_LANES, WIDE, WIDTH, Lanes, Matrix, Vector

# What all lanes share is stored once.
SharedVector: TypeAlias = Annotated[Vector, "shared"]
SharedMatrix: TypeAlias = Annotated[Matrix, "shared"]
Single: TypeAlias = Annotated[float, "stored in single precision"]
# These are doubles until `Record.to_single`. A record that has wide fields has no others.
Wide: TypeAlias = Annotated[Lanes, "wide"]
WideVector: TypeAlias = Annotated[Vector, "wide"]
WideMatrix: TypeAlias = Annotated[Matrix, "wide"]
Working: TypeAlias = Annotated[float, "as precise as the wide lanes"]

Item = TypeVar("Item")
CACHE_LINE = 64
_LANES_BYTES = 8 * WIDTH
TABLE_HEADER = np.dtype([("address", np.int64), ("length", np.int64), ("width", np.int64)])
_STORAGE: dict[Any, np.dtype[Any]] = {
    float: np.dtype(np.float64),
    int: np.dtype(np.int64),
    bool: np.dtype(np.int64),
    Single: np.dtype(np.float32),
    Lanes: np.dtype((np.float64, (WIDTH,))),
    Vector: np.dtype((np.float64, (3, WIDTH))),
    Matrix: np.dtype((np.float64, (3, 3, WIDTH))),  # column, row, lane
    SharedVector: np.dtype((np.float64, (3,))),
    SharedMatrix: np.dtype((np.float64, (3, 3))),  # column, row
}
WIDE_SHAPES: dict[Any, tuple[int, ...]] = {Wide: (), WideVector: (3,), WideMatrix: (3, 3)}


@dataclass(frozen=True)
class Field:
    kind: Any  # the annotation
    offset: int  # bytes


def is_record(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Record)


def is_table(kind: Any) -> bool:
    return get_origin(kind) is Table


@cache
def _annotations(record: type) -> dict[str, Any]:
    hints = get_type_hints(record, include_extras=True)
    return {name: kind for name, kind in hints.items() if not name.startswith("_")}


@cache
def has_precision(kind: Any) -> bool:
    """Whether `Record.to_single` changes it, or anything that it points to."""
    if is_table(kind):
        return has_precision(kind.__args__[0])
    if is_record(kind):
        return any(map(has_precision, _annotations(kind).values()))
    return kind in WIDE_SHAPES or kind == Working


@cache
def storage(kind: Any, single: bool = False) -> np.dtype[Any]:
    number = np.dtype(np.float32 if single else np.float64)
    if is_table(kind):
        return TABLE_HEADER
    if kind in WIDE_SHAPES:
        return np.dtype((number, (*WIDE_SHAPES[kind], WIDE)))
    if not is_record(kind):
        return number if kind == Working else _STORAGE[kind]
    formats = {name: storage(member, single) for name, member in _annotations(kind).items()}
    # Whole lanes go first, so that none straddles a cache line.
    names = sorted(formats, key=lambda name: formats[name].itemsize % _LANES_BYTES > 0)
    size = sum(member.itemsize for member in formats.values())
    padding = -size % _LANES_BYTES if size > CACHE_LINE else 0
    return np.dtype(
        {"names": names, "formats": [formats[name] for name in names], "itemsize": size + padding}
    )


@cache
def fields(record: type, single: bool = False) -> dict[str, Field]:
    layout: Any = storage(record, single).fields
    return {name: Field(kind, layout[name][1]) for name, kind in _annotations(record).items()}


def _class_of(record: Record) -> type:
    """As a plain `type`, which mypy accepts as the key of a cache."""
    return type(record)


def _aligned_zeros(shape: tuple[int, ...], dtype: np.dtype[Any]) -> NDArray[Any]:
    size = int(np.prod(shape)) * dtype.itemsize
    memory = np.zeros(size + CACHE_LINE, dtype=np.uint8)
    start = -memory.ctypes.data % CACHE_LINE
    return memory[start : start + size].view(dtype.base).reshape(shape + dtype.shape)


class Table(Generic[Item]):
    """Kernels index it as `table[i]`, or `table[i, j]` if it has two dimensions.

    Python works on `array`, whose trailing dimensions are those of one item.
    """

    def __init__(
        self, kind: Any, array: NDArray[Any], width: int = 1, single: bool = False
    ) -> None:
        item = storage(kind, single)
        if array.dtype != item.base or not array.flags.c_contiguous:
            raise TypeError(f"a table of {kind} needs a contiguous array of {item.base}")
        self.kind = kind
        self.array = array
        self.width = width

    @staticmethod
    def zeros(kind: Any, length: int, width: int | None = None) -> Table[Any]:
        shape = (length,) if width is None else (length, width)
        return Table(kind, _aligned_zeros(shape, storage(kind)), 1 if width is None else width)

    @staticmethod
    def of(values: Any) -> Table[float]:
        """A copy of a one- or two-dimensional array of numbers."""
        array = np.array(values, dtype=np.float64, order="C")
        return Table(float, array, array.shape[1] if array.ndim == 2 else 1)

    def part(self, start: int, stop: int) -> Table[Item]:
        """Rows that share this table's memory."""
        return Table(self.kind, self.array[start:stop], self.width)

    def in_single(self) -> Table[Item]:
        """A copy whose wide lanes have single precision."""
        array = _aligned_zeros(self.array.shape, storage(self.kind, True).base)
        array.reshape(-1).view(np.float32)[:] = self.array.reshape(-1).view(np.float64)
        return Table(self.kind, array, self.width, single=True)

    def __len__(self) -> int:
        return len(self.array)

    def __getitem__(self, index: int | tuple[int, int]) -> Item:
        raise TypeError("outside kernels, index the table's `array`")

    def __setitem__(self, index: int | tuple[int, int], value: Item) -> None:
        raise TypeError("outside kernels, index the table's `array`")


class Record:
    """Fields start at zero. A record given to another is copied into it; tables are shared.

    In Python, numbers, records and tables read as attributes, and lanes through `view`.
    """

    _memory: NDArray[Any]
    _tables: dict[tuple[str, ...], Table[Any]]
    _path: tuple[str, ...]

    def __init__(self, **values: Any) -> None:
        self.__dict__.update(
            _memory=_aligned_zeros((1,), storage(_class_of(self))), _tables={}, _path=()
        )
        self.set(**values)

    @property
    def address(self) -> int:
        return int(self._memory.ctypes.data)

    def view(self, name: str) -> NDArray[np.float64]:
        """A field's memory."""
        return self._memory[name][0, ...]

    def set(self, **values: Any) -> Self:
        for name, value in values.items():
            kind = fields(_class_of(self))[name].kind
            if is_table(kind):
                if value.kind != kind.__args__[0]:
                    raise TypeError(f"{name} needs a {kind}, not one of {value.kind}")
                self._tables[(*self._path, name)] = value
                self._memory[name] = (value.array.ctypes.data, len(value), value.width)
            elif is_record(kind):
                self._memory[name] = value._memory
                for path, table in value._tables.items():
                    if path[: len(value._path)] == value._path:
                        self._tables[(*self._path, name, *path[len(value._path) :])] = table
            else:
                self._memory[name] = value
        return self

    def to_single(self) -> None:
        """Change over to copies of its tables in single precision, for kernels that expect that."""
        changing = {path: old for path, old in self._tables.items() if has_precision(old.kind)}
        copies = {old: old.in_single() for old in set(changing.values())}
        for (*owners, name), old in changing.items():
            reduce(getattr, owners, self).set(**{name: copies[old]})

    def __setattr__(self, name: str, value: Any) -> None:
        self.set(**{name: value})

    def __getattr__(self, name: str) -> Any:
        if name not in fields(_class_of(self)):
            raise AttributeError(name)
        kind = fields(_class_of(self))[name].kind
        if is_table(kind):
            return self._tables[(*self._path, name)]
        if not is_record(kind):
            return self._memory[name].item() if kind in (float, int, bool) else self.view(name)
        inner = object.__new__(kind)
        inner.__dict__.update(
            _memory=self._memory[name], _tables=self._tables, _path=(*self._path, name)
        )
        self.__dict__[name] = inner
        return inner


def blade_lanes(values: Any) -> NDArray[np.float64]:
    """Values whose last dimension is the blades, with the spare lanes added."""
    return np.asarray(values, dtype=np.float64)[..., blade_of_lane(np.shape(values)[-1])]


def blade_of_lane(blade_count: int) -> NDArray[np.intp]:
    return np.arange(WIDTH) * present_lanes(blade_count)


def present_lanes(blade_count: int) -> NDArray[np.bool_]:
    """The lanes that are blades, as `blade_sum` takes them."""
    require_lanes(blade_count)
    return np.arange(WIDTH) < blade_count


def require_lanes(blade_count: int) -> None:
    if blade_count > BLADE_LANES:
        raise NarrowLanes(
            f"a rotor of {blade_count} blades needs the wider kernels: "
            f"set {WIDE_LANES}=1 in the environment before Python starts"
        )
