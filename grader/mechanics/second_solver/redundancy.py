"""The number of redundants, from the rank of a mesh's equations instead of by counting supports."""

from collections.abc import Mapping, Sequence

import numpy as np


def redundancy(rows: Sequence[Mapping[int, float]], freedoms: int) -> int:
    """Each row is a movement that some force resists. A row that others imply is redundant."""
    matrix = np.zeros((len(rows), freedoms))
    for index, row in enumerate(rows):
        matrix[index, list(row)] = list(row.values())
    matrix /= np.linalg.norm(matrix, axis=1, keepdims=True)
    return len(rows) - int(np.linalg.matrix_rank(matrix, tol=1e-10))
