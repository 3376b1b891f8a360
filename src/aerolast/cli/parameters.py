"""Makes a command of a function whose parameters are annotated with `Argument` or `Option`.

Typer does the same, but it loads pydantic, and the two take as long as setting up a run.
"""

import inspect
import re
from collections.abc import Callable
from enum import Enum
from pathlib import Path
from types import UnionType
from typing import Any, get_args, get_origin

import click


class Argument:
    def __init__(self, *, metavar: str, help: str) -> None:
        self.metavar, self.help = metavar, help


class Option:
    """Without `names`, it is named after its parameter. An option of a list may be repeated."""

    def __init__(
        self,
        *names: str,
        help: str,
        metavar: str | None = None,
        min: int | None = None,
        max: int | None = None,
    ) -> None:
        self.names, self.help, self.metavar, self.range = names, help, metavar, (min, max)


def command_of(function: Callable[..., None]) -> click.Command:
    parameters = [_parameter(one) for one in inspect.signature(function).parameters.values()]
    text = inspect.getdoc(function)
    summary = (text or "").partition("\n")[0]  # click's own is cut off at the line's end
    return click.Command(
        function.__name__, callback=function, params=parameters, help=text, short_help=summary
    )


def _parameter(parameter: inspect.Parameter) -> click.Parameter:
    kind, given = get_args(parameter.annotation)
    kind = get_args(kind)[0] if isinstance(kind, UnionType) else kind  # the other is None
    many, required = get_origin(kind) is list, parameter.default is parameter.empty
    kind = get_args(kind)[0] if many else kind
    settings: dict[str, Any] = {"metavar": given.metavar, "help": given.help, "required": required}
    if many:
        settings["callback"] = lambda _, __, values: list(values) or None
    elif not required:
        default = parameter.default
        settings["default"] = default.value if isinstance(default, Enum) else default
    if isinstance(given, Argument):
        count = -1 if many else 1
        return click.Argument([parameter.name], type=_converter(kind), nargs=count, **settings)
    names = given.names or ("--" + parameter.name.replace("_", "-"),)
    settings |= {"multiple": many, "show_default": kind is not bool}
    if kind is bool:
        return click.Option([*names, parameter.name], is_flag=True, **settings)
    converter = _WholeRange(*given.range) if given.range != (None, None) else _converter(kind)
    return click.Option([*names, parameter.name], type=converter, **settings)


class _Whole(click.types.IntParamType):
    """A script that counts in floats writes 3 as 3.0."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        digits: Any = re.sub(r"(?<=\d)\.0+$", "", str(value))
        return super().convert(digits, param, ctx)


class _WholeRange(_Whole, click.IntRange):
    pass


def _converter(kind: type) -> Any:
    if kind is int:
        return _Whole()
    if issubclass(kind, Enum):
        return click.Choice(kind, case_sensitive=False)
    return click.Path(path_type=Path) if kind is Path else kind
