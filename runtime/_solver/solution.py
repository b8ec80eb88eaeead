"""What the solver returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from .._core.types import Array, Indices


class Stop(IntEnum):
    """Why the work on a problem ended."""

    CONVERGED = 0
    """A further step promises less than the tolerance, or the fit is exact."""
    STALLED = 1
    """No step helps, however short. That happens at a kink, and where rounding hides the slope."""
    OUTPACED = 2
    """A rival start of the same problem is too far ahead."""
    STEP_LIMIT = 3
    """It was still improving."""
    NOT_FINITE = 4
    """The residuals or their derivatives are not finite where it started."""


@dataclass(frozen=True)
class Solution:
    x: Array
    linear: Array
    gram: Array
    """Of the Jacobian's columns followed by the residuals, so that it holds J'J, J'r and r'r."""
    stop: Indices
    """A `Stop` for each problem."""

    @property
    def sse(self) -> Array:
        return self.gram[-1, -1]

    def take(self, problems: Indices) -> "Solution":
        x, linear, gram = (part.take(problems, axis=-1) for part in (self.x, self.linear, self.gram))
        return Solution(x, linear, gram, self.stop[problems])

    def best_of(self, rivals: int) -> "Solution":
        """The best in each run of so many problems."""
        by_race = self.sse.reshape(-1, rivals)
        return self.take(rivals * np.arange(len(by_race)) + by_race.argmin(axis=1))

    @classmethod
    def joined(cls, parts: Sequence["Solution"]) -> "Solution":
        return cls(**{name: np.concatenate([vars(part)[name] for part in parts], axis=-1) for name in vars(parts[0])})

    def put(self, problems: Indices, other: "Solution") -> None:
        self.x[:, problems] = other.x
        self.linear[:, problems] = other.linear
        self.gram[:, :, problems] = other.gram
        self.stop[problems] = other.stop
