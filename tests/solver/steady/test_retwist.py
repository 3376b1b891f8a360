import pytest
from pytest import approx
from support.turbines import small_turbine

from aerolast.basics.errors import InputError
from aerolast.model.variants.properties import add_bend_twist_coupling, scale_mass
from aerolast.model.variants.reshaping import add_sweep
from aerolast.solver.scenario import Mesh
from aerolast.solver.steady.retwist import keep_tuning, retwist
from aerolast.solver.steady.rotor import SteadyRotor
from aerolast.solver.steady.spanwise import blade_flow
from aerolast.solver.tuning.regulator import tune


def angles_and_torque(turbine, point):
    rotor = SteadyRotor(turbine, Mesh())
    torque = rotor.solve(point.wind_speed, point.rotor_speed, point.pitch).torque
    return blade_flow(rotor).angle_of_attack_deg, torque


def gust_load(turbine, point):
    rotor = SteadyRotor(turbine, Mesh())
    calm, gust = (rotor.solve(wind, point.rotor_speed, point.pitch).thrust for wind in (8.0, 9.0))
    return gust - calm


@pytest.mark.parametrize(
    "change", [lambda t: add_bend_twist_coupling(t, 0.3), lambda t: add_sweep(t, 4.0)]
)
def test_retwist_gives_the_design_point_back_and_keeps_the_relief(change):
    baseline = small_turbine()
    variant, point = change(baseline), tune(baseline).point(8.0)
    twisted = retwist(variant, baseline, 8.0)
    (wanted, torque), (lost, _), (found, new_torque) = (
        angles_and_torque(turbine, point) for turbine in (baseline, variant, twisted)
    )
    assert (wanted - lost)[-5] > 0.5
    assert found[8:] == approx(wanted[8:], abs=0.15)
    area = (twisted.rotor_radius / baseline.rotor_radius) ** 2
    assert new_torque == approx(area * torque, rel=5e-3)
    assert gust_load(twisted, point) < 0.98 * gust_load(baseline, point)


def test_the_design_point_must_be_one_of_production():
    with pytest.raises(InputError, match="3 to 25 m/s, but is 40"):
        retwist(small_turbine(), small_turbine(), 40.0)


def test_a_variant_is_tuned_for_itself_unless_it_keeps_the_baselines_tuning():
    baseline = small_turbine()
    heavy = scale_mass(baseline, 2.0)
    plain, own, kept = (tune(t).settings for t in (baseline, heavy, keep_tuning(heavy, baseline)))
    assert own.torque_ki > 1.7 * plain.torque_ki  # it goes with the inertia
    assert kept.torque_ki == plain.torque_ki
    assert kept.pitch_kp.values == approx(plain.pitch_kp.values)
    assert kept.min_pitch_schedule.values == approx(plain.min_pitch_schedule.values)
