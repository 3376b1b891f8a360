"""`aerolast plot`."""

from pathlib import Path
from typing import Annotated

from aerolast.cli.parameters import Argument, Option
from aerolast.cli.terminal import show


def plot(
    run: Annotated[Path, Argument(metavar="RUN", help="Ours, another code's, or a CSV file.")],
    channels: Annotated[
        list[str] | None,
        Argument(metavar="[CHANNEL]...", help="One chart each: power, 'pitch?' or pitch1,pitch2."),
    ] = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE", help=".png, .svg or .pdf; by default NAME.png."),
    ] = None,
    spectra: Annotated[
        bool,
        Option("--spectra", help="Add each chart's spectrum, with 1P and blade passing."),
    ] = False,
    start: Annotated[float | None, Option(metavar="S", help="The first time.")] = None,
    end: Annotated[float | None, Option(metavar="S", help="The last time.")] = None,
    highest_frequency: Annotated[
        float | None, Option(metavar="HZ", help="Of the spectra; by default 3.")
    ] = None,
    list_channels: Annotated[
        bool, Option("--list", help="Name the channels and their units; draw nothing.")
    ] = False,
) -> None:
    """Draw channels and loads of a run against time, and their spectra."""
    if list_channels:
        _list(run, channels or ["*"])
        return
    from aerolast.analysis.histories.figures import plot_run, save_plot

    output = output or Path(f"{run.stem}.png")
    figure = plot_run(
        *(run, channels or ()),
        spectra=spectra,
        start=start,
        end=end,
        highest_frequency=highest_frequency,
    )
    save_plot(figure, output)
    show(f"Wrote {output}")


def _list(path: Path, patterns: list[str]) -> None:
    from aerolast.analysis.histories.channels import read_channels
    from aerolast.basics.errors import located

    run = read_channels(path)
    with located(path):
        parts = (part for text in patterns for part in text.split(","))
        names = dict.fromkeys(name for part in parts for name in run.matching(part))
    show("\n".join(f"{name:<32} {run.channels[name].units}" for name in names))
