"""Lays the devices out for the kernels."""

import numpy as np

from aerolast.model.turbine import Drivetrain, Turbine
from aerolast.numerics.records import SharedVector, Table
from aerolast.structure.devices.induction import CurvePoint, Induction
from aerolast.structure.devices.sliders import ON_NACELLE, Slider, Sliders
from aerolast.structure.devices.stops import Stop
from aerolast.structure.reduction import ReducedBeam
from aerolast.structure.tree import RIGID_JOINTS, TEETER


def build_sliders(beam: ReducedBeam) -> Sliders:
    masses = Table.zeros(Slider, len(beam.riders))
    slides = Table.zeros(SharedVector, len(beam.riders), beam.size)
    for slider, by_coordinate, rider in zip(masses.array, slides.array, beam.riders, strict=True):
        damper = rider.damper
        slider["host"] = ON_NACELLE if damper.part == "nacelle" else rider.segment
        slider["mass"], slider["rest_offset"] = damper.mass, rider.offset
        by_coordinate[:] = rider.slides(beam.size).T
        slider["preload"] = sum(track.preload * track.direction for track in damper.tracks)
    return Sliders(masses=masses, slides=slides)


def damper_rows(tower: ReducedBeam, blade: ReducedBeam) -> list[range]:
    """For each of the turbine's dampers, its tracks' places among the tree's coordinates."""
    rows = {}
    for beam, before in ((tower, 0), (blade, tower.size + RIGID_JOINTS)):
        for rider in beam.riders:
            rows[rider.number] = range(before + rider.rows.start, before + rider.rows.stop)
    return [rows[number] for number in sorted(rows)]


def build_stops(turbine: Turbine, tower: ReducedBeam, blade: ReducedBeam) -> Table[Stop]:
    placed = [
        (row, stop)
        for damper, rows in zip(turbine.dampers, damper_rows(tower, blade), strict=True)
        for row, track in zip(rows, damper.tracks, strict=True)
        for stop in track.stops
    ]
    if hinge := turbine.hub.hinge:
        placed += [(tower.size + TEETER, stop) for stop in hinge.stops]
    stops = Table.zeros(Stop, len(placed))
    for record, (row, stop) in zip(stops.array, placed, strict=True):
        record["row"] = row
        for name, value in vars(stop).items():
            record[name] = value
    return stops


def build_induction(drivetrain: Drivetrain) -> Induction:
    generator, ratio = drivetrain.induction_generator, drivetrain.gear_ratio
    if generator is None:
        return Induction(curve=Table.zeros(CurvePoint, 0))
    slips = generator.slips
    curve = Table.zeros(CurvePoint, len(slips))
    values = curve.array
    values["speed"] = generator.synchronous_speed * (1 + slips) / ratio
    values["torque"] = torque = generator.torque(slips) * ratio
    values["load"] = torque / drivetrain.gearbox_efficiency ** np.sign(torque)
    values["losses"] = generator.losses(slips)
    return Induction(curve=curve)
