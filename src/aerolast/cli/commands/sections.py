"""`aerolast sections`."""

from pathlib import Path
from typing import Annotated

from aerolast.cli.options import (
    AcceptUnsupported,
    Json,
    PlotFormat,
    TurbineOrCase,
    number_list,
    require_not_an_input,
)
from aerolast.cli.parameters import Option
from aerolast.cli.terminal import say, show_json, show_table, show_written, warn

_COLUMNS = {
    "span": ("span", ".3f"),
    "mass": ("mass (kg/m)", ".4g"),
    "axial_stiffness": ("EA (N)", ".3e"),
    "flap_stiffness": ("EI flap", ".3e"),
    "edge_stiffness": ("EI edge", ".3e"),
    "torsional_stiffness": ("GJ (N m^2)", ".3e"),
    "bend_twist_coupling": ("coupling", "z.3f"),
}
_CENTRES = {"span": ("span", ".3f")} | {
    f"{name}_centre_{axis}": (f"{name} {axis}", "z.3f")
    for name in ("mass", "elastic", "shear")
    for axis in "xy"
}


def sections(
    turbine: TurbineOrCase,
    span: Annotated[
        str | None,
        Option(metavar="LIST", help="Stations to show and draw; by default 0:1:0.05."),
    ] = None,
    stored: Annotated[
        bool, Option("--stored", help="The file's own matrices, and not its layup's.")
    ] = False,
    output: Annotated[
        Path | None,
        Option(
            "--output", "-o", metavar="DIR", help="Tables, drawings; windIO, BeamDyn, HAWC2 files."
        ),
    ] = None,
    plot_format: Annotated[PlotFormat, Option(help="Of the pictures.")] = PlotFormat.PNG,
    json: Json = False,
    accept_unsupported: AcceptUnsupported = False,
) -> None:
    """Compute the blade's cross-sections from its layup."""
    from aerolast.analysis.sections.compute import compute_sections
    from aerolast.basics.errors import located
    from aerolast.planning.turbine_source import turbine_of

    spans = number_list(span, "span")
    loaded = turbine_of(turbine, accept_unsupported=accept_unsupported)
    with located(turbine):
        result = compute_sections(loaded, spans, stored=stored)
    warn(result.turbine.notes)
    if not stored and not result.cross_sections:
        say(f"These are the stored matrices. The blade's layup: {loaded.blade.why_no_layup}")
    if json:
        show_json(result.records())
    else:
        mass = f"{result.turbine.name}: the blade has {result.turbine.blade.beam.mass:,.0f} kg"
        centres = "Centres (m): x aft of the reference axis, y to the pressure side"
        for title, columns in ((mass, _COLUMNS), (centres, _CENTRES)):
            rows = ([format(r[k], f) for k, (_, f) in columns.items()] for r in result.records())
            show_table(title, [f">{heading}" for heading, _ in columns.values()], rows)
    if output:
        from aerolast.analysis.sections.files import windio_source, write_blade_sections

        source = windio_source(turbine)
        require_not_an_input(output / "windio.yaml", source)
        files, notes = write_blade_sections(
            result, output, windio_source=source, plot_format=plot_format.value
        )
        warn(notes, None)
        show_written(files, beside_json=json)
