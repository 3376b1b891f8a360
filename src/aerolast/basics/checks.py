"""Checks shared by the model's classes. Each raises an `InputError` that names the field."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.errors import InputError

Array: TypeAlias = NDArray[np.float64]


def require(condition: object, place: str, cause: str) -> None:
    if not condition:
        raise InputError(cause, place)


def freeze_array(owner: Any, name: str, *shape: int | None) -> Array:
    """Replace a frozen dataclass's field by a finite, read-only array; `None` is any length."""
    try:
        values = np.array(getattr(owner, name), dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("must be an array of numbers", name) from None
    fits = values.ndim == len(shape) and all(
        wanted in (None, found) for wanted, found in zip(shape, values.shape, strict=True)
    )
    if not fits:
        wanted_shape = " x ".join("n" if size is None else str(size) for size in shape)
        raise InputError(f"must have the shape {wanted_shape}, but has {values.shape}", name)
    if not np.isfinite(values).all():
        bad = np.argwhere(~np.isfinite(values))
        raise InputError(f"entry {bad[0][0] + 1} is not a finite number", name)
    values.flags.writeable = False
    object.__setattr__(owner, name, values)
    return values


def require_finite(owner: Any, *names: str) -> None:
    """Fields that are `None` pass this check and the next two."""
    for name in names:
        value = getattr(owner, name)
        if value is not None:
            finite = math.isfinite(value) if isinstance(value, float) else np.isfinite(value).all()
            require(finite, name, "must be a finite number")


def require_positive(owner: Any, *names: str) -> None:
    require_finite(owner, *names)
    for name in names:
        _require_each(getattr(owner, name), name, strict=True)


def require_not_negative(owner: Any, *names: str) -> None:
    require_finite(owner, *names)
    for name in names:
        _require_each(getattr(owner, name), name, strict=False)


def _require_each(value: Any, name: str, *, strict: bool) -> None:
    if value is None or (isinstance(value, float) and value > 0):
        return
    values = np.asarray(value)
    bad = np.argwhere(np.atleast_1d(values <= 0 if strict else values < 0))
    if len(bad):
        rule = "must be positive" if strict else "must not be negative"
        which = f"entry {bad[0][0] + 1} is" if values.ndim else "is"
        found = np.atleast_1d(values)[tuple(bad[0])]
        raise InputError(f"{rule}, but {which} {found:g}", name)


def require_ascending(values: Array, name: str, *, repeats: bool = False) -> None:
    steps = np.diff(values)
    bad = np.flatnonzero(steps < 0 if repeats else steps <= 0)
    if len(bad):
        first = bad[0]
        raise InputError(
            f"out of order: entry {first + 2} ({values[first + 1]:g}) "
            f"does not come after {values[first]:g}",
            name,
        )


def require_whole_span(span: Array, name: str = "span") -> None:
    """Fractions of a length, from 0 to 1. A repeated value makes a step."""
    require(len(span) >= 2, name, "needs at least two stations")
    require_ascending(span, name, repeats=True)
    ends_fit = abs(span[0]) < 1e-3 and abs(span[-1] - 1) < 1e-3
    require(ends_fit, name, f"must run from 0 to 1, but runs from {span[0]:g} to {span[-1]:g}")
