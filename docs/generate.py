"""MkDocs hooks: the pages that come from the source, and the files outside docs/ that pages link.

`python docs/generate.py PAGE` prints one of those pages.
"""

import ast
import dataclasses
import inspect
import json
import posixpath
import re
import sys
import textwrap
from pathlib import Path

import aerolast
from aerolast.case.schema import sections_of
from aerolast.cli.main import application

ROOT = Path(__file__).parents[1]
_LINK = re.compile(r"\]\(([^):#\s]+)")
_IN_PLACE_OF = {"src/aerolast/case/keys.yaml": "keys.md"}
_TYPES = {"boolean": "true or false", "string": "text", "integer": "whole number", "null": ""}
_BOUNDS = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(cell.replace('|', '/') for cell in row)} |\n" for row in lines)


def home():
    return re.sub(r"\]\((?!docs/|\w+:)", "](../", (ROOT / "README.md").read_text("utf-8")).replace(
        "](docs/", "]("
    )


def options():
    parts = ["# Every option\n", "This is what `aerolast COMMAND --help` prints.\n"]
    for name, command in application().commands.items():
        rows = [
            [
                f"`{', '.join(one.opts)}`",
                one.help or "",
                "" if not one.default else str(one.default),
            ]
            for one in command.params
        ]
        parts += [f"## {name}\n", f"{command.help}\n", table(["", "meaning", "default"], rows)]
    return "\n".join(parts)


def keys():
    schema = aerolast.case_schema()
    sections = sections_of(schema)

    def choices(value):
        """In words."""
        if name := value.get("$ref", "").split("/")[-1]:
            return [f"[keys](#{sections[name][0].replace('.', '').lower()})"]
        if "anyOf" in value:
            listed = [member for member in value["anyOf"] if "items" in member]  # or one bare item
            return [text for member in listed or value["anyOf"] for text in choices(member)]
        if "enum" in value or "const" in value:
            return [f"`{word}`" for word in value.get("enum") or [value["const"]] if word]
        if isinstance(each := value.get("items") or value.get("additionalProperties"), dict):
            inner = ", ".join(dict.fromkeys(filter(None, choices(each))))
            return [f"{'list' if 'items' in value else 'mapping'} of ({inner})"]
        kind = "null" if "pattern" in value else value.get("type", "null")
        bounds = [
            f"{sign} {value[key]:g}"
            for key, sign in _BOUNDS.items()
            if abs(value.get(key, 1e9)) < 1e9
        ]
        return [" ".join([_TYPES.get(kind, kind), *bounds])]

    parts = [
        "# Every key of a case file\n",
        "[The case file](case-file.md) introduces them. Values are SI unless it says otherwise.\n",
    ]
    for name, (path, section) in sections.items():
        rows, whole = [], schema["$defs"].get(name, schema)
        required = whole.get("anyOf", [whole])[0].get("required", ())
        for key, value in section.items():
            kinds, default = dict.fromkeys(filter(None, choices(value))), value.get("default")
            shown = "" if default is None or isinstance(default, dict) else json.dumps(default)
            shown = "required" if key in required else shown
            rows.append([f"`{key}`", value["description"], ", ".join(kinds), shown])
        parts += [f"## {path}\n", table(["key", "meaning", "value", "default"], rows)]
    return "\n".join(parts)


def signature(name, function):
    """As the source has it, so that types keep their short names."""
    node = ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]
    arguments = re.sub(r"^self(, )?", "", ast.unparse(node.args))
    return f"{name}({arguments}) -> {ast.unparse(node.returns)}"


def members(kind):
    names = (
        [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    )
    lines = [f"Fields: {', '.join(f'`{name}`' for name in names)}.\n"] if names else []
    for name, member in inspect.getmembers(kind, inspect.isdatadescriptor) + inspect.getmembers(
        kind, inspect.isfunction
    ):
        if not name.startswith("_") and name not in names and not hasattr(Exception, name):
            shown = signature(name, member) if inspect.isfunction(member) else name
            lines.append(f"- `{shown}` {' '.join((inspect.getdoc(member) or '').split())}")
    return [*lines, ""]


def api():
    parts = ["# Python API\n", "Import these from `aerolast`. [Python](python.md) has examples.\n"]
    for name in sorted(aerolast.__all__, key=str.lower):
        item = getattr(aerolast, name)
        parts.append(f"## {name}\n")
        if inspect.isclass(item):
            described = inspect.getdoc(item)
            parts += ["" if described.startswith(f"{name}(") else f"{described}\n", *members(item)]
        else:
            call = textwrap.fill(signature(name, item), 88, subsequent_indent="    ")
            parts += [f"```text\n{call}\n```\n", f"{inspect.getdoc(item)}\n"]
    return "\n".join(parts)


PAGES = {"index.md": home, "options.md": options, "keys.md": keys, "api.md": api}


def _outside(page, link):
    """The site's name for a linked file that lies outside docs/, or None."""
    path = posixpath.normpath(posixpath.join("docs", posixpath.dirname(page), link))
    return None if path.startswith("docs/") else _IN_PLACE_OF.get(path, f"files/{path}.txt")


def on_config(config):
    pages = sorted(path.name for path in (ROOT / "docs/validation").glob("*.md"))  # README first
    config.nav.append({"Validation": [f"validation/{name}" for name in pages]})


def on_files(files, config):
    from mkdocs.structure.files import File

    for name, make in PAGES.items():
        files.append(File.generated(config, name, content=make()))
    pages = files.documentation_pages()
    linked = {_outside(p.src_uri, link) for p in pages for link in _LINK.findall(p.content_string)}
    for name in filter(None, linked - PAGES.keys()):
        source = ROOT / name.removeprefix("files/").removesuffix(".txt")
        files.append(File.generated(config, name, content=source.read_bytes()))
    return files


def on_page_markdown(markdown, page, **_):
    def relink(match):
        name = _outside(page.file.src_uri, match[1])
        return f"]({'../' * page.file.src_uri.count('/')}{name}" if name else match[0]

    return _LINK.sub(relink, markdown)


if __name__ == "__main__":
    print(PAGES[sys.argv[1]]())
