"""Conservation, order of accuracy and failure of the time step."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from support import rigs
from support.rigs import channel, run
from support.turbines import small_turbine

from aerolast import load_case, load_turbine
from aerolast.basics.errors import Diverged, InputError
from aerolast.model.turbine import Environment
from aerolast.numerics.wide import by_segment
from aerolast.solver.assembly import discretise
from aerolast.solver.evaluation import evaluate_held
from aerolast.solver.scenario import Mesh, Stepping
from aerolast.solver.simulation import simulate
from aerolast.solver.stepping.scheme import build_scheme
from aerolast.wind.definition import build_wind

PLUCKED = {"blade_tips": (1.0, 0.3), "tower_top": (0.2, 0.1)}


@cache
def undamped():
    """The small turbine in a vacuum, with gravity."""
    turbine = small_turbine()
    members = {
        name: replace(member, beam=replace(member.beam, damping=rigs.UNDAMPED))
        for name, member in (("blade", turbine.blade), ("tower", turbine.tower))
    }
    drivetrain = replace(turbine.drivetrain, damping=0.0)
    return replace(
        turbine, **members, drivetrain=drivetrain, environment=Environment(air_density=0)
    )


def body_energy(body, lane, gravity):
    """Kinetic and potential, of one body or a table of them. Matrices are stored by columns."""
    velocity, spin, position = (body[name][..., lane] for name in ("velocity", "spin", "position"))
    moment = body["first_moment"]
    kinetic = 0.5 * body["mass"] * np.sum(velocity**2, axis=-1)
    kinetic += np.sum(velocity * np.cross(spin, moment), axis=-1)
    kinetic += 0.5 * np.einsum("...i,...ij,...j", spin, body["inertia"], spin)
    height = body["mass"] * position[..., 2] + np.sum(body["axes"][..., 2, lane] * moment, axis=-1)
    return np.sum(kinetic + gravity * height)


def segments_as_bodies(beam):
    of = {
        name: by_segment(beam.segments.array[name], beam.last + 1)
        for name in beam.segments.array.dtype.names
    }
    root, origin = (beam.root.view(name)[..., : len(beam.owners)] for name in ("axes", "position"))
    return {
        **{name: of[name][..., 0] for name in ("mass", "first_moment", "inertia")},
        **{name: np.einsum("sijb,sjb->sib", of["axes"], of[name]) for name in ("velocity", "spin")},
        "position": origin + np.einsum("jib,sjb->sib", root, of["position"]),
        "axes": np.einsum("jib,scjb->scib", root, of["axes"]),
    }


def energy(system, turbine):
    evaluate_held(system)
    tree, gravity, total = system.tree, turbine.environment.gravity, 0.0
    names = ("mass", "first_moment", "inertia", "velocity", "spin", "position", "axes")
    for body, lanes in ((tree.nacelle, 1), (tree.generator, 1), (tree.hub, 3)):
        values = {name: getattr(body, name) for name in names}
        total += sum(body_energy(values, lane, gravity) for lane in range(lanes))
    for beam, lanes in ((tree.tower, 1), (tree.blades, 3)):
        for lane in range(lanes):
            strain = beam.coordinates.array[:, lane]
            total += 0.5 * strain @ beam.stiffness.array @ strain
            total += body_energy(segments_as_bodies(beam), lane, gravity)
    twist = tree.coordinates.array[len(tree.tower.coordinates) + 1, 0]
    return total + 0.5 * turbine.drivetrain.stiffness * twist**2


def energies(step, radius, speed=1.7, start=PLUCKED, duration=100.0):
    """Once a second."""
    stepping = Stepping(time_step=step, output_step=1.0, spectral_radius=radius, precision="double")
    plan = rigs.scenario(
        duration + 1, speed=speed, start=start, fixed_speed=False, stepping=stepping
    )
    steps = rigs.stepped(undamped(), plan)
    return np.array(
        [
            energy(now.system, undamped())
            for time, now in steps
            if abs(time - round(time)) < step / 2
        ]
    )


DRIFTS = pytest.mark.xfail(
    strict=True,
    reason="damped less, the unresolved shaft mode rings on, and the energy drifts by 0.13 %",
)


@pytest.mark.parametrize(
    ("step", "radius"),
    [pytest.param(1 / 60, 0.7, id="default"), pytest.param(0.01, 0.9, id="fine", marks=DRIFTS)],
)
def test_a_spinning_vibrating_turbine_keeps_its_energy(step, radius):
    at_rest = energies(1.0, radius, 0.0, {}, 0.0)[0]
    found = energies(step, radius) - at_rest
    assert len(found) >= 100
    assert found == approx(found[0], rel=1e-3)


@pytest.mark.parametrize(("air", "order"), [(0.0, 1.8), (1.225, 1.0)], ids=["vacuum", "air"])
def test_order_in_time(air, order):
    """Each mode's coefficients depend on the step, so the order shows only at short steps.

    In air, the momentum balance starts from the step before, which is of the first order.
    """
    turbine = replace(small_turbine(), environment=Environment(air_density=air))
    options = {"wind": 9.0, "speed": 1.5, "fixed_speed": False, "start": PLUCKED}
    *runs, finest = (
        run(turbine, 2.0, stepping=Stepping(time_step=step, output_step=0.04), **options)
        for step in (0.02, 0.02 / 8, 0.02 / 16, 0.02 / 64)
    )
    for name, pluck in (("tip_flap_deflection1", 1.0), ("tower_top_deflection_x", 0.2)):
        usual, short, shorter = (np.std(channel(one, name) - channel(finest, name)) for one in runs)
        assert usual < 0.02 * pluck
        assert np.log2(short / shorter) > order


def test_a_long_blades_higher_modes_keep_their_periods():
    """A step of Newmark's scheme turns a mode by x, with cos x = 1 - p^2 / (2 + 2 beta p^2)."""
    parts, step = discretise(load_turbine("iea15"), Mesh()), 0.025
    stiffness, mass = (np.diag(each)[:6] for each in (parts.blade.stiffness, parts.blade.bare_mass))
    phase = step * np.sqrt(stiffness / mass)
    beta = build_scheme(parts, step, 0.7).array["beta"][-parts.blade.size :][:6]
    assert phase[-1] > 0.6  # where the trapezoidal rule is 3 % slow
    assert np.arccos(1 - phase**2 / (2 + 2 * beta * phase**2)) == approx(phase, rel=1e-3)


def test_more_tower_modes_put_no_spike_into_a_storms_loads(tmp_path):
    """At 23 s of this run, single residuals do not keep the added modes still."""
    path = tmp_path / "case.yaml"
    path.write_text(
        "turbine: iea15\naerodynamics: {stall_model: four_state}\nstepping: {time_step: 0.0125}\n"
        "load_cases: [{dlc: '6.1', yaw_errors: [8], seeds: [1], duration: 30}]\n"
    )
    batch = load_case(path)
    plan = replace(batch.runs[0].scenario, wind=build_wind(batch.runs[0].wind))
    usual, finer = (
        simulate(batch.turbine, replace(plan, mesh=Mesh(tower_modes=count))).loads["tower_base"]
        for count in (10, 14)
    )
    assert abs(finer - usual)[:, rigs.MY].max() < 0.05 * abs(usual[:, rigs.MY]).max()


def test_loads_do_not_depend_on_when_they_are_sampled():
    every, sparse = (
        run(
            small_turbine(),
            2.0,
            wind=9.0,
            speed=1.5,
            stepping=Stepping(time_step=0.02, output_step=gap),
        )
        for gap in (0.02, 0.1)
    )
    assert (every.loads["blade"][::5] == sparse.loads["blade"]).all()
    assert sparse.time == approx(np.arange(21) * 0.1)


def test_the_transient_is_the_same_run_begun_earlier():
    options = {"wind": 9.0, "speed": 1.5, "start": PLUCKED}
    whole, late = (
        run(small_turbine(), 3.0, **options),
        run(small_turbine(), 1.0, transient=2.0, **options),
    )
    assert late.loads["tower_base"] == approx(whole.loads["tower_base"][80:], rel=1e-5)


def test_progress_rises_to_one():
    shares = []
    simulate(rigs.rig(), rigs.scenario(300.0, mesh=Mesh(blade_segments=4)), shares.append)
    assert len(shares) > 1 and shares == sorted(shares) and shares[-1] == 1


@pytest.mark.parametrize("speed", [2e3, 1e200], ids=["huge", "overflowing"])
def test_a_run_that_breaks_down_raises_diverged(speed):
    wind = rigs.breeze([9.0, speed], time=[1.0, 1.1])
    with pytest.raises(Diverged, match=r"diverged at 1\.\d+ s"):
        run(small_turbine(), 3.0, wind=wind, speed=1.5, fixed_speed=False)


def test_a_run_too_long_to_store_is_refused():
    with pytest.raises(InputError, match="samples"):
        run(small_turbine(), 1e9)
