"""What a floating turbine's model does not cover, before and after a run."""

import numpy as np

from aerolast.basics.notes import Note
from aerolast.model.offshore.sea import Sea
from aerolast.model.turbine import Turbine
from aerolast.sea.components import linear_components
from aerolast.sea.excitation import check_coverage
from aerolast.solver.output.history import History
from aerolast.wind.field import WindField

_WIDEST_ANGLE = 15.0  # deg
_WIDEST_SWAY = 0.25  # of the rotor's radius


def check_floating(turbine: Turbine, sea: Sea) -> tuple[Note, ...]:
    """Raises `InputError` where the coefficients do not cover the sea."""
    platform, water, notes = turbine.platform, turbine.water, list[Note]()
    if not (platform and water):
        return ()
    mooring = platform.mooring
    if sea.currents and mooring.lines and not (mooring.dynamic and mooring.in_flow):
        text = "the mooring lines hang in still water: the current does not drag them"
        advice = "Give changes.platform `mooring: dynamic` and `flow_on_lines: true`"
        notes.append(Note("approximated", "sea", text, advice))
    if flow := platform.potential_flow:
        waves = linear_components(sea, sea.raised(water).column, turbine.environment.gravity, 0.0)
        notes += check_coverage(flow, waves)
        if sea.has_stream_function:
            text = "potential flow takes a stream-function wave as a linear one"
            notes.append(Note("warning", "sea", text, "Use irregular waves"))
        if sea.currents and not platform.tubes:
            text = "the platform has no Morison members, so the current does not load it"
            notes.append(Note("warning", "sea", text, "Add members with drag"))
    return tuple(notes)


def motion_warnings(history: History, turbine: Turbine, wind: WindField) -> tuple[Note, ...]:
    notes, sway = [], history.channels.get("platform_sway")
    if sway and wind.box and (most := abs(sway.values).max()) > _WIDEST_SWAY * turbine.rotor_radius:
        text = f"reaches {most:.0f} m; outside the wind's box, the wind of its edge stands in"
        notes.append(Note("warning", "platform sway", text, "Widen the wind's grid"))
    for motion in ("roll", "pitch", "yaw"):
        channel = history.channels.get(f"platform_{motion}")
        if channel and (most := np.degrees(abs(channel.values).max())) > _WIDEST_ANGLE:
            text = f"reaches {most:.0f} deg, but the waves act as on the undisplaced platform"
            notes.append(Note("warning", f"platform {motion}", text))
    return tuple(notes)
