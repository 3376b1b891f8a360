"""Lays a platform's water out for the kernels, and sets it going."""

from collections.abc import Iterator

import numpy as np

from aerolast.basics.checks import Array, require
from aerolast.model.floating.platform import MOTIONS
from aerolast.model.offshore.sea import Sea
from aerolast.model.turbine import Turbine
from aerolast.numerics.records import Single, Table
from aerolast.sea.components import linear_components
from aerolast.sea.excitation import wave_loads
from aerolast.sea.field import build_kinematics
from aerolast.sea.radiation import Oscillators, fit_radiation
from aerolast.solver.floating.layout import build_members, build_oscillators
from aerolast.solver.floating.loads import load_platform
from aerolast.solver.floating.mooring import build_moorings, lump_lines, put_in_flow
from aerolast.solver.floating.records import Block, Floater
from aerolast.solver.offshore.records import Offshore
from aerolast.solver.output.channels import TENSIONS
from aerolast.solver.output.history import Channel
from aerolast.solver.scenario import Scenario
from aerolast.solver.system import System
from aerolast.structure.floating.strips import members_added_volume

_LONGEST_RISE = 60.0  # s, of the waves, within a run's transient


def build_floater(
    turbine: Turbine, stand_in: Array, sea: Sea | None, duration: float
) -> tuple[Offshore, Floater]:
    """For a static solution. Without gravity, the 6x6 stiffness `stand_in` holds the platform."""
    platform, water, gravity = turbine.platform, turbine.water, turbine.environment.gravity
    assert platform
    assert water
    sea, density, flow = sea or Sea(), water.density, platform.potential_flow
    tide, depth = sea.raised(water).level, sea.raised(water).column
    waves = linear_components(sea, depth, gravity, duration)
    members, coverage = build_members(platform, sea, waves, water, gravity)
    kinematics = build_kinematics(sea, water, gravity, duration, coverage)
    floater = Floater(
        stiffness=_block(platform.stiffness if gravity else stand_in),
        own_added_mass=_block(density * members_added_volume(platform)),
        damping=_block(platform.damping),
        quadratic_damping=_block(platform.quadratic_damping),
        members=members,
        tide=tide,
    )
    if gravity:
        floater.set(preload_force=platform.preload[:3], preload_moment=platform.preload[3:])
        floater.moorings = build_moorings(platform.mooring, water, gravity)
    loads, order = np.zeros((kinematics.instants, 6)), [3, 4, 2]
    if flow:
        loads = density * gravity * wave_loads(flow, waves, kinematics.instants)
        floater.set(
            buoyancy=density * gravity * flow.buoyancy[order],
            restoring=density * gravity * flow.restoring[np.ix_(order, order)].T,
            added_mass=_block(density * (flow.added_mass + flow.added_mass.T) / 2),
        )
    mean = loads.mean(axis=0)
    floater.set(drift_force=mean[:3], drift_moment=mean[3:])
    floater.waves = Table(Single, (loads - mean).astype(np.float32, order="C"), 6)
    return Offshore(plug_in=load_platform.address, sea=kinematics), floater


def fit_memory(turbine: Turbine) -> Oscillators | None:
    """It is kept, since it takes longer than a run."""
    flow = turbine.platform.potential_flow if turbine.platform else None
    if not (flow and flow.radiation):
        return None
    return fit_radiation(flow.radiation, tuple(flow.added_mass.ravel()))


def launch(system: System, turbine: Turbine, scenario: Scenario, time: float, step: float) -> None:
    """From a static solution to a run that starts at `time`, where the platform now is."""
    count = len(turbine.platform.mooring.lines) if turbine.platform else 0
    broken, water = scenario.broken_line, turbine.water
    require(not broken or broken.number <= count, "broken_line", f"there are {count} lines")
    if not (turbine.platform and water):
        return
    floater, hull, mooring = system.floater, system.tree.hull.body, turbine.platform.mooring
    gravity = turbine.environment.gravity
    floater.set(step=step, start=time, rise_time=min(-time / 2, _LONGEST_RISE), time=time - step)
    if memory := fit_memory(turbine):
        floater.oscillators = build_oscillators(memory, water.density, step)
    if mooring.dynamic and count and gravity:
        fairleads = np.array([line.fairlead for line in mooring.lines])
        offset = hull.view("position")[:, 0]
        ends = offset + fairleads @ hull.view("axes")[..., 0]
        lump_lines(floater.moorings, mooring, water, gravity, ends, step)
        if mooring.in_flow and (sea := scenario.sea):
            whole, raised = scenario.transient + scenario.duration, sea.raised(water)
            waves = linear_components(sea, raised.column, gravity, whole)
            put_in_flow(floater.moorings, sea, waves, raised, offset)
    if broken and gravity:
        floater.moorings.lines.array["breaks"][broken.number - 1] = broken.time


def platform_views(system: System, turbine: Turbine) -> Iterator[tuple[str, str, Array]]:
    """Each channel's name and units, and the number that it follows."""
    if not turbine.platform:
        return
    floater = system.floater
    for axis, (shift, turn) in enumerate(zip(MOTIONS[:3], MOTIONS[3:], strict=True)):
        yield f"platform_{shift}", "m", system.tree.hull.body.view("position")[axis, 0, ...]
        yield f"platform_{turn}", "rad", floater.view("angles")[axis, 0, ...]
    for index in range(len(turbine.platform.mooring.lines) if turbine.environment.gravity else 0):
        for end in TENSIONS:
            yield f"{end}_line{index + 1}", "N", floater.moorings.lines.array[end][index, ...]


def resultant_channels(channels: dict[str, Channel]) -> dict[str, Channel]:
    """A platform's offset and heel, and the nacelle's acceleration across the tower."""
    if "platform_surge" not in channels:
        return {}
    surge, sway, _, roll, pitch, _ = (channels[f"platform_{name}"].values for name in MOTIONS)
    x, y = (channels[f"tower_top_acceleration_{axis}"].values for axis in "xy")
    heel = np.arcsin(np.hypot(np.sin(roll), np.cos(roll) * np.sin(pitch)).clip(max=1))
    return {
        "platform_offset": Channel(np.hypot(surge, sway), "m"),
        "platform_heel": Channel(heel, "rad"),
        "nacelle_acceleration": Channel(np.hypot(x, y), "m/s^2"),
    }


def _block(matrix: Array) -> Block:
    (a, b), (c, d) = (np.hsplit(half, 2) for half in np.vsplit(matrix, 2))
    return Block(force_shift=a.T, force_turn=b.T, moment_shift=c.T, moment_turn=d.T)
