"""`aerolast envelope`."""

from enum import StrEnum
from typing import Annotated

from aerolast.basics.errors import InputError
from aerolast.cli.options import BladeFrame, ResultFolder, Skip, Sources, Stable, result_folder
from aerolast.cli.parameters import Option
from aerolast.cli.summaries import envelopes as summary
from aerolast.cli.terminal import FAILED
from aerolast.report.summary_tables import driven_by_unstable


class _Characteristic(StrEnum):
    EXTREME = "extreme"
    STANDARD = "standard"


def envelope(
    sources: Sources,
    output: ResultFolder = None,
    blade_frame: Annotated[
        BladeFrame | None,
        Option(help="Each section's frame, its principal axes, or the pitching root frame."),
    ] = None,
    along_tower: Annotated[
        bool, Option("--along-tower", help="Add the sensors tower_00 and up.")
    ] = False,
    safety_factor: Annotated[
        float | None, Option(metavar="F", help="Use this factor for every run.")
    ] = None,
    characteristic: Annotated[
        _Characteristic | None,
        Option(help="standard: also statistics over seeds, and the 50-year loads."),
    ] = None,
    material_factor: Annotated[
        float | None, Option(metavar="F", help="For the tower clearance; by default 1.1.")
    ] = None,
    consequence_factor: Annotated[
        float | None, Option(metavar="F", help="For the tower clearance; by default 1.")
    ] = None,
    skip: Skip = 0.0,
    stable: Stable = False,
) -> None:
    """Write envelopes and tower clearance of stored runs, or envelopes of other codes' results.

    Options that are left out come from the batch's case file.
    """
    from aerolast.analysis.ultimate.compute import build_envelopes
    from aerolast.analysis.ultimate.files import write_envelopes_in
    from aerolast.results.folder import locked_folder

    # Locked before reading, so that no batch changes the runs between reading and writing.
    with locked_folder(result_folder(sources, output)) as folder:
        envelopes = build_envelopes(
            *sources,
            blade_frame=None if blade_frame is None else blade_frame.value,
            along_tower=along_tower,
            safety_factor=safety_factor,
            skip=skip,
            characteristic=None if characteristic is None else characteristic.value,
            material_factor=material_factor,
            consequence_factor=consequence_factor,
            stable=stable,
        )
        if not envelopes.runs and envelopes.left_out:
            raise InputError("every run is flagged as unstable, so none is left", "--stable")
        if not envelopes.runs and envelopes.complete:
            raise InputError("no run counts for ultimate loads: all are for fatigue alone")
        files = write_envelopes_in(folder, envelopes)
    summary.show_envelopes(envelopes)
    summary.say_notes(envelopes.notes, files)
    summary.say_unstable(envelopes.unstable, list(driven_by_unstable(envelopes)))
    summary.show_files(files, envelopes.missing)
    if envelopes.missing:
        raise SystemExit(FAILED)
