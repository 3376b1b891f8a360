"""What the readers and writers of full-field files share."""

import struct
from collections.abc import Sequence
from dataclasses import replace
from math import prod
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.checks import require
from aerolast.basics.errors import InputError
from aerolast.formats.text import read_bytes
from aerolast.wind.field import MeanFlow, TurbulenceBox, WindField
from aerolast.wind.grid import MOST_POINTS
from aerolast.wind.synthesis import Velocities

_LARGEST_FILE = 7 * MOST_POINTS  # bytes: three 16-bit components a point, and tower points
_FASTEST_SAMPLE = 1000.0  # m/s; only a damaged file, or one of another format, holds more


class BinaryFile:
    """A little-endian file that is read from its start to its end."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self._content = read_bytes(path, _LARGEST_FILE)
        self._position = 0

    @property
    def bytes_left(self) -> int:
        return len(self._content) - self._position

    def header(self, layout: str) -> tuple[Any, ...]:
        """The next fields, in the notation of `struct`."""
        start = self._advance(struct.calcsize("<" + layout), "header")
        return struct.unpack_from("<" + layout, self._content, start)

    def array(self, dtype: str, *shape: int) -> NDArray[Any]:
        start = self._advance(prod(shape) * np.dtype(dtype).itemsize, "velocities")
        return np.frombuffer(self._content, dtype, prod(shape), start).reshape(shape)

    def _advance(self, size: int, place: str) -> int:
        if size > self.bytes_left:
            cause = (
                f"the file is cut short: {size:,} bytes are needed, {self.bytes_left:,} are left"
            )
            raise InputError(cause, place)
        self._position += size
        return self._position - size


def require_positive_header(values: dict[str, float]) -> None:
    for name, value in values.items():
        require(0 < value < np.inf, "header", f"the {name} must be positive, but is {value:g}")


def to_velocity(raw: NDArray[Any], scale: Sequence[float], offset: Sequence[float]) -> Velocities:
    """`raw * scale + offset` for each component, which is the last axis."""
    velocity = raw.astype(np.float32, order="C")
    points = prod(raw.shape[1:-1])
    planes = velocity.reshape(len(raw), points * raw.shape[-1])  # long rows are the fastest
    with np.errstate(all="ignore"):  # what a damaged header gives is refused below
        planes *= np.tile(np.array(scale, np.float32), points)
        planes += np.tile(np.array(offset, np.float32), points)
    require_speeds(velocity)
    return velocity


def require_speeds(velocity: Velocities) -> None:
    largest = np.maximum(velocity.max(initial=0), -velocity.min(initial=0))
    require(np.isfinite(largest), "velocities", "some are not finite numbers")
    cause = f"reach {largest:.3g} m/s; the file is damaged or has another format"
    require(largest < _FASTEST_SAMPLE, "velocities", cause)


def scale_to_deviations(velocity: Velocities, deviations: Sequence[float]) -> None:
    """InflowWind's scaling: a factor for each component, from the point nearest to the centre."""
    _, lateral, vertical, _ = velocity.shape
    found = velocity[:, (lateral - 1) // 2, (vertical - 1) // 2].std(axis=0, dtype=np.float64)
    for component, (name, wanted) in enumerate(zip("uvw", deviations, strict=True)):
        require(wanted >= 0, f"deviation of {name}", f"must not be negative, but is {wanted:g}")
        scalable = found[component] > 0 or wanted == 0
        require(scalable, name, f"is constant, so it cannot be scaled to {wanted:g} m/s")
        velocity[..., component] *= float(wanted / found[component]) if wanted else 0.0


def turbsim_lead(box: TurbulenceBox) -> float:
    """A periodic box starts at the tower; any other starts half its width past it."""
    return 0.0 if box.periodic else box.width / 2 / box.advection_speed


def turbsim_field(box: TurbulenceBox, tower: Velocities | None, hub_height: float) -> WindField:
    """A box that holds the whole wind, with (time, point, 3) tower points from its bottom down."""
    box = replace(box, includes_mean=True, lead=turbsim_lead(box))
    if tower is not None:
        heights = box.bottom - box.vertical_step * np.arange(tower.shape[1])
        rows = tower[:, (heights > 0) & (heights < box.bottom)][:, None, ::-1]
        rows = np.broadcast_to(rows, (*box.velocity.shape[:2], *rows.shape[2:]))
        count = rows.shape[2]
        if count:
            velocity = np.concatenate([rows, box.velocity], axis=2)
            box = replace(box, velocity=velocity, bottom=float(heights[count]), tower_rows=count)
    return WindField(mean=MeanFlow(reference_height=hub_height), box=box)


def planes_from_time_zero(box: TurbulenceBox) -> Velocities:
    """A periodic box's planes, from the one that is nearest to the tower at time 0."""
    shift = round(box.lead / box.time_step) if box.periodic else 0
    return np.roll(box.velocity, -shift, axis=0) if shift else box.velocity
