"""The files that a load case names: one by one, by a pattern, or by their folder."""

import glob
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from aerolast.basics.checks import require
from aerolast.basics.errors import InputError
from aerolast.case.entry import NamedFile
from aerolast.formats.text import resolve_path
from aerolast.results.names import numeric_key

# What stands for what in a pattern: for the search, and to read the names that it finds.
_TOKENS = {
    "{speed}": ("*", r"(?P<speed>\d+(?:[.p]\d+)?)"),
    "{seed}": ("*", r"(?P<seed>-?\d+)"),
    "**/": ("**/", "(?:.*/)?"),
    "*": ("*", "[^/]*?"),
    "?": ("?", "[^/]"),
}
_TOKEN = re.compile(f"({'|'.join(map(re.escape, _TOKENS))})")


class Found(NamedTuple):
    path: Path
    speed: float | None  # if the user or the file's name says so
    seed: int | None


def find_files(items: Iterable[NamedFile], folder: Path, suffixes: tuple[str, ...]) -> list[Found]:
    """A folder stands for all the files under it that have one of the suffixes."""
    found: dict[Path, Found] = {}
    for item in items:
        matches = sorted(
            _matches(item.file, folder, suffixes), key=lambda one: numeric_key(str(one.path))
        )
        require(matches, "", f"no file fits {item.file!r} in {folder.absolute()}")
        for path, speed, seed in matches:
            require(path not in found, "", f"names {path.name} twice")
            seed = seed if item.seed is None else item.seed
            found[path] = Found(path, item.speed or speed, seed)
    return list(found.values())


def _matches(name: str, folder: Path, suffixes: tuple[str, ...]) -> Iterator[Found]:
    parts = _TOKEN.split(name.strip().replace("\\", "/").removeprefix("./"))
    if len(parts) == 1:
        path = resolve_path(name, folder).absolute()
        under = (one for one in path.rglob("[!.]*") if one.suffix.lower() in suffixes)
        yield from (Found(one, None, None) for one in (under if path.is_dir() else [path]))
        return
    search = "".join(_TOKENS[part][0] if part in _TOKENS else glob.escape(part) for part in parts)
    reading = "".join(_TOKENS[part][1] if part in _TOKENS else re.escape(part) for part in parts)
    for token in ("speed", "seed"):  # a second one repeats the first
        first, mark, rest = reading.partition(_TOKENS[f"{{{token}}}"][1])
        reading = first + mark + rest.replace(mark, f"(?P={token})") if mark else reading
    for text in glob.glob(search, root_dir=folder, recursive=True):  # noqa: PTH207 (may be absolute)
        if not (path := (folder / text).absolute()).is_file():
            continue
        if not (match := re.fullmatch(reading, text.replace("\\", "/"))):
            raise InputError(f"{text} fits {name!r}, but has no number in the place of one")
        speed, seed = (match.groupdict().get(token) for token in ("speed", "seed"))
        yield Found(
            path, float(speed.replace("p", ".")) if speed else None, int(seed) if seed else None
        )
