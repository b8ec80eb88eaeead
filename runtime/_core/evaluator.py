"""A generated module, as the runtime calls it."""

from collections.abc import Mapping
from functools import cache, cached_property
from types import ModuleType
from typing import Any

import numpy as np

from ..generated import MODELS
from ..generated._conductivity import Conductivity
from ..generated._model import LEVELS, RESIDUAL, SATURATED, Model, Parameter
from . import modules
from .errors import InputError
from .inverse import by_bisection
from .types import Array, Record
from .units import KILOPASCALS, linear

Parameters = Mapping[str, Any]
"""By name: numbers, or arrays that broadcast."""

_CONDUCTIVITY = "_CONDUCTIVITY"  # what a generated module offers to the runtime, and not to users


class Evaluator:
    """Calls a module's functions with parameters by name. It pickles, so that it can go to another process."""

    def __init__(self, module: ModuleType) -> None:
        self.module = module
        self.model: Model = module.MODEL
        self.name = self.model.name
        self.scaled = self.model.gives == "effective_saturation"
        """Whether the fit adds the two levels: water = residual + (saturated - residual) * F."""
        self.has_tangent = hasattr(module, "air_entry_value")
        self.may_rise = getattr(self.model, "may_rise", False)  # format 1 refused such curves
        self.built_in = self.name in MODELS and modules.built_in(self.name).MODEL.spec == self.model.spec

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.name, None if self.built_in else self.model.spec)

    @cached_property
    def declared(self) -> tuple[Parameter, ...]:
        """The formula's own parameters."""
        # Where the fit adds the levels, none of them can have a role, so format 1 says all that a fit needs.
        model = self.model if self.scaled else self._current_model
        return tuple(Parameter(**vars(parameter)) for parameter in model.parameters)

    @cached_property
    def measured(self) -> dict[str, Parameter]:
        """Those that are read with each point, by name."""
        return {parameter.name: parameter for parameter in self.declared if parameter.measured}

    @cached_property
    def levels(self) -> dict[str, str]:
        """The names of the saturated and the residual level, by role, as far as the model has them."""
        if self.scaled:
            return {role: role for role in LEVELS}
        names = {parameter.role: parameter.name for parameter in self.declared}
        return {role: names[role] for role in LEVELS if role in names}

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Of every parameter of a fit, in the order in which results list them."""
        # Levels under their usual names come first, whether the fit adds them or the formula has them.
        leading = [name for role, name in self.levels.items() if name == role]
        return tuple(dict.fromkeys([*leading, *(parameter.name for parameter in self.declared)]))

    @cached_property
    def conductivity(self) -> Conductivity:
        """A package of an earlier release has none, so it is derived from the spec that the package holds."""
        if not self.has_tangent:
            raise InputError.of("no_saturated_level", model=self.name)
        is_current = hasattr(self.module, _CONDUCTIVITY)
        return getattr(self.module if is_current else modules.derived(self.model.spec, self.name).module, _CONDUCTIVITY)

    @property
    def _current_model(self) -> Model:
        """A package of format 1 says nothing of roles or relations, so they are derived from the spec that it holds."""
        if hasattr(self.model, "format"):
            return self.model
        return modules.derived(self.model.spec, self.name).module.MODEL

    def call(self, function: str, parameters: Parameters, *leading: Any) -> Any:
        """A function of the module. The `leading` arguments, such as suction, come before the parameters."""
        return getattr(self.module, function)(*leading, *(parameters[parameter.name] for parameter in self.declared))

    def value(self, suction: Any, parameters: Parameters) -> Any:
        """The formula's own value."""
        return self.call(self.model.gives, parameters, suction)

    def water(self, suction: Any, parameters: Parameters) -> Any:
        return self.to_water(self.value(suction, parameters), parameters)

    def suction(self, water: Array, parameters: Parameters) -> Array:
        """The inverse of `water`, and NaN where the curve is never so wet or so dry."""
        if not (self.scaled and hasattr(self.module, "suction")):
            return by_bisection(lambda suction: self.water(suction, parameters), water)
        value = (water - parameters[RESIDUAL]) / self.span(parameters)
        is_possible = (parameters[RESIDUAL] <= water) & (water <= parameters[SATURATED])
        return self.call("suction", parameters, np.where(is_possible, np.minimum(value, 1), np.nan))

    def to_water(self, value: Any, parameters: Parameters) -> Any:
        return parameters[RESIDUAL] + self.span(parameters) * value if self.scaled else value

    def saturated_water(self, parameters: Parameters) -> float:
        """The level at which the tangent construction ends."""
        if SATURATED in self.levels:
            return float(parameters[self.levels[SATURATED]])
        return float(self.water(0.0, parameters))

    def water_gradient(self, suction: Array, parameters: Parameters) -> dict[str, Array]:
        """The derivative of water content with respect to each parameter."""
        value, *changes = self.call("value_and_gradient", parameters, suction)
        span = self.span(parameters)
        gradient = {parameter.name: span * change for parameter, change in zip(self.declared, changes, strict=True)}
        if self.scaled:
            gradient |= {SATURATED: value, RESIDUAL: 1 - value}
        return gradient

    def solved(self, parameters: Parameters) -> dict[str, float]:
        """The unknowns of the spec's relations that follow from the parameters alone, such as Mualem's m."""
        return {
            relation.unknown: float(relation.solve(*(parameters[name] for name in relation.needs)))
            for relation in self._current_model.relations
            if parameters.keys() >= set(relation.needs)
        }

    def converted(self, parameters: Parameters, unit: str) -> Record:
        """The parameters for suction in `unit`, and their units."""
        factors = self.factors(parameters, unit)
        base = f"({linear(unit)})" if "/" in linear(unit) else linear(unit)
        units = {parameter.name: parameter.unit.replace("kPa", base) for parameter in self.declared if parameter.unit}
        return {
            "parameters": {name: value * factors.get(name, 1) for name, value in parameters.items()},
            "parameter_units": units | dict.fromkeys(self.not_convertible(unit), "for psi in kPa"),
        }

    def not_convertible(self, unit: str) -> list[str]:
        """The parameters that would have other values for suction in `unit`, but have no unit to convert them by."""
        if KILOPASCALS[linear(unit)] == 1:
            return []
        return [parameter.name for parameter in self._current_model.parameters if parameter.tied_to_kilopascals]

    def factors(self, parameters: Parameters, unit: str) -> dict[str, Any]:
        """What each declared parameter is multiplied by when suction is in `unit`."""
        kilopascals = KILOPASCALS[linear(unit)]
        return {parameter.name: kilopascals ** -parameter.power_at(parameters) for parameter in self.declared}

    def span(self, parameters: Parameters) -> Any:
        """What turns a change in the formula's value into a change in water content."""
        return parameters[SATURATED] - parameters[RESIDUAL] if self.scaled else 1.0


@cache
def evaluator_of(module: ModuleType) -> Evaluator:
    return Evaluator(module)


def _unpickled(name: str, spec: str | None) -> Evaluator:
    return evaluator_of(modules.built_in(name) if spec is None else modules.derived(spec, name).module)
