"""A curve whose parameters are given, such as those that a paper prints."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from .._core.catalogue import ModelLike, find
from .._core.errors import InputError
from .._core.evaluator import Evaluator
from .._core.samples import KINDS
from .._core.units import canonical, linear
from .._fitting.ranges import added_levels, checked_choices, named
from .._messages import Message
from .._output.description import Answer, Background, Block, Table
from .._output.quantities import Quantities, Quantity, Units
from ..generated._model import RESIDUAL, SATURATED
from .results import FitResult


class GivenCurve(FitResult, stored_as="curve"):
    """It has no points, and so nothing that measures a fit."""

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        yield f"{own.model}, with the parameters as given"
        if not math.isnan(self.air_entry_value):
            yield Answer(f"air-entry value {own.air_entry_value} {own.unit}")
        rows = [
            [Quantity(given.key, given.heading, "parameter"), Quantity("value", given.value, "value")]
            for given in own.parameters.value
        ]
        yield Table(rows, "parameters")
        yield from (block for block in super()._layout(own, units) if isinstance(block, Background))

    def _format_version(self) -> int:
        return 3


def curve(
    model: ModelLike, parameters: Mapping[str, float], unit: str = "kPa", *, kind: str = "volumetric"
) -> FitResult:
    """A curve from known parameters, with no data. It can be used wherever a fit can.

    Args:
        model: As for `fit`.
        parameters: By name, with `saturated` and `residual` for a model that gives effective saturation. Without a
            `residual`, that is 0.
        unit: That of suction in the parameters. With "cm", van Genuchten's alpha is in 1/cm.
        kind: Of the water content, as for `fit`.

    Returns:
        A result with no points, whose parameters are in kPa. Its intervals are NaN, since no data say how well the
        parameters are known.

    Raises:
        InputError: If a parameter is missing, unknown or outside its bounds.

    Example:
        >>> loam = {"alpha": 0.036, "n": 1.56, "saturated": 0.43, "residual": 0.078}
        >>> soil = airentry.curve("van_genuchten_mualem", loam, unit="cm")
        >>> print(f"{soil.air_entry_value:.2f} {soil.predict(33):.3f}")
        1.19 0.164
    """
    if kind not in KINDS:
        raise InputError.of("unknown_water_kind", given=kind, kinds=KINDS)
    evaluator = find(model)
    values = _complete(evaluator, parameters, canonical(unit), kind)
    try:
        evaluator.water(1.0, values)  # which checks the bounds that one parameter sets for another
    except ValueError as error:
        raise InputError.of("impossible_parameters", cause=str(error)) from None
    assumes_residual = evaluator.scaled and RESIDUAL not in parameters
    nothing = np.empty(0)
    return GivenCurve(
        sample=None,
        model=evaluator.name,
        parameters=values,
        standard_errors=dict.fromkeys(values, 0.0),
        air_entry_value=float(evaluator.call("air_entry_value", values)) if evaluator.has_tangent else math.nan,
        air_entry_interval=(math.nan, math.nan),
        interval_method="none",
        sse=0.0,
        rmse=math.nan,
        r_squared=math.nan,
        aicc=math.nan,
        bic=math.nan,
        warnings=[],
        remarks=[Message("residual_taken_as_zero")] if assumes_residual else [],
        free=(),
        covariance=nothing.reshape(0, 0),
        suction=nothing,
        water=nothing,
        weights=None,
        kind=kind,
        _evaluator=evaluator,
    )


def _complete(evaluator: Evaluator, given: Mapping[str, float], unit: str, kind: str) -> dict[str, float]:
    """Every parameter, in kPa."""
    if not isinstance(given, Mapping):
        raise InputError.of("parameters_missing", model=evaluator.name, names=list(evaluator.names))
    if tied := evaluator.not_convertible(unit):
        raise InputError.of("parameters_only_in_kpa", names=tied, unit=linear(unit))
    parameters = [*(added_levels(kind == "gravimetric") if evaluator.scaled else []), *evaluator.declared]
    stated = {named(name, parameters).name: _number(name, value) for name, value in given.items()}
    defaults = {parameter.name: parameter.default for parameter in parameters if parameter.default is not None}
    if evaluator.scaled:
        defaults[RESIDUAL] = 0.0
    if missing := [name for name in evaluator.names if name not in defaults | stated]:
        raise InputError.of("parameters_missing", model=evaluator.name, names=missing)

    factors = evaluator.factors(defaults | stated, unit)
    converted = {name: value / factors.get(name, 1) for name, value in stated.items()}  # a default is in kPa already
    values = checked_choices(parameters, defaults | converted, bounds={}).fixed
    if evaluator.scaled and values[SATURATED] <= values[RESIDUAL]:
        raise InputError.of("parameters_out_of_order", upper=SATURATED, lower=RESIDUAL)
    return {name: values[name] for name in evaluator.names}


def _number(name: str, value: float) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise InputError.of("not_a_number", place=name, text=str(value)) from None
