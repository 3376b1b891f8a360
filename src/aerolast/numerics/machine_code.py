"""Compiled functions, kept on disk as machine code. Loading and calling them needs no numba."""

import ctypes
import hashlib
import os
import pickle
import struct
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache, update_wrapper
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from aerolast.basics.cache import keep_in_cache
from aerolast.numerics.pending import KERNELS, ArrayKind, Kind, RecordKind

# Those of numba's settings that change the code that it makes.
_SETTINGS = (
    *("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE"),
    *("DISABLE_INTEL_SVML", "BOUNDSCHECK", "DEBUGINFO"),
)
_RETURNED = (0, -2)  # numba's statuses for a value and for None
_SEAL_BYTES = 32
_making = threading.Lock()


class ObjectCode(NamedTuple):
    content: bytes
    symbol: str
    imports: list[str]  # the symbols that it takes from the process, such as `sin`
    result: str  # in the notation of `struct`
    gives_tuple: bool


class Loaded:
    """In numba's calling convention: status f(result *, exception **, arguments...).

    An array is passed member by member, as in `_words`.
    """

    def __init__(self, code: ObjectCode, kinds: tuple[Kind, ...]) -> None:
        from llvmlite import binding as llvm

        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
        # An engine of its own, since names from different compilations may clash.
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
        if not all(map(llvm.address_of_symbol, code.imports)):
            from aerolast.numerics.compiler.building import provide_helpers

            provide_helpers()
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(code.content))
        self._engine.finalize_object()
        self.address: int = self._engine.get_function_address(code.symbol)
        arguments = [c_type for kind in kinds for c_type in _c_types(kind)]
        pointer = ctypes.c_void_p
        self._call = ctypes.CFUNCTYPE(ctypes.c_int32, pointer, pointer, *arguments)(self.address)
        self._result, self._gives_tuple = struct.Struct(code.result), code.gives_tuple
        self._room = ctypes.c_int64 * (len(code.result) + 1)

    def __call__(self, *arguments: Any) -> Any:
        result, exception = self._room(), self._room()
        words = [word for value in arguments for word in _words(value)]
        if self._call(result, exception, *words) not in _RETURNED:
            raise RuntimeError("a compiled function raised an exception")
        values = self._result.unpack_from(result)
        return values if self._gives_tuple else next(iter(values), None)


class Compiled:
    """A function of numbers and arrays that allocates nothing, and returns numbers or nothing.

    Its key covers its own file. `folder` must be named after any other file that it calls into.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        options: dict[str, Any],
        folder: Path,
        announce: Callable[[], None] = lambda: None,
    ) -> None:
        update_wrapper(self, function)
        KERNELS.append((self, function, options))
        self._function, self._options, self._announce = function, options, announce
        self._versions: dict[tuple[Kind, ...], Loaded] = {}
        self._stem = folder / function.__name__
        # Read now, while the file still is what Python has loaded.
        source = Path(function.__code__.co_filename).read_bytes()
        enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
        self._identity = source, function.__module__, function.__qualname__, enclosed, options

    def __call__(self, *arguments: Any) -> Any:
        return self.version(tuple(map(kind_of, arguments)))(*arguments)

    def version(self, kinds: tuple[Kind, ...]) -> Loaded:
        if kinds not in self._versions:
            with _making:
                self._versions.setdefault(kinds, Loaded(self._object_code(kinds), kinds))
        return self._versions[kinds]

    def _object_code(self, kinds: tuple[Kind, ...]) -> ObjectCode:
        key = hashlib.sha256(repr((self._identity, kinds, _tools())).encode()).hexdigest()
        path = Path(f"{self._stem}-{key[:24]}.bin")
        with suppress(OSError):
            stored = path.read_bytes()
            if stored == _sealed(stored[_SEAL_BYTES:]):  # a damaged file is made again
                return ObjectCode(*pickle.loads(stored[_SEAL_BYTES:]))
        self._announce()
        from aerolast.numerics.compiler.building import object_code

        code = object_code(self._function, self._options, kinds)
        keep_in_cache(path, lambda draft: draft.write_bytes(_sealed(pickle.dumps(tuple(code)))))
        return code


def _sealed(content: bytes) -> bytes:
    return hashlib.sha256(content).digest() + content


@cache
def _tools() -> tuple[object, ...]:
    """The processor and the compiler. Machines of several kinds may share a cache."""
    import llvmlite
    from llvmlite import binding as llvm

    features = ""
    with suppress(RuntimeError):  # not every system tells
        features = llvm.get_host_cpu_features().flatten()
    numba, own = find_spec("numba"), Path(__file__)
    assert numba and numba.origin
    return (
        *(llvm.get_process_triple(), llvm.get_host_cpu_name(), features),
        *(Path(numba.origin).with_name("_version.py").read_bytes(), llvmlite.__version__),
        np.__version__,
        [path.read_bytes() for path in (own, *sorted(own.parent.glob("compiler/*.py")))],
        [os.environ.get(f"NUMBA_{name}") for name in _SETTINGS],
    )


def kind_of(value: Any) -> Kind:
    if not isinstance(value, np.ndarray):
        return np.dtype(type(value)).type  # the same for `float` and `np.float64`
    return ArrayKind(value.dtype.str, value.ndim, value.flags.c_contiguous, value.flags.writeable)


def _c_types(kind: Kind) -> list[Any]:
    if isinstance(kind, ArrayKind):
        return [ctypes.c_ssize_t] * (5 + 2 * kind.dimensions)
    return [ctypes.c_void_p if isinstance(kind, RecordKind) else np.ctypeslib.as_ctypes_type(kind)]


def _words(value: Any) -> tuple[Any, ...]:
    if not isinstance(value, np.ndarray):
        return (value,)
    no_owner = 0, 0  # numba's `meminfo` and `parent`
    return *no_owner, value.size, value.itemsize, value.ctypes.data, *value.shape, *value.strides
