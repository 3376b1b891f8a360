"""`aerolast platform`."""

from pathlib import Path
from typing import Annotated

from aerolast.cli.options import AcceptUnsupported, Json, TurbineOrCase
from aerolast.cli.parameters import Option
from aerolast.cli.terminal import say, show_json, show_table, warn


def platform(
    turbine: TurbineOrCase,
    heading: Annotated[float, Option(metavar="DEG", help="That the waves travel towards.")] = 0.0,
    wave_height: Annotated[
        float, Option(metavar="M", help="Of the sea that sets the operators' drag.")
    ] = 2.0,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="DIR", help="For tables and pictures.")
    ] = None,
    json: Json = False,
    accept_unsupported: AcceptUnsupported = False,
) -> None:
    """Give a floating platform's free decays and response amplitude operators."""
    from aerolast.analysis.platform.compute import platform_response
    from aerolast.analysis.platform.files import decay_records, write_platform_response
    from aerolast.planning.turbine_source import turbine_of

    loaded = turbine_of(turbine, accept_unsupported=accept_unsupported)
    result = platform_response(loaded, heading_deg=heading, wave_height=wave_height)
    warn([*loaded.notes, *result.notes])
    if output:
        written = write_platform_response(result, output)
        say(f"Wrote to {output}: {', '.join(path.name for path in written)}")
    if json:
        show_json(decay_records(result))
        return
    rows = [
        (decay.motion, f"{decay.period:.2f}", f"{100 * (decay.damping_ratio or 0):.1f}")
        if decay.period
        else (decay.motion, "-", "-")
        for decay in result.decays
    ]
    show_table(f"{loaded.name}: free decays", ("motion", ">period (s)", ">damping (%)"), rows)
