"""A run's extreme loads, each with the loads of the same instant."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from aerolast.basics.checks import Array
from aerolast.results.tables import COMPONENTS
from aerolast.solver.output.history import History, Samples

EXTREMES = tuple(f"{end} {component}" for component in COMPONENTS for end in ("max", "min"))
RESULTANTS = ("max shear", "max bending")
DIRECTIONS_DEG = tuple(range(0, 360, 15))  # of the bending moment's vector
IN_ROOT_FRAME = "blade_in_root_frame"
IN_PRINCIPAL_AXES = "blade_in_principal_axes"

# The rows of `Instants`.
EXTREME_ROWS = slice(0, len(EXTREMES))
RESULTANT_ROWS = slice(EXTREME_ROWS.stop, EXTREME_ROWS.stop + len(RESULTANTS))
DIRECTION_ROWS = slice(RESULTANT_ROWS.stop, RESULTANT_ROWS.stop + len(DIRECTIONS_DEG))

# One instant. Blades count from 1; a sensor that is on no blade has 0.
INSTANT = np.dtype([("loads", "<f4", 6), ("time", "<f8"), ("blade", "i1")])
Instants: TypeAlias = NDArray[Any]  # (stations, rows)


def on_blades(sensor: str) -> bool:
    """Then its loads have an axis for the blades."""
    return sensor.split("_")[0] == "blade"


def across_axis(sensor: str) -> tuple[int, int]:
    """The two directions of shear and bending: the shaft runs along x, blade and tower along z."""
    return (1, 2) if sensor.startswith("hub") else (0, 1)


def unit_vectors(degrees: ArrayLike) -> Array:
    """(..., 2), with exact zeros along the axes."""
    angles = np.radians(degrees)
    return np.round(np.stack([np.cos(angles), np.sin(angles)], axis=-1), 15)


def in_principal_axes(loads: ArrayLike, angle: ArrayLike) -> Array:
    """(..., 6) loads in the axes that lie at `angle` (rad, broadcast over ...) about z."""
    turned = np.array(loads, dtype=np.float64)
    cos, sin = np.cos(angle), np.sin(angle)
    for first in (0, 3):
        x, y = turned[..., first], turned[..., first + 1]
        turned[..., first], turned[..., first + 1] = cos * x + sin * y, cos * y - sin * x
    return turned


def run_extremes(history: History) -> dict[str, Instants]:
    loads = dict(history.loads)
    if "loads" in history.spanwise:
        loads[IN_ROOT_FRAME] = history.spanwise["loads"].values
    found = {}
    for name, values in loads.items():
        if name == "blade":
            angle = history.blade_stations.principal_angle
            found[name], found[IN_PRINCIPAL_AXES] = _in_frames(
                name, history.time, values, np.stack([np.zeros_like(angle), angle], axis=1)
            )
        else:
            found[name] = find_extremes(name, history.time, values)
    return found


def find_extremes(sensor: str, time: Array, loads: Samples) -> Instants:
    """The extremes of finite (time, [blade,] [station,] 6) loads.

    Of equal loads the earliest wins, and then the lowest blade.
    """
    return _in_frames(sensor, time, loads, np.zeros((1, 1)))[0]


def _in_frames(sensor: str, time: Array, loads: Samples, angles: Array) -> list[Instants]:
    """The extremes in each of the frames that lie at `angles`, (station, frame), about z."""
    from aerolast.summary.search import search_maxima

    of_blade = on_blades(sensor)
    blades = loads.shape[1] if of_blade else 1
    loads = np.ascontiguousarray(loads, np.float32).reshape(len(time), blades, -1, 6)
    stations, frames = loads.shape[2], angles.shape[1]
    angles = np.broadcast_to(angles, (stations, frames))
    rows = search_maxima(loads, *_combinations(np.array(across_axis(sensor)), angles))
    resultants = rows[:, -len(RESULTANTS) :]
    found = []
    for ends, angle in zip(np.hsplit(rows[:, : -len(RESULTANTS)], frames), angles.T, strict=True):
        chosen = np.hstack([ends[:, EXTREME_ROWS], resultants, ends[:, len(EXTREMES) :]])
        instants = np.zeros(chosen.shape, INSTANT)
        concurrent = loads[chosen // blades, chosen % blades, np.arange(stations)[:, None]]
        instants["loads"] = in_principal_axes(concurrent, angle[:, None])
        instants["time"] = time[chosen // blades]
        instants["blade"] = chosen % blades + 1 if of_blade else 0
        found.append(instants)
    return found


def _combinations(across: NDArray[np.intp], angles: Array) -> tuple[NDArray[np.intp], Samples]:
    """For each frame, both ends of its six loads and its bending; and then the resultants."""
    of_loads = np.repeat([(0, 1), (0, 1), (2, 2), (3, 4), (3, 4), (5, 5)], 2, axis=0)
    pairs = np.array([*of_loads, *[across + 3] * len(DIRECTIONS_DEG)])
    turns = pairs[:, 0] != pairs[:, 1]
    degrees = np.array([*(0, 180, 90, 270, 0, 180) * 2, *DIRECTIONS_DEG])
    vectors = unit_vectors(degrees + turns * np.degrees(angles)[..., None])
    pairs = np.vstack([*[pairs] * angles.shape[1], across, across + 3])
    weights = np.zeros((len(angles), len(pairs), 3), np.float32)
    weights[:, : -len(RESULTANTS), :2] = vectors.reshape(len(angles), -1, 2)
    weights[:, -len(RESULTANTS) :, 2] = 1.0
    return pairs, weights


def resultant_vectors(sensor: str, loads: Array) -> Array:
    """From the (..., 2, 6) loads of the resultant rows, the (..., 2, 2) shear and bending."""
    across = np.array(across_axis(sensor))
    return np.stack([loads[..., 0, across], loads[..., 1, across + 3]], axis=-2)


def severity(sensor: str, loads: Array) -> Array:
    """For (..., rows, 6) loads, the (..., rows) values of which each row seeks the largest."""
    row = np.arange(len(EXTREMES))
    ends = loads[..., row, row // 2] * np.where(row % 2, -1.0, 1.0)
    vectors = resultant_vectors(sensor, loads[..., RESULTANT_ROWS, :])
    first, second = (loads[..., DIRECTION_ROWS, axis + 3] for axis in across_axis(sensor))
    bending = first * _DIRECTIONS[:, 0] + second * _DIRECTIONS[:, 1]
    return np.concatenate([ends, np.hypot(vectors[..., 0], vectors[..., 1]), bending], axis=-1)


_DIRECTIONS = unit_vectors(DIRECTIONS_DEG)
