"""Results to JSON's own types and back, guided by the annotations of their fields.

Only what an annotation names is ever constructed, so a stored file cannot choose a class.
"""

import dataclasses
import math
import types
import typing
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from .._core.catalogue import ModelLike, as_model, find
from .._core.evaluator import Evaluator
from .._core.types import Array, Indices
from .._messages.message import Message, as_message


def encode(value: Any, key_of: Callable[[Evaluator], str]) -> Any:
    """A model is written as its key. JSON has no infinity or NaN, so they are the strings "inf" and "nan"."""
    if isinstance(value, Evaluator):
        return key_of(value)
    if isinstance(value, Polynomial):
        value = value.convert().coef
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if dataclasses.is_dataclass(value):
        fields = _fields(type(value)).items()
        value = {key: getattr(value, field.name) for key, field in fields}
        value |= {key: find(value[key]) for key, field in fields if field.type is ModelLike}
    if isinstance(value, Mapping) and all(isinstance(key, str) for key in value):
        return {key: encode(item, key_of) for key, item in value.items()}
    if isinstance(value, Mapping | list | tuple):
        return [encode(item, key_of) for item in (value.items() if isinstance(value, Mapping) else value)]
    is_finite = isinstance(value, float) and math.isfinite(value)
    return value if value is None or isinstance(value, str | int) or is_finite else str(value)


def decode(stored: Any, kind: Any, model_of: Callable[[str], Evaluator]) -> Any:
    """Raises ValueError, TypeError, AttributeError or LookupError if `stored` is no such thing."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if kind == ModelLike:
        return as_model(model_of(_text(stored)))
    if origin in (types.UnionType, typing.Union):
        return None if stored is None and types.NoneType in arguments else decode(stored, arguments[0], model_of)
    if kind in _PLAIN:
        return _PLAIN[kind](stored)
    if kind is Evaluator:
        return model_of(_text(stored))
    if origin in (dict, Mapping):
        pairs = stored.items() if isinstance(stored, dict) else _listed(stored)
        return {decode(key, arguments[0], model_of): decode(item, arguments[1], model_of) for key, item in pairs}
    if origin in (list, Sequence) or (origin is tuple and arguments[-1] is Ellipsis):
        return (tuple if origin is tuple else list)(decode(item, arguments[0], model_of) for item in _listed(stored))
    if origin is tuple:
        return tuple(decode(item, own, model_of) for item, own in zip(_listed(stored), arguments, strict=True))
    hints = typing.get_type_hints(kind)
    present = {field.name: stored[key] for key, field in _fields(kind).items() if key in stored}
    return kind(**{name: decode(item, hints[name], model_of) for name, item in present.items()})


def hashable(name: Any) -> Any:
    """JSON has turned a sample's tuple into a list."""
    return tuple(map(hashable, name)) if isinstance(name, list) else name


def _fields(kind: Any) -> dict[str, dataclasses.Field[Any]]:
    """By their stored names, which have no underscore in front."""
    return {field.name.lstrip("_"): field for field in dataclasses.fields(kind) if field.init}


def _exactly(kind: type) -> Callable[[Any], Any]:
    def checked(stored: Any) -> Any:
        if not isinstance(stored, kind):
            raise TypeError
        return stored

    return checked


_text, _listed = _exactly(str), _exactly(list)
_PLAIN: dict[Any, Callable[[Any], Any]] = {
    float: float,
    int: _exactly(int),
    bool: _exactly(bool),
    str: _text,
    Message: lambda stored: as_message(_text(stored)),
    Hashable: hashable,
    Array: lambda stored: np.array(_listed(stored), dtype=float),
    Indices: lambda stored: np.array(_listed(stored), dtype=np.intp),
    Polynomial: lambda stored: Polynomial(np.array(_listed(stored), dtype=float)),
}
