"""Large deflection with twist, against the Pazy wing with weights at its tip.

DATA is a copy of UM-A2SRL/AePW3-LDWG. docs/validation/measurements.md has the credits.
"""

import argparse
from pathlib import Path

import numpy as np
from common import print_table
from openpyxl import load_workbook
from rigs import CALM, UNDAMPED, bare_blade, on_post, straight
from scipy.spatial.transform import Rotation

from aerolast.basics.checks import Array
from aerolast.charts.description import MUTED, Chart, Plate, Series
from aerolast.charts.files import save_plate
from aerolast.model.beam import Beam, PointMass, RigidBody, Sections
from aerolast.solver.scenario import Mesh, Scenario, Start
from aerolast.solver.simulation import simulate

MODEL = "00_Models/01_Pazy_Technion/02_Models_Beam"
TESTS = "03_2023_JA_Riso_Cesnik/03_Static_Structural"
CHORD, AXIS = 0.0989, 0.441  # m, and a share of it; as AeroBeams.jl gives them
MIDDLE, TRAILING_EDGE = CHORD * (0.5 - AXIS), CHORD * (1 - AXIS)
ARMS = (0.04, 0.08)  # m behind the trailing edge in the torsion test, without and with the skin
# Their rows are extension, torsion, and bending about the axes to the leading edge and upwards.
TO_OURS = np.array(
    [[0, 0, 1, 0, 0, 0], [0, 0, 0, 0, 0, 1], [0, 0, 0, -1, 0, 0], [0, 0, 0, 0, -1, 0]]
)
NO_SHEAR = np.diag([1e8, 1e8, 0, 0, 0, 0])  # N; their beam is rigid in shear


def sheet(path: Path) -> list[dict[str, float]]:
    names, *rows = load_workbook(path, data_only=True).active.values
    return [dict(zip(names, row, strict=True)) for row in rows]


def weight(span: float, mass: float, centre: tuple[float, float, float]) -> PointMass:
    return PointMass(span, RigidBody(mass, np.array(centre), np.zeros((3, 3))))


def wing(data: Path, skin: int, load: PointMass) -> Beam:
    """Stiffness is constant in each of their elements, and all mass is at their nodes."""
    nodes = np.loadtxt(data / MODEL / "01_Coordinates/coordinates.txt", delimiter=",", skiprows=1)
    spans = nodes[:, 1] / nodes[-1, 1]
    stations = np.column_stack([spans[:-1], np.append(spans[1:-1] - 1e-4, 1)]).ravel()
    stiffness = [
        TO_OURS.T @ [[row[f"K{min(i, j)}{max(i, j)}"] for j in "1234"] for i in "1234"] @ TO_OURS
        for row in sheet(data / MODEL / f"03_Stiffness_Distributions/stiffness_skin{skin}.xlsx")
    ]
    inertia = [1e-6 * np.diag([1, 1, 1, 0, 0, 0])] * len(stations)
    rows = sheet(data / MODEL / f"02_Inertia_Distributions/inertia_skin{skin}.xlsx")
    masses = (
        weight(span, row["mass"], (row["cgx"], -row["cgz"], row["cgy"]))
        for span, row in zip(spans, rows, strict=True)
    )
    sections = Sections(stations, np.repeat(stiffness, 2, axis=0) + NO_SHEAR, np.array(inertia))
    return Beam(straight(nodes[-1, 1]), sections, UNDAMPED, (*masses, load))


def tip(beam: Beam, mesh: Mesh) -> Array:
    """The middle of the chord's rise in % of the span, and the chord's slope in deg."""
    level = Start(rotor_speed=0.0, pitch=(np.pi / 2,), azimuth=-np.pi / 2)  # y points down
    held = Scenario(
        wind=CALM, duration=0.05, start=level, controller=None, fixed_speed=True, mesh=mesh
    )
    channels = simulate(on_post("Pazy", bare_blade(beam)), held).channels
    first = {name: one.values[0] for name, one in channels.items()}
    slope = Rotation.from_rotvec([first[f"tip_rotation_{a}1"] for a in "xyz"]).as_matrix()[1, 0]
    rise = first["tip_flap_deflection1"] - MIDDLE * slope
    return np.array([100 * rise / beam.axis.length, np.degrees(np.arcsin(slope))])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--plot", type=Path)
    given = parser.parse_args()
    rows, charts = [], []
    for skin, test in ((s, t) for s in (0, 1) for t in ("bending", "torsion")):
        arm = MIDDLE if test == "bending" else TRAILING_EDGE + ARMS[skin]
        stem = f"*/static_{test}_sweep_skin{skin}"
        paths = sorted((given.data / TESTS).glob(f"{stem}_*_exp.txt"))  # deflection, then twist
        masses = np.loadtxt(paths[0])[:, 0]
        ours = np.array(
            [tip(wing(given.data, skin, weight(1, m, (arm, 0, 0))), Mesh()) for m in masses]
        )
        ours -= ours[0]  # the tests count from the sag under the wing's own weight
        for path, found, name in zip(
            paths, ours.T, ("rise, % of span", "twist, deg"), strict=False
        ):
            measured = np.loadtxt(path)[:, 1]
            their_beam = next((given.data / TESTS).glob(f"*/{path.name.replace('_exp', '')}"))
            theirs = np.interp(masses, *np.loadtxt(their_beam).T[:2])
            misses = (max(found - other, key=abs) for other in (measured, theirs))
            title = f"{test} test, {'with' if skin else 'no'} skin"
            rows.append([title, name, f"{measured[-1]:.1f}", *(f"{miss:+.2f}" for miss in misses)])
            points = Series(masses, measured, "measured", MUTED, "", "o")
            lines = [points, Series(masses, found, "Aerolast")]
            charts.append(Chart(title, "mass at the tip, kg", name, lines))
    print_table(["test", "of the tip", "reaches", "largest error", "from UM/NAST's beam"], rows)
    if given.plot:
        save_plate(Plate("wing", "The Pazy wing", "", charts), given.plot)


if __name__ == "__main__":
    main()
