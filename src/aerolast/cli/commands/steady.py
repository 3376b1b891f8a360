"""`aerolast steady`."""

from math import degrees
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from aerolast.basics.errors import InputError
from aerolast.cli.options import AcceptUnsupported, Json, TurbineOrCase, number_list
from aerolast.cli.parameters import Option
from aerolast.cli.terminal import FAILED, say, show, show_json, show_table, warn
from aerolast.report.summary_tables import counted

if TYPE_CHECKING:
    from aerolast.analysis.steady.compute import SteadyStates
    from aerolast.model.regulation import Regulation

# A figure's heading, the factor to the heading's unit, and its decimals.
_COLUMNS = {
    "wind_speed": ("wind\nm/s", 1.0, 2),
    "rotor_speed_rpm": ("speed\nrpm", 1.0, 2),
    "pitch_deg": ("pitch\ndeg", 1.0, 2),
    "power": ("power\nkW", 1e-3, 0),
    "thrust": ("thrust\nkN", 1e-3, 0),
    "cp": ("Cp\n", 1.0, 3),
    "root_flap_moment": ("root\nkN m", 1e-3, 0),
    "tip_flap_deflection": ("tip\nm", 1.0, 2),
    "tip_twist_deg": ("twist\ndeg", 1.0, 2),
}
_PLATFORM_COLUMNS = {
    "wind_speed": _COLUMNS["wind_speed"],
    "offset": ("offset\nm", 1.0, 2),
    "heave": ("heave\nm", 1.0, 2),
    "heel_deg": ("heel\ndeg", 1.0, 2),
    "fairlead_tension": ("fairlead\nkN", 1e-3, 0),
}
_MOST_FAILURES_SHOWN = 20


def steady(
    turbine: TurbineOrCase,
    wind: Annotated[
        str | None, Option(metavar="LIST", help="m/s; by default cut-in to cut-out.")
    ] = None,
    points: Annotated[
        Path | None,
        Option(metavar="FILE", help="Wind speed, pitch and rotor speed: .opt or CSV."),
    ] = None,
    rigid: Annotated[bool, Option("--rigid", help="Blades that do not deflect.")] = False,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="DIR", help="Write tables and pictures here."),
    ] = None,
    average_speed: Annotated[
        float | None,
        Option(metavar="SPEED", help="Annual mean, m/s; by default the site's or class's."),
    ] = None,
    weibull_shape: Annotated[
        float | None, Option(metavar="K", help="Of the wind; by default the site's, or 2.")
    ] = None,
    table: Annotated[
        bool, Option("--table", help="Also write Cp, Ct and Cq tables; needs -o.")
    ] = False,
    table_tsr: Annotated[
        str | None, Option(metavar="LIST", help="Their tip-speed ratios: 2:14.5:0.5.")
    ] = None,
    table_pitch: Annotated[
        str | None, Option(metavar="LIST", help="Their pitch angles: -5:30:1 deg.")
    ] = None,
    table_wind: Annotated[
        float | None, Option(metavar="SPEED", help="Their wind speed: 8 m/s.")
    ] = None,
    as_json: Json = False,
    accept_unsupported: AcceptUnsupported = False,
) -> None:
    """Steady states, power curve, annual energy and controller gains."""
    from aerolast.analysis.steady.compute import TABLE_WIND_SPEED, rotor_performance, steady_states

    if wind is not None and points is not None:
        raise InputError("cannot be given together with --wind", "--points")
    table = table or (table_tsr, table_pitch, table_wind) != (None, None, None)
    if table and output is None:
        raise InputError("the tables are written to files, so give a folder with -o", "--table")
    grid = number_list(table_tsr, "--table-tsr"), number_list(table_pitch, "--table-pitch")
    shared: dict[str, Any] = {"rigid": rigid, "accept_unsupported": accept_unsupported}
    result = steady_states(
        turbine,
        number_list(wind, "--wind"),
        points=points,
        average_speed=average_speed,
        weibull_shape=weibull_shape,
        **shared,
    )
    speed = TABLE_WIND_SPEED if table_wind is None else table_wind
    performance = rotor_performance(turbine, *grid, wind_speed=speed, **shared) if table else None
    warn(result.notes)
    if output is not None:
        from aerolast.analysis.steady.files import write_steady_states

        written = write_steady_states(result, output, performance)
        say(f"Wrote to {output}: {', '.join(path.name for path in written)}")
    if as_json:
        show_json(result.records())
    else:
        _show(result, rigid)
    for failure in result.failures[:_MOST_FAILURES_SHOWN]:
        say(f"not converged at {failure.wind_speed:g} m/s: {failure.cause}")
    if gaps := performance.failures if performance else 0:
        say(f"{counted(gaps, 'point')} of the tables did not converge: ROSCO's file is not written")
    if result.failures or gaps:
        raise SystemExit(FAILED)


def _show(result: "SteadyStates", rigid: bool) -> None:
    title = (
        f"{result.turbine.name}{', rigid' if rigid else ''}: electrical power, and the blade's "
        "flapwise root moment, tip deflection and tip twist"
    )
    tables = {title: _COLUMNS} | ({"The platform": _PLATFORM_COLUMNS} if result.platform else {})
    for title, columns in tables.items():
        rows = [
            [_cell(record[name], *style) for name, (_, *style) in columns.items()]
            for record in result.records()
        ]
        show_table(title, [f">{heading}" for heading, _, _ in columns.values()], rows)
    if result.controller:
        _show_gains(result.controller)
    if result.rated_wind_speed:
        show(f"Rated wind speed: {result.rated_wind_speed:.2f} m/s")
    if energy := result.energy:
        show(
            f"Annual energy: {energy.energy_mwh:,.0f} MWh from {energy.first_wind_speed:g} to "
            f"{energy.last_wind_speed:g} m/s, for a mean wind of {energy.average_speed:g} m/s "
            f"and a Weibull shape of {energy.weibull_shape:g}"
        )
    for note in result.notes:
        if note.place == "annual energy":
            show(f"  {note.text}" if energy else f"No annual energy: {note.text}")


def _cell(value: float | None, factor: float, decimals: float) -> str:
    return "-" if value is None else f"{value * factor:z,.{decimals}f}"


def _show_gains(tuned: "Regulation") -> None:
    import numpy as np

    assert tuned.pitch_kp and tuned.pitch_ki
    pitches = np.union1d(tuned.pitch_kp.at, tuned.pitch_ki.at)
    gains = [np.interp(pitches, item.at, item.values) for item in (tuned.pitch_kp, tuned.pitch_ki)]
    rows = [
        [f"{degrees(pitch):.1f}", f"{kp:.4f}", f"{ki:.4f}"]
        for pitch, kp, ki in zip(pitches, *gains, strict=True)
    ]
    show_table("Pitch loop", (">pitch, deg", ">kp, s", ">ki"), rows)
    show(
        f"Torque loop, on the slow shaft: k {tuned.optimal_torque_gain:.4g} N m s^2, "
        f"kp {tuned.torque_kp:.4g} N m s, ki {tuned.torque_ki:.4g} N m"
    )
