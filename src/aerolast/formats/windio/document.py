"""A windIO document that knows where each value stands, and which values were never asked for."""

from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from aerolast.basics.checks import Array, require_ascending, require_whole_span
from aerolast.basics.errors import InputError, located
from aerolast.basics.notes import Note, NoteKind
from aerolast.basics.splines import monotone_cubics
from aerolast.formats.text import LARGEST_NUMBER, bounded_number
from aerolast.model.sections import interpolated

ADD_THE_KEY = "Add this key to set it"
_STEP_WIDTH = 1e-7  # a repeated grid point is a step; it becomes a ramp this short


@dataclass
class Reading:
    """What all the nodes of one document share."""

    document: dict[str, Any]
    version: int = 2
    visited: set[str] = field(default_factory=set)
    notes: list[Note] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Curve:
    """Values on a grid from 0 to 1 along a component."""

    grid: Array
    values: Array

    def linear(self, grid: ArrayLike) -> Array:
        return interpolated(self.values, self.grid, grid)

    def smooth(self, grid: ArrayLike) -> Array:
        return monotone_cubics(self.grid, self.values)(grid)


@dataclass(frozen=True, eq=False)
class Node:
    """One value. An absent key gives a node that is false, and fails only when it is read."""

    value: Any
    place: str
    reading: Reading

    def __bool__(self) -> bool:
        return self.value not in (None, {}, [])

    def __getitem__(self, keys: str | tuple[str, ...]) -> "Node":
        """The child under the first of the keys that is there, in any letter case."""
        names = (keys,) if isinstance(keys, str) else keys
        mapping = self.mapping()
        for name in names:
            found = [key for key in mapping if key.lower() == name.lower()]
            if len(found) > 1 and name not in found:
                self.fail(f"{' and '.join(found)} differ only in letter case")
            if found:
                key = name if name in found else found[0]
                self.reading.visited.add(self._below(key))
                return Node(mapping[key], self._below(key), self.reading)
        return Node(None, self._below(names[0]), self.reading)

    @property
    def root(self) -> "Node":
        return Node(self.reading.document, "", self.reading)

    def _below(self, key: str) -> str:
        return f"{self.place}.{key}" if self.place else key

    def was_asked_for(self, key: str) -> bool:
        spellings = (own for own in self.mapping() if own.lower() == key)
        return any(self._below(own) in self.reading.visited for own in spellings)

    def renamed(self, in_version_2: str, in_version_1: str) -> "Node":
        names = (in_version_2, in_version_1)
        return self[names if self.reading.version == 2 else names[::-1]]

    def mapping(self) -> dict[str, Any]:
        if self and not isinstance(self.value, dict):
            self.fail("must hold keys and values")
        return self.value or {}

    def items(self) -> list["Node"]:
        if not isinstance(self.required().value, list):
            self.fail("must be a list")
        return [Node(v, f"{self.place}[{i + 1}]", self.reading) for i, v in enumerate(self.value)]

    def named(self, name: str, user: "Node") -> "Node":
        """The entry of this list that has the name, which `user` asks for."""
        entries = {item: item["name"].text() for item in self.items()}
        found = [item for item, own in entries.items() if own == name] or [
            item for item, own in entries.items() if own.lower() == name.lower()
        ]
        if not found:
            user.fail(f"{name!r} is not among the {self.place} ({', '.join(entries.values())})")
        if any(item.value != found[0].value for item in found):
            self.fail(f"{len(found)} different entries have the name {name!r}")
        return found[0]

    def required(self) -> "Node":
        if not self:
            self.fail("is missing")
        return self

    def text(self) -> str:
        if isinstance(self.required().value, dict | list):
            self.fail("must be a name")
        return str(getattr(self.value, "text", self.value)).strip()

    def number(self, default: float | None = None) -> float:
        if not self and default is not None:
            return default
        if isinstance(self.required().value, dict | list):
            self.fail("must be one number")
        with self.located():
            return bounded_number(str(self.value))

    def positive(self) -> float:
        if (value := self.number()) <= 0:
            self.fail(f"must be positive, but is {value:g}")
        return value

    def not_negative(self, default: float | None = None) -> float:
        if (value := self.number(default)) < 0:
            self.fail(f"must not be negative, but is {value:g}")
        return value

    def assuming(self, default: float, unit: str = "") -> float:
        """The number, or else the default, with a note."""
        if not self:
            self.note("assumed", f"is missing; taken as {default:g} {unit}".strip(), ADD_THE_KEY)
        return self.number(default)

    @property
    def angle_unit(self) -> float:
        """The file's unit of angle, in radians."""
        return 1.0 if self.reading.version == 1 else np.pi / 180

    def angle(self) -> float:
        return self.number() * self.angle_unit

    def numbers(self, *lengths: int) -> Array:
        """A list of numbers, of one of the lengths if any are given."""
        values = self.required().value
        plain = isinstance(values, list) and all(isinstance(v, float) for v in values)
        if not (plain and (np.abs(values) <= LARGEST_NUMBER).all()):
            values = [item.number() for item in self.items()]
        if lengths and len(values) not in lengths:
            self.fail(f"has {len(values)} values, but needs {' or '.join(map(str, lengths))}")
        return np.array(values)

    def grid(self) -> Array:
        grid = self.numbers()
        require_whole_span(grid, self.place)
        grid = (grid - grid[0]) / (grid[-1] - grid[0])
        if np.any(np.diff(grid) == 0):
            grid += _STEP_WIDTH * np.cumsum(np.diff(grid, prepend=-1) == 0)
        require_ascending(grid, self.place)
        return np.asarray(grid / grid[-1])

    def curve(self, scale: float = 1.0) -> Curve:
        grid = self.required()["grid"].grid()
        return Curve(grid, self["values"].numbers(len(grid)) * scale)

    def fail(self, cause: str) -> NoReturn:
        raise InputError(cause, self.place or None)

    def located(self) -> AbstractContextManager[None]:
        return located(place=self.place)

    def note(self, kind: NoteKind, text: str, advice: str = "") -> None:
        self.reading.notes.append(Note(kind, self.place, text, advice))

    def set_aside(self, kind: NoteKind, text: str, advice: str = "") -> None:
        """Say why this value is not read, in place of listing its keys as ignored."""
        self.note(kind, text, advice)
        self.pass_over()

    def pass_over(self) -> None:
        """Leave this value's keys out of the list of ignored ones: another note covers them."""
        self.reading.visited.add(self.place + ".*")


def ignored_notes(root: Node) -> list[Note]:
    """One note for each mapping with keys that were not read; a list's entries count as one."""
    groups: dict[str, dict[str, None]] = {}
    for group, key in _unread(root, ""):
        groups.setdefault(group or "top level", {})[key] = None
    return [Note("ignored", group, ", ".join(keys)) for group, keys in groups.items()]


def _unread(node: Node, group: str) -> Iterator[tuple[str, str]]:
    visited = node.reading.visited
    if not node or node.place + ".*" in visited:
        return
    if isinstance(node.value, list) and isinstance(node.value[0], dict):
        for item in node.items():
            yield from _unread(item, group)
    elif isinstance(node.value, dict):
        for key, value in node.value.items():
            child = Node(value, node._below(key), node.reading)
            if child.place in visited:
                yield from _unread(child, f"{group}.{key}" if group else key)
            elif child:
                yield group, key


def merged_grid(*grids: ArrayLike, closest: float = 0.0, widest: float = 1.0) -> Array:
    """All the points from 0 to 1, less those that crowd a neighbour, and more in wide gaps."""
    kept = [0.0]
    for point in np.unique(np.concatenate([np.asarray(grid, dtype=float) for grid in grids])):
        if point - kept[-1] > closest and 1 - point > closest:
            kept.append(point)
    ends = [*kept[1:], 1.0]
    pieces = [
        np.linspace(start, end, int(np.ceil((end - start) / widest)), endpoint=False)
        for start, end in zip(kept, ends, strict=True)
    ]
    return np.concatenate([*pieces, [1.0]])
