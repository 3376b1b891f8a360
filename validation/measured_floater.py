"""Free decays in a tank: a sphere's heave, and the natural periods of the DeepCwind floater.

DATA is 01D_CI95_Normalized.txt of Kramer et al., Energies 14, 269 (2021); tomoakihirakawa/cpp has
a copy. DECK is a deck of the OC4 semi-submersible from OpenFAST's r-test. It needs Capytaine.
"""

import argparse
from dataclasses import replace
from math import pi, sqrt
from pathlib import Path

import capytaine
import numpy as np
from common import print_table
from rigs import CALM, afloat

from aerolast import load_turbine, platform_response
from aerolast.charts.description import MUTED, Chart, Plate, Series
from aerolast.charts.files import save_plate
from aerolast.model.beam import RigidBody
from aerolast.model.floating.platform import Platform
from aerolast.model.floating.potential import PotentialFlow, Radiation
from aerolast.model.offshore.sea import Water
from aerolast.solver.scenario import Scenario, Start
from aerolast.solver.simulation import simulate

SCALE = 100  # of lengths, by Froude's law, which gives the sphere a platform's periods
RADIUS, DROP, MASS = 0.15 * SCALE, 0.03 * SCALE, 7.056 * SCALE**3
WATER, GRAVITY = Water(0.9 * SCALE, 998.2), 9.82
PERIOD = 0.7561 * sqrt(SCALE)  # s, the data's unit of time
FREQUENCIES = np.linspace(0.1, 2.3, 23)  # rad/s
# s; Coulling et al., J. Renewable Sustainable Energy 5, 023116 (2013), table XIII, as
# ChrisVhk/S9-GM-FOWT-DeepCwind quotes it
DEEPCWIND = {"surge": 107, "sway": 112, "heave": 17.5, "roll": 26.9, "pitch": 26.8, "yaw": 82.3}


def sphere() -> Platform:
    """It radiates in heave alone. The tank is deep for these waves."""
    hull = capytaine.mesh_sphere(radius=RADIUS, resolution=(40, 40)).immersed_part()
    body = capytaine.FloatingBody(hull, lid_mesh=hull.generate_lid(z=-0.01 * RADIUS))
    body.add_translation_dof(name="Heave")
    solver, heave = capytaine.BEMSolver(), np.diag([0.0, 0, 1, 0, 0, 0])
    *results, infinite = (
        solver.solve(capytaine.RadiationProblem(body=body, omega=omega, rho=1.0, g=GRAVITY))
        for omega in (*FREQUENCIES, np.inf)
    )
    added_mass = np.multiply.outer([one.added_mass["Heave"] for one in results], heave)
    damping = np.multiply.outer([one.radiation_damping["Heave"] for one in results], heave)
    flow = PotentialFlow(
        volume=MASS / WATER.density,
        restoring=pi * RADIUS**2 * heave,
        added_mass=infinite.added_mass["Heave"] * heave,
        radiation=Radiation(FREQUENCIES, added_mass, damping),
    )
    ballasted = RigidBody(MASS, np.array([0, 0, -0.0348 * SCALE]), MASS * RADIUS**2 * np.eye(3))
    moored = np.diag([MASS, MASS, 0, 0, 0, MASS])  # the static solution needs a place to be
    return Platform(body=ballasted, potential_flow=flow, stiffness=moored)


def heave_decay(data: Path) -> Chart:
    rows = np.loadtxt(data, skiprows=1)
    time, theirs, lower, upper = rows[rows[:, 0] >= 0].T
    start = Start(rotor_speed=0.0, pitch=(0.0,), platform=(0, 0, DROP, 0, 0, 0))
    duration = np.ceil(time[-1] * PERIOD)
    drop = Scenario(wind=CALM, duration=duration, controller=None, fixed_speed=True, start=start)
    history = simulate(afloat("sphere", sphere(), WATER, GRAVITY), drop)
    ours = Series(history.time / PERIOD, history.channels["platform_heave"].values / DROP)
    misses = np.interp(time, ours.x, ours.y) - theirs
    figures = abs(misses).max(), np.sqrt(np.mean(misses**2)), np.mean(upper - lower) / 2
    header = ["largest error, % of the drop", "RMS error", "95 % interval of the test"]
    print_table(header, [[f"{100 * figure:.1f}" for figure in figures]])
    series = [Series(time, theirs, "measured", MUTED, "", "o"), replace(ours, label="Aerolast")]
    return Chart("dropped by a tenth of its diameter", "time, periods", "heave / drop", series)


def natural_periods(deck: Path) -> None:
    rows = []
    for decay in platform_response(load_turbine(deck)).decays:
        theirs = DEEPCWIND[decay.motion]
        miss = 100 * (decay.period / theirs - 1)
        rows.append([decay.motion, f"{theirs:g}", f"{decay.period:.1f}", f"{miss:+.1f}"])
    print_table(["period, s", "measured", "Aerolast", "error, %"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("data", "deck", "--plot"):
        parser.add_argument(name, type=Path)
    given = parser.parse_args()
    chart = heave_decay(given.data)
    if given.plot:
        save_plate(Plate("sphere", "A floating sphere", "", [chart], 1, aspect=0.35), given.plot)
    natural_periods(given.deck)


if __name__ == "__main__":
    main()
