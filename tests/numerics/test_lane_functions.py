"""The compiled elementary functions against numpy, each within the error that it states."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from aerolast.numerics import across
from aerolast.numerics import functions as f
from aerolast.numerics import vectors as v
from aerolast.numerics.jit import entry_point
from aerolast.numerics.lanes import Lanes, Matrix, Vector
from aerolast.numerics.record_access import record_at
from aerolast.numerics.records import Record, Table, blade_lanes, present_lanes

COUNT = 500
RANDOM = np.random.default_rng(1)


class Row(Record):
    a: Lanes
    b: Lanes
    sin: Lanes
    cos: Lanes
    atan2: Lanes
    acos: Lanes
    exp_of_minus: Lanes
    log: Lanes
    clip: Lanes
    smooth_step: Lanes
    blade_sum: Lanes
    rotation: Vector
    rate: Vector
    turn: Matrix
    back: Vector
    spin: Vector
    about_x: Vector
    about_z: Vector


class Sheet(Record):
    rows: Table[Row]


sheet_at = record_at(Sheet)


@entry_point
def fill(address):
    rows = sheet_at(address).rows
    for index in range(len(rows)):
        row = rows[index]
        row.sin, row.cos = f.sin_cos(row.a)
        row.atan2 = f.atan2(row.a, row.b)
        row.acos = f.acos(row.a)
        row.exp_of_minus = f.exp_of_minus(row.a)
        row.log = f.log(row.a)
        row.clip = f.clip(row.a, -1.0, 2.0)
        row.smooth_step = f.smooth_step(row.a)
        row.blade_sum = across.blade_sum(row.a, row.b)
        row.turn = v.cayley(row.rotation)
        row.back = v.cayley_vector(row.turn)
        row.spin = v.cayley_spin(row.rotation, row.rate, v.cayley_scale(row.rotation))
        row.about_x = v.about_x(row.a) @ row.rate
        row.about_z = row.rate @ v.about_z(row.a)


def computed(**inputs):
    sheet = Sheet(rows=Table.zeros(Row, COUNT))
    for name, values in inputs.items():
        sheet.rows.array[name] = values
    fill(sheet.address)
    return sheet.rows.array


def between(low, high):
    return np.linspace(low, high, 4 * COUNT).reshape(COUNT, 4)


@pytest.mark.parametrize(
    ("name", "exact", "low", "high", "error"),
    [
        ("sin", np.sin, -10, 10, 1e-9),
        ("cos", np.cos, -10, 10, 1e-9),
        ("sin", np.sin, 0, 1e5, 1e-9),
        ("acos", np.arccos, 0, 1, 1e-7),
        ("exp_of_minus", lambda x: np.exp(-x), -2, 50, 1e-9),
        ("exp_of_minus", lambda x: np.exp(-x), 50, 1e36, 1e-9),
        ("log", np.log, 0.2, 5, 1e-9),
        ("log", np.log, 0.01, 100, 1e-4),
        ("clip", lambda x: np.clip(x, -1, 2), -3, 3, 0),
        ("smooth_step", lambda x: np.polyval([-2, 3, 0, 0], np.clip(x, 0, 1)), -1, 2, 1e-15),
    ],
)
def test_functions_of_one_variable(name, exact, low, high, error):
    values = between(low, high)
    assert abs(computed(a=values)[name] - exact(values)).max() <= error


@pytest.mark.parametrize("size", [1e-100, 1.0, 1e100])
def test_atan2_round_the_circle(size):
    angle = between(-np.pi + 1e-9, np.pi)
    found = computed(a=size * np.sin(angle), b=size * np.cos(angle))["atan2"]
    assert abs(found - angle).max() <= 1e-8


def test_edge_cases_give_valid_table_indices():
    assert not computed(a=0.0, b=0.0)["atan2"].any()
    assert (computed(a=np.nan)["clip"] == -1).all()
    assert (computed(a=np.inf)["clip"] == 2).all()


def test_the_spare_lane_is_not_a_blade():
    for values in ([1.0, 10.0, 100.0], [1.0, 10.0], [1.0]):
        total = computed(a=blade_lanes(values), b=present_lanes(len(values)))["blade_sum"]
        assert (total == sum(values)).all()


def cayley(vectors):
    length = np.linalg.norm(vectors, axis=1, keepdims=True)
    return Rotation.from_rotvec(vectors / length * 2 * np.arctan(length / 2))


def test_rotations_against_scipy():
    rotation, rate = RANDOM.normal(size=(2, COUNT, 3))
    angle = RANDOM.uniform(-7, 7, (COUNT, 1))
    found = computed(rotation=rotation[..., None], rate=rate[..., None], a=angle)
    by_columns = cayley(rotation).as_matrix().swapaxes(1, 2)
    assert found["turn"][..., 1] == approx(by_columns, abs=1e-13)
    assert found["back"][..., 2] == approx(rotation, abs=1e-12)
    small_turn = cayley(rotation + 1e-6 * rate) * cayley(rotation - 1e-6 * rate).inv()
    assert found["spin"][..., 0] == approx(small_turn.as_rotvec() / 2e-6, abs=1e-8)
    about_x, about_z = (Rotation.from_rotvec(angle * axis) for axis in np.eye(3)[[0, 2]])
    assert found["about_x"][..., 0] == approx(about_x.apply(rate), abs=1e-8)
    assert found["about_z"][..., 0] == approx(about_z.inv().apply(rate), abs=1e-8)
