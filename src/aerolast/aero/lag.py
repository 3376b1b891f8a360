"""The first-order lag, of which every aerodynamic state is one."""

from aerolast.numerics.functions import exp_of_minus, where
from aerolast.numerics.jit import inline
from aerolast.numerics.lanes import Lanes
from aerolast.numerics.records import Record, Wide

# Time steps with a meaning of their own: states stay as they are, or go to their steady values.
HOLD = 0.0
SETTLE = 1e30
_SHORT_STEP = 0.01  # of a time constant; under it, 1 - decay loses too many digits


class Lag(Record):
    """d(value)/dt = rate * (target - value)."""

    value: Wide
    target: Wide
    rate: Wide  # 1/s


@inline
def follow(before: Lag, after: Lag, target: Lanes, rate: Lanes, step: float) -> Lanes:
    """Exact for a target that changes linearly over the step."""
    exponent = rate * step
    decay = exp_of_minus(exponent)
    series = 1.0 - exponent * (1 / 2 - exponent * (1 / 6 - exponent * (1 / 24)))
    mean_decay = where(exponent < _SHORT_STEP, series, (1.0 - decay) / exponent)
    value = target + decay * (before.value - before.target) - mean_decay * (target - before.target)
    after.value = value
    after.target = target
    after.rate = rate
    return value
