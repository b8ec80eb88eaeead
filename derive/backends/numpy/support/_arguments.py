"""Turn an evaluator's arguments into floats, and refuse those that lie outside their domains."""

import itertools
import sys
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._model import Parameter

_FLOAT = np.dtype(float)
_FLOAT64 = np.float64
_LARGEST = 1e308
_NUMBERS = frozenset({float, int, np.float64})
_PLAIN = _NUMBERS | {np.ndarray}


def if_ordinary(declared: Sequence[Parameter], psi: Any, parameters: Sequence[Any], longest: int) -> list[Any] | None:
    """The arguments as floats, if they need no care: positive suctions, and single numbers within their domains.

    Nothing is refused here. It is the short way for the calls that a solver makes by the million.
    """
    if type(psi) in _NUMBERS:
        if not 0 < psi < _LARGEST:
            return None
        arguments: list[Any] = [_FLOAT64(psi)]
    elif type(psi) is np.ndarray and psi.dtype is _FLOAT and psi.ndim and 0 < psi.size <= longest:
        if not psi.item(psi.argmin()) > 0:
            return None
        arguments = [psi]
    else:
        return None
    for parameter, value in zip(declared, parameters):  # noqa: B905, as the keyword would cost a tenth of the call
        if type(value) not in _NUMBERS:
            return None
        if not parameter.lower < value < parameter.upper and (value != value or parameter.excludes(value)):
            return None
        if parameter.above:
            names = [other.name for other in declared]
            if not value > parameter.above_times * parameters[names.index(parameter.above)]:
                return None
        arguments.append(_FLOAT64(value))
    return arguments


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
                warnings.warn(message, stacklevel=_depth())
                return


def _depth() -> int:
    """Of the innermost call that is not in this package, counted from the caller of this function."""
    frame, depth = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    return depth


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
