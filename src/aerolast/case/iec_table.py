"""The design load cases of IEC 61400-1, -3-1 and -3-2. The rows are in iec_table.yaml."""

import re
from functools import cache
from importlib.resources import files
from math import log
from string import ascii_lowercase
from typing import Any

from aerolast.basics.errors import InputError
from aerolast.formats.yaml_file import parse_yaml

FULL_SET = "iec"
NORMAL_FACTOR, ABNORMAL_FACTOR = 1.35, 1.1
SINCE_EDITION_4 = ("2.5",)

# The standard has no DLC 1.10, so that is 1.1 as a spreadsheet prints it.
_LABEL = re.compile(r"(?:dlc)?[\s_-]*(10|\d)[.,_]?(\d)0*([a-z]?)")


@cache
def read_table(*, offshore: bool = False) -> dict[str, Any]:
    """`defaults` and `rows`, as a case file would hold them; or what changes in them offshore."""
    folder = files(__package__) / "offshore" if offshore else files(__package__)
    table: dict[str, Any] = parse_yaml((folder / "iec_table.yaml").read_text("utf-8"))
    return table


@cache
def floating_table() -> dict[str, Any]:
    """What changes again for a turbine that floats."""
    path = files(__package__) / "offshore" / "floating_table.yaml"
    table: dict[str, Any] = parse_yaml(path.read_text("utf-8"))
    return table


def rows_of(label: str, *, offshore: bool = False, floats: bool = False) -> list[str]:
    """The labels of the rows that a label stands for: `2.2` is `2.2p`, `2.2b` and `2.2y`."""
    tables = [read_table(offshore=at_sea) for at_sea in sorted({False, offshore})]
    tables += [floating_table()] if offshore and floats else []
    rows = dict.fromkeys(row["dlc"] for table in tables for row in table["rows"])
    ordered = sorted(rows, key=lambda row: float(dlc_of(row)))
    return [row for row in ordered if label in (row, dlc_of(row), FULL_SET)]


def dlc_of(row: str) -> str:
    """A row's label without its letter."""
    return row.rstrip(ascii_lowercase)


def dlc_label(written: object) -> str:
    """The table's label for `1.1`, `"1.1"`, `1.10`, `DLC1.1` or `DLC22p`."""
    text = str(written).strip().lower()
    match = _LABEL.fullmatch(text)
    label = f"{match[1]}.{match[2]}{match[3]}" if match else text
    if not rows_of(label, offshore=True, floats=True):
        raise InputError(
            f"{str(written)[:40]!r} is not a known DLC; choose from {FULL_SET}, "
            f"{', '.join(rows_of(FULL_SET, offshore=True, floats=True))}, "
            "or give your own load case a name and no dlc"
        )
    return label


def fault_safety_factor(mean_time_between_failures: float) -> float:
    """Edition 4's factor for a fault of the control system that comes once in so many years."""
    factor = 1.71 - 0.155 * log(mean_time_between_failures)
    return ABNORMAL_FACTOR if mean_time_between_failures > 50 else min(factor, NORMAL_FACTOR)
