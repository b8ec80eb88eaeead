"""Find a model, from its name, its YAML file or its generated module."""

import difflib
import os
import textwrap
import warnings
from collections.abc import Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

from .._messages.message import Message, placed, unplaced
from ..generated import ALIASES, MODELS
from . import modules
from .errors import InputError
from .evaluator import Evaluator, evaluator_of
from .types import PathLike

ModelLike = PathLike | ModuleType
DEFAULT_MODEL = "van_genuchten_mualem"

_warned_of: set[str] = set()


def models() -> list[str]:
    """The names of the built-in models. docs/reference.md has their formulas.

    Returns:
        The names in alphabetical order. Each can be given as a `model`.

    Example:
        >>> "kosugi" in airentry.models()
        True
    """
    return list(MODELS)


def define(spec: str | Mapping[str, Any] | PathLike) -> ModuleType:
    """Derive a model in this process, as `airentry generate` would, but without an output folder.

    The result is kept in the user's cache, so that it is derived only once. Several threads may call this at once; they
    take turns.

    Args:
        spec: YAML text, a dict with the same keys, or the path of a YAML file. docs/models.md describes the keys.

    Returns:
        A module like those of `airentry.generated`, which can be given wherever a `model` is asked for.

    Raises:
        InputError: The spec has a mistake, or its curve is no retention curve.

    Example:
        >>> weibull = airentry.define({
        ...     "name": "weibull",
        ...     "formula": "exp(-(psi/a)**n)",
        ...     "parameters": {"a": {"unit": "kPa", "above": 0}, "n": {"above": 0}},
        ... })
        >>> round(float(weibull.air_entry_value(a=10, n=2)), 3)
        4.235
    """
    if isinstance(spec, Mapping):
        return _from_dict(spec).module
    if not isinstance(spec, str | os.PathLike):
        raise InputError.of("not_a_spec", type=type(spec).__name__)
    text = os.fspath(spec)
    if isinstance(spec, os.PathLike) or ("\n" not in text and is_spec_file(text)):
        return from_spec(modules.read_spec(Path(text)), text).module
    return from_spec(textwrap.dedent(text), "the spec").module


def _from_dict(entries: Mapping[str, Any]) -> Evaluator:
    text = modules.spec_text(entries)
    try:
        return from_spec(text, "the dict")
    except InputError as error:
        if (place := error.message.values.get("place")) is None:
            raise
        # Nobody has seen the lines of this text, so the entry itself is shown.
        entry = text.split("\n")[place.values["line"] - 1].strip()
        raise InputError(placed(unplaced(error.message), Message("entry_of_dict", entry=entry))) from None


def find(model: ModelLike) -> Evaluator:
    if isinstance(model, ModuleType):
        if not hasattr(model, "MODEL"):
            raise InputError.of("not_a_generated_module", name=model.__name__)
        return evaluator_of(model)
    if not isinstance(model, str | os.PathLike):
        raise InputError.of("not_a_model")
    name = os.fspath(model)
    if is_spec_file(name):
        return from_spec(modules.read_spec(Path(name)), name)
    return built_in(name)


def as_model(evaluator: Evaluator) -> ModelLike:
    """What a user would give for it: a built-in model's name, or else the module."""
    return evaluator.name if evaluator.built_in else evaluator.module


def is_spec_file(name: str) -> bool:
    return name.lower().endswith((".yaml", ".yml"))


def built_in(name: str) -> Evaluator:
    """The built-in model that a name or alias stands for."""
    name = ALIASES.get(name, name)
    if name not in MODELS:
        if nearest := difflib.get_close_matches(name.lower(), MODELS, n=1, cutoff=0.5):
            raise InputError.of("misspelt_model", name=name, nearest=nearest[0])
        raise InputError.of("unknown_model", name=name)
    return evaluator_of(modules.built_in(name))


def from_spec(text: str, file: str) -> Evaluator:
    """Derive a model from its YAML text. The compiler's doubts are given as warnings, the first time."""
    module, doubts = modules.derived(text, file)
    if text not in _warned_of:
        _warned_of.add(text)
        for doubt in doubts:
            warnings.warn(Message("doubt_in_spec", place=file, doubt=doubt), stacklevel=2)
    return evaluator_of(module)
