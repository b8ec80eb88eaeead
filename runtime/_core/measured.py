"""The values of a model's measured parameters, such as a void ratio that is read with each point."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..generated._model import Parameter
from .errors import FitError, InputError
from .evaluator import Evaluator
from .samples import Sample
from .types import Array
from .units import floats

_VOID_RATIO = re.compile(r"e_?0?|(initial )?[Vv]oid[ _]ratio")


def is_void_ratio(parameter: Parameter) -> bool:
    """Whether its spec calls it so. The reader knows that column in many languages."""
    return bool(_VOID_RATIO.fullmatch(parameter.description or parameter.name))


def by_name(model: Evaluator, given: Any) -> dict[str, Array]:
    """A caller's mapping as arrays, under the names that the model declares."""
    if not isinstance(given, Mapping):
        raise InputError.of("measured_not_numbers")
    try:
        arrays = {str(name).removesuffix("_"): floats(values) for name, values in given.items()}
    except (TypeError, ValueError):
        raise InputError.of("measured_not_numbers") from None
    check_names(model, arrays)
    return arrays


def check_names(model: Evaluator, given: Mapping[str, Any]) -> None:
    for name in given:
        if name not in model.measured:
            kind = "not_measured" if model.measured else "nothing_measured"
            raise InputError.of(kind, model=model.name, name=name, names=list(model.measured))


def checked(model: Evaluator, given: Any, shape: tuple[int, ...]) -> dict[str, Array]:
    """Values at which a fitted model is to be evaluated, for suctions of this shape."""
    arrays = by_name(model, given)
    for name, values in arrays.items():
        try:
            shape = np.broadcast_shapes(shape, values.shape)
        except ValueError:
            raise InputError.of(
                "measured_misshapen", name=name, count=values.size, points=np.prod(shape).item()
            ) from None
        _check_domain(model.measured[name], values, InputError)
    return arrays


def of_sample(sample: Any, parameter: Parameter) -> Array:
    """Its value at each point. NaN is a gap."""
    values = None
    if isinstance(sample, Sample):
        values = sample.measured.get(parameter.name, sample.void_ratio if is_void_ratio(parameter) else None)
    if values is None and parameter.default is None:
        raise FitError.of("measured_missing", name=parameter.name)
    try:
        column = floats(parameter.default if values is None else values)
    except (TypeError, ValueError):
        raise FitError.of("measured_not_numbers") from None
    points = len(next(iter(sample)))
    if column.shape not in ((), (points,)):
        raise FitError.of("measured_misshapen", name=parameter.name, count=column.size, points=points)
    if np.isnan(column).all():
        raise FitError.of("measured_missing", name=parameter.name)
    _check_domain(parameter, column, FitError)
    return np.broadcast_to(column, points)


def _check_domain(parameter: Parameter, values: Array, error: type[InputError | FitError]) -> None:
    outside = values[parameter.excludes(values)]
    if outside.size:
        raise error.of(
            "parameter_outside_domain", name=parameter.name, domain=parameter.domain, value=outside[0].item()
        )
