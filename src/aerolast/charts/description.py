"""What a figure shows. drawing.py draws it for a file, and svg.py for the report."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

# Okabe and Ito's palette, which colour-blind readers can tell apart, without its pale yellow.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MUTED = "#8C8C8C"  # guides and outside results
ALARM = "#B2182B"
BLANK = "#BDBDBD"  # in a field, where it must not look like a value at the threshold
SYMLOG_TICKS = (-100, -50, -20, -10, -5, -2, -1, -0.5, 0, 0.5, 1, 2, 5, 10, 20, 50, 100)

Line: TypeAlias = Literal["", "-", "--", ":"]
Marker: TypeAlias = Literal["", "o", "s", "^", "v", "D", "<", ">", "x"]
Scale: TypeAlias = Literal["linear", "log", "symlog"]  # the last is linear from -1 to 1
Shades: TypeAlias = tuple[tuple[int, int, int], ...]  # red, green and blue, at even steps

_LINES: tuple[Line, ...] = ("-", "--", ":")
_DARK_TO_LIGHT = ((68, 1, 84), (33, 145, 140), (220, 200, 30))
_BLUE_TO_RED = ((10, 55, 110), (105, 170, 210), (247, 247, 247), (230, 130, 105), (115, 0, 30))


@dataclass(frozen=True, eq=False)
class Series:
    """A value that is not finite leaves a gap."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""  # in the legend
    colour: str = COLOURS[0]
    line: Line = "-"
    marker: Marker = ""
    width: float = 1.4  # points
    tag: str = ""  # written beside its last point


@dataclass(frozen=True, eq=False)
class Field:
    """Values in colour, with their scale beside the chart. One that is not finite is grey."""

    x: ArrayLike  # (column,) or (row, column), like the next
    y: ArrayLike
    values: ArrayLike  # (row, column)
    label: str
    _: KW_ONLY
    limits: tuple[float, float] | None = None
    threshold: float | None = None  # colours part here, into blue and red
    bad_side: Literal["below", "above"] = "above"  # which of them is red
    smooth: bool = False  # contours in place of cells

    @property
    def scale(self) -> tuple[tuple[float, ...], Shades]:
        """The values at the scale's ends and at any threshold in its middle; and its colours."""
        known = np.ma.masked_invalid(self.values).compressed()
        low, high = self.limits or ((known.min(), known.max()) if len(known) else (0.0, 0.0))
        high, middle = max(high, low + 1e-9), self.threshold
        if middle is None:
            return (low, high), _DARK_TO_LIGHT
        least = 0.05 * (high - low)
        limits = min(low, middle - least), middle, max(high, middle + least)
        return limits, _BLUE_TO_RED[:: -1 if self.bad_side == "below" else 1]


@dataclass(frozen=True, eq=False)
class Shape:
    """Filled polygons, each (corner, 2)."""

    polygons: list[ArrayLike]
    label: str = ""
    colour: str = COLOURS[0]


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    x_label: str  # with the units, like the next
    y_label: str
    series: list[Series]
    _: KW_ONLY
    y_scale: Scale = "linear"
    x_limits: tuple[float, float] | None = None
    y_limits: tuple[float, float] | None = None
    y_names: tuple[str, ...] = ()  # of y = 0, 1, ..., from the top down
    equal_scales: bool = False
    marks: tuple[tuple[float, str], ...] = ()  # upright lines, and their names
    field: Field | None = None
    shapes: tuple[Shape, ...] = ()


@dataclass(frozen=True, eq=False)
class Plate:
    """Charts that make one figure."""

    name: str  # of its file
    title: str
    caption: str
    charts: list[Chart]
    columns: int = 3
    aspect: float = 0.68  # a chart's height over its width
    own_legends: bool = False  # one in each chart, in place of one for all

    @property
    def legend(self) -> list[Series]:
        return legend_of(*self.charts)


def legend_of(*charts: Chart) -> list[Series]:
    """One series for each label: the lines as they come, and then bare markers by name."""
    named = {one.label: one for chart in charts for one in chart.series if one.label}
    for shape in (shape for chart in charts for shape in chart.shapes if shape.label):
        named[shape.label] = Series([], [], shape.label, shape.colour, width=5.0)
    return sorted(named.values(), key=lambda one: one.label if not one.line else "")


def look(rank: int) -> tuple[str, Line]:
    """A colour and a line that tell series apart."""
    return COLOURS[rank % len(COLOURS)], _LINES[rank // len(COLOURS) % len(_LINES)]


def graded(share: float, colours: Shades = _DARK_TO_LIGHT) -> str:
    """A colour from dark at 0 to light at 1, for series that have an order."""
    steps = np.linspace(0, 1, len(colours))
    parts = (np.interp(share, steps, part) for part in zip(*colours, strict=True))
    return "#" + "".join(f"{round(float(part)):02x}" for part in parts)


def guide(x: ArrayLike, level: float, label: str = "", colour: str = MUTED) -> Series:
    """A level line over the range of `x`."""
    return Series([np.min(x), np.max(x)], [level, level], label, colour, "--", width=0.8)
