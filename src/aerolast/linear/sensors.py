"""A linear model's outputs, read off the evaluated system. Frames are those of a run's channels."""

import numpy as np

from aerolast.basics.checks import Array
from aerolast.linear.state_space import on_each_blade
from aerolast.solver.evaluation import aerodynamic_forces
from aerolast.solver.system import System
from aerolast.structure.tree import AZIMUTH, TWIST

_OF_TURBINE = (
    "rotor_speed",
    "thrust",
    "aero_torque",
    *(f"tower_top_{motion}_{axis}" for motion in ("deflection", "acceleration") for axis in "xy"),
)
_OF_BLADES = ("pitch", "root_flap_moment", "root_edge_moment", "root_torsion_moment")


def output_names(blade_count: int) -> tuple[str, ...]:
    return (*_OF_TURBINE, *on_each_blade(_OF_BLADES, blade_count))


def read_outputs(system: System) -> Array:
    tree = system.tree
    joints = tree.rates.array[len(tree.tower.residual) :, 0]
    thrust, torque = aerodynamic_forces(system)
    nacelle, ground = tree.nacelle, tree.tower.root
    weight = nacelle.view("axes")[..., 0] @ ground.view("acceleration")[:, 0]
    moment = tree.blades.view("root_moment")
    return np.concatenate(
        [
            [joints[AZIMUTH] + joints[TWIST], thrust.sum(), torque.sum()],
            nacelle.view("position")[:2, 0],
            (nacelle.view("acceleration")[:, 0] - weight)[:2],
            np.vstack([tree.pitch.view("angle"), moment])[:, : tree.blade_count].T.ravel(),
        ]
    )
