"""How loops outside the solver are compiled. Their cache is apart from its kernels'."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from aerolast.basics.cache import cache_root
from aerolast.numerics.machine_code import Compiled

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Kept on disk until its file changes, so it must call compiled code of that file only.

    It takes arrays and numbers, returns numbers or nothing, and allocates nothing.
    """
    return cast(Function, Compiled(function, {}, cache_root() / "loads"))
