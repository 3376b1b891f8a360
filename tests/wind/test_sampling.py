"""The wind that the solver meets, against scipy's interpolation and the profiles' formulas."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import RegularGridInterpolator
from scipy.spatial.transform import Rotation

from aerolast.numerics.jit import entry_point
from aerolast.numerics.lanes import Vector
from aerolast.numerics.record_access import record_at
from aerolast.numerics.records import Record, blade_lanes
from aerolast.wind.field import MeanFlow, TurbulenceBox, WindField
from aerolast.wind.sampling import WindState, build_wind_state, set_wind_time, wind_at

RANDOM = np.random.default_rng(2)
HEIGHT = 90.0
STILL = MeanFlow(reference_height=HEIGHT)
BOX = TurbulenceBox(
    velocity=RANDOM.normal(size=(12, 5, 7, 3)),
    time_step=0.5,
    lateral_step=30.0,
    vertical_step=20.0,
    bottom=30.0,
    advection_speed=10.0,
    periodic=False,
    lead=1.2,
)
# Inside the box and beyond it on every side, at times out of order.
POINTS = RANDOM.uniform([-25, -80, 19], [25, 80, 180], (100, 3, 3))
TIMES = RANDOM.uniform(-8, 14, 100)
X, Y, Z = np.moveaxis(POINTS, -1, 0)


class Probe(Record):
    wind: WindState
    position: Vector
    velocity: Vector


probe_at = record_at(Probe)


@entry_point
def look(address, time):
    probe = probe_at(address)
    set_wind_time(probe.wind, time)
    probe.velocity = wind_at(probe.wind, probe.position)


def sampled(field, points=POINTS):
    probe, found = Probe(wind=build_wind_state(field)), []
    for time, blades in zip(TIMES, points, strict=True):
        probe.position = blade_lanes(blades.T)
        look(probe.address, time)
        found.append(probe.view("velocity")[:, :3].T.copy())
    return np.array(found)


def interpolated(periodic):
    values = np.concatenate([BOX.velocity, BOX.velocity[:1]]) if periodic else BOX.velocity
    grid = (0.5 * np.arange(len(values)), np.linspace(-60, 60, 5), np.linspace(30, 150, 7))
    own_time = TIMES[:, None] - X / 10 + 1.2
    where = (own_time % 6 if periodic else own_time, Y, Z)
    inside = tuple(np.clip(at, axis[0], axis[-1]) for at, axis in zip(where, grid, strict=True))
    return RegularGridInterpolator(grid, values.astype(float))(inside)


@pytest.mark.parametrize("periodic", [False, True])
def test_a_box_is_trilinear_and_carried_downwind(periodic):
    field = WindField(mean=replace(STILL, speed=8.0), box=replace(BOX, periodic=periodic))
    assert sampled(field) == approx(interpolated(periodic) + np.array([8, 0, 0]), abs=1e-6)


def test_under_a_box_with_its_own_mean_the_wind_falls_to_the_ground():
    field = WindField(mean=STILL, box=replace(BOX, includes_mean=True))
    assert sampled(field) == approx(
        interpolated(False) * np.minimum(Z / 30, 1)[..., None], abs=1e-6
    )


def test_the_mean_flow_and_its_histories():
    histories = {
        "speed": [8, 12, 9],
        "direction": [0.1, -0.4, 0.6],
        "shear_exponent": [0.1, 0.3, -0.1],
        "vertical_gradient": [0.0, 0.02, 0.01],
        "lateral_gradient": [0.03, 0.0, -0.02],
        "gust": [0, 3, -1],
        "vertical_speed": [0.5, 0, -1],
        "upflow": [0.1, 0.14, 0.0],
    }
    mean = MeanFlow(reference_height=HEIGHT, time=[-2, 3, 10], veer=0.002, **histories)
    speed, direction, shear, vertical, lateral, gust, rise, upflow = (
        np.interp(TIMES, mean.time, values)[:, None] + 0 * Z for values in histories.values()
    )
    across = Y * np.cos(direction) - X * np.sin(direction)
    along = speed * (Z / HEIGHT) ** shear + vertical * (Z - HEIGHT) + lateral * across + gust
    angles = np.stack([-upflow, direction + 0.002 * (Z - HEIGHT)], axis=-1).reshape(-1, 2)
    unturned = np.stack([along, 0 * Z, rise], axis=-1).reshape(-1, 3)
    expected = Rotation.from_euler("yz", angles).apply(unturned)
    assert sampled(WindField(mean=mean)).reshape(-1, 3) == approx(expected, abs=1e-6)


def test_the_log_law():
    found = sampled(WindField(mean=replace(STILL, speed=10.0, roughness_length=0.03)))
    assert found[..., 0] == approx(10 * np.log(Z / 0.03) / np.log(HEIGHT / 0.03), abs=1e-6)


def test_a_turned_field_is_the_same_field_turned_about_the_hub():
    field = WindField(mean=replace(STILL, speed=10.0, shear_exponent=0.2), box=BOX)
    turn, pivot = Rotation.from_euler("yz", [-0.14, 0.5]).as_matrix(), np.array([0, 0, HEIGHT])
    found = sampled(
        replace(field, heading=0.5, inclination=0.14), (POINTS - pivot) @ turn.T + pivot
    )
    assert found == approx(sampled(field) @ turn.T, abs=1e-6)


def test_a_point_that_is_not_a_number_reads_nothing_outside_the_box():
    found = sampled(WindField(mean=STILL, box=replace(BOX, periodic=True)), np.nan * POINTS)
    assert abs(found).max() <= abs(BOX.velocity).max()
