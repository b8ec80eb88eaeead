"""Find a model's generated module, from its name, its YAML file or the module itself."""

import difflib
import importlib
import inspect
import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

from . import generated
from ._errors import InputError
from ._units import KILOPASCALS, linear
from .generated._model import Parameter
from .generated._types import Array

ModelLike = str | os.PathLike[str] | ModuleType
LEVELS = ("saturated", "residual")
DEFAULT_MODEL = "van_genuchten_mualem"

_by_spec: dict[str, "Evaluator"] = {}


class Evaluator:
    """A generated module, called with parameters by name. It pickles, so that it can go to another process."""

    def __init__(self, module: ModuleType) -> None:
        self.module = module
        self.model = module.MODEL
        self.name: str = self.model.name
        self.declared: tuple[Parameter, ...] = self.model.parameters
        self.scaled: bool = self.model.gives == "effective_saturation"
        """Whether the fit adds the two levels: water = residual + (saturated - residual) * F."""
        self.has_tangent = hasattr(module, "air_entry_value")
        self.built_in = self.name in generated.MODELS and _built_in(self.name).MODEL.spec == self.model.spec

    def __reduce__(self) -> tuple[Any, ...]:
        return (find, (self.name,)) if self.built_in else (from_spec, (self.model.spec, self.name))

    def call(self, function: str, parameters: Mapping[str, Any], *leading: Any) -> Any:
        return getattr(self.module, function)(*leading, *(parameters[one.name] for one in self.declared))

    def water(self, suction: Any, parameters: Mapping[str, Any]) -> Any:
        return self.to_water(self.call(self.model.gives, parameters, suction), parameters)

    def to_water(self, value: Any, parameters: Mapping[str, Any]) -> Any:
        return parameters["residual"] + self.span(parameters) * value if self.scaled else value

    def span(self, parameters: Mapping[str, Any]) -> Any:
        """What turns a change in the formula's value into a change in water content."""
        return parameters["saturated"] - parameters["residual"] if self.scaled else 1.0

    def water_gradient(self, suction: Array, parameters: Mapping[str, Any]) -> dict[str, Array]:
        value, *changes = self.call("value_and_gradient", parameters, suction)
        gradient = {
            one.name: self.span(parameters) * change for one, change in zip(self.declared, changes, strict=True)
        }
        return gradient | ({"saturated": value, "residual": 1 - value} if self.scaled else {})

    def solved(self, parameters: Mapping[str, float]) -> dict[str, float]:
        """The unknowns of the spec's relations that follow from the parameters alone, such as Mualem's m."""
        solvers = {
            name.removeprefix("solve_"): one for name, one in vars(self.module).items() if name.startswith("solve_")
        }
        needs = {
            name: [need.removesuffix("_") for need in inspect.signature(one).parameters]
            for name, one in solvers.items()
        }
        return {
            name: float(solver(*(parameters[need] for need in needs[name])))
            for name, solver in solvers.items()
            if parameters.keys() >= set(needs[name])
        }

    def converted(self, parameters: Mapping[str, float], unit: str) -> dict[str, Any]:
        """The parameters for suction in `unit`, and their units."""
        factors, base = self.factors(parameters, unit), linear(unit)
        return {
            "parameters": {name: value * factors.get(name, 1) for name, value in parameters.items()},
            "parameter_units": {
                one.name: one.unit.replace("kPa", f"({base})" if "/" in base else base)
                for one in self.declared
                if one.unit
            },
        }

    def factors(self, parameters: Mapping[str, float], unit: str) -> dict[str, float]:
        """What each declared parameter is multiplied by when suction is in `unit`."""
        return {one.name: KILOPASCALS[linear(unit)] ** -one.power_at(parameters) for one in self.declared}


def models() -> list[str]:
    """The names of the built-in models."""
    return list(generated.MODELS)


def find(model: ModelLike) -> Evaluator:
    if isinstance(model, ModuleType):
        if not hasattr(model, "MODEL"):
            raise InputError(f"the module {model.__name__} is not one that `airentry generate` wrote for a model")
        return _remember(model)
    if not isinstance(model, str | os.PathLike):
        raise InputError("a model is a name, the path of a YAML file or a generated module")
    name = os.fspath(model)
    if is_spec_file(name):
        from .derive.language.document import SpecError, read_text

        try:
            return from_spec(read_text(Path(name)), name)
        except SpecError as error:
            raise InputError(str(error)) from None
    return _remember(_built_in(resolve(name)))


def is_spec_file(name: str) -> bool:
    return name.lower().endswith((".yaml", ".yml"))


def resolve(name: str) -> str:
    """The built-in model that a name or alias stands for."""
    name = generated.ALIASES.get(name, name)
    if name not in generated.MODELS:
        nearest = difflib.get_close_matches(name.lower(), generated.MODELS, n=1, cutoff=0.5)
        hint = f"did you mean '{nearest[0]}'? " if nearest else ""
        raise InputError(f"there is no model '{name}'; {hint}`airentry models` lists them, or give a .yaml file")
    return name


def from_spec(text: str, file: str) -> Evaluator:
    """Derive a model from its YAML text, once in a process."""
    if text not in _by_spec:
        from .derive import generate
        from .derive.language import spec

        try:
            compiled = generate.compile_spec(spec.read(text, file))
        except spec.SpecError as error:
            raise InputError(str(error)) from None
        for doubt in compiled.doubts:
            warnings.warn(f"{file}: {doubt}", stacklevel=2)
        _by_spec[text] = Evaluator(compiled.module)
    return _by_spec[text]


def _remember(module: ModuleType) -> Evaluator:
    if module.MODEL.spec not in _by_spec:
        _by_spec[module.MODEL.spec] = Evaluator(module)
    return _by_spec[module.MODEL.spec]


def _built_in(name: str) -> ModuleType:
    return importlib.import_module(f"{generated.__name__}.{name}")
