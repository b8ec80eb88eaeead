"""How well the residuals determine the unknowns, from the Jacobian at the optimum."""

from typing import NamedTuple

import numpy as np

from .._core.types import Array, Flags
from .solution import Solution

_SINGULAR = 1e-13  # eigenvalues of the scaled normal matrix below this are rounding error
_INVOLVED = 1e-4  # the least squared part that an unknown has in a direction, to count as moving along it
_NO_EFFECT = 1e-12  # the length of a column of the Jacobian that does nothing


class Spread(NamedTuple):
    """Here the first axis runs over the problems, as numpy's linear algebra wants it."""

    root: Array
    """root @ root.T is the covariance of the unknowns."""
    is_blind: Flags
    """For each unknown, whether the residuals do not determine it at all."""


def spread(solution: Solution, variance: Array) -> Spread:
    """`variance` is that of one residual, for each problem."""
    normal = np.nan_to_num(solution.gram[:-1, :-1], posinf=0, neginf=0)
    normal = np.ascontiguousarray(normal.transpose(2, 0, 1))
    scale = np.sqrt(np.maximum(np.diagonal(normal, axis1=1, axis2=2), 1e-60))
    eigenvalues, vectors = np.linalg.eigh(normal / scale[:, :, None] / scale[:, None, :])

    lengths = np.sqrt(variance[:, None] / np.maximum(eigenvalues, _SINGULAR))
    root = vectors / scale[:, :, None] * lengths[:, None, :]
    in_singular_directions = (vectors**2 * (eigenvalues < _SINGULAR)[:, None, :]).sum(axis=2)
    return Spread(root, (in_singular_directions > _INVOLVED) | (scale < _NO_EFFECT))
