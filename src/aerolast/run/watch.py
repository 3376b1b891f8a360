"""Looks through a run for a vibration that feeds itself.

A gust or a stop kicks a mode, which then rings down. An instability builds up over many cycles, or
holds a large amplitude where stall or stiffness limit it. So the amplitude at each signal's
strongest frequency is followed from cycle to cycle.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf, pi, radians

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from aerolast.basics.checks import Array
from aerolast.model.turbine import Turbine
from aerolast.solver.output.channels import BLADE_DIGITS
from aerolast.solver.output.history import History

_BLOCK_CYCLES = 4  # an amplitude is taken over so many cycles, and one starts every two
_BLOCKS = 8  # in a row, that a finding needs: 18 cycles
_LOWEST_FREQUENCY = 0.05  # Hz
_FORCED_HARMONICS = 2.5  # of the rotor's speed; under it, weight and shear drive the blades
_STEADY_SHARE = 0.95  # of the largest amplitude so far, which one that is not decaying has
_KICK = 8.0  # a rise by more than this within the blocks is a kick, unless it is even
_BURST_RISES, _BURST_RATE = 4, 1.2
_HUGE = 1.5  # times a large amplitude
_EARLY_SHARE = 0.05  # of a large amplitude, from which even growth counts
_LEAST_GROWTH = 1.3  # over the run's last blocks
_PERSISTS = 0.5  # of its amplitude, in another run
_GROWN, _ALIKE = 0.7, 1.25  # the one over the other must be more than that


@dataclass(frozen=True)
class Vibration:
    channel: str
    family: str  # "edge", "flap", "torsion" or "tower"
    frequency: float  # Hz
    amplitude: float  # the largest, in the channel's units
    severity: float  # that, over what counts as large
    time: float  # s, of the largest
    onset: float  # s, by which it has first had `_GROWN` of that


def growing_vibration(history: History, turbine: Turbine) -> Vibration | None:
    """The worst one, if there is any."""
    if len(history.time) < 2 * _BLOCK_CYCLES * _BLOCKS:
        return None
    step = float(history.time[1] - history.time[0])
    found = []
    for channel, family, large, lowest in _watched(history, turbine):
        signal = history.channels[channel].values.astype(np.float64)
        if np.ptp(signal) < _EARLY_SHARE * large:
            continue
        stretches = (signal, signal[-len(signal) // 4 :])
        for frequency in {_strongest(stretch, step, lowest) for stretch in stretches} - {0.0}:
            amplitudes, starts, size = _amplitudes(signal, frequency * step)
            sizes = amplitudes / large
            if len(sizes) >= _BLOCKS and _feeds_itself(sizes, family):
                peak, grown = sizes.argmax(), np.argmax(sizes >= _GROWN * sizes.max())
                times = history.time[[starts[peak] + size // 2, starts[grown] + size - 1]]
                figures = (frequency, amplitudes[peak], sizes[peak], *times)
                found.append(Vibration(channel, family, *map(float, figures)))
    return max(found, key=lambda vibration: vibration.severity, default=None)


def persists(vibration: Vibration, history: History) -> bool:
    """Whether another run of the same case has half the amplitude or more."""
    return _largest(vibration, history, inf) >= _PERSISTS * vibration.amplitude


def sets_in_alike(vibration: Vibration, history: History, other: History) -> bool:
    """Whether another run has much the same amplitude by the onset. It then `persists` too."""
    ours, theirs = (_largest(vibration, one, vibration.onset) for one in (history, other))
    return ours / _ALIKE <= theirs <= ours * _ALIKE


def _largest(vibration: Vibration, history: History, until: float) -> float:
    """The amplitude at its frequency, on any blade."""
    step, stem = float(history.time[1] - history.time[0]), vibration.channel.rstrip(BLADE_DIGITS)
    end = history.time.searchsorted(until, "right")
    return max(
        float(_amplitudes(item.values[:end].astype(float), vibration.frequency * step)[0].max())
        for name, item in history.channels.items()
        if name.rstrip(BLADE_DIGITS) == stem
    )


def _watched(history: History, turbine: Turbine) -> Iterator[tuple[str, str, float, float]]:
    """Each channel, its modes, the amplitude that is large for it, and its lowest frequency."""
    if "rotor_speed" not in history.channels:
        return
    length, height = turbine.blade.beam.axis.length, turbine.tower.beam.axis.length
    turning = float(np.abs(history.channels["rotor_speed"].values).max()) / (2 * pi)
    unforced = max(_FORCED_HARMONICS * turning, _LOWEST_FREQUENCY)
    # Well over what extreme turbulence gives the IEA turbines at any one frequency.
    of_blade = {
        "tip_edge_deflection": ("edge", 0.025 * length),
        "tip_flap_deflection": ("flap", 0.05 * length),
        "tip_twist": ("torsion", radians(5.0)),
    }
    watched = [
        *(
            (f"{name}{blade}", *of_blade[name], unforced)
            for name in of_blade
            for blade in BLADE_DIGITS
        ),
        ("tower_top_deflection_x", "tower", 0.005 * height, _LOWEST_FREQUENCY),
        ("tower_top_deflection_y", "tower", 0.005 * height, _LOWEST_FREQUENCY),
    ]
    yield from (row for row in watched if row[0] in history.channels)


def _strongest(signal: Array, step: float, lowest: float) -> float:
    """The frequency with most velocity, which favours a mode over the wind's slow changes."""
    frequencies = np.fft.rfftfreq(len(signal) - 1, step)
    spectrum = np.abs(np.fft.rfft(np.diff(signal))) * (frequencies >= lowest)
    return float(frequencies[spectrum.argmax()])


def _amplitudes(signal: Array, cycles_a_sample: float) -> tuple[Array, NDArray[np.intp], int]:
    """At this frequency, in Hann windows, the last at the run's end; their starts and size."""
    size = round(_BLOCK_CYCLES / cycles_a_sample)
    if size > len(signal):
        return np.empty(0), np.empty(0, np.intp), size
    starts = np.arange(len(signal) - size, -1, -(size // 2))[::-1]
    window = np.hanning(size + 1)[:-1]
    blocks = sliding_window_view(signal, size)[starts]
    blocks -= (blocks @ window / window.sum())[:, None]
    phase = 2 * pi * cycles_a_sample * np.arange(size)
    parts = blocks @ (window * np.array([np.cos(phase), np.sin(phase)])).T
    return 2 * np.hypot(*parts.T) / window.sum(), starts, size


def _feeds_itself(sizes: Array, family: str) -> bool:
    """A stop can swing a tower very far, but no wind shakes a well-damped blade so."""
    huge = family != "tower" and sliding_window_view(sizes, 3).min(axis=1).max() >= _HUGE
    return bool(huge) or _stays_large(sizes) or _bursts(sizes) or _grows_to_the_end(sizes)


def _stays_large(sizes: Array) -> bool:
    """Somewhere it is large, and has not decayed over all the blocks before."""
    rows = sliding_window_view(sizes, _BLOCKS)
    last = rows[:, -1]
    holds = (last >= _STEADY_SHARE * rows.max(axis=1)) & (_KICK * rows.min(axis=1) >= last)
    return bool(np.any(holds & (rows[:, -3:].min(axis=1) >= 1)))


def _bursts(sizes: Array) -> bool:
    """It rises to a large amplitude in more steps than a kick takes to enter the window."""
    rows = sliding_window_view(sizes, _BURST_RISES + 1)
    rising = np.all(rows[:, 1:] >= _BURST_RATE * rows[:, :-1], axis=1)
    gradual = np.all(rows[:, 1:] <= _BURST_RATE**6 * rows[:, :-1], axis=1)
    return bool(np.any(rising & gradual & (rows[:, -1] >= 1)))


def _grows_to_the_end(sizes: Array) -> bool:
    """The last blocks rise at an even rate, as an exponential does, to the run's largest."""
    rates = np.diff(np.log(np.maximum(sizes[-_BLOCKS:], 1e-12)))
    even = rates.min() > 0.4 * rates.mean() and rates.sum() >= np.log(_LEAST_GROWTH)
    return bool(even and sizes[-1] >= max(_EARLY_SHARE, sizes.max()))
