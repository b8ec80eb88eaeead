"""Results as versioned JSON. A user's model is stored as its spec, never as code."""

import dataclasses
import json
import math
from pathlib import Path as FilePath
from typing import Any

import numpy as np

from ._catalogue import find, from_spec, resolve
from ._errors import InputError
from ._output.files import write_atomically
from ._result import Failure, FitResult, Path, Results

FORMAT = "airentry-results"
VERSION = 1

_ARRAYS = ("covariance", "suction", "water", "weights")
_FIELDS = [one.name for one in dataclasses.fields(FitResult) if one.name not in ("_evaluator", "error")]


def save(results: FitResult | Results, path: Path) -> None:
    write_atomically(FilePath(path), dumps(results).encode())


def dumps(results: FitResult | Results) -> str:
    every = [results] if isinstance(results, FitResult) else list(results.values())
    own = [one._evaluator for one in every if isinstance(one, FitResult) and not one._evaluator.built_in]
    document = {
        "format": FORMAT,
        "version": VERSION,
        "single": isinstance(results, FitResult),
        "specs": {evaluator.name: evaluator.model.spec for evaluator in own},
        "results": [encode(one) for one in every],
    }
    return json.dumps(document, allow_nan=False) + "\n"


def load(path: Path) -> FitResult | Results:
    """Read what `save` or `airentry fit --save` wrote."""
    try:
        document = json.loads(FilePath(path).read_bytes())
        if document["format"] != FORMAT:
            raise ValueError
        if document["version"] > VERSION:
            raise InputError(f"{path}: version {document['version']} needs a newer airentry; this one reads {VERSION}")
        every = [_decode(stored, document["specs"], str(path)) for stored in document["results"]]
        if document["single"] and isinstance(every[0], FitResult):
            return every[0]
        return Results({one.sample: one for one in every})
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(f"{path}: this is not a whole file of results saved by airentry") from None


def encode(result: FitResult | Failure) -> dict[str, Any]:
    names = _FIELDS if isinstance(result, FitResult) else ("sample", "model", "error")
    return {name: _plain(getattr(result, name)) for name in names}


def _plain(value: Any) -> Any:
    """JSON has no infinity or NaN, so they are written as the strings "inf" and "nan"."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if value is None or isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return str(value)


def _decode(stored: dict[str, Any], specs: dict[str, str], file: str) -> FitResult | Failure:
    sample, model = _hashable(stored["sample"]), stored["model"]
    if "error" in stored:
        return Failure(sample, model, stored["error"])
    fields: dict[str, Any] = {name: stored[name] for name in _FIELDS} | {
        "sample": sample,
        "free": tuple(stored["free"]),
    }
    fields |= {name: float(stored[name]) for name in ("air_entry_value", "sse", "rmse", "r_squared", "aicc", "bic")}
    fields |= {
        name: {key: float(value) for key, value in stored[name].items()} for name in ("parameters", "standard_errors")
    }
    fields |= {name: None if stored[name] is None else np.array(stored[name], dtype=float) for name in _ARRAYS}
    fields["covariance"] = fields["covariance"].reshape((len(stored["free"]),) * 2)
    fields["air_entry_interval"] = tuple(map(float, stored["air_entry_interval"]))
    return FitResult(**fields, _evaluator=from_spec(specs[model], file) if model in specs else find(resolve(model)))


def _hashable(name: Any) -> Any:
    return tuple(map(_hashable, name)) if isinstance(name, list) else name
