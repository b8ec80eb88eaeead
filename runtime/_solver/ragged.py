"""Runs of different lengths, laid end to end in flat arrays.

Every sum runs over one run's own rows in a fixed order, so a problem's result cannot depend on its neighbours.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._core.types import Array, Indices


@dataclass(frozen=True)
class Ragged:
    counts: Indices
    """The rows in each run. There is at least one."""

    def __len__(self) -> int:
        return len(self.counts)

    @cached_property
    def starts(self) -> Indices:
        return self.counts.cumsum() - self.counts

    @cached_property
    def ends(self) -> Indices:
        """The place of each run's last row."""
        return self.starts + self.counts - 1

    def total(self, values: Any) -> Any:
        """Sum the last axis over each run."""
        return np.add.reduceat(values, self.starts, axis=-1)

    def least(self, values: Array) -> Array:
        return np.minimum.reduceat(values, self.starts)

    def greatest(self, values: Array) -> Array:
        return np.maximum.reduceat(values, self.starts)

    def spread(self, values: Any) -> Any:
        """Give each row its run's value. A scalar stays one."""
        return values.repeat(self.counts, axis=-1) if isinstance(values, np.ndarray) else values

    def rows_of(self, runs: Indices) -> Indices:
        """The rows of these runs, in this order and as often as they are named."""
        counts = self.counts[runs]
        new_starts = counts.cumsum() - counts
        return (self.starts[runs] - new_starts).repeat(counts) + np.arange(counts.sum())
