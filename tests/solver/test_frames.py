"""Signs, frames and the balance of loads, against statics and plain geometry."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation
from support import rigs
from support.rigs import (
    FX,
    FY,
    FZ,
    HEIGHT,
    LENGTH,
    MASS,
    MX,
    MY,
    MZ,
    OVERHANG,
    RHO,
    TOWER_MASS,
    TOWER_RADIUS,
    G,
    channel,
    rig,
    run,
)
from support.turbines import small_turbine, uniform_wind

from aerolast.control.events import PitchManoeuvre, YawManoeuvre
from aerolast.model.turbine import Drivetrain, Environment, Imbalance
from aerolast.solver.scenario import Scenario
from aerolast.solver.simulation import simulate

BLADE_MASS, ROTOR_INERTIA = MASS * LENGTH, MASS * LENGTH**3
TILT, CONE, ROOT = np.radians(6), np.radians(4), 2.0


def vector(history, name):
    return np.stack([channel(history, f"{name}_{axis}") for axis in "xyz"], axis=-1)


def blade_directions(azimuth, yaw, tilt=TILT, cone=CONE):
    """(blade, 3) in ground axes. Looking downwind, a clockwise blade goes from up to right, -y."""
    angles = azimuth + 2 * np.pi / 3 * np.arange(3)
    level = [
        -np.sin(cone) + 0 * angles,
        -np.cos(cone) * np.sin(angles),
        np.cos(cone) * np.cos(angles),
    ]
    return Rotation.from_euler("yz", [tilt, yaw]).apply(np.transpose(level))


def shifted(loads, arm):
    """To a point from which the loads' own lies at `arm`."""
    return np.concatenate([loads[..., :3], loads[..., 3:] + np.cross(arm, loads[..., :3])], axis=-1)


def turned(loads, rotation):
    return np.concatenate([rotation.apply(loads[..., :3]), rotation.apply(loads[..., 3:])], axis=-1)


@pytest.mark.parametrize("seed", range(4))
def test_an_unloaded_blade_has_no_loads_in_any_orientation(seed):
    azimuth, yaw, *pitch = np.random.default_rng(seed).uniform(-np.pi, np.pi, 5)
    turbine = replace(small_turbine(), environment=Environment(air_density=0.0, gravity=0.0))
    start = {"azimuth": azimuth, "deflected": False}
    history = run(
        turbine, 0.5, pitch=pitch, yaw=yaw, start=start, fixed_speed=False, precision="double"
    )
    assert max(abs(loads).max() for loads in history.loads.values()) < 1e-6
    for name in ("tip_flap_deflection2", "tip_edge_deflection3", "tip_twist1"):
        assert abs(channel(history, name)).max() < 1e-9


@pytest.mark.parametrize("overhang", [OVERHANG, -OVERHANG], ids=["upwind", "downwind"])
def test_every_sensor_carries_the_weight_above_it(overhang):
    azimuth, yaw, factors = 0.7, 0.5, np.array([1.0, 1.2, 0.9])
    turbine = rig(
        gravity=G,
        hub=rigs.hub(ROOT, CONE, mass=1e4, centre_of_mass=0.5),
        nacelle=rigs.nacelle(6e4, centre=(1.5, 0.3, 2), overhang=overhang, tilt=TILT),
        tower=rigs.tower(foot=-20.0),
        imbalance=Imbalance(mass_factor=tuple(factors)),
    )
    loads = run(turbine, yaw=yaw, start={"azimuth": azimuth}).loads
    yawed, shaft = Rotation.from_euler("z", yaw), Rotation.from_euler("yz", [TILT, yaw])

    def weight(mass, position):
        return shifted(np.array([0, 0, -mass * G, 0, 0, 0]), position)

    centres = blade_directions(azimuth, yaw) * (ROOT + LENGTH / 2)
    rotor = sum(map(weight, BLADE_MASS * factors, centres)) + weight(1e4, shaft.apply([0.5, 0, 0]))
    top = shifted(rotor, yawed.apply([-overhang, 0, 0])) + weight(6e4, yawed.apply([1.5, 0.3, 2]))
    expected = {
        "hub": turned(rotor, shaft.inv()),
        "tower_top": turned(top, yawed.inv()),
        "tower_base": top + weight(TOWER_MASS * HEIGHT, [0, 0, 0]),
        "mudline": top + weight(TOWER_MASS * (HEIGHT + 20), [0, 0, 0]),
    }
    for sensor, values in expected.items():
        assert loads[sensor][-1] == approx(values, rel=1e-6, abs=0.1), sensor
    along = -BLADE_MASS * factors * G * blade_directions(azimuth, yaw)[:, 2]
    assert loads["blade_root"][-1, :, FZ] == approx(along, rel=1e-6)


def test_the_tower_base_balances_weight_and_rotor_loads():
    """Flexible, yawed and in sheared wind: the means over whole turns leave inertia out."""
    turbine = small_turbine()
    turbine = replace(turbine, aero_models=replace(turbine.aero_models, tower_drag=False))
    options = {"wind": uniform_wind(9.0, 0.2), "speed": np.pi / 2, "yaw": 0.3, "transient": 40.0}
    history = run(turbine, 80.0, **options)
    window = np.hanning(len(history.time))
    hub, top, base = (
        np.average(history.loads[name], axis=0, weights=window)
        for name in ("hub", "tower_top", "tower_base")
    )
    lean = Rotation.from_rotvec(vector(history, "tower_top_rotation").mean(axis=0))
    sway = vector(history, "tower_top_deflection").mean(axis=0)
    yawed, g = lean * Rotation.from_euler("z", 0.3), turbine.environment.gravity
    shaft = Rotation.from_euler("y", turbine.nacelle.tilt)

    rotor_mass = 3 * turbine.blade.beam.mass + turbine.hub.mass
    along_shaft = -rotor_mass * g * (yawed * shaft).apply([1, 0, 0])[2]
    thrust = np.average(channel(history, "thrust"), weights=window)
    assert hub[FX] == approx(thrust + along_shaft, rel=1e-3)
    assert hub[MX] == approx(np.average(channel(history, "aero_torque"), weights=window), rel=2e-3)

    body = turbine.nacelle.body
    weight = np.append(yawed.inv().apply([0, 0, -body.mass * g]), np.zeros(3))
    carried = shifted(turned(hub, shaft), turbine.nacelle.rotor_centre) + shifted(
        weight, body.centre
    )
    assert top == approx(carried, rel=1e-3, abs=100)

    expected = shifted(turned(top, yawed), np.add(sway, [0, 0, turbine.tower.top_height]))
    span = np.linspace(0, 1, 201)
    sections = turbine.tower.beam.sections
    per_span = np.interp(span, sections.span, sections.mass_per_length) * turbine.tower.top_height
    centre = sway * np.trapezoid(per_span * span**2, span) / turbine.tower.beam.mass  # a parabola
    expected += shifted(np.array([0, 0, -turbine.tower.beam.mass * g, 0, 0, 0]), centre)
    assert base == approx(expected, rel=2e-3, abs=100)


@pytest.mark.parametrize("downwind", [False, True])
def test_signs_on_a_turbine_that_makes_power(downwind):
    turbine = replace(small_turbine(), environment=Environment(gravity=0.0))
    if downwind:
        nacelle = replace(turbine.nacelle, rotor_centre=np.array([8.0, 0, 2]), tilt=-TILT)
        turbine = replace(turbine, nacelle=nacelle, hub=replace(turbine.hub, cone=-CONE))
    history = run(turbine, 8.0, wind=9.0, speed=np.pi / 2)
    mean = {name: loads.mean(axis=0) for name, loads in history.loads.items()}
    # Lift pulls to the suction side, -y, and drives the leading edge, -x, on.
    assert (np.sign(mean["blade_root"][:, [FX, FY, FZ, MX, MY]]) == [-1, -1, 1, 1, -1]).all()
    assert (mean["blade"][:, :20, MX] > 0).all()
    assert (channel(history, "root_flap_moment2") == history.loads["blade_root"][:, 1, MX]).all()
    for sensor in ("hub", "tower_top", "tower_base"):
        assert mean[sensor][FX] > 0 and mean[sensor][MX] > 0
    for name in ("tip_flap_deflection1", "tower_top_deflection_x", "aero_torque", "shaft_twist"):
        assert channel(history, name).mean() > 0, name
    twist = mean["hub"][MX] / turbine.drivetrain.stiffness
    assert channel(history, "shaft_twist").mean() == approx(twist, rel=5e-3)


def test_section_axes_follow_twist_and_deflection():
    history = run(small_turbine(), 0.5, wind=11.0, speed=1.7, pitch=0.03, spanwise=True)
    elastic = Rotation.from_rotvec(history.spanwise["rotation"].values[-1, 0])
    axes = elastic * Rotation.from_matrix(history.blade_stations.axes)
    in_root = history.spanwise["loads"].values[-1, 0].astype(float)
    assert history.loads["blade"][-1, 0] == approx(turned(in_root, axes.inv()), rel=1e-4, abs=0.5)
    assert in_root[0] == approx(history.loads["blade_root"][-1, 0], rel=1e-5)
    twist = small_turbine().blade.beam.axis.twist[0]
    assert history.blade_stations.axes[0, :2, 0] == approx([np.cos(twist), -np.sin(twist)], 1e-4)


def test_pitch_twist_and_a_pitch_offset_all_turn_the_nose_into_the_wind():
    offset = Imbalance(pitch_offset=(0.0, 0.03, 0.0))
    turbine = rig(blade=rigs.blade(twist=0.1), air=RHO, imbalance=offset)
    history = run(turbine, wind=8.0, speed=1.5, pitch=(0.02, 0.02, 0.07), spanwise=True)
    radius = LENGTH * history.blade_stations.span[20:22].mean()
    expected = np.arctan2(8.0, 1.5 * radius) - 0.1 - np.array([0.02, 0.05, 0.07])
    assert history.spanwise["angle_of_attack"].values[-1, :, 20] == approx(expected, abs=1e-6)
    assert channel(history, "pitch2") == approx(0.02)


def test_a_nose_up_moment_twists_the_blade_to_a_larger_angle_of_attack():
    structure = rigs.beam(rigs.section(torsion=1e7), rotary=(0, 0, 1))
    turbine = rig(blade=rigs.blade(structure, polar=rigs.flat_plate(moment=0.1)), air=RHO)
    history = run(turbine, wind=30.0, pitch=np.pi / 2, spanwise=True)
    twist = 0.5 * RHO * 30**2 * 0.1 * LENGTH**2 / (2 * 1e7)
    assert channel(history, "tip_twist1")[-1] == approx(twist, rel=3e-3)
    assert history.spanwise["angle_of_attack"].values[-1, 0, -1] == approx(twist, rel=3e-3)


def test_yaw_is_anticlockwise_and_only_the_error_matters():
    turbine = small_turbine()
    yawed = run(turbine, 1.0, wind=9.0, speed=1.5, yaw=0.4)
    veered = run(turbine, 1.0, wind=rigs.breeze(9.0, direction=-0.4), speed=1.5)
    assert (yawed.loads["tower_base"][:, FY] > 0).all()  # the thrust now points to the left
    for sensor in ("blade_root", "hub", "tower_top"):
        scale = abs(yawed.loads[sensor]).max()
        assert abs(yawed.loads[sensor] - veered.loads[sensor]).max() < 2e-3 * scale


def test_shear_loads_the_upright_blade_most_and_tips_the_rotor_back():
    turbine = rig(blade=rigs.blade(twist=0.1), air=RHO)
    history = run(turbine, 4.0, wind=rigs.breeze(9.0, shear_exponent=0.3), speed=np.pi / 2)
    assert channel(history, "azimuth")[:-1] == approx(np.pi / 2 * history.time[:-1], abs=1e-5)
    lowest = [history.time[channel(history, f"root_flap_moment{n}").argmin()] for n in "123"]
    assert lowest == approx([2.0, 2.0 - 4 / 3, 2.0 + 4 / 3], abs=0.025)
    assert (history.loads["hub"][:, MY] > 0).all()


def test_a_heavy_blade_pulls_the_hub_round():
    turbine = rig(imbalance=Imbalance(mass_factor=(1.01, 1.0, 1.0)))
    history = run(turbine, 3.0, speed=2.0)
    pull, azimuth = 0.01 * BLADE_MASS * LENGTH / 2 * 2.0**2, 2.0 * history.time
    assert history.loads["hub"][:, FY] == approx(-pull * np.sin(azimuth), abs=0.01)
    assert history.loads["hub"][:, FZ] == approx(pull * np.cos(azimuth), abs=0.01)


def test_yawing_gives_the_gyroscopic_moment_of_rotor_and_generator():
    speed, rate, generator = 1.5, 0.01, 300.0 * 90
    turbine = rig(drivetrain=Drivetrain(generator_inertia=300.0, gear_ratio=90.0))
    history = run(turbine, 12.0, speed=speed, events=(YawManoeuvre(time=0, rate=rate, target=1),))
    assert channel(history, "yaw_rate")[-1] == approx(rate, rel=1e-5)
    # The angular momentum points downwind and turns to the left; the support feels the reaction.
    assert history.loads["hub"][-1, MY] == approx(-ROTOR_INERTIA * speed * rate, rel=1e-4)
    both = -(ROTOR_INERTIA + generator) * speed * rate
    assert history.loads["tower_top"][-1, MY] == approx(both, rel=1e-4)
    # Coriolis forces bend each blade most when it is upright.
    flap = channel(history, "root_flap_moment1")[-200:]
    assert flap.max() == approx(2 * ROTOR_INERTIA / 3 * speed * rate, rel=0.01)


def test_the_nacelle_rings_on_its_yaw_spring():
    turbine = rig(nacelle=rigs.nacelle(inertia=(0, 0, 1e6), yaw_stiffness=2e8))
    history = run(turbine, 10.0, step=0.01, events=(YawManoeuvre(time=0, rate=1, target=1e-3),))
    inertia = 1e6 + ROTOR_INERTIA / 2 + 3 * BLADE_MASS * OVERHANG**2
    swing = channel(history, "yaw") - 1e-3
    assert rigs.crossing_frequency(history.time, swing) == approx(np.sqrt(2e8 / inertia), rel=2e-3)


def test_the_propeller_moment_turns_a_spinning_blade_flat():
    structure = rigs.beam(rotary=(2.0, 30.0, 32.0))
    history = run(rig(blade=rigs.blade(structure)), speed=2.0, pitch=0.4)
    moment = 2.0**2 * (30.0 - 2.0) * LENGTH * np.sin(0.4) * np.cos(0.4)
    assert history.loads["blade_root"][-1, :, MZ] == approx(moment, rel=1e-5)


@pytest.mark.parametrize("overhang", [8.0, -8.0], ids=["upwind", "downwind"])
def test_tower_clearance_is_plain_geometry(overhang):
    side, pitch, yaw = np.sign(overhang), 0.5, 0.3
    prebent = rigs.beam(points=[[0, 0, 0], [0, 1.0, LENGTH]])
    parts = {"hub": rigs.hub(ROOT, side * CONE), "blade": rigs.blade(prebent)}
    turbine = rig(nacelle=rigs.nacelle(overhang=overhang, tilt=side * TILT), **parts)
    history = run(turbine, pitch=pitch, yaw=yaw, start={"azimuth": np.pi})
    # Feathering takes the prebend from upwind to where the trailing edge was.
    angle = side * (TILT + CONE)
    upwind = overhang + (ROOT + LENGTH) * np.sin(angle) + np.cos(pitch) * np.cos(angle)
    expected = np.hypot(upwind, np.sin(pitch)) - TOWER_RADIUS
    assert channel(history, "tower_clearance1") == approx(expected, rel=1e-6)
    assert channel(history, "rigid_tower_clearance1") == approx(expected, rel=1e-6)


def test_deflection_takes_from_the_clearance_and_a_strike_is_reported():
    turbine = rig(blade=rigs.blade(rigs.beam(rigs.section(about_x=1e9))))
    near, strike = (
        run(turbine, start={"azimuth": np.pi, "blade_tips": (deflection, 0.0)})
        for deflection in (1.0, 3.5)
    )
    assert channel(near, "tip_flap_deflection1")[0] == approx(1.0, rel=1e-3)
    assert channel(near, "tower_clearance1")[0] == approx(OVERHANG - TOWER_RADIUS - 1, rel=1e-3)
    assert channel(near, "rigid_tower_clearance1")[0] == approx(OVERHANG - TOWER_RADIUS)
    assert not near.notes
    assert "inside the tower" in strike.notes[0].text


def test_tower_top_acceleration_is_that_of_its_deflection():
    turbine = rig(tower=rigs.tower(rigs.section(about_x=1e11, about_y=1e11)), gravity=G)
    history = run(turbine, 3.0, step=0.005, yaw=np.pi / 2, start={"tower_top": (0.1, 0.0)})
    downwind = np.diff(channel(history, "tower_top_deflection_x"), 2) / 0.005**2
    to_the_left = channel(history, "tower_top_acceleration_y")[1:-1]  # of the yawed nacelle
    assert np.linalg.norm(to_the_left + downwind) < 0.01 * np.linalg.norm(downwind)


def test_a_pitching_blades_inertia_loads_its_root():
    """The impulse of the root's torsion is the blade's angular momentum about its axis."""
    turbine = rig(blade=rigs.blade(rigs.beam(rigs.section(torsion=1e9), rotary=(0, 0, 20.0))))
    history = run(turbine, 2.0, events=(PitchManoeuvre(time=0.5, rate=0.1, target=1.0),))
    impulse = history.loads["blade_root"][:, 0, MZ].sum() * 0.025
    assert impulse == approx(20.0 * LENGTH * 0.1, rel=0.01)


def test_a_default_run_starts_in_its_steady_state():
    history = simulate(small_turbine(), Scenario(wind=uniform_wind(16.0), duration=20.0))
    assert channel(history, "rotor_speed") == approx(1.7, rel=0.01)
    assert channel(history, "power") == approx(2e6, rel=0.02)
