"""How well the data determine each parameter and the air-entry value, from the Jacobian at the optimum."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._core.evaluator import Evaluator, Parameters
from .._core.statistics import student
from .._core.types import Array, Flags, Indices
from .._solver import covariance
from .._solver.covariance import Spread
from .._solver.problems import Block
from . import scatter
from .scatter import Scatter
from .space import Space


@dataclass(frozen=True)
class Uncertainty:
    """The first axis of every array runs over the curves, and the others over the free parameters."""

    covariance: Array
    standard_errors: Array
    """Infinite for a parameter that the data do not determine at all."""
    steps: Array
    """The standard errors in the solver's coordinates."""
    log_air_entry_error: Array
    water: Scatter

    @property
    def reach(self) -> Array:
        """The half-width of the air-entry value's interval, in its logarithm."""
        return student(self.water.degrees) * self.log_air_entry_error


def of_unknowns(blocks: Sequence[Block], suctions: Sequence[Array]) -> tuple[Spread, list[Scatter]]:
    """Each kind of residual has its own scatter, whatever weight it was given. `suctions` orders each block's rows.

    A parameter on a bound still counts as free, which errs on the wide side.
    """
    grams = [block.gram() for block in blocks]
    normal = covariance.by_problem(np.sum(grams, axis=0)[:-1, :-1])
    root, is_blind = covariance.spread(normal)
    scatters = [
        scatter.of(block, suction, root, gram, is_whole_fit=len(blocks) == 1)
        for block, suction, gram in zip(blocks, suctions, grams, strict=True)
    ]
    variance = scatters[0].variance[:, None, None]
    scaled = root * np.sqrt(variance)

    uneven = np.flatnonzero((scatters[0].correlation > 0) | (len(blocks) > 1))
    if uneven.size:
        # A direction that the data leave open meets no noise, but must keep its great length.
        unseen = np.eye(root.shape[1]) - root.transpose(0, 2, 1) @ normal @ root
        noise = sum(own.noise for own in scatters) + unseen * variance
        scaled[uneven] = root[uneven] @ covariance.square_root(noise[uneven])
    return Spread(scaled, is_blind), scatters


def of_two_steps(blocks: Sequence[Block], suctions: Sequence[Array], is_first: Flags) -> Spread:
    """The unknowns `is_first` were fitted to the first block, and then the others to the second.

    The second step has its own error, and passes on that of the first, on which it rests.
    """

    def of_step(step: int, unknowns: Indices) -> Spread:
        own = Block(blocks[step].runs, blocks[step].columns[[*unknowns, -1]])
        spread, _ = of_unknowns([own], [suctions[step]])
        return spread

    first, second = np.flatnonzero(is_first), np.flatnonzero(~is_first)
    count, size = len(blocks[0].runs), len(is_first)
    root, is_blind = np.zeros((count, size, size)), np.zeros((count, size), dtype=bool)
    root[:, first[:, None], first], is_blind[:, first] = of_step(0, first)
    if second.size:
        root[:, second[:, None], second], is_blind[:, second] = of_step(1, second)
        normal = covariance.by_problem(blocks[1].gram())
        inverse_root, _ = covariance.spread(normal[:, second[:, None], second])
        # How the best second unknowns move with the first.
        follows = -inverse_root @ inverse_root.transpose(0, 2, 1) @ normal[:, second[:, None], first]
        root[:, second[:, None], first] = follows @ root[:, first[:, None], first]
    return Spread(root, is_blind)


def of_parameters(
    evaluator: Evaluator, space: Space, x: Array, values: Parameters, unknowns: Spread, water: Scatter
) -> Uncertainty:
    root = _chain_matrix(space, x, values) @ unknowns.root
    of_air_entry = _air_entry_gradient(evaluator, space, values, len(root)) @ root
    return Uncertainty(
        covariance=root @ root.transpose(0, 2, 1),
        standard_errors=np.where(unknowns.is_blind, np.inf, np.linalg.norm(root, axis=2)),
        steps=np.where(unknowns.is_blind, np.inf, np.linalg.norm(unknowns.root, axis=2)),
        log_air_entry_error=np.linalg.norm(of_air_entry, axis=2)[:, 0],
        water=water,
    )


def _chain_matrix(space: Space, x: Array, values: Parameters) -> Array:
    """The derivative of each free parameter with respect to each of the solver's unknowns."""
    matrix = np.tile(np.eye(len(space.free)), (x.shape[1], 1, 1))
    for column, rates in enumerate(space.chain(x, values)):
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
