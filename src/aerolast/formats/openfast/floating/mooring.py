"""MoorDyn's and MAP++'s files. Both list kinds of line, points, and the lines between them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from aerolast.basics.checks import Array
from aerolast.basics.errors import InputError, located
from aerolast.basics.notes import Note
from aerolast.formats.openfast.offshore.hydrodyn import Row
from aerolast.formats.openfast.syntax.lines import MAX_FILE_BYTES, Line, is_numeric, unquoted
from aerolast.formats.openfast.syntax.parser import DeckFiles
from aerolast.formats.text import read_text
from aerolast.model.floating.mooring import Mooring, MooringLine, Stretch
from aerolast.model.offshore.sea import Water
from aerolast.numerics.spatial import rotation

_HEADINGS = {
    "kinds": "line dictionary|line types",
    "points": "points|point list|(node|connection|point) properties",
    "lines": "lines|line list|line properties",
    "options": "options",
    "outputs": "output",
    "rod kinds": "rod (dictionary|types)",
    "others": "rod|bod(y|ies)|failure|control|external",
}
_KIND = "name diameter mass stiffness "
_POINT = "id type x y z clump_mass clump_volume "
_CLUMP = "clump_drag_area clump_added_mass"
_OLD_MOORDYN = {
    "kinds": _KIND + "damping added_mass axial_added_mass drag axial_drag",
    "points": _POINT + "fx fy fz " + _CLUMP,
    "lines": "id kind length segments a b",
}
_MOORDYN = {
    "kinds": _KIND + "damping bending drag added_mass axial_drag axial_added_mass",
    "points": _POINT + _CLUMP,
    "lines": "id kind a b length segments",
}
_MAP = {"kinds": _KIND + "friction", "points": _POINT + "fx fy fz", "lines": "id kind length a b"}
_ENDS = {
    "anchor": "fix|anchor",
    "fairlead": "vessel|coupled|cpld|turbine1?$|t1$",
    "free": "free|connect|point",
}
_NUMERICAL = (
    r"dtm?|\w*ic|ic\w+|writelog|dtout|echo|tscheme|disable\w+|cv|mc|g|rho\w*|wtrd\w+|depth|wd"
)


@dataclass(frozen=True)
class MooringFile:
    path: Path
    sections: dict[str, list[Line]]

    def rows(self, section: str, layout: dict[str, str]) -> list[Row]:
        """Those after the names and the units, which are in brackets."""
        lines = self.sections.get(section, [])
        start = next((n for n, line in enumerate(lines) if line.text.startswith("(")), -1)
        return [Row(line, tuple(layout[section].split())) for line in lines[start + 1 :]]

    @property
    def outputs(self) -> list[str]:
        words = (word for line in self.sections.get("outputs", []) for word in line.tokens[:1])
        names = re.findall(r"[^\s,;]+", " ".join(map(unquoted, words)))
        return names[: [*map(str.upper, names), "END"].index("END")]


def open_mooring(path: Path) -> MooringFile:
    sections: dict[str, list[Line]] = {}
    present: list[Line] = []
    for number, text in enumerate(read_text(path, MAX_FILE_BYTES).split("\n"), 1):
        if "---" in text:
            named = (key for key, words in _HEADINGS.items() if re.search(words, text.lower()))
            present = sections.setdefault(
                "" if "input file" in text.lower() else next(named, ""), []
            )
        elif text.strip(" \t,;") and text.strip()[0] not in "!#":
            present.append(Line(path, number, text.strip()))
    return MooringFile(path, sections)


def read_mooring(files: DeckFiles, water: Water) -> Mooring:
    main = files.main
    module = main.switch("CompMooring", range(5), 0)
    if module in (2, 4):
        text = "FEAMooring and OrcaFlex are not read"
        main.mark("unsupported", "CompMooring", text, "Give the lines for MoorDyn or MAP++")
    if module not in (1, 3):
        return Mooring()
    file = open_mooring(main.file("MooringFile"))
    old = any("ntypes" in line.text.lower() for line in file.sections.get("kinds", []))
    lines = _lines(file, _MAP if module == 1 else _OLD_MOORDYN if old else _MOORDYN, water)
    if module == 1:
        return Mooring(lines=_repeated(file, lines))
    options = _options(file, files.remarks)
    with located(file.path):
        return Mooring(lines=lines, dynamic=True, **options)


def _options(file: MooringFile, notes: list[Note]) -> dict[str, Any]:
    def refuse(line: Line, text: str) -> None:
        place = f"{file.path.name}, {line.place()}"
        notes.append(Note("unsupported", place, text, "Remove it to run without"))

    for line in file.sections.get("others", []):
        if is_numeric(line.tokens[0]) and "nctrlchans" not in line.text.lower():
            refuse(line, "bodies, rods, failures, control and external loads are not modelled")
    options: dict[str, Any] = {}
    for line in file.sections.get("options", []):
        row = Row(line, ("value", "name"))
        name = row.word("name")
        if name in ("kbot", "kb", "cbot", "cb"):
            options["seabed_stiffness" if name[0] == "k" else "seabed_damping"] = row["value"]
        elif name == "waterkin" and row.word("value") == "seastate":
            options["in_flow"] = True
        elif not re.fullmatch(_NUMERICAL, name) and row.word("value").strip("0.") not in (
            "",
            "none",
        ):
            refuse(
                line, f"{name} is not modelled: the seabed is smooth, and WaterKin may be SEASTATE"
            )
    return options


def _repeated(file: MooringFile, lines: tuple[MooringLine, ...]) -> tuple[MooringLine, ...]:
    angles = [0.0]
    for line in file.sections.get("options", []):
        if line.tokens[0].lower() == "repeat":
            row = Row(line, tuple(map(str, range(len(line.tokens)))))
            angles += [row[title] for title in row.titles[1:]]
    turns = [rotation(2, np.radians(angle)) for angle in angles]
    return tuple(
        replace(line, anchor=turn @ line.anchor, fairlead=turn @ line.fairlead)
        for turn in turns
        for line in lines
    )


def _lines(file: MooringFile, layout: dict[str, str], water: Water) -> tuple[MooringLine, ...]:
    kinds = {row.word("name"): row for row in file.rows("kinds", layout)}
    points = {row.word("id"): row for row in file.rows("points", layout)}
    left = file.rows("lines", layout)
    if not left:
        raise InputError("has no table of lines", file=file.path)
    for row in left:
        for column, known in (("kind", kinds), ("a", points), ("b", points)):
            if row.word(column) not in known:
                raise row.line.error(f"{row.word(column)} is no point or kind of line in this file")
    lines = []
    while starts := list(_ends_at(left, points, "anchor")):
        row, anchor, upper = starts[0]
        stretches = []
        while True:
            left.remove(row)
            stretches.append(_stretch(row, kinds[row.word("kind")], upper))
            if _role(upper) != "free":
                break
            onward = [end for end in _ends_at(left, points, "free") if end[1] is upper]
            if len(onward) != 1:
                raise upper.line.error(
                    "must join two lines: bridles and loose ends are not modelled"
                )
            row, _, upper = onward[0]
        if _role(upper) == "anchor":
            raise row.line.error("leads from one anchor to another")
        with located(file.path, row.line.place()):
            lines.append(MooringLine(_place(anchor, water), _place(upper, water), tuple(stretches)))
    if left:
        raise left[0].line.error("leads to no anchor: such lines are not modelled")
    return tuple(lines)


def _ends_at(rows: list[Row], points: dict[str, Row], role: str) -> Iterator[tuple[Row, Row, Row]]:
    """Each line with an end of this role, that end, and its other one."""
    for row in rows:
        a, b = points[row.word("a")], points[row.word("b")]
        yield from ((row, near, far) for near, far in ((a, b), (b, a)) if _role(near) == role)


def _role(point: Row) -> str:
    for role, words in _ENDS.items():
        if re.match(words, point.word("type")):
            return role
    raise point.line.error(f"a point of the type {point.word('type')} is not modelled")


def _place(point: Row, water: Water) -> Array:
    on_seabed = point.word("z") in ("depth", "seabed", "ground")
    return np.array([point["x"], point["y"], -water.depth if on_seabed else point["z"]])


def _stretch(row: Row, kind: Row, upper: Row) -> Stretch:
    values: dict[str, Any] = {name: kind[name] for name in kind.titles[1:]}
    if values.pop("bending", 0.0):
        raise kind.line.error("a line's bending stiffness is not modelled: set EI to 0")
    values |= {name: upper[name] for name in upper.titles if name.startswith("clump")}
    forces = [name for name in ("fx", "fy", "fz") if name in upper and _role(upper) == "free"]
    if any(upper.word(name)[0] != "#" and upper[name] for name in forces):
        raise upper.line.error("a force on a free point is not modelled")
    values |= {name: int(row[name]) for name in ("segments",) if name in row}
    with located(row.line.file, row.line.place()):
        return Stretch(length=row["length"], number=int(row["id"]), **values)
