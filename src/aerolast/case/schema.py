"""A JSON Schema of the case file, for completion and checks in editors.

pydantic describes a key as it is after its shorthands are expanded, so those are added here.
"""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeAlias, get_args

import yaml
from pydantic.json_schema import GenerateJsonSchema
from pydantic_core import core_schema

from aerolast.case.events import EventType
from aerolast.case.file import CaseFile
from aerolast.case.iec_table import FULL_SET, dlc_of, rows_of
from aerolast.case.offshore.sea import OWN
from aerolast.formats.schema import StrictModel
from aerolast.formats.turbines import BUILT_IN_TURBINES

Schema: TypeAlias = dict[str, Any]

TOP_LEVEL = "case file"  # the name of the outermost section, in keys.yaml

_NOTHING = {"type": "null"}
_NUMBERS_AS_TEXT = {"type": "string", "pattern": r"^[\s\d.,:;eEdD+\-\[\]]+$"}


def _any_of(*choices: Schema) -> Schema:
    return {"anyOf": list(choices)}


def _members(schema: Schema) -> list[Schema]:
    return [x for one in schema["anyOf"] for x in _members(one)] if "anyOf" in schema else [schema]


def _one_or_more(schema: Schema, *also: Schema) -> Schema:
    """A list whose items may be `also`, and which may be one bare item."""
    listed, *others = _members(schema)
    item = _any_of(listed["items"], *also) if also else listed["items"]
    return _any_of(listed | {"items": item}, item, *others)


def _word(schema: Schema) -> Schema:
    """In any letter case. YAML 1.1 reads `off` as false."""
    words = [word for member in _members(schema) for word in member.get("enum", ())]
    if not words:
        return schema
    spellings = ("".join(f"[{x}{x.upper()}]" if x.isalpha() else x for x in word) for word in words)
    any_case = {"type": "string", "pattern": f"^({'|'.join(spellings)})$"}
    return _any_of(schema, any_case, *([{"const": False}] if "off" in words else []))


def _dlc(_: Schema | None = None) -> Schema:
    rows = rows_of(FULL_SET, offshore=True, floats=True)
    labels = [FULL_SET, *sorted({*rows, *map(dlc_of, rows)})]
    spelt = {
        "type": "string",
        "pattern": r"^([iI][eE][cC]|([dD][lL][cC])?[\s_-]*1?\d[.,_]?\d0*\w?)$",
    }
    return _any_of({"enum": labels}, {"type": "number"}, spelt)


def _by_shape(schema: Schema) -> Schema:
    """The usual shorthands: one item for a list, a range for numbers, and any case for a word."""
    first = _members(schema)[0]
    if first.get("type") != "array":
        return _word(schema)
    kinds = {member.get("type") for member in _members(first["items"]) if "enum" not in member}
    ranges = kinds and kinds <= {"number", "integer"}
    return _one_or_more(schema, *([_NUMBERS_AS_TEXT] if ranges else []))


# The other shorthands, by the name of the function that expands each.
_SHORTHANDS: dict[str, Callable[[Schema], Schema]] = {
    **dict.fromkeys(("_match_keys", "_refuse_truth_as_number"), dict),  # these expand nothing
    "_as_entries": lambda schema: _one_or_more(schema, _dlc()),
    "_as_event": lambda schema: _any_of(schema, _word({"enum": list(get_args(EventType))})),
    "_all_as_none": lambda schema: _any_of(schema, {"const": "all"}),
    "_switch": lambda schema: _any_of(schema, {"type": "boolean"}, _NOTHING),
    "_named": lambda schema: _any_of(schema, _NOTHING),
    "_as_section": lambda schema: _any_of(schema, {"type": "boolean"}),
    "_as_rows": _one_or_more,
    "_as_ends": lambda schema: _any_of(schema, {"type": "number"}),
    "_as_values": lambda schema: _any_of(schema, {"type": "number"}, _NUMBERS_AS_TEXT),
    "as_own": lambda schema: _any_of(schema, {"const": OWN}),
    "dlc_label": _dlc,
}


class _WithShorthands(GenerateJsonSchema):
    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> Schema:
        widen = _SHORTHANDS.get(schema["function"]["function"].__name__, _by_shape)
        return widen(super().function_before_schema(schema))

    def model_schema(self, schema: core_schema.ModelSchema) -> Schema:
        section = super().model_schema(schema)
        main_key = getattr(schema["cls"], "main_key", None)
        return _any_of(section, section["properties"][main_key]) if main_key else section

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def sections_of(schema: Schema) -> dict[str, tuple[str, Schema]]:
    """Each definition's keys, and the path of the first key that leads to it, outermost first."""
    found = {"": (TOP_LEVEL, schema["properties"])}
    waiting = [("", schema["properties"])]
    for path, keys in waiting:
        for key, value in keys.items():
            for name in _definitions_in(value):
                if name not in found:
                    inner = _members(schema["$defs"][name])[0]  # the others are shorthands
                    found[name] = f"{path}.{key}".lstrip("."), inner.get("properties", {})
                    waiting.append(found[name])
    return found


def _definitions_in(value: object) -> Iterator[str]:
    if isinstance(value, dict):
        yield from [value["$ref"].split("/")[-1]] if "$ref" in value else ()
        value = list(value.values())
    if isinstance(value, list):
        for part in value:
            yield from _definitions_in(part)


def _add_meanings(schema: Schema) -> None:
    meanings = yaml.safe_load(Path(__file__).with_name("keys.yaml").read_text("utf-8"))
    for path, keys in sections_of(schema).values():
        for names, text in meanings.get(path, {}).items():
            for name in keys.keys() & names.split(", "):
                keys[name] = keys[name] | {"description": text}


def case_schema() -> Schema:
    """The case file's JSON Schema."""
    schema = CaseFile.model_json_schema(schema_generator=_WithShorthands)
    keys = schema["properties"]
    for name, field in CaseFile.model_fields.items():
        if isinstance(field.default, StrictModel):  # its keys may all be commented out
            keys[name] = _any_of({"$ref": keys[name]["$ref"]}, _NOTHING)
    keys["turbine"]["examples"] = list(BUILT_IN_TURBINES)
    _add_meanings(schema)
    return {"$schema": _WithShorthands.schema_dialect, **schema, "title": "Aerolast case file"}
