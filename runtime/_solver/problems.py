"""What the solver needs to be told."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from .._core.types import Array, Indices
from .ragged import Ragged

_FEW_ROWS = 300  # below this, one numpy call costs less than using the symmetry of the Gram matrix saves


class Block(NamedTuple):
    """One kind of residual, for all the problems. Weights are already applied."""

    runs: Ragged
    """How many rows each problem has."""
    columns: Array
    """The Jacobian's column for each unknown, moving ones first, and last the residuals themselves."""

    def gram(self) -> Array:
        """The sum over each problem's rows of the product of each two columns."""
        size, rows = self.columns.shape
        if rows < _FEW_ROWS:
            return self.runs.total(self.columns[:, None] * self.columns)
        gram = np.empty((size, size, len(self.runs)))
        for index, column in enumerate(self.columns):
            gram[index, index:] = gram[index:, index] = self.runs.total(column * self.columns[index:])
        return gram


class Problems(Protocol):
    """Least-squares problems with the same unknowns, which are of two sorts.

    The solver steps the *moving* unknowns x. Those that enter *linearly* are solved exactly at each x by the problems
    themselves (variable projection), and the solver only allows for the way in which they will follow.
    """

    @property
    def linear_bounds(self) -> Array:
        """A row of (lowest, highest) for each linear unknown."""

    def take(self, chosen: Indices) -> "Problems":
        """Just these problems."""

    def allowed(self, x: Array) -> Array:
        """The coordinates, moved if they break a constraint that is not a simple bound."""

    def linearise(self, x: Array) -> tuple[Sequence[Block], Array]:
        """The blocks at x, and the best values of the linear unknowns there."""
