"""Which load cases a case file asks for: its entries, laid over the rows of the table."""

from dataclasses import dataclass, replace
from functools import cache, reduce

from aerolast.basics.checks import require
from aerolast.basics.errors import InputError, located
from aerolast.case.entry import LoadCaseEntry
from aerolast.case.file import CaseFile
from aerolast.case.iec_table import (
    FULL_SET,
    SINCE_EDITION_4,
    dlc_of,
    floating_table,
    read_table,
    rows_of,
)

_FOR_ALL_ROWS = ("dlc", "seeds", "duration", "transient", "wind", "sea")


@dataclass(frozen=True)
class Selected:
    """A load case with all its keys."""

    entry: LoadCaseEntry
    written: LoadCaseEntry  # what the user wrote for it
    number: int  # of that entry in the file

    @property
    def place(self) -> str:
        row = f", DLC {self.entry.dlc}" if self.entry.dlc != self.written.dlc else ""
        return f"load_cases[{self.number}]{row}"


def select_load_cases(case: CaseFile, *, floats: bool = False) -> list[Selected]:
    """Beside the full set, an entry without a name changes its rows, and any other is added."""
    numbered = list(enumerate(case.load_cases, 1))
    full = [(number, entry) for number, entry in numbered if entry.dlc == FULL_SET]
    require(len(full) <= 1, "load_cases", f"has {FULL_SET} more than once")
    for number, entry in numbered if case.sea is None else ():
        require(
            "sea" not in entry.keys, f"load_cases[{number}].sea", "needs the file's own sea too"
        )
    rows: dict[str, Selected] = {}
    added: list[Selected] = []
    for number, entry in full:
        with located(place=f"load_cases[{number}]"):
            rows = _full_set(entry, number, case, floats)
    changed: set[str] = set()
    for number, entry in numbered:
        with located(place=f"load_cases[{number}]"):
            for label in [] if entry.dlc == FULL_SET else _labels(entry, case, floats):
                if label in rows and entry.name is None:
                    cause = f"row {label} is changed twice; give one entry a name, to add it"
                    require(label not in changed, "dlc", cause)
                    changed.add(label)
                    rows[label] = Selected(_over(entry, rows[label].entry), entry, number)
                else:
                    added.append(Selected(_over(entry, _row(label, case, floats)), entry, number))
    if rows:
        _join_production_rows(rows, changed)
    selected = [item for item in (*rows.values(), *added) if not item.entry.skip]
    require(selected, "load_cases", "every load case is skipped")
    return selected


def _full_set(
    entry: LoadCaseEntry, number: int, case: CaseFile, floats: bool
) -> dict[str, Selected]:
    for key in entry.keys.keys() - _FOR_ALL_ROWS:
        usable = ", ".join(_FOR_ALL_ROWS[1:])
        raise InputError(f"cannot hold for every row, as {usable} can; name the DLC", key)
    rows = rows_of(FULL_SET, offshore=case.sea is not None, floats=floats)
    labels = [row for row in rows if case.edition >= 4 or row not in SINCE_EDITION_4]
    return {row: Selected(_over(entry, _row(row, case, floats)), entry, number) for row in labels}


def _join_production_rows(rows: dict[str, Selected], changed: set[str]) -> None:
    """DLC 1.2 has the runs of 1.1, so those count for both unless the user parts the two."""
    first = rows["1.1"]
    if "1.2" not in changed:
        if not first.entry.skip and first.entry.analysis == "both":
            del rows["1.2"]
    elif first.written.analysis is None:
        rows["1.1"] = replace(first, entry=first.entry.model_copy(update={"analysis": "ultimate"}))


def _labels(entry: LoadCaseEntry, case: CaseFile, floats: bool) -> list[str | None]:
    if entry.dlc is None:
        return [None]
    require(case.edition >= 4 or entry.dlc not in SINCE_EDITION_4, "dlc", "came with edition 4")
    floats |= bool(entry.decks)
    cause = f"{entry.dlc} is for floating turbines, and this one does not float"
    require(rows_of(entry.dlc, offshore=True, floats=floats), "dlc", cause)
    rows = rows_of(entry.dlc, offshore=case.sea is not None or bool(entry.decks), floats=floats)
    require(rows, "dlc", f"{entry.dlc} is offshore, so the case file needs a sea")
    if len(rows) > 1 and (entry.name or entry.events is not None):
        cause = f"{entry.dlc} has the rows {', '.join(rows)}; with a name or events, choose one"
        raise InputError(cause, "dlc")
    return [*rows]


def _over(entry: LoadCaseEntry, row: LoadCaseEntry) -> LoadCaseEntry:
    return entry.over(row).model_copy(update={"dlc": row.dlc})


def _row(label: str | None, case: CaseFile, floats: bool) -> LoadCaseEntry:
    """The table's row, or its defaults alone, with the file's own settings."""
    row = _table_row(label, case.sea is not None, floats)
    own = "transient" in case.model_fields_set or row.transient is None
    transient = case.transient if own else row.transient
    shared = LoadCaseEntry(name="file", wind=case.wind, transient=transient)
    return shared.over(row).model_copy(update={"name": None})


@cache
def _table_row(label: str | None, offshore: bool, floats: bool) -> LoadCaseEntry:
    offshore |= bool(label and not rows_of(label))
    floats |= bool(label and not rows_of(label, offshore=True))
    tables = [read_table(offshore=at_sea) for at_sea in sorted({False, offshore})]
    tables += [floating_table()] * floats
    layers = [LoadCaseEntry(name="defaults", **table["defaults"]) for table in tables]
    layers += [
        LoadCaseEntry(**row) for table in tables for row in table["rows"] if row["dlc"] == label
    ]
    return reduce(lambda under, over: over.over(under), layers)


def dlc_name(entry: LoadCaseEntry) -> str:
    """What results are grouped by: the standard's number, or the user's own name."""
    return dlc_of(entry.dlc) if entry.dlc else str(entry.name)
