"""The seas that a load case meets at each of its wind speeds."""

import itertools
import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import radians
from pathlib import Path
from typing import Any

from aerolast.basics.checks import require
from aerolast.basics.errors import InputError, located
from aerolast.basics.notes import Note
from aerolast.case.defaults import field_seed
from aerolast.case.offshore.sea import EntrySea, SeaSection, StormKeys, WaveKeys
from aerolast.case.overrides import given
from aerolast.formats.metocean import read_elevations, read_spectrum
from aerolast.model.offshore.sea import (
    Current,
    IrregularWaves,
    MeasuredWaves,
    RegularWave,
    Sea,
    SecondOrder,
    Spreading,
    Waves,
)
from aerolast.model.turbine import Turbine
from aerolast.planning.offshore.climate import SeaClimate, State
from aerolast.planning.offshore.largest_wave import largest_wave
from aerolast.sea.scrutiny import check_sea
from aerolast.sea.spectra import height_and_period
from aerolast.solver.floating.scrutiny import check_floating

OFFSHORE_SHEAR = 0.14
# The wind drives a current of this share of its speed at 10 m, which ends this far down.
_DRIVEN_SHARE, _DRIVEN_DEPTH = 0.01, 20.0


@dataclass(frozen=True)
class SeaCondition:
    """One choice among a load case's seas. On land there is one, with nothing in it."""

    sea: Sea | None = None
    weight: float = 1.0  # its probability at its wind speed, times the number of choices there
    words: str | None = None  # for a run's name
    labels: dict[str, str | float] = field(default_factory=dict)
    keys: dict[str, Any] = field(default_factory=dict)  # of an entry that has it alone

    def seeded(self, speed: float, seed: int | None) -> Sea | None:
        if not (self.sea and isinstance(self.sea.waves, IrregularWaves)):
            return self.sea
        drawn = field_seed("sea", speed, 1 if seed is None else seed)
        return replace(self.sea, waves=replace(self.sea.waves, seed=drawn))


class Seas:
    """Of one load case. Its `notes` grow as conditions are asked for."""

    def __init__(
        self,
        entry: EntrySea,
        site: SeaSection,
        climate: SeaClimate,
        turbine: Turbine,
        duration: float,
    ) -> None:
        assert turbine.water
        self._entry, self._site, self._climate, self._turbine = entry, site, climate, turbine
        self._water, self._gravity = turbine.water, turbine.environment.gravity
        shared = {key: x for key, x in given(site).items() if key in WaveKeys.model_fields}
        self._keys = entry.model_copy(update=shared | given(entry))
        self._duration, self.notes = duration, list[Note]()

    def at(self, speed: float, speeds: list[float]) -> list[SeaCondition]:
        states = self._states(speed, speeds)
        choices = list(itertools.product(states, self._levels))
        found = []
        for (state, angle), level in choices:
            with located(
                place=f"sea at {speed:g} m/s" + (f" and a level of {level:g} m" * bool(level))
            ):
                sea = self._sea(state, angle, level, speed)
                doubts = check_sea(sea, self._water, self._gravity)
                doubts += check_floating(self._turbine, sea)
            self.notes += doubts
            labels: dict[str, str | float] = {"sea_state": self._entry.state}
            labels |= {"misalignment": angle, "water_level": level, **_size_labels(sea.waves)}
            cell = state._asdict() if state and self._is_scattered else {}
            keys = {"misalignments": [angle], "levels": [level], **cell}
            size = "hs{height:g}_tp{period:g}_".format(**cell) if cell else ""
            words = f"{size}mis{angle + 0:g}" + (f"_level{level:g}" if level else "")
            weight = states[state, angle] * len(states)
            found.append(SeaCondition(sea, weight, words, labels | {"sea_weight": weight}, keys))
        return found

    @property
    def _is_scattered(self) -> bool:
        entry = self._entry
        return entry.state == "joint" and not entry.sources and bool(self._climate.scatter)

    @cached_property
    def _own(self) -> Sea | None:
        """The sea of the turbine's files, if the case gives no normal one."""
        if self._site.sources or self._entry.sources:
            return None
        if self._entry.state not in ("normal", "joint"):
            return None
        site = self._turbine.site
        for note in site.sea_notes:
            require(
                note.kind != "unsupported", "sea", f"the turbine's own is of no use: {note.text}"
            )
        cause = "needs height and period, states or scatter, since the turbine's files give no sea"
        require(site.sea, "sea", cause)
        self.notes += site.sea_notes
        return site.sea

    def _states(self, speed: float, speeds: list[float]) -> dict[tuple[State | None, float], float]:
        """With their misalignments, and the share of each pair."""
        entry, climate = self._entry, self._climate
        direction = self._keys.direction
        if direction is None:
            direction = round(math.degrees(self._own.direction), 6) if self._own else 0.0
        angles = dict.fromkeys(entry.misalignments or [direction], 1.0)
        if entry.state == "joint" and not entry.misalignments:
            angles = climate.misalignments or angles
        cells: dict[Any, float] = {(self._state(speed), None): 1.0}
        if self._is_scattered and climate.scatter:
            cells = climate.scatter.given(speed, speeds)
        shares: dict[tuple[State | None, float], float] = {}
        for (state, own), share in cells.items():
            among = angles if own is None or entry.misalignments else {own: 1.0}
            for angle, part in among.items():
                added = share * part / sum(among.values())
                shares[state, angle] = shares.get((state, angle), 0.0) + added
        return shares

    def _state(self, speed: float) -> State | None:
        entry, climate = self._entry, self._climate
        if entry.height is not None:
            return State(entry.height, entry.period or 1.0)
        if entry.files:
            return None
        if entry.state == "still":
            return State(0.0, 1.0)
        table = climate.severe if entry.state == "severe" else climate.normal
        if self._storm:
            return State(self._storm.height, self._storm.period)
        if table is None:
            return None
        low, high = table.wind_speed[[0, -1]]
        if low < high and not low - 1 <= speed <= high + 1:
            text = f"its states cover {low:g} to {high:g} m/s; runs outside that take the nearest"
            self.notes.append(Note("warning", "sea", text, "Add rows for those wind speeds"))
        return table.at(speed)

    @cached_property
    def _storm(self) -> StormKeys | None:
        """The 50-year sea stands in for a lesser one that is not given."""
        state, site = self._entry.state, self._site
        if state not in ("severe", "extreme_1", "extreme_50") or self._entry.sources:
            return None
        if state != "extreme_50" and getattr(site, state):
            return site.extreme_1 if state == "extreme_1" else None
        if site.extreme_50 is None:
            others = "" if state == "extreme_50" else f", or sea.{state}"
            raise InputError(f"needs sea.extreme_50, the site's 50-year height and period{others}")
        if state != "extreme_50":
            text = "is not given, so the 50-year sea stands in, which is on the safe side"
            self.notes.append(Note("assumed", f"sea.{state}", text, "Give it for lower loads"))
        return site.extreme_50

    @cached_property
    def _levels(self) -> list[float]:
        asked, known = self._entry.levels, self._site.levels
        if not isinstance(asked, str):
            return list(dict.fromkeys(asked))
        ends = None if asked == "mean" else getattr(known, asked)
        if asked != "mean" and ends is None:
            ends = known.normal
            text = f"is not given, so the {'normal range' if ends else 'mean level'} stands in"
            self.notes.append(Note("assumed", f"sea.levels.{asked}", text, "Give the site's range"))
        return list(dict.fromkeys(ends or [0.0]))

    def _sea(self, state: State | None, angle: float, level: float, speed: float) -> Sea:
        keys, base = self._keys, self._own or Sea()
        second_order = base.second_order
        if keys.second_order is not None:
            second_order = SecondOrder() if keys.second_order else None
        waves = self._waves(state, self._water.column + level)
        steep = Sea(waves=waves).has_stream_function
        stretching = self._entry.stretching if steep else keys.stretching or base.stretching
        return Sea(
            waves=waves,
            direction=radians(angle),
            currents=self._currents(radians(angle), speed),
            tide=level,
            stretching=stretching or "wheeler",
            second_order=None if steep and isinstance(waves, RegularWave) else second_order,
        )

    def _waves(self, state: State | None, depth: float) -> Waves | None:
        keys = self._keys
        if state and not state.height:
            return None
        waves = IrregularWaves(height=state.height, period=state.period) if state else self._given
        if keys.waves in ("regular", "stream_function"):
            size = _size_labels(waves).values()
            require(size and not (keys.files and not state), "waves", "needs a height and a period")
            height, period = size
            return RegularWave(
                height, period, 0, "linear" if keys.waves == "regular" else keys.waves
            )
        if not isinstance(waves, IrregularWaves):
            return waves
        changes: dict[str, Any] = {"repeat": None, "ranlux_harmonics": None}
        if (keys.spectrum or "").lower() == "pierson_moskowitz" or keys.peak_shape:
            changes["peak_shape"] = keys.peak_shape or 1.0
        if spread := keys.spreading:
            changes["spreading"] = Spreading(
                spread.exponent, radians(spread.width_deg), spread.directions
            )
        if "random_amplitudes" in keys.model_fields_set:
            changes["random_amplitudes"] = keys.random_amplitudes
        extreme = None
        if asked := self._entry.extreme_wave:
            extreme, notes = largest_wave(
                asked, self._storm, waves.height, depth, self._gravity, self._duration
            )
            self.notes += notes
        return replace(waves, extreme=extreme, **changes)

    @cached_property
    def _given(self) -> Waves | None:
        """Those of a file, where there is no state."""
        files = self._entry.files or self._site.files
        if "elevations" in files:
            waves: MeasuredWaves = read_elevations(Path(files["elevations"]))
            if (length := waves.step * len(waves.elevation)) < self._duration - waves.step:
                text = f"lasts {length:g} s, and then repeats"
                self.notes.append(Note("warning", "sea.elevations", text, "Give a longer history"))
            return waves
        if "spectrum" in files:
            table = read_spectrum(Path(files["spectrum"]))
            height, period = height_and_period(table)
            return IrregularWaves(height=height, period=period, table=table)
        return self._own.waves if self._own else None

    def _currents(self, heading: float, speed: float) -> tuple[Current, ...]:
        keys, kind = self._keys, self._entry.currents
        if self._entry.current is None and (kind == "none" or self._entry.state == "still"):
            return ()
        if self._own and keys.current is None:
            return self._own.currents
        tidal = keys.current
        if kind == "extreme" and self._storm and self._entry.current is None:
            tidal = tidal if self._storm.current is None else self._storm.current
        if tidal is None or (kind == "extreme" and self._storm and self._storm.current is None):
            text = f"the {kind} current is {tidal or 0:g} m/s, beside the one that the wind drives"
            self.notes.append(Note("assumed", "sea", text, "Give the site's current"))
        direction = heading if keys.current_direction is None else radians(keys.current_direction)
        driven = _DRIVEN_SHARE * speed * (10 / self._turbine.hub_height) ** OFFSHORE_SHEAR
        currents = [Current(tidal or 0.0, direction)]
        if kind != "none":
            currents.append(Current(round(driven, 6), exponent=1.0, depth=_DRIVEN_DEPTH))
        return tuple(current for current in currents if current.speed)


def _size_labels(waves: Waves | None) -> dict[str, float]:
    if isinstance(waves, RegularWave | IrregularWaves):
        return {"wave_height": waves.height, "wave_period": waves.period}
    return {}
