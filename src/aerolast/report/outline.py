"""A turbine's outline in the ground's axes, in any pose."""

from dataclasses import dataclass, replace

import numpy as np

from aerolast.basics.checks import Array
from aerolast.model.turbine import Turbine
from aerolast.numerics.spatial import skew

SPANS = np.array([0.0, 0.2, 0.4, 0.58, 0.74, 0.88, 1.0])  # drawn of the blade, and of the tower
_X, _Y, _Z = np.eye(3)
_ROOT_IN_HUB = np.column_stack([_Y, -_X, _Z])  # x to the trailing edge, y upwind
_LEADING_EDGE, _TRAILING_EDGE = -0.25, 0.75  # chords behind the aerodynamic centre


@dataclass(frozen=True, eq=False, kw_only=True)
class Poses:
    """Each array has the frames first. Motions are three translations, then three rotations."""

    azimuth: Array
    yaw: Array
    teeter: Array
    pitch: Array  # (frames, blades)
    blades: Array  # (frames, blades, spans, 6), in the pitching root frame
    tower: Array  # (frames, spans, 6), in the ground's axes, or in a floating platform's
    platform: Array  # (frames, 6), of the origin; its angles are about x, then y, then z

    def undeflected(self) -> "Poses":
        moving = ("teeter", "blades", "tower", "platform")
        return replace(self, **{name: 0 * getattr(self, name) for name in moving})


def turns(vectors: Array) -> Array:
    """Rotation vectors as matrices, by Rodrigues' formula."""
    angle, cross = np.linalg.norm(vectors, axis=-1)[..., None, None] / np.pi, skew(vectors)
    return np.asarray(
        np.eye(3) + np.sinc(angle) * cross + np.sinc(angle / 2) ** 2 / 2 * cross @ cross
    )


def _about(axis: Array, angles: Array | float) -> Array:
    return turns(np.multiply.outer(angles, axis))


def _apply(matrices: Array, vectors: Array) -> Array:
    return np.asarray(np.einsum("...ij,...j->...i", matrices, vectors))


def tower_axis(turbine: Turbine, poses: Poses) -> Array:
    """(frames, spans, 3)"""
    heights = np.interp(SPANS, [0, 1], [turbine.tower.foot_height, turbine.tower.top_height])
    return np.asarray(np.outer(heights, _Z) + poses.tower[..., :3])


def _nacelle(turbine: Turbine, poses: Poses) -> tuple[Array, Array]:
    """The rotor's centre, and the axes of the shaft before it turns."""
    yawed = turns(poses.tower[:, -1, 3:]) @ _about(_Z, poses.yaw)
    centre = tower_axis(turbine, poses)[:, -1] + yawed @ turbine.nacelle.rotor_centre
    return centre, yawed @ _about(_Y, turbine.nacelle.tilt)


def blade_points(turbine: Turbine, poses: Poses, offsets: Array) -> Array:
    """(frames, blades, spans, 3), of points that lie `offsets` from the blade's reference axis."""
    hub, count = turbine.hub, turbine.blade_count
    centre, shaft = _nacelle(turbine, poses)
    hinge = hub.teeter.axis if hub.teeter else _Y
    rotor = shaft @ _about(_X, poses.azimuth) @ _about(hinge, poses.teeter)
    arms = rotor[:, None] @ _about(_X, 2 * np.pi * np.arange(count) / count)
    cone = _about(_Y, -hub.cone)
    roots = centre[:, None] + arms @ hub.root_offset(cone @ _Z)
    axes = arms @ cone @ _ROOT_IN_HUB @ _about(-_Z, poses.pitch)
    on_axis = turbine.blade.beam.axis.points_at(SPANS) + poses.blades[..., :3]
    local = on_axis + _apply(turns(poses.blades[..., 3:]), offsets)
    return np.asarray(roots[:, :, None] + _apply(axes[:, :, None], local))


def outline(turbine: Turbine, poses: Poses) -> Array:
    """(frames, points, 3): the tower's axis, the rotor's centre, then once around each blade."""
    aero = turbine.blade.aero
    chord, twist, *centre = (
        np.interp(SPANS, aero.span, values) for values in (aero.chord, aero.twist, *aero.centre.T)
    )
    along_chord = chord[:, None] * (_about(-_Z, twist) @ _X)
    to_centre = np.column_stack(centre) - turbine.blade.beam.axis.points_at(SPANS)
    edges = to_centre + np.multiply.outer([_LEADING_EDGE, _TRAILING_EDGE], along_chord)
    leading, trailing = blade_points(turbine, poses, edges[:, None, None])
    blades = np.concatenate([leading, trailing[:, :, ::-1]], axis=2).reshape(len(leading), -1, 3)
    centres = _nacelle(turbine, poses)[0][:, None]
    points = np.concatenate([tower_axis(turbine, poses), centres, blades], axis=1)
    roll, pitch, yaw = poses.platform[:, 3:].T
    heel = _about(_Z, yaw) @ _about(_Y, pitch) @ _about(_X, roll)
    return np.asarray(poses.platform[:, None, :3] + _apply(heel[:, None], points))


def tower_diameters(turbine: Turbine) -> Array:
    tower = turbine.tower
    heights = np.interp(SPANS, [0, 1], [tower.foot_height, tower.top_height])
    return np.asarray(np.interp(heights, tower.shape.height, tower.shape.diameter))
