"""The controllers of the flaps and of individual pitch. Both act only while power is made.

Each takes the blades' out-of-plane root moments to the fixed frame (Coleman's transformation),
integrates the tilt and the yaw moment there, and takes the result back with a lead that makes up
for the lag of actuator and blade. The demands sum to zero, which leaves the mean load alone.
"""

from aerolast.control.actuators import Actuators, drive
from aerolast.control.signals import Demands, Measurements
from aerolast.control.supervisor import Action, is_stopping
from aerolast.numerics.across import blade_sum
from aerolast.numerics.functions import (
    absolute,
    clip,
    minimum,
    sin_cos,
    smooth_step,
    spread,
    sqrt,
    where,
)
from aerolast.numerics.jit import kernel
from aerolast.numerics.lanes import Lanes
from aerolast.numerics.records import Record, Table

_FADE_TIME = 2.0  # s, for fading wholly in or out
_FADE_RANGE = 0.1  # of rated torque


class CyclicLoop(Record):
    blade_azimuth: Lanes  # ahead of blade 1
    weight: Lanes  # 2 / blades, and 0 in the spare lanes
    gain: float  # rad / (N m s)
    phase_lead: float  # rad of azimuth
    max_amplitude: float
    active_above: float
    rated_torque: float
    actions: Table[Action]  # the supervisor's
    # States.
    activity: float  # the share of the amplitude that is allowed
    tilt_angle: Lanes
    yaw_angle: Lanes


class FlapLoop(Record):
    cyclic: CyclicLoop
    max_angle: float
    max_rate: float


@kernel
def control_flaps(
    loop: FlapLoop, measured: Measurements, actuators: Actuators, step: float
) -> None:
    flap, demand = actuators.flap, _cyclic_demand(loop.cyclic, measured, actuators.torque, step)
    drive(flap, demand, spread(loop.max_rate), step)
    flap.rate = where(absolute(flap.value) > loop.max_angle, 0.0, flap.rate)
    flap.value = clip(flap.value, -loop.max_angle, loop.max_angle)


@kernel
def add_cyclic_pitch(
    loop: CyclicLoop, measured: Measurements, actuators: Actuators, demands: Demands, step: float
) -> None:
    demands.pitch += _cyclic_demand(loop, measured, actuators.torque, step)


@kernel
def _cyclic_demand(loop: CyclicLoop, measured: Measurements, torque: float, step: float) -> Lanes:
    wanted = smooth_step(spread((torque / loop.rated_torque - loop.active_above) / _FADE_RANGE))[0]
    if is_stopping(loop.actions):
        wanted = 0.0
    reach = step / _FADE_TIME
    loop.activity = min(max(wanted, loop.activity - reach), loop.activity + reach)
    azimuths = measured.azimuth + loop.blade_azimuth
    sin, cos = sin_cos(azimuths)
    change = measured.root_moment.y * (-loop.gain * step)
    tilt = loop.tilt_angle + blade_sum(change * cos, loop.weight)
    yaw = loop.yaw_angle + blade_sum(change * sin, loop.weight)
    # The integrals themselves are limited, so they cannot wind up.
    amplitude = sqrt(tilt * tilt + yaw * yaw) + 1e-30
    allowed = minimum(loop.activity * loop.max_amplitude / amplitude, 1.0)
    loop.tilt_angle, loop.yaw_angle = tilt * allowed, yaw * allowed
    sin, cos = sin_cos(azimuths + loop.phase_lead)
    return loop.tilt_angle * cos + loop.yaw_angle * sin
