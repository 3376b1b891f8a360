"""What the decorators have met, and numba has yet to be told. `compiler/` empties these lists.

Importing numba takes longer than a short run, so only a process that has to compile does it.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias


class ArrayKind(NamedTuple):
    dtype: str
    dimensions: int
    contiguous: bool
    writeable: bool


class RecordKind(NamedTuple):
    record: type
    single: bool = False


Kind: TypeAlias = type | ArrayKind | RecordKind  # a plain type is a number's

# The object that kernels name, its function, and numba's options.
KERNELS: list[tuple[Any, Callable[..., Any], dict[str, Any]]] = []
FORMULAS: list[Callable[..., Any]] = []
PRIMITIVES: list[tuple[Callable[..., Any], Kind | None]] = []  # each with its result's kind
