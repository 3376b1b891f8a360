"""From the blades' own coordinates to harmonics of the azimuth, which the ground sees.

With x = T z, a blade at azimuth psi has collective + cosine cos(psi) + sine sin(psi) + ... From
three blades on, that is Coleman's transform, and leaves no azimuth in the equations.

No transform does so for one or two blades. There the series is carried further, and the tower and
the shaft get one too. The mean over a turn is then Hill's method: its eigenvalues are Floquet's
exponents, and copies of them, shifted by multiples of the rotor's speed, that lie in the sidebands.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from aerolast.basics.checks import Array
from aerolast.linear.state_space import OF_BLADE, StateSpace

TEETER_ANGLE = "teeter"  # it turns with blade 1
SIDEBAND = "sideband"  # begins the name of a state that only Hill's method has
HIGHEST_ORDER = 5
HILL_AZIMUTHS = 16  # in a turn


class _Harmonic(NamedTuple):
    name: str
    order: int
    is_sine: bool = False
    turns: bool = True  # else it alternates from blade to blade, whatever the azimuth

    def at(self, azimuth: float, offsets: Array) -> Array:
        phase = self.order * (offsets + azimuth * self.turns)
        return np.asarray(np.sin(phase) if self.is_sine else np.cos(phase))


def to_fixed_frame(
    model: StateSpace, azimuth: float, rotor_speed: float, blade_count: int
) -> StateSpace:
    """Rates are transformed as any other state, so they are those seen on the blade."""
    hill = blade_count < 3 and rotor_speed != 0
    states, to_blades, from_blades, turning = _transform(
        model.states, azimuth, blade_count, HIGHEST_ORDER * hill
    )
    inputs, input_to_blades, _, _ = _transform(model.inputs, azimuth, blade_count, hill)
    outputs, _, output_from_blades, _ = _transform(model.outputs, azimuth, blade_count, hill)
    return StateSpace(
        A=from_blades @ model.A @ to_blades - rotor_speed * turning,
        B=from_blades @ model.B @ input_to_blades,
        C=output_from_blades @ model.C @ to_blades,
        D=output_from_blades @ model.D @ input_to_blades,
        states=states,
        inputs=inputs,
        outputs=outputs,
    )


def _series(orders: range) -> Iterator[_Harmonic]:
    for order in orders:
        prefix = {1: "", 2: "second "}.get(order, f"order {order} ")
        if order:
            yield _Harmonic(f"{prefix}cosine", order)
            yield _Harmonic(f"{prefix}sine", order, is_sine=True)
        else:
            yield _Harmonic("collective", 0)


def _harmonics(name: str, count: int, highest: int) -> list[_Harmonic]:
    """`highest` is 0 but in Hill's method."""
    of_blades = list(_series(range(max(highest, (count - 1) // 2) + 1)))
    if count % 2 == 0 and not highest:
        of_blades.append(_Harmonic("differential", count // 2, turns=False))
    if OF_BLADE in name:
        return of_blades
    if name.startswith(TEETER_ANGLE):
        return [item for item in of_blades if count == 1 or item.order % 2]
    still = _series(range(0, highest + 1 if highest > 1 else 1, count))
    return [item if item.order else item._replace(name="") for item in still]


@lru_cache(maxsize=48)
def _transform(
    names: tuple[str, ...], azimuth: float, count: int, highest: int
) -> tuple[tuple[str, ...], Array, Array, Array]:
    """The new names, T, its inverse in the mean, and that inverse times dT/d(azimuth)."""
    groups: dict[str, list[int]] = {}
    for row, name in enumerate(names):
        groups.setdefault(name.partition(OF_BLADE)[0], []).append(row)
    terms = [
        (stem, rows, harmonic, rank)
        for stem, rows in groups.items()
        for rank, harmonic in enumerate(_harmonics(names[rows[0]], count, highest))
    ]
    # Each takes a place of its own group's for as long as there are any.
    terms.sort(key=lambda term: term[1][term[3]] if term[3] < len(term[1]) else len(names))
    place = {(stem, rank): column for column, (stem, _, _, rank) in enumerate(terms)}
    forth, back = np.zeros((len(names), len(terms))), np.zeros((len(terms), len(names)))
    renamed, turning = [], np.zeros((len(terms), len(terms)))
    for column, (stem, rows, harmonic, rank) in enumerate(terms):
        weights = harmonic.at(azimuth, 2 * np.pi * np.arange(len(rows)) / count)
        swings = harmonic.order > 0 and harmonic.turns
        forth[rows, column], back[column, rows] = weights, weights * (1 + swings) / len(rows)
        if harmonic.is_sine:
            cosine = place[stem, rank - 1]
            turning[cosine, column], turning[column, cosine] = harmonic.order, -harmonic.order
        turns = OF_BLADE in names[rows[0]] or stem.startswith(TEETER_ANGLE)
        aside = f"{SIDEBAND} " if highest and harmonic.order > turns else ""
        renamed.append(f"{aside}{stem} {harmonic.name}".rstrip())
    return tuple(renamed), forth, back, turning
