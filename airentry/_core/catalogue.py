"""Find a model, from its name, its YAML file or its generated module."""

import difflib
import os
import warnings
from pathlib import Path
from types import ModuleType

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
