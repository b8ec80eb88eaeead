"""The parameters of each mode: from segments, as in the paper's section 3.2.5, or all by least squares."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._core import statistics
from .._core.errors import FitError
from .._core.evaluator import Evaluator
from .._fitting.batch import Batch
from .._fitting.search import search
from .._fitting.space import Space
from .._solver.solution import Solution, Stop
from ..generated._model import RESIDUAL, SATURATED
from . import _shapes, _sums
from ._divisions import Division
from ._mixture import Mixture

_MOST_MODES = 4  # when their number is chosen from the data; the paper's soils have up to three
_NOISE_FLOOR = 0.003  # in Se, about what a balance resolves: a further mode must explain more, however dense the data
_MOST_INDEPENDENT = 60  # dense readings are not independent, so no more than this many count
_SPARE_POINTS = 3  # beyond the parameters, for a number of modes to be tried
_NEARLY = 0.75  # of the threshold; the segments have the last word on a share between the two
_MOST_POINTS = 400  # while the divisions are ranked
_RANKING = {"steps": 300, "tolerance": 1e-6}


@dataclass(frozen=True)
class Calibrated:
    shares: list[float]
    modes: list[dict[str, float]]
    saturated: float
    residual: float
    sse: float
    is_finished: bool


def free_parameters(evaluator: Evaluator, count: int) -> int:
    """Those of each mode, all the shares but one, and the two levels."""
    return count * len(evaluator.declared) + (count - 1) + 2


def least_squares(evaluator: Evaluator, curve: Batch, count: int, start: Calibrated | None = None) -> Calibrated:
    """Every parameter free. The result is no worse than `start`."""
    mixture = Mixture(evaluator, count)
    objective = mixture.objective(gravimetric=curve.water.max() > 1, fixed={})
    solutions = [search(objective, curve)]
    if start:
        solutions.append(
            objective.minimise(curve, objective.space.coordinates(mixture.pack(start.shares, start.modes)))
        )
    found = _calibrated(mixture, objective.space, min(solutions, key=lambda solution: solution.sse[0]))
    return start if start and start.sse < found.sse else found


def supported_modes(evaluator: Evaluator, curve: Batch, threshold: float) -> int:
    """How many modes the data support, by the BIC of full least-squares fits.

    Straight segments cannot tell this: the rounded knee of a single mode also takes several.
    """
    points = len(curve.suction)
    floor = points * (_NOISE_FLOOR * curve.water.max()) ** 2
    supported, best_bic = 1, np.inf
    for count in range(1, _MOST_MODES + 1):
        free = free_parameters(evaluator, count)
        if points < free + _SPARE_POINTS:
            break
        found = least_squares(evaluator, curve, count)
        bic = statistics.bic(found.sse + floor, min(points, _MOST_INDEPENDENT), free)
        if bic >= best_bic:
            break
        large = sum(share >= _NEARLY * threshold for share in found.shares)
        supported, best_bic = max(1, large), bic
    return supported


def by_segments(
    evaluator: Evaluator, curve: Batch, levels: dict[str, float], candidates: Sequence[Division]
) -> tuple[Division, Calibrated]:
    """Steps 4 to 7 for each division into the same number of modes. The one that ends nearest the data wins."""
    if not candidates:
        raise FitError("the points do not fall into that many segments")
    # Each of these has a row for each mode, and a column for each division.
    shares = np.transpose([division.shares for division in candidates])
    slopes = np.transpose([[segment.slope for segment in division.modes] for division in candidates])
    starts = np.transpose([[segment.start for segment in division.modes] for division in candidates])
    shapes = [_shapes.from_slopes(evaluator, *own) for own in zip(slopes, _sums.effective_shares(shares), strict=True)]
    modes = [_shapes.typical(evaluator, start) | shape for start, shape in zip(starts, shapes, strict=True)]

    mixture = Mixture(evaluator, len(shares))
    objective = mixture.objective(gravimetric=True, fixed=levels)  # the wettest reading may be a little above 1
    x = objective.space.coordinates(mixture.pack(shares, modes))

    # The segments have fixed the shares and the shapes. Least squares gives only the rest.
    held = [*mixture.share_names]
    for names, shape in zip(mixture.mode_names, shapes, strict=True):
        held += [names[name] for name in shape]
    is_held = np.isin(objective.space.free, held)
    lower, upper = objective.space.box(len(candidates))
    lower[is_held] = upper[is_held] = x[is_held]

    ranked = objective.minimise(curve.thinned(_MOST_POINTS).repeated(len(candidates)), x, (lower, upper), **_RANKING)
    best = int(ranked.sse.argmin())
    final = objective.minimise(curve, ranked.x[:, [best]], (lower[:, [best]], upper[:, [best]]))
    return candidates[best], _calibrated(mixture, objective.space, final)


def _calibrated(mixture: Mixture, space: Space, solution: Solution) -> Calibrated:
    values = {name: float(value[0]) for name, value in space.solved(solution).items()}
    shares, modes = mixture.unpack(values)
    is_finished = solution.stop[0] != Stop.STEP_LIMIT
    return Calibrated(shares, modes, values[SATURATED], values[RESIDUAL], float(solution.sse[0]), is_finished)
