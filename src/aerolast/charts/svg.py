"""Charts for a web page, with the values that the page shows under a pointer.

The SVG is written here, since matplotlib takes longer over a report's sixty charts than the solver
over ten runs. The page's style sheet gives the classes their looks. Lengths are in points.
"""

import json
from collections.abc import Iterator
from functools import partial
from html import escape
from itertools import pairwise
from typing import Any

import numpy as np
from markupsafe import Markup

from aerolast.basics.checks import Array
from aerolast.charts.axis import Axis
from aerolast.charts.description import BLANK, Chart, Field, Plate, Series, graded

_PLATE_WIDTH = 840
_LEFT, _RIGHT, _TOP, _BOTTOM = 48, 18, 20, 34
_COLOUR_SCALE, _A_LETTER = 56, 4.8
_SHADES = 64  # of a field's colours
_MOST_POINTS = 1500  # of a series or a field, that can be read under the pointer
_DASHES = {"-": (), "--": (3.7, 1.6), ":": (1.0, 1.65)}  # in widths of the line
_MARKERS = {  # paths from their middles
    "o": "m-1.75 0a1.75 1.75 0 1 0 3.5 0a1.75 1.75 0 1 0-3.5 0",
    "s": "m-1.75-1.75h3.5v3.5h-3.5z",
    "^": "m0-1.75 1.75 3.5h-3.5z",
    "v": "m0 1.75 1.75-3.5h-3.5z",
    "<": "m-1.75 0 3.5 1.75v-3.5z",
    ">": "m1.75 0-3.5 1.75v-3.5z",
    "D": "m0-2.4 2.4 2.4-2.4 2.4-2.4-2.4z",
    "x": "m-1.75-1.75 3.5 3.5m0-3.5-3.5 3.5",
}


def chart_svg(chart: Chart, plate: Plate) -> Markup:
    """`data-box` has the axes' corners, and `data-readings` rows of two coordinates and a text.

    A field is drawn as cells, on one row of x and one of y. Shapes are for files alone.
    """
    assert not chart.shapes
    width = _PLATE_WIDTH // plate.columns
    height = round(plate.aspect * width)
    left = round(_LEFT + _A_LETTER * max(map(len, chart.y_names), default=0))
    right, bottom = width - _RIGHT - _COLOUR_SCALE * bool(chart.field), height - _BOTTOM
    x, y = _axes(chart, (left, right), (bottom, _TOP))
    box = left, _TOP, right - left, bottom - _TOP
    parts = [
        *_frame(chart, x, y),
        '<svg x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}">'.format(*box),
        *(_cells(chart.field, x, y) if chart.field else ()),
        *(_drawn(one, x.places(one.x), y.places(one.y)) for one in chart.series),
        "</svg>",  # which clips them
        *_remarks(chart, x, y),
        *(_colour_scale(chart.field, right + 8, y.ends) if chart.field else ()),
    ]
    readings = json.dumps(list(_readings(chart, x, y)), separators=(",", ":"))
    return Markup(
        f'<svg class="chart" role="img" data-box="{[left, _TOP, right, bottom]}" '
        f'data-readings="{escape(readings)}" viewBox="0 0 {width} {height}">{"".join(parts)}</svg>'
    )


def swatch_svg(series: Series) -> Markup:
    """How the series looks, for a legend."""
    drawn = _drawn(series, np.array([-9.0, 9.0, 27.0]), np.full(3, 5.0))
    return Markup(f'<svg class="swatch" viewBox="0 0 18 10">{drawn}</svg>')


def _axes(chart: Chart, across: tuple[int, int], up: tuple[int, int]) -> tuple[Axis, Axis]:
    x_limits, y_limits = chart.x_limits, chart.y_limits
    if chart.field:
        x_limits = x_limits or tuple(_edges(chart.field.x)[[0, -1]])
        y_limits = y_limits or tuple(_edges(chart.field.y)[[0, -1]])
    if chart.y_names:
        y_limits = len(chart.y_names) - 0.5, -0.5
    points = np.hstack([np.empty((2, 0)), *(np.array([s.x, s.y], float) for s in chart.series)])
    points = points[:, np.isfinite(points).all(axis=0)]
    x = Axis.around(np.append(points[0], [at for at, _ in chart.marks]), x_limits, across)
    y = Axis.around(points[1], y_limits, up, chart.y_scale)
    per_point = max(x.per_point, y.per_point)
    return (x.widened(per_point), y.widened(per_point)) if chart.equal_scales else (x, y)


def _frame(chart: Chart, x: Axis, y: Axis) -> Iterator[str]:
    (left, right), (bottom, top) = x.ends, y.ends
    named = zip(y.places(range(len(chart.y_names))).tolist(), chart.y_names, strict=True)
    across, up = x.ticks(30), list(named) or y.ticks(16)
    grid = [f"M{at:.1f} {top}V{bottom}" for at, _ in across]
    grid += [f"M{left} {at:.1f}H{right}" for at, _ in up]
    yield f'<path class="grid" d="{"".join(grid)}"/>'
    ticks = [f"M{at:.1f} {bottom}v3.5" for at, _ in across]
    ticks += [f"M{left} {at:.1f}h-3.5" for at, _ in up]
    yield f'<path class="axes" d="M{left} {top}V{bottom}H{right}{"".join(ticks)}"/>'
    yield from (_text(text, at, bottom + 14, "middle") for at, text in across)
    yield from (_text(text, left - 7, at + 3.3, "end") for at, text in up)
    yield _text(chart.title, left, top - 6, "title")
    yield _text(chart.x_label, (left + right) / 2, bottom + 28, "middle")
    yield _text(chart.y_label, 12, (top + bottom) / 2, "upright")


def _remarks(chart: Chart, x: Axis, y: Axis) -> Iterator[str]:
    bottom, top = y.ends
    for value, name in chart.marks:
        at = float(x.places(value))
        yield f'<path class="mark" d="M{at:.1f} {top}V{bottom}"/>'
        yield _text(name, at + 3, top + 10, "muted")
    for series in (series for series in chart.series if series.tag):
        across, up = x.places(series.x), y.places(series.y)
        for last in np.flatnonzero(up >= top)[-1:]:
            yield _text(series.tag, across[last] + 3, up[last] + 3, "muted")


def _text(words: str, x: float, y: float, kind: str) -> str:
    turned = f' transform="rotate(-90 {x:.1f} {y:.1f})"' * (kind == "upright")
    return f'<text class="{kind}" x="{x:.1f}" y="{y:.1f}"{turned}>{escape(words)}</text>'


def _drawn(series: Series, x: Array, y: Array) -> str:
    known = np.isfinite(x + y)
    points = [f"{a:.1f} {b:.1f}" for a, b in np.column_stack([x, y])[known].tolist()]
    parts = []
    if series.line:
        after_gap = ~np.append(False, known)[:-1][known]
        path = "".join(map(str.__add__, np.where(after_gap, "M", " ").tolist(), points))
        dashes = " ".join(f"{series.width * dash:.2f}" for dash in _DASHES[series.line]) or "none"
        style = f'fill="none" stroke-width="{series.width}" stroke-dasharray="{dashes}"'
        parts.append(f'<path {style} d="{path}"/>')
    if series.marker:
        parts += [f'<path class="marker" d="M{at}{_MARKERS[series.marker]}"/>' for at in points]
    return '<g stroke="{0}" fill="{0}">{1}</g>'.format(escape(series.colour), "".join(parts))


def _edges(middles: Any) -> Array:
    at = np.asarray(middles, float)
    if len(at) == 1:
        return np.array([at[0] - 0.5, at[0] + 0.5])
    beyond = np.pad(at, 1, "reflect", reflect_type="odd")
    return np.asarray((beyond[1:] + beyond[:-1]) / 2)


def _cells(field: Field, x: Axis, y: Axis) -> Iterator[str]:
    """One path for each shade."""
    across, up = x.places(_edges(field.x)).tolist(), y.places(_edges(field.y)).tolist()
    limits, colours = field.scale
    values = np.asarray(field.values, float)
    shares = np.interp(values, limits, np.linspace(0, 1, len(limits)))
    shades = np.where(np.isfinite(values), (_SHADES * shares).clip(max=_SHADES - 1), -1).astype(int)
    for shade in np.unique(shades).tolist():
        path = "".join(
            f"M{across[i]:.1f} {up[j]:.1f}H{across[i + 1]:.1f}V{up[j + 1]:.1f}H{across[i]:.1f}z"
            for j, i in np.argwhere(shades == shade).tolist()
        )
        colour = BLANK if shade < 0 else graded((shade + 0.5) / _SHADES, colours)
        yield f'<path class="cells" fill="{colour}" d="{path}"/>'


def _colour_scale(field: Field, left: int, ends: tuple[float, float]) -> Iterator[str]:
    limits, colours = field.scale
    edges = np.linspace(*ends, _SHADES + 1).tolist()
    for shade, (lower, upper) in enumerate(pairwise(edges)):
        colour = graded((shade + 0.5) / _SHADES, colours)
        yield f'<path class="cells" fill="{colour}" d="M{left} {lower:.1f}h8V{upper:.1f}h-8z"/>'
    joints = np.linspace(*ends, len(limits)).tolist()
    parts = map(partial(Axis, "linear"), pairwise(limits), pairwise(joints))
    ticks = {text: at for part in parts for at, text in part.ticks(14)}
    yield from (_text(text, left + 12, at + 3.3, "start") for text, at in ticks.items())
    yield _text(field.label, left + 46, sum(ends) / 2, "upright")


def _readings(chart: Chart, x: Axis, y: Axis) -> Iterator[list[Any]]:
    groups: list[Any] = [(one.label or one.tag, one.x, one.y, None) for one in chart.series]
    if field := chart.field:
        groups.append((field.label, *np.meshgrid(field.x, field.y), field.values))
    for label, *pair, values in groups:
        rows = np.column_stack(
            [*map(np.ravel, pair), np.ravel(pair[1] if values is None else values)]
        )
        rows = rows[:: len(rows) // _MOST_POINTS + 1].astype(float)
        rows = np.column_stack([x.places(rows[:, 0]).round(1), y.places(rows[:, 1]).round(1), rows])
        for *place, across, up, value in rows[np.isfinite(rows).all(axis=1)].tolist():
            where = f"{across:.4g}, {up:.4g}"
            text = where if values is None else f"{value:.3g} at {where}"
            yield [*place, f"{label}: {text}" if label else text]
