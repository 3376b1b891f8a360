"""Against SciPy, whose curves these stand in for."""

import platform

import numpy as np
import pytest
from scipy.interpolate import CubicSpline, PchipInterpolator

from aerolast.basics.splines import monotone_cubics, spline_weights

ROUNDING = 0 if platform.machine() == "x86_64" else 1e-10  # elsewhere SciPy fuses its products


def knots_and_places(count):
    knots = np.cumsum(np.random.default_rng(count).uniform(0.01, 1, count))
    return knots, np.concatenate([knots, np.linspace(knots[0] - 0.1, knots[-1] + 0.1, 50)])


@pytest.mark.parametrize("count", [2, 3, 4, 12])
@pytest.mark.parametrize("shape", [(), (40, 3)])
def test_monotone_cubics_are_pchip(count, shape):
    knots, at = knots_and_places(count)
    values = np.random.default_rng(1).integers(-3, 4, (count, *shape))  # with flat stretches
    ours, theirs = monotone_cubics(knots, values), PchipInterpolator(knots, values)
    for places in (at, at[3], at[:6].reshape(2, 3)):
        assert ours(places).shape == theirs(places).shape
        assert ours(places) == pytest.approx(theirs(places), abs=ROUNDING, rel=0)
        assert ours.slopes(places) == pytest.approx(theirs(places, 1), abs=ROUNDING, rel=0)


@pytest.mark.parametrize("count", [2, 3, 4, 30])
def test_the_weights_are_those_of_a_not_a_knot_spline(count):
    knots, at = knots_and_places(count)
    expected = CubicSpline(knots, np.eye(count))(at)
    assert spline_weights(knots, at) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("knots", [[0.0], [0.0, 0.0], [1.0, 0.0], [0.0, np.nan]])
def test_knots_must_rise(knots):
    with pytest.raises(ValueError, match="rise"):
        monotone_cubics(knots, np.ones(len(knots)))
