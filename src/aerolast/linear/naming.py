"""Names a linear model's modes as engineers do, and keeps the names from one point to the next.

Each mode of the tower, and each whirl of each mode of the blade, gives its name to one mode of the
turbine. The names go where they hold most strain energy, and to modes like last point's.
"""

from collections import Counter

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from aerolast.linear.layout import GENERATOR, SHAFT_TWIST, Layout
from aerolast.linear.mode import Complex, Mode, ModeKind, grows
from aerolast.linear.spectrum import (
    UNRESOLVED,
    Spectrum,
    analyse,
    leading_parts,
    mode_shape,
    part_names,
)
from aerolast.linear.state_space import StateSpace

ROTOR_SPEED = "rotor speed"  # the rigid rotor's own mode

_FIRST_EDGE, _SECOND_EDGE = "edge collective 1", "edge collective 2"
_LEAST_STRUCTURE = 0.2  # of a mode's participation factors, for it to be the structure's
_FULL_STRUCTURE = 0.5
_LEAST_ENERGY = 0.03  # the share that a name must hold in its mode
_RIVALRY = 0.7  # and the share of what a higher mode of its family holds there
_SMOTHERED = 0.55  # past this damping ratio a mode is distorted, and is a family's first or second
_CREEPING = 0.3  # the swing share under which a mode is overdamped
_CREEP_WEIGHT = 0.01  # such a mode gets a name only if no swinging one wants it
_RIGID = 1e-4  # 1/s
_ALWAYS_NUMBERED = ("aerodynamic", "control", "regulator")
_LOYALTY = 0.6  # what likeness to the last point's mode counts, against all the energy
_DRIFT = 0.3  # the relative change of an eigenvalue at which that likeness fades


class Tracker:
    """Give it the points in order."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self._parts = layout, part_names(layout)
        families = np.array([(name or "").rstrip("0123456789") for name in self._parts])
        self._kin = np.maximum(
            (families[:, None] == families) & (families != ""), np.eye(len(families))
        )
        self._last: dict[int, tuple[complex, Complex]] = {}
        self._renamed: dict[str, str] | None = None
        self.growing_unresolved: list[float] = []  # Hz, of what has grown above the layout's limit

    def modes(self, model: StateSpace, rotor_speed: float, *, hidden: bool = False) -> list[Mode]:
        """By rising frequency. Stable aerodynamic modes and lags come only with `hidden`."""
        spectrum = analyse(model, self._layout, rotor_speed)
        motion = spectrum.motion
        column_of = self._assign(spectrum, motion)
        self._insert_unnamed(column_of, spectrum, motion)
        self._pair_whirls(column_of, spectrum, at_rest=not rotor_speed)
        self._last |= {
            part: (spectrum.eigenvalues[column], motion[:, column])
            for part, column in column_of.items()
        }
        if self._renamed is None:
            self._renamed = self._drivetrain_names(column_of)
        modes, seen = [], Counter[str]()
        for column, eigenvalue in enumerate(map(complex, spectrum.eigenvalues)):
            if abs(eigenvalue) > 2 * np.pi * self._layout.limit:
                self.growing_unresolved += [abs(eigenvalue) / (2 * np.pi)] * grows(eigenvalue)
                continue
            parts = sorted(part for part in column_of if column_of[part] == column)
            names = [name for part in parts if (name := self._name(part))]
            kind: ModeKind = "structural"
            if not names:
                name, kind, shown = self._other(spectrum, motion, column)
                if not (hidden or grows(eigenvalue) or shown):
                    continue
                seen[name] += 1
                numbered = seen[name] > 1 or name in _ALWAYS_NUMBERED
                names = [f"{name} {seen[name]}" if numbered else name]
            support, blades = spectrum.support[:, column], spectrum.blades[..., column]
            shape = mode_shape(self._layout, support, blades)
            make_up = leading_parts(self._parts, motion[:, column])
            modes += [Mode(name, eigenvalue, kind, shape, make_up) for name in names]
        return modes

    def _assign(self, spectrum: Spectrum, motion: Complex) -> dict[int, int]:
        """The column of each part that has a mode."""
        eigenvalues, energy = spectrum.eigenvalues, abs(motion) ** 2
        score = (energy + self._kin @ energy) / 2
        for part, (eigenvalue, last) in self._last.items():
            drift = abs(eigenvalues - eigenvalue) / abs(eigenvalue) / _DRIFT
            score[part] += _LOYALTY * abs(last.conj() @ motion) ** 2 * np.exp(-(drift**2))
        score *= (spectrum.swing_share / _FULL_STRUCTURE).clip(_CREEP_WEIGHT, 1.0)
        # Air that holds a blade's tip makes each mode look like the one below, never the one above.
        above = (np.triu(self._kin, 1)[:, :, None] * energy).max(axis=1, initial=0.0)
        number, fits = np.tril(self._kin).sum(axis=1, keepdims=True), energy > _RIVALRY * above
        score *= energy > _LEAST_ENERGY
        score *= np.where(_smothered(spectrum), (number == 1) | (number == 2) & fits, fits)
        score *= (spectrum.structure_share > _LEAST_STRUCTURE) & (abs(eigenvalues) > _RIGID)
        # A floating feedback works through the rotor's speed, which then has a large share.
        floats = np.array([(name or "").startswith("platform") for name in self._parts], bool)
        rivals = spectrum.speed_share + spectrum.control_share
        score *= floats[:, None] | (spectrum.structure_share > rivals)
        parts, columns = linear_sum_assignment(score, maximize=True)
        return {int(p): int(c) for p, c in zip(parts, columns, strict=True) if score[p, c] > 0}

    def _insert_unnamed(
        self, column_of: dict[int, int], spectrum: Spectrum, motion: Complex
    ) -> None:
        """A mode that is left over joins its family, whose higher numbers then move up."""
        energy = abs(motion) ** 2
        swinging = (spectrum.swing_share > _FULL_STRUCTURE) & ~_smothered(spectrum)
        for column in map(int, np.flatnonzero(swinging)):
            if column in column_of.values():
                continue
            family = np.flatnonzero(self._kin[(self._kin @ energy[:, column]).argmax()]).tolist()
            below = [part for part in family if column_of.get(part, column) < column]
            later = [part for part in family if part > max(below, default=-1)]
            columns = sorted(
                [column, *(column_of.pop(part) for part in later if part in column_of)]
            )
            column_of.update(zip(later, columns, strict=False))

    def _pair_whirls(self, column_of: dict[int, int], spectrum: Spectrum, at_rest: bool) -> None:
        count, first = len(self._layout.turning_modes), len(self._layout.support_modes)
        for forward in range(first, len(self._parts)):
            if "forward" not in self._layout.whirls[(forward - first) // count]:
                continue
            pair = forward - count, forward
            columns = sorted(column_of[part] for part in pair if part in column_of)
            if len(columns) == 2 and at_rest:
                # Nothing whirls yet. The lower of the two is the one that will whirl backward.
                column_of.update(zip(pair, columns, strict=True))
            elif len(columns) == 1 and spectrum.swing_share[columns[0]] < _CREEPING:
                # A blade that is too damped to swing has one eigenvalue for both whirls.
                column_of.update(dict.fromkeys(pair, columns[0]))

    def _drivetrain_names(self, column_of: dict[int, int]) -> dict[str, str]:
        """The first mode in which the rotor swings against the generator or its shaft."""
        rank = {self._parts[part]: column for part, column in column_of.items()}
        twist, edge = rank.get(SHAFT_TWIST, np.inf), rank.get(_FIRST_EDGE, np.inf)
        if twist < edge:
            return {SHAFT_TWIST: "drivetrain 1"}
        if not {GENERATOR, SHAFT_TWIST} & set(self._layout.support):
            return {}
        before_second = twist < rank.get(_SECOND_EDGE, np.inf)
        return {
            _FIRST_EDGE: "drivetrain 1",
            SHAFT_TWIST: _FIRST_EDGE if before_second else "drivetrain 2",
        }

    def _name(self, part: int) -> str | None:
        name = self._parts[part]
        return name and (self._renamed or {}).get(name, name)

    def _other(
        self, spectrum: Spectrum, motion: Complex, column: int
    ) -> tuple[str, ModeKind, bool]:
        """A mode that no part has named: its name, its kind, and whether it is shown if stable."""
        oscillates = spectrum.eigenvalues[column].imag > 0
        speed, control = spectrum.speed_share[column], spectrum.control_share[column]
        structure = spectrum.structure_share[column]
        if speed > _LEAST_STRUCTURE and oscillates and control > _LEAST_STRUCTURE:
            return "regulator", "control", True
        if speed > max(structure, _LEAST_STRUCTURE):
            return ROTOR_SPEED, "structural", False
        if control > _FULL_STRUCTURE:
            return "control", "control", False
        if structure < _FULL_STRUCTURE:
            return "aerodynamic", "aerodynamic", False
        leading = self._name(int(abs(motion[:, column]).argmax())) or UNRESOLVED
        if oscillates and spectrum.swing_share[column] > _FULL_STRUCTURE:
            return f"{leading} mixed", "structural", leading != UNRESOLVED
        fate = "divergence" if grows(spectrum.eigenvalues[column]) else "creep"
        return f"{leading} {fate}", "structural", False


def _smothered(spectrum: Spectrum) -> NDArray[np.bool_]:
    return np.asarray(-spectrum.eigenvalues.real > _SMOTHERED * abs(spectrum.eigenvalues))
