"""`aerolast modes`."""

from enum import StrEnum
from typing import Annotated

import aerolast
from aerolast.cli.options import AcceptUnsupported, Json, PlotFormat, TurbineOrCase
from aerolast.cli.parameters import Option
from aerolast.cli.stability_options import (
    BladeModes,
    Count,
    Folder,
    Format,
    Gravity,
    Locked,
    Wet,
)
from aerolast.cli.terminal import say, show_json, show_table, show_written, warn


class _Part(StrEnum):
    BLADE = "blade"
    TOWER = "tower"
    TURBINE = "turbine"


def modes(
    turbine: TurbineOrCase,
    part: Annotated[
        _Part, Option(help="A clamped blade, the tower under a rigid top, or all.")
    ] = _Part.TURBINE,
    rpm: Annotated[float, Option(metavar="R", help="The rotor's speed.")] = 0.0,
    pitch: Annotated[float, Option(metavar="DEG", help="Of all blades.")] = 0.0,
    locked: Locked = False,
    gravity: Gravity = False,
    blade_modes: BladeModes = None,
    output: Folder = None,
    plot_format: Format = PlotFormat.PNG,
    count: Count = 12,
    json: Json = False,
    accept_unsupported: AcceptUnsupported = False,
    wet: Wet = False,
) -> None:
    """Give the structure's modes in vacuum, at rest or spinning."""
    from aerolast.analysis.stability.modes import structural_modes
    from aerolast.analysis.stability.sweep import imbalance_notes
    from aerolast.planning.turbine_source import turbine_of

    loaded = turbine_of(turbine, accept_unsupported=accept_unsupported)
    loaded = aerolast.in_water(loaded) if wet else loaded
    found = structural_modes(
        loaded,
        part.value,
        rpm=rpm,
        pitch_deg=pitch,
        locked=locked,
        gravity=gravity,
        blade_modes=blade_modes,
    )
    warn([*imbalance_notes(loaded), *loaded.notes])
    title = f"{loaded.name}: modes of the {part.value} at {rpm:g} rpm"
    if json:
        show_json(mode.record() for mode in found)
    elif found:
        rows = [
            (
                mode.name,
                f"{mode.frequency:.4f}",
                f"{100 * mode.damping_ratio:.3f}",
                "" if mode.log_decrement is None else f"{100 * mode.log_decrement:.2f}",
            )
            for mode in found
        ]
        show_table(title, ("mode", ">frequency (Hz)", ">damping (%)", ">log decrement (%)"), rows)
    if not found:
        say(f"The {part.value} is rigid, so it has no modes.")
    if output:
        from aerolast.analysis.stability.files import write_modes

        files = write_modes(found, output, title=title, plot_format=plot_format.value, count=count)
        show_written(files, beside_json=json)
