"""Rigid-body algebra on numpy arrays. Six-vectors are (force, moment) or (velocity, spin)."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


def skew(vectors: ArrayLike) -> Array:
    """The matrices that take cross products with these vectors."""
    vectors = np.asarray(vectors, dtype=float)
    matrices = np.zeros((*vectors.shape, 3))
    matrices[..., [2, 0, 1], [1, 2, 0]] = vectors
    return matrices - matrices.mT


def rotation(axis: int, angle: float) -> Array:
    generator = skew(np.eye(3)[axis])
    return np.asarray(
        np.eye(3) + np.sin(angle) * generator + (1 - np.cos(angle)) * generator @ generator
    )


def motion_transform(offset: ArrayLike, axes: ArrayLike | None = None) -> Array:
    """Takes a motion at the origin to the point `offset`, in that point's `axes` (columns).

    Its transpose takes a load at the point back to the origin.
    """
    lever = skew(offset)
    into_axes = np.eye(3) if axes is None else np.swapaxes(np.asarray(axes), -1, -2)
    transform = np.zeros((*lever.shape[:-2], 6, 6))
    transform[..., :3, :3] = transform[..., 3:, 3:] = into_axes
    transform[..., :3, 3:] = -into_axes @ lever
    return transform


def load_transform(offset: ArrayLike, axes: ArrayLike | None = None) -> Array:
    """Takes a load at the origin to the point `offset`, in that point's `axes` (columns)."""
    transform = motion_transform(offset, axes)
    transform[..., 3:, :3] = transform[..., :3, 3:]
    transform[..., :3, 3:] = 0.0
    return transform


def moved_inertia(inertia: Array, offset: ArrayLike, axes: ArrayLike | None = None) -> Array:
    """A 6x6 inertia that is given at `offset` in `axes`, seen from the origin."""
    transform = motion_transform(offset, axes)
    return np.asarray(np.swapaxes(transform, -1, -2) @ inertia @ transform)


def body_inertia(mass: float, centre: ArrayLike, central_inertia: ArrayLike) -> Array:
    inertia = np.zeros((6, 6))
    inertia[:3, :3] = mass * np.eye(3)
    inertia[3:, 3:] = central_inertia
    return moved_inertia(inertia, centre)


def first_moment(inertia: Array) -> Array:
    """Mass times the position of the centre of mass."""
    return np.stack([inertia[..., 5, 1], inertia[..., 3, 2], inertia[..., 4, 0]], axis=-1)
