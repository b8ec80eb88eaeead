"""Weights for points whose suction was measured with an error too.

An error in suction moves a point along the curve, which looks like an error in water content wherever the curve falls.
Each point then counts by the inverse of its effective variance: that of its water content, plus the square of the
change in water that the error in suction makes (Orear 1982, doi:10.1119/1.12972).
"""

from dataclasses import replace

import numpy as np
from scipy import special

from .._core.evaluator import Evaluator
from .._core.types import Array
from ..generated._priors import NOISE
from .batch import Batch
from .objective import Objective
from .search import search

_ROUNDS = 2  # the weights need a curve and the curve needs weights; after two rounds they hardly move


@np.errstate(all="ignore")
def weights(evaluator: Evaluator, objective: Objective, batch: Batch, suction_error: float) -> Array:
    """`suction_error` is the standard deviation of ln(suction). A point on a level stretch keeps its own weight."""
    own_weight = batch.weighted(np.ones(len(batch.water)))
    weight = own_weight
    for _ in range(_ROUNDS):
        values = objective.space.solved(search(objective, replace(batch, weight=weight)))
        at_points = {name: batch.spread(value) for name, value in values.items()} | dict(batch.measured)
        wetter, fitted, drier = (
            evaluator.water(batch.suction * np.exp(side * suction_error), at_points) for side in (-1, 0, 1)
        )
        of_suction = np.nan_to_num((wetter - drier) / 2) ** 2
        noise = _variance_of_water(batch, fitted - batch.water, of_suction, len(objective.space.free))
        weight = own_weight * noise / (noise + own_weight * of_suction)
    return weight


def _variance_of_water(batch: Batch, misfit: Array, of_suction: Array, free: int) -> Array:
    """At each point, for a weight of 1: the prior's sizes of noise, averaged by how well each explains the misfits."""
    sizes = np.outer(NOISE.sizes, batch.spread(batch.greatest(batch.water))) ** 2
    variances = sizes / batch.weighted(np.ones(len(misfit))) + of_suction
    squares = np.nan_to_num(misfit) ** 2 * batch.spread(batch.counts / (batch.counts - free))  # a fit shrinks them
    deviances = np.array([batch.total(np.log(variance) + squares / variance) for variance in variances])
    chances = special.softmax(np.log(NOISE.shares)[:, None] - deviances / 2, axis=0)
    return np.asarray(sum(batch.spread(chance) * size for chance, size in zip(chances, sizes, strict=True)))
