import numpy as np
import pytest
import rainflow
from hypothesis import given, settings
from hypothesis import strategies as st

from aerolast.basics.errors import InputError
from aerolast.summary.rainflow import count_cycles, count_in_cells, equivalent_load

quick = settings(max_examples=150, derandomize=True, deadline=None, database=None)
# Small integers make plateaus and ties.
signals = st.lists(st.integers(-4, 4), min_size=3, max_size=60) | st.lists(
    st.floats(-1e6, 1e6, width=32), min_size=3, max_size=60
)


def rows(cycles):
    return list(zip(cycles.ranges, cycles.means, cycles.counts, strict=True))


def test_the_example_of_the_standard():
    cycles = count_cycles([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    counts = {size: cycles.counts[cycles.ranges == size].sum() for size in set(cycles.ranges)}
    assert counts == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1.0, 9: 0.5}


@quick
@given(signals)
def test_counts_equal_those_of_the_rainflow_package(signal):
    # The package misses a turn that follows a level start, so it gets no repeated values.
    distinct = [value for at, value in enumerate(signal) if at == 0 or value != signal[at - 1]]
    padded = [*distinct, distinct[-1]]  # it also drops the second of only two points
    expected = [cycle[:3] for cycle in rainflow.extract_cycles(padded) if cycle[0] > 0]
    assert rows(count_cycles(signal)) == expected


@quick
@given(signals)
def test_cycles_cover_the_path_and_the_largest_spans_the_signal(signal):
    cycles = count_cycles(signal)
    path = np.abs(np.diff(signal)).sum()
    assert 2 * cycles.counts @ cycles.ranges == pytest.approx(path)
    assert cycles.ranges.max(initial=0) == np.ptp(signal)


@pytest.mark.parametrize("exponent", [1, 3.5, 10, 400])
def test_equivalent_load_of_a_cosine_is_its_range(exponent):
    signal = 5e7 + 3e7 * np.cos(np.linspace(0, 40 * np.pi, 801))
    assert equivalent_load(signal, exponent, 20) == pytest.approx(6e7)
    assert equivalent_load(signal, exponent, 40) == pytest.approx(6e7 * 0.5 ** (1 / exponent))


@pytest.mark.parametrize("signal", [[], [1.0], [2.0, 2.0, 2.0]])
def test_a_level_signal_does_no_damage(signal):
    assert equivalent_load(signal, 4, 1) == 0


@pytest.mark.parametrize(
    "arguments", [([0, np.nan], 4, 1), ([[0, 1]], 4, 1), ([0, 1], 0, 1), ([0, 1], 4, -1)]
)
def test_bad_input_is_refused(arguments):
    with pytest.raises(InputError):
        equivalent_load(*arguments)


@quick
@given(
    st.integers(1, 200), st.sampled_from([1, 3]), st.sampled_from([1, 3, 1000]), st.integers(0, 99)
)
def test_cells_keep_the_count_the_fourth_moment_and_the_mean(length, repeats, levels, seed):
    shape = (length, repeats, 17)  # one more signal than a vector holds
    samples = np.random.default_rng(seed).integers(-levels, levels + 1, shape).astype(np.float32)
    limits, cells = count_in_cells(samples.reshape(length, -1), repeats, 8, 4)
    for signal in (0, 16):
        low, high = samples[..., signal].min(), samples[..., signal].max()
        assert list(limits[signal]) == [low, high]
        found = [count_cycles(series) for series in samples[..., signal].T]
        expected = [
            [c.counts.sum(), c.counts @ c.ranges**4, c.counts @ (c.means - low)] for c in found
        ]
        sums = cells[signal].sum(axis=(0, 1)) * float(high - low) ** np.array([0, 4, 1])
        assert sums == pytest.approx(np.sum(expected, axis=0))
