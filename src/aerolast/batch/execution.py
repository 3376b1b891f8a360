"""What a worker does with a run: wind, simulation, summary, file."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from aerolast.basics.errors import InputError, SimulationError, located
from aerolast.model.turbine import Turbine
from aerolast.planning.plan import Batch, PlannedRun
from aerolast.results.atomic import draft_in
from aerolast.results.run import Run, RunHeader
from aerolast.results.run_file import write_run_file
from aerolast.run.controller_files import relocated, unpack_files
from aerolast.run.engine import Solver
from aerolast.run.given import DeckFile, WindFile, WindSource
from aerolast.run.growth import Growth
from aerolast.wind.definition import WindDefinition, build_wind
from aerolast.wind.field import WindField


@dataclass(frozen=True)
class Job:
    """What all the runs share. A worker gets it once."""

    case_file: Path
    turbine: Turbine
    controller_files: dict[Path, bytes]
    solver: Solver
    solver_version: str

    @classmethod
    def of(cls, batch: Batch) -> Self:
        solver = batch.solver
        return cls(batch.case_file, batch.turbine, batch.controller_files, solver, solver.version())


@dataclass(frozen=True)
class Task:
    run: PlannedRun
    header: RunHeader
    to_cure: Growth | None = None  # for a flagged run that is made again, with more damping


@dataclass(frozen=True)
class Outcome:
    """The run's finished file, or why there is none."""

    name: str
    draft: Path | None = None
    failure: str = ""
    fatal: OSError | InputError | None = None  # would fail the other runs too
    flagged: bool = False


class Runner:
    """Keeps the last wind field for the next run. `unpack` is for a machine without our files."""

    def __init__(self, job: Job, drafts: Path, unpack: bool) -> None:
        self._job = job
        self._drafts = drafts
        self._copies = unpack_files(job.controller_files, drafts / "files") if unpack else {}
        self._winds: dict[WindSource, WindField] = {}
        self._turbines: dict[float, Turbine] = {}  # by the air's density

    def outcome(self, task: Task) -> Outcome:
        name = task.run.name
        try:
            run = self._run(task)
        except InputError as error:
            # A fault in a file, such as a library that does not load, is one of every run.
            return Outcome(name, fatal=error) if error.file else Outcome(name, failure=str(error))
        except SimulationError as error:
            return Outcome(name, failure=str(error))
        except Exception as error:  # one run's fault must not end the batch
            return Outcome(name, failure=f"{type(error).__name__}: {error}")
        draft = draft_in(self._drafts, ".h5")
        try:
            write_run_file(draft, run)
        except OSError as error:
            return Outcome(name, fatal=error)
        return Outcome(name, draft, flagged="unstable" in run.header.labels)

    def _run(self, task: Task) -> Run:
        job, scenario = self._job, task.run.scenario
        if (version := job.solver.version()) != job.solver_version:
            raise SimulationError(
                f"the worker has solver {version}, but the batch has {job.solver_version}"
            )
        turbine, source, start = self._turbine(task.run.air_density), task.run.wind, 0.0
        if isinstance(source, DeckFile):
            deck = source.read()
            turbine, start = deck.turbine, deck.outputs.start
            scenario = replace(scenario, wind=deck.scenario.wind)
        else:
            with located(job.case_file, "controller"):
                job.solver.check(turbine, scenario)
            controller = relocated(scenario.controller, self._copies)
            scenario = replace(scenario, wind=self._wind(source), controller=controller)
        if task.to_cure:
            from aerolast.run.cure import cured_run  # it loads the solver

            run = cured_run(job.solver, turbine, scenario, task.header, task.to_cure, start)
        else:
            run = job.solver.run(turbine, scenario, task.header, keep_from=start)
        for path, content in job.controller_files.items():
            if self._copies.get(path, path).read_bytes() != content:
                raise SimulationError(f"{path} was changed while the batch ran")
        return run

    def _wind(self, source: WindDefinition | WindFile) -> WindField:
        if source not in self._winds:
            self._winds.clear()  # first, so that two boxes are never in memory
            self._winds[source] = (
                source.field(self._job.turbine)
                if isinstance(source, WindFile)
                else build_wind(source)
            )
        return self._winds[source]

    def _turbine(self, air_density: float | None) -> Turbine:
        turbine = self._job.turbine
        if air_density is not None and air_density not in self._turbines:
            from aerolast.solver.steady.retwist import keep_tuning

            air = replace(turbine.environment, air_density=air_density)
            self._turbines[air_density] = keep_tuning(replace(turbine, environment=air), turbine)
        return turbine if air_density is None else self._turbines[air_density]
