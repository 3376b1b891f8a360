"""Allocates a run's output, and turns what the recorder wrote into a `History`."""

import numpy as np

from aerolast.basics.checks import Array
from aerolast.model.sections import interpolated, principal_angles
from aerolast.model.turbine import Turbine
from aerolast.numerics.records import Single, Table, fields
from aerolast.numerics.wide import blank_items, widened
from aerolast.solver.assembly import Discretisation
from aerolast.solver.output import stations as layout
from aerolast.solver.output.channels import channel_units
from aerolast.solver.output.history import BladeStations, Channel, Samples
from aerolast.solver.output.recorder import Recorder, Sample
from aerolast.solver.output.stations import Station, Stations
from aerolast.solver.scenario import Scenario
from aerolast.structure.body import Body


def blade_stations(turbine: Turbine, parts: Discretisation) -> BladeStations:
    chain = parts.blade.chain
    span = chain.cuts[:-1]
    axis, sections = turbine.blade.beam.axis, turbine.blade.beam.sections
    principal = principal_angles(interpolated(sections.stiffness, sections.span, span))
    return BladeStations(span, chain.position[:-1], axis.frames_at(span), principal)


def tower_stations(turbine: Turbine, parts: Discretisation) -> Array:
    return np.asarray(turbine.tower.foot_height + parts.tower.chain.position[:-1, 2])


def build_recorder(
    turbine: Turbine, parts: Discretisation, samples: int, scenario: Scenario
) -> Recorder:
    chain, where, count = parts.blade.chain, blade_stations(turbine, parts), turbine.blade_count
    heights, lengths = tower_stations(turbine, parts), np.diff(chain.cuts)
    on_blade, on_tower = blank_items(Station, chain.size), blank_items(Station, len(heights))
    on_blade["axes"], on_blade["position"] = where.axes.mT, where.position
    on_blade["inboard_share"][1:] = lengths[:-1] / (lengths[:-1] + lengths[1:])
    on_tower["axes"], on_tower["inboard_share"][1:] = np.eye(3), 0.5
    points = count * chain.size

    def loads(sensors: int) -> Table[Single]:
        return Table(Single, np.empty((samples, 6 * sensors), np.float32), 6 * sensors)

    return Recorder(
        blades=Stations(places=widened(Station, on_blade), loads=loads(points)),
        tower=Stations(places=widened(Station, on_tower), loads=loads(len(heights))),
        rest_tip=chain.position[-1],
        tower_base=np.argmin(abs(heights - turbine.tower.base_height)),
        mudline=np.argmin(abs(heights - turbine.tower.mudline)),
        blade_bodies=Table.zeros(Body, (chain.size + 1) * ("blades" in scenario.details)),
        tower_bodies=Table.zeros(Body, (len(heights) + 1) * bool(scenario.details)),
        root_loads=loads(count),
        **{f"{name}_loads": loads(1) for name in ("hub", "tower_top", "tower_base")},
        spanwise=Table.zeros(Single, samples * scenario.spanwise, layout.SPANWISE_WIDTH * points),
    )


def recorded_loads(recorder: Recorder, turbine: Turbine) -> dict[str, Samples]:
    count = recorder.count
    tower = recorder.tower.loads.array.reshape(count, -1, 6)
    loads = {
        "blade": recorder.blades.loads.array.reshape(count, turbine.blade_count, -1, 6),
        "blade_root": recorder.root_loads.array.reshape(count, turbine.blade_count, 6),
        "hub": recorder.hub_loads.array,
        "tower_top": recorder.tower_top_loads.array,
        "tower": tower,
        "tower_base": recorder.tower_base_loads.array,
    }
    if turbine.tower.on_monopile:
        loads["mudline"] = tower[:, recorder.mudline].copy()
    return loads


def channel_views(recorder: Recorder, turbine: Turbine) -> dict[str, Array]:
    """The number in the present sample that each channel follows."""
    numbers = {}
    for name in fields(Sample):
        view = recorder.sample.view(name)
        by_axis = {f"{name}_{axis}": view[row] for row, axis in enumerate("xyz") if view.ndim == 2}
        for stem, lanes in (by_axis or {name: view.reshape(-1)}).items():
            numbers[stem] = lanes[0, ...]
            numbers |= {f"{stem}{lane + 1}": lanes[lane, ...] for lane in range(len(lanes))}
    listed = channel_units(turbine.blade_count, flaps=bool(turbine.flaps))
    return {name: numbers[name] for name in listed if name in numbers}


def recorded_channels(tapped: dict[str, Samples], turbine: Turbine) -> dict[str, Channel]:
    """Takes them out of `tapped`."""
    tangent = turbine.blade.beam.axis.tangents_at(1.0)
    for blade in range(1, turbine.blade_count + 1):
        rotation = [tapped[f"tip_rotation_{axis}{blade}"] for axis in "xyz"]
        cayley = np.stack(rotation, axis=-1, dtype=np.float64)
        # What is left of the rotation after the shortest one that bends the axis into place.
        tapped[f"tip_twist{blade}"] = (2 * np.arctan(cayley @ tangent / 2)).astype(np.float32)
        for component, values in zip(rotation, _rotation_vectors(cayley).T, strict=True):
            component[:] = values
    listed = channel_units(turbine.blade_count, flaps=bool(turbine.flaps))
    return {name: Channel(tapped.pop(name), units) for name, units in listed.items()}


def recorded_spanwise(recorder: Recorder, turbine: Turbine) -> dict[str, Channel]:
    if not len(recorder.spanwise):
        return {}
    table = recorder.spanwise.array
    table = table.reshape(len(table), turbine.blade_count, -1, layout.SPANWISE_WIDTH)
    rotation = table[..., layout.SPANWISE_ROTATION : layout.SPANWISE_ANGLE]
    return {
        "loads": Channel(table[..., layout.SPANWISE_LOADS : layout.SPANWISE_DEFLECTION], "N, N m"),
        "deflection": Channel(
            table[..., layout.SPANWISE_DEFLECTION : layout.SPANWISE_ROTATION], "m"
        ),
        "rotation": Channel(_rotation_vectors(rotation).astype(np.float32), "rad"),
        "angle_of_attack": Channel(table[..., layout.SPANWISE_ANGLE], "rad"),
        "aerodynamic_loads": Channel(table[..., layout.SPANWISE_AIR :], "N, N m"),
    }


def _rotation_vectors(cayley: Array) -> Array:
    half = np.maximum(np.linalg.norm(cayley, axis=-1, keepdims=True) / 2, 1e-12)
    return np.asarray(cayley * (np.arctan(half) / half))
