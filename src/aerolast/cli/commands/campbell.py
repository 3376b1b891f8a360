"""`aerolast campbell`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import aerolast
from aerolast.cli.options import AcceptUnsupported, Json, PlotFormat, TurbineOrCase, number_list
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
from aerolast.cli.sweeps import Sweep, refuse
from aerolast.cli.terminal import (
    FAILED,
    progress_bar,
    say,
    show,
    show_json,
    show_table,
    show_written,
    warn,
)

if TYPE_CHECKING:
    from aerolast.analysis.stability.diagram import Diagram
    from aerolast.analysis.stability.parked_map import ParkedMap


def _flag(name: str, text: str) -> Any:
    return Option(name, help=text)


def campbell(
    turbine: TurbineOrCase,
    wind: Annotated[
        str | None, Option(metavar="LIST", help="m/s; by default cut-in to cut-out.")
    ] = None,
    points: Annotated[
        Path | None, Option(metavar="FILE", help="Wind speed, pitch and rpm: .opt or CSV.")
    ] = None,
    rpm: Annotated[
        str | None, Option(metavar="LIST", help="Rotor speeds, in vacuum or for --overspeed.")
    ] = None,
    rotor_only: Annotated[bool, _flag("--rotor-only", "Make the tower rigid.")] = False,
    closed_loop: Annotated[bool, _flag("--closed-loop", "With the built-in controller.")] = False,
    locked: Locked = False,
    gravity: Gravity = False,
    overspeed: Annotated[bool, _flag("--overspeed", "Find the flutter speed.")] = False,
    parked: Annotated[bool, _flag("--parked", "Sweep the yaw error of a locked rotor.")] = False,
    pitch: Annotated[
        str | None,
        Option(metavar="DEG", help="For --rpm, --overspeed or --parked, where a list gives a map."),
    ] = None,
    yaw: Annotated[
        str | None, Option(metavar="LIST", help="Yaw errors for --parked, in deg.")
    ] = None,
    azimuth: Annotated[
        str | None,
        Option(metavar="DEG", help="Of blade 1, for --parked; a list gives a map."),
    ] = None,
    aerodynamic_modes: Annotated[
        bool, _flag("--aerodynamic-modes", "Also give the stable lags of air and controller.")
    ] = False,
    all_states: Annotated[
        bool, _flag("--all-states", "Keep every node's aerodynamic states; slow.")
    ] = False,
    blade_modes: BladeModes = None,
    output: Folder = None,
    matrices: Annotated[bool, _flag("--matrices", "Also write A, B, C and D there.")] = False,
    plot_format: Format = PlotFormat.PNG,
    count: Count = 12,
    json: Json = False,
    accept_unsupported: AcceptUnsupported = False,
    wet: Wet = False,
) -> None:
    """Give frequency and damping of the named modes along a sweep, and a verdict."""
    from aerolast.planning.turbine_source import turbine_of

    sweep = Sweep(
        wind=number_list(wind, "--wind"),
        points=points,
        rpm=number_list(rpm, "--rpm"),
        yaw=number_list(yaw, "--yaw"),
        pitch=number_list(pitch, "--pitch"),
        azimuth=number_list(azimuth, "--azimuth"),
        parked=parked,
        overspeed=overspeed,
        closed_loop=closed_loop,
        locked=locked,
    )
    if sweep.listed_angles:
        refuse("does not go with a list of angles", matrices=matrices)
    if not output:
        refuse("needs a folder to write to: add -o DIR", matrices=matrices)
    loaded = turbine_of(turbine, accept_unsupported=accept_unsupported)
    loaded = aerolast.in_water(loaded) if wet else loaded
    compute = sweep.parked_map if sweep.listed_angles else sweep.diagram
    with progress_bar("point", only_live=True) as advance:
        found = compute(
            loaded,
            rotor_only=rotor_only,
            gravity=gravity,
            aerodynamic_modes=aerodynamic_modes,
            all_states=all_states,
            matrices=matrices,
            blade_modes=blade_modes,
            progress=advance,
        )
    if isinstance(found, aerolast.Diagram):
        warn([*found.notes, *loaded.notes])
        _conclude(found, output, plot_format.value, count, json)
    else:
        warn([*found.diagrams[0].notes, *loaded.notes])
        _conclude_map(found, output, plot_format.value, json)


def _conclude(
    diagram: "Diagram", output: Path | None, plot_format: str, count: int, json: bool
) -> None:
    if json:
        show_json(diagram.records())
    elif diagram.names:
        _show_modes(diagram)
    (say if json else show)(aerolast.stability_verdict(diagram).text)
    if output:
        files = aerolast.write_diagram(diagram, output, plot_format=plot_format, count=count)
        show_written(files, beside_json=json)
    if diagram.failures:
        raise SystemExit(FAILED)


def _conclude_map(found: "ParkedMap", output: Path | None, plot_format: str, json: bool) -> None:
    from aerolast.analysis.stability.parked_map import write_parked_map

    if json:
        show_json(found.records())
    else:
        header = [">yaw error", *(f">{angle:g}" for angle in found.angles_deg)]
        rows = [
            [f"{point.yaw_error_deg:g}", *(f"{100 * ratio:.1f}" for ratio in ratios)]
            for point, ratios in zip(found.diagrams[0].points, found.damping_ratios.T, strict=True)
        ]
        show_table(f"Least damping (%) of the parked rotor, by {found.over} (deg)", header, rows)
    if output:
        files = write_parked_map(found, output, plot_format=plot_format)
        show_written(files, beside_json=json)
    if any(diagram.failures for diagram in found.diagrams):
        say("warning: some points have no steady state")
        raise SystemExit(FAILED)


def _show_modes(diagram: "Diagram") -> None:
    rows = []
    for name in diagram.names:
        track = [(mode, point) for point in diagram.points if (mode := point.mode(name))]
        least, where = min(track, key=lambda pair: pair[0].damping_ratio)
        frequencies = [mode.frequency for mode, _ in track]
        rows.append(
            (
                name,
                f"{min(frequencies):.3f}",
                f"{max(frequencies):.3f}",
                f"{100 * least.damping_ratio:.2f}",
                diagram.place(diagram.position(where)),
            )
        )
    header = ("mode", ">from (Hz)", ">to (Hz)", ">least damping (%)", ">at")
    show_table(f"{diagram.turbine}: undamped frequencies in the fixed frame", header, rows)
