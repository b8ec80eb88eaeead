"""The parameters of each mode from its segment, as in the paper's section 3.2.5, for many curves at once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._core.evaluator import Evaluator
from .._fitting.batch import Batch
from .._fitting.space import Space
from .._solver.ragged import Ragged
from .._solver.solution import Solution, Stop
from ..generated._model import RESIDUAL, SATURATED
from . import _shapes, _sums
from ._divisions import Division
from ._mixture import Mixture

_MOST_POINTS = 400  # while the divisions are ranked, to bound the time; the best is then fitted to every point
_RANKING = {"steps": 300, "tolerance": 1e-6}  # likewise


@dataclass(frozen=True)
class Calibrated:
    shares: list[float]
    modes: list[dict[str, float]]
    saturated: float
    residual: float
    sse: float
    is_finished: bool


def by_segments(
    evaluator: Evaluator, curves: Batch, residual: float, candidates: Sequence[Sequence[Division]]
) -> list[tuple[Division, Calibrated]]:
    """Steps 4 to 7 for each curve's divisions, which all have one number of modes. The nearest to the data wins."""
    divisions = [division for own in candidates for division in own]
    of_curve = Ragged(np.array([len(own) for own in candidates]))
    # Each of these has a row for each mode, and a column for each division.
    shares = np.transpose([division.shares for division in divisions])
    slopes = np.transpose([[segment.slope for segment in division.modes] for division in divisions])
    starts = np.transpose([[segment.start for segment in division.modes] for division in divisions])
    shapes = [_shapes.from_slopes(evaluator, *own) for own in zip(slopes, _sums.effective_shares(shares), strict=True)]
    modes = [_shapes.typical(evaluator, start) | shape for start, shape in zip(starts, shapes, strict=True)]

    mixture = Mixture(evaluator, len(shares))
    objective = mixture.objective(gravimetric=False, fixed={SATURATED: 1.0, RESIDUAL: 0.0})
    x = objective.space.coordinates(mixture.pack(shares, modes))

    # The segments have fixed the shares and the shapes. Least squares gives only the rest.
    held = [*mixture.share_names]
    for names, shape in zip(mixture.mode_names, shapes, strict=True):
        held += [names[name] for name in shape]
    is_held = np.isin(objective.space.free, held)
    lower, upper = objective.space.box(len(divisions))
    lower[is_held] = upper[is_held] = x[is_held]

    saturated = curves.greatest(curves.water)
    effective = replace(curves, water=(curves.water - residual) / curves.spread(saturated - residual))
    copies = effective.thinned(_MOST_POINTS).take(of_curve.spread(np.arange(len(curves))))
    ranked = objective.minimise(copies, x, (lower, upper), **_RANKING)
    best = of_curve.starts + np.array([own.argmin() for own in np.split(ranked.sse, of_curve.starts[1:])])
    final = objective.minimise(effective, ranked.x[:, best], (lower[:, best], upper[:, best]))

    return [
        (divisions[place], replace(found, saturated=level, residual=residual, sse=found.sse * (level - residual) ** 2))
        for place, found, level in zip(best, unpacked(mixture, objective.space, final), saturated.tolist(), strict=True)
    ]


def unpacked(mixture: Mixture, space: Space, solution: Solution) -> list[Calibrated]:
    found = []
    columns = space.solved(solution)
    for place, (sse, stop) in enumerate(zip(solution.sse.tolist(), solution.stop.tolist(), strict=True)):
        values = {name: float(column[place]) for name, column in columns.items()}
        found.append(
            Calibrated(*mixture.unpack(values), values[SATURATED], values[RESIDUAL], sse, stop != Stop.STEP_LIMIT)
        )
    return found
