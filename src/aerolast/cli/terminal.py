"""What the commands print: results to standard output, progress and warnings to standard error."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from aerolast.basics.notes import Note
from aerolast.report.summary_tables import counted

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130

GRAVE = ("warning", "unsupported")  # the kinds of note that are always printed

_MOST_LINES = 20
_WIDTH_IN_A_FILE = 200


def say(text: str) -> None:
    print(text, file=sys.stderr)


def show(text: str = "") -> None:
    """Print a result, even if the terminal's encoding lacks a letter of a user's name."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding))


def show_json(records: Iterable[Mapping[str, object]]) -> None:
    print(json.dumps(list(records), indent=1))


def show_written(files: Iterable[Path], *, beside_json: bool = False) -> None:
    """Beside JSON the line goes to standard error, so that standard output can be parsed."""
    (say if beside_json else show)(f"Wrote {', '.join(map(str, files))}")


def show_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """A column whose heading begins with `>` is aligned to the right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for heading in header:
        justify_right = heading.startswith(">")
        table.add_column(
            heading.removeprefix(">"), justify="right" if justify_right else "left", overflow="fold"
        )
    for row in rows:
        table.add_row(*row)
    width = None if sys.stdout.isatty() else _WIDTH_IN_A_FILE
    console = Console(width=width, markup=False, emoji=False, highlight=False)
    with console.capture() as text:
        console.print(table)
    show("\n".join([title, *(line.rstrip() for line in text.get().splitlines()), ""]))


def warn(notes: Iterable[Note], more_in: str | None = "`aerolast check` lists them") -> None:
    """The warnings in full, and a count of the other notes if there is a place to find them."""
    notes = [note for note in dict.fromkeys(notes) if note.kind != "used"]
    grave = [note for note in notes if note.kind in GRAVE]
    for note in grave[:_MOST_LINES]:
        say(str(note))
    if unsaid := len(grave[_MOST_LINES:]):
        say(f"and {counted(unsaid, 'more warning')}" + (f": {more_in}" if more_in else ""))
    if more_in and (rest := len(notes) - len(grave)):
        say(f"{counted(rest, 'note')} on what was assumed, approximated or ignored: {more_in}")


@contextmanager
def progress_bar(unit: str, *, only_live: bool = False) -> Iterator[Callable[[int, int], None]]:
    """A function of (done, total). The bar appears at its first call; a log gets few updates."""
    live = sys.stderr.isatty()
    if only_live and not live:
        yield lambda done, total: None
        return
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # its thread would keep a batch's workers from being forked
    bar = None

    def advance(done: int, total: int) -> None:
        nonlocal bar
        if bar is None:
            pace = {"mininterval": 0.1 if live else 5.0, "smoothing": 0.05}
            bar = tqdm(total=total, initial=done, unit=unit, miniters=1, **pace)
        bar.total = total
        bar.update(done - bar.n)

    try:
        yield advance
    finally:
        if bar is not None:
            bar.close()
