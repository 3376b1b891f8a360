"""What a run needs of `scipy.linalg`, which takes longer to import than the run's own set-up."""

import numpy as np

from aerolast.basics.checks import Array


def block_diagonal(*blocks: Array | float) -> Array:
    squares = [np.atleast_2d(block) for block in blocks]
    matrix, start = np.zeros((sum(map(len, squares)),) * 2), 0
    for square in squares:
        matrix[start : start + len(square), start : start + len(square)] = square
        start += len(square)
    return matrix


def symmetric_modes(matrix: Array, metric: Array | None = None) -> tuple[Array, Array]:
    """The rising values v and the columns x of `matrix x = v metric x`, with `x' metric x = 1`."""
    if metric is None:
        return np.linalg.eigh(matrix)
    to_unit = np.linalg.inv(np.linalg.cholesky(metric))
    values, vectors = np.linalg.eigh(to_unit @ matrix @ to_unit.T)
    return values, to_unit.T @ vectors
