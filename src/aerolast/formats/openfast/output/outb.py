"""OpenFAST's result files: binary (.outb; WrBinFAST in NWTC_IO.f90) and text (.out)."""

import io
import struct
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.checks import Array, require, require_ascending
from aerolast.basics.errors import InputError, located
from aerolast.basics.file_kinds import Kind, require_kind
from aerolast.basics.notes import Note
from aerolast.formats.text import parse_number, read_bytes, read_text
from aerolast.results.atomic import whole_file

MAX_RESULT_BYTES = 2 * 2**30

# The binary variants. All but _DOUBLES pack each channel's range into 16 bits.
_PACKED_TIMES, _PACKED, _DOUBLES, _PACKED_LONG_NAMES = 1, 2, 3, 4
_NAME_LENGTH = 10
_PACKED_RANGE = 65000  # of 65535, which leaves room for the rounding of scale and offset


@dataclass(frozen=True, eq=False)
class Column:
    values: Array
    units: str  # as the file spells them, without the brackets


@dataclass(frozen=True, eq=False)
class OutputTable:
    """Channels with a file's own names, units and frames."""

    time: Array
    columns: dict[str, Column]
    description: str = ""
    notes: tuple[Note, ...] = ()  # of its reader


def read_output(path: str | PathLike[str]) -> OutputTable:
    with located(path):
        is_text = Path(path).suffix.lower() == ".out"
        description, names, units, values = _read_text(path) if is_text else _read_binary(path)
        require(len(values), "data", "the file has no time steps")
        bad = np.argwhere(~np.isfinite(values))
        if len(bad):
            raise InputError("is not a finite number", f"{names[bad[0, 1]]}, step {bad[0, 0] + 1}")
        require_ascending(values[:, 0], "Time")
    columns: dict[str, Column] = {}
    for name, unit, column in zip(names[1:], units[1:], values.T[1:], strict=True):
        if "invalid" not in unit.lower():  # OpenFAST fills such channels with zeros
            columns.setdefault(name, Column(column, unit.strip("() ")))
    return OutputTable(values[:, 0], columns, description)


_Content = tuple[str, list[str], list[str], Array]  # description, names, units, values with time


class _Cursor:
    def __init__(self, content: bytes) -> None:
        self.content, self.position = content, 0

    def array(self, kind: str, count: int) -> NDArray[np.generic]:
        size = np.dtype(kind).itemsize * count
        require(count >= 0, "header", "holds a negative count")
        cause = f"the file is cut short: it has {len(self.content)} bytes"
        require(self.position + size <= len(self.content), f"byte {self.position}", cause)
        self.position += size
        return np.frombuffer(self.content, kind, count, self.position - size)

    def numbers(self, kind: str, count: int) -> Array:
        return self.array(kind, count).astype(np.float64)

    def integer(self, kind: str) -> int:
        return int(self.numbers(kind, 1)[0])

    def text(self, length: int) -> str:
        return self.array("u1", length).tobytes().decode("latin-1").strip(" \0")


def _read_binary(path: str | PathLike[str]) -> _Content:
    require_kind(path, Kind.OPENFAST_RESULT)
    file = _Cursor(read_bytes(path, MAX_RESULT_BYTES))
    variant = file.integer("<i2")
    cause = "is not an OpenFAST binary file, or its start is damaged"
    require(_PACKED_TIMES <= variant <= _PACKED_LONG_NAMES, "header", cause)
    length = file.integer("<i2") if variant == _PACKED_LONG_NAMES else _NAME_LENGTH
    channels, steps = file.integer("<i4"), file.integer("<i4")
    require(channels > 0 and length > 0, "header", "the file has no channels")
    clock = file.numbers("<f8", 2)
    scale, offset = file.numbers("<f4", 0 if variant == _DOUBLES else 2 * channels).reshape(2, -1)
    description = file.text(file.integer("<i4"))
    names, units = ([file.text(length) for _ in range(channels + 1)] for _ in range(2))
    ticks = file.numbers("<i4", steps if variant == _PACKED_TIMES else 0)
    values = file.numbers("<f8" if variant == _DOUBLES else "<i2", steps * channels)
    values = values.reshape(steps, channels)
    with np.errstate(all="ignore"):  # the caller names whatever is not finite
        if variant != _DOUBLES:
            values = (values - offset) / scale
        if variant == _PACKED_TIMES:
            time = (ticks - clock[1]) / clock[0]
        else:
            time = clock[0] + clock[1] * np.arange(steps)
    return description, names, units, np.column_stack([time, values])


def _read_text(path: str | PathLike[str]) -> _Content:
    lines = read_text(path, MAX_RESULT_BYTES).split("\n")
    header = next((i for i, x in enumerate(lines[:-1]) if x.lower().split()[:1] == ["time"]), None)
    if header is None:
        raise InputError("is not an OpenFAST text file: no line starts with Time")
    names, units = lines[header].split(), lines[header + 1].split()
    if len(units) != len(names):  # some have a space in them
        units = [unit.strip() for unit in lines[header + 1].strip().split("\t")]
    cause = f"needs {len(names)} units, one for each channel"
    require(len(units) == len(names), f"line {header + 2}", cause)
    rows = [(n, line) for n, line in enumerate(lines, start=1) if n > header + 2 and line.strip()]
    description = next((line.strip() for line in reversed(lines[:header]) if line.strip()), "")
    return description, names, units, _parse_rows(rows, len(names))


def _parse_rows(rows: list[tuple[int, str]], width: int) -> Array:
    try:
        values = np.loadtxt([row for _, row in rows], ndmin=2) if rows else np.empty((0, width))
        if values.shape[1] == width:
            return values
    except ValueError:
        pass  # the slow way takes Fortran's exponents, and names the place of a fault
    parsed = []
    for number, row in rows:
        words = row.split()
        require(len(words) == width, f"line {number}", f"has {len(words)} of {width} values")
        with located(place=f"line {number}"):
            parsed.append([parse_number(word) for word in words])
    return np.array(parsed)


def write_output(path: str | PathLike[str], table: OutputTable) -> None:
    """As text if the name ends in .out, else as binary. The file appears whole or not at all."""
    require(table.columns and len(table.time), "output", "there is nothing to write")
    names = ["Time", *table.columns]
    units = [f"({unit})" for unit in ("s", *(column.units for column in table.columns.values()))]
    values = np.array([table.time, *(column.values for column in table.columns.values())]).T
    encode = _as_text if Path(path).suffix.lower() == ".out" else _as_binary
    content = encode((" ".join(table.description.split()), names, units, values))
    with whole_file(Path(path)) as draft:
        draft.write_bytes(content)


def _as_text(content: _Content) -> bytes:
    description, names, units, values = content
    # Other readers count on the description being line 5, and the names line 7.
    header = ["", "Written by Aerolast.", "", "", description, "", *map("\t".join, (names, units))]
    buffer = io.BytesIO(_ascii("\n".join(header) + "\n"))
    buffer.seek(0, io.SEEK_END)
    np.savetxt(buffer, values, ["%.6f"] + ["%.8E"] * (len(names) - 1), delimiter="\t")
    return buffer.getvalue()


def _as_binary(content: _Content) -> bytes:
    """Doubles, unless a name is too long for that variant."""
    description, names, units, values = content
    time, data = values[:, 0], values[:, 1:]
    step = (time[-1] - time[0]) / max(len(time) - 1, 1)
    require(np.allclose(np.diff(time), step, rtol=1e-3), "Time", "must have equal steps")
    length = max(_NAME_LENGTH, *map(len, names + units))
    if length == _NAME_LENGTH:
        start, scaling, body = struct.pack("<h", _DOUBLES), b"", np.asarray(data, "<f8").tobytes()
    else:
        start = struct.pack("<2h", _PACKED_LONG_NAMES, length)
        scaling, body = _packed(data)
    return b"".join(
        [
            start,
            struct.pack("<2i2d", data.shape[1], len(time), time[0], step),
            scaling,
            struct.pack("<i", len(description)),
            _ascii(description + "".join(word.ljust(length) for word in names + units)),
            body,
        ]
    )


def _packed(data: Array) -> tuple[bytes, bytes]:
    low, high = data.min(axis=0), data.max(axis=0)
    # The offset is a 32-bit float, so it cannot place a narrow range that is far from zero.
    width = np.maximum(high - low, np.maximum(1e-3 * np.abs(data).max(axis=0), 1e-20))
    scale = (_PACKED_RANGE / width).astype("<f4")
    offset = (-scale * (low + high) / 2).astype("<f4")
    return scale.tobytes() + offset.tobytes(), np.rint(data * scale + offset).astype(
        "<i2"
    ).tobytes()


def _ascii(text: str) -> bytes:
    return text.encode("ascii", errors="replace")
