"""Curves of different lengths, laid end to end.

Every sum runs over one curve's own points in a fixed order, so a curve's result cannot depend on its neighbours.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..generated._types import Array

Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Batch:
    """Each curve is in order of suction, in kPa."""

    suction: Array
    water: Array
    weight: Array | None
    counts: Indices

    @classmethod
    def of(cls, suction: Array, water: Array, weight: Array | None = None) -> "Batch":
        return cls(suction, water, weight, np.array([len(suction)]))

    def __len__(self) -> int:
        return len(self.counts)

    @cached_property
    def starts(self) -> Indices:
        return self.counts.cumsum() - self.counts

    @cached_property
    def ends(self) -> Indices:
        """The place of each curve's last point."""
        return self.starts + self.counts - 1

    @cached_property
    def least_positive(self) -> Array:
        return np.minimum.reduceat(np.where(self.suction > 0, self.suction, np.inf), self.starts)

    def total(self, values: Array) -> Array:
        """Sum the last axis over each curve."""
        return np.add.reduceat(values, self.starts, axis=-1)

    def weighted(self, values: Array) -> Array:
        return values if self.weight is None else values * self.weight

    def mean(self, values: Array) -> Array:
        return self.total(self.weighted(values)) / (self.counts if self.weight is None else self.total(self.weight))

    def spread(self, values: Any) -> Any:
        """Give each point its curve's value. A scalar stays one."""
        return values.repeat(self.counts, axis=-1) if isinstance(values, np.ndarray) else values

    def take(self, curves: Indices) -> "Batch":
        """These curves, in this order and as often as they are named."""
        counts = self.counts[curves]
        points = (self.starts[curves] - (counts.cumsum() - counts)).repeat(counts) + np.arange(counts.sum())
        return Batch(
            self.suction[points], self.water[points], None if self.weight is None else self.weight[points], counts
        )

    def repeated(self, count: int) -> "Batch":
        """Each curve `count` times in a row."""
        return self.take(np.arange(len(self)).repeat(count))

    def thinned(self, most: int) -> "Batch":
        """Replace runs of neighbours by their mean, so that no curve has more than `most` points."""
        if self.counts.max() <= most:
            return self
        counts = np.minimum(self.counts, most)
        rank = np.arange(len(self.suction)) - self.spread(self.starts)
        run = self.spread(np.cumsum(counts) - counts) + rank * self.spread(counts) // self.spread(self.counts)
        runs = Batch(self.suction, self.water, self.weight, np.bincount(run))
        water = np.where(runs.counts == 1, self.water[runs.starts], runs.mean(self.water))
        weight = runs.total(self.weighted(np.ones_like(self.water)))
        return Batch(self.suction[runs.starts + runs.counts // 2], water, weight, counts)
