"""Tunes the built-in controller by pole placement on the turbine's own steady states.

With the rotor as one inertia I, a PI loop whose output changes the torque by s per unit has the
poles (w, zeta) if ki = I w^2 / s and kp = (2 zeta w I + c) / s. Here c is the negative damping of a
generator at constant power; the rotor's own aerodynamic damping is left as a margin.
This is the method of Hansen et al. (2005), Risoe-R-1500.
"""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from aerolast.basics.checks import Array
from aerolast.basics.errors import InputError, NotConverged
from aerolast.basics.notes import Note
from aerolast.model.regulation import Regulation, Schedule
from aerolast.model.turbine import Turbine
from aerolast.solver.scenario import Mesh
from aerolast.solver.steady.fixed_speed import SlipTrajectory
from aerolast.solver.steady.rotor import SteadyPoint, SteadyRotor
from aerolast.solver.steady.trajectory import Trajectory, require_regulation
from aerolast.solver.tuning.collective import lowest_frequency, rocking_frequency
from aerolast.solver.tuning.features import tune_features
from aerolast.structure.masses import mass_properties

_TOLERANCE = 1e-4  # m of deflection, and the share of a torque or thrust
# Winds of the gain schedule, as shares of the way from rated to cut-out.
_GAIN_WINDS = (0.003, 0.03, 0.08, 0.17, 0.32, 0.55, 0.85, 1.3)
# The loops' default frequencies, as shares of rated rotor speed. Pitching acts on the tower as
# negative damping, so the pitch loop also stays well under the tower's frequency.
_TORQUE_LOOP_SHARE = 0.25
_PITCH_LOOP_SHARE = 0.25
_PITCH_LOOP_TOWER_SHARE = 0.2
_PITCH_LOOP_PLATFORM_SHARE = 0.45  # of the frequency of a platform's pitch
_PITCH_LOOP_DAMPING = 1.2
# That danger is greatest at rated wind, and gusts are greatest at cut-out, so by default the pitch
# loop's frequency rises by this factor from the one to the other.
_PITCH_LOOP_RISE = 1.5
# A slow loop lets the rotor run into flutter, so with floating feedback it rises as far as on land,
# or to this share of the platform's pitch, beyond which the feedback needs ever more gain.
_FED_BACK_PLATFORM_SHARE = 1.25
# The speed filter lies under the blades' edgewise mode, which the loops must not feed.
_FILTER_EDGE_SHARE = 0.6
_FILTER_ROTOR_MULTIPLE = 5.0
_MAX_TORQUE_SHARE = 1.1
_TORQUE_RATE_SHARE = 0.25  # of rated torque, per second


@dataclass(frozen=True)
class Tuning:
    settings: Regulation  # the turbine's, with nothing left to tune
    rated_torque: float  # N m, the generator's, on the slow shaft
    rated_wind_speed: float
    turbine: Turbine
    notes: tuple[Note, ...] = ()  # of features that are asked for, but cannot act as asked
    _points: dict[float, SteadyPoint] = field(default_factory=dict, init=False, compare=False)

    def point(self, wind_speed: float) -> SteadyPoint:
        """Solved afresh, so that no result depends on what was solved before it."""
        if wind_speed not in self._points:  # the seeds of a batch all start from one point
            rotor = SteadyRotor(self.turbine, Mesh(), _TOLERANCE)
            self._points[wind_speed] = self.trajectory(rotor).point(wind_speed)
        return self._points[wind_speed]

    def trajectory(self, rotor: SteadyRotor) -> Trajectory | SlipTrajectory:
        kind = SlipTrajectory if self.turbine.drivetrain.induction_generator else Trajectory
        return kind(replace(self.turbine, regulation=self.settings), rotor)


@lru_cache(maxsize=8)
def tune(turbine: Turbine) -> Tuning:
    """Always on the default mesh, so that a finer one is run with the same controller."""
    given = require_regulation(turbine)
    rotor = SteadyRotor(turbine, Mesh(), _TOLERANCE)
    if turbine.drivetrain.induction_generator:  # there is nothing to tune
        torque = (
            given.rated_power / given.rated_rotor_speed / turbine.drivetrain.generator_efficiency
        )
        return Tuning(given, torque, SlipTrajectory(turbine, rotor).rated_wind_speed(), turbine)
    trajectory = Trajectory(turbine, rotor)
    strategy, rated_wind = trajectory.strategy, trajectory.rated_wind_speed()
    rated_speed, rated_torque = given.rated_rotor_speed, strategy.rated_torque
    inertia = mass_properties(turbine).drivetrain_inertia
    gearbox = turbine.drivetrain.gearbox_efficiency
    torque_loop = given.torque_loop_frequency or _TORQUE_LOOP_SHARE * rated_speed
    on_land = min(
        _PITCH_LOOP_SHARE * rated_speed,
        _PITCH_LOOP_TOWER_SHARE * lowest_frequency(rotor.parts.tower),
    )
    pitch_loop = given.pitch_loop_frequency or min(
        on_land, _PITCH_LOOP_PLATFORM_SHARE * rocking_frequency(turbine)
    )
    pitch_damping = given.pitch_loop_damping or _PITCH_LOOP_DAMPING
    speed_filter = given.speed_filter_frequency or min(
        _FILTER_ROTOR_MULTIPLE * rated_speed,
        _FILTER_EDGE_SHARE * lowest_frequency(rotor.parts.blade),
    )
    pitch_kp, pitch_ki = given.pitch_kp, given.pitch_ki
    if pitch_kp is None or pitch_ki is None:
        reach = max(given.cut_out, 1.2 * rated_wind) - rated_wind
        pitches, authority, winds = _pitch_authority(
            rotor, trajectory, rated_wind + reach * np.array(_GAIN_WINDS)
        )
        rise = 1.0 if given.pitch_loop_frequency else _PITCH_LOOP_RISE
        if given.floating_feedback and not (given.fore_aft_damping or given.pitch_loop_frequency):
            most = _FED_BACK_PLATFORM_SHARE * rocking_frequency(turbine)
            rise = min(rise * (on_land / pitch_loop), most / pitch_loop)
        frequency = pitch_loop * np.interp(winds - rated_wind, [0, reach], [1, rise])
        lost_damping = rated_torque / (gearbox * rated_speed) * given.constant_power
        damping = 2 * pitch_damping * frequency * inertia + lost_damping
        pitch_kp = pitch_kp or Schedule(pitches, damping / authority)
        pitch_ki = pitch_ki or Schedule(pitches, inertia * frequency**2 / authority)
    # The gearbox's losses add to the generator's torque, so its loop needs that much less.
    torque_kp = 2 * given.torque_loop_damping * torque_loop * inertia * gearbox
    torque_ki = torque_loop**2 * inertia * gearbox
    settings = replace(
        given,
        optimal_tip_speed_ratio=strategy.tip_speed_ratio,
        optimal_torque_gain=strategy.torque_gain,
        min_pitch_schedule=strategy.min_pitch,
        max_torque=given.max_torque or _MAX_TORQUE_SHARE * rated_torque,
        max_torque_rate=given.max_torque_rate or _TORQUE_RATE_SHARE * rated_torque,
        torque_loop_frequency=torque_loop,
        torque_kp=torque_kp if given.torque_kp is None else given.torque_kp,
        torque_ki=torque_ki if given.torque_ki is None else given.torque_ki,
        pitch_loop_frequency=pitch_loop,
        pitch_loop_damping=pitch_damping,
        pitch_kp=pitch_kp,
        pitch_ki=pitch_ki,
        speed_filter_frequency=speed_filter,
    )
    settings, notes = tune_features(replace(turbine, regulation=settings), rotor, rated_wind)
    return Tuning(settings, rated_torque, rated_wind, turbine, notes)


def _pitch_authority(
    rotor: SteadyRotor, trajectory: Trajectory, winds: Array
) -> tuple[Array, Array, Array]:
    """Pitch angles, the torque that a radian more takes away at each, and their winds."""
    pitches, authority = np.full((2, len(winds)), -np.inf)
    for index, wind in enumerate(winds.tolist()):
        with suppress(NotConverged):  # the last winds may lie beyond the turbine's means
            point = trajectory.point(wind)
            pitches[index], authority[index] = point.pitch, -rotor.pitch_sensitivity(point)
    rising = np.append(True, pitches[1:] > np.maximum.accumulate(pitches)[:-1] + 1e-6)
    usable = rising & (authority > 0)
    if not usable.any():
        raise InputError("pitching to feather does not lower the torque above rated wind", "rotor")
    return pitches[usable], authority[usable], winds[usable]
