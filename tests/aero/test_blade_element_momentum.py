"""The rotor's induction against momentum theory, solved here in the textbook's way."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq, fsolve
from support import rigs
from support.rigs import LENGTH, RHO, blade, channel, rig, run

from aerolast.basics.errors import InputError
from aerolast.control.events import PitchManoeuvre
from aerolast.model.aerodynamics import AeroModels, Polar
from aerolast.solver.scenario import Mesh

ROOT, WIND = 4.0, 8.0
TIP = ROOT + LENGTH
RADII = np.linspace(ROOT, TIP, 161)
DESIGN_ANGLE = np.radians(6.0)
DESIGN_LIFT = 2 * np.pi * DESIGN_ANGLE
DYNAMIC_LOAD = 0.5 * RHO * WIND**2 * np.pi * TIP**2


def betz_shape(radius, ratio):
    """The chord and twist that give an induction of a third, with no swirl."""
    inflow = np.arctan(2 * TIP / (3 * ratio * radius))
    chord = 8 * np.pi * radius * np.sin(inflow) ** 2 / (6 * DESIGN_LIFT * np.cos(inflow))
    return chord, inflow - DESIGN_ANGLE


def glauert_shape(radius, ratio):
    """The optimum with swirl."""
    inflow = 2 / 3 * np.arctan(TIP / (ratio * radius))
    return 8 * np.pi * radius * (1 - np.cos(inflow)) / (3 * DESIGN_LIFT), inflow - DESIGN_ANGLE


def rotor(shape=betz_shape, ratio=7.0, polar=None, chord_scale=1.0, cone=0.0, **models):
    chord, twist = shape(RADII, ratio)
    shaped = blade(chord=chord_scale * chord, twist=twist, polar=polar)
    return rig(blade=shaped, hub=rigs.hub(ROOT, cone), air=RHO, models={"induction": True} | models)


def spin(turbine, ratio=7.0, duration=0.05, **options):
    return run(turbine, duration, wind=WIND, speed=ratio * WIND / TIP, spanwise=True, **options)


def coefficients(history):
    """Of power and thrust."""
    power, thrust = (channel(history, name)[-1] for name in ("aero_power", "thrust"))
    return power / (DYNAMIC_LOAD * WIND), thrust / DYNAMIC_LOAD


def node_radii(history):
    cuts = np.append(history.blade_stations.span, 1.0)
    return ROOT + LENGTH * (cuts[:-1] + cuts[1:]) / 2


def inflow_angles(history, pitch=0.0):
    """(time, blade, node), on the rotor of Betz's shape."""
    twist = np.interp(node_radii(history), RADII, betz_shape(RADII, 7.0)[1])
    return history.spanwise["angle_of_attack"].values + twist + pitch


def inductions(history, pitch=0.0):
    """Of the wind's speed, where there is no swirl and no yaw."""
    return 1 - np.tan(inflow_angles(history, pitch)) * 7.0 * node_radii(history) / TIP


def test_the_ideal_rotor_reaches_the_betz_limit():
    swept = 1 - (ROOT / TIP) ** 2
    history = spin(rotor())
    assert coefficients(history) == approx((16 / 27 * swept, 8 / 9 * swept), rel=1e-3)
    assert inductions(history)[-1, :, 3:] == approx(1 / 3, rel=3e-3)
    for pitch in np.radians([-1.5, 1.5]):
        assert coefficients(spin(rotor(), pitch=pitch))[0] < coefficients(history)[0]


@pytest.mark.parametrize("ratio", [3.5, 5.0, 8.0])
def test_glauerts_optimum_with_swirl(ratio):
    def power(fraction):
        inflow = 2 / 3 * np.arctan(1 / (ratio * fraction))
        axial = np.cos(inflow) / (1 + 2 * np.cos(inflow))
        return 8 * ratio**2 * fraction**3 * (1 - axial) * (1 - 3 * axial) / (4 * axial - 1)

    history = spin(rotor(glauert_shape, ratio, tangential_induction=True), ratio)
    assert coefficients(history)[0] == approx(quad(power, ROOT / TIP, 1)[0], rel=1e-3)


def textbook_loads(radius, ratio, pitch, drag, cone=0.0):
    """Thrust and torque per metre, with swirl, drag and Prandtl's losses; across a coned blade."""
    chord, twist = betz_shape(radius, 7.0)
    solidity, local_ratio = 3 * 0.5 * chord / (2 * np.pi * radius), ratio * radius / TIP
    solidity, across = solidity / np.cos(cone), WIND * np.cos(cone)

    def balance(inflow):
        sin, cos, lift = np.sin(inflow), np.cos(inflow), 2 * np.pi * (inflow - twist - pitch)
        normal, driving = lift * cos + drag * sin, lift * sin - drag * cos
        gaps = np.array([(TIP - radius) / radius, (radius - ROOT) / ROOT])
        loss = np.prod(2 / np.pi * np.arccos(np.exp(-1.5 * gaps / sin)))
        k = solidity * normal / (4 * loss * sin**2)
        swirl = solidity * driving / (4 * loss * sin * cos)
        pressure = 0.5 * RHO * (across / (1 + k) / sin) ** 2 * 3 * 0.5 * chord
        return (
            sin * (1 + k) - cos * (1 - swirl) / local_ratio,
            pressure * normal,
            pressure * driving,
        )

    _, thrust, driving = balance(brentq(lambda inflow: balance(inflow)[0], 0.02, 1.5))
    return thrust * np.cos(cone), driving * radius * np.cos(cone)


@pytest.mark.parametrize(("frame", "cone"), [("polar", 0.0), ("blade", 0.0), ("blade", 0.4)])
@pytest.mark.parametrize(("ratio", "pitch"), [(7.0, 0.05), (5.0, 0.12)])
def test_a_lightly_loaded_rotor_with_drag_and_losses(ratio, pitch, frame, cone):
    models = {"tangential_induction": True, "tip_loss": True, "hub_loss": True}
    models |= {"momentum_frame": frame, "three_quarter_chord": False}
    turbine = rotor(polar=rigs.flat_plate(drag=0.012), chord_scale=0.5, cone=cone, **models)
    history = spin(turbine, ratio, pitch=pitch)
    radii = ROOT + LENGTH * (1 - np.cos(np.linspace(0.02, np.pi - 0.02, 120))) / 2
    loads = [textbook_loads(radius, ratio, pitch, 0.012, cone) for radius in radii]
    found = [channel(history, name)[-1] for name in ("thrust", "aero_torque")]
    assert found == approx(np.trapezoid(loads, radii, axis=0), rel=4e-3)


def test_a_coned_rotor_obeys_momentum_over_the_area_that_it_sweeps():
    """With no drag and no swirl, an annulus has the thrust 4 a (1 - a) of its projected area."""
    cone = np.radians(15)
    history = spin(rotor(cone=cone, three_quarter_chord=False), pitch=0.03)
    # The cone shortens the radius and the flow across the blade alike, so the angles stay.
    induction = inductions(history, 0.03)[-1, 0]
    cuts = (ROOT + LENGTH * np.append(history.blade_stations.span, 1.0)) * np.cos(cone) / TIP
    expected = np.sum(4 * induction * (1 - induction) * np.diff(cuts**2))
    assert coefficients(history)[1] == approx(expected, rel=1e-3)


@pytest.mark.parametrize("radial_flow", [True, False])
def test_a_level_coned_blade_meets_a_yawed_wind_at_the_sum_or_difference_of_the_angles(radial_flow):
    cone, yaw = np.radians(10), np.radians(20)
    turbine = rotor(cone=cone, induction=False, three_quarter_chord=False, radial_flow=radial_flow)
    across = []
    for azimuth in (np.pi / 2, -np.pi / 2):
        history = spin(turbine, yaw=yaw, start={"azimuth": azimuth})
        across.append(1 - inductions(history)[0, 0, 10])
    tilts = np.cos([yaw + cone, yaw - cone]) / np.cos(cone) if radial_flow else np.cos([yaw, yaw])
    assert sorted(across) == approx(tilts, rel=1e-3)


@pytest.mark.parametrize(("curve", "tolerance"), [("aerodyn", 0.06), ("buhl", 1e-3)])
def test_thrust_goes_on_rising_in_the_turbulent_wake_state(curve, tolerance):
    """Buhl's fit to the measured curve; plain momentum theory would fall from a = 0.5 on."""
    history = spin(rotor(high_thrust=curve), pitch=-0.08)
    a = inductions(history, -0.08)[-1, 0]
    assert a[-1] > 0.55
    measured = np.where(a > 0.4, 8 / 9 - 4 / 9 * a + 14 / 9 * a**2, 4 * a * (1 - a))
    cuts = (ROOT + LENGTH * np.append(history.blade_stations.span, 1.0)) / TIP
    assert coefficients(history)[1] == approx(np.sum(measured * np.diff(cuts**2)), rel=tolerance)


@pytest.mark.parametrize("ratio", [14.0, 18.0, 25.0])
def test_a_rotor_that_stops_the_wind_starts_steady_in_the_blades_frame(ratio):
    models = {"momentum_frame": "blade", "high_thrust": "buhl", "tangential_induction": True}
    turbine = rotor(polar=rigs.flat_plate(drag=0.012), tip_loss=True, **models)
    history = spin(turbine, ratio, duration=1.0, pitch=-0.05, precision="double")
    assert not history.notes
    assert channel(history, "thrust") == approx(channel(history, "thrust")[0], rel=1e-6)


def test_the_blades_frame_leaves_the_sweep_out():
    """A section meets the speed of its foot on the pitch axis, and its force has no radial part."""
    sweep, speed, pitch = np.radians(20), 2.0, 0.1
    points = LENGTH * np.outer([0, 1], [np.sin(sweep), 0, np.cos(sweep)])
    swept = blade(rigs.beam(points=points), twist=pitch)
    models = {"momentum_frame": "blade", "three_quarter_chord": False}
    turbine = rig(blade=swept, hub=rigs.hub(20.0), air=RHO, models=models)
    history = run(turbine, 0.05, wind=WIND, speed=speed, spanwise=True)
    round_ = speed * (20.0 + (node_radii(history) - ROOT) * np.cos(sweep))
    angle = np.arctan2(WIND, round_) - pitch
    assert history.spanwise["angle_of_attack"].values[-1, 0] == approx(angle, abs=1e-5)
    length = LENGTH * np.diff(np.append(history.blade_stations.span, 1.0))
    lift_per_speed = 3 * length * RHO * np.pi * angle * np.hypot(WIND, round_)
    assert channel(history, "thrust")[-1] == approx(lift_per_speed @ round_, rel=1e-4)
    torque = WIND * lift_per_speed @ round_ / speed
    assert channel(history, "aero_torque")[-1] == approx(torque, rel=1e-4)
    assert history.loads["hub"][-1, rigs.MX] == approx(torque, rel=1e-4)


@pytest.mark.parametrize("arc", [(-60.0, 60.0), (0.0, 90.0)])
def test_a_sector_gives_each_node_the_mean_wind_of_its_arc(arc):
    gradient, azimuth = 0.05, 0.7
    turbine = rotor(induction=False, sector_average=True, sector_range_deg=arc, sector_points=4)
    wind = rigs.breeze(WIND, vertical_gradient=gradient)
    history = run(
        turbine, 0.05, wind=wind, speed=7.0 * WIND / TIP, spanwise=True, start={"azimuth": azimuth}
    )
    height = node_radii(history) * np.cos(azimuth + np.radians(np.linspace(*arc, 4))).mean()
    assert 1 - inductions(history)[0, 0] == approx(1 + gradient * height / WIND, rel=1e-4)


@pytest.mark.parametrize(
    "settings",
    [{"sector_range_deg": arc} for arc in ((10, 60), (0, 0), (-200, 0), (np.nan, 5))]
    + [{"sector_points": 1}, {"momentum_frame": "legacy"}],
)
def test_an_impossible_setting_is_refused(settings):
    with pytest.raises(InputError, match=next(iter(settings))):
        AeroModels(**settings)


@pytest.mark.parametrize("wind", [WIND, -WIND])
def test_a_parked_rotor_has_plain_drag(wind):
    plate = Polar(np.array([-np.pi, np.pi]), np.zeros(2), np.full(2, 1.3), np.zeros(2))
    models = {"induction": True, "dynamic_inflow": True, "dynamic_stall": True}
    history = run(rig(blade=blade(chord=2.0, polar=plate), air=RHO, models=models), wind=wind)
    drag = 0.5 * RHO * wind * abs(wind) * 1.3 * 3 * 2.0 * LENGTH
    assert channel(history, "thrust") == approx(drag, rel=1e-5)


@pytest.mark.parametrize("given", [None, 3.0])
def test_dynamic_inflow_has_oyes_time_constants(given):
    """The induction in them is that at 0.7 of the radius, which is not the disk's mean here."""
    step = PitchManoeuvre(time=0.0, rate=10.0, target=0.002)
    scale = np.where(RADII > 0.85 * TIP, 0.3, 1.0)
    turbine = rotor(chord_scale=scale, dynamic_inflow=True, inflow_time_constant=given)
    history = spin(turbine, duration=40.0, events=(step,))
    start = inductions(history)[0, 0]
    end = inductions(spin(rotor(chord_scale=scale), pitch=0.002), 0.002)[-1, 0]
    left = (inductions(history, 0.002)[1:, 0] - end) / (start - end)
    slow = given or 1.1 / (1 - 1.3 * np.interp(0.7 * TIP, node_radii(history), end)) * TIP / WIND
    fast = (0.39 - 0.26 * (node_radii(history) / TIP) ** 2) * slow
    time, share = history.time[1:, None] - 0.0125, 0.4 * slow / (slow - fast)
    error = abs(left - share * np.exp(-time / slow) - (1 - share) * np.exp(-time / fast))
    # The filters follow one Newton step, which is least exact where the inflow angle is large.
    assert error[:, 4:].max() < 0.01
    assert error.max() < 0.03


YAW = np.radians(30)


def yawed_inductions(history):
    """(blade, node) at the start, in shares of the wind's speed."""
    azimuth = channel(history, "azimuth")[0] + 2 * np.pi / 3 * np.arange(3)[:, None]
    # The wind crosses the disk to the right, which is the way that the upright blade moves.
    round_ = 7.0 * node_radii(history) / TIP - np.sin(YAW) * np.cos(azimuth)
    return np.cos(YAW) - np.tan(inflow_angles(history)[0]) * round_, round_


def test_a_yawed_rotor_follows_glauerts_momentum_relation():
    history = spin(rotor(skew_momentum=True, chord_scale=0.7), yaw=YAW)
    found, round_ = yawed_inductions(history)
    for node in (5, 15, 25):
        radius = node_radii(history)[node]
        chord, twist = betz_shape(radius, 7.0)

        def excess(a, tangential=round_[:, node], chord=chord, twist=twist, radius=radius):
            through = np.cos(YAW) - a
            lift = 2 * np.pi * (np.arctan2(through, tangential) - twist)
            thrust = lift * tangential * np.hypot(through, tangential) * 0.7 * chord
            return thrust * 3 / (2 * np.pi * radius) - 4 * a * np.hypot(through, np.sin(YAW))

        assert found[:, node] == approx(fsolve(excess, np.full(3, 0.2)), rel=3e-3)


def test_the_skewed_wake_induces_more_on_the_downwind_side():
    """Pitt and Peters: 1 + 15 pi / 32 tan(chi / 2) r / R sin(azimuth), chi = (1 + 0.6 a) yaw."""
    options = {"yaw": YAW, "start": {"azimuth": np.pi / 2}}
    even = spin(rotor(), **options)
    skewed = spin(rotor(skew_redistribution=15 * np.pi / 32), **options)
    plain = yawed_inductions(even)[0]
    side = np.sin(np.pi / 2 + 2 * np.pi / 3 * np.arange(3))[:, None] * node_radii(even) / TIP
    factor = 1 + 15 * np.pi / 32 * np.tan((1 + 0.6 * plain / np.cos(YAW)) * YAW / 2) * side
    assert yawed_inductions(skewed)[0] == approx(plain * factor, rel=2e-3)
    # The upwind side then has more thrust, which turns the rotor back into the wind.
    assert skewed.loads["hub"][0, rigs.MZ] < even.loads["hub"][0, rigs.MZ] - 1e4


def test_thrust_converges_with_the_nodes():
    turbine = rotor(tip_loss=True, tangential_induction=True)
    default, fine = (coefficients(spin(turbine, mesh=Mesh(blade_segments=n))) for n in (30, 120))
    assert default == approx(fine, rel=2e-3)
