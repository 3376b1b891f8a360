"""Reduces a chain's joint strains to a few shapes. The kinematics stay exact."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.checks import Array
from aerolast.model.beam import AssumedMode, Beam, Damping, FirstModeDamping, ModalDamping
from aerolast.model.floating.platform import MOTIONS
from aerolast.numerics.matrices import block_diagonal, symmetric_modes
from aerolast.structure.chain import FAMILY_ROWS, Chain
from aerolast.structure.devices.riders import Rider

# Counts a rotation as the motion of a point this share of the length off the axis.
_ARM_SHARE = 0.05
# Modes this far above the first carry no mass that double precision can resolve.
_WIDEST_FREQUENCY_RATIO = 1e6
_NEGLIGIBLE_SHARE = 1e-6  # of a static deflection


@dataclass(frozen=True, eq=False)
class ReducedBeam:
    """Joint displacements are `shapes @ q`. Each shape's largest motion is about 1 m."""

    chain: Chain
    shapes: Array  # (segments, 6, modes)
    stiffness: Array  # (modes, modes)
    damping: Array
    mass: Array  # of the unstrained beam, with the tip's body
    families: tuple[str, ...]  # keys of FAMILY_ROWS, DAMPER, or a platform's MOTIONS
    riders: tuple[Rider, ...] = ()
    hull_mass: Array | None = None  # (6, 6) of a platform, in its six motions

    @property
    def size(self) -> int:
        return len(self.families)

    @property
    def hull_rows(self) -> list[int]:
        """Their shapes move the whole beam, at its first joint, and strain nothing."""
        return [row for row, family in enumerate(self.families) if family in MOTIONS]

    @cached_property
    def bare_mass(self) -> Array:
        """Without the tip's body, but with all dampers and any platform."""
        mass = _mass_matrix(self.chain, self.shapes, np.zeros((6, 6))) + self.mass_of(self.riders)
        if self.hull_mass is not None:
            mass[np.ix_(self.hull_rows, self.hull_rows)] += self.hull_mass
        mass.flags.writeable = False
        return mass

    @property
    def ground(self) -> tuple[Array, Array]:
        """The parts of the stiffness and the damping that are the soil's, or hold a platform."""
        stiffness, damping = _ground(self.chain, self.shapes)
        stiffness[self.hull_rows] = self.stiffness[self.hull_rows]
        return stiffness, damping

    @property
    def greatest_stiffness(self) -> Array:
        """With the dampers on their end stops."""
        added = np.zeros(self.size)
        for rider in self.riders:
            for row, track in zip(rider.rows, rider.damper.tracks, strict=True):
                added[row] = sum(max(stop.stiffness, 0.0) for stop in track.stops)
        return np.asarray(self.stiffness + np.diag(added))

    def mass_of(self, riders: Iterable[Rider]) -> Array:
        motions = self.chain.motions(self.shapes)
        total = np.zeros((self.size, self.size))
        for rider in riders:
            velocities = rider.velocities(motions)
            total += rider.damper.mass * velocities.T @ velocities
        return total

    @property
    def tip_motion(self) -> Array:
        """(6, modes), for small motions."""
        return np.asarray(self.chain.motions(self.shapes)[-1])


def reduce_beam(
    beam: Beam,
    chain: Chain,
    count: int | None,
    torsion_count: int,
    tip_inertia: Array | None = None,
    root_stiffness: Array | None = None,
    static_loads: Array | None = None,
) -> ReducedBeam:
    """The beam's assumed modes, then `count` modes of the part that is free to strain.

    Each of `static_loads` (segments, 6, n) adds a shape: the part of its static deflection that
    those modes miss (modal truncation augmentation; Dickens, Nakagawa and Wittbrodt 1997).
    """
    static_loads = np.zeros((chain.size, 6, 0)) if static_loads is None else static_loads
    tip = np.zeros((6, 6)) if tip_inertia is None else tip_inertia
    parts = [
        _assumed_part(beam, chain),
        _free_part(beam, chain, count, torsion_count, tip, root_stiffness, static_loads),
    ]
    shapes = np.concatenate([part.shapes for part in parts], axis=2)
    return ReducedBeam(
        chain=chain,
        shapes=shapes,
        stiffness=block_diagonal(*(part.stiffness for part in parts)),
        damping=block_diagonal(*(part.damping for part in parts)),
        mass=_mass_matrix(chain, shapes, tip),
        families=parts[0].families + parts[1].families,
    )


@dataclass(frozen=True, eq=False)
class _Part:
    shapes: Array
    stiffness: Array
    damping: Array
    families: tuple[str, ...]


def _no_modes(chain: Chain) -> _Part:
    return _Part(np.zeros((chain.size, 6, 0)), np.zeros((0, 0)), np.zeros((0, 0)), ())


def _mass_matrix(chain: Chain, shapes: Array, tip_inertia: Array) -> Array:
    motions = chain.motions(shapes)
    inertia = chain.inertia + (chain.surroundings.inertia if chain.surroundings else 0.0)
    momenta = np.concatenate([inertia, tip_inertia[None]]) @ motions
    return np.tensordot(motions, momenta, axes=([0, 1], [0, 1]))


def _ground(chain: Chain, shapes: Array) -> tuple[Array, Array]:
    if not chain.surroundings:
        return np.zeros((shapes.shape[2],) * 2), np.zeros((shapes.shape[2],) * 2)
    motions = chain.motions(shapes)[:-1]
    stiffness = np.tensordot(motions, chain.surroundings.stiffness @ motions, axes=([0, 1], [0, 1]))
    return stiffness, stiffness * chain.surroundings.damping


def _free_part(
    beam: Beam,
    chain: Chain,
    count: int | None,
    torsion_count: int,
    tip_inertia: Array,
    root_stiffness: Array | None,
    static_loads: Array,
) -> _Part:
    samples = chain.samples
    free = samples.span < (beam.assumed_modes.start if beam.assumed_modes else 1.0)
    # Maps a joint's load to the joint's displacement per unit length, through each section's load.
    flexure = free[:, None, None] * np.linalg.solve(samples.stiffness, samples.from_joint)
    flexure = flexure.transpose(0, 2, 1)
    compliance = chain.sum_by_joint(flexure @ samples.from_joint)
    if root_stiffness is not None:
        compliance[0] += np.linalg.inv((root_stiffness + root_stiffness.T) / 2)
    joints = np.flatnonzero(compliance.any(axis=(1, 2)))
    if not len(joints):
        return _no_modes(chain)
    shapes, loads, frequencies = _normal_modes(chain, compliance, joints, tip_inertia)

    def weighted_stiffness(weights: Array) -> Array:
        weighted = chain.sum_by_joint(flexure @ weights @ samples.from_joint)
        return np.tensordot(loads, weighted @ loads, axes=([0, 1], [0, 1]))

    by_family = {
        family: weighted_stiffness(np.diag(np.isin(np.arange(6), rows).astype(float)))
        for family, rows in FAMILY_ROWS.items()
    }
    families = _families(by_family, np.eye(len(frequencies)))
    damping = weighted_stiffness(samples.damping) + _ground(chain, shapes)[1]
    damping += _sized_damping(beam.damping, by_family, families, frequencies)
    kept = _kept_modes(families, count, torsion_count)
    static = np.tensordot(chain.motions(shapes)[:-1], static_loads, axes=([0, 1], [0, 1]))
    basis = _augmented_basis(kept, static, frequencies)
    basis /= _largest_motion(chain, shapes @ basis, beam.axis.length)
    return _Part(
        shapes=shapes @ basis,
        stiffness=np.diag(np.sum(basis**2, axis=0)),
        damping=basis.T @ damping @ basis,
        families=tuple(str(family) for family in _families(by_family, basis)),
    )


def _families(by_family: dict[str, Array], basis: Array) -> Array:
    """For each shape, the family that holds most of its strain energy."""
    energies = [np.sum(basis * (stiffness @ basis), axis=0) for stiffness in by_family.values()]
    return np.asarray(np.array(list(by_family))[np.argmax(energies, axis=0)])


def _augmented_basis(kept: list[int], static: Array, frequencies: Array) -> Array:
    """The kept modes, then the rest of the static deflections, all uncoupled from each other."""
    modes = np.eye(len(frequencies))[:, kept]
    missed = static / np.maximum(np.linalg.norm(static, axis=0), 1e-300)
    missed[kept] = 0.0
    directions, sizes, _ = np.linalg.svd(missed, full_matrices=False)
    directions = directions[:, sizes > _NEGLIGIBLE_SHARE]
    _, uncoupled = np.linalg.eigh(directions.T @ (directions / frequencies[:, None] ** 2))
    return np.hstack([modes, directions @ uncoupled[:, ::-1]])


def _normal_modes(
    chain: Chain, compliance: Array, joints: NDArray[np.intp], tip_inertia: Array
) -> tuple[Array, Array, Array]:
    """Joint displacements and loads of the modes with unit stiffness, and their frequencies.

    Solved for 1 / frequency^2 in coordinates of unit stiffness, which stays well posed where
    sections have no rotary inertia or are all but rigid.
    """
    unit_shapes = np.zeros((chain.size, 6, 6 * len(joints)))
    unit_loads = np.zeros_like(unit_shapes)
    for column, joint in enumerate(joints):
        root = np.linalg.cholesky((compliance[joint] + compliance[joint].T) / 2)
        unit_shapes[joint, :, 6 * column : 6 * column + 6] = root
        unit_loads[joint, :, 6 * column : 6 * column + 6] = np.linalg.inv(root).T
    ground = _ground(chain, unit_shapes)[0]
    stiffness = np.eye(len(ground)) + ground if ground.any() else None
    masses, vectors = symmetric_modes(_mass_matrix(chain, unit_shapes, tip_inertia), stiffness)
    resolved = np.flatnonzero(masses > masses[-1] / _WIDEST_FREQUENCY_RATIO**2)[::-1]
    vectors = vectors[:, resolved]
    return unit_shapes @ vectors, unit_loads @ vectors, masses[resolved] ** -0.5


def _sized_damping(
    damping: Damping, by_family: dict[str, Array], families: Array, frequencies: Array
) -> Array:
    """The damping that is given by damping ratios, for modes of unit stiffness."""
    matrix = np.zeros((len(frequencies), len(frequencies)))
    if isinstance(damping, ModalDamping):
        given = min(len(damping.ratios), len(frequencies))
        coefficients = 2 * np.array(damping.ratios[:given]) / frequencies[:given]
        matrix += np.diag(np.pad(coefficients, (0, len(frequencies) - given), mode="edge"))
    if isinstance(damping, FirstModeDamping):
        ratios = {"x": damping.along_x, "y": damping.along_y}
        for family, stiffness in by_family.items():
            members = frequencies[families == family]
            first = members[0] if len(members) else frequencies[-1]
            matrix += 2 * ratios.get(family, damping.torsion) / first * stiffness
    return matrix


def _kept_modes(families: Array, count: int | None, torsion_count: int) -> list[int]:
    """The lowest modes, with the first torsion modes always among them."""
    torsion = [int(mode) for mode in np.flatnonzero(families == "torsion")[:torsion_count]]
    others = [mode for mode in range(len(families)) if mode not in torsion]
    return sorted((torsion + others)[:count])


def _largest_motion(chain: Chain, shapes: Array, length: float) -> Array:
    """Each shape's largest translation or scaled rotation, with its sign."""
    arm = _ARM_SHARE * length
    motions = chain.motions(shapes) * np.array([1, 1, 1, arm, arm, arm])[:, None]
    flat = motions.reshape(-1, shapes.shape[2])
    return np.asarray(flat[np.abs(flat).argmax(axis=0), np.arange(flat.shape[1])])


def _assumed_part(beam: Beam, chain: Chain) -> _Part:
    """ElastoDyn's modes: strains from the shapes' curvatures, damping as in its source."""
    if beam.assumed_modes is None or not beam.assumed_modes.modes:
        return _no_modes(chain)
    modes, start, samples = beam.assumed_modes.modes, beam.assumed_modes.start, chain.samples
    fraction = (samples.span - start) / (1 - start)
    length = beam.axis.length * (1 - start)
    strains = np.stack([_strain(mode, fraction, length) for mode in modes], axis=-1)
    shapes = chain.sum_by_joint(samples.from_joint.transpose(0, 2, 1) @ strains)
    stiffness = np.einsum("s,sim,sij,sjn->mn", samples.length, strains, samples.stiffness, strains)
    tuning = np.sqrt([mode.stiffness_factor for mode in modes])
    stiffness *= np.outer(tuning, tuning)
    bare_mass = np.array([_bare_mass(mode, fraction, chain) for mode in modes])
    frequencies = np.sqrt(np.diag(stiffness) / bare_mass)
    ratios = np.array([mode.damping_ratio for mode in modes])
    families = tuple(str(mode.along) for mode in modes)
    return _Part(shapes, stiffness, stiffness * 2 * ratios / frequencies, families)


def _polynomial(mode: AssumedMode) -> np.polynomial.Polynomial:
    return np.polynomial.Polynomial([0.0, 0.0, *mode.coefficients])


def _strain(mode: AssumedMode, fraction: Array, length: float) -> Array:
    curvature = np.where(fraction > 0, _polynomial(mode).deriv(2)(fraction), 0.0) / length**2
    bending = np.array([0, 0, 0, 0, 1, 0] if mode.along == "x" else [0, 0, 0, -1, 0, 0])
    return np.outer(curvature, bending)


def _bare_mass(mode: AssumedMode, fraction: Array, chain: Chain) -> float:
    shape = np.where(fraction > 0, _polynomial(mode)(fraction), 0.0)
    return float(np.sum(chain.samples.length * chain.samples.inertia[:, 0, 0] * shape**2))
