"""A wind in the terms of IEC 61400-1, and the field that it stands for."""

from dataclasses import dataclass, field
from functools import partial
from math import radians
from typing import Any, Literal, get_args

from aerolast.basics.checks import require, require_finite, require_not_negative, require_positive
from aerolast.basics.errors import InputError
from aerolast.wind import gusts, iec
from aerolast.wind.field import MeanFlow, TurbulenceBox, WindField
from aerolast.wind.grid import Grid, GridOptions, plan_grid

WindModel = Literal[
    "steady", "ntm", "etm", "ewm_steady", "ewm_turbulent", "eog", "edc", "ecd", "ews"
]
Spectrum = Literal["kaimal", "mann"]
ShearPlane = Literal["vertical", "horizontal"]

TURBULENT_MODELS = ("ntm", "etm", "ewm_turbulent")
EXTREME_MODELS = ("ewm_steady", "ewm_turbulent")
_FASTEST_WIND = 150.0  # m/s


@dataclass(frozen=True, kw_only=True)
class WindDefinition:
    """All that a wind depends on: equal definitions give equal fields. Yaw is no part of it."""

    model: WindModel = "steady"
    speed: float | None = None  # m/s at the hub; None: the class's, for the extreme wind models
    hub_height: float  # m
    rotor_diameter: float  # m
    wind_class: iec.WindClass | None = None  # needed where the model takes a figure from it
    return_period: int = 50  # years, 1 or 50, of the extreme wind models
    shear: float | None = None  # the power law's exponent; None: the standard's for the model
    veer: float = 0.0  # rad/m, anticlockwise with height, seen from above
    upflow: float = 0.0  # rad
    direction: float = 0.0  # rad that the wind blows towards, anticlockwise from +x
    turbulence_intensity: float | None = None  # sigma1 / speed, in place of the model's

    duration: float = 600.0  # s; the period of turbulence, if it is 600 s or more
    seed: int = 1
    spectrum: Spectrum = "kaimal"
    rescale: bool = True  # give the hub all of sigma1, though the box's band is finite
    grid: GridOptions = field(default_factory=GridOptions)

    gust_start: float = 10.0  # s
    gust_sign: int = 1  # +1: the wind turns anticlockwise, or grows at the top or on the left
    shear_plane: ShearPlane = "vertical"  # of the extreme wind shear

    transverse_coherence: bool = True  # of Kaimal's v and w; False: none, as in TurbSim

    def __post_init__(self) -> None:
        for name, choices in (
            ("model", get_args(WindModel)),
            ("spectrum", get_args(Spectrum)),
            ("shear_plane", get_args(ShearPlane)),
            ("gust_sign", (1, -1)),
            ("return_period", (1, 50)),
        ):
            rule = f"must be one of {', '.join(map(str, choices))}, but is {getattr(self, name)!r}"
            require(getattr(self, name) in choices, name, rule)
        require_positive(self, "hub_height", "rotor_diameter", "duration")
        require_not_negative(self, "speed", "turbulence_intensity")
        require_finite(self, "shear", "veer", "upflow", "direction", "gust_start")
        self._check_ranges()
        self._check_model()

    def _check_ranges(self) -> None:
        require(self.rotor_diameter >= 1, "rotor_diameter", "must be at least 1 m")
        clear = self.rotor_diameter < 2 * self.hub_height
        require(clear, "rotor_diameter", f"reaches the ground from a hub at {self.hub_height:g} m")
        require(self.hub_speed <= _FASTEST_WIND, "speed", f"must be at most {_FASTEST_WIND:g} m/s")
        require(abs(self.shear_exponent) <= 1, "shear", "is an exponent, and must be -1 to 1")
        require(abs(self.upflow) < radians(45), "upflow", "must be less than 45 deg")
        fraction = (self.turbulence_intensity or 0) <= 1
        require(fraction, "turbulence_intensity", "is a fraction, not per cent")
        for name, most in (("hub_height", 1e4), ("duration", 1e9), ("gust_start", 1e9)):
            require(abs(getattr(self, name)) <= most, name, f"must be at most {most:g}")
        require(abs(self.seed) < 2**63, "seed", "must fit in 64 bits")

    def _check_model(self) -> None:
        """Find now what `build_wind` would find in the middle of a batch."""
        if self.model in ("steady", "ewm_steady"):
            return
        require(self.hub_speed >= 0.1, "speed", f"must be at least 0.1 m/s for {self.model}")
        if self.turbulent:
            require(self.deviation >= 0, "speed", "is too low for this class's extreme turbulence")
            self.plan_grid()
            possible = self.transverse_coherence or self.spectrum == "kaimal"
            require(possible, "transverse_coherence", "can be false with Kaimal's spectra alone")
        else:
            _gust_histories(self)

    @property
    def turbulent(self) -> bool:
        return self.model in TURBULENT_MODELS

    @property
    def hub_speed(self) -> float:
        """The mean speed at the hub, before any gust, m/s."""
        if self.speed is not None:
            return self.speed
        require(self.model in EXTREME_MODELS, "speed", f"is required for {self.model}")
        return _class_of(self).extreme_speed(self.return_period, steady=not self.turbulent)

    @property
    def shear_exponent(self) -> float:
        if self.shear is not None:
            return self.shear
        return iec.EXTREME_SHEAR if self.model in EXTREME_MODELS else iec.NORMAL_SHEAR

    @property
    def deviation(self) -> float:
        """sigma1, m/s: of the turbulence, or of the normal turbulence that sizes a gust."""
        if self.model in ("steady", "ewm_steady"):
            return 0.0
        if self.turbulence_intensity is not None:
            return self.turbulence_intensity * self.hub_speed
        if self.model == "ewm_turbulent":
            return iec.EXTREME_INTENSITY * self.hub_speed
        if self.model == "etm":
            return _class_of(self).extreme_deviation(self.hub_speed)
        return _class_of(self).normal_deviation(self.hub_speed)

    def plan_grid(self) -> Grid:
        return plan_grid(self.grid, self.hub_height, self.rotor_diameter, self.duration)


def build_wind(definition: WindDefinition) -> WindField:
    """The box, if there is one, is periodic and holds fluctuations only."""
    mean: dict[str, Any] = {
        "reference_height": definition.hub_height,
        "reference_length": definition.rotor_diameter,
        "speed": definition.hub_speed,
        "shear_exponent": definition.shear_exponent,
        "upflow": definition.upflow,
        "veer": definition.veer,
    }
    if definition.model in gusts.GUST_DURATIONS:
        mean["time"] = definition.gust_start + gusts.gust_times(definition.model)
        mean |= _gust_histories(definition)
    box = _turbulence_box(definition) if definition.turbulent else None
    return WindField(mean=MeanFlow(**mean), box=box, heading=definition.direction)


def _class_of(definition: WindDefinition) -> iec.WindClass:
    if definition.wind_class is None:
        raise InputError(f"is required for {definition.model}", "wind_class")
    return definition.wind_class


def _gust_histories(definition: WindDefinition) -> dict[str, Any]:
    """The fields of `MeanFlow` that the gust changes."""
    sign = definition.gust_sign
    conditions = gusts.GustConditions(
        speed=definition.hub_speed,
        deviation=0.0 if definition.model == "ecd" else definition.deviation,
        diameter=definition.rotor_diameter,
        scale=iec.turbulence_scale(definition.hub_height),
    )
    if definition.model == "eog":
        ceiling = _class_of(definition).extreme_speed(1, steady=True)
        rule = f"must be under the class's one-year gust, {ceiling:g} m/s"
        require(conditions.speed < ceiling, "speed", rule)
        return {"gust": gusts.operating_gust(conditions, ceiling)}
    if definition.model == "edc":
        return {"direction": sign * gusts.direction_change(conditions)}
    if definition.model == "ecd":
        gust, direction = gusts.coherent_gust(conditions)
        return {"gust": gust, "direction": sign * direction}
    name = "vertical_gradient" if definition.shear_plane == "vertical" else "lateral_gradient"
    return {name: sign * gusts.extreme_shear(conditions)}


def _turbulence_box(definition: WindDefinition) -> TurbulenceBox:
    from aerolast.wind.kaimal import kaimal_turbulence
    from aerolast.wind.mann import mann_turbulence

    grid = definition.plan_grid()
    kaimal = partial(kaimal_turbulence, transverse_coherence=definition.transverse_coherence)
    generate = mann_turbulence if definition.spectrum == "mann" else kaimal
    velocity = generate(
        grid,
        speed=definition.hub_speed,
        deviation=definition.deviation,
        scale=iec.turbulence_scale(definition.hub_height),
        seed=definition.seed % 2**64,  # TurbSim's users bring negative seeds
        rescale=definition.rescale,
    )
    return TurbulenceBox(
        velocity=velocity,
        time_step=grid.time_step,
        lateral_step=grid.lateral_step,
        vertical_step=grid.vertical_step,
        bottom=grid.bottom,
        advection_speed=definition.hub_speed,
        periodic=True,
    )
