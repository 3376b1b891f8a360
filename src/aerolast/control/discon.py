"""Calls a controller library through Bladed's DISCON interface, from inside the time loop.

Records of the swap array are counted from 1, and filled as in ServoDyn's BladedInterface.f90.
"""

import math
from typing import Any

from llvmlite import ir

from aerolast.control.actuators import Actuators, electrical_power
from aerolast.control.signals import Demands, Measurements
from aerolast.numerics.across import per_blade
from aerolast.numerics.functions import spread
from aerolast.numerics.jit import kernel, primitive
from aerolast.numerics.lanes import Lanes, Vector, builder
from aerolast.numerics.records import Record, Single, Table
from aerolast.numerics.vectors import zero

STATUS = 1
_TIME, _INTERVAL, _DEMANDED_PITCH, _SHAFT_POWER, _ELECTRICAL_POWER = 2, 3, 11, 14, 15
_GENERATOR_SPEED, _ROTOR_SPEED, _GENERATOR_TORQUE, _YAW_ERROR, _HUB_WIND = 20, 21, 23, 24, 27
INDIVIDUAL_PITCH, CONTACTOR, _BRAKE_STATUS, _YAW_FROM_NORTH = 28, 35, 36, 37
_PITCH, _OUT_OF_PLANE_MOMENT, _IN_PLANE_MOMENT = (4, 33, 34), 30, 69
_PITCH_DEMANDS, _COLLECTIVE_DEMAND, _TORQUE_DEMAND, _YAW_RATE_DEMAND = 42, 45, 47, 48
_TOWER_ACCELERATION, _AZIMUTH, _ROTATING_HUB_MOMENT, _FIXED_HUB_MOMENT = 53, 60, 73, 75
_YAW_BEARING_MOMENT, _NACELLE_ACCELERATION, _BRAKE_DEMAND = 77, 82, 107
_SHAFT_TORQUE, _HUB_FORCE = 109, 110
_BRAKE_ON, _BRAKE_BY_TORQUE = 1, 16


class Discon(Record):
    procedure: int  # these five are addresses: the function's, and its five arguments'
    swap_address: int
    failure_address: int
    parameters_address: int
    output_name_address: int
    message_address: int
    swap: Table[Single]  # entry 0 is spare, so that an index is a record's number
    # What is written afresh for each call, since the library may have written over it.
    fixed_records: Table[int]
    fixed_values: Table[float]
    root_name: Table[int]  # texts, in words of eight bytes
    output_name: Table[int]
    message: Table[int]
    last_warning: Table[int]
    interval: float
    first_call: float  # the library's clock starts there
    next_call: float
    blade_count: int
    gear_ratio: float
    north: float  # the yaw at which the nacelle points north
    azimuth_up: float  # what the library is told when the first blade points up
    individual_pitch: bool
    pitch: Lanes  # its last demand
    withheld_acceleration: Vector  # see `_accelerations`
    withheld_spin_rate: Vector
    commands_pitch: bool
    commands_torque: bool
    commands_yaw: bool
    commands_brake: bool
    warnings: int


@primitive(int)
def _call(procedure: Any, arguments: Any) -> Any:
    """Call the C function, and return the integer that its second argument points to."""
    pointer = ir.IntType(32).as_pointer()
    pointers = [
        builder().inttoptr(builder().extract_value(arguments, i), pointer) for i in range(5)
    ]
    function_type = ir.FunctionType(ir.VoidType(), [pointer] * 5)
    builder().store(ir.IntType(32)(0), pointers[1])
    builder().call(builder().inttoptr(procedure, function_type.as_pointer()), pointers)
    return builder().sext(builder().load(pointers[1]), ir.IntType(64))


@kernel
def exchange(
    discon: Discon, measured: Measurements, actuators: Actuators, demands: Demands, step: float
) -> bool:
    """False if the library asks to abort."""
    if measured.time > discon.next_call - 0.5 * step:
        discon.next_call += discon.interval
        _renew(discon)
        _send(discon, measured, actuators)
        names = (discon.parameters_address, discon.output_name_address, discon.message_address)
        failure = _call(discon.procedure, (discon.swap_address, discon.failure_address, *names))
        if failure < 0:
            return False
        if failure > 0:
            discon.warnings += 1
            _copy(discon.message, discon.last_warning)
        discon.swap[STATUS] = 1.0
    before = demands.pitch
    _receive(discon, demands, step)
    # The pitch is spread over the steps to the next call: as a staircase, its accelerations would
    # double the blades' extreme torsion.
    share = min(step / (discon.next_call - measured.time), 1.0)
    demands.pitch = before + (demands.pitch - before) * share
    return True


@kernel
def _copy(source: Table[int], target: Table[int]) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@kernel
def _renew(discon: Discon) -> None:
    for index in range(len(discon.fixed_records)):
        discon.swap[discon.fixed_records[index]] = discon.fixed_values[index]
    _copy(discon.root_name, discon.output_name)
    discon.message[0] = 0


@kernel
def _accelerations(discon: Discon, measured: Measurements) -> tuple[Vector, Vector]:
    """Of the tower's top. The first call's half of a step is added to the second call's.

    Libraries integrate them, and ROSCO takes the first as 0. After a start out of balance, its
    floating feedback would then carry a false velocity, and degrees of pitch, for minutes.
    """
    top, spin_rate = measured.tower_top_acceleration, measured.nacelle_spin_rate
    if discon.swap[STATUS] == 0.0:
        discon.withheld_acceleration, discon.withheld_spin_rate = top * 0.5, spin_rate * 0.5
        return zero(), zero()
    top, spin_rate = top + discon.withheld_acceleration, spin_rate + discon.withheld_spin_rate
    discon.withheld_acceleration = discon.withheld_spin_rate = zero()
    return top, spin_rate


@kernel
def _send(discon: Discon, measured: Measurements, actuators: Actuators) -> None:
    swap, wind, moment = discon.swap, measured.hub_wind, measured.hub_moment
    swap[_TIME] = measured.time - discon.first_call
    swap[_INTERVAL] = discon.interval
    swap[_DEMANDED_PITCH] = discon.pitch[0]
    swap[_SHAFT_POWER] = moment.x[0] * measured.rotor_speed
    swap[_ELECTRICAL_POWER] = electrical_power(actuators, measured.generator_speed)
    swap[_GENERATOR_SPEED] = measured.generator_speed * discon.gear_ratio
    swap[_ROTOR_SPEED] = measured.rotor_speed
    swap[_GENERATOR_TORQUE] = actuators.torque / discon.gear_ratio
    heading = measured.yaw + measured.platform_yaw
    yaw_error = math.atan2(wind.y[0], wind.x[0]) - heading
    swap[_YAW_ERROR] = (yaw_error + math.pi) % (2 * math.pi) - math.pi
    swap[_HUB_WIND] = math.sqrt(wind.x[0] ** 2 + wind.y[0] ** 2)
    swap[_YAW_FROM_NORTH] = heading - discon.north
    swap[_AZIMUTH] = (measured.azimuth + discon.azimuth_up) % (2 * math.pi)
    for blade in range(discon.blade_count):
        swap[_PITCH[blade]] = actuators.pitch.value[blade]
        swap[_OUT_OF_PLANE_MOMENT + blade] = measured.root_moment.y[blade]
        swap[_IN_PLANE_MOMENT + blade] = measured.root_moment.x[blade]
    sin, cos = math.sin(measured.azimuth), math.cos(measured.azimuth)
    swap[_ROTATING_HUB_MOMENT] = cos * moment.y[0] + sin * moment.z[0]
    swap[_ROTATING_HUB_MOMENT + 1] = cos * moment.z[0] - sin * moment.y[0]
    swap[_FIXED_HUB_MOMENT], swap[_FIXED_HUB_MOMENT + 1] = moment.y[0], moment.z[0]
    swap[_SHAFT_TORQUE] = moment.x[0]
    (top, spin_rate), bearing = _accelerations(discon, measured), measured.yaw_bearing_moment
    swap[_TOWER_ACCELERATION], swap[_TOWER_ACCELERATION + 1] = top.x[0], top.y[0]
    swap[_YAW_BEARING_MOMENT], swap[_YAW_BEARING_MOMENT + 1] = bearing.y[0], bearing.z[0]
    for first, vector in ((_NACELLE_ACCELERATION, spin_rate), (_HUB_FORCE, measured.hub_force)):
        swap[first], swap[first + 1], swap[first + 2] = vector.x[0], vector.y[0], vector.z[0]


@kernel
def _receive(discon: Discon, demands: Demands, step: float) -> None:
    swap = discon.swap
    discon.pitch = spread(swap[_COLLECTIVE_DEMAND])
    if discon.individual_pitch:
        first, count = _PITCH_DEMANDS, discon.blade_count
        discon.pitch = per_blade(swap[first], swap[first + 1 % count], swap[first + 2 % count])
    if discon.commands_pitch:
        demands.pitch = discon.pitch
    if discon.commands_torque:
        demands.torque = swap[_TORQUE_DEMAND] * discon.gear_ratio if swap[CONTACTOR] > 0.5 else 0.0
    if discon.commands_yaw:
        demands.yaw += swap[_YAW_RATE_DEMAND] * step
    if discon.commands_brake:
        status = int(swap[_BRAKE_STATUS] + 0.5)
        demands.brake = status == _BRAKE_ON
        by_torque = status == _BRAKE_BY_TORQUE
        demands.brake_torque = abs(swap[_BRAKE_DEMAND]) * discon.gear_ratio if by_torque else 0.0
