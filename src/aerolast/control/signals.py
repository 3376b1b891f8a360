"""What controllers measure and demand. Speeds and torques are those of the slow shaft."""

from aerolast.numerics.lanes import Lanes, Vector
from aerolast.numerics.records import Record


class Measurements(Record):
    time: float
    generator_speed: float
    rotor_speed: float
    azimuth: float
    rotor_wind_speed: float  # along the shaft, averaged over the blades
    hub_wind: Vector  # undisturbed, in ground axes
    yaw: float
    platform_yaw: float
    root_moment: Vector  # in the coned hub frame: x downwind, y against the rotation
    hub_force: Vector  # in the shaft's axes, which do not rotate
    hub_moment: Vector
    yaw_bearing_moment: Vector  # in the nacelle's axes
    nacelle_velocity: Vector  # at the tower top, in the nacelle's axes
    tower_top_acceleration: Vector  # in the tower top's axes
    nacelle_spin_rate: Vector  # in the shaft's axes


class Demands(Record):
    pitch: Lanes
    pitch_rate_limit: Lanes
    torque: float
    yaw: float
    brake: bool
    brake_torque: float  # asked for directly, on top of `brake`
