"""Has numba only link the functions that kernels call.

Left alone, it optimises each one with all that is under it, and makes machine code of that too.
Doing so once, for the entry point, takes half the time.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _Unfinished(JITCodeLibrary):  # type: ignore[misc]
    apart = False

    def add_ir_module(self, module: Any) -> None:
        if self.apart:  # its own function is the first
            module.functions[0].attributes.add("noinline")
        super().add_ir_module(module)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class Inner(Compiler):  # type: ignore[misc]
    """A `pipeline_class`, for a function that its callers may take in."""

    apart = False

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        context = self.state.targetctx  # a copy, for this compilation
        self.state.library = _Unfinished(context.codegen(), "inner")
        self.state.library.apart = self.apart
        # Numba wants a built-in function for Python to call, and knows this version by it.
        context.get_executable = lambda *_: [].append


class InnerApart(Inner):
    """Its callers call it, which keeps them small enough to optimise quickly."""

    apart = True
