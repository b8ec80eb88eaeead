"""How well least squares determines the air-entry value of a sum of modes.

A change of a parameter also moves the point where the tangent touches. But the curve is steepest there, so to first
order that leaves the tangent as it was. Only the changes of the curve's height and slope at the old point matter.
"""

from collections.abc import Sequence

import numpy as np

from .._core.evaluator import Parameters
from .._core.statistics import student
from .._core.types import Array
from .._fitting import uncertainty
from .._fitting.objective import Curves, Objective
from ..generated import _method_tangents as formulas
from ._curve import Curve
from ._least_squares import Optima

_BESIDE = 1e-4  # in ln(psi): far enough to be past a corner, and near enough to have the slope at it
_IMAGINARY_STEP = 1e-20j  # gives a derivative as an imaginary part. Nothing is subtracted, so any tiny step is exact.


@np.errstate(all="ignore")
def reach(optima: Optima, fitted: Sequence[Curve]) -> Array:
    """For each curve, the half-width of the interval of ln(AEV). Correlated residuals are allowed for, as in a fit."""
    x, space = optima.solution.x, optima.objective.space
    blocks, _ = Curves(optima.objective, optima.curves).linearise(x)
    spread, [scatter] = uncertainty.of_unknowns(blocks, [optima.curves.suction])

    values = space.values(x)
    steepest = np.array([curve.inflections[0] if curve.inflections else np.nan for curve in fitted])
    by_parameter = _log_air_entry_gradient(optima.objective, values, np.nan_to_num(steepest, nan=1.0))
    by_coordinate = [sum(by_parameter[name] * rate for name, rate in rates.items()) for rates in space.chain(x, values)]

    # Each column of the covariance's root is an independent error of the coordinates, and those add as squares.
    errors = np.sum([change * spread.root[:, row].T for row, change in enumerate(by_coordinate)], axis=0)
    standard_error = np.linalg.norm(errors, axis=0)
    return np.where(np.isnan(steepest), np.inf, student(scatter.degrees) * standard_error)


def _log_air_entry_gradient(objective: Objective, values: Parameters, steepest: Array) -> dict[str, Array]:
    names = [parameter.name for parameter in objective.space.declared]
    two_suctions = steepest * np.exp([[_BESIDE], [2 * _BESIDE]])
    saturation, *changes = objective.value_and_gradient(two_suctions, *(values[name] for name in names))

    gradient = {}
    for name, change in zip(names, changes, strict=True):
        nearer, further = saturation + _IMAGINARY_STEP * change
        slope = (further - nearer) / _BESIDE
        air_entry = formulas.suction_at_level(touch=steepest, value=nearer, slope=slope, level=1.0)
        gradient[name] = np.angle(air_entry) / _IMAGINARY_STEP.imag  # the imaginary part of its logarithm
    return gradient
