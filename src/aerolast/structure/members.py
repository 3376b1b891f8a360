"""A turbine's blade and tower as reduced beams."""

from dataclasses import replace

import numpy as np

from aerolast.basics.checks import Array
from aerolast.model.floating.platform import MOTIONS
from aerolast.model.turbine import Turbine
from aerolast.numerics.matrices import block_diagonal
from aerolast.numerics.spatial import motion_transform
from aerolast.structure.chain import Chain, blade_cuts, cut_beam
from aerolast.structure.devices.riders import DAMPER, seat
from aerolast.structure.floating.statics import statics
from aerolast.structure.masses import top_inertia
from aerolast.structure.reduction import ReducedBeam, reduce_beam
from aerolast.structure.surroundings import soil_loads, support_cuts, surrounded


def reduce_blade(
    turbine: Turbine, segments: int, modes: int | None, *, augmented: bool = True
) -> ReducedBeam:
    """Two torsion modes are always kept, and the static shapes of `_typical_loads` are added."""
    beam = turbine.blade.beam
    chain = cut_beam(beam, blade_cuts(segments), loaded_tip=False)
    loads = _typical_loads(turbine, chain) if augmented else None
    reduced = reduce_beam(beam, chain, modes, torsion_count=2, static_loads=loads)
    return _with_dampers(reduced, turbine, on_blade=True)


def _typical_loads(turbine: Turbine, chain: Chain) -> Array:
    """As on a turning rotor: pitching moments on the whole blade and its outer part, and drag.

    The light outer blade moves mostly in high modes, yet carries the highest dynamic pressure:
    fourteen modes alone leave the IEA 15 MW's tip twist a quarter short.
    """
    span, aero = chain.middles, turbine.blade.aero
    axes = turbine.blade.beam.axis.frames_at(span)
    chord = np.interp(span, aero.span, aero.chord)
    pressure = (np.diff(chain.cuts) * chord * span**2)[:, None]
    arm = np.diff(chain.position, axis=0) / 2
    drag = np.hstack([axes[:, :, 0], np.cross(arm, axes[:, :, 0])]) * pressure
    moment = np.hstack([np.zeros_like(arm), axes[:, :, 2]]) * pressure * chord[:, None]
    return np.stack([moment, moment * span[:, None] ** 6, drag], axis=-1)


def reduce_tower(turbine: Turbine, segments: int, modes: int | None) -> ReducedBeam:
    tower = turbine.tower
    chain = surrounded(
        turbine, cut_beam(tower.beam, support_cuts(tower, segments), loaded_tip=True)
    )
    reduced = reduce_beam(
        tower.beam,
        chain,
        modes,
        torsion_count=1,
        tip_inertia=top_inertia(turbine),
        root_stiffness=tower.foundation_stiffness,
        static_loads=soil_loads(tower, chain),
    )
    reduced = _afloat(reduced, turbine) if turbine.platform else reduced
    return _with_dampers(reduced, turbine, on_blade=False)


def _afloat(beam: ReducedBeam, turbine: Turbine) -> ReducedBeam:
    """The clamped tower's modes and its foot's six motions are Craig and Bampton's basis."""
    whole, rigid = statics(turbine), np.zeros((beam.chain.size, 6, 6))
    rigid[0] = motion_transform([0.0, 0.0, turbine.tower.foot_height])
    shapes = np.concatenate([beam.shapes, rigid], axis=2)
    floating = ReducedBeam(
        chain=beam.chain,
        shapes=shapes,
        stiffness=block_diagonal(beam.stiffness, whole.stiffness),
        damping=np.pad(beam.damping, (0, 6)),
        mass=np.zeros((beam.size + 6,) * 2),
        families=beam.families + MOTIONS,
        hull_mass=whole.platform_inertia,
    )
    top = floating.tip_motion
    return replace(floating, mass=floating.bare_mass + top.T @ top_inertia(turbine) @ top)


def _with_dampers(beam: ReducedBeam, turbine: Turbine, *, on_blade: bool) -> ReducedBeam:
    """Each track adds a coordinate that strains no joint. The tower has the nacelle's too."""
    dampers = {n: d for n, d in enumerate(turbine.dampers) if (d.part == "blade") == on_blade}
    axis = (turbine.blade if on_blade else turbine.tower).beam.axis
    tracks = [track for damper in dampers.values() for track in damper.tracks]
    longer = replace(
        beam,
        shapes=np.pad(beam.shapes, [(0, 0), (0, 0), (0, len(tracks))]),
        stiffness=block_diagonal(beam.stiffness, *(track.stiffness for track in tracks)),
        damping=block_diagonal(beam.damping, *(track.damping for track in tracks)),
        mass=np.pad(beam.mass, (0, len(tracks))),
        families=beam.families + (DAMPER,) * len(tracks),
        riders=tuple(seat(dampers, axis, beam.chain, beam.size)),
    )
    return replace(longer, mass=longer.mass + longer.mass_of(longer.riders))
