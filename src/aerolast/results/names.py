"""A name that a person typed, as the start of a file's or a folder's name on any system."""

import re
import unicodedata
from collections.abc import Iterable
from hashlib import sha256

_LONGEST = 160  # bytes; a file's name may have 255, and a run's conditions follow
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def plain_name(typed: str) -> str:
    """Without what pasting brings along: other spaces and line ends, and invisible marks."""
    visible = (letter for letter in typed if unicodedata.category(letter) not in ("Cf", "Cs"))
    return re.sub(r"[\s\x00-\x1f\x7f]", " ", "".join(visible))


def safe_name(name: str, *, whole: bool = False) -> str:
    """One that had to change ends in a digest, so that `yaw <8` and `yaw >8` stay apart.

    `whole` is for a name that nothing follows.
    """
    safe = re.sub(r"^\W+|[^\w .+-]", "_", name).encode()[:_LONGEST].decode(errors="ignore")
    if whole and _WINDOWS_DEVICE.fullmatch(safe):
        safe = f"_{safe}"
    if safe == name and not (whole and name.endswith((".", " "))):
        return name
    return f"{safe}-{sha256(name.encode()).hexdigest()[:6]}"


def numeric_key(text: str) -> list[str]:
    """Sorts `run_10` after `run_9`, and DLC 10.1 after 9.2."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", text)]


def in_numeric_order(labels: Iterable[str]) -> list[str]:
    """Each once."""
    return sorted(set(labels), key=numeric_key)
