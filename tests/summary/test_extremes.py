import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.histories import random_history, store

from aerolast import InputError, build_envelopes, read_run
from aerolast.basics.errors import Diverged
from aerolast.solver.output.history import Channel
from aerolast.summary.extremes import DIRECTION_ROWS, find_extremes
from aerolast.summary.reductions import require_finite_loads, summarise
from aerolast.summary.snapshots import snapshot_at


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.integers(1, 400), st.integers(1, 3), st.sampled_from([2, 30, 1000]), st.integers(0, 99))
def test_rows_are_the_first_instants_that_a_plain_search_finds(samples, stations, levels, seed):
    shape = (samples, 3, stations, 6)
    loads = np.random.default_rng(seed).integers(-levels, levels, shape).astype(np.float32)
    time = np.arange(samples) / 4
    found = find_extremes("blade", time, loads)
    for station in range(stations):
        at = loads[:, :, station].astype(float)
        sought = [sign * at[..., column] for column in range(6) for sign in (1, -1)]
        sought += [at[..., 0] ** 2 + at[..., 1] ** 2, at[..., 3] ** 2 + at[..., 4] ** 2]
        for row, values in zip(found[station, :14], sought, strict=True):
            sample, blade = np.argwhere(values == values.max())[0]
            assert (row["time"], row["blade"]) == (time[sample], blade + 1)
            np.testing.assert_equal(row["loads"], at[sample, blade])


@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf])
def test_a_load_that_is_not_finite_is_a_diverged_run(value):
    history = random_history(samples=300)
    history.loads["blade"][200, 1, 2, 5] = value
    with pytest.raises(Diverged, match="blade"):
        require_finite_loads(history)


def test_statistics_of_a_sine():
    wave = (3 + 2 * np.sin(np.arange(48) * np.pi / 12)).astype(np.float32)
    history = random_history(samples=48, channels={"power": Channel(wave, "W")})
    found = summarise(history)["statistics"]
    values = [found[name][0] for name in ("mean", "std", "min", "max")]
    assert values == pytest.approx([3, np.sqrt(2), 1, 5], rel=1e-6)


@settings(derandomize=True, deadline=None, max_examples=20)
@given(st.integers(1, 600), st.sampled_from(["hub", "tower_base"]), st.integers(0, 99))
def test_each_direction_has_its_largest_bending(samples, sensor, seed):
    loads = np.random.default_rng(seed).normal(1, 1, (samples, 6)).astype(np.float32)
    found = find_extremes(sensor, np.arange(samples) / 4, loads)[0, DIRECTION_ROWS]
    first = 4 if sensor == "hub" else 3
    for angle, row in zip(np.radians(np.arange(0, 360, 15)), found, strict=True):
        along = loads[:, first : first + 2] @ [np.cos(angle), np.sin(angle)]
        sample = int(4 * row["time"])
        assert along[sample] == pytest.approx(along.max(), abs=1e-6)
        np.testing.assert_equal(row["loads"], loads[sample])


def test_principal_axes_extremes_are_taken_after_the_rotation(tmp_path):
    history = random_history(samples=300)
    path = store(tmp_path / "run.h5", history, histories="none", safety_factor=2.0)
    rows = build_envelopes(path, blade_frame="principal").sensors["blade_02"].extremes
    loads = history.loads["blade"][:, :, 2].astype(float)
    turn = np.exp(-1j * history.blade_stations.principal_angle[2])
    force, moment = ((loads[..., at] + 1j * loads[..., at + 1]) * turn for at in (0, 3))
    turned = force.real, force.imag, loads[..., 2], moment.real, moment.imag, loads[..., 5]
    expected = [2 * end(values) for values in turned for end in (np.max, np.min)]
    assert rows.loads[range(12), np.arange(12) // 2] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("frame", ["section", "principal", "root"])
def test_the_whole_blade_is_kept_at_every_extreme(tmp_path, frame):
    history = random_history(samples=300, spanwise=True)
    path = store(tmp_path / "run.h5", history, histories="none")
    snapshots = read_run(path).summary["snapshots"]
    rows = build_envelopes(path, blade_frame=frame).sensors["blade_01"].extremes
    for time, blade in zip(rows.time, rows.blade, strict=True):
        at, found = (round(time / 0.05), blade - 1), snapshot_at(snapshots, time, blade)
        np.testing.assert_equal(found["loads"], history.loads["blade"][at])
        np.testing.assert_equal(found["spanwise_loads"], history.spanwise["loads"].values[at])
    with pytest.raises(InputError, match="holds no loads"):
        snapshot_at(snapshots, -1.0, 1)
