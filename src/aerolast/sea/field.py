"""Tabulates a sea for the time loop, by inverse Fourier transforms."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from aerolast.basics.checks import Array, require
from aerolast.model.offshore.sea import IrregularWaves, RegularWave, Sea, Water
from aerolast.numerics.records import Single, Table
from aerolast.sea.components import Complex, Components, linear_components
from aerolast.sea.dispersion import depth_decay
from aerolast.sea.kinematics import HEADROOM, QUANTITIES, Kinematics
from aerolast.sea.second_order import bound_waves
from aerolast.sea.stream_function import stream_wave

_INSTANTS_A_PERIOD = 64  # of the mean wave; between them, a line loses 0.08 % of its height
_DEEP_INSTANTS = 24  # and this way, 0.6 %
_LEAST_INSTANTS = 256
_MOST_BYTES = 2**31
# An embedded wave is whole for half its period on either side, and gone after three quarters.
_BLEND = (math.pi, 1.5 * math.pi)


@dataclass(frozen=True, kw_only=True)
class Coverage:
    """Where the sea is needed."""

    places: tuple[tuple[float, float], ...] = ((0.0, 0.0),)  # m
    reach: float = 0.0  # m, how far from its place a point may go
    spacing: float = 5.0  # m, between a place's columns
    draft: float | None = None  # m under the still surface; None: to the seabed
    levels: int = 33
    quantities: int = QUANTITIES  # the first so many


@dataclass(frozen=True)
class Diffraction:
    """Filters the linear waves' acceleration as a vertical cylinder of this size does."""

    diameter: float  # m
    lags: bool = True  # OpenFAST takes the size of the force alone

    def factor(self, number: Array) -> Complex:
        """MacCamy and Fuchs's (1954) inertia coefficient, over the 2 of long waves."""
        from scipy.special import jvp, yvp

        size = number * self.diameter / 2
        factor = 2 / (np.pi * size**2 * (yvp(1, size) + 1j * jvp(1, size)))
        return np.asarray(factor if self.lags else abs(factor), dtype=complex)


def build_kinematics(
    sea: Sea,
    water: Water,
    gravity: float,
    duration: float,
    coverage: Coverage | None = None,
    diffraction: Diffraction | None = None,
) -> Kinematics:
    """`duration` is the whole run's, with its transient."""
    from scipy.fft import irfft

    water, coverage = sea.raised(water), coverage or Coverage()
    depth, draft = water.column, min(coverage.draft or math.inf, water.column)
    linear = linear_components(sea, depth, gravity, duration)
    columns, along, across = _columns(coverage, sea.direction, linear)
    heights = np.r_[0.0, -draft * np.linspace(0, 1, coverage.levels - 1) ** 2]
    instants = _instants(sea, linear)
    quantities = coverage.quantities
    size = 4 * instants * len(columns) * len(heights) * quantities
    require(size <= _MOST_BYTES, "sea", f"its table would take {size / 2**30:.1f} GB")
    surface = np.zeros((instants // 2 + 1, len(columns)), np.complex64)
    spectrum = np.zeros((*surface.shape, len(heights), quantities), np.complex64)
    extrapolated = HEADROOM if sea.stretching == "extrapolation" else 0.0
    _add(surface, spectrum, linear, columns, heights, depth, extrapolated, diffraction)
    if sea.second_order:
        for bound in bound_waves(linear, sea.second_order, depth, gravity):
            _add(surface, spectrum, bound, columns, heights, depth)
    elevation, flow = (
        irfft(each, instants, axis=0, norm="forward") for each in (surface, spectrum)
    )
    if sea.has_stream_function:
        _embed(elevation, flow, sea, linear.repeat, columns, heights, depth, gravity)
    if sea.currents:
        # A power law falls to zero only at the very bed: this keeps its drag on the last stretch.
        lowest = -depth + (heights[-2] + depth) / 7
        flow[..., :2] += current_velocity(sea, np.maximum(heights, lowest), depth)
    return Kinematics(
        flow=Table(Single, np.ascontiguousarray(flow).reshape(-1, quantities), quantities),
        elevation=Table(Single, np.ascontiguousarray(elevation), len(columns)),
        instants=instants,
        columns=len(columns),
        levels=len(heights),
        rate=instants / linear.repeat,
        still_level=water.level,
        depth=depth,
        draft=draft,
        follows_surface=sea.stretching != "none",
        wheeler=sea.stretching == "wheeler",
        along=along,
        across=across,
        per_metre=1 / coverage.spacing,
        heading_cos=math.cos(sea.direction),
        heading_sin=math.sin(sea.direction),
    )


def current_velocity(sea: Sea, heights: Array, depth: float) -> Array:
    """(heights, 2), at heights from the still surface."""
    velocity = np.zeros((len(heights), 2))
    for current in sea.currents:
        share = 1 + heights / (current.depth or depth)
        speed = current.speed * np.where(share >= 0, abs(share) ** current.exponent, 0.0)
        velocity += np.outer(speed, [math.cos(current.direction), math.sin(current.direction)])
    return velocity


def _columns(coverage: Coverage, heading: float, linear: Components) -> tuple[Array, int, int]:
    """Their x and y, and how many each place has. Long crests need one row of them."""
    half = math.ceil(coverage.reach / coverage.spacing) if len(linear.harmonic) else 0
    along = np.arange(-half, half + 1) * coverage.spacing
    across = along if np.any(abs(np.sin(linear.direction - heading)) > 1e-6) else np.zeros(1)
    offsets = np.add.outer(along, 1j * across) * np.exp(1j * heading)
    columns = np.add.outer(np.array(coverage.places) @ [1, 1j], offsets).ravel()
    return np.stack([columns.real, columns.imag], axis=1), len(along), len(across)


def _mean_cycles(waves: Components) -> float:
    energy = abs(waves.amplitude) ** 2
    return float(np.sqrt(energy @ waves.harmonic**2 / energy.sum()))


def _instants(sea: Sea, linear: Components) -> int:
    from scipy.fft import next_fast_len

    if not len(linear.harmonic):
        return 2
    highest = linear.harmonic.max() * (2 if sea.second_order else 1)
    needed = max(_INSTANTS_A_PERIOD * _mean_cycles(linear), 4 * highest, _LEAST_INSTANTS)
    return 2 * int(next_fast_len(math.ceil(needed / 2), real=True))


def _add(
    surface: NDArray[np.complex64],
    spectrum: NDArray[np.complex64],
    waves: Components,
    columns: Array,
    heights: Array,
    depth: float,
    extrapolated: float = 0.0,
    diffraction: Diffraction | None = None,
) -> None:
    """Level 0 gets the values at the surface, and their gradient over the height `extrapolated`."""
    from scipy.sparse import csr_array

    number, frequency = waves.number, waves.frequency
    cosh, sinh = depth_decay(number[:, None], heights, depth)
    rise = extrapolated * number
    cosh[:, 0], sinh[:, 0] = cosh[:, 0] + rise * sinh[:, 0], sinh[:, 0] + rise * cosh[:, 0]
    velocity = np.array([*waves.vector.T, 1j * number]) * waves.potential
    quickening = 1j * frequency * (diffraction.factor(number) if diffraction else 1.0)
    sizes = [*velocity, *(velocity * quickening), frequency * waves.potential]
    shapes = [cosh, cosh, sinh, cosh, cosh, sinh, cosh]
    harmonics, row = np.unique(waves.harmonic, return_inverse=True)
    order, starts = np.argsort(row, kind="stable"), np.r_[0, np.cumsum(np.bincount(row))]
    kept = zip(sizes[: spectrum.shape[-1]], shapes, strict=False)
    values = np.stack([size[:, None] * shape for size, shape in kept], -1, dtype=np.complex64)
    values = values.reshape(len(row), math.prod(spectrum.shape[2:]))
    for column, place in enumerate(columns):
        turns = (0.5 * np.exp(-1j * (waves.vector @ place))).astype(np.complex64)
        by_harmonic = csr_array((turns[order], order, starts), (len(harmonics), len(row)))
        surface[harmonics, column] += by_harmonic @ waves.amplitude
        spectrum[harmonics, column] += (by_harmonic @ values).reshape(-1, *spectrum.shape[2:])


def deep_velocity(waves: Components, places: Array, depth: float) -> NDArray[np.float32]:
    """(instants, places, 3) over one period of the sea, with heights from the still surface.

    For places so deep that neither the surface's shape nor the shortest waves reach them.
    """
    from scipy.fft import irfft, next_fast_len

    if not len(waves.harmonic):
        return np.zeros((1, len(places), 3), np.float32)
    instants = 2 * int(next_fast_len(math.ceil(_DEEP_INSTANTS * _mean_cycles(waves) / 2), True))
    kept = waves.harmonic < instants // 2
    vector, number = waves.vector[kept], waves.number[kept, None]
    cosh, sinh = depth_decay(number, places[:, 2], depth)
    phase = (vector @ places[:, :2].T).astype(np.float32)
    halves = waves.potential[kept, None] / 2 * (np.cos(phase) - 1j * np.sin(phase))
    shapes = vector[:, :1] * cosh, vector[:, 1:] * cosh, 1j * number * sinh
    spectrum = np.zeros((instants // 2 + 1, len(places), 3), np.complex64)
    values = np.stack([halves * shape for shape in shapes], -1, dtype=np.complex64)
    for harmonic, value in zip(waves.harmonic[kept].tolist(), values, strict=True):
        spectrum[harmonic] += value
    return np.asarray(irfft(spectrum, instants, axis=0, norm="forward"))


def _embed(
    elevation: NDArray[np.float32],
    flow: NDArray[np.float32],
    sea: Sea,
    repeat: float,
    columns: Array,
    heights: Array,
    depth: float,
    gravity: float,
) -> None:
    """Blend a stream-function wave in. Its levels are those that Wheeler's mapping gives back."""
    waves, time = sea.waves, np.arange(len(flow)) * (repeat / len(flow))
    if isinstance(waves, IrregularWaves) and waves.extreme:
        extreme = waves.extreme
        time, columns = (
            (time - extreme.time + repeat / 2) % repeat - repeat / 2,
            columns - extreme.place,
        )
        regular, blend = RegularWave(extreme.height or 0.0, extreme.period or 0.0), _BLEND
    elif isinstance(waves, RegularWave):
        regular, blend = waves, (1e9, 2e9)
    wave = stream_wave(regular.height, regular.period, depth, gravity)
    cos, sin = math.cos(sea.direction), math.sin(sea.direction)
    phase = np.subtract.outer(wave.frequency * time, wave.number * (columns @ [cos, sin]))
    weight = np.sin(np.pi / 2 * np.interp(abs(phase), blend, (1, 0))) ** 2
    near = weight > 0
    phase, weight = phase[near] + regular.phase, weight[near]
    surface = wave.elevation(phase)
    levels = heights + np.outer(surface, 1 + heights / depth)
    along, up, forward, upward, pressure = wave.flow(phase[:, None], levels)
    values = [along * cos, along * sin, up, forward * cos, forward * sin, upward, pressure]
    elevation[near] += weight * (surface - elevation[near])
    flow[near] += weight[:, None, None] * (np.stack(values[: flow.shape[-1]], -1) - flow[near])
