"""An axis of a chart on a web page: where values lie along it, and its ticks."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from aerolast.basics.checks import Array
from aerolast.charts.description import SYMLOG_TICKS, Scale

_MARGIN = 0.05  # of the values' range, at each end
_NARROWEST = 1e-4  # of their size; under it, six digits would not tell the ticks apart


@dataclass(frozen=True)
class Axis:
    scale: Scale
    limits: tuple[float, float]  # as `_evened` gives them
    ends: tuple[float, float]  # points on the page, at those limits

    @classmethod
    def around(
        cls,
        values: Array,
        limits: tuple[float, float] | None,
        ends: tuple[float, float],
        scale: Scale = "linear",
    ) -> Self:
        """Within the limits, or else with a margin round the values that can be shown."""
        even = _evened(values if limits is None else limits, scale)
        even = even[np.isfinite(even)] if np.isfinite(even).any() else np.zeros(1)
        low, high = map(float, (even.min(), even.max()) if limits is None else even[[0, -1]])
        margin = _MARGIN * (high - low) * (limits is None)
        if abs(high - low) <= _NARROWEST * abs(high):
            margin = _MARGIN * (abs(high) or 1.0)
        return cls(scale, (low - margin, high + margin), ends)

    @property
    def length(self) -> float:
        return abs(self.ends[1] - self.ends[0])

    @property
    def per_point(self) -> float:
        return abs(self.limits[1] - self.limits[0]) / self.length

    def widened(self, per_point: float) -> Self:
        middle, half = sum(self.limits) / 2, per_point * self.length / 2
        return replace(self, limits=(middle - half, middle + half))

    def places(self, values: ArrayLike) -> Array:
        """Not finite for a value that has none."""
        (low, high), (start, end) = self.limits, self.ends
        return start + (end - start) * (_evened(values, self.scale) - low) / (high - low)

    def ticks(self, apart: float) -> list[tuple[float, str]]:
        """The places and the texts of round values, so many points apart or more."""
        low, high = sorted(self.limits)
        least = apart * self.per_point
        decade = 10.0 ** math.floor(math.log10(least))
        step = next(decade * size for size in (1, 2, 2.5, 5, 10) if decade * size >= least)
        if self.scale == "log" and high - low >= 2:
            step = math.ceil(least)
        values = step * np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
        if self.scale == "log":
            values = np.unique(
                [float(f"{10.0**power:.{2 + (step < 0.05) * 4}g}") for power in values]
            )
        elif self.scale == "symlog":
            values = np.array([x for x in SYMLOG_TICKS if low <= _evened(x, "symlog") <= high])
        texts = (f"{value:zg}".replace("-", "\N{MINUS SIGN}") for value in values.tolist())
        return list(zip(self.places(values).tolist(), texts, strict=True))


def _evened(values: ArrayLike, scale: Scale) -> Array:
    """So that equal differences are equal distances."""
    plain = np.asarray(values, float)
    if scale == "log":
        return np.log10(np.where(plain > 0, plain, np.nan))
    if scale == "symlog":
        return np.asarray(plain.clip(-1, 1) + np.sign(plain) * np.log10(abs(plain).clip(1)))
    return plain
