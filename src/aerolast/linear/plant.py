"""A turbine that is brought to a steady state and linearised there, in the fixed frame."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from aerolast.aero.stall.choice import with_stall_model
from aerolast.basics.checks import Array
from aerolast.basics.errors import NotConverged
from aerolast.linear.equations import Equations
from aerolast.linear.fixed_frame import HILL_AZIMUTHS, to_fixed_frame
from aerolast.linear.layout import lay_out
from aerolast.linear.state_space import StateSpace, averaged
from aerolast.model.turbine import Turbine
from aerolast.solver.assembly import build_system, discretise
from aerolast.solver.evaluation import aerodynamic_forces, set_operation
from aerolast.solver.scenario import Mesh
from aerolast.solver.steady.equilibrium import Equilibrium
from aerolast.solver.steady.rotor import axisymmetric
from aerolast.wind.field import MeanFlow, WindField

# Evenly from one blade to the next; their mean has none of the first three blade-passing harmonics.
_AZIMUTHS_UNDER_GRAVITY = 4


@dataclass(frozen=True)
class Point:
    wind_speed: float  # m/s
    rotor_speed: float  # rad/s
    pitch: float  # rad
    yaw_error: float = 0.0  # rad; this and the azimuth are for a parked rotor
    azimuth: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Setup:
    vacuum: bool = False
    parked: bool = False  # in a level wind from any side; else the wind is along the shaft
    rotor_only: bool = False  # tower and yaw bearing are rigid
    locked: bool = False  # the generator's speed is held
    gravity: bool = False
    all_states: bool = False  # every node keeps its own aerodynamic states
    outputs: bool = False  # C and D are wanted
    mesh: Mesh = field(default_factory=Mesh)


class Plant:
    def __init__(self, turbine: Turbine, setup: Setup) -> None:
        if turbine.platform and not setup.rotor_only:  # its weight and buoyancy hold it
            setup = replace(setup, gravity=True)
        self.turbine, self.setup = turbine, setup
        self.layout = lay_out(turbine, setup.mesh, rotor_only=setup.rotor_only, locked=setup.locked)
        wind = WindField(
            mean=MeanFlow(reference_height=turbine.hub_height, speed=np.ones(1)),
            inclination=0.0 if setup.parked else -turbine.nacelle.tilt,
        )
        parts = discretise(turbine, setup.mesh)
        ideal, self.notes = with_stall_model(
            _idealised(turbine, setup), parked=setup.parked, linear=True
        )
        self._system = build_system(ideal, parts, wind)
        self._system.tree.induction.connected = not (setup.vacuum or setup.parked)
        self._equations = Equations(turbine, self._system, self.layout, outputs=setup.outputs)
        if setup.gravity or setup.parked:
            self._equilibrium = Equilibrium.of_turbine(self._system)
        else:
            self._equilibrium = Equilibrium.of_rotor(self._system)

    def linearise(self, point: Point) -> StateSpace:
        """Raises `NotConverged` where there is no steady state."""
        return self.dampable(point)(0.0)

    def dampable(self, point: Point) -> Callable[[Array | float], StateSpace]:
        """The model for any matrix that is added to the structure's damping."""
        count = _AZIMUTHS_UNDER_GRAVITY if self.setup.gravity and point.rotor_speed else 1
        blades = self.turbine.blade_count
        if blades < 3 and point.rotor_speed:
            count = HILL_AZIMUTHS // blades
        equations, settled, basis = self._equations, [], None
        for azimuth in point.azimuth + 2 * np.pi * np.arange(count) / (count * blades):
            self._settle(replace(point, azimuth=azimuth))
            motion = equations.differentiate()
            basis = basis or equations.aero_basis(
                motion, point.wind_speed, point.rotor_speed, reduced=not self.setup.all_states
            )
            settled.append((azimuth, motion, basis, equations.along_shapes(basis)))

        def damped(more: Array | float) -> StateSpace:
            models = []
            for azimuth, motion, basis, aero in settled:
                rotating = equations.state_space(motion.damped(more), basis, aero)
                models.append(to_fixed_frame(rotating, azimuth, point.rotor_speed, blades))
            model = averaged(models)
            if not np.isfinite(model.A).all():
                raise NotConverged("the steady state has no finite derivatives")
            return model

        return damped

    def second_order(self, point: Point) -> Array:
        """The structure's stiffness, damping and mass, with the blades as they stand."""
        self._settle(point)
        motion = self._equations.differentiate()
        parts = motion.coordinates, motion.rates, motion.accelerations
        return -np.stack([part.forces for part in parts])

    def torque(self, point: Point) -> float:
        """The steady aerodynamic torque, N m."""
        self._settle(point)
        return float(aerodynamic_forces(self._system)[1].sum())

    def _settle(self, point: Point) -> None:
        system = self._system
        flow = system.wind.history.array
        flow["speed"], flow["direction"] = point.wind_speed, -point.yaw_error
        set_operation(system, point.rotor_speed, point.pitch, point.azimuth)
        try:
            self._equilibrium.solve()
        except NotConverged:
            # The last solution may be a worse start than none.
            system.tree.coordinates.array[:] = 0.0
            system.rotor.states.array[:] = 0
            set_operation(system, point.rotor_speed, point.pitch, point.azimuth)
            self._equilibrium.solve()


def _idealised(turbine: Turbine, setup: Setup) -> Turbine:
    """Equal blades that do not feel the tower, so that the fixed frame sees no azimuth."""
    plain, environment = axisymmetric(turbine), turbine.environment
    return replace(
        plain,
        nacelle=turbine.nacelle,
        aero_models=replace(
            plain.aero_models,
            tower_drag=setup.parked and turbine.aero_models.tower_drag,
            nacelle_drag=setup.parked and turbine.aero_models.nacelle_drag,
        ),
        environment=replace(
            environment,
            gravity=environment.gravity * setup.gravity,
            air_density=0.0 if setup.vacuum else environment.air_density,
        ),
    )
