"""The wind that a turbine's class implies. A single run needs only this, and so no pydantic."""

import hashlib
from math import radians
from typing import Any

from aerolast.basics.notes import Note
from aerolast.model.turbine import Turbine
from aerolast.wind import iec
from aerolast.wind.definition import TURBULENT_MODELS, WindDefinition, WindModel
from aerolast.wind.grid import SHORTEST_PERIOD

DEFAULT_TRANSIENT = 60.0  # s
_ASSUMED_WIND_CLASS = "I"
_ASSUMED_TURBULENCE_CLASS = "A"


def site_class(
    turbine: Turbine,
    name: str | None = None,
    turbulence: str | None = None,
    intensity: float | None = None,
    edition: int = 4,
    **figures: float | None,
) -> tuple[iec.WindClass, list[Note]]:
    """What is not given is the turbine's. A fixed `intensity` makes a turbulence class needless."""
    name, turbulence = name or turbine.wind_class, turbulence or turbine.turbulence_class
    notes = []
    if name is None and figures.get("reference_speed") is None:
        text = f"the turbine's files give none, so it is {_ASSUMED_WIND_CLASS}"
        notes.append(Note("assumed", "wind class", text, "Give wind.wind_class in a case file"))
    if turbulence is None and (figures.get("reference_intensity") or intensity) is None:
        text = f"the turbine's files give none, so it is {_ASSUMED_TURBULENCE_CLASS}"
        advice = "Give wind.turbulence_class in a case file"
        notes.append(Note("warning", "turbulence class", text, advice))
    name, turbulence = name or _ASSUMED_WIND_CLASS, turbulence or _ASSUMED_TURBULENCE_CLASS
    return iec.wind_class(name, turbulence, edition=edition, **figures), notes


def wind_for(
    turbine: Turbine, model: WindModel, speed: float, seed: int, duration: float, **fields: Any
) -> WindDefinition:
    """Runs of up to ten minutes get equal definitions, and so share their turbulence."""
    return WindDefinition(
        model=model,
        speed=speed,
        hub_height=turbine.hub_height,
        rotor_diameter=2 * turbine.rotor_radius,
        duration=max(duration, SHORTEST_PERIOD),
        seed=field_seed(model, speed, seed) if model in TURBULENT_MODELS else seed,
        **fields,
    )


def field_seed(model: str, speed: float, seed: int) -> int:
    """One seed gives unrelated turbulence or waves at each speed, whatever else the batch holds."""
    text = f"{model} {float(speed):.6f} {seed}"
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:6])


def describe_wind(definition: WindDefinition) -> Note:
    """The conditions that the user may have left to the defaults."""
    parts = [f"shear exponent {definition.shear_exponent:g}"]
    parts.append(f"upflow {definition.upflow / radians(1):g} deg")
    if definition.turbulent and definition.wind_class:
        grid = definition.plan_grid()
        reference = f"Iref {definition.wind_class.reference_intensity:g}"
        fixed = definition.turbulence_intensity
        if definition.model == "ewm_turbulent" and fixed is None:
            fixed = iec.EXTREME_INTENSITY
        parts.append(reference if fixed is None else f"turbulence intensity {fixed:g}")
        points = f"{grid.lateral_points} x {grid.vertical_points} points"
        parts.append(f"{definition.spectrum.title()} spectra on {points} at {grid.time_step:g} s")
        if definition.spectrum == "kaimal":
            parts.append(f"v and w {'' if definition.transverse_coherence else 'not '}coherent")
    return Note(
        "assumed",
        f"{definition.model} wind",
        ", ".join(parts),
        "Change these under 'wind' in a case file",
    )
