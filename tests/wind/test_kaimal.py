import numpy as np
import pytest
from scipy.fft import fft2, rfft
from support.winds import definition
from threadpoolctl import threadpool_limits

from aerolast.basics.errors import InputError
from aerolast.wind.coherence import fill_coherently, torus_size, torus_spectrum
from aerolast.wind.definition import build_wind
from aerolast.wind.grid import GridOptions
from aerolast.wind.synthesis import random_phases

DEVIATIONS = 2.044 * np.array([1, 0.8, 0.5])
LENGTHS = 42 * np.array([8.1, 2.7, 0.66])
TIMES = LENGTHS / 12
FREQUENCY = np.arange(1, 300) / 600
SPECTRA = 4 * DEVIATIONS**2 * TIMES / (1 + 6 * FREQUENCY[:, None] * TIMES) ** (5 / 3)
CLOSE_GRID = GridOptions(lateral_points=5, vertical_points=7, width=16, height=36, time_step=1.0)


def transform(seed):
    """(frequency, y, z, 3), scaled so that its squared modulus is the one-sided spectrum."""
    box = build_wind(definition(seed=seed, rescale=False, grid=CLOSE_GRID)).box
    return rfft(box.velocity, axis=0, norm="forward")[1:300] * np.sqrt(2 * 600)


@pytest.fixture(scope="module")
def ensemble():
    """Transforms of 60 seeds, each over the root of the standard's spectrum."""
    return np.array([transform(seed) for seed in range(60)]) / np.sqrt(SPECTRA)[:, None, None]


@pytest.mark.parametrize("seed", [1, 2, -12345])
def test_hub_has_the_standards_deviation_and_no_mean(seed):
    velocity = build_wind(definition(seed=seed)).box.velocity
    assert velocity[:, 2, 3].std(axis=0) == pytest.approx(DEVIATIONS, rel=1e-5)
    assert np.abs(velocity.mean(axis=0)).max() < 1e-5


def test_hub_has_the_standards_spectrum_in_each_seed():
    assert np.abs(transform(3)[:, 2, 3]) ** 2 == pytest.approx(SPECTRA, rel=1e-4)


@pytest.mark.parametrize("band", [slice(0, 10), slice(10, 60), slice(60, 299)])
def test_every_point_has_the_standards_spectrum(ensemble, band):
    power = np.abs(ensemble[:, band]) ** 2
    four_errors = 4 / np.sqrt(power.shape[0] * power.shape[1])
    assert power.mean(axis=(0, 1)) == pytest.approx(1, abs=four_errors)


@pytest.mark.parametrize("band", [slice(0, 10), slice(10, 40), slice(40, 100), slice(100, 299)])
@pytest.mark.parametrize(
    ("first", "second", "distance"),
    [((2, 3), (3, 3), 4), ((0, 0), (0, 1), 6), ((0, 1), (4, 3), 20), ((0, 0), (4, 6), 39.4)],
)
def test_coherence(ensemble, band, first, second, distance):
    cross = ensemble[:, band, *first] * ensemble[:, band, *second].conj()
    exponent = 12 * np.hypot(FREQUENCY[band, None] * distance / 12, 0.12 * distance / LENGTHS)
    four_errors = 4 / np.sqrt(cross[..., 0].size)
    expected = np.exp(-exponent).mean(axis=0)
    assert cross.mean(axis=(0, 1)) == pytest.approx(expected, abs=four_errors)


def test_without_transverse_coherence_u_stays_and_neighbours_v_and_w_are_unrelated():
    coherent, plain = (
        build_wind(definition(grid=CLOSE_GRID, transverse_coherence=on)).box.velocity
        for on in (True, False)
    )
    assert np.array_equal(plain[..., 0], coherent[..., 0])
    correlation = (plain[:, 1:] * plain[:, :-1]).mean(axis=(0, 1, 2)) / DEVIATIONS**2
    assert correlation[1:] == pytest.approx(0, abs=0.06)


def test_manns_coherence_cannot_be_turned_off():
    with pytest.raises(InputError, match="transverse_coherence"):
        definition(spectrum="mann", transverse_coherence=False)


def test_the_lateral_gust_on_a_whole_blade_does_not_depend_on_the_grid():
    def deviation(points):
        grid = GridOptions(lateral_points=5, vertical_points=points, height=100, time_step=1.0)
        boxes = (build_wind(definition(seed=seed, grid=grid)).box for seed in range(20))
        return np.std([np.trapezoid(box.velocity[..., 1], dx=box.vertical_step) for box in boxes])

    # Independent points would give 0.71.
    assert deviation(29) / deviation(15) == pytest.approx(1, abs=0.06)


@pytest.mark.parametrize("options", [GridOptions(), CLOSE_GRID, GridOptions(width=500, height=20)])
@pytest.mark.parametrize("rate", [0.0042, 0.02, 0.1, 0.5, 1.2])
def test_the_embedding_is_exact_and_positive(options, rate):
    grid, decay = definition(grid=options).plan_grid(), np.array([rate])
    spectrum = torus_spectrum(decay, torus_size(decay, grid)[0], grid)[0]
    coherence = fft2(spectrum).real[: grid.lateral_points, : grid.vertical_points]
    y, z = np.indices(grid.shape)
    exact = np.exp(-rate * np.hypot(y * grid.lateral_step, z * grid.vertical_step))
    assert spectrum.min() > 0
    assert coherence[exact > 1e-4] == pytest.approx(exact[exact > 1e-4], abs=1e-12)
    assert coherence == pytest.approx(exact, abs=1e-4)


def test_amplitudes_have_the_whole_coherence_matrix():
    grid = definition().plan_grid()
    draws = np.empty((20_000, *grid.shape), np.complex64)
    fill_coherently(draws, np.full(20_000, 0.02), grid, np.random.default_rng(1))
    draws = draws.reshape(len(draws), -1)
    y, z = (offsets.ravel() for offsets in np.meshgrid(*grid.offsets, indexing="ij"))
    exact = np.exp(-0.02 * np.hypot(y[:, None] - y, z[:, None] - z))
    assert np.abs(draws.T @ draws.conj() / len(draws) - exact).max() < 4 / np.sqrt(len(draws))


def test_phases_are_numpys_own_stream_in_pieces_of_any_length():
    ours, plain = np.random.default_rng(3), np.random.default_rng(3)
    for count in (1, 1, 3, 4, 0, 1, 6, 70_001, 2):
        expected = np.exp(2j * np.pi * plain.random(count, np.float32).astype(float))
        assert np.abs(random_phases(ours, (count,)) - expected).max(initial=0) < 1e-6


@pytest.mark.parametrize("spectrum", ["kaimal", "mann"])
def test_the_seed_alone_decides(spectrum):
    def velocity(seed, threads):
        with threadpool_limits(threads):
            return build_wind(definition(seed=seed, spectrum=spectrum)).box.velocity

    assert np.array_equal(velocity(5, threads=1), velocity(5, threads=2))
    assert np.std(velocity(5, threads=1) - velocity(6, threads=1)) > 1
