"""A wind field: a mean flow that may change with time, plus a frozen box of turbulence."""

from dataclasses import dataclass, field, fields

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.checks import (
    Array,
    freeze_array,
    require,
    require_ascending,
    require_finite,
    require_positive,
)
from aerolast.basics.notes import Note


def _constant(value: float = 0.0) -> Array:
    return np.array([value])


@dataclass(frozen=True, eq=False, kw_only=True)
class MeanFlow:
    """Histories that are linear between their times and flat beyond them.

    Each has one value, or one for each time. With h the reference height, the horizontal speed is
    `speed * (z / h)**shear_exponent + vertical_gradient * (z - h) + lateral_gradient * y + gust`,
    with y measured across the turned flow. It blows towards `direction + veer * (z - h)`, measured
    from +x, anticlockwise seen from above.
    """

    reference_height: float  # m
    time: Array = field(default_factory=_constant)  # s
    speed: Array = field(default_factory=_constant)  # m/s
    direction: Array = field(default_factory=_constant)  # rad
    vertical_speed: Array = field(default_factory=_constant)  # m/s, up
    shear_exponent: Array = field(default_factory=_constant)
    vertical_gradient: Array = field(default_factory=_constant)  # 1/s
    lateral_gradient: Array = field(default_factory=_constant)  # 1/s
    gust: Array = field(default_factory=_constant)  # m/s
    upflow: Array = field(default_factory=_constant)  # rad; tips the mean flow's velocity upward
    veer: float = 0.0  # rad/m
    roughness_length: float | None = None  # m; given, the log law replaces the power law
    reference_length: float | None = None  # m; uniform wind files state gradients over this

    def __post_init__(self) -> None:
        require_positive(self, "reference_height", "roughness_length", "reference_length")
        require_finite(self, "veer")
        time = freeze_array(self, "time", None)
        require_ascending(time, "time")
        for name in HISTORIES:
            values = np.atleast_1d(getattr(self, name))
            object.__setattr__(self, name, values.repeat(len(time)) if len(values) == 1 else values)
            freeze_array(self, name, len(time))


HISTORIES = tuple(
    item.name
    for item in fields(MeanFlow)
    if item.name not in ("reference_height", "time", "veer", "roughness_length", "reference_length")
)


@dataclass(frozen=True, eq=False, kw_only=True)
class TurbulenceBox:
    """Velocities on a grid that is centred on y = 0 and carried downwind (Taylor's hypothesis).

    At time t, the plane at x is that of the box's own time `t - x / advection_speed + lead`.
    """

    velocity: NDArray[np.float32]  # (time, y, z, 3) m/s; y and z ascend
    time_step: float  # s
    lateral_step: float  # m
    vertical_step: float  # m
    bottom: float  # m, the height of the lowest row
    advection_speed: float  # m/s
    periodic: bool
    lead: float = 0.0  # s
    includes_mean: bool = False  # then, under the box, the wind falls linearly to 0 at the ground
    tower_rows: int = 0  # the lowest rows, which hold the wind along the tower at every y

    def __post_init__(self) -> None:
        velocity = np.ascontiguousarray(self.velocity, dtype=np.float32)
        object.__setattr__(self, "velocity", velocity)
        fits = velocity.ndim == 4 and velocity.shape[3] == 3 and min(velocity.shape) >= 2
        require(fits, "velocity", "needs at least 2 x 2 x 2 points of three components")
        finite = np.isfinite(np.vdot(velocity, velocity))  # the fastest pass over them all
        require(finite, "velocity", "holds values that are not finite")
        require_positive(self, "time_step", "lateral_step", "vertical_step", "advection_speed")
        require_finite(self, "bottom", "lead")

    @property
    def width(self) -> float:
        return float(self.lateral_step * (self.velocity.shape[1] - 1))

    @property
    def rotor_bottom(self) -> float:
        """The height of the lowest row that is not the tower's."""
        return self.bottom + self.vertical_step * self.tower_rows

    @property
    def top(self) -> float:
        return float(self.bottom + self.vertical_step * (self.velocity.shape[2] - 1))

    @property
    def duration(self) -> float:
        """The period, or the time from the first plane to the last."""
        return float(self.time_step * (len(self.velocity) - (0 if self.periodic else 1)))


@dataclass(frozen=True, kw_only=True)
class WindField:
    """The sum of the mean flow and the box, turned as a whole about (0, 0, reference height).

    The turn is `inclination` (upward) and then `heading` (anticlockwise, seen from above).
    """

    mean: MeanFlow
    box: TurbulenceBox | None = None
    heading: float = 0.0  # rad
    inclination: float = 0.0  # rad
    notes: tuple[Note, ...] = ()  # what its reader assumed or ignored

    def __post_init__(self) -> None:
        require_finite(self, "heading", "inclination")
