"""The posterior of one soil: from its readings to weighed shapes, to whole curves, and to the answer."""

from collections.abc import Mapping, Sequence

import numpy as np

from .._core.errors import InputError
from .._core.evaluator import Evaluator
from .._core.types import Array
from ..generated._model import RESIDUAL, SATURATED
from . import drawing, readings
from .errors import Errors
from .levels import LevelPrior
from .library import Library, library_of
from .result import Posterior
from .sampling import Sampler
from .summary import Summary

_DRAWS = 1000  # whole curves, of which 25 lie beyond each end of the interval


def infer(
    suction: Array,
    water: Array,
    weights: Array | None = None,
    *,
    kind: str = "volumetric",
    models: Sequence[Evaluator] | None = None,
    fixed: Mapping[str, float] | None = None,
    suction_error: float = 0.0,
) -> Posterior:
    """Average over all the curves that the readings allow.

    Args:
        suction, water, weights: One checked curve in any order: finite, with suctions in kPa of which one is positive,
            a positive water content, and positive weights.
        kind: Of the water content, which sets the prior of the saturated level.
        models: Whose shapes make the prior. By default it is the one in models_spec/priors/.
        fixed: Values for `saturated` or `residual`.
        suction_error: The standard deviation of ln(suction).

    Raises:
        InputError: If none of the models has an air-entry value, or the fixed levels leave no curve.
    """
    fixed = {name: float(value) for name, value in (fixed or {}).items()}
    if fixed.get(SATURATED, np.inf) <= fixed.get(RESIDUAL, 0):
        raise InputError.of("parameters_out_of_order", upper=SATURATED, lower=RESIDUAL)
    points = readings.prepared(suction, water, weights)
    library = _library(models, fixed, points.wettest)
    errors = Errors.of(points)
    prior = LevelPrior.of(kind, fixed, points.wettest)

    weighed = Sampler(library, errors, prior, suction_error).sample()
    draws = drawing.draw(weighed, errors, prior, _DRAWS)
    return Summary(library, errors, draws).posterior(fixed, float(np.hypot(*weighed.typical())))


def _library(models: Sequence[Evaluator] | None, fixed: Mapping[str, float], wettest: float) -> Library:
    if models is None:
        return library_of(None, None)
    residual_share = None
    if RESIDUAL in fixed and any(RESIDUAL in model.levels and not model.scaled for model in models):
        residual_share = fixed[RESIDUAL] / fixed.get(SATURATED, wettest)
    return library_of(tuple(sorted(models, key=lambda model: model.name)), residual_share)
