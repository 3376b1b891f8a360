"""The report's moving view: the turbine around each driving load, and in each mode."""

import base64
from collections.abc import Iterator, Mapping
from typing import Any

import h5py
import numpy as np

from aerolast.analysis.stability.figures import shown_names
from aerolast.analysis.stored.sources import RunSource
from aerolast.analysis.ultimate.result import Envelopes
from aerolast.basics.checks import Array
from aerolast.linear.mode import Complex, Mode
from aerolast.model.turbine import Turbine
from aerolast.report.campbell_charts import Campbell
from aerolast.report.outline import SPANS, Poses, outline, tower_diameters, turns
from aerolast.report.summary_tables import largest_rows
from aerolast.results.arrays import read_arrays

Clip = dict[str, Any]

_REACH, _STEP = 5.0, 0.1  # s, to each side of the instant, and between frames
_MODES, _MODE_FRAMES, _MODE_PERIOD = 12, 24, 2.0  # every mode is played at one period, s
_MODE_SIZE = 0.08  # of the rotor's radius
_MOST_TWIST = 0.5  # rad, in a mode's picture
_LEVELS = 2**15 - 1
_AFLOAT = ("surge", "sway", "heave", "roll", "pitch", "yaw")
_WHIRL_ORDERS = {"collective": 0, "backward": 1, "forward": -1, "backward-2": 2, "forward-2": -2}


def pack_motion(
    campbell: Campbell, envelopes: Envelopes, sources: Mapping[str, RunSource]
) -> dict[str, Any]:
    """What motion.js draws. A clip's points are 16-bit multiples of `unit`, in m."""
    turbine = campbell.turbine
    reach = 2 * (turbine.hub_height + turbine.rotor_radius - min(turbine.tower.foot_height, 0))
    unit = reach / _LEVELS

    def packed(points: Array) -> str:
        levels = np.rint(points / unit).clip(-_LEVELS, _LEVELS)
        return base64.b64encode(levels.astype("<i2").tobytes()).decode()

    def clip(about: Clip, poses: Poses) -> Clip:
        rest = outline(turbine, poses.undeflected())
        rest = rest[:1] if (rest == rest[0]).all() else rest
        return about | {"rest": packed(rest), "moved": packed(outline(turbine, poses))}

    groups = {
        "Driving loads": _around_driving_loads(turbine, envelopes, sources),
        "Modes": _modes(turbine, campbell),
    }
    return {
        "unit": unit,
        "blades": turbine.blade_count,
        "diameters": tower_diameters(turbine).tolist(),
        "radius": turbine.rotor_radius,
        "heights": [turbine.tower.foot_height, turbine.hub_height + turbine.rotor_radius],
        "clips": [
            clip(about | {"group": group}, poses)
            for group, found in groups.items()
            for about, poses in found
        ],
    }


def _around_driving_loads(
    turbine: Turbine, envelopes: Envelopes, sources: Mapping[str, RunSource]
) -> Iterator[tuple[Clip, Poses]]:
    needed = ("azimuth", "tower_top_rotation_z", f"tip_rotation_z{turbine.blade_count}")
    for row, (sensor, load, value, units) in largest_rows(envelopes):
        rows = envelopes.sensors[sensor].extremes
        source, instant = sources[rows.run[row]], float(rows.time[row])
        if source.is_foreign:
            continue
        with h5py.File(source.path, "r", locking=False) as file:
            time = file["time"][()]
            if len(time) < 2 or any(f"channels/{name}" not in file for name in needed):
                continue
            step, centre = float(time[1] - time[0]), int(abs(time - instant).argmin())
            stride = max(round(_STEP / step), 1)
            reach = round(_REACH / step / stride)
            before = min(reach, centre // stride)
            window = slice(centre - before * stride, centre + reach * stride + 1, stride)
            every = read_arrays(file, "channels")
            channels = {name: item[window].astype(float) for name, item in every.items()}
        about = {
            "title": f"{sensor}: {load}",
            "remark": f"{value} {units} in {source.name}, at {instant:.2f} s. The tips and the "
            "tower top move as stored; the curves that lead to them are cubic."
            + " The platform's motion is not drawn."
            * bool(turbine.platform),
            "blade": int(rows.blade[row]),
            "start": float(time[window.start]),
            "step": step * stride,
            "at": before,
        }
        yield about, run_poses(turbine, channels)


def run_poses(turbine: Turbine, channels: Mapping[str, Array]) -> Poses:
    """From the channels that every run with histories has."""

    def of_blades(*stems: str) -> Array:
        blades = range(1, turbine.blade_count + 1)
        return np.array([[channels[f"{stem}{n}"] for n in blades] for stem in stems]).T

    def of_tower(stem: str) -> Array:
        return np.column_stack([channels[f"tower_top_{stem}_{axis}"] for axis in "xyz"])

    axis, tower = turbine.blade.beam.axis, turbine.tower
    shift = of_blades(*(f"tip_{way}_deflection" for way in ("edge", "flap", "axial"))) * [1, -1, 1]
    turn = of_blades(*(f"tip_rotation_{way}" for way in "xyz"))
    still = np.zeros_like(channels["yaw"])
    upwards = np.array([0.0, 0.0, tower.top_height - tower.foot_height])
    return Poses(
        azimuth=channels["azimuth"],
        yaw=channels["yaw"],
        teeter=channels.get("teeter", still),
        platform=np.column_stack([channels.get(f"platform_{way}", still) for way in _AFLOAT]),
        pitch=of_blades("pitch")[..., 0],
        blades=_cantilever(shift, turn, axis.length * axis.tangents_at(1.0)),
        tower=_cantilever(of_tower("deflection"), of_tower("rotation"), upwards),
    )


def _cantilever(shift: Array, turn: Array, tangent: Array) -> Array:
    """(..., spans, 6): clamped, with the free end's place and slope. `tangent` has its length."""
    turned = turns(turn) @ tangent
    s, slope = SPANS[:, None], turned - tangent
    along = (3 - 2 * s) * s**2 * shift[..., None, :] + (s - 1) * s**2 * slope[..., None, :]
    return np.concatenate([along, s * turn[..., None, :]], axis=-1)


def _modes(turbine: Turbine, campbell: Campbell) -> Iterator[tuple[Clip, Poses]]:
    diagram = campbell.diagram
    solved = [point for point in diagram.points if point.modes]
    if not solved:
        return
    point = solved[len(solved) // 2]
    # A mode's shape holds no motion of a platform, so that one's own modes cannot be drawn.
    names = shown_names(diagram, campbell.verdict, _MODES)
    for mode in filter(None, (point.mode(n) for n in names if not n.startswith("platform"))):
        about = {
            "title": mode.name,
            "remark": f"{mode.frequency:.3g} Hz with {100 * mode.damping_ratio:.3g} % of damping, "
            f"at {point.wind_speed:.3g} m/s. Only the bending and twisting of blades and tower are "
            "drawn, at an arbitrary size and pace.",
            "step": _MODE_PERIOD / _MODE_FRAMES,
            "at": 0,
        }
        yield about, mode_poses(turbine, mode, np.radians(point.pitch_deg))


def mode_poses(turbine: Turbine, mode: Mode, pitch: float) -> Poses:
    """One period, with the rotor held where blade 1 is up."""
    shape, count = mode.shape, turbine.blade_count
    azimuths = 2 * np.pi * np.arange(count) / count
    orders = [_WHIRL_ORDERS.get(whirl, count // 2) for whirl in shape.whirls]  # or differential
    each = np.tensordot(np.exp(1j * np.outer(azimuths, orders)), shape.blade, 1)
    height = shape.tower_height - shape.tower_height[0]
    blades, tower = _at_spans(shape.blade_span, each), _at_spans(height / height[-1], shape.tower)
    both = abs(np.concatenate([*blades, tower]))
    size = max(
        both[:, :3].max() / (_MODE_SIZE * turbine.rotor_radius), both[:, 3:].max() / _MOST_TWIST
    )
    phases = np.exp(2j * np.pi * np.arange(_MODE_FRAMES) / _MODE_FRAMES) / (size or 1.0)
    still = np.zeros(_MODE_FRAMES)
    return Poses(
        azimuth=still,
        yaw=still,
        teeter=still,
        platform=np.zeros((_MODE_FRAMES, 6)),
        pitch=np.full((_MODE_FRAMES, count), pitch),
        blades=np.multiply.outer(phases, blades).real,
        tower=np.multiply.outer(phases, tower).real,
    )


def _at_spans(spans: Array, values: Complex) -> Complex:
    return np.apply_along_axis(lambda column: np.interp(SPANS, spans, column), -2, values)
