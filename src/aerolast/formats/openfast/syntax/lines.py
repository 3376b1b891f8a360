"""The lines of an OpenFAST input file, each split into its values and its keyword."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from aerolast.basics.errors import InputError, located
from aerolast.formats.text import read_text, resolve_path

MAX_FILE_BYTES = 20 * 2**20
MAX_INCLUDE_DEPTH = 10
MAX_INCLUDES = 200

_TOKEN = re.compile(r""""[^"]*"|'[^']*'|[^\s,;]+""")
_VALUE = re.compile(
    r"""["']|[-+\N{MINUS SIGN}]?(\.?\d|(nan|inf|infinity)$)|(\.?(t|f|true|false)\.?|default)$""",
    re.IGNORECASE,
)
_NUMERIC = re.compile(r"[-+\N{MINUS SIGN}]?(\.?\d|(nan|inf|infinity)$)", re.IGNORECASE)
_KEYWORD = re.compile(r"[A-Za-z]\w*(\([\d,]+\))?")
# The lists of SubDyn, HydroDyn and SeaState start at a heading.
_LIST_HEADING = re.compile(r"-+\s*(S[SD]OutList|OUTPUT CHANNELS)")
_REMARK = re.compile(r"[!#%]|--|==")
_BARE_ROW = re.compile(r"(?:[-+]?\.?\d[-+.\deE]*+[ \t]*+)++", re.ASCII)


@lru_cache(maxsize=4096)
def canonical(keyword: str) -> str:
    """Files spell one keyword both `BldFile(1)` and `BldFile1`, in any letter case."""
    return keyword.lower().replace("(", "").replace(")", "")


def is_numeric(token: str) -> bool:
    """Whether a token is meant as a number. It may still be a bad one."""
    return _NUMERIC.match(token) is not None


def unquoted(token: str) -> str:
    return token.strip("\"'").strip()


@dataclass(eq=False)  # a frozen one takes three times as long to make, and a deck has 15,000
class Line:
    file: Path
    number: int
    text: str
    is_bare_row: bool = False  # only digits, signs and blanks: most of a deck, and read in bulk

    @cached_property
    def tokens(self) -> list[str]:
        return _TOKEN.findall(self.text)

    @cached_property
    def setting(self) -> tuple[str, list[str]] | None:
        """The keyword and the values before it; None for a heading or a table's row."""
        tokens = self.tokens
        count = 1  # the first token is a value whatever it looks like: a bare file name, say
        while count < len(tokens) and _VALUE.match(tokens[count]):
            count += 1
        keyword = _KEYWORD.match(tokens[count]) if count < len(tokens) else None
        if keyword is None and count > 1 and _KEYWORD.fullmatch(tokens[0]):
            # OpenFAST also takes the keyword first.
            return None if _VALUE.match(tokens[0]) else (tokens[0], tokens[1:count])
        return None if keyword is None else (keyword[0], tokens[:count])

    @property
    def is_plain_setting(self) -> bool:
        """Tells a setting from free text, such as a title or the names of a table's columns."""
        if self.setting is None:
            return False
        described = self.tokens[2:3] in (["-"], ["!"])
        return described or _VALUE.match(self.tokens[0]) is not None

    @property
    def ends_list(self) -> bool:
        return unquoted(self.text).upper().startswith("END")

    def error(self, cause: str, keyword: str | None = None) -> InputError:
        return InputError(cause, self.place(keyword), self.file)

    def place(self, keyword: str | None = None) -> str:
        return f"line {self.number}" + (f", {keyword}" if keyword else "")


def read_lines(path: Path) -> list[Line]:
    """All lines but blank ones, headings and comments, with each `@file` replaced by that file."""
    included: list[Path] = []

    def expand(file: Path, depth: int) -> list[Line]:
        lines = []
        for number, text in enumerate(read_text(file, MAX_FILE_BYTES).split("\n"), start=1):
            if _BARE_ROW.fullmatch(stripped := text.strip()):
                lines.append(Line(file, number, stripped, is_bare_row=True))
                continue
            line = Line(file, number, "OutList" if _LIST_HEADING.match(text) else stripped)
            if not line.text.strip(",;") or _REMARK.match(line.text):
                continue
            if not line.text.startswith("@"):
                lines.append(line)
            elif "numcoords" not in line.text.lower():  # an airfoil's outline is only for pictures
                included.append(_included_file(line))
                if depth == MAX_INCLUDE_DEPTH or len(included) > MAX_INCLUDES:
                    raise line.error(
                        f"too many @ files, or one includes itself; the limits are "
                        f"{MAX_INCLUDES} files and {MAX_INCLUDE_DEPTH} levels"
                    )
                lines += expand(included[-1], depth + 1)
        return lines

    return expand(path, 0)


def _included_file(line: Line) -> Path:
    names = _TOKEN.findall(line.text[1:])
    with located(line.file, line.place()):
        return resolve_path(names[0] if names else "", line.file.parent)
