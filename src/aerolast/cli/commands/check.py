"""`aerolast check`."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from math import degrees
from typing import TYPE_CHECKING, Annotated

import aerolast
from aerolast.basics.notes import Note, tally, worst_first
from aerolast.basics.units import RPM
from aerolast.cli.options import Json, TurbineOrCase
from aerolast.cli.parameters import Option
from aerolast.cli.terminal import show, show_json, show_table

if TYPE_CHECKING:
    from aerolast.planning.check import CheckResult
    from aerolast.structure.modes import BeamMode

_MODES_SHOWN = 8


def check(
    source: TurbineOrCase,
    as_json: Json = False,
    every: Annotated[
        bool, Option("--all", help="List the settings that cannot change a load, too.")
    ] = False,
) -> None:
    """Show what can change a load, and the masses and frequencies."""
    result = aerolast.check_input(source)
    if as_json:
        show_json(_records(result))
        return
    _show_weighty(result.notes)
    rows = (
        [name.removesuffix("_deg").removesuffix("_rpm").replace("_", " "), _figure(value), unit]
        for name, value, unit in _quantities(result)
    )
    show_table(result.turbine.name, ("quantity", ">value", "unit"), rows)
    _show_modes("Blade modes: clamped, not rotating", result.blade_modes)
    _show_modes("Tower modes: with nacelle and rotor as one rigid body", result.tower_modes)
    if every:
        for note in sorted(result.notes, key=lambda note: note.kind, reverse=True):
            show(str(note))
    elif counts := tally(result.notes):
        title = "Notes that cannot change a load; --all lists them"
        show_table(title, (">notes", "kind"), ([str(count), kind] for count, kind in counts))


def _show_weighty(notes: Sequence[Note]) -> None:
    weighty = worst_first(notes)
    show("What can change a load, worst first" + ("" if weighty else ": nothing"))
    for note in weighty:
        show(f"  {note.kind}: {note.place}: {note.text}")
        if note.advice:
            show(f"    -> {note.advice}")
    show()


def _figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:.5g}"


def _show_modes(title: str, modes: list["BeamMode"]) -> None:
    rows = [
        [mode.name, f"{mode.frequency:.3f}", f"{100 * mode.damping_ratio:.2f}"]
        for mode in modes[:_MODES_SHOWN]
    ]
    header = ("mode", ">frequency, Hz", ">damping, % of critical")
    show_table(title, header, rows or [["none: it is rigid"]])


def _records(result: "CheckResult") -> Iterator[dict[str, object]]:
    for name, value, unit in _quantities(result):
        yield {"kind": "quantity", "name": name, "value": value, "units": unit}
    for part, modes in (("blade", result.blade_modes), ("tower", result.tower_modes)):
        for mode in modes:
            figures = {"frequency": mode.frequency, "damping_ratio": mode.damping_ratio}
            yield {"kind": "mode", "part": part, "name": mode.name, **figures}
    yield from (asdict(note) for note in result.notes)


def _quantities(result: "CheckResult") -> Iterator[tuple[str, float, str]]:
    turbine, masses = result.turbine, result.masses
    yield "rotor_diameter", 2 * turbine.rotor_radius, "m"
    yield "blades", turbine.blade_count, ""
    yield "hub_height", turbine.hub_height, "m"
    yield "blade_length", turbine.blade.beam.axis.length, "m"
    yield "cone_deg", degrees(turbine.hub.cone), "deg"
    yield "tilt_deg", degrees(turbine.nacelle.tilt), "deg"
    yield "gear_ratio", turbine.drivetrain.gear_ratio, ""
    if turbine.dampers:
        yield "tuned_mass_dampers", len(turbine.dampers), ""
    if regulation := turbine.regulation:
        yield "rated_power", regulation.rated_power, "W"
        yield "rated_rotor_speed_rpm", regulation.rated_rotor_speed / RPM, "rpm"
    yield "blade_mass", masses.blade_mass, "kg"
    yield "blade_first_moment", masses.blade_first_moment, "kg m"
    yield "blade_inertia", masses.blade_inertia, "kg m^2"
    yield "hub_mass", turbine.hub.mass, "kg"
    yield "rotor_mass", masses.rotor_mass, "kg"
    yield "rotor_inertia", masses.rotor_inertia, "kg m^2"
    yield "drivetrain_inertia", masses.drivetrain_inertia, "kg m^2"
    yield "nacelle_mass", turbine.nacelle.body.mass, "kg"
    yield "tower_top_mass", masses.top_mass, "kg"
    for axis, offset in zip("xyz", masses.top_centre, strict=True):
        yield f"tower_top_mass_centre_{axis}", offset, "m"
    support = "tower_and_monopile" if turbine.tower.on_monopile else "tower"
    yield f"{support}_mass", masses.tower_mass, "kg"
    if result.batch:
        yield "runs", len(result.batch.runs), ""
