"""How well the residuals determine the unknowns, from the Jacobian at the optimum.

Here the first axis runs over the problems, as numpy's linear algebra wants it.
"""

from typing import NamedTuple

import numpy as np

from .._core.types import Array, Flags

_SINGULAR = 1e-13  # eigenvalues of the scaled normal matrix below this are rounding error
_INVOLVED = 1e-4  # the least squared part that an unknown has in a direction, to count as moving along it
_NO_EFFECT = 1e-12  # the length of a column of the Jacobian that does nothing


class Spread(NamedTuple):
    root: Array
    """root @ root.T is the covariance of the unknowns."""
    is_blind: Flags
    """For each unknown, whether the residuals do not determine it at all."""


def spread(normal: Array) -> Spread:
    """For independent residuals of variance 1, given J'J. So the columns of J @ root are orthonormal."""
    normal = np.nan_to_num(normal, posinf=0, neginf=0)
    scale = np.sqrt(np.maximum(np.diagonal(normal, axis1=1, axis2=2), 1e-60))
    eigenvalues, vectors = np.linalg.eigh(normal / scale[:, :, None] / scale[:, None, :])

    root = vectors / scale[:, :, None] / np.sqrt(np.maximum(eigenvalues, _SINGULAR))[:, None, :]
    in_singular_directions = (vectors**2 * (eigenvalues < _SINGULAR)[:, None, :]).sum(axis=2)
    return Spread(root, (in_singular_directions > _INVOLVED) | (scale < _NO_EFFECT))


def by_problem(gram: Array) -> Array:
    """The solver's matrices, with the problems on the first axis."""
    return np.ascontiguousarray(gram.transpose(2, 0, 1))


def square_root(covariance: Array) -> Array:
    eigenvalues, vectors = np.linalg.eigh(np.nan_to_num(covariance, posinf=0, neginf=0))
    return vectors * np.sqrt(np.maximum(eigenvalues, 0))[:, None, :]
