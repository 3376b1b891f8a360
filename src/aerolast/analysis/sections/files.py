"""The folder of `aerolast sections`."""

from os import PathLike
from pathlib import Path

import numpy as np

from aerolast.analysis.sections import figures
from aerolast.analysis.sections.compute import BladeSections
from aerolast.basics.checks import Array
from aerolast.basics.notes import Note
from aerolast.case.file import read_case_file
from aerolast.charts.files import pictures
from aerolast.formats import blade_files
from aerolast.formats.section_table import sections_table
from aerolast.formats.text import resolve_path
from aerolast.formats.turbines import is_built_in, is_case_file
from aerolast.formats.windio.writer import windio_text
from aerolast.model.beam import ProportionalDamping
from aerolast.model.turbine import Turbine
from aerolast.results.file_sets import Content, write_file_set
from aerolast.results.tables import records_table
from aerolast.structure.modes import blade_modes

_BEAMDYN_BLADE, _ST = "beamdyn_blade.dat", "hawc2_blade.st"
_DRAWINGS = ("drawings", *(f"drawings_{number}" for number in range(2, 10)))


def write_blade_sections(
    result: BladeSections,
    folder: str | PathLike[str],
    *,
    windio_source: str | PathLike[str] | None = None,
    plot_format: str = "png",
) -> tuple[list[Path], list[Note]]:
    """The files, and what they lack. With the turbine's windIO source, also that file anew."""
    turbine, notes = result.turbine, list[Note]()
    blade = turbine.blade
    files: dict[str, Content] = {
        "properties.csv": records_table(result.records()),
        "matrices.csv": sections_table(blade.beam.sections),
        **pictures(
            [figures.properties_plate(result), *figures.drawing_plates(result)], plot_format
        ),
    }
    texts = {}
    if blade.beam.assumed_modes is None:
        texts = {
            "beamdyn.dat": blade_files.beamdyn_primary(blade.beam, _BEAMDYN_BLADE),
            _BEAMDYN_BLADE: blade_files.beamdyn_blade(blade.beam, _damping(turbine)),
            _ST: blade_files.hawc2_sections(blade),
            "hawc2_body.htc": blade_files.hawc2_body(blade, _ST),
        }
    else:
        text = "are not written: this blade has no torsional, axial or shear stiffness of its own"
        notes.append(Note("warning", "the BeamDyn and HAWC2 files", text))
    if result.cross_sections:
        masses = ({"span": one.span, **one.layer_mass} for one in result.cross_sections)
        files["layer_masses.csv"] = records_table(masses)
    if windio_source is not None:
        texts["windio.yaml"], notes = windio_text(turbine, windio_source)
    files |= {name: text.encode() for name, text in texts.items()}
    optional = ["layer_masses.csv", "windio.yaml", "beamdyn.dat", _BEAMDYN_BLADE, _ST]
    optional += ["hawc2_body.htc", *(f"{name}.{plot_format}" for name in _DRAWINGS)]
    return write_file_set(Path(folder), files, optional), notes


def windio_source(source: str) -> str | None:
    """The windIO file or built-in name behind a turbine or a case file, if there is one."""
    if is_case_file(Path(source)):
        named = read_case_file(Path(source)).turbine
        source = named if is_built_in(named) else str(resolve_path(named, Path(source).parent))
    return (
        source if is_built_in(source) or Path(source).suffix.lower() in (".yaml", ".yml") else None
    )


def _damping(turbine: Turbine) -> Array:
    """The blade's coefficients, or those that give each family's first mode its damping."""
    damping = turbine.blade.beam.damping
    if isinstance(damping, ProportionalDamping):
        return np.asarray(damping.coefficients.mean(axis=0))
    modes = blade_modes(turbine, 12, 30)
    edge, flap, torsion = (
        next((m.damping_ratio / np.pi / m.frequency for m in modes if family in m.name), 0.0)
        for family in ("edge", "flap", "torsion")
    )
    return np.array([edge, flap, torsion, flap, edge, torsion])
