"""A run's initial state."""

from dataclasses import replace
from itertools import chain

import numpy as np

from aerolast.basics.checks import Array
from aerolast.basics.errors import NotConverged
from aerolast.basics.notes import Note
from aerolast.control.built_in.assembly import InitialOperation
from aerolast.control.choices import BuiltInController
from aerolast.control.events import GeneratorOn, StartUp
from aerolast.model.turbine import Turbine, per_blade
from aerolast.numerics.records import blade_lanes
from aerolast.numerics.spatial import rotation
from aerolast.solver.assembly import Discretisation, build_system
from aerolast.solver.evaluation import evaluate_held, evaluate_settled, set_operation
from aerolast.solver.scenario import Scenario, Start
from aerolast.solver.steady.equilibrium import Equilibrium
from aerolast.solver.system import System
from aerolast.solver.tuning.regulator import tune
from aerolast.structure.devices.assembly import damper_rows
from aerolast.structure.reduction import ReducedBeam
from aerolast.structure.tree import TEETER
from aerolast.wind.field import WindField

_AZIMUTH_DIFFERENCE = np.radians(25.0)  # wide, to see the 1P motion and not the turbulence


def initial_operation(
    turbine: Turbine, scenario: Scenario, parts: Discretisation, time: float
) -> InitialOperation:
    """The scenario's own start, or the point on the regulation trajectory at its mean wind."""
    start, regulated = scenario.start, isinstance(scenario.controller, BuiltInController)
    if start is not None:
        start = replace(start, pitch=per_blade(start.pitch, turbine.blade_count, "pitch"))
    if start is not None and not regulated:
        return InitialOperation(0.0, start.rotor_speed, start.pitch, 0.0, scenario.yaw)
    wind = _mean_axial_wind(turbine, scenario, parts, time)
    tuning = tune(turbine)
    point = tuning.point(max(wind, 0.5 * tuning.settings.cut_in))
    torque = max(point.torque * turbine.drivetrain.gearbox_efficiency, 0.0)
    if any(isinstance(event, GeneratorOn | StartUp) for event in scenario.events):
        torque = 0.0
    if start is None:
        pitch = (point.pitch,) * turbine.blade_count
        return InitialOperation(wind, point.rotor_speed, pitch, torque, scenario.yaw)
    if start.rotor_speed < point.rotor_speed:
        torque *= (max(start.rotor_speed, 0.0) / point.rotor_speed) ** 2 if torque else 0.0
    return InitialOperation(wind, start.rotor_speed, start.pitch, torque, scenario.yaw)


def set_initial_state(
    system: System,
    parts: Discretisation,
    operation: InitialOperation,
    start: Start | None,
    time: float,
) -> tuple[Note, ...]:
    start = start or Start(rotor_speed=operation.rotor_speed, pitch=operation.pitch)
    start = replace(start, pitch=operation.pitch)
    notes: tuple[Note, ...] = ()
    if start.deflected:
        try:
            _deflect(system, start, operation.yaw, time)
        except NotConverged:
            text = (
                "no equilibrium was found, so the run starts undeflected and needs time to settle"
            )
            notes = (Note("warning", "initial state", text, "Discard a longer transient"),)
            system.tree.coordinates.array[:] = 0.0
    set_operation(system, start.rotor_speed, start.pitch, start.azimuth, operation.yaw)
    _displace(system.tree.tower.coordinates.array, parts.tower, np.array([start.tower_top]))
    downwind, lag = start.blade_tips
    tips = [rotation(2, pitch)[:2, :2] @ [lag, -downwind] for pitch in start.pitch]
    _displace(system.tree.blades.coordinates.array, parts.blade, np.array(tips))
    coordinates = system.tree.coordinates.array
    coordinates[parts.tower.size + TEETER] = start.teeter * system.tree.teeter.free
    for row, travel in zip(
        chain(*damper_rows(parts.tower, parts.blade)), start.damper_travel, strict=False
    ):
        coordinates[row] += travel
    if rows := parts.tower.hull_rows:
        coordinates[rows] = _shifted_hull(coordinates[rows, 0], start.platform)[:, None]
    evaluate_settled(system, time)
    return notes


def _shifted_hull(coordinates: Array, offsets: tuple[float, ...]) -> Array:
    """The angles are about x, then y, then z; the coordinates, Cayley's vector."""
    half = coordinates[3:] / 2
    for turn in np.diag(np.tan(np.divide(offsets[3:], 2))):  # Rodrigues's rule of composition
        half = (turn + half + np.cross(turn, half)) / (1 - turn @ half)
    return np.concatenate([coordinates[:3] + offsets[:3], 2 * half])


def _deflect(system: System, start: Start, yaw: float, time: float) -> None:
    """Static equilibrium, moving as that equilibrium does with the azimuth."""
    equilibrium, tree = Equilibrium.of_turbine(system), system.tree
    shapes = []
    for shift in (-_AZIMUTH_DIFFERENCE, _AZIMUTH_DIFFERENCE, 0.0) if start.rotor_speed else (0.0,):
        set_operation(system, start.rotor_speed, start.pitch, start.azimuth + shift, yaw)
        equilibrium.solve(time)
        shapes.append(tree.blades.coordinates.array.copy())
    if start.rotor_speed:
        per_radian = (shapes[1] - shapes[0]) / (2 * np.sin(_AZIMUTH_DIFFERENCE))
        tree.blades.rates.array[:] = per_radian * start.rotor_speed


def _displace(coordinates: Array, beam: ReducedBeam, tips: Array) -> None:
    """Move each lane's tip along x and y, in the first bending mode of each direction."""
    modes = [beam.families.index(family) for family in "xy" if family in beam.families]
    amplitudes = np.linalg.pinv(beam.tip_motion[:2, modes]) @ tips.T
    coordinates[modes] += blade_lanes(amplitudes.reshape(len(modes), len(tips)))


def _mean_axial_wind(
    turbine: Turbine, scenario: Scenario, parts: Discretisation, time: float
) -> float:
    system = build_system(turbine, parts, _without_turbulence(scenario.wind))
    set_operation(system, 0.0, 0.0, yaw=scenario.yaw)
    evaluate_held(system, time)
    return system.rotor.disk.wind_speed


def _without_turbulence(field: WindField) -> WindField:
    box = field.box
    if box is None or not box.includes_mean:
        return replace(field, box=None)
    mean = box.velocity.mean(axis=0, dtype=np.float64).astype(np.float32)
    return replace(field, box=replace(box, velocity=np.stack([mean, mean]), periodic=True))
