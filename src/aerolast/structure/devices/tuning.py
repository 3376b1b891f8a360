"""Adds a tuned mass damper to a turbine."""

from dataclasses import replace
from math import sqrt, tau
from typing import Literal

import numpy as np

from aerolast.basics.checks import Array, require
from aerolast.basics.notes import Note
from aerolast.model.devices import Track, TunedDamper, either_way
from aerolast.model.turbine import Turbine
from aerolast.numerics.matrices import symmetric_modes
from aerolast.structure.members import reduce_blade, reduce_tower

Direction = Literal["edge", "flap", "fore_aft", "side_side"]

_FAMILY = {"edge": "x", "flap": "y", "fore_aft": "x", "side_side": "y"}
_BLADE_SPAN = 0.75
_STOP_STIFFNESS = 25.0  # times the spring's: it stops the mass within a fifth of its swing
_STOP_DAMPING = 0.2  # of the critical one on the stop


def add_damper(
    turbine: Turbine,
    direction: Direction,
    mass: float,
    *,
    span: float | None = None,
    frequency: float | None = None,
    damping_ratio: float | None = None,
    stroke: float | None = None,
) -> Turbine:
    """A mass (kg) on a spring: in each blade, along or across the chord, or in the tower.

    With no `span`, a blade's is at 0.75, and a tower's in the nacelle. `frequency` (Hz) and
    `damping_ratio` are by default Den Hartog's for the first mode. End stops are at `stroke` (m).
    """
    require(direction in _FAMILY, "direction", f"must be one of {', '.join(_FAMILY)}")
    for name, value in (("frequency", frequency), ("stroke", stroke)):
        require(value is None or value > 0, name, "must be positive")
    require(0 <= (damping_ratio or 0) <= 2, "damping_ratio", "must be from 0 to 2, and not in %")
    column = "xy".index(_FAMILY[direction])
    if direction in ("edge", "flap"):
        damper = TunedDamper(
            part="blade", mass=mass, tracks=(), span=_BLADE_SPAN if span is None else span
        )
        along = turbine.blade.beam.axis.frames_at(damper.span)[:, column]
    else:
        damper = TunedDamper(part="nacelle", mass=mass, tracks=())
        damper = damper if span is None else replace(damper, part="tower", span=span)
        along = np.eye(3)[column]
    notes = turbine.notes
    if frequency is None or damping_ratio is None:
        own, share = _first_mode(turbine, damper, direction, along)
        frequency = frequency or own / (1 + share)
        if damping_ratio is None:
            damping_ratio = sqrt(3 * share / (8 * (1 + share)))
        text = (
            f"has {frequency:.4g} Hz and a damping ratio of {damping_ratio:.3g}, for the mode at "
            f"{own:.4g} Hz, of whose modal mass it is {100 * share:.3g} %"
        )
        advice = "Give frequency and damping_ratio for another tuning"
        notes = (*notes, Note("assumed", f"damper {len(turbine.dampers) + 1}", text, advice))
    stiffness = mass * (tau * frequency) ** 2
    hard = _STOP_STIFFNESS * stiffness
    track = Track(
        direction=along,
        stiffness=stiffness,
        damping=2 * damping_ratio * sqrt(stiffness * mass),
        stops=either_way(stroke, hard, 2 * _STOP_DAMPING * sqrt(hard * mass)) if stroke else (),
    )
    dampers = (*turbine.dampers, replace(damper, tracks=(track,)))
    return replace(turbine, dampers=dampers, notes=notes)


def _first_mode(
    turbine: Turbine, damper: TunedDamper, direction: Direction, along: Array
) -> tuple[float, float]:
    """Its frequency, Hz, and the damper's share of its modal mass. Other dampers are held."""
    held = tuple(replace(other, tracks=()) for other in (*turbine.dampers, damper))
    with_all = replace(turbine, dampers=held)
    beam = (
        reduce_blade(with_all, 30, 14) if damper.part == "blade" else reduce_tower(with_all, 16, 10)
    )
    family, rider = _FAMILY[direction], beam.riders[-1]
    require(family in beam.families, "frequency", f"must be given: no mode is {direction}")
    # Its own mass stays in the mode where it does not slide.
    velocity = along @ rider.velocities(beam.chain.motions(beam.shapes))
    mass = beam.mass - damper.mass * np.outer(velocity, velocity)
    inverse_squares, vectors = symmetric_modes(mass, beam.stiffness)
    leading = np.array(beam.families)[np.argmax(vectors * (beam.stiffness @ vectors), axis=0)]
    first = np.flatnonzero(leading == family)[-1]
    share = damper.mass * (velocity @ vectors[:, first]) ** 2 / inverse_squares[first]
    return float(inverse_squares[first] ** -0.5 / tau), float(share)
