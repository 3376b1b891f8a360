"""Straight-line functions of lanes.

A formula is plain Python on `Lanes`, `Vector` and `Matrix`, with no loop over data and no branch on
a value. It is run once, at compile time, and leaves its vector code in the calling kernel. That
compiles far faster than a numba function of its own.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from aerolast.numerics.pending import FORMULAS

Function = TypeVar("Function", bound=Callable[..., Any])


def formula(function: Function) -> Function:
    FORMULAS.append(function)
    return function
