"""How well the data determine each parameter and the air-entry value, from the Jacobian at the optimum."""

from dataclasses import dataclass

import numpy as np

from .._core.evaluator import Evaluator, Parameters
from .._core.statistics import student
from .._core.types import Array, Indices
from .._solver import covariance
from .._solver.solution import Solution
from .space import Space


@dataclass(frozen=True)
class Uncertainty:
    """The first axis of every array runs over the curves, and the others over the free parameters."""

    covariance: Array
    standard_errors: Array
    """Infinite for a parameter that the data do not determine at all."""
    steps: Array
    """The standard errors in the solver's coordinates."""
    reach: Array
    """The half-width of the air-entry value's interval, in its logarithm."""


def linearised(
    evaluator: Evaluator, space: Space, solution: Solution, values: Parameters, counts: Indices
) -> Uncertainty:
    """A parameter on a bound still counts as free, which errs on the wide side."""
    degrees = counts - len(space.free)
    in_coordinates, is_blind = covariance.spread(solution, solution.sse / degrees)
    root = _chain_matrix(space, solution, values) @ in_coordinates
    log_air_entry_error = _lengths(_air_entry_gradient(evaluator, space, values, len(counts)) @ root)[:, 0]
    return Uncertainty(
        covariance=root @ root.transpose(0, 2, 1),
        standard_errors=np.where(is_blind, np.inf, _lengths(root)),
        steps=np.where(is_blind, np.inf, _lengths(in_coordinates)),
        reach=student(degrees) * log_air_entry_error,
    )


def _chain_matrix(space: Space, solution: Solution, values: Parameters) -> Array:
    """The derivative of each free parameter with respect to each of the solver's unknowns."""
    matrix = np.tile(np.eye(len(space.free)), (len(solution.sse), 1, 1))
    for column, rates in enumerate(space.chain(solution.x, values)):
        for name, rate in rates.items():
            matrix[:, space.free.index(name), column] = rate
    return matrix


def _air_entry_gradient(evaluator: Evaluator, space: Space, values: Parameters, count: int) -> Array:
    """Of ln(AEV), as a matrix of one row for each curve. The added levels play no part in it."""
    gradient = np.zeros((count, 1, len(space.free)))
    if evaluator.has_tangent:
        changes = evaluator.call("air_entry_log_gradient", values)
        for parameter, change in zip(evaluator.declared, changes, strict=True):
            if parameter.name in space.free:
                gradient[:, 0, space.free.index(parameter.name)] = change
    return gradient


def _lengths(rows: Array) -> Array:
    return np.sqrt((rows**2).sum(axis=2))
