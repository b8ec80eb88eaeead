"""How well the data determine each parameter and the air-entry value."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from .._catalogue import Evaluator
from ..generated._types import Array
from .batch import Batch, Indices
from .objective import Objective
from .solver import Solution, minimise
from .space import Space, Values

CONFIDENCE = 0.95
_SINGULAR = 1e-13  # eigenvalues of the scaled normal matrix below this are rounding error
_BOOTSTRAP_POINTS = 200_000


@dataclass(frozen=True)
class Uncertainty:
    """The first axis of every array runs over the curves, and the others over the free parameters."""

    covariance: Array
    standard_errors: Array
    """Infinite for a parameter that the data do not determine at all."""
    steps: Array
    """The standard errors in the solver's coordinates."""
    log_air_entry_error: Array


def linearised(evaluator: Evaluator, space: Space, solution: Solution, counts: Indices, values: Values) -> Uncertainty:
    """From the Jacobian at the optimum. A parameter on a bound still counts as free, which errs on the wide side."""
    size = len(space.free)
    normal = np.ascontiguousarray(np.nan_to_num(solution.gram[:size, :size], posinf=0, neginf=0).transpose(2, 0, 1))
    scale = np.sqrt(np.maximum(np.diagonal(normal, axis1=1, axis2=2), 1e-60))
    eigenvalues, vectors = np.linalg.eigh(normal / scale[:, :, None] / scale[:, None, :])
    variance = solution.sse / (counts - size)
    # root @ root.T is the covariance in the solver's coordinates.
    root = vectors / scale[:, :, None] * np.sqrt(variance[:, None] / np.maximum(eigenvalues, _SINGULAR))[:, None, :]
    steps = np.sqrt((root**2).sum(axis=2))
    blind = ((vectors**2 * (eigenvalues < _SINGULAR)[:, None, :]).sum(axis=2) > 1e-4) | (scale < 1e-12)

    chain = np.tile(np.eye(size), (len(counts), 1, 1))
    for column, rates in enumerate(space.chain(solution.x, values)):
        for name, rate in rates.items():
            chain[:, space.free.index(name), column] = rate
    root = chain @ root
    covariance = root @ root.transpose(0, 2, 1)
    errors = np.where(blind, np.inf, np.sqrt((root**2).sum(axis=2)))

    gradient = np.zeros((len(counts), 1, size))
    if evaluator.has_tangent:
        for one, change in zip(evaluator.declared, evaluator.call("air_entry_log_gradient", values), strict=True):
            if one.name in space.free:
                gradient[:, 0, space.free.index(one.name)] = change
    return Uncertainty(
        covariance, errors, np.where(blind, np.inf, steps), np.sqrt(((gradient @ root)[:, 0] ** 2).sum(axis=1))
    )


def student(degrees: Indices | int) -> Array:
    """The multiple of a standard error that spans the confidence interval."""
    return special.stdtrit(degrees, (1 + CONFIDENCE) / 2)


def bootstrap(
    evaluator: Evaluator, objective: Objective, curve: Batch, parameters: Mapping[str, float], count: int, seed: int
) -> tuple[float, float]:
    """The percentile interval of the air-entry value over refits to resampled residuals.

    The resamples take the scatter as known, so for a small sample the interval is widened as Student's t widens z.
    """
    space, length = objective.space, len(curve.suction)
    degrees = length - len(space.free)
    fitted, root_weight = evaluator.water(curve.suction, parameters), np.sqrt(curve.weighted(np.ones(length)))
    residuals = (curve.water - fitted) * root_weight
    residuals = (residuals - residuals.mean()) * np.sqrt(length / degrees)
    chance, entries = np.random.default_rng(seed), []
    start = space.coordinates(parameters) if space.axes else np.empty((0, 1))
    for piece in np.array_split(np.arange(count), min(count, 1 + count * length // _BOOTSTRAP_POINTS)):
        copies = curve.repeated(len(piece))
        water = fitted + chance.choice(residuals, (len(piece), length)) / root_weight
        resampled = Batch(copies.suction, water.ravel(), copies.weight, copies.counts)
        solution = minimise(objective, resampled, np.repeat(start, len(piece), axis=1), tolerance=1e-8)
        entries.append(np.atleast_1d(evaluator.call("air_entry_value", space.values(solution.x))))
    centre = evaluator.call("air_entry_value", parameters)
    tail = (1 - CONFIDENCE) / 2
    ends = np.quantile(np.concatenate(entries), [tail, 1 - tail], method="nearest")
    with np.errstate(all="ignore"):
        low, high = centre * (ends / centre) ** (student(degrees) / special.ndtri(1 - tail))
    return float(low), float(high)
