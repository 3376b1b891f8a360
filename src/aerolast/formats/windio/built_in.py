"""The built-in turbines: the windIO package's example files, with their known faults mended.

The figures come from the turbines' own repositories, github.com/IEAWindSystems/IEA-15-240-RWT and
IEA-22-280-RWT.
"""

from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from aerolast.basics.errors import InputError
from aerolast.basics.notes import Note
from aerolast.formats.capytaine import DRIFT_NOTE, read_coefficients, with_coefficients
from aerolast.formats.windio.turbine import build_turbine
from aerolast.formats.yaml_file import read_yaml
from aerolast.model.turbine import Turbine


class _Correction(NamedTuple):
    place: str
    values: dict[str, Any]  # None takes a key out
    reason: str


_BLADE_DAMPING = "components.blade.structure.elastic_properties.structural_damping"
_GENERATOR = "components.drivetrain.generator"
_PILE_MASS = _Correction(
    "components.monopile.structure.elastic_properties",
    {"inertia_matrix": None},
    "the file's masses are above those of solid steel; the wall's are used",
)


def _site(depth: float, height: float, period: float) -> _Correction:
    reason = f"{depth:g} m of water, and its waves and soil, as in the turbine's windIO 1.x file"
    waves = {"significant_wave_height": height, "significant_wave_period": period}
    soil = {"soil_shear_modulus": 140e6, "soil_poisson": 0.4}
    return _Correction("environment", {"water_depth": depth, **waves, **soil}, reason)


def _efficiency(value: float) -> _Correction:
    table = {"grid": [0.0, 1.0], "values": [value, value]}
    reason = f"an efficiency of {value:g}, as in the turbine's ServoDyn file"
    return _Correction(_GENERATOR, {"rpm_efficiency": table}, reason)


_IEA15 = (
    _Correction(
        _BLADE_DAMPING,
        {"mu": [0.00299005, 0.00218775, 0.00084171, 0.00218775, 0.00299005, 0.00084171]},
        "the file has none; the coefficients are those of the turbine's BeamDyn file",
    ),
    _efficiency(0.95756),
    _site(30.0, 4.52, 9.45),
    _PILE_MASS,
)
_IEA22 = (
    _Correction(
        _BLADE_DAMPING,
        {"mu": [0.004251, 0.002846, 0.001194, 0.002846, 0.004251, 0.001194]},
        "the file has none; the coefficients are those of the turbine's HAWC2 model",
    ),
    _Correction(
        "components.drivetrain.elastic_properties",
        {
            "mass": 821009.0,
            "location": [-5.84704, -0.166531, 4.26479],
            "inertia": [1.12425e7, 1.45397e7, 1.46489e7, 7.9943e5, 2.99747e6, -2.9064e5],
        },
        "the file has 1565 t; mass (821 t), centre and inertia are those of the turbine's "
        "windIO 1.x file, with which its OpenFAST model agrees",
    ),
    _Correction(
        f"{_GENERATOR}.elastic_properties",
        {"mass": 508040.0, "inertia": [3.1176e6, 0.0, 0.0]},
        "the file has 1269 t for a generator of 508 t; its inertia about the shaft, "
        "3.12e6 kg m^2, is that of the turbine's ElastoDyn file",
    ),
    _Correction(
        "components.yaw.elastic_properties",
        {"mass": 28741.0, "location": [0.0, 0.0, 0.0], "inertia": [0.0, 0.0, 0.0]},
        "the file has no yaw system; its mass, 28.7 t, is that of the turbine's ElastoDyn file",
    ),
    _efficiency(0.954),
    _site(34.0, 7.6, 13.0),
    _PILE_MASS,
)
_TURBINES = {"iea15": ("IEA-15-240-RWT.yaml", _IEA15), "iea22": ("IEA-22-280-RWT.yaml", _IEA22)}
# Each has the rotor and nacelle of the turbine on its pile, and these parts of another file.
_FLOATING_PARTS = ("tower", "floating_platform", "mooring")
_FLOATERS = {
    "iea15-semi": "IEA-15-240-RWT_VolturnUS-S.yaml",
    "iea22-semi": "IEA-22-280-RWT_Floater.yaml",
}
# Made by validation/potential_flow.py, with the flat pontoons that the file does not have.
VOLTURNUS_FLOW = Path(__file__).parent / "floating" / "volturnus_flow.npz"
_CHAINS = ((0.333, 685.0, 3.27e9), (0.405, 1007.44, 4.3234e9))
_PONTOONS = tuple(
    _Correction(
        f"components.floating_platform.members.{number}.outer_shape.outer_diameter",
        {"values": [10.868, 10.868]},
        "the file's diameter gives the platform's 20,206 m^3 only if the pontoons overlap the "
        "columns; this one does between their walls",
    )
    for number in (7, 8, 9)
)
for _name, _values, _own in zip(_FLOATERS, _CHAINS, (_PONTOONS, ()), strict=True):
    _chain = _Correction(
        "components.mooring.line_types.0",
        dict(zip(("diameter", "mass_density", "stiffness"), _values, strict=True)),
        "the file gives the bar's diameter as the chain's; these values are of its MoorDyn file",
    )
    _file, _fixed = _TURBINES[_name.removesuffix("-semi")]
    _kept = (item for item in _fixed if item is not _PILE_MASS and item.place != "environment")
    _TURBINES[_name] = _file, (*_kept, _chain, *_own)


def built_in_path(name: str) -> Path:
    # Importing windIO takes seconds, and only its files are needed.
    package = find_spec("windIO")
    if package is None or package.origin is None:
        raise InputError("needs the windIO package, which is not installed", file=name)
    return Path(package.origin).parent / "examples" / "turbine" / _TURBINES[name][0]


def built_in_document(name: str) -> Any:
    document = read_yaml(built_in_path(name))
    if name in _FLOATERS:
        floater = read_yaml(built_in_path(name).with_name(_FLOATERS[name]))
        del document["components"]["monopile"]
        document["components"] |= {key: floater["components"][key] for key in _FLOATING_PARTS}
        known = {material["name"] for material in document["materials"]}
        document["materials"] += [m for m in floater["materials"] if m["name"] not in known]
        document["name"] = floater["name"]
    for correction in _TURBINES[name][1]:
        mapping = document
        for key in correction.place.split("."):
            mapping = mapping[int(key)] if key.isdigit() else mapping.setdefault(key, {})
        mapping.update(correction.values)
    return document


def read_built_in(name: str) -> Turbine:
    turbine, corrections = (
        build_turbine(built_in_document(name), built_in_path(name)),
        _TURBINES[name][1],
    )
    notes = (
        Note("assumed", item.place, item.reason, "To change it, give a copy of the file")
        for item in corrections
    )
    turbine = replace(turbine, notes=(*notes, *turbine.notes))
    return _in_potential_flow(turbine) if name == "iea15-semi" else turbine


def _in_potential_flow(turbine: Turbine) -> Turbine:
    """As Morison members, the round pontoons carry too little water, and it heaves 20 % fast."""
    assert turbine.platform
    text = (
        f"is Capytaine's, for pontoons of 12.5 by 7 m in 200 m of water. Its drift is {DRIFT_NOTE}"
    )
    note = Note("assumed", "potential flow", text, "Name WAMIT's files under changes.platform")
    notes = (*(each for each in turbine.notes if "changes.platform" not in each.advice), note)
    platform = with_coefficients(turbine.platform, read_coefficients(VOLTURNUS_FLOW))
    return replace(turbine, platform=platform, notes=notes)
