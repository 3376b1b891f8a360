"""The water's loads on a platform's Morison members, with a strip or a plate in each lane."""

import math

from aerolast.numerics.across import total
from aerolast.numerics.functions import absolute, blend, clip, maximum, spread, sqrt, where
from aerolast.numerics.jit import kernel
from aerolast.numerics.lanes import WIDTH, Vector
from aerolast.numerics.vectors import cross, dot, zero
from aerolast.sea.kinematics import (
    ACCELERATION,
    PRESSURE,
    VELOCITY,
    Kinematics,
    between_levels,
    level_at,
    vector_between_levels,
    wet_level,
)
from aerolast.sea.morison import across
from aerolast.solver.floating.records import Members
from aerolast.structure.body import Body

_STEEP = 0.5  # the cosine of a strip's lean, down to which the surface cuts it as a column


@kernel
def members_buoyancy(members: Members, hull: Body, level: float) -> tuple[float, Vector]:
    """Its force, and its moment in ground axes. The surface is `level` above the origin."""
    up, lift, lever = Vector(0.0, 0.0, 1.0) @ hull.axes, spread(0.0), zero()
    for index in range(len(members.floats)):
        strip = members.floats[index]
        cos = dot(strip.axis, up)
        width = 0.5 * math.pi * strip.radius * sqrt(maximum(1.0 - cos * cos, 0.0))
        extent = strip.length * absolute(cos) + where(cos < _STEEP, width, 0.0)
        wet = clip(0.5 + (level - dot(strip.place, up)) / maximum(extent, 1e-9), 0.0, 1.0)
        force = strip.lift * strip.length * wet
        # The wedges on either side of a column's slanting cut.
        wedges = 0.125 * strip.lift * strip.radius * strip.radius * (1.0 + 1.0 / (cos * cos))
        along = wedges - 0.5 * force * strip.length * (1.0 - wet)
        is_cut = (cos > _STEEP) & (wet > 0.0) & (wet < 1.0)
        lift += force
        lever += strip.place * force + strip.axis * where(is_cut, along, 0.0)
    lever = hull.axes @ total(lever)
    return total(lift)[0], Vector(lever.y, -lever.x, 0.0)


@kernel
def load_members(members: Members, sea: Kinematics, hull: Body, risen: float) -> None:
    """Without buoyancy and added mass. `risen` is the waves' share by now."""
    for instant in (sea.before, sea.after):
        if members.sampled[instant % 2] != instant:
            _sample(members, sea, instant)
    force, moment, share = zero(), zero(), spread(sea.share)
    for index in range(len(members.wetted)):
        part = members.wetted[index]
        early, late = members.samples[sea.before % 2, index], members.samples[sea.after % 2, index]
        surface = sea.still_level + blend(early.surface, late.surface, share) * risen
        wet, axis = clip((surface - part.bottom) * part.per_rise, 0.0, 1.0), part.axis
        place = part.place - axis * (0.5 * part.length * (1.0 - wet))
        flow = early.flow + (late.flow - early.flow) * share
        flow = (part.current + (flow - part.current) * risen) @ hull.axes
        flow -= hull.velocity + cross(hull.spin, place)
        outward, sideways = dot(flow, axis), across(flow, axis)
        load = sideways * (part.drag * sqrt(dot(sideways, sideways)))
        axial = part.axial_drag * maximum(outward, -outward * part.two_sided) * outward
        if members.has_inertia:
            quickening = early.quickening + (late.quickening - early.quickening) * share
            quickening = (quickening * risen) @ hull.axes
            load += across(quickening, axis) * part.inertia
            axial += dot(quickening, axis) * part.axial_inertia
            axial += blend(early.pressure, late.pressure, share) * (risen * part.pressed)
        load = (load + axis * axial) * wet
        force, moment = force + load, moment + cross(place, load)
    members.force, members.moment = total(force), total(moment)


@kernel
def _sample(members: Members, sea: Kinematics, instant: int) -> None:
    """The sea at the middle of what is wet of each, at one of its table's instants."""
    members.sampled[instant % 2] = instant
    for index in range(len(members.wetted)):
        part, sample = members.wetted[index], members.samples[instant % 2, index]
        flow, quickening, pressure, surface = zero(), zero(), spread(0.0), spread(0.0)
        for lane in range(WIDTH):
            column, own = int(part.column[lane]), members.lanes[lane]
            elevation, bottom = sea.elevation[instant, column], part.bottom[lane]
            top = wet_level(sea, elevation)
            height = bottom + 0.5 * min(top - bottom, part.rise[lane])
            level, lower = level_at(sea, height, elevation)
            row = (instant * sea.columns + column) * sea.levels + level
            surface += own * (top - sea.still_level)
            flow += vector_between_levels(sea, row, lower, VELOCITY) * own
            if members.has_inertia:
                quickening += vector_between_levels(sea, row, lower, ACCELERATION) * own
                pressure += own * between_levels(sea, row, lower, PRESSURE)
        sample.flow, sample.quickening = flow, quickening
        sample.pressure, sample.surface = pressure, surface
