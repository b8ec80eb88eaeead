"""Turn an evaluator's arguments into floats, and refuse those that lie outside their domains."""

import itertools
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._model import Parameter

_FLOAT = np.dtype(float)
_PLAIN = frozenset({float, int, np.float64, np.ndarray})


def as_floats(name: str, value: ArrayLike) -> Any:
    """An array of floats, or numpy's own float for a scalar, since Python's ignores numpy's error flags."""
    if type(value) is float:
        return np.float64(value)
    if type(value) is np.ndarray and value.dtype is _FLOAT and value.ndim:
        return value
    try:
        if isinstance(value, np.ma.MaskedArray):
            return np.ma.filled(value.astype(float), np.nan)[()]
        if value is None or np.iscomplexobj(value):
            raise TypeError
        return np.asarray(value, dtype=float)[()]
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a real number or an array of them") from None


def warn_if_labels_differ(arguments: Sequence[Any]) -> None:
    """pandas and xarray pair values by their labels, but numpy pairs them by position."""
    labelled = [one for one in arguments if type(one) not in _PLAIN and _axes(one)]
    if len(labelled) < 2:
        return
    for one, other in itertools.combinations(labelled, 2):
        for (name, labels), (other_name, others) in zip(reversed(_axes(one)), reversed(_axes(other)), strict=False):
            are_named_apart = None not in (name, other_name) and name != other_name
            if are_named_apart or (labels is not None and others is not None and not labels.equals(others)):
                message = "arrays whose indexes or dimensions differ were paired by position; align them first"
                warnings.warn(message, stacklevel=4)
                return


def _axes(array: Any) -> list[tuple[Any, Any]]:
    """The name and the labels of each axis, with None for what it lacks."""
    if hasattr(array, "dims") and hasattr(array, "indexes"):
        return [(name, array.indexes.get(name)) for name in array.dims]
    return [(None, labels) for labels in getattr(array, "axes", ())]


def checked(declared: Sequence[Parameter], parameters: Sequence[ArrayLike]) -> tuple[list[Any], list[int]]:
    """The parameters as floats, and the places of those that have gaps."""
    values, gaps = [], []
    for place, parameter in enumerate(declared):
        value = as_floats(parameter.name, parameters[place])
        values.append(value)
        if not value.ndim:
            is_inside = parameter.lower < value < parameter.upper
        else:
            is_inside = not value.size or (parameter.lower < least(value) and greatest(value) < parameter.upper)
        if not is_inside and _has_gaps_or_raises(parameter, value):
            gaps.append(place)
        if parameter.above:
            _check_order(parameter, value, declared, values)
    return values, gaps


def common_shape(arguments: Sequence[Any]) -> tuple[int, ...]:
    shapes = {argument.shape for argument in arguments if argument.ndim}
    if len(shapes) <= 1:
        return shapes.pop() if shapes else ()
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        listed = ", ".join(str(argument.shape) for argument in arguments)
        raise ValueError(f"the arguments' shapes {listed} do not broadcast together") from None


def least(values: Any) -> Any:
    """NaN if any value is. For a short array, argmin takes a third of the time of min."""
    return values.item(values.argmin()) if values.ndim else values


def greatest(values: Any) -> Any:
    return values.item(values.argmax()) if values.ndim else values


def _has_gaps_or_raises(parameter: Parameter, value: Any) -> bool:
    """For a value that is on a bound, beyond one, or NaN."""
    for extreme in (np.fmin.reduce(value, axis=None), np.fmax.reduce(value, axis=None)):
        if parameter.excludes(extreme):
            raise ValueError(f"parameter {parameter.name} must be {parameter.domain}, not {extreme:g}")
    return bool(np.isnan(least(value)))


def _check_order(parameter: Parameter, value: Any, declared: Sequence[Parameter], earlier: Sequence[Any]) -> None:
    for other, other_value in zip(declared, earlier, strict=False):
        if other.name == parameter.above:
            common_shape([other_value, value])
            if np.any(value <= parameter.above_times * other_value):
                raise ValueError(f"parameter {parameter.name} must be above {parameter.bound_by_other}")
