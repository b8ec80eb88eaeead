"""Find a model, from its name, its YAML file or its generated module."""

import difflib
import os
import re
import textwrap
import warnings
from collections.abc import Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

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
        raise InputError(f"a spec is YAML text, a dict or the path of a YAML file, not {type(spec).__name__}")
    text = os.fspath(spec)
    if isinstance(spec, os.PathLike) or ("\n" not in text and is_spec_file(text)):
        return from_spec(modules.read_spec(Path(text)), text).module
    return from_spec(textwrap.dedent(text), "the spec").module


def _from_dict(entries: Mapping[str, Any]) -> Evaluator:
    text = modules.spec_text(entries)
    try:
        return from_spec(text, "the dict")
    except InputError as error:
        # Nobody has seen the lines of this text, so the entry itself is shown.
        lines = ["", *(line.strip() for line in text.split("\n"))]
        message = re.sub(r"^the dict, line (\d+)", lambda found: f"the dict, at `{lines[int(found[1])]}`", str(error))
        raise InputError(message) from None


def find(model: ModelLike) -> Evaluator:
    if isinstance(model, ModuleType):
        if not hasattr(model, "MODEL"):
            raise InputError(f"the module {model.__name__} is not one that `airentry generate` wrote for a model")
        return evaluator_of(model)
    if not isinstance(model, str | os.PathLike):
        raise InputError("a model is a name, the path of a YAML file or a generated module")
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
        nearest = difflib.get_close_matches(name.lower(), MODELS, n=1, cutoff=0.5)
        hint = f"did you mean '{nearest[0]}'? " if nearest else ""
        raise InputError(f"there is no model '{name}'; {hint}`airentry models` lists them, or give a .yaml file")
    return evaluator_of(modules.built_in(name))


def from_spec(text: str, file: str) -> Evaluator:
    """Derive a model from its YAML text. The compiler's doubts are given as warnings, the first time."""
    module, doubts = modules.derived(text, file)
    if text not in _warned_of:
        _warned_of.add(text)
        for doubt in doubts:
            warnings.warn(f"{file}: {doubt}", stacklevel=2)
    return evaluator_of(module)
