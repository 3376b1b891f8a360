"""A case file's `wind`, and the wind definitions that it gives for a turbine."""

from dataclasses import replace

from aerolast.basics.notes import Note
from aerolast.case.defaults import site_class, wind_for
from aerolast.case.overrides import given
from aerolast.formats.wind.definition import WindConditions
from aerolast.model.turbine import Turbine
from aerolast.wind import iec
from aerolast.wind.definition import (
    WindDefinition,
    WindModel,
    build_wind,
)
from aerolast.wind.field import WindField


class WindSection(WindConditions):
    """What is left out comes from the turbine's class and from the load case."""

    def over(self, other: "WindSection") -> "WindSection":
        """The other section, with these keys in place of its own."""
        grid = other.grid.model_copy(update=given(self.grid))
        return other.model_copy(update=given(self) | {"grid": grid})

    def site_class(self, turbine: Turbine, edition: int = 4) -> tuple[iec.WindClass, list[Note]]:
        classes = self.wind_class, self.turbulence_class, self.turbulence_intensity
        return site_class(turbine, *classes, edition, **self.class_figures)

    def definition(
        self, turbine: Turbine, model: WindModel, speed: float, seed: int, duration: float
    ) -> WindDefinition:
        site = self.site_class(turbine)[0] if model != "steady" else None
        fields = self.definition_fields()
        return wind_for(turbine, model, speed, seed, duration, wind_class=site, **fields)


def without_turbulence(definition: WindDefinition) -> WindField:
    """The mean flow, which costs nothing to build."""
    if definition.turbulent:
        speed, shear = definition.hub_speed, definition.shear_exponent
        definition = replace(definition, model="steady", speed=speed, shear=shear)
    return build_wind(definition)
