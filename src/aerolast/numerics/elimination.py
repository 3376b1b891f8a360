"""Symmetric Gaussian elimination that stops part of the way, leaving the Schur complement."""

from aerolast.numerics.jit import kernel
from aerolast.numerics.lanes import Lanes
from aerolast.numerics.records import Table


@kernel
def factorise(matrix: Table[Lanes], count: int) -> None:
    """Eliminate the first `count` unknowns, reading the upper triangle.

    Their multipliers go under the diagonal and their inverse pivots on it. The rest of the upper
    triangle becomes the Schur complement.
    """
    size = len(matrix)
    for pivot in range(count):
        inverse = 1.0 / matrix[pivot, pivot]
        matrix[pivot, pivot] = inverse
        for row in range(pivot + 1, size):
            multiplier = matrix[pivot, row] * inverse
            matrix[row, pivot] = multiplier
            for column in range(row, size):
                matrix[row, column] -= multiplier * matrix[pivot, column]


@kernel
def condense(matrix: Table[Lanes], count: int, vector: Table[Lanes]) -> None:
    """Turn a right-hand side's last entries into that of the Schur complement."""
    for pivot in range(count):
        value = vector[pivot]
        for row in range(pivot + 1, len(matrix)):
            vector[row] -= matrix[row, pivot] * value


@kernel
def substitute(matrix: Table[Lanes], count: int, vector: Table[Lanes]) -> None:
    """Solve for the first `count` entries of a condensed vector, whose others are solved."""
    for pivot in range(count):
        vector[pivot] *= matrix[pivot, pivot]
    for solved in range(len(matrix) - 1, 0, -1):
        value = vector[solved]
        for row in range(min(solved, count)):
            vector[row] -= matrix[solved, row] * value
