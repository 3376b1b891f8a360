"""How kernels are compiled and cached."""

import hashlib
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

import aerolast.numerics.record_access  # noqa: F401  (registers records with numba)
from aerolast.numerics.lanes import WIDTH

Function = TypeVar("Function", bound=Callable[..., Any])

# A source file with one of these in it shapes the compiled code.
_KERNEL_SIGNS = (
    b"@kernel",
    b"@inline",
    b"@entry_point",
    b"@formula",
    b"@PlugIn",
    b"numerics.formula",
    b"(Record)",
    b"llvmlite",
    b"class Record",
)
OPTIONS = {
    "error_model": "numpy",
    # Not `nnan` or `ninf`: they would compile the divergence check away.
    "fastmath": {"contract", "nsz"},
    "no_cfunc_wrapper": True,
    "_nrt": False,  # nothing in a kernel may allocate
}


def inline(function: Function) -> Function:
    """A small compiled function, called from other kernels only."""
    compiler = numba.njit(no_cpython_wrapper=True, forceinline=True, **OPTIONS)
    return cast(Function, compiler(function))


def kernel(function: Function) -> Function:
    """A compiled function, called from other kernels only."""
    # Unless it is told, it would inherit `forceinline` from its caller.
    compiler = numba.njit(no_cpython_wrapper=True, forceinline=False, **OPTIONS)
    return cast(Function, compiler(function))


@contextmanager
def caching() -> Iterator[None]:
    """Within this, numba's cache is the kernels' own folder."""
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache_folder())
    try:
        yield
    finally:
        numba.config.CACHE_DIR = users_folder


def entry_point(function: Function) -> Function:
    """A compiled function that Python calls. It is kept on disk, with all that it calls."""
    dispatcher = numba.njit(nogil=True, **OPTIONS)(function)
    with caching():
        dispatcher.enable_caching()
    compile_afresh = dispatcher._compiler.compile

    def compile_aloud(*arguments: Any) -> Any:
        _announce_compilation()
        return compile_afresh(*arguments)

    dispatcher._compiler.compile = compile_aloud
    return cast(Function, dispatcher)


def load(entry: Any, *argument_types: type) -> None:
    """Compile an entry point now, or read it from the cache, as its first call would."""
    entry.compile(tuple(numba.typeof(kind()) for kind in argument_types))


@cache
def _announce_compilation() -> None:
    print("Compiling the solver. This takes up to a minute, once.", file=sys.stderr, flush=True)


@cache
def cache_folder() -> Path:
    """Named after the kernels' sources, since numba does not see a change in another file."""
    digest = hashlib.sha256(f"{numba.__version__} {WIDTH}".encode())
    package = Path(__file__).parents[1]
    for layer in ("numerics", "structure", "aero", "wind", "sea", "control", "solver"):
        for path in sorted((package / layer).rglob("*.py")):
            source = path.read_bytes()
            if any(sign in source for sign in _KERNEL_SIGNS):
                digest.update(source)
    root = os.environ.get("AEROLAST_CACHE") or user_cache_path("aerolast")
    return Path(root) / "kernels" / digest.hexdigest()[:16]
