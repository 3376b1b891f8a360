"""Envelopes along the blade and the tower, and of bending in every direction."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerolast.analysis.ultimate.envelope import BendingEnvelope
from aerolast.analysis.ultimate.result import Envelopes
from aerolast.basics.checks import Array
from aerolast.charts.description import COLOURS, MUTED, Chart, Marker, Plate, Series
from aerolast.charts.units import shown_units
from aerolast.results.names import in_numeric_order
from aerolast.results.tables import COMPONENTS, LOAD_UNITS
from aerolast.summary.extremes import DIRECTIONS_DEG, across_axis, unit_vectors

SPAN = "distance from the root (% of the length)"
HEIGHT = "height (m)"
BLADE_LOADS = (
    *("Edgewise shear", "Flapwise shear", "Axial force"),
    *("Flapwise bending", "Edgewise bending", "Torsion"),
)
TOWER_LOADS = (
    *("Fore-aft shear", "Side-side shear", "Axial force"),
    *("Side-side bending", "Fore-aft bending", "Torsion"),
)

_MARKERS: tuple[Marker, ...] = ("o", "s", "^", "D", "v")
_DIRECTIONAL_SPANS = (0.0, 0.25, 0.5, 0.75)
_DRIVEN = "Markers give the DLC that drives each point."


class _Drivers:
    """Each DLC has one look in all figures. Those that drive most get the first colours."""

    def __init__(self, envelopes: Envelopes) -> None:
        dlcs = [dlc for sensor in envelopes.bending.values() for dlc in sensor.rows.dlc]
        dlcs += [dlc for sensor in envelopes.sensors.values() for dlc in sensor.extremes.dlc]
        self._ranks = sorted(set(dlcs), key=lambda dlc: (-dlcs.count(dlc), dlc))

    def markers(self, x: Array, y: Array, dlcs: Sequence[str]) -> Iterator[Series]:
        for dlc in in_numeric_order(dlcs):
            if dlc not in self._ranks:
                self._ranks.append(dlc)
            rank, driven = self._ranks.index(dlc), np.array(dlcs) == dlc
            colour, marker = COLOURS[rank % len(COLOURS)], _MARKERS[rank % len(_MARKERS)]
            yield Series(x[driven], y[driven], dlc and f"DLC {dlc}", colour, "", marker)


def envelope_plates(envelopes: Envelopes) -> list[Plate]:
    drivers, sensors = _Drivers(envelopes), envelopes.sensors.values()
    plates = []
    for part, x_label, titles, stations in (
        ("blade", SPAN, BLADE_LOADS, {100 * s.span: s for s in sensors if s.span is not None}),
        ("tower", HEIGHT, TOWER_LOADS, {s.height: s for s in sensors if s.height is not None}),
    ):
        if len(stations) < 2:
            continue
        rows = [sensor.extremes for sensor in stations.values()]
        loads, dlcs = np.array([row.loads for row in rows]), np.array([row.dlc for row in rows])
        charts = [
            _between_ends(
                *(titles[at], x_label, load, units, np.array(list(stations))),
                *(loads[:, 2 * at : 2 * at + 2, at], dlcs[:, 2 * at : 2 * at + 2], drivers),
            )
            for at, (load, units) in enumerate(LOAD_UNITS.items())
        ]
        frame = next(iter(stations.values())).frame
        caption = f"Maximum and minimum with safety factors, in the {frame} frame. {_DRIVEN}"
        plates.append(Plate(f"{part}_envelope", f"Extremes along the {part}", caption, charts))
    if envelopes.motion:
        plates.append(_motion_plate(envelopes, drivers))
    if envelopes.bending:
        plates.append(_directional_plate(envelopes, drivers))
    return plates


def stable_plates(envelopes: Envelopes) -> list[Plate]:
    """Blade and tower again, if flagged runs are left out."""
    plates = envelope_plates(envelopes.stable) if envelopes.stable else []
    return [
        replace(
            plate, name=f"{plate.name}_stable", title=f"{plate.title}, of the stable runs alone"
        )
        for plate in plates
        if plate.name.endswith("_envelope")
    ]


def _between_ends(
    title: str,
    x_label: str,
    quantity: str,
    units: str,
    along: Array,
    ends: Array,
    dlcs: NDArray[Any],
    drivers: _Drivers,
) -> Chart:
    """`ends` and `dlcs` are (station, 2): of the maximum and of the minimum."""
    units, factor = shown_units(units, ends)
    series = [Series(along, factor * end, colour=MUTED, width=1.0) for end in ends.T]
    series += drivers.markers(along.repeat(2), factor * ends.ravel(), dlcs.ravel().tolist())
    return Chart(title, x_label, f"{quantity} ({units})", series)


def _motion_plate(envelopes: Envelopes, drivers: _Drivers) -> Plate:
    charts = []
    for name, motion in envelopes.motion.items():
        words = name.replace("_", " ")
        ends = 100 * motion.span, motion.values, motion.dlc
        charts.append(_between_ends(words.capitalize(), SPAN, words, motion.units, *ends, drivers))
    caption = f"Maximum and minimum, without safety factors. {_DRIVEN}"
    return Plate("blade_motion", "Motion along the blade", caption, charts, 2, 0.46)


def _directional_plate(envelopes: Envelopes, drivers: _Drivers) -> Plate:
    bending = envelopes.bending
    spans = {name: sensor.span for name, sensor in bending.items() if sensor.span is not None}
    names = [
        min(spans, key=lambda name: abs(spans[name] - wanted))
        for wanted in (_DIRECTIONAL_SPANS if spans else ())
    ]
    names += [name for name in ("hub", "tower_top", "tower_base", "mudline") if name in bending]
    charts = [_directional_chart(name, bending[name], drivers) for name in dict.fromkeys(names)]
    caption = (
        "With safety factors. Markers are the instants that bend most in each of "
        f"{len(DIRECTIONS_DEG)} directions, and the outline encloses every instant of every run."
    )
    return Plate("directional", "Bending in every direction", caption, charts, 4, 1.0)


def _directional_chart(name: str, sensor: BendingEnvelope, drivers: _Drivers) -> Chart:
    columns = [3 + axis for axis in across_axis(name)]
    units, factor = shown_units("N m", sensor.moments)
    x, y = factor * enclosing_polygon(sensor.moments).T
    instants = factor * sensor.rows.loads[:, columns]
    series = [Series(x, y, colour=MUTED, width=1.0)]
    series += drivers.markers(instants[:, 0], instants[:, 1], sensor.rows.dlc)
    x_label, y_label = (f"{COMPONENTS[column]} ({units})" for column in columns)
    title = name if sensor.span is None else f"{name}, at {100 * sensor.span:.0f} %"
    return Chart(title, x_label, y_label, series, equal_scales=True)


def enclosing_polygon(moments: Array) -> Array:
    """The (25, 2) corners at which the bounds of neighbouring directions meet; it is closed."""
    first = np.arange(len(moments) + 1)
    pairs = np.stack([first, first + 1], axis=1) % len(moments)
    corners = np.linalg.solve(unit_vectors(DIRECTIONS_DEG)[pairs], moments[pairs, None])
    return np.asarray(corners[..., 0], dtype=np.float64)
