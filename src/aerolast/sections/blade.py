"""A whole blade's sections, kept on disk."""

import hashlib
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from aerolast.basics.cache import cache_root, keep_in_cache
from aerolast.basics.checks import Array
from aerolast.model.beam import Sections
from aerolast.model.layup.blade import Layup
from aerolast.sections.analysis import analyse_section
from aerolast.sections.layout import layout_at

_EVEN_STATIONS = np.linspace(0.0, 1.0, 26)
_MOST_STATIONS = 60
_MISSED = 0.02  # of a section's sizes, by a straight line between stations
_DIGITS = 8  # so that a run's fingerprint does not depend on a machine's last bits


def blade_sections(layup: Layup) -> Sections:
    path = cache_root() / "sections" / f"{_digest(layup)}.npy"
    with suppress(OSError, ValueError, EOFError):
        return _unpacked(np.load(path))
    with threadpool_limits(1):
        solved = [analyse_section(layup, span) for span in choose_stations(layup).tolist()]
    rows = np.array(
        [[s.span, *_rounded(s.stiffness).flat, *_rounded(s.inertia).flat] for s in solved]
    )
    keep_in_cache(path, lambda draft: np.save(draft, rows))
    return _unpacked(rows)


def choose_stations(layup: Layup) -> Array:
    """Even ones, and those of the layers' own at which the blade is far from linear between."""
    knots = [own.span for layer in layup.layers for own in (layer.thickness, layer.angle)]
    spans = np.unique(np.concatenate([_EVEN_STATIONS, *knots]).clip(0, 1).round(12))
    chosen = np.isin(spans, _EVEN_STATIONS.round(12))
    sizes = np.array([_sizes(layup, span) for span in spans.tolist()]).T
    # What is small beside the blade's mean, as all is at the tip, may be missed by more.
    scale = sizes + 0.1 * np.trapezoid(sizes, spans)[:, None]
    while chosen.sum() < _MOST_STATIONS:
        straight = [np.interp(spans, spans[chosen], size[chosen]) for size in sizes]
        missed = np.abs((straight - sizes) / scale).max(axis=0)
        if missed.max() < _MISSED:
            break
        chosen[missed.argmax()] = True
    return np.asarray(spans[chosen])


def _sizes(layup: Layup, span: float) -> Array:
    """Rough measures of its mass, its stiffness along z and in shear, and its coupling."""
    sizes = np.zeros(4)
    for strip, area in layout_at(layup, span).areas():
        own, turned = strip.material, 1 + abs(np.sin(2 * strip.angle))
        sizes += area * np.array([own.density, own.youngs[0], own.shear[0], own.youngs[0] * turned])
    return sizes


def _rounded(matrix: Array) -> Array:
    scale = 2 ** np.round(np.log2(np.diag(matrix)) / 2)
    scales = np.outer(scale, scale)
    return np.asarray(((matrix + matrix.T) / 2 / scales).round(_DIGITS) * scales + 0.0)


def _unpacked(rows: Array) -> Sections:
    stiffness, inertia = rows[:, 1:].reshape(-1, 2, 6, 6).swapaxes(0, 1)
    return Sections(rows[:, 0], stiffness, inertia)


def _digest(layup: Layup) -> str:
    digest = hashlib.sha256(_source())

    def add(value: Any) -> None:
        if is_dataclass(value):
            add((type(value).__name__, *(getattr(value, item.name) for item in fields(value))))
        elif isinstance(value, tuple):
            digest.update(f"({len(value)}".encode())
            for item in value:
                add(item)
        else:
            digest.update(
                value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode()
            )
            digest.update(b",")

    add(layup)
    return digest.hexdigest()[:32]


@cache
def _source() -> bytes:
    folders = Path(__file__).parent, Path(__file__).parents[1] / "model"
    return b"".join(path.read_bytes() for top in folders for path in sorted(top.rglob("*.py")))
