"""Modes of the clamped blade and of the tower, at rest and without gravity."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from aerolast.basics.checks import Array
from aerolast.model.floating.platform import MOTIONS
from aerolast.model.turbine import Turbine
from aerolast.numerics.matrices import symmetric_modes
from aerolast.structure.devices.riders import DAMPER
from aerolast.structure.members import reduce_blade, reduce_tower
from aerolast.structure.reduction import ReducedBeam

BLADE_FAMILIES = {"x": "edge", "y": "flap", "torsion": "torsion", "axial": "axial", DAMPER: DAMPER}
TOWER_FAMILIES = {
    "x": "tower fore-aft",
    "y": "tower side-side",
    "torsion": "tower torsion",
    "axial": "tower axial",
    DAMPER: "tower damper",
    **{motion: f"platform {motion}" for motion in MOTIONS},
}


@dataclass(frozen=True, eq=False)
class BeamMode:
    name: str
    frequency: float  # Hz, undamped
    damping_ratio: float
    span: Array  # where the shape is given
    shape: Array  # (spans, 3) translations, then (spans, 3) rotations, in the root's axes


def blade_modes(turbine: Turbine, count: int = 14, segments: int = 30) -> list[BeamMode]:
    return beam_modes(reduce_blade(turbine, segments, count, augmented=False), BLADE_FAMILIES)


def tower_modes(turbine: Turbine, count: int = 10, segments: int = 16) -> list[BeamMode]:
    """With nacelle and rotor on top, as one rigid body. Any platform moves with them."""
    modes = beam_modes(reduce_tower(turbine, segments, count), TOWER_FAMILIES)
    return [mode for mode in modes if not mode.name.startswith("platform")]


def beam_modes(beam: ReducedBeam, family_names: dict[str, str]) -> list[BeamMode]:
    if not beam.size:
        return []
    from scipy.optimize import linear_sum_assignment

    inverse_squares, vectors = symmetric_modes(beam.mass, beam.stiffness)
    seen: Counter[str] = Counter()
    modes = []
    vectors = vectors.T[::-1]
    # Each coordinate names one mode, though a tuned damper's holds half of two.
    leaders = linear_sum_assignment(vectors * (vectors @ beam.stiffness), maximize=True)[1]
    for inverse_square, vector, leading in zip(
        inverse_squares[::-1], vectors, leaders, strict=True
    ):
        frequency = inverse_square**-0.5
        family = family_names[beam.families[leading]]
        seen[family] += 1
        modes.append(
            BeamMode(
                name=family if leading in beam.hull_rows else f"{family} {seen[family]}",
                frequency=float(frequency / (2 * np.pi)),
                damping_ratio=float(vector @ beam.damping @ vector * frequency / 2),
                span=beam.chain.cuts,
                shape=_shape_at_cuts(beam, vector / vector[leading]),
            )
        )
    return modes


def _shape_at_cuts(beam: ReducedBeam, coordinates: Array) -> Array:
    motions = beam.chain.motions((beam.shapes @ coordinates)[..., None])[..., 0]
    # A cut lies inside its joint's stretch of the beam, except for the root.
    straining = np.where(np.isin(np.arange(beam.size), beam.hull_rows), 0.0, coordinates)
    inside_joints = (beam.shapes @ straining) * np.append(1.0, [0.5] * (beam.chain.size - 1))[
        :, None
    ]
    motions[:-1] -= inside_joints
    return motions
