"""An entry of a case file's `load_cases`, or a row of the standard's table."""

from collections import Counter
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from aerolast.basics.checks import require
from aerolast.case.events import Angle, Events, Seconds
from aerolast.case.iec_table import dlc_label
from aerolast.case.offshore.floating import BrokenLineKeys
from aerolast.case.offshore.sea import EntrySea
from aerolast.case.overrides import Word, given
from aerolast.case.speeds import checked_speed, has_name
from aerolast.case.wind import WindSection
from aerolast.formats.number_lists import MAX_LIST_LENGTH, parse_number_list
from aerolast.formats.schema import StrictModel
from aerolast.results.names import plain_name
from aerolast.results.run import Analysis
from aerolast.wind.definition import ShearPlane, WindModel

State = Literal["production", "idling", "locked", "fixed_speed"]
Statistic = Literal["extreme", "mean", "upper_half", "extrapolated"]

_LONGEST_NAME = 1000
# Giving one of a pair drops the other from the row that is changed.
_RIVALS = (("events_per_year", "hours_per_year"), ("safety_factor", "mean_time_between_failures"))


def _items(written: Any) -> list[Any]:
    items = written if isinstance(written, list) else [written]
    for item in items:
        if isinstance(item, bool):
            raise ValueError(f"must not hold {str(item).lower()}")
    return items


def _as_list(written: Any, *, names: bool = False) -> Any:
    """A list may be one number, and may hold ranges as text."""
    values: list[Any] = []
    items = _items(written)
    # YAML splits [13,5; 14,7] into 13, "5; 14" and 7.
    if len(items) > 1 and any(isinstance(item, str) and ";" in item for item in items):
        raise ValueError("has decimal commas between brackets: write points")
    for item in items:
        if not isinstance(item, str):
            values.append(item)
        elif names and has_name(item):
            values += [
                checked_speed(part) if has_name(part) else number
                for part in item.split(",")
                for number in ([None] if has_name(part) else parse_number_list(part))
            ]
        else:
            values += parse_number_list(item)
        if len(values) > MAX_LIST_LENGTH:
            raise ValueError(f"has more than {MAX_LIST_LENGTH:,} values, which is the limit")
    return values


def _as_seeds(written: Any) -> Any:
    if type(written) is int and written != 1:
        raise ValueError(
            f"{written} is ambiguous: write [{written}] for that seed, "
            f"or 1:{written} for that many seeds"
        )
    return _as_list(written)


def _distinct(values: list[Any]) -> list[Any]:
    if not values:
        raise ValueError("needs at least one value")
    value, count = Counter(values).most_common(1)[0]
    if count > 1:
        raise ValueError(
            f"{value:{'' if isinstance(value, str) else 'g'}} is listed more than once"
        )
    return values


def as_name(written: Any) -> Any:
    """Any text will do, and a number counts as it was written."""
    if isinstance(written, bool):
        raise ValueError("is read as yes or no, so put it in quotes")
    if not isinstance(written, str | int | float):
        return written
    name = plain_name(str(getattr(written, "text", written)))
    if not 0 < len(name.strip()) <= _LONGEST_NAME:
        raise ValueError(f"must have from 1 to {_LONGEST_NAME} characters")
    return name


def _by_speed(written: Any) -> Any:
    if not isinstance(written, dict):
        return written
    return {checked_speed(str(speed)): count for speed, count in written.items()}


_Distinct, _Numbers = AfterValidator(_distinct), BeforeValidator(_as_list)
_Positive = Annotated[float, Field(gt=0)]
_Count = Annotated[float, Field(gt=0, le=1e9)]
Speeds = Annotated[
    list[_Positive | str], BeforeValidator(lambda item: _as_list(item, names=True)), _Distinct
]
Angles = Annotated[list[Angle], _Numbers, _Distinct]
Seeds = Annotated[
    list[Annotated[int, Field(gt=-(2**53), lt=2**53)]], BeforeValidator(_as_seeds), _Distinct
]
Counts = Annotated[
    _Count | Annotated[dict[str, _Count], Field(min_length=1)], BeforeValidator(_by_speed)
]


class NamedFile(StrictModel):
    """A file, a pattern or a folder; or its name alone."""

    file: str
    speed: _Positive | None = None  # m/s
    seed: int | None = None


def _as_files(written: Any) -> Any:
    return [{"file": item} if isinstance(item, str) else item for item in _items(written)]


Files = Annotated[list[NamedFile], Field(min_length=1), BeforeValidator(_as_files)]


class LoadCaseEntry(StrictModel):
    """What is left out comes from the DLC's row of the table, and then from its defaults."""

    dlc: Annotated[str, BeforeValidator(dlc_label)] | None = None
    name: Annotated[str, BeforeValidator(as_name)] | None = None
    title: Annotated[str, Field(max_length=200)] | None = None
    skip: bool = False

    wind_model: Annotated[WindModel, Word] | None = None
    wind: WindSection = WindSection()  # over the file's own section
    sea: EntrySea = EntrySea()
    wind_files: Files | None = None
    decks: Files | None = None
    wind_speeds: Speeds | None = None  # m/s
    yaw_errors: Angles | None = None
    seeds: Seeds | None = None
    gust_signs: Annotated[list[Literal[1, -1]], BeforeValidator(_items), _Distinct] | None = None
    shear_planes: (
        Annotated[list[Annotated[ShearPlane, Word]], BeforeValidator(_items), _Distinct] | None
    ) = None

    state: Annotated[State, Word] | None = None
    azimuths: (
        Annotated[list[Annotated[float, Field(ge=-360, le=360)]], _Numbers, _Distinct] | None
    ) = None
    rotor_speed_rpm: Annotated[float, Field(ge=-1000, le=1000)] | None = None  # at the start
    pitch_deg: Annotated[list[Angle], _Numbers] | None = None  # at the start
    events: Events | None = None
    broken_line: BrokenLineKeys | None = None
    event_times: Annotated[list[Seconds], _Numbers, _Distinct] | None = None
    duration: Annotated[float, Field(gt=0, le=1e6)] | None = None  # s
    transient: Seconds | None = None

    analysis: Annotated[Analysis, Word] | None = None
    statistic: Annotated[Statistic, Word] | None = None
    safety_factor: Annotated[float, Field(gt=0, le=100)] | None = None
    mean_time_between_failures: _Count | None = None  # years
    events_per_year: Counts | None = None
    hours_per_year: Annotated[float, Field(gt=0, le=8766)] | None = None

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        cause = "this key is required, unless the entry has a name and is a load case of your own"
        require(self.dlc or self.name, "dlc", cause)
        for first, second in _RIVALS:
            both = getattr(self, first) is not None and getattr(self, second) is not None
            require(not both, second, f"cannot be given together with {first}")
        return self

    @property
    def keys(self) -> dict[str, Any]:
        """Those that are given, and not left empty."""
        return {key: value for key, value in given(self).items() if value is not None}

    def over(self, row: "LoadCaseEntry") -> "LoadCaseEntry":
        """The row, with this entry's keys in place of its own."""
        changes = self.keys | {"wind": self.wind.over(row.wind)}
        if "sea" in changes:
            changes["sea"] = self.sea.over(row.sea)
        if self.broken_line:
            changes["broken_line"] = self.broken_line.over(row.broken_line)
        for pair in _RIVALS:
            if changes.keys() & pair:
                changes = dict.fromkeys(pair) | changes
        if "events" in changes:  # their times are then the user's own
            changes.setdefault("event_times", None)
        if "wind_files" in changes:  # they bring their speeds and seeds
            changes = dict.fromkeys(("wind_speeds", "seeds")) | changes
        return row.model_copy(update=changes)
