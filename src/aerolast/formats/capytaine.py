"""Potential flow about a platform's members, by the optional package Capytaine.

Coefficients are plain arrays by name, in the units and signs of `model/floating/potential.py`.
"""

import hashlib
import logging
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from aerolast.basics.cache import cache_root, keep_in_cache
from aerolast.basics.checks import Array, require
from aerolast.basics.errors import InputError
from aerolast.basics.notes import Note
from aerolast.model.floating.platform import Platform
from aerolast.model.floating.potential import Drift, Excitation, Radiation
from aerolast.model.turbine import Turbine
from aerolast.structure.floating.panels import (
    USUAL_PANELS,
    Solid,
    hull_panels,
    lid_panels,
    solids_of,
    usual_size,
)
from aerolast.structure.floating.statics import statics
from aerolast.structure.floating.strips import displacement, in_potential_flow

# Up to the end of a sea's usual band.
FREQUENCIES = np.r_[0.05, 0.15, np.linspace(0.25, 2.0, 36), np.linspace(2.075, 3.2, 16)]  # rad/s
HEADINGS = np.radians(np.arange(0, 360, 10.0))
DRIFT_NOTE = "Newman's approximation, from the far field: in surge, sway and yaw alone"
_FAR_FIELD = np.radians(np.arange(-4, 365, 2.0))  # Capytaine wants it to overlap
# Deep water is several times quicker: from this depth in wave numbers, and in drafts.
_DEEP, _DEEP_DRAFTS = 4.0, 3.0
_MOST_PANELS = 10_000
_VOLUME_TOLERANCE = 0.15


def with_computed_flow(turbine: Turbine, panel_size: float | None) -> tuple[Platform, Note]:
    """The coefficients are kept in the user's cache, since they take minutes."""
    platform, water = turbine.platform, turbine.water
    assert platform
    assert water
    require(usual_size(platform.tubes), "capytaine", "the platform has no members under water")
    size = panel_size or usual_size(platform.tubes)
    count = USUAL_PANELS * (usual_size(platform.tubes) / size) ** 2
    cause = f"gives about {count:,.0f} panels; the limit is {_MOST_PANELS:,}"
    require(count <= _MOST_PANELS, "panel_size", cause)
    solids, held = solids_of(platform.tubes, size), statics(turbine)
    digest = hashlib.sha256(Path(__file__).read_bytes())
    # Masses and moorings change only the drift, and that little, so two digits of them will do.
    rough = [float(f"{x:.1e}") for x in (*np.diag(held.inertia), *np.diag(held.stiffness))]
    for part in (hull_panels(solids, size), [water.column, turbine.environment.gravity, *rough]):
        digest.update(np.round(part, 4).tobytes())
    path = cache_root() / "hulls" / f"{digest.hexdigest()[:16]}.npz"
    try:
        found = read_coefficients(path)
    except (OSError, ValueError, EOFError, BadZipFile):
        found = solve_hull(turbine, solids, size)
        keep_in_cache(path, lambda draft: write_coefficients(found, draft))
    text = f"is Capytaine's, on panels of {size:.2g} m. Its drift is {DRIFT_NOTE}"
    note = Note("approximated", "potential flow", text, "Try a smaller panel_size")
    return with_coefficients(platform, found), note


def read_coefficients(path: Path) -> dict[str, Array]:
    with np.load(path) as file:
        return {name: file[name].astype(np.float64) for name in file}


def write_coefficients(found: Mapping[str, Array], path: Path) -> None:
    np.savez_compressed(path, allow_pickle=False, **found)


def with_coefficients(platform: Platform, found: Mapping[str, Array]) -> Platform:
    frequency, heading = found["frequency"], found["heading"]
    transfer, each = np.zeros((len(heading), *[len(frequency)] * 2, 6, 2)), range(len(frequency))
    transfer[:, each, each, :, 0] = found["drift"].swapaxes(0, 1)
    return in_potential_flow(
        platform,
        added_mass=found["infinite"],
        radiation=Radiation(frequency, found["added_mass"], found["damping"]),
        excitation=Excitation(heading, frequency, found["force"]),
        drifts=(Drift("newman", heading, frequency, transfer),),
    )


def solve_hull(
    turbine: Turbine,
    solids: list[Solid],
    size: float,
    frequencies: Array = FREQUENCIES,
    headings: Array = HEADINGS,
) -> dict[str, Array]:
    """Rounded to single precision, as they are stored."""
    from tqdm import tqdm

    assert turbine.water
    body, gravity = _body(turbine, solids, size), turbine.environment.gravity
    depth, draft = turbine.water.column, -body.mesh.vertices[:, 2].min()

    def solved(frequency: float, **more: Array) -> Any:
        deep = frequency**2 * depth > _DEEP * gravity and depth > _DEEP_DRAFTS * draft
        given = {"omega": [frequency], "water_depth": np.inf if deep else depth, "g": gravity}
        return _solve(body, given | more)

    rows = []
    title = f"Capytaine, once, on {body.mesh.nb_faces:,} panels"
    for frequency in tqdm(frequencies, title, file=sys.stderr, unit="frequency", leave=False):
        data = solved(frequency, wave_direction=headings, theta=_FAR_FIELD)
        # Capytaine's waves turn the other way in time.
        force = data.excitation_force.values[0].conj() / gravity
        rows.append(
            {
                "added_mass": data.added_mass.values[0],
                "damping": data.radiation_damping.values[0],
                "force": np.stack([force.real, force.imag], axis=-1),
                "drift": _mean_drift(turbine, data) / gravity,
            }
        )
    found = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    found |= {name: found[name].swapaxes(0, 1) for name in ("force", "drift")}
    found["infinite"] = solved(np.inf).added_mass.values[0]
    finite = all(np.isfinite(values).all() for values in found.values())
    require(finite, "capytaine", "found no solution on these panels: try another panel_size")
    rounded: dict[str, Any] = {name: values.astype(np.float32) for name, values in found.items()}
    return rounded | {"frequency": frequencies, "heading": headings}


def _body(turbine: Turbine, solids: list[Solid], size: float) -> Any:
    try:
        import capytaine
    except ImportError:
        cause = "is not installed: pip install 'aerolast[capytaine]'"
        raise InputError(cause, "capytaine") from None
    logging.getLogger("capytaine").setLevel(logging.ERROR)
    hull, lid = (
        capytaine.Mesh(panels.reshape(-1, 3), np.arange(4 * len(panels)).reshape(-1, 4))
        for panels in (hull_panels(solids, size), lid_panels(solids, size))
    )
    assert turbine.platform
    hull, volume = hull.immersed_part(), displacement(turbine.platform)[2]
    enclosed = hull.faces_areas @ np.sum(hull.faces_centers * hull.faces_normals, axis=1) / 3
    cause = f"the members enclose {enclosed:,.0f} m^3, but the hull displaces {volume:,.0f}"
    require(abs(enclosed - volume) < _VOLUME_TOLERANCE * volume, "capytaine", cause)
    motions = capytaine.rigid_body_dofs(rotation_center=(0, 0, 0))
    return capytaine.FloatingBody(hull, motions, lid_mesh=lid)


def _solve(body: Any, given: dict[str, Any]) -> Any:
    import capytaine
    import xarray

    problems = xarray.Dataset(coords=given | {"radiating_dof": list(body.dofs), "rho": 1.0})
    return capytaine.BEMSolver().fill_dataset(
        problems, body, progress_bar=False, hydrostatics=False
    )


def _mean_drift(turbine: Turbine, data: Any) -> Array:
    """(headings, 6), of the rigid turbine as it moves in the waves."""
    from capytaine.post_pro.mean_drift_force import far_field_mean_drift_force

    assert turbine.water
    held, frequency = statics(turbine), float(data.omega[0])
    impedance = (held.stiffness - frequency**2 * held.inertia) / turbine.water.density
    impedance = impedance - frequency**2 * data.added_mass.values[0]
    impedance = impedance - 1j * frequency * data.radiation_damping.values[0]
    force = data.excitation_force
    motion = force.copy(data=np.linalg.solve(impedance, force.values.mT).mT)
    motion = motion.rename(influenced_dof="radiating_dof")
    drift = np.zeros((data.sizes["wave_direction"], 6))
    for index, row in enumerate(drift):  # together, it would cross each heading with each
        one = {"wave_direction": [index]}
        found = far_field_mean_drift_force(motion.isel(one), data.isel(one))
        row[[0, 1, 5]] = [found[f"drift_force_{x}"].item().real for x in ("surge", "sway", "yaw")]
    return drift
