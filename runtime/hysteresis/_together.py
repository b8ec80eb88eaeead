"""Fit the two branches as one problem, in which some levels are shared."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .._core.results import Failure
from .._core.types import Array, Indices
from .._fitting import assessment, engine, gaps, uncertainty
from .._fitting.checks import Checked
from .._fitting.engine import Settings
from .._fitting.objective import Curves
from .._fitting.search import search
from .._retention.results import FitResult, presented
from .._solver import minimise as solver
from .._solver.covariance import Spread
from .._solver.problems import Block
from .._solver.solution import Solution

_MOST_ROUNDS = 5  # of moving the corners to other gaps; two are usual
_IMPROVEMENT = 1e-7  # of the sum of squares: far too little to show in any printed digit


class Branch(NamedTuple):
    settings: Settings
    checked: Checked


@dataclass(frozen=True)
class _Loop:
    """The solver's `Problems`. The levels are parameters of these models, so no unknown is linear."""

    branches: Sequence[Curves]
    rows: Sequence[Indices]
    """For each branch, where its coordinates stand among the unknowns."""

    @property
    def linear_bounds(self) -> Array:
        return np.empty((0, 2))

    def take(self, chosen: Indices) -> "_Loop":
        return _Loop([branch.take(chosen) for branch in self.branches], self.rows)

    def allowed(self, x: Array) -> Array:
        x = x.copy()
        for branch, rows in zip(self.branches, self.rows, strict=True):
            x[rows] = branch.allowed(x[rows])
        return x

    def linearise(self, x: Array) -> tuple[list[Block], Array]:
        blocks = []
        for branch, rows in zip(self.branches, self.rows, strict=True):
            [own], _ = branch.linearise(x[rows])
            columns = np.zeros((len(x) + 1, own.columns.shape[1]))
            columns[[*rows, -1]] = own.columns
            blocks.append(Block(own.runs, columns))
        return blocks, np.empty((0, x.shape[1]))

    def polished(self, starts: Sequence[Array]) -> Solution:
        """From each branch's coordinates, with every corner held in its gap. The first has the shared levels."""
        x, lower, upper = np.empty((3, max(rows.max() for rows in self.rows) + 1, 1))
        for branch, rows, start in reversed(list(zip(self.branches, self.rows, starts, strict=True))):
            x[rows] = start
            lower[rows], upper[rows] = gaps.within_gaps(branch.objective.space, branch.batch, start)
        return solver.minimise(self, x, (lower, upper))


def fit_together(drying: Branch, wetting: Branch, shared: Sequence[str], levels: dict[str, float]) -> list[FitResult]:
    """The drying and the wetting fit. The search starts with the `shared` parameters at their values in `levels`."""
    branches = (drying, wetting)
    curves = [Curves(own.settings.objective(), own.checked.batch.rounded()) for own in branches]
    of_drying, of_wetting = (own.objective.space.free for own in curves)
    unknowns = [*of_drying, *(("wetting", name) for name in of_wetting if name not in shared)]
    wetting_rows = [unknowns.index(name if name in shared else ("wetting", name)) for name in of_wetting]
    loop = _Loop(curves, [np.arange(len(of_drying)), np.array(wetting_rows)])

    best = None
    for _ in range(_MOST_ROUNDS):
        held = {name: levels[name] for name in shared}
        found = loop.polished(
            [_searched(own.settings, points, held) for own, points in zip(branches, curves, strict=True)]
        )
        if best is not None and not found.sse[0] < best.sse[0] * (1 - _IMPROVEMENT):
            break
        best = found
        levels = {name: float(value[0]) for name, value in curves[0].objective.space.values(best.x).items()}
    assert best is not None
    return _results(branches, loop, best)


def _searched(settings: Settings, curves: Curves, held: dict[str, float]) -> Array:
    """The coordinates of one branch's global optimum, given the shared levels."""
    objective = replace(settings, fixed=held).objective()
    return curves.objective.space.coordinates(objective.space.solved(search(objective, curves.batch)))


@np.errstate(all="ignore")
def _results(branches: Sequence[Branch], loop: _Loop, best: Solution) -> list[FitResult]:
    """The errors of each branch include those of the levels that it shares."""
    blocks, _ = loop.linearise(best.x)
    spread, scatters = uncertainty.of_unknowns(blocks, [own.batch.suction for own in loop.branches])
    fits = []
    for (settings, checked), curves, rows, scatter in zip(branches, loop.branches, loop.rows, scatters, strict=True):
        solution = replace(curves.objective.evaluate(curves.batch, best.x[rows]), stop=best.stop)
        own_spread = Spread(spread.root[:, rows], spread.is_blind[:, rows])
        solved = assessment.assessed(settings.evaluator, curves, solution, solution.sse, own_spread, scatter)
        [fit] = map(presented, engine.results(settings, [None], checked, solved))
        assert not isinstance(fit, Failure)  # each branch was finite at its start, and the solver only improves
        fits.append(fit)
    return fits
