"""Draws descriptions with matplotlib.

There is no pyplot, so no window opens and a caller's own settings stay as they are.
"""

import math
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize, TwoSlopeNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator, MaxNLocator, NullLocator, StrMethodFormatter

from aerolast.charts.description import (
    BLANK,
    MUTED,
    SYMLOG_TICKS,
    Chart,
    Field,
    Plate,
    Series,
    legend_of,
)

_WIDTH = 11.0  # inches, like the next
_LEGEND_ROW = 0.2
_LETTERS_A_LINE = 150
_MOST_IN_A_LEGEND, _ROWS_IN_A_LEGEND = 14, 7  # that lies beside a chart
_STYLE: dict[Any, Any] = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "axes.titley": 1.0,  # or every drawing searches for room
    "font.size": 9,
    "grid.color": "#E4E4E4",
    "grid.linewidth": 0.6,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.markersize": 3.5,
    "lines.solid_capstyle": "butt",
    "savefig.dpi": 130,
    "svg.hashsalt": "aerolast",  # the same figure gives the same file
    "text.parse_math": False,  # dollar signs in users' names are no formula
}


@contextmanager
def plot_style() -> Iterator[None]:
    """Draw inside this block. It also decorates a function, as `@plot_style()`."""
    with mpl.rc_context(_STYLE):
        yield


@plot_style()
def plate_figure(plate: Plate) -> Figure:
    rows, width = math.ceil(len(plate.charts) / plate.columns), _WIDTH / plate.columns
    figure = Figure(figsize=(_WIDTH, rows * plate.aspect * width), layout="constrained")
    title = [plate.title, *textwrap.wrap(plate.caption, _LETTERS_A_LINE)]
    figure.suptitle("\n".join(title), fontsize=9)
    for place, chart in enumerate(plate.charts, 1):
        axes = figure.add_subplot(rows, plate.columns, place)
        if colours := _draw(axes, chart):
            figure.colorbar(colours[0], ax=axes, label=colours[1])
        named = legend_of(chart)
        if plate.own_legends and 1 < len(named) <= _MOST_IN_A_LEGEND:
            columns = math.ceil(len(named) / _ROWS_IN_A_LEGEND)
            axes.legend(*_entries(named), loc="upper left", bbox_to_anchor=(1, 1), ncols=columns)
    extra_lines = len(title)
    if plate.legend and not plate.own_legends:
        longest = max(len(series.label) for series in plate.legend)
        columns = max(1, _LETTERS_A_LINE // (longest + 10))
        figure.legend(*_entries(plate.legend), loc="outside lower center", ncols=columns)
        extra_lines += math.ceil(len(plate.legend) / columns)
    figure.set_figheight(figure.get_figheight() + _LEGEND_ROW * extra_lines)
    return figure


def _line(series: Series, x: Any, y: Any) -> Line2D:
    style = {"color": series.colour, "linestyle": series.line, "marker": series.marker}
    return Line2D(x, y, linewidth=series.width, **style)  # type: ignore[arg-type]


def _entries(named: list[Series]) -> tuple[list[Line2D], list[str]]:
    return [_line(one, [], []) for one in named], [one.label for one in named]


def _draw(axes: Axes, chart: Chart) -> tuple[ScalarMappable, str] | None:
    """Returns the colours of a field, and their label, for the caller to place."""
    colours = _draw_field(axes, chart.field) if chart.field else None
    for shape in chart.shapes:
        axes.add_collection(PolyCollection(shape.polygons, color=shape.colour, linewidth=0.2))
    for series in chart.series:
        axes.add_line(_line(series, np.asarray(series.x, float), np.asarray(series.y, float)))
    axes.set_title(chart.title)
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    _scale(axes, chart)
    for value, name in chart.marks:
        axes.axvline(value, color=MUTED, linewidth=0.8, linestyle="--", zorder=1)
        along_top = axes.get_xaxis_transform()
        axes.text(value, 0.98, f" {name}", color=MUTED, va="top", transform=along_top)
    for series in (series for series in chart.series if series.tag):
        x, y = np.asarray(series.x), np.asarray(series.y)
        for last in np.flatnonzero(y <= axes.get_ylim()[1])[-1:]:
            axes.text(x[last], y[last], f" {series.tag}", color=MUTED, va="center")
    return colours


def _scale(axes: Axes, chart: Chart) -> None:
    if chart.y_scale == "log":
        axes.set_yscale("log", nonpositive="mask")
        axes.yaxis.set_minor_locator(NullLocator())
    elif chart.y_scale == "symlog":
        axes.set_yscale("symlog", linthresh=1.0, linscale=0.9)
        axes.yaxis.set_major_locator(FixedLocator(SYMLOG_TICKS))
    if chart.y_scale != "linear":
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.autoscale_view()
    if chart.x_limits:
        axes.set_xlim(chart.x_limits)
    if chart.y_limits:
        axes.set_ylim(chart.y_limits)
    if chart.y_names:
        axes.set_yticks(range(len(chart.y_names)), chart.y_names)
        axes.set_ylim(len(chart.y_names) - 0.5, -0.5)
    if chart.equal_scales:
        axes.set_aspect("equal", adjustable="datalim")


def _draw_field(axes: Axes, field: Field) -> tuple[ScalarMappable, str]:
    x, y, values = np.asarray(field.x), np.asarray(field.y), np.ma.masked_invalid(field.values)
    (low, *middle, high), colours = field.scale
    scale: dict[str, Any] = {
        "cmap": LinearSegmentedColormap.from_list("field", np.divide(colours, 255)),
        "norm": TwoSlopeNorm(middle[0], low, high) if middle else Normalize(low, high),
    }
    axes.grid(False)
    axes.set_facecolor(BLANK)
    if field.smooth:
        levels = MaxNLocator(12).tick_values(low, high)
        return axes.contourf(x, y, values, levels, **scale), field.label
    # As a picture: thousands of cells would be as many paths in an SVG.
    return axes.pcolormesh(x, y, values, shading="nearest", rasterized=True, **scale), field.label
