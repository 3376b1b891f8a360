"""The way into the solver, for single runs and batches alike. Its kernels load on first use."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from aerolast.basics.errors import Diverged, InputError, NotConverged, SimulationError
from aerolast.basics.notes import Note
from aerolast.control.choices import BuiltInController
from aerolast.model.turbine import Turbine
from aerolast.results.run import Run, RunHeader, starting_at
from aerolast.run.fingerprint import describe, describe_turbine, solver_version
from aerolast.run.growth import Growth
from aerolast.run.vibration_text import describe_vibration
from aerolast.run.watch import Vibration, growing_vibration, persists, sets_in_alike
from aerolast.solver.output.history import History
from aerolast.solver.scenario import Scenario
from aerolast.summary.reductions import require_finite_loads, summarise

if TYPE_CHECKING:
    from aerolast.solver.tuning.regulator import Tuning

RunProgress = Callable[[float], None]  # is told the share of the run that is done

_RETRIES = 2
_MOST_OF_A_PART = 0.8  # of a run; a longer part that decides nothing would waste too much
_CONFIRMED = "half the time step gives it too"


class Solver:
    def version(self) -> str:
        return solver_version()

    def warm_up(self) -> None:
        from aerolast.solver.simulation import warm_up

        warm_up()

    def check(self, turbine: Turbine, scenario: Scenario) -> None:
        """Raise an `InputError` if the controller cannot be tuned. The tuning is kept for runs."""
        from aerolast.numerics.records import require_lanes

        require_lanes(turbine.blade_count)
        if scenario.start is None or isinstance(scenario.controller, BuiltInController):
            self._tuning(turbine)

    def rated_wind_speed(self, turbine: Turbine) -> float:
        return self._tuning(turbine).rated_wind_speed

    def operating_point(self, turbine: Turbine, wind_speed: float) -> tuple[float, float]:
        """The steady rotor speed, rad/s, and pitch, rad."""
        try:
            point = self._tuning(turbine).point(wind_speed)
        except NotConverged as error:
            raise InputError(f"has no steady state to start from: {error}") from None
        return point.rotor_speed, point.pitch

    def _tuning(self, turbine: Turbine) -> "Tuning":
        from aerolast.solver.tuning.regulator import tune

        self.warm_up()
        try:
            return tune(turbine)
        except NotConverged as error:
            raise InputError(f"cannot be tuned: {error}") from None

    def simulate(
        self, turbine: Turbine, scenario: Scenario, progress: RunProgress | None
    ) -> History:
        from aerolast.solver.simulation import simulate

        return simulate(turbine, scenario, progress)

    def time_step(self, turbine: Turbine, scenario: Scenario) -> float:
        from aerolast.solver.simulation import plan_clock

        return plan_clock(turbine, scenario).step

    def run(
        self,
        turbine: Turbine,
        scenario: Scenario,
        header: RunHeader,
        progress: RunProgress | None = None,
        keep_from: float = 0.0,
    ) -> Run:
        """Simulate and summarise. A vibration that grows is checked at half the step."""
        history = self.attempt(turbine, scenario, progress, keep_from)
        vibration = growing_vibration(history, turbine)
        if vibration is None:
            return Run(header, history, summarise(history), turbine)

        def at_half_the_step(duration: float) -> History:
            finer = replace(_with_step(scenario, history.time_step / 2), duration=duration)
            return self.attempt(turbine, finer, progress, keep_from, retries=0)

        def described(found: Vibration, seen_in: History) -> str:
            return describe_vibration(found, seen_in, turbine, scenario.fixed_speed)

        def flagged(found: Vibration, seen_in: History, kept: History, verdict: str) -> Run:
            text = f"{described(found, seen_in)}; {verdict}"
            growth = Growth.of(found, seen_in, turbine.rotor_radius).summary()
            return Run(
                replace(header, labels=header.labels | {"unstable": text}),
                _with_notes(kept, Note("warning", "instability", text)),
                summarise(kept) | {"growth": growth},
                turbine,
            )

        try:
            if _saves_time(scenario, vibration.onset):
                early = at_half_the_step(vibration.onset)
                if sets_in_alike(vibration, history, early):
                    return flagged(vibration, history, history, _CONFIRMED)
            whole = at_half_the_step(scenario.duration)
        except SimulationError as error:
            failure = f"the run at half the time step failed: {error}"
            return flagged(vibration, history, history, failure)
        whole = _with_notes(whole, *(note for note in history.notes if note.place == "time step"))
        if again := growing_vibration(whole, turbine):
            return flagged(again, whole, whole, _CONFIRMED)
        if persists(vibration, whole):
            return flagged(vibration, history, whole, _CONFIRMED)
        text = (
            f"at steps of {history.time_step:.4g} s, {described(vibration, history)}; it is "
            "numerical, and gone from this run at half that step"
        )
        whole = _with_notes(whole, Note("warning", "time step", text))
        return Run(header, whole, summarise(whole), turbine)

    def attempt(
        self,
        turbine: Turbine,
        scenario: Scenario,
        progress: RunProgress | None = None,
        keep_from: float = 0.0,
        retries: int = _RETRIES,
    ) -> History:
        """A run that diverges is tried at half the step, and a quarter."""
        notes: list[Note] = []
        while True:
            try:
                history = starting_at(self.simulate(turbine, scenario, progress), keep_from)
                require_finite_loads(history)
                return _with_notes(history, *notes)
            except Diverged as error:
                step = self.time_step(turbine, scenario)
                if len(notes) == retries:
                    tried = f"; retried down to steps of {step:.4g} s" if retries else ""
                    raise Diverged(f"{error}{tried}") from None
                text = f"{error}; retried with steps of {step / 2:.4g} s"
                notes.append(Note("warning", "time step", text))
                scenario = _with_step(scenario, step / 2)


def _saves_time(scenario: Scenario, until: float) -> bool:
    """To repeat a run only so far. Not in a sea, whose waves depend on the run's length."""
    share = (scenario.transient + until) / (scenario.transient + scenario.duration)
    return scenario.sea is None and share <= _MOST_OF_A_PART


def _with_step(scenario: Scenario, step: float) -> Scenario:
    return replace(scenario, stepping=replace(scenario.stepping, time_step=step))


def _with_notes(history: History, *notes: Note) -> History:
    return replace(history, notes=(*history.notes, *notes))


def shared_inputs(turbine: Turbine, files: dict[Path, bytes], solver: Solver) -> dict[str, Any]:
    return {
        "turbine": describe_turbine(turbine),
        "files": {str(path): describe(content) for path, content in files.items()},
        "solver_version": solver.version(),
    }
