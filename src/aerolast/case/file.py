"""The keys of a case file. docs/case-file.md describes them."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from aerolast.basics.errors import InputError
from aerolast.case.changes import ChangesSection, Variants
from aerolast.case.controller import ControllerSection
from aerolast.case.defaults import DEFAULT_TRANSIENT
from aerolast.case.entry import LoadCaseEntry
from aerolast.case.events import Seconds, SupervisorSection
from aerolast.case.offshore.sea import SeaSection, as_own
from aerolast.case.offshore.soil import SoilSection
from aerolast.case.overrides import (
    AerodynamicsSection,
    EnvironmentSection,
    MeshSection,
    SteppingSection,
    Word,
)
from aerolast.case.postprocessing import PostProcessingSection
from aerolast.case.sizing import SizingSection
from aerolast.case.wind import WindSection
from aerolast.formats.schema import StrictModel, validate_document
from aerolast.formats.yaml_file import read_yaml
from aerolast.results.run import Histories
from aerolast.results.settings import BladeFrame


def _as_entries(written: Any) -> Any:
    """`iec` or `1.3` alone is an entry with that `dlc`, and one entry needs no list."""
    if written is None:
        return written
    items = written if isinstance(written, list) else [written]
    return [{"dlc": item} if isinstance(item, str | float) else item for item in items]


class OutputSection(StrictModel):
    histories: Annotated[Histories | None, Word] = None
    blade_frame: Annotated[BladeFrame, Word] = "section"
    spanwise: bool = False
    cures: bool = True
    packed_loads: bool | None = None


class CaseFile(StrictModel):
    turbine: str
    load_cases: Annotated[list[LoadCaseEntry], Field(min_length=1), BeforeValidator(_as_entries)]
    edition: Literal[3, 4] = 4
    accept_unsupported: bool = False
    transient: Seconds = DEFAULT_TRANSIENT
    wind: WindSection = WindSection()
    site: str | None = None
    sea: Annotated[SeaSection | None, BeforeValidator(as_own)] = None
    soil: Annotated[SoilSection | None, BeforeValidator(as_own)] = None
    controller: ControllerSection = ControllerSection()
    supervisor: SupervisorSection = SupervisorSection()
    environment: EnvironmentSection = EnvironmentSection()
    aerodynamics: AerodynamicsSection = AerodynamicsSection()
    mesh: MeshSection = MeshSection()
    stepping: SteppingSection = SteppingSection()
    output: OutputSection = OutputSection()
    postprocessing: PostProcessingSection = PostProcessingSection()
    sizing: SizingSection = SizingSection()
    changes: ChangesSection = ChangesSection()
    variants: Variants = Field(default_factory=dict)


def read_case_file(path: Path) -> CaseFile:
    content = read_yaml(path)
    if content is None:
        raise InputError("is empty; a case file needs 'turbine' and 'load_cases'", file=path)
    if isinstance(content, dict):
        # A section whose keys are all commented out is no section.
        content = {
            key: {} if _is_empty_section(key, value) else value for key, value in content.items()
        }
    return validate_document(CaseFile, content, path)


def _is_empty_section(key: str, value: object) -> bool:
    field = CaseFile.model_fields.get(key.lower())
    return value is None and field is not None and isinstance(field.default, StrictModel)
