"""Turbines whose blades are swept, prebent or twisted, with structure and airfoils moved as one.

Each section keeps its distance along the pitch axis, and its properties per length.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from aerolast.basics.checks import Array, require, require_ascending
from aerolast.basics.splines import monotone_cubics
from aerolast.model.aerodynamics import AeroSections
from aerolast.model.axis import Axis, section_frames
from aerolast.model.polars import mix_polars
from aerolast.model.turbine import Turbine
from aerolast.model.variants.profile import Profile, at_places, merged_stations
from aerolast.model.variants.properties import require_torsion

Curve = Callable[[Array], Array]  # of the span

_CANDIDATES = np.linspace(0.0, 1.0, 41)
# A station is added where a straight line would miss the change by this much: as a share of the
# blade's length, or in radians.
_TOLERANCE = 5e-5
_STEEPEST_SLOPE = 1.0


def add_sweep(
    turbine: Turbine,
    offset: ArrayLike,
    *,
    span: ArrayLike | None = None,
    start: float | None = None,
    exponent: float | None = None,
) -> Turbine:
    """Move the sections aft, to the trailing edge, by `offset` in m. Aft sweep twists to feather.

    One number is the tip's offset, which grows from the span `start` (0) with the power `exponent`
    (2). A list has one offset for each `span`, and a smooth curve is laid through them.
    """
    require_torsion(turbine, "sweep, which works by twisting the blade,")
    return _displaced(turbine, 0, _offsets(offset, span, start, exponent))


def add_prebend(
    turbine: Turbine,
    offset: ArrayLike,
    *,
    span: ArrayLike | None = None,
    start: float | None = None,
    exponent: float | None = None,
) -> Turbine:
    """Move the sections upwind by `offset` in m, given as for `add_sweep`."""
    return _displaced(turbine, 1, _offsets(offset, span, start, exponent))


def add_twist(turbine: Turbine, twist: Profile) -> Turbine:
    """Turn the sections to feather about the beam's axis, by these angles in rad."""
    candidates = np.union1d(_CANDIDATES, twist.span)
    return _reshaped(turbine, lambda span: np.outer(twist.at(span), [0, 0, 0, 1]), candidates)


def _offsets(
    offset: ArrayLike, span: ArrayLike | None, start: float | None, exponent: float | None
) -> Curve:
    table = Profile.of("offset", offset, span)
    if span is not None:
        alone = start is None and exponent is None
        require(alone, "span", "gives the shape, so 'start' and 'exponent' must be left out")
        require_ascending(np.asarray(span, dtype=float), "span")
        require(table.values[0] == 0, "offset", "must be 0 at the root")
        return monotone_cubics(table.span, table.values)
    first, power = start or 0.0, 2.0 if exponent is None else exponent
    require(0 <= first < 1, "start", f"must be a span from 0 to below 1, but is {first:g}")
    require(1 <= power <= 10, "exponent", f"must be from 1 to 10, but is {power:g}")
    return lambda at: table.values[-1] * (np.maximum(at - first, 0) / (1 - first)) ** power


def _displaced(turbine: Turbine, direction: int, offsets: Curve) -> Turbine:
    length = turbine.blade.beam.axis.length
    slopes = np.diff(offsets(_CANDIDATES)) / np.diff(_CANDIDATES) / length
    cause = f"turns the blade by more than 45 deg; it is in m, and the blade has {length:.4g} m"
    require(np.abs(slopes).max() <= _STEEPEST_SLOPE, "offset", cause)
    unit = np.eye(4)[direction] / length
    return _reshaped(turbine, lambda span: np.outer(offsets(span), unit), _CANDIDATES)


def _reshaped(turbine: Turbine, change: Curve, candidates: Array) -> Turbine:
    """`change` has a row for each span: three offsets as shares of the length, and a twist."""
    beam, old = turbine.blade.beam, turbine.blade.beam.axis
    knots, _ = _stations_for(change, old.span, candidates)
    at_knots = change(knots)
    axis = Axis(
        old.points_at(knots) + old.length * at_knots[:, :3], old.twist_at(knots) + at_knots[:, 3]
    )

    def new_span(span: ArrayLike) -> Array:
        return np.asarray(np.interp(np.asarray(span, dtype=float), knots, axis.span))

    aero = _refined(turbine.blade.aero, change, candidates)
    at_airfoils = change(aero.span)
    bent = section_frames(axis.tangents_at(new_span(aero.span)), old.twist_at(aero.span))
    twisted = bent @ section_frames(np.tile([0.0, 0, 1], (len(bent), 1)), at_airfoils[:, 3])
    turn = twisted @ old.frames_at(aero.span).swapaxes(1, 2)
    on_axis = old.points_at(aero.span)
    aero = replace(
        aero,
        span=new_span(aero.span),
        twist=aero.twist + at_airfoils[:, 3],
        centre=on_axis + old.length * at_airfoils[:, :3] + _turned(turn, aero.centre - on_axis),
        tangent=None if aero.tangent is None else _turned(turn, aero.tangent),
    )
    beam = replace(
        beam,
        axis=axis,
        sections=replace(beam.sections, span=new_span(beam.sections.span)),
        point_masses=tuple(
            replace(point, span=float(new_span(point.span))) for point in beam.point_masses
        ),
    )
    return replace(turbine, blade=replace(turbine.blade, beam=beam, aero=aero))


def _turned(rotations: Array, vectors: Array) -> Array:
    return np.asarray((rotations @ vectors[..., None])[..., 0])


def _stations_for(change: Curve, own: Array, candidates: Array) -> tuple[Array, Array]:
    """Stations between which the change is all but linear, as `merged_stations` gives them."""
    straight = [np.interp(candidates, own, column) for column in change(own).T]
    missed = np.abs(change(candidates) - np.transpose(straight)).max(axis=1) > _TOLERANCE
    return merged_stations(own, candidates[missed])


def _refined(aero: AeroSections, change: Curve, candidates: Array) -> AeroSections:
    span, places = _stations_for(change, aero.span, candidates)
    weights = at_places(np.eye(len(aero.span)), places)
    return AeroSections(
        span=span,
        chord=weights @ aero.chord,
        twist=weights @ aero.twist,
        centre=weights @ aero.centre,
        polars=tuple(mix_polars(aero.polars, row) for row in weights),
        tangent=None if aero.tangent is None else weights @ aero.tangent,
    )
