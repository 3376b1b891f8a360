import numpy as np
import pytest
from scipy.linalg import block_diag, eigh

from aerolast.numerics.matrices import block_diagonal, symmetric_modes


def test_blocks_may_be_empty_or_numbers():
    blocks = np.arange(4.0).reshape(2, 2), np.zeros((0, 0)), 7.0, np.eye(3)
    assert (block_diagonal(*blocks) == block_diag(*blocks)).all()


def test_modes_hold_with_coordinates_of_very_different_sizes():
    rng, scale = np.random.default_rng(1), np.logspace(0, 8, 9)
    matrix, metric = (x @ x.T * np.outer(scale, scale) for x in rng.normal(size=(2, 9, 20)))
    values, vectors = symmetric_modes(matrix, metric)
    assert values == pytest.approx(eigh(matrix, metric, eigvals_only=True), rel=1e-11)
    assert vectors.T @ metric @ vectors == pytest.approx(np.eye(9), abs=1e-11)
    assert vectors.T @ matrix @ vectors == pytest.approx(np.diag(values), abs=1e-11)
