"""Sums of modes with every parameter free: how many the data support, the refined curve, and its uncertainty."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._core import statistics
from .._core.evaluator import Evaluator
from .._core.types import Array, Flags, Indices
from .._fitting import uncertainty
from .._fitting.batch import Batch
from .._fitting.objective import Curves, Objective
from .._fitting.runs import Runs
from .._fitting.search import search
from .._solver.minimise import Box
from .._solver.solution import Solution
from . import _steps
from ._calibration import Calibrated, unpacked
from ._curve import Curve
from ._mixture import Mixture

_MOST_MODES = 4  # when their number is chosen from the data; the paper's soils have up to three
_SPARE_POINTS = 3  # beyond the parameters, for a number of modes to be tried
_NEARLY = 0.75  # of the threshold; the segments have the last word on a share between the two

# A further mode must explain more than these, which are shares of the saturated water content.
_RESOLUTION = 0.003  # about what a balance resolves
_DRIFT = 0.007  # about how far a dense record strays: by drift, and by the offset between two instruments
_FEWEST_DENSE = 30  # linked readings
_WAVY = 0.5  # a correlation between neighbouring residuals
_INDEPENDENT = (20, 60)  # the fewest and the most readings of a dense record that count
_BESIDE = 1e-4  # in ln(psi): a step to the far side of a corner


def free_parameters(evaluator: Evaluator, count: int) -> int:
    """Those of each mode, all the shares but one, and the two levels."""
    return count * len(evaluator.declared) + (count - 1) + 2


class Optima(NamedTuple):
    """Of some curves, with one number of modes."""

    mixture: Mixture
    objective: Objective
    curves: Batch
    solution: Solution

    def calibrated(self) -> list[Calibrated]:
        return unpacked(self.mixture, self.objective.space, self.solution)

    @np.errstate(all="ignore")
    def reach(self, fitted: Sequence[Curve]) -> Array:
        """For each, the half-width of the interval of ln(AEV). Correlated residuals are allowed for, as in a fit."""
        x, touch = self.solution.x, np.array([(*own.inflections, np.nan)[0] for own in fitted])
        blocks, _ = Curves(self.objective, self.curves).linearise(x)
        spread, [scatter] = uncertainty.of_unknowns(blocks, [self.curves.suction])

        # The tangent is steepest where it touches, so to first order only its height and its slope there matter.
        suctions = np.nan_to_num(touch, nan=1.0) * np.exp(_BESIDE * np.array([[1], [2]]))
        space = self.objective.space
        values = space.values(x)
        value, *changes = self.objective.value_and_gradient(suctions, *(values[own.name] for own in space.declared))
        slope = np.diff(value, axis=0)[0] / _BESIDE
        by_name = {
            own.name: -(change[0] + (1 - value[0]) * np.diff(change, axis=0)[0] / _BESIDE / slope) / slope
            for own, change in zip(space.declared, changes, strict=True)
        }
        gradient = np.transpose(
            [sum(by_name[name] * rate for name, rate in own.items()) for own in space.chain(x, values)]
        )
        error = np.linalg.norm(np.einsum("ci,cij->cj", gradient, spread.root[:, : len(x)]), axis=1)
        return np.where(np.isnan(touch), np.inf, statistics.student(scatter.degrees) * error)


class _Worth(NamedTuple):
    """What each curve's readings can show."""

    is_wavy: Flags
    independent: Array
    """How many independent readings they are worth."""
    floor: Array
    """The sum of squares that no mode need explain."""

    def bic(self, sse: Array | float, free: Array | int) -> Array:
        return statistics.bic(sse + self.floor, self.independent, free)


@dataclass
class LeastSquares:
    """The global optima of some curves, with any steps in them closed. Each is searched for once."""

    evaluator: Evaluator
    curves: Batch
    gravimetric: bool

    def __post_init__(self) -> None:
        self._searched: dict[tuple[int, int], Solution] = {}
        self.steps = _steps.jumps(self.curves)
        self.without_steps = _steps.closed(self.curves, self.steps)

    def supported_modes(self, threshold: float) -> Indices:
        """How many modes each curve's data support, by BIC.

        Straight segments cannot tell this: the rounded knee of a single mode also takes several.
        """
        size = len(self.curves)
        supported, going = np.ones(size, dtype=np.intp), np.arange(size)
        best_sse, best_free = np.full(size, np.inf), np.zeros(size)
        for count in range(1, _MOST_MODES + 1):
            free = free_parameters(self.evaluator, count)
            going = going[self.curves.counts[going] >= free + _SPARE_POINTS]
            if not going.size:
                break
            found = self._optima(count, going)
            worth = _worth_of_data(found)
            gains = worth.bic(found.solution.sse, free) < worth.bic(best_sse[going], best_free[going])
            large = np.array([_large_modes(own, threshold) for own in found.calibrated()])
            supported[going[gains]] = np.maximum(large[gains], 1)
            best_sse[going[gains]], best_free[going[gains]] = found.solution.sse[gains], free

            # Two modes may suit a dense record of three no better than one does. But some cannot gain, even if exact.
            could_gain = worth.bic(0.0, free_parameters(self.evaluator, count + 1)) < worth.bic(
                best_sse[going], best_free[going]
            )
            going = going[(gains | worth.is_wavy) & could_gain]
        return supported

    def refined(self, places: Indices, starts: Sequence[Calibrated], threshold: float) -> Optima:
        """From the global search or from the `starts`. No mode may shrink to a sliver, or sharpen to fit a step."""
        found = self._optima(len(starts[0].modes), places)
        mixture, objective, curves, solution = found
        modes = [
            {name: np.array([start.modes[number][name] for start in starts]) for name in mode}
            for number, mode in enumerate(starts[0].modes)
        ]
        x = objective.space.coordinates(mixture.pack(np.transpose([start.shares for start in starts]), modes))
        from_start = objective.minimise(curves, x, _without_slivers(found, x, _NEARLY * threshold))

        has_a_sliver = np.array([_large_modes(own, threshold) < len(modes) for own in found.calibrated()])
        replaced = np.flatnonzero(has_a_sliver | (from_start.sse < solution.sse))
        solution.put(replaced, from_start.take(replaced))

        measured = self.curves.take(places)
        if (stepped := np.flatnonzero(self.curves.total(np.abs(self.steps))[places])).size:
            x = solution.x[:, stepped]
            lower, upper = _without_slivers(found, x, _NEARLY * threshold)
            shapes = [not axis.power and axis.name not in mixture.share_names for axis in objective.space.axes]
            lower[shapes] = upper[shapes] = x[shapes]
            solution.put(stepped, objective.minimise(measured.take(stepped), x, (lower, upper)))
        return found._replace(curves=measured)

    def _optima(self, count: int, places: Indices) -> Optima:
        mixture = Mixture(self.evaluator, count)
        objective = mixture.objective(self.gravimetric, fixed={})
        new = np.array([place for place in places.tolist() if (count, place) not in self._searched], dtype=np.intp)
        if new.size:
            found = search(objective, self.without_steps.take(new))
            self._searched.update(
                ((count, place), found.take(np.array([index]))) for index, place in enumerate(new.tolist())
            )
        own = [self._searched[count, place] for place in places.tolist()]
        return Optima(mixture, objective, self.without_steps.take(places), Solution.joined(own))


def _without_slivers(found: Optima, x: Array, least: float) -> Box:
    """Bounds that keep each effective share at least `least` from 0 and from 1, or as far as it is in `x`."""
    space = found.objective.space
    lower, upper = space.box(x.shape[1])
    for row in map(space.free.index, found.mixture.share_names):
        lower[row] = np.clip(space.axes[row].coordinate(least, {}), lower[row], x[row])
        upper[row] = np.clip(space.axes[row].coordinate(1 - least, {}), x[row], upper[row])
    return lower, upper


def _large_modes(found: Calibrated, threshold: float) -> int:
    return sum(share >= _NEARLY * threshold for share in found.shares)


@np.errstate(all="ignore")
def _worth_of_data(found: Optima) -> _Worth:
    curves = found.curves
    [block], _ = Curves(found.objective, curves).linearise(found.solution.x)
    runs = Runs.of(curves, curves.suction, block.columns[-1], averaged=False)
    correlation = np.nan_to_num(runs.correlation(block.columns[-1]))
    is_wavy = (runs.links >= _FEWEST_DENSE) & (correlation > _WAVY)

    fewest, most = _INDEPENDENT
    of_waves = np.clip(curves.counts * (1 - correlation) / (1 + correlation), fewest, most)
    independent = np.where(is_wavy, of_waves, np.minimum(curves.counts, most))
    unexplained = np.where(is_wavy, _DRIFT, _RESOLUTION) * curves.greatest(curves.water)
    return _Worth(is_wavy, independent, curves.counts * unexplained**2)
