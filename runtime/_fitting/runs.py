"""Neighbouring points are grouped in *runs*, and runs that follow on from each other are *linked* in *chains*.

A wide gap in suction or a jump in the residuals breaks a chain, since the points beyond come from another instrument.
"""

from dataclasses import dataclass

import numpy as np

from .._core.types import Array, Flags, Indices
from .._solver.covariance import by_problem
from .._solver.ragged import Ragged

_MOST_RUNS = 48  # so a dense curve has long runs, which average away the noise that would hide its waves
_WIDE_GAP = 3.0  # times the mean gap in ln(psi). It is a judgement, as is the next.
_LEAST_WIDE_GAP = 0.4  # in ln(psi), or a factor of 1.5: among dense readings, a few missing ones break no chain
_JUMP = 6.0  # times the mean step between neighbouring residuals, which normal noise all but never takes
_SHORTEST_CHAIN = 3  # runs. Two have a single link, which cannot show a wave.


@dataclass(frozen=True)
class Runs:
    points: Ragged
    """The points of each run."""
    curves: Ragged
    """The runs of each curve."""
    is_linked: Flags
    """Whether each run follows on from the one before."""

    @classmethod
    def of(cls, curves: Ragged, suction: Array, residuals: Array, averaged: bool = True) -> "Runs":
        """`suction` ascends along each curve. Readings at one suction stay together, since they have no order."""
        is_new = np.diff(suction, prepend=0) != 0
        is_new[curves.starts] = True
        opens_chain = _opens_chain(curves, suction, residuals, is_new)

        rank = np.arange(len(suction)) - curves.spread(curves.starts)
        stretch = rank // curves.spread(run_length(curves)) if averaged else rank
        opens_run = opens_chain.copy()
        opens_run[is_new] |= np.diff(stretch[is_new], prepend=0) != 0

        firsts = np.flatnonzero(opens_run)
        points = Ragged(np.diff(firsts, append=len(suction)))
        return cls(points, Ragged(curves.total(opens_run.astype(np.intp))), ~opens_chain[firsts])

    @property
    def links(self) -> Indices:
        return self.count(self.is_linked)

    @property
    def is_chained(self) -> Flags:
        """Whether each run is in a chain that is long enough to count. The others are *lone*."""
        chain = np.cumsum(~self.is_linked)
        return np.bincount(chain)[chain] >= _SHORTEST_CHAIN

    def count(self, flagged: Flags) -> Indices:
        """How many of each curve's runs are flagged."""
        return self.curves.total(flagged.astype(np.intp))

    def products(self, left: Array, right: Array) -> Array:
        """A matrix for each curve: the sums over its runs of each row of `left` times each row of `right`."""
        return by_problem(self.curves.total(left[:, None] * right))

    def correlation(self, residuals: Array) -> Array:
        """For each curve, between the residuals of linked runs."""
        own = self.points.total(residuals) / np.sqrt(self.points.counts)
        before = np.roll(own, 1)
        together = self.curves.total(np.where(self.is_linked, own * before, 0))
        apart = self.curves.total(np.where(self.is_linked, own**2 + before**2, 0)) / 2
        return together / apart

    def carried(self, values: Array, correlation: Array) -> Array:
        """For each run, the sum of its own value and those before it, which fade by the correlation at each link."""
        fading = self.curves.spread(correlation) * self.is_linked
        sums, reach = values.copy(), 1
        while reach < self.curves.counts.max():  # each pass doubles how far back the sums reach
            sums[..., reach:] += fading[reach:] * sums[..., :-reach]
            fading[reach:] *= fading[:-reach].copy()
            reach *= 2
        return sums


def run_length(curves: Ragged) -> Indices:
    """The points in a full run of each curve."""
    return np.ceil(curves.counts / _MOST_RUNS).astype(np.intp)


def _opens_chain(curves: Ragged, suction: Array, residuals: Array, is_new: Flags) -> Flags:
    """For each point. `is_new` marks the first reading at each suction."""
    with np.errstate(all="ignore"):
        gaps = np.nan_to_num(np.diff(np.log(suction), prepend=0), posinf=0)  # none counts from zero suction
    steps = np.abs(np.diff(residuals, prepend=0)) * is_new
    gaps[curves.starts] = steps[curves.starts] = 0

    suctions = curves.total(is_new.astype(np.intp))
    mean_gap, mean_step = curves.total(gaps) / suctions, curves.total(steps) / suctions
    is_after_gap = gaps > curves.spread(np.maximum(_WIDE_GAP * mean_gap, _LEAST_WIDE_GAP))
    is_after_jump = steps > curves.spread(_JUMP * mean_step)
    opens = is_after_gap | is_after_jump
    opens[curves.starts] = True
    return opens
