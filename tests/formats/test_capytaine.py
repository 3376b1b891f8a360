import sys
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from support.floaters import AREA, DRAFT, RADIUS, floating, moored_spar, spar

from aerolast import InputError, load_turbine
from aerolast.analysis.stability.modes import structural_modes
from aerolast.case.offshore.floating import PlatformSection
from aerolast.formats import capytaine
from aerolast.formats.windio.built_in import VOLTURNUS_FLOW
from aerolast.structure.floating.panels import hull_panels, lid_panels, solids_of


def areas(panels):
    return np.cross(panels[:, 2] - panels[:, 0], panels[:, 3] - panels[:, 1]) / 2


def test_panels_enclose_the_members_once_where_they_meet():
    [column] = spar().tubes
    arm = replace(column, ends=[[RADIUS, 0, -30], [25, 0, -30]], diameter=[4.0, 4.0])
    foot = replace(column, ends=[[0, 0, -DRAFT - 4], [0, 0, -DRAFT]], diameter=[20.0, 20.0])
    solids = solids_of((column, arm, foot), 1.0)
    panels = hull_panels(solids, 1.0)
    # The arm's flat end leaves a gap at the round wall, which the hull does not have.
    across = np.linspace(-2, 2, 401)
    gap = np.trapezoid(2 * np.sqrt(4 - across**2) * (RADIUS - np.sqrt(25 - across**2)), across)
    volume = AREA * DRAFT + np.pi * (4 * 20 + 100 * 4) + gap
    assert np.sum(panels.mean(axis=1) * areas(panels), axis=0) == approx(volume, rel=0.01)
    assert areas(panels).sum(axis=0) == approx([0, 0, -AREA], abs=0.02 * AREA)
    assert abs(areas(lid_panels(solids, 1.0))[:, 2].sum()) == approx(AREA)


def test_a_slender_spar_in_long_waves_has_morisons_coefficients():
    pytest.importorskip("capytaine")
    turbine, frequency = floating(spar()), np.array([0.1, 0.15, 0.2])
    turbine = replace(turbine, water=replace(turbine.water, depth=5000.0))
    solids = solids_of(turbine.platform.tubes, 3.0)
    found = capytaine.solve_hull(turbine, solids, 3.0, frequency, np.zeros(1))
    flow = capytaine.with_coefficients(turbine.platform, found).potential_flow
    assert flow.volume == approx(AREA * DRAFT)
    added = flow.radiation.added_mass[0, 0, 0]
    assert added == approx(AREA * DRAFT, rel=0.1)
    number, (surge, _, heave) = frequency[0] ** 2 / 9.81, flow.excitation.force[0, 0, :3] @ [1, 1j]
    decay = np.exp(-number * DRAFT)
    assert heave == approx(AREA * decay, rel=0.02)
    assert surge == approx(1j * (AREA + added / DRAFT) * (1 - decay), rel=0.03)


def test_computed_coefficients_are_kept_for_the_same_hull_alone(monkeypatch, tmp_path):
    solved, stored = [], capytaine.read_coefficients(VOLTURNUS_FLOW)
    monkeypatch.setattr(capytaine, "cache_root", lambda: tmp_path)
    monkeypatch.setattr(capytaine, "solve_hull", lambda *given: solved.append(given[2]) or stored)
    for size in (3.0, 3.0, 2.0):
        turbine = PlatformSection(capytaine=True, panel_size=size).fitted_to(moored_spar())
    assert solved == [3.0, 2.0]
    assert turbine.platform.potential_flow.restoring[2, 2] == approx(AREA)
    next((tmp_path / "hulls").iterdir()).write_bytes(b"cut short")
    for size in (3.0, 2.0):
        PlatformSection(capytaine=True, panel_size=size).fitted_to(moored_spar())
    assert len(solved) == 3


def test_without_the_package_the_key_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "capytaine", None)
    with pytest.raises(InputError, match=r"not installed: pip install 'aerolast\[capytaine\]'"):
        PlatformSection(capytaine=True).fitted_to(moored_spar())
    with pytest.raises(InputError, match="panels; the limit is"):
        PlatformSection(capytaine=True, panel_size=0.1).fitted_to(moored_spar())


def test_the_built_in_volturnus_has_its_published_frequencies():
    """Allen et al. (2020), table 11, within 3 % or the rounding of its last digit."""
    modes = {m.name: m.frequency for m in structural_modes(load_turbine("iea15-semi"), locked=True)}
    published = {"surge": 0.007, "heave": 0.049, "roll": 0.036, "pitch": 0.036, "yaw": 0.011}
    for motion, frequency in published.items():
        assert modes[f"platform {motion}"] == approx(frequency, rel=0.03, abs=0.0005)
