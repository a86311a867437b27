"""The little linear algebra that kernels need; numba's own allocates."""

import math

from swpp_qt.compiled.jit import inlined
from swpp_qt.numpy_types import Floats


@inlined
def copy(source: Floats, into: Floats) -> None:
    for index in range(len(source)):
        into[index] = source[index]


@inlined
def exchange(first: Floats, second: Floats) -> None:
    for index in range(len(first)):
        first[index], second[index] = second[index], first[index]


@inlined
def dot(first: Floats, second: Floats) -> float:
    total = 0.0
    for index in range(len(first)):
        total += first[index] * second[index]
    return total


@inlined
def solve_positive(matrix: Floats, vector: Floats) -> None:
    """Solve by Cholesky factors, which replace the lower triangle; `vector` becomes the answer."""
    size = len(vector)
    for row in range(size):
        for column in range(row + 1):
            rest = matrix[row, column] - dot(matrix[row, :column], matrix[column, :column])
            matrix[row, column] = (
                math.sqrt(rest) if row == column else rest / matrix[column, column]
            )
        vector[row] = (vector[row] - dot(matrix[row, :row], vector[:row])) / matrix[row, row]
    for row in range(size - 1, -1, -1):
        vector[row] /= matrix[row, row]
        for column in range(row):
            vector[column] -= matrix[row, column] * vector[row]
