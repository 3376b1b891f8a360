"""Turbines cut down to problems that have closed forms: all is rigid and off until asked for."""

from dataclasses import replace

import numpy as np

from aerolast.model.aerodynamics import AeroModels, AeroSections, Polar
from aerolast.model.axis import Axis
from aerolast.model.beam import RIGID, Beam, FirstModeDamping, RigidBody, Sections
from aerolast.model.turbine import (
    Blade,
    Drivetrain,
    Environment,
    Hub,
    Nacelle,
    Tower,
    TowerShape,
    Turbine,
)
from aerolast.solver.assembly import build_system, discretise
from aerolast.solver.evaluation import evaluate_held, set_operation
from aerolast.solver.scenario import Mesh, Scenario, Start, Stepping
from aerolast.solver.simulation import plan_clock, prepare, simulate
from aerolast.solver.steady.equilibrium import Equilibrium
from aerolast.solver.stepping.time_loop import advance
from aerolast.wind.field import MeanFlow, WindField

LENGTH, MASS = 40.0, 100.0  # the blade's; m and kg/m
HEIGHT, TOWER_MASS, TOWER_RADIUS = 80.0, 2000.0, 2.0
OVERHANG = 5.0
G, RHO = 9.81, 1.2
STIFF = 1e14  # as any term of a section's stiffness
UNDAMPED = FirstModeDamping(0.0, 0.0, 0.0)
FX, FY, FZ, MX, MY, MZ = range(6)
NO_MODELS = AeroModels(
    induction=False,
    tangential_induction=False,
    tip_loss=False,
    hub_loss=False,
    dynamic_inflow=False,
    skew_momentum=False,
    skew_redistribution=0.0,
    dynamic_stall=False,
    stall_model="four_state",
    tower_potential_flow="off",
    tower_shadow="off",
    tower_drag=False,
    nacelle_drag=False,
)


def section(*, shear=STIFF, axial=STIFF, about_x=STIFF, about_y=STIFF, torsion=STIFF):
    return np.diag([shear, shear, axial, about_x, about_y, torsion])


def beam(stiffness=None, *, mass=MASS, rotary=(0, 0, 0), points=None, twist=0.0, damping=UNDAMPED):
    """Uniform. With no stiffness it is rigid."""
    points = np.array([[0, 0, 0], [0, 0, LENGTH]] if points is None else points, dtype=float)
    matrix = section() if stiffness is None else stiffness
    inertia = np.diag([mass, mass, mass, *rotary])
    return Beam(
        Axis(points, np.full(len(points), twist)),
        Sections(np.array([0.0, 1.0]), np.stack([matrix] * 2), np.stack([inertia] * 2)),
        damping,
        assumed_modes=RIGID if stiffness is None else None,
    )


def tower(stiffness=None, *, foot=0.0, spring=None, mass=TOWER_MASS, **options):
    column = beam(stiffness, mass=mass, points=[[0, 0, foot], [0, 0, HEIGHT]], **options)
    shape = TowerShape(np.array([foot, HEIGHT]), np.full(2, 2 * TOWER_RADIUS), np.full(2, 0.6))
    return Tower(column, shape, base_height=max(foot, 0.0), foundation_stiffness=spring)


def flat_plate(drag=0.0, moment=0.0):
    """A lift of 2 pi times the angle, up to 30 deg."""
    angle = np.radians([-180.0, -90, -30, 30, 90, 180])
    lift = 2 * np.pi * angle * [0, 0, 1, 1, 0, 0]
    return Polar(angle, lift, np.full(6, drag), np.full(6, moment))


def blade(structure=None, *, chord=1.0, twist=0.0, polar=None):
    """`chord` and `twist` are numbers, or values at even spans."""
    structure = structure or beam()
    span = np.linspace(0, 1, max(np.size(chord), np.size(twist), len(structure.axis.points)))
    chord, twist = (np.broadcast_to(values, span.shape) for values in (chord, twist))
    polars = (polar or flat_plate(),) * len(span)
    return Blade(
        structure, AeroSections(span, chord, twist, structure.axis.points_at(span), polars)
    )


def nacelle(mass=0.0, centre=(0, 0, 0), inertia=(0, 0, 0), overhang=OVERHANG, tilt=0.0, **options):
    body = RigidBody(mass, np.array(centre, dtype=float), np.diag(inertia).astype(float))
    return Nacelle(body=body, rotor_centre=np.array([-overhang, 0, 0]), tilt=tilt, **options)


def hub(radius=0.0, cone=0.0, mass=0.0, axial_inertia=0.0, **options):
    return Hub(radius=radius, cone=cone, mass=mass, axial_inertia=axial_inertia, **options)


def rig(*, gravity=0.0, air=0.0, models=None, **parts):
    """`models` are the aerodynamic ones to turn on."""
    defaults = {
        "blade": blade(),
        "hub": hub(),
        "drivetrain": Drivetrain(generator_inertia=0.0),
        "nacelle": nacelle(),
        "tower": tower(),
        "regulation": None,
    }
    return Turbine(
        name="rig",
        environment=Environment(air_density=air, gravity=gravity),
        aero_models=replace(NO_MODELS, **models or {}),
        **defaults | parts,
    )


def breeze(speed=0.0, **flow):
    return WindField(mean=MeanFlow(reference_height=HEIGHT, speed=speed, **flow))


def scenario(
    duration=0.05,
    *,
    wind=0.0,
    speed=0.0,
    pitch=0.0,
    step=0.025,
    radius=0.7,
    precision="single",
    start=None,
    **options,
):
    """At a fixed rotor speed, with no controller and a sample each step, unless told otherwise."""
    defaults = {
        "controller": None,
        "fixed_speed": True,
        "stepping": Stepping(
            time_step=step, output_step=step, spectral_radius=radius, precision=precision
        ),
    }
    return Scenario(
        wind=wind if isinstance(wind, WindField) else breeze(wind),
        duration=duration,
        start=Start(rotor_speed=speed, pitch=tuple(np.atleast_1d(pitch)), **start or {}),
        **defaults | options,
    )


def run(turbine, duration=0.05, **options):
    return simulate(turbine, scenario(duration, **options))


def channel(history, name):
    return history.channels[name].values.astype(float)


def stepped(turbine, plan):
    """Yields the time and the simulation before each step, for tests that look or reach inside."""
    clock = plan_clock(turbine, plan)
    simulation, _ = prepare(turbine, plan, clock)
    for step in range(clock.last_step):
        yield step * clock.step, simulation
        assert advance(simulation, step + 1) == 0


def at_rest(turbine, mesh=None, speed=0.0):
    """The system in its static equilibrium."""
    system = build_system(turbine, discretise(turbine, mesh or Mesh()), breeze())
    set_operation(system, speed, 0.0)
    Equilibrium.of_turbine(system).solve()
    return system


def natural_frequencies(system, member):
    """rad/s, of the "tower" or the "blades", from differences of the nonlinear residual."""
    state = getattr(system.tree, member)

    def derivative(values):
        columns = []
        for row in values:
            sides = []
            for change in (1e-4, -2e-4):
                row += change
                evaluate_held(system)
                sides.append(state.residual.array[:, 0].copy())
            row += 1e-4
            columns.append((sides[1] - sides[0]) / 2e-4)
        return np.array(columns).T

    stiffness, damping, mass = (
        derivative(table.array) for table in (state.coordinates, state.rates, state.accelerations)
    )
    first_row = -np.linalg.solve(stiffness, np.hstack([damping, mass]))
    inverse_roots = np.linalg.eigvals(np.vstack([first_row, np.eye(*first_row.shape)]))
    return np.sort(1 / abs(inverse_roots[inverse_roots.imag > 0]))


def crossing_frequency(time, values):
    """rad/s, from the first and last of the upward crossings of zero."""
    before = np.flatnonzero((values[:-1] < 0) & (values[1:] >= 0))
    times = time[before] - values[before] * (time[1] - time[0]) / np.diff(values)[before]
    return 2 * np.pi * (len(times) - 1) / (times[-1] - times[0])
