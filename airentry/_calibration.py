"""Section 3.2.5 of Yan et al. (2021) without its chart: from segments to the parameters of each mode."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ._catalogue import Evaluator
from ._errors import FitError
from ._fitting.batch import Batch
from ._fitting.search import search
from ._fitting.solver import minimise
from ._mixture import Mixture, effective_shares
from ._segments import Division, Plane, divide, volumes
from .generated._types import Array

MOST_MODES = 4  # when their number is chosen from the data
_NOISE_FLOOR = 0.003  # in Se: a further mode must explain more than this, however dense the data
_SPARE_SEGMENTS = 4  # beyond one a mode: for knees, plateaus and transitions
_LOCAL_SATURATIONS = np.concatenate([np.linspace(1 - 1e-9, 0.05, 300), np.geomspace(0.049, 1e-6, 60)])


@dataclass(frozen=True)
class Calibrated:
    shares: list[float]
    modes: list[dict[str, float]]
    saturated: float
    residual: float
    sse: float


def least_squares(evaluator: Evaluator, curve: Batch, count: int, start: Calibrated | None = None) -> Calibrated:
    """Every parameter free. The result is no worse than `start`."""
    mixture = Mixture(evaluator, count)
    objective = mixture.objective(np.inf if curve.water.max() > 1 else 1.0, {})
    solutions = [search(objective, curve)]
    if start:
        solutions.append(
            minimise(objective, curve, objective.space.coordinates(mixture.pack(start.shares, start.modes)))
        )
    best = min(solutions, key=lambda solution: solution.sse[0])
    shares, modes = mixture.unpack(objective.space.values(best.x))
    saturated, residual = best.levels[:, 0].tolist()
    found = Calibrated(shares, modes, saturated, residual, float(best.sse[0]))
    return start if start and start.sse < found.sse else found


def supported_modes(evaluator: Evaluator, curve: Batch, threshold: float) -> int:
    """How many modes the data support, by the BIC of full least-squares fits.

    Straight segments cannot tell this: the rounded knee of a single mode also takes several.
    """
    points, size = len(curve.suction), len(evaluator.declared) + 1
    floor = points * (_NOISE_FLOOR * curve.water.max()) ** 2
    count, score = 1, np.inf
    for trial in range(1, MOST_MODES + 1):
        free = trial * size + 1
        if points < free + 3:
            break
        # Dense readings are not independent, so they do not count in full.
        independent = min(points, 60)
        found = least_squares(evaluator, curve, trial)
        bic = independent * np.log(found.sse + floor) + free * np.log(independent)
        if bic >= score:
            break
        # The segments have the last word on a share near the threshold.
        count, score = max(1, sum(share >= 0.75 * threshold for share in found.shares)), bic
    return count


def divisions(plane: Plane, count: int, threshold: float, forced: bool) -> Iterator[Division]:
    """Each way to keep `count` segments of an optimal segmentation as modes.

    A mode holds at least the `threshold`, unless the count is `forced`. What is dropped between two modes holds
    less, or else is the knee of the mode after it: flatter than that one.
    """
    for total in range(count, count + _SPARE_SEGMENTS + 1):
        if (segments := plane.optimal(total)) is None:
            return
        volume = volumes(segments)
        for kept in itertools.combinations(range(total), count):
            division = divide(segments, kept, threshold)
            droppable = all(
                volume[index] < threshold
                or any(later > index and segments[later].slope > segments[index].slope for later in kept)
                or index > kept[-1]
                for index in range(total)
                if index not in kept
            )
            large = min(division.shares) >= (1e-3 if forced else max(threshold, 1e-3))
            if large and (droppable or forced) and (forced or min(one.slope for one in division.modes) > 0):
                yield division


def by_segments(
    evaluator: Evaluator, curve: Batch, levels: dict[str, float], candidates: Sequence[Division]
) -> tuple[Division, Calibrated]:
    """Steps 4 to 7 for each division into the same number of modes. The one that ends nearest the data wins."""
    if not candidates:
        raise FitError("the points do not fall into that many segments")
    mixture = Mixture(evaluator, len(candidates[0].shares))
    objective = mixture.objective(np.inf, levels)
    space = objective.space
    shares = np.transpose([one.shares for one in candidates])
    slopes, starts = (
        np.transpose([[getattr(mode, name) for mode in one.modes] for one in candidates]) for name in ("slope", "start")
    )
    shapes = [
        solve_shape(evaluator, slope, share) for slope, share in zip(slopes, effective_shares(shares), strict=True)
    ]

    modes = [_typical(evaluator, start) | shape for start, shape in zip(starts, shapes, strict=True)]
    x = space.coordinates(mixture.pack(shares, modes))
    held = [name.startswith("R_eff") or name.split()[0] in shapes[int(name.split()[1])] for name in space.free]
    lower, upper = (np.where(np.array(held)[:, None], x, end[:, None]) for end in (space.lower, space.upper))
    copies = curve.thinned(400).repeated(len(candidates))
    solution = minimise(objective, copies, x, box=(lower, upper), tolerance=1e-6)
    best = [int(solution.sse.argmin())]
    final = minimise(objective, curve, solution.x[:, best], box=(lower[:, best], upper[:, best]))
    found = Calibrated(
        *mixture.unpack(space.values(final.x)), levels["saturated"], levels["residual"], float(final.sse[0])
    )
    return candidates[best[0]], found


def solve_shape(evaluator: Evaluator, slope: Array, effective_share: Array) -> dict[str, Array]:
    """Eq. 41: the shape parameter at which a mode's steepest log-log slope is its segment's slope.

    Empty where that fixes no parameter: the model has several shapes or none, or its slope grows without limit.
    """
    shapes = [one for one in evaluator.declared if one.power == 0]
    if len(shapes) != 1 or len(evaluator.declared) != 2:
        return {}
    [shape], share = shapes, effective_share[:, None]
    floor = shape.lower if np.isfinite(shape.lower) else shape.fit[0] - 1

    def slopes(log_shape: Array) -> Array:
        parameters = {one.name: 1.0 for one in evaluator.declared} | {shape.name: floor + np.exp(log_shape)[:, None]}
        psi = np.clip(evaluator.call("suction", parameters, _LOCAL_SATURATIONS), 1e-300, 1e300)
        local, (change, _) = (
            evaluator.call(name, parameters, psi) for name in ("effective_saturation", "log_derivatives")
        )
        return -share * change / (1 - share + share * local)  # Eq. 33, applied to Eq. 13

    low, high = (np.full(len(slope), np.log(end - floor)) for end in shape.fit)
    middle = slopes((low + high) / 2)
    if (middle[:, -1] > 1.01 * middle[:, -20]).any():
        return {}
    rising = slopes(high).max(axis=1) > slopes(low).max(axis=1)
    for _ in range(24):
        too_steep = (slopes((low + high) / 2).max(axis=1) > slope) == rising
        low, high = np.where(too_steep, low, (low + high) / 2), np.where(too_steep, (low + high) / 2, high)
    return {shape.name: floor + np.exp((low + high) / 2)}


def _typical(evaluator: Evaluator, start: Array) -> dict[str, Array]:
    """Step 7's first guess: each scale at the suction where the segment starts, and each shape ordinary."""
    shapes = {
        one.name: np.full(len(start), np.clip(max(one.lower, 0) + 1.5, *one.fit))
        for one in evaluator.declared
        if one.power == 0
    }
    powers = {one.name: one.power_at(shapes) for one in evaluator.declared if one.power != 0}
    return shapes | {name: start**power for name, power in powers.items()}
