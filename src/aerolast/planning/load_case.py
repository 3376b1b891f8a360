"""The runs of one load case: one for each combination of its lists."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from aerolast.basics.checks import require
from aerolast.basics.errors import located
from aerolast.basics.notes import Note
from aerolast.basics.units import RPM
from aerolast.case.entry import LoadCaseEntry
from aerolast.case.events import SupervisorSection, schedule
from aerolast.case.iec_table import fault_safety_factor
from aerolast.case.offshore.sea import SeaSection
from aerolast.case.speeds import resolve_speeds
from aerolast.case.wind import without_turbulence
from aerolast.control.choices import BuiltInController, Controller
from aerolast.model.floating.mooring import BrokenLine
from aerolast.model.regulation import Regulation
from aerolast.model.turbine import Turbine, per_blade
from aerolast.planning.occurrence import yearly_counts
from aerolast.planning.offshore.build_up import build_up_notes
from aerolast.planning.offshore.climate import SeaClimate
from aerolast.planning.offshore.conditions import OFFSHORE_SHEAR, SeaCondition, Seas
from aerolast.planning.own_files.site import Site
from aerolast.planning.own_files.winds import own_winds
from aerolast.planning.plan import PlannedRun
from aerolast.planning.selection import dlc_name
from aerolast.results.names import safe_name
from aerolast.run.engine import Solver
from aerolast.run.given import WindFile, WindSource
from aerolast.solver.scenario import Scenario, Start
from aerolast.wind.definition import EXTREME_MODELS, TURBULENT_MODELS
from aerolast.wind.field import MeanFlow, WindField

MAX_RUNS = 100_000
SIGNED_MODELS = ("edc", "ecd", "ews")
# These change how a run is counted, and not the run.
_COUNTING_KEYS = {
    *("analysis", "statistic", "safety_factor", "mean_time_between_failures"),
    *("events_per_year", "hours_per_year", "title", "skip"),
}


@dataclass(frozen=True, kw_only=True)
class Setting:
    """What all the load cases of a file share."""

    turbine: Turbine
    edition: int
    supervisor: SupervisorSection
    controller: Controller
    scenario: dict[str, Any]  # more fields of `Scenario`
    document: dict[str, Any]  # the case file less its load cases
    folder: Path  # of the case file
    site: Site | None
    sea: SeaSection | None
    climate: SeaClimate | None

    @property
    def regulation(self) -> Regulation:
        assert self.turbine.regulation  # a case file leaves no turbine without
        return self.turbine.regulation


class Point(NamedTuple):
    """One value of each list, by the name of its label. `None`: the case has no such list."""

    wind_speed: float
    seed: int | None
    gust_sign: int | None
    shear_plane: str | None
    yaw_error: float
    azimuth: float | None
    event_time: float | None
    broken_line: int | None

    def words(self, sea: SeaCondition, *without: str) -> str:
        """For the name of a run, or of its group."""
        words = {
            "wind_speed": f"ws{self.wind_speed:.12g}",
            "yaw_error": f"yaw{self.yaw_error + 0:.12g}",
            "shear_plane": self.shear_plane,
            "gust_sign": "pos" if self.gust_sign == 1 else "neg",
            "azimuth": f"az{self.azimuth or 0:.12g}",
            "broken_line": f"line{self.broken_line}",
            "event_time": f"t{self.event_time or 0:.12g}",
            "seed": f"seed{self.seed}",
        }
        kept = [name for name in words if getattr(self, name) is not None and name not in without]
        found = [words[name] for name in kept]
        return "_".join(filter(None, [*found[:2], sea.words, *found[2:]]))


class LoadCase:
    """An entry that has all its keys, on a turbine."""

    def __init__(self, entry: LoadCaseEntry, setting: Setting) -> None:
        assert entry.wind_model and entry.yaw_errors
        assert entry.duration and entry.transient is not None
        self.entry, self.setting, self.model = entry, setting, entry.wind_model
        self.duration, self.transient = entry.duration, entry.transient
        self.events = entry.events or []
        self.turbulent = self.model in TURBULENT_MODELS
        self.site = entry.wind.site_class(setting.turbine, setting.edition)[0]
        self.files: dict[tuple[float, int], WindFile] = {}
        self.notes: list[Note] = []
        self._winds: list[tuple[Any, ...]]  # speed, seed, sign and plane
        if entry.wind_files:
            own = own_winds(entry, setting.turbine, setting.folder)
            self.files, self.turbulent, self.notes = own.files, own.turbulent, [*own.notes]
            self._winds = [(*key, None, None) for key in self.files]
        else:
            self._winds = list(itertools.islice(self._standard_winds(), MAX_RUNS + 1))
            cause = f"give more than {MAX_RUNS:,} runs, which is the limit"
            require(len(self._winds) <= MAX_RUNS, "wind_speeds and seeds", cause)
        self.speeds = list(dict.fromkeys(wind[0] for wind in self._winds))
        if setting.site:
            self.notes += setting.site.notes(entry.wind, self.model, self.speeds)
        self._broken = self._broken_lines()
        self._lists: tuple[list[Any], ...] = (
            entry.yaw_errors,
            entry.azimuths or [None],
            (self.events and entry.event_times) or [None],
            list(self._broken),
        )
        self._seas = {speed: [SeaCondition()] for speed in self.speeds}
        if setting.sea and setting.climate:
            seas = Seas(entry.sea, setting.sea, setting.climate, setting.turbine, self.duration)
            self._seas = {speed: seas.at(speed, self.speeds) for speed in self.speeds}
            self.notes += seas.notes
            if entry.sea.state == "joint":
                self.notes += build_up_notes(setting.turbine, self.transient, self.duration)
        self._choices = math.prod(map(len, self._lists))
        self.run_count = self._choices * sum(len(self._seas[wind[0]]) for wind in self._winds)
        self._operating_points: dict[float, tuple[float, float]] = {}

    def _standard_winds(self) -> Iterator[tuple[Any, ...]]:
        entry = self.entry
        assert entry.wind_speeds and entry.seeds
        return itertools.product(
            resolve_speeds(entry.wind_speeds, self._named_speed),
            entry.seeds if self.turbulent else [None],
            (entry.gust_signs or [1, -1]) if self.model in SIGNED_MODELS else [None],
            (entry.shear_planes or ["vertical", "horizontal"]) if self.model == "ews" else [None],
        )

    @property
    def starts_up(self) -> bool:
        return any(event.type == "start_up" for event in self.events)

    @property
    def parks_on_its_brake(self) -> bool:
        idles = self.entry.state == "idling" and not (self.starts_up or self.entry.pitch_deg)
        return idles and not self.setting.regulation.pitches

    @property
    def controller(self) -> Controller | None:
        """A library cannot be told to start, so a start-up has the built-in controller."""
        if self.starts_up:
            return BuiltInController()
        return self.setting.controller if self.entry.state == "production" else None

    @cached_property
    def safety_factor(self) -> float:
        if years := self.entry.mean_time_between_failures:
            require(self.setting.edition >= 4, "mean_time_between_failures", "came with edition 4")
            return fault_safety_factor(years)
        assert self.entry.safety_factor
        return self.entry.safety_factor

    def runs(self, prefix: str) -> Iterator[PlannedRun]:
        entry = self.entry
        counts = yearly_counts(entry, self.speeds, self._named_speed, self.site.average_speed)
        # A turning rotor's azimuth is chance, like the seed; a locked rotor's is a condition.
        chance = ("seed", "event_time", *(() if entry.state == "locked" else ("azimuth",)))
        labels = {
            "turbine": self.setting.document["turbine"],
            "wind_model": self.model,
            "state": entry.state,
            "duration": self.duration,
            "transient": self.transient,
            "statistic": entry.statistic or ("mean" if self.turbulent else "extreme"),
            **asdict(self.site),
        }
        keys = entry.model_dump(mode="json", exclude_unset=True, exclude=_COUNTING_KEYS)
        keys["analysis"] = "ultimate"
        runs_at = Counter(wind[0] for wind in self._winds)
        for of_wind in self._winds:
            speed, site = of_wind[0], self.setting.site
            wind, mean_flow = self._wind(*of_wind)
            density = site.air_density(self.model, speed) if site else None
            own: dict[str, str | float] = {} if density is None else {"air_density": density}
            if isinstance(wind, WindFile):
                keys["wind_files"] = [{"file": str(wind.path), "speed": speed, "seed": of_wind[1]}]
                own["wind_file"] = str(wind.path)
            share = 1 / (runs_at[speed] * self._choices * len(self._seas[speed]))
            for *rest, sea in itertools.product(*self._lists, self._seas[speed]):
                point = Point(*of_wind, *rest)
                values = {key: value for key, value in point._asdict().items() if value is not None}
                alone = keys | {f"{key}s": [value] for key, value in values.items()}
                if line := alone.pop("broken_lines", None):
                    alone["broken_line"] = keys["broken_line"] | {"line": line[0]}
                if sea.keys:
                    alone["sea"] = keys.get("sea", {}) | sea.keys
                group = f"{prefix}_{point.words(sea, *chance)}"
                yield PlannedRun(
                    name=f"{safe_name(prefix)}_{point.words(sea)}",
                    dlc=dlc_name(entry),
                    load_case=prefix,
                    title=entry.title or "",
                    safety_factor=self.safety_factor,
                    analysis=entry.analysis or "ultimate",
                    events_per_year=counts[speed] * share * sea.weight,
                    labels=labels | values | own | sea.labels | {"group": group},
                    wind=wind,
                    scenario=self._scenario(point, mean_flow, sea),
                    case=self.setting.document | {"load_cases": [alone]},
                    air_density=density,
                )

    def _named_speed(self, name: str) -> float:
        if name == "rated":
            with located(place="controller"):
                return round(Solver().rated_wind_speed(self.setting.turbine), 1)
        if name.startswith("storm_"):
            years = int(name.removeprefix("storm_"))
            return self.site.extreme_speed(years, steady=self.model == "ewm_steady")
        if name == "reference":
            return self.site.reference_speed
        return float(getattr(self.setting.regulation, name))

    def _wind(
        self, speed: float, seed: Any, sign: int | None, plane: Any
    ) -> tuple[WindSource, WindField]:
        """And its mean flow; of a file, only the speed at the hub."""
        turbine, section, site = self.setting.turbine, self.entry.wind, self.setting.site
        if self.files:
            flow = MeanFlow(reference_height=turbine.hub_height, speed=np.array([speed]))
            return self.files[speed, seed], WindField(mean=flow)
        with located(place=f"wind of {speed:g} m/s"):
            section = site.wind(section, self.model, speed) if site else section
            if self.setting.sea and section.shear is None and self.model not in EXTREME_MODELS:
                section = section.model_copy(update={"shear": OFFSHORE_SHEAR})
            wind = section.definition(
                turbine, self.model, speed, 1 if seed is None else seed, self.duration
            )
        wind = replace(wind, gust_sign=sign, shear_plane=plane or "vertical") if sign else wind
        return wind, without_turbulence(wind)

    def _scenario(self, point: Point, mean_flow: WindField, sea: SeaCondition) -> Scenario:
        setting = self.setting
        events = schedule(
            self.events,
            setting.supervisor,
            setting.regulation,
            point.event_time or 0.0,
            point.yaw_error,
        )
        return Scenario(
            wind=mean_flow,
            duration=self.duration,
            transient=self.transient,
            yaw=math.radians(point.yaw_error),
            controller=self.controller,
            fixed_speed=self.entry.state in ("locked", "fixed_speed") or self.parks_on_its_brake,
            start=self._start(point),
            events=events,
            sea=sea.seeded(point.wind_speed, point.seed),
            broken_line=self._broken[point.broken_line],
            **setting.scenario,
        )

    def _broken_lines(self) -> dict[int | None, BrokenLine | None]:
        """By their numbers."""
        keys, platform = self.entry.broken_line, self.setting.turbine.platform
        if keys is None:
            return {None: None}
        count = len(platform.mooring.lines) if platform else 0
        numbers = range(1, count + 1) if keys.line == "each" else [keys.line]
        known = 0 < max(numbers, default=0) <= count
        require(known, "broken_line, line", f"the turbine has {count} mooring lines")
        time = -self.transient if keys.time == "start" else keys.time
        inside = -self.transient <= time < self.duration
        require(inside, "broken_line, time", "must lie within the run or its transient")
        return {number: BrokenLine(number, time) for number in numbers}

    def _start(self, point: Point) -> Start | None:
        """`None` is the steady state at the mean wind, with blade 1 up."""
        entry = self.entry
        plain = entry.rotor_speed_rpm is None and entry.pitch_deg is None
        if entry.state == "production" and plain and not point.azimuth:
            return None
        speed, pitch = 0.0, self.setting.regulation.max_pitch
        incomplete = entry.rotor_speed_rpm is None or entry.pitch_deg is None
        if entry.state in ("production", "fixed_speed") and incomplete:
            speed, pitch = self._operating_point(point.wind_speed)
        pitches = list(map(math.radians, entry.pitch_deg or [math.degrees(pitch)]))
        return Start(
            rotor_speed=speed if entry.rotor_speed_rpm is None else entry.rotor_speed_rpm * RPM,
            pitch=per_blade(pitches, self.setting.turbine.blade_count, "pitch_deg"),
            azimuth=math.radians(point.azimuth or 0.0),
        )

    def _operating_point(self, wind_speed: float) -> tuple[float, float]:
        if wind_speed not in self._operating_points:
            with located(place="controller"):
                speed, pitch = Solver().operating_point(self.setting.turbine, wind_speed)
            # Rounded, so that the last bits of one machine's arithmetic make no run new.
            self._operating_points[wind_speed] = round(speed, 4), round(pitch, 4)
        return self._operating_points[wind_speed]
