"""OpenFAST's channels from a stored run, which has its histories but not its turbine."""

from collections.abc import Iterable
from typing import NoReturn

import numpy as np

from aerolast.basics.checks import Array
from aerolast.basics.notes import Note
from aerolast.basics.splines import spline_weights
from aerolast.formats.openfast.output.catalogue import catalogue
from aerolast.formats.openfast.output.conventions import (
    SI_PER_UNIT,
    name_and_sign,
    to_their_blade_axes,
    turn,
)
from aerolast.formats.openfast.output.outb import Column, OutputTable
from aerolast.formats.openfast.output.output_list import OutputList
from aerolast.formats.openfast.output.signals import Signals, Unavailable
from aerolast.results.run import Run

_OF_THE_TURBINE = ("turbine", "undersling", "delta3")
_NO_TURBINE = "it needs the turbine, which a stored run lacks (simulate to .outb instead)"


class _StoredSignals(Signals):
    """Does without the turbine where an assumption is safe, and keeps the last one it made."""

    def __init__(self, run: Run) -> None:
        self.history = run.history
        self.outputs = OutputList(**run.header.inputs.get("openfast_outputs") or {"names": ()})
        self.assumption = ""
        if len(run.history.of_blades("pitch")) != 2:  # only two blades can teeter
            self.undersling = self.delta3 = 0.0

    def __getattr__(self, name: str) -> NoReturn:
        raise Unavailable(_NO_TURBINE) if name in _OF_THE_TURBINE else AttributeError(name)

    def wind(self, point: int) -> Array:
        if point > 1:
            raise Unavailable("the wind is kept only on the tower's axis, at hub height")
        self.assumption = "the first wind point is on the tower's axis, at hub height"
        return self.vector("wind_{}")

    def unpitched(self, vectors: Array, blade: int) -> Array:
        self.assumption = "the blades have no pitch offset"
        return turn(vectors, -self[f"pitch{blade}"])

    def section_loads(self, blade: int, span: float) -> Array:
        self.assumption = "the nodes are where the stored run's deck has them"
        loads = self.sensor("blade")[:, blade - 1]
        stations = self.history.blade_stations.span
        return to_their_blade_axes(spline_weights(stations, span) @ loads)

    def tower_base_loads(self) -> Array:
        self.assumption = "the tower's base stays level"
        return self.sensor("tower_base").astype(np.float64)

    def top_deflection(self) -> Array:
        return self._against_base("tower_top_deflection_{}")

    def top_rotation(self) -> Array:
        return self._against_base("tower_top_rotation_{}")

    def _against_base(self, pattern: str) -> Array:
        if "mudline" in self.history.loads:
            raise Unavailable(_NO_TURBINE)
        self.assumption = "the tower's base stays level"
        return self.vector(pattern)


def stored_channels(run: Run, names: Iterable[str]) -> tuple[OutputTable, list[Note]]:
    """The named channels that the run can give, and notes on the others."""
    signals = _StoredSignals(run)
    columns: dict[str, Column] = {}
    remarks: dict[Note, list[str]] = {}
    for name in names:
        usual, sign = name_and_sign(name)
        signals.assumption = ""
        try:
            if (recipe := catalogue().get(usual)) is None:
                raise Unavailable("Aerolast has no such channel")
            # A recipe that is a method of `Signals` gives way to ours of the same name.
            values = getattr(_StoredSignals, recipe.derive.__name__, recipe.derive)(signals)
        except Unavailable as reason:
            remarks.setdefault(Note("ignored", "", str(reason)), []).append(name)
            continue
        values = values if recipe.component is None else values[:, recipe.component]
        columns[name] = Column(sign * values / SI_PER_UNIT[recipe.units], recipe.units)
        if signals.assumption:
            remarks.setdefault(Note("assumed", "", signals.assumption), []).append(name)
        if recipe.approximation:
            remarks.setdefault(Note("approximated", "", recipe.approximation), []).append(name)
    notes = [Note(note.kind, ", ".join(which), note.text) for note, which in remarks.items()]
    return OutputTable(run.history.time, columns), notes
