"""Test rigs as turbines: all that is not under test is rigid and weighs next to nothing."""

from dataclasses import replace

import numpy as np

from aerolast.model.aerodynamics import AeroSections, Polar
from aerolast.model.axis import Axis
from aerolast.model.beam import RIGID, Beam, FirstModeDamping, RigidBody, Sections
from aerolast.model.floating.platform import Platform
from aerolast.model.offshore.sea import Water
from aerolast.model.turbine import (
    Blade,
    Drivetrain,
    Environment,
    Hub,
    Nacelle,
    Tower,
    TowerShape,
    Turbine,
)
from aerolast.wind.field import MeanFlow, WindField

UNDAMPED, ENDS, HEIGHT = FirstModeDamping(0, 0, 0), np.array([0.0, 1.0]), 3.0
CALM = WindField(mean=MeanFlow(reference_height=HEIGHT, speed=0.0))


def straight(length: float) -> Axis:
    return Axis(np.outer(ENDS, [0, 0, length]), np.zeros(2))


def rod(length: float) -> Beam:
    unit = np.array([np.eye(6)] * 2)
    return Beam(straight(length), Sections(ENDS, unit, 1e-3 * unit), UNDAMPED, assumed_modes=RIGID)


def bare_blade(beam: Beam) -> Blade:
    """With no air loads."""
    polar = Polar(np.array([-np.pi, 0, np.pi]), *np.zeros((3, 3)))
    outline = AeroSections(ENDS, np.full(2, 0.1), np.zeros(2), beam.axis.points, (polar, polar))
    return Blade(beam, outline)


def on_post(name: str, blade: Blade, hub_radius: float = 0.0, air_density: float = 0.0) -> Turbine:
    return Turbine(
        name=name,
        blade=blade,
        hub=Hub(radius=hub_radius, cone=0.0, mass=0.0, axial_inertia=0.0),
        drivetrain=Drivetrain(generator_inertia=0.0),
        nacelle=Nacelle(
            body=RigidBody(0.0, np.zeros(3), np.zeros((3, 3))),
            rotor_centre=np.array([-1.0, 0, 0]),
            tilt=0.0,
        ),
        tower=Tower(
            rod(HEIGHT), TowerShape(HEIGHT * ENDS, np.full(2, 0.1), np.zeros(2)), base_height=0.0
        ),
        regulation=None,
        environment=Environment(air_density=air_density),
    )


def afloat(name: str, platform: Platform, water: Water, gravity: float) -> Turbine:
    still = Environment(air_density=0.0, gravity=gravity)
    turbine = on_post(name, bare_blade(rod(1.0)))
    return replace(turbine, platform=platform, water=water, environment=still)
