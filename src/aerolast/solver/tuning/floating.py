"""Tunes the feedback of a floating nacelle's velocity to the pitch.

A rotor that holds its speed has less thrust in more wind, which feeds the platform's surge and
pitch. The pitch loop undoes any slow demand in phase with the velocity, so the feedback's band lies
under both modes, where it gives the nacelle's displacement. Its gain is the least that damps them,
on a rigid turbine in still water with the loop closed.
"""

import numpy as np

from aerolast.basics.checks import Array
from aerolast.basics.notes import Note
from aerolast.model.regulation_features import Damper, Schedule
from aerolast.model.turbine import Turbine
from aerolast.solver.steady.rotor import SteadyPoint
from aerolast.solver.steady.trajectory import require_regulation
from aerolast.structure.floating.statics import statics
from aerolast.structure.masses import mass_properties

_BAND, _LOWEST_BAND = 0.2, 0.005  # a share of the surge's frequency; rad/s
_GAINS = np.r_[0, np.geomspace(5e-4, 0.03, 80)]  # rad/m, of the displacement
# The damping that is wanted, against the frequency in rad/s: of surge, of pitch, and of the pitch
# of a tension-leg platform, which lies beyond the loop's reach.
_WANTED = ((0.1, 0.14, 0.5, 1.0), (0.02, 0.12, 0.12, -0.1))
_FADE = (0.7, 0.9)  # shares of rated wind; under them the rotor damps by itself
_SURGE_AND_PITCH = np.ix_([0, 4], [0, 4])


def floating_feedback(
    turbine: Turbine, slopes: list[tuple[SteadyPoint, Array]], rated_wind: float
) -> tuple[Damper | None, list[Note]]:
    """`slopes` are those of thrust and torque by wind, speed and pitch, at each point."""
    settings = require_regulation(turbine)
    band = max(_BAND * float(statics(turbine).frequencies[0]), _LOWEST_BAND)
    gains, rows, unstable = _GAINS / (2 * Damper.width * band), [], []
    for point, slope in slopes:
        if point.wind_speed > rated_wind and settings.is_pitched(point.wind_speed, point.pitch):
            closed, fed_back = _state_matrices(turbine, point, slope, band)
            poles = np.linalg.eigvals(closed + gains[:, None, None] * fed_back)
            damping = -poles.real / abs(poles).clip(1e-12)
            best = (damping - np.interp(abs(poles), *_WANTED)).min(axis=1).clip(max=0).argmax()
            rows.append((point.wind_speed, gains[best]))
            unstable += [point.wind_speed] * int(damping[best].min() < -1e-3)
    if not rows:
        return None, []
    faded = [(_FADE[0] * rated_wind, 0.0), (_FADE[1] * rated_wind, rows[0][1])]
    damper = Damper(
        frequency=Schedule(np.zeros(1), np.array([band])),
        gain=Schedule(*np.transpose(faded + rows)),
    )
    if not unstable:
        return damper, []
    winds = f"{unstable[0]:.3g} to {unstable[-1]:.3g} m/s"
    text = f"cannot damp the platform from {winds}, where only the water's drag bounds its motion"
    return damper, [Note("warning", "controller.floating_feedback", text, "Slow the pitch loop")]


def _state_matrices(
    turbine: Turbine, point: SteadyPoint, slope: Array, band: float
) -> tuple[Array, Array]:
    """Without feedback, and what a unit of its gain adds."""
    settings, held = require_regulation(turbine), statics(turbine)
    # Each quantity is a row of its shares in the states.
    states = np.eye(8)
    shifts, rates, (speed, angle, passed, summed) = states[:2], states[2:4], states[4:]
    lever, mass = np.array([1.0, turbine.hub_height]), held.inertia + held.added_mass
    velocity, inertia = lever @ rates, mass_properties(turbine).drivetrain_inertia
    generator = -point.torque / point.rotor_speed * settings.constant_power * speed

    def matrix(gain: float) -> Array:
        assert settings.pitch_kp and settings.pitch_ki
        pitch = settings.pitch_kp(point.pitch) * speed + settings.pitch_ki(point.pitch) * angle
        thrust, torque = slope @ [-velocity, speed, pitch + gain * passed]
        forces = np.outer(lever, thrust) - held.stiffness[_SURGE_AND_PITCH] @ shifts
        filtered = 2 * Damper.width * band * (velocity - passed) - band**2 * summed
        quickening = np.linalg.solve(mass[_SURGE_AND_PITCH], forces)
        return np.vstack(
            [rates, quickening, (torque - generator) / inertia, speed, filtered, passed]
        )

    return matrix(0.0), matrix(1.0) - matrix(0.0)
