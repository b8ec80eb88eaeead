"""Results as versioned JSON. A user's model is stored as its spec, never as code."""

import json
import math
from collections.abc import Hashable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from .._core import catalogue, omissions
from .._core.errors import InputError
from .._core.evaluator import Evaluator
from .._core.results import Failure
from .._core.types import PathLike
from .._messages.message import placed
from . import codec, stored_messages
from .files import write_atomically

FORMAT = "airentry-results"
VERSION = 3
"""A file is written in the earliest version that can hold it, so that earlier releases open what they can.

Version 1 has plain fits alone, with one formula to a name. Version 3 adds the posterior of a comparison.
"""

_PLAIN_FIT = "fit"
_AGREEMENT = 1e-6  # relative, between a stored air-entry value and that of the stored parameters

_KINDS: dict[str, type["Storable"]] = {}


class Storable:
    """A result that can be saved. A class names itself in files by `stored_as`."""

    def __init_subclass__(cls, stored_as: str | None = None) -> None:
        if stored_as:
            _KINDS[stored_as] = cls

    def save(self, path: PathLike) -> None:
        """Store the whole result as versioned JSON, for `airentry.load`.

        Args:
            path: The file, which is replaced whole or not at all.

        Example:
            >>> airentry.fit(*airentry.read("examples/loam.csv")["loam"]).save("loam.json")
        """
        write_atomically(Path(path), dumps({getattr(self, "sample", None): self}, single=True).encode())

    def _format_version(self) -> int:
        return 2

    def _air_entries(self) -> list[tuple[float, float]]:
        """Each air-entry value that it holds itself as a number, beside the one that follows from the parameters."""
        return []

    def _verify(self) -> None:
        """Use the result once, so that a damaged one fails as it is loaded and not later."""
        repr(self)


class Stored(NamedTuple):
    outcomes: dict[Hashable, Any]
    single: bool
    """Whether one result was saved by itself, and not as one of many."""


def dumps(outcomes: Mapping[Any, Storable | Failure], single: bool) -> str:
    keys: dict[str, tuple[str, Evaluator]] = {}  # by the text of each spec

    def key_of(evaluator: Evaluator) -> str:
        namesakes = sum(other.name == evaluator.name for _, other in keys.values())
        key = f"{evaluator.name}#{namesakes + 1}" if namesakes else evaluator.name
        return keys.setdefault(evaluator.model.spec, (key, evaluator))[0]

    entries = [_entry(sample, outcome, key_of) for sample, outcome in outcomes.items()]
    is_plain = not any("type" in entry for entry in entries) and all(key == own.name for key, own in keys.values())
    needs = [own._format_version() for own in outcomes.values() if isinstance(own, Storable)]  # noqa: SLF001
    document = {
        "format": FORMAT,
        "version": 1 if is_plain else max(needs),
        "single": single,
        "specs": {key: text for text, (key, evaluator) in keys.items() if not evaluator.built_in},
        "results": stored_messages.with_meanings(entries),
    }
    return json.dumps(document, allow_nan=False) + "\n"


def are_equal(one: Storable, other: Any) -> bool:
    return type(one) is type(other) and len({dumps({None: own}, True) for own in (one, other)}) == 1


def read(path: PathLike) -> Stored:
    try:
        return loads(Path(path).read_bytes(), str(path))
    except OSError as error:
        raise InputError.of("cannot_open", place=str(path), cause=error.strerror) from None


def loads(content: bytes, path: str) -> Stored:
    """`path` is for messages."""
    try:
        document = json.loads(content, object_hook=stored_messages.revived)
        if document["format"] != FORMAT:
            raise ValueError
        if document["version"] > VERSION:
            raise InputError.of("saved_by_later_release", place=path, version=document["version"], known=VERSION)
        outcomes = dict(_outcome(entry, document["specs"], path) for entry in document["results"])
        return Stored(outcomes, document["single"] and isinstance(next(iter(outcomes.values())), Storable))
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError, StopIteration):
        raise InputError.of("damaged_results", place=path) from None


def _entry(sample: Hashable, outcome: Storable | Failure, key_of: Any) -> dict[str, Any]:
    name = codec.encode(sample, key_of)
    entry = {"sample": name} | codec.encode(outcome, key_of)
    if entry["sample"] != name:  # results that were merged under new names
        entry["key"] = name
    kind = next((kind for kind, known in _KINDS.items() if type(outcome) is known), _PLAIN_FIT)
    return entry if kind == _PLAIN_FIT else {"type": kind, **entry}


def _outcome(entry: dict[str, Any], specs: dict[str, str], file: str) -> tuple[Hashable, Storable | Failure]:
    def model_of(key: str) -> Evaluator:
        return catalogue.from_spec(specs[key], file) if key in specs else catalogue.built_in(key.partition("#")[0])

    sample = codec.hashable(entry.get("key", entry["sample"]))
    if "error" in entry:
        return sample, codec.decode(entry, Failure, model_of)
    if "type" not in entry:
        entry = {"evaluator": entry["model"]} | entry  # release 1 had only the name
    result: Storable = codec.decode(entry, _KINDS[entry.get("type", _PLAIN_FIT)], model_of)
    try:
        _check(result)
    except InputError as error:
        raise InputError(placed(error.message, file if sample is None else f"{file}: {sample}")) from None
    return sample, result


def _check(result: Storable) -> None:
    parts = list(_storables_in(result))
    for stored, derived in (pair for part in parts for pair in part._air_entries()):  # noqa: SLF001
        if not (math.isclose(stored, derived, rel_tol=_AGREEMENT) or (math.isnan(stored) and math.isnan(derived))):
            raise InputError.of("changed_air_entry", stored=stored, derived=derived)
    for part in parts:
        part._verify()  # noqa: SLF001
        omissions.recorded(part)


def _storables_in(value: Any) -> Iterator[Storable]:
    """A result, and every result that it is made of."""
    if isinstance(value, Storable):
        yield value
        yield from _storables_in(vars(value))
    elif isinstance(value, dict):
        yield from _storables_in(list(value.values()))
    elif isinstance(value, list | tuple):
        for part in value:
            yield from _storables_in(part)
