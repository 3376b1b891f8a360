"""The first-order equations of the settled system, in the blades' own rotating coordinates."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import cycle

import numpy as np

from aerolast.basics.checks import Array
from aerolast.linear.aero_basis import AeroBasis, every_state, leading_shapes
from aerolast.linear.layout import GENERATOR, Layout
from aerolast.linear.mode import Complex
from aerolast.linear.radiation import modal_memory
from aerolast.linear.sensors import output_names, read_outputs
from aerolast.linear.state_space import StateSpace, on_each_blade
from aerolast.model.regulation import Regulation
from aerolast.model.turbine import Turbine
from aerolast.solver.linearisation import AERO_STATES, Derivatives, Linearisation
from aerolast.solver.system import System

GENERATOR_SPEED = "generator speed"  # on the slow shaft, like its torque
PITCH_STATES = ("pitch", "pitch rate")

# Where the response to wind, pitch and rotor speed is sampled, as shares of rotor speed.
_SLOW_SHARES = (0.02, 0.3)
_PITCH_SCALE = 0.1  # rad that load the rotor about as much as its wind does
_SLOWEST_VIBRATION = 0.1  # rad/s

_Samples = tuple[Array, Complex, Array]  # as `leading_shapes` takes them


@dataclass(frozen=True, eq=False)
class Motion:
    """Derivatives by all but the aerodynamic states."""

    coordinates: Derivatives
    rates: Derivatives
    accelerations: Derivatives
    wind: Derivatives
    pitch: Derivatives  # the blades' angles, then their rates and accelerations

    def damped(self, more: Array | float) -> "Motion":
        """With a matrix added to the structure's damping."""
        return replace(self, rates=replace(self.rates, forces=self.rates.forces - more))


class Equations:
    def __init__(self, turbine: Turbine, system: System, layout: Layout, *, outputs: bool) -> None:
        self._turbine, self._system, self._layout = turbine, system, layout
        self._probe = Linearisation(system, layout.rows)
        self._sensors = partial(read_outputs, system) if outputs else None
        self._memory = modal_memory(turbine) if layout.flexible_tower else None
        self._count = count = turbine.blade_count
        self._coordinates = [*layout.support, *on_each_blade(layout.blade_coordinates, count)]
        self._inputs = ("wind_speed", "generator_torque", *on_each_blade(["pitch_demand"], count))

    def differentiate(self) -> Motion:
        probe = self._probe
        pitch = [item for name in ("angle", "rate", "acceleration") for item in probe.pitch(name)]
        groups = probe.coordinates(), probe.rates(), probe.accelerations(), [probe.wind_speed()]
        return Motion(*(probe.derivatives(group, self._sensors) for group in (*groups, pitch)))

    def aero_basis(
        self, motion: Motion, wind_speed: float, rotor_speed: float, *, reduced: bool
    ) -> AeroBasis:
        nodes = self._system.rotor.count
        if self._system.rotor.air_density == 0:
            return AeroBasis((), np.zeros((0, nodes)), np.zeros((0, nodes)))
        if not reduced:
            return every_state(nodes, len(AERO_STATES))
        # On a turning rotor the blades are alike, so one stands for all.
        blades = [0] if rotor_speed else list(range(self._count))
        samples = [self._vibrations(motion, blades)]
        if rotor_speed:
            samples += self._drifts(motion, wind_speed, rotor_speed)
        joined = (np.concatenate(parts) for parts in zip(*samples, strict=True))
        return leading_shapes(self._probe.node_dynamics()[blades], *joined)

    def _vibrations(self, motion: Motion, blades: list[int]) -> _Samples:
        """Each coordinate at its own frequency, with unit energy."""
        support, size = len(self._layout.rows), self._layout.blade.beam.size
        swinging = np.arange(len(self._layout.support_modes))
        own = np.array(
            [[*swinging, *(support + blade * size + np.arange(size))] for blade in blades], int
        ).T
        mass, stiffness = (
            abs(np.diag(part.forces))[own[:, 0]]
            for part in (motion.accelerations, motion.coordinates)
        )
        frequencies = np.sqrt(stiffness / mass).clip(_SLOWEST_VIBRATION)[:, None, None, None]
        amplitudes = 1 / (frequencies * np.sqrt(mass)[:, None, None, None])
        moved, moving = (
            part.aero_rates[blades, :, :, own] for part in (motion.coordinates, motion.rates)
        )
        drives = amplitudes * (moved + 1j * frequencies * moving)
        return frequencies.ravel(), drives, amplitudes * self._probe.node_forces()[own]

    def _drifts(self, motion: Motion, wind_speed: float, rotor_speed: float) -> list[_Samples]:
        """Slow changes of wind, pitch and speed, against thrust and torque, all as shares."""
        causes = [
            wind_speed * motion.wind.aero_rates[:1, ..., 0],
            _PITCH_SCALE * motion.pitch.aero_rates[:1, ..., 0],
        ]
        if GENERATOR in self._layout.support:
            causes.append(
                rotor_speed * motion.rates.aero_rates[:1, ..., len(self._layout.rows) - 1]
            )
        area = np.pi * self._turbine.rotor_radius**2
        force = 0.5 * self._system.rotor.air_density * area * wind_speed**2
        thrust, torque = self._probe.node_thrust_and_torque()[:, None] / force
        return [
            (np.array([share * rotor_speed]), cause[None].astype(complex), effect[None])
            for share in _SLOW_SHARES
            for cause, effect in zip(causes, cycle([thrust, torque * rotor_speed / wind_speed]))
        ]

    def along_shapes(self, basis: AeroBasis) -> Derivatives:
        """Derivatives by the aerodynamic states."""
        shapes = [
            self._probe.aero_shape(kind, blade, shape)
            for blade in range(self._count)
            for kind, shape in zip(basis.kinds, basis.shapes, strict=True)
        ]
        return self._probe.derivatives(shapes, self._sensors)

    def state_space(self, motion: Motion, basis: AeroBasis, aero: Derivatives) -> StateSpace:
        states = self._state_names(basis)
        # Each of these gives its variables from the states and the inputs.
        shapes = self._count * len(basis.kinds)
        sizes = np.cumsum([len(self._coordinates)] * 2 + [shapes] + [self._count] * 2 + [1, 1])
        position, rate, lags, pitch, pitch_rate, wind, torque, demand = np.split(
            np.eye(len(states) + len(self._inputs)), sizes
        )
        pitch_acceleration = self._actuator(demand - pitch, pitch_rate)
        moves_mass = self._turbine.blade.beam.assumed_modes is None  # as in the time loop
        pitching = np.vstack([pitch, moves_mass * pitch_rate, moves_mass * pitch_acceleration])
        causes = np.vstack([position, rate, lags, wind, pitching])
        effects = (motion.coordinates, motion.rates, aero, motion.wind, motion.pitch)
        forces = np.hstack([effect.forces for effect in effects]) @ causes
        generator = [index for index, name in enumerate(states) if name == GENERATOR]
        forces[generator] -= torque / self._turbine.drivetrain.gearbox_efficiency
        acceleration = np.linalg.solve(-motion.accelerations.forces, forces)
        if self._memory:
            mass, hull = -motion.accelerations.forces, self._layout.tower.beam.hull_rows
            acceleration = self._memory.acting_on(acceleration, rate, mass, hull)
        lag_rates = np.hstack([basis.project(effect.aero_rates) for effect in effects]) @ causes
        change = np.vstack([rate, acceleration, lag_rates, pitch_rate, pitch_acceleration])
        outputs = np.hstack([effect.outputs for effect in effects]) @ causes
        outputs += motion.accelerations.outputs @ acceleration
        # No steady force depends on the azimuth.
        kept = np.delete(np.arange(len(states)), generator)
        return StateSpace(
            A=change[np.ix_(kept, kept)],
            B=change[kept, len(states) :],
            C=outputs[:, kept],
            D=outputs[:, len(states) :],
            states=tuple(states[index] for index in kept),
            inputs=self._inputs,
            outputs=output_names(self._count) if self._sensors else (),
        )

    def _actuator(self, error: Array, rate: Array) -> Array:
        settings = self._turbine.regulation or Regulation
        frequency, damping = settings.pitch_actuator_frequency, settings.pitch_actuator_damping
        return frequency**2 * error - 2 * damping * frequency * rate

    def _state_names(self, basis: AeroBasis) -> list[str]:
        layout = self._layout
        rates = [
            GENERATOR_SPEED if name == GENERATOR else f"{name} rate" for name in layout.support
        ]
        rates += on_each_blade([f"{name} rate" for name in layout.blade_coordinates], self._count)
        lags = [
            f"{AERO_STATES[kind].replace('_', ' ')} {basis.kinds[: index + 1].count(kind)}"
            for index, kind in enumerate(basis.kinds)
        ]
        pitch = [name for state in PITCH_STATES for name in on_each_blade([state], self._count)]
        return [*self._coordinates, *rates, *on_each_blade(lags, self._count), *pitch]
