"""Fits as versioned JSON. A user's model is stored as its spec, never as code."""

import json
import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._core import catalogue
from .._core.errors import InputError
from .._core.results import Failure, Fit
from .._core.types import PathLike

FORMAT = "airentry-results"
VERSION = 1

_NUMBERS = ("air_entry_value", "sse", "rmse", "r_squared", "aicc", "bic")
_NUMBERS_BY_NAME = ("parameters", "standard_errors")
_ARRAYS = ("suction", "water", "weights", "covariance")
_AS_THEY_ARE = ("model", "interval_method", "warnings", "kind")
_FIELDS = ("sample", *_AS_THEY_ARE, *_NUMBERS, "air_entry_interval", *_NUMBERS_BY_NAME, "free", *_ARRAYS)


class Stored(NamedTuple):
    outcomes: list[Fit | Failure]
    single: bool
    """Whether one result was saved by itself, and not as one of many."""


def dumps(outcomes: Iterable[Fit | Failure], single: bool) -> str:
    outcomes = list(outcomes)
    evaluators = [outcome._evaluator for outcome in outcomes if isinstance(outcome, Fit)]
    document = {
        "format": FORMAT,
        "version": VERSION,
        "single": single,
        "specs": {evaluator.name: evaluator.model.spec for evaluator in evaluators if not evaluator.built_in},
        "results": [encode(outcome) for outcome in outcomes],
    }
    return json.dumps(document, allow_nan=False) + "\n"


def read(path: PathLike) -> Stored:
    try:
        document = json.loads(Path(path).read_bytes())
        if document["format"] != FORMAT:
            raise ValueError
        if document["version"] > VERSION:
            raise InputError(f"{path}: version {document['version']} needs a newer airentry; this one reads {VERSION}")
        outcomes = [_decode(stored, document["specs"], str(path)) for stored in document["results"]]
        return Stored(outcomes, document["single"] and isinstance(outcomes[0], Fit))
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(f"{path}: this is not a whole file of results saved by airentry") from None


def encode(outcome: Fit | Failure) -> dict[str, Any]:
    names = _FIELDS if isinstance(outcome, Fit) else ("sample", "model", "error")
    return {name: _plain(getattr(outcome, name)) for name in names}


def _plain(value: Any) -> Any:
    """JSON has no infinity or NaN, so they are written as the strings "inf" and "nan"."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    is_finite = isinstance(value, float) and math.isfinite(value)
    return value if value is None or isinstance(value, str | int) or is_finite else str(value)


def _decode(stored: dict[str, Any], specs: dict[str, str], file: str) -> Fit | Failure:
    sample, model = _hashable(stored["sample"]), stored["model"]
    if "error" in stored:
        return Failure(sample, model, stored["error"])

    fields: dict[str, Any] = {name: stored[name] for name in _AS_THEY_ARE}
    fields |= {name: float(stored[name]) for name in _NUMBERS}
    fields |= {name: {key: float(value) for key, value in stored[name].items()} for name in _NUMBERS_BY_NAME}
    fields |= {name: None if stored[name] is None else np.array(stored[name], dtype=float) for name in _ARRAYS}
    free = tuple(stored["free"])
    fields["covariance"] = fields["covariance"].reshape(len(free), len(free))
    low, high = map(float, stored["air_entry_interval"])
    evaluator = catalogue.from_spec(specs[model], file) if model in specs else catalogue.built_in(model)
    return Fit(sample=sample, free=free, air_entry_interval=(low, high), _evaluator=evaluator, **fields)


def _hashable(name: Any) -> Any:
    """JSON has turned a sample's tuple into a list."""
    return tuple(map(_hashable, name)) if isinstance(name, list) else name
