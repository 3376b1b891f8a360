"""What is said of a run whose vibration feeds itself."""

from math import degrees

from aerolast.basics.errors import InputError, SimulationError
from aerolast.model.turbine import Turbine
from aerolast.run.watch import Vibration
from aerolast.solver.output.history import History

_MOTIONS = {
    "edge": "edgewise at the tip",
    "flap": "flapwise at the tip",
    "torsion": "of twist at the tip",
    "tower": "at the tower top",
}


def describe_vibration(vibration: Vibration, history: History, turbine: Turbine, held: bool) -> str:
    """`held` is for a rotor that is locked, or kept at its speed."""
    twists = vibration.family == "torsion"
    size = f"{degrees(vibration.amplitude):.1f} deg" if twists else f"{vibration.amplitude:.2f} m"
    mode = _nearest_mode(vibration, history, turbine, held)
    return (
        f"a vibration at {vibration.frequency:.2f} Hz grows to {size} {_MOTIONS[vibration.family]} "
        f"by {vibration.time:.0f} s; {mode}"
    )


def _nearest_mode(vibration: Vibration, history: History, turbine: Turbine, held: bool) -> str:
    """Of the turbine as it ran while the vibration was largest."""
    from aerolast.linear.nearest import modes_at, nearest_mode

    near = abs(history.time - vibration.time) <= 2 / vibration.frequency
    wind, speed, pitch = (
        float(history.channels[name].values[near].mean())
        for name in ("rotor_wind_speed", "rotor_speed", "pitch1")
    )
    speed = abs(speed)
    try:
        modes = modes_at(turbine, max(wind, 0.0), speed, pitch, locked=held)
    except (InputError, SimulationError) as error:
        return f"its mode could not be found ({error})"
    of_tower = vibration.family == "tower"
    alike = [mode for mode in modes if mode.name.startswith(("tower", "yaw")) == of_tower]
    mode = nearest_mode(alike or modes, vibration.frequency, turning_at=0.0 if of_tower else speed)
    # A name such as "drivetrain 1" does not say that it is the blades that move.
    parts = f" ({mode.made_of})" if mode.make_up and mode.make_up[0][0] != mode.name else ""
    return f"the nearest mode is {mode.name}{parts}, {mode.frequency:.2f} Hz"
