"""How kernels are declared. They stay plain functions until something has to be compiled."""

import hashlib
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from aerolast.basics.cache import cache_root
from aerolast.numerics.lanes import WIDTH
from aerolast.numerics.machine_code import Compiled, kind_of
from aerolast.numerics.pending import KERNELS, PRIMITIVES, Kind

Function = TypeVar("Function", bound=Callable[..., Any])

# A source file with one of these in it shapes the compiled code.
_KERNEL_SIGNS = (
    b"@kernel",
    b"@inline",
    b"@entry_point",
    b"@formula",
    b"@PlugIn",
    b"@primitive",
    b"numerics.formula",
    b"(Record)",
    b"llvmlite",
    b"numba",
    b"class Record",
)
# Not `nnan` or `ninf`: they would compile the divergence check away.
OPTIONS: dict[str, Any] = {"fastmath": {"contract": True, "nsz": True}}


def inline(function: Function) -> Function:
    """A small compiled function, for other kernels to call."""
    KERNELS.append((function, function, OPTIONS | {"forceinline": True}))
    return function


def kernel(function: Function) -> Function:
    """A compiled function, for other kernels to call. Python's calls run it uncompiled."""
    KERNELS.append((function, function, OPTIONS | {"forceinline": False}))
    return function


def primitive(result: Kind | None) -> Callable[[Function], Function]:
    """For a function that takes and returns LLVM's values, and emits its own code in its caller."""

    def declare(function: Function) -> Function:
        PRIMITIVES.append((function, result))
        return function

    return declare


def entry_point(function: Function) -> Function:
    """A compiled function that Python calls. It is kept on disk, with all that it calls."""
    return cast(Function, Compiled(function, OPTIONS, cache_folder(), _announce_compilation))


def load(entry: Any, *argument_types: type) -> None:
    """Compile an entry point now, or read it from the cache, as its first call would."""
    entry.version(tuple(kind_of(kind()) for kind in argument_types))


@cache
def _announce_compilation() -> None:
    print("Compiling the solver. This takes up to a minute, once.", file=sys.stderr, flush=True)


@cache
def cache_folder() -> Path:
    """Named after the kernels' sources, since any of them may be part of an entry point."""
    digest = hashlib.sha256(str(WIDTH).encode())
    package = Path(__file__).parents[1]
    for layer in ("numerics", "structure", "aero", "wind", "sea", "control", "solver"):
        for path in sorted((package / layer).rglob("*.py")):
            source = path.read_bytes()
            if any(sign in source for sign in _KERNEL_SIGNS):
                digest.update(source)
    return cache_root() / "kernels" / digest.hexdigest()[:16]
