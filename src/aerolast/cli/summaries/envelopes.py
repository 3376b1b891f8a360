"""The few lines with which `run`, `envelope` and `fatigue` end."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from aerolast.basics.notes import Note
from aerolast.cli.terminal import GRAVE, say, show, show_table, warn
from aerolast.report.summary_tables import (
    UNSTABLE,
    characteristic_table,
    counted,
    driving_table,
    marked,
)
from aerolast.results.names import in_numeric_order

if TYPE_CHECKING:
    from aerolast.analysis.stored.runs import Instability, MissingRun
    from aerolast.analysis.ultimate.clearance import Clearance
    from aerolast.analysis.ultimate.result import Envelopes


def show_envelopes(envelopes: "Envelopes") -> None:
    """The driving loads, and the tower clearance."""
    if not envelopes.sensors:
        return
    show_table(*driving_table(envelopes))
    if envelopes.stable and envelopes.stable.sensors:
        show_table(*driving_table(envelopes.stable))
    elif envelopes.stable:
        show("Every run is flagged as unstable, so envelopes_stable.csv has no rows.\n")
    if envelopes.characteristic:
        show_table(*characteristic_table(envelopes))
    if envelopes.clearance:
        show(_verdict(envelopes.clearance) + "\n")
        if (
            envelopes.clearance.governing.unstable
            and envelopes.stable
            and envelopes.stable.clearance
        ):
            show(f"Of the stable runs alone: {_verdict(envelopes.stable.clearance)}\n")


def _verdict(clearance: "Clearance") -> str:
    at = clearance.governing
    return (
        f"Tower clearance {'passes' if clearance.passes else 'FAILS'}: {at.factored:.2f} m "
        f"are left of {at.undeflected:.2f} m, with {at.deflection:.2f} m of deflection "
        f"times {at.factor:.4g}\n  in {marked(at.run, at.unstable)}, blade {at.blade} "
        f"at {at.time:.2f} s. The least without factors is {clearance.least:.2f} m."
    ) + (clearance.remark and f"\n  {clearance.remark}")


def say_unstable(unstable: Mapping[str, "Instability"], driven: Sequence[str]) -> None:
    if not unstable:
        return
    drive = " and ".join(driven) or "none of the results"
    say(f"{UNSTABLE}: a vibration feeds itself in {counted(len(unstable), 'run')}, driving {drive}")
    by_dlc = defaultdict(list)
    for name, instability in unstable.items():
        by_dlc[instability.dlc].append(name)
    for dlc in in_numeric_order(by_dlc):
        names = by_dlc[dlc]
        runs = f"DLC {dlc}, {counted(len(names), 'run')}, such as " if dlc else ""
        say(f"  {runs}{names[0]}: {unstable[names[0]].description}")


def say_notes(notes: Sequence[Note], files: Sequence[Path], said: Sequence[Note] = ()) -> None:
    listed = any(path.name == "envelopes.xlsx" for path in files)
    news = [note for note in notes if note.kind not in GRAVE or note not in said]
    news = [note for note in news if not note.place.endswith("instability")]  # they are summed up
    retried = [note for note in news if note.kind in GRAVE and note.place.endswith("time step")]
    if len(retried) > 2:
        say(f"{len(retried)} warnings of runs made again with a shorter step, such as {retried[0]}")
        news = [note for note in news if note not in retried]
    warn(news, "see envelopes.xlsx" if listed else "`aerolast check` lists them")


def show_files(files: Sequence[Path], missing: Sequence["MissingRun"]) -> None:
    for run in missing:
        say(f"failed: {run.name}: {run.cause}")
    if files:
        show(f"Results are in {files[0].parent}: {', '.join(path.name for path in files)}")
    if missing:
        lacking = f"The results are INCOMPLETE: they lack {counted(len(missing), 'run')}."
        show(lacking if files else "No results: no run succeeded.")
