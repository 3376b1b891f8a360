"""A run's rainflow cycles, in few enough numbers to store, and for any Woehler exponent.

Cycles of nearly the same range and mean share a cell. It keeps their count, their average mean,
and the range that does their damage at an exponent of 4. Large cycles mostly have a cell each.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.checks import Array
from aerolast.results.run import ALONG_A_BEAM
from aerolast.results.tables import LOAD_UNITS
from aerolast.solver.output.channels import TENSIONS
from aerolast.solver.output.history import History, Samples
from aerolast.summary.extremes import DIRECTIONS_DEG, across_axis, on_blades, unit_vectors

Packed: TypeAlias = dict[str, NDArray[Any]]

# The other directions of a half turn are components.
OBLIQUE_DEG = tuple(float(angle) for angle in DIRECTIONS_DEG if angle < 180 and angle % 90)

_RANGE_BINS = 32
_FINE_MEANS, _COARSE_MEANS = 32, 4  # for Markov matrices; and enough to correct for the mean
_STEPS = 2**16 - 1  # in which a stored range or mean divides its signal's span


class Signal(NamedTuple):
    sensor: str
    load: str  # Fx to Mz; bending in a direction, such as M45deg; or a channel of OpenFAST's
    units: str

    def __str__(self) -> str:
        return f"{self.sensor}.{self.load}"


class SignalSet(NamedTuple):
    signals: list[Signal]
    samples: Samples  # (time, blades * signals)
    for_markov: bool = False


@dataclass(frozen=True, eq=False)
class CycleCells:
    """The cells of all of a run's signals. On blades, counts are the average blade's."""

    signal: NDArray[np.intp]  # which of them each cell belongs to
    ranges: Array
    means: Array
    counts: Array


def direction_name(degrees: float) -> str:
    return f"M{degrees:g}deg"


def run_cycles(history: History, directions: Sequence[float] = ()) -> Packed:
    """`directions` (deg) of bending are counted at every sensor, stations included."""
    loads = dict(history.loads)
    if "hub" in loads and "azimuth" in history.channels:
        loads["hub_rotating"] = _rotating(loads["hub"], history.channels["azimuth"].values)
    lines = []
    if names := [name for name in history.channels if name.startswith(TENSIONS)]:
        signals = [Signal(name.replace("_tension", ""), "tension", "N") for name in names]
        lines.append(
            SignalSet(signals, np.column_stack([history.channels[n].values for n in names]))
        )
    return count_sets(chain(signal_sets(loads, directions), lines), history.time)


def _rotating(hub: Samples, azimuth: Samples) -> Samples:
    """In the axes that turn with the shaft: z along blade 1."""
    cos, sin = np.cos(azimuth)[:, None], np.sin(azimuth)[:, None]
    turned, y, z = hub.copy(), hub[:, 1::3], hub[:, 2::3]
    turned[:, 1::3], turned[:, 2::3] = cos * y + sin * z, cos * z - sin * y
    return turned


def signal_sets(loads: Mapping[str, Samples], directions: Sequence[float]) -> Iterator[SignalSet]:
    """Of (time, [blade,] [station,] 6) loads by part."""
    for part, values in loads.items():
        blades = values.shape[1] if on_blades(part) else 1
        values = values.reshape(len(values), blades, -1, 6)
        along = part in ALONG_A_BEAM
        sensors = [f"{part}_{at:02d}" for at in range(values.shape[2])] if along else [part]
        yield SignalSet(_components(sensors), values.reshape(len(values), -1), not along)
        if angles := sorted({*directions, *(() if along else OBLIQUE_DEG)}):
            names = [Signal(name, direction_name(a), "N m") for name in sensors for a in angles]
            first = across_axis(part)[0] + 3
            moments = values[..., first : first + 2].reshape(-1, 2)
            bending = moments @ unit_vectors(angles).T.astype(np.float32)
            yield SignalSet(names, bending.reshape(len(values), -1))
        if part == "blade_root":
            each = [f"{part}{blade + 1}" for blade in range(blades)]
            yield SignalSet(_components(each), values.reshape(len(values), -1))


def _components(sensors: list[str]) -> list[Signal]:
    return [Signal(sensor, *load) for sensor in sensors for load in LOAD_UNITS.items()]


def count_sets(sets: Iterable[SignalSet], time: Array) -> Packed:
    counted = [_count(signal_set) for signal_set in sets]
    packed = {name: np.concatenate([part[name] for part in counted]) for name in counted[0]}
    halves = packed["half_cycles"]
    packed["half_cycles"] = halves.astype(np.min_scalar_type(halves.max(initial=0)))
    return packed | {"duration": np.array(time[-1] - time[0])}


_LEAST_WIDTHS = (16, 24, 3)  # of a signal's texts; other codes' names may be longer
_NUMBERS = (
    *(("least", "<f4"), ("greatest", "<f4")),
    *(("blades", "u1"), ("for_markov", "u1"), ("cells", "<u2")),
)


def _count(signal_set: SignalSet) -> Packed:
    from aerolast.summary.rainflow import count_in_cells

    signals, samples, for_markov = signal_set
    blades = samples.shape[1] // len(signals)
    limits, cells = count_in_cells(
        samples,
        blades,
        _RANGE_BINS,
        _FINE_MEANS if for_markov else _COARSE_MEANS,
    )
    used = cells[..., 0] > 0
    counts, powers, means = cells.reshape(-1, 3)[np.flatnonzero(used)].T
    table = _named_rows(tuple(signals)).copy()
    table["least"], table["greatest"] = limits.T
    table["blades"], table["for_markov"], table["cells"] = blades, for_markov, used.sum(axis=(1, 2))
    return {
        "signals": table,
        "ranges": np.rint(_STEPS * (powers / counts) ** 0.25).astype(np.uint16),
        "means": np.rint(_STEPS * means / counts).astype(np.uint16),
        "half_cycles": np.rint(2 * counts).astype(np.int64),
    }


@lru_cache(maxsize=64)
def _named_rows(signals: tuple[Signal, ...]) -> NDArray[Any]:
    columns = [np.char.encode(texts, "utf-8") for texts in zip(*signals, strict=True)]
    widths = (max(x.itemsize, least) for x, least in zip(columns, _LEAST_WIDTHS, strict=True))
    texts = [(name, f"S{width}") for name, width in zip(Signal._fields, widths, strict=True)]
    table = np.zeros(len(signals), [*texts, *_NUMBERS])
    for name, column in zip(Signal._fields, columns, strict=True):
        table[name] = column
    return table


def signals_of(packed: Packed) -> tuple[Signal, ...]:
    names = packed["signals"][list(Signal._fields)].tolist()
    return tuple(Signal(*(text.decode(errors="replace") for text in name)) for name in names)


def unpack(packed: Packed) -> CycleCells:
    table = packed["signals"]
    signal = np.repeat(np.arange(len(table)), table["cells"])
    least = table["least"].astype(np.float64)
    step = ((table["greatest"] - least) / _STEPS)[signal]
    return CycleCells(
        signal,
        packed["ranges"] * step,
        packed["means"] * step + least[signal],
        packed["half_cycles"] * (0.5 / table["blades"])[signal],
    )
