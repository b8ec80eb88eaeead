"""The curves that a result leaves possible. A formula is worked out on them all, and their spread is its interval.

Every array has a row for each curve, or one row that stands for all.
"""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .._core.estimate import Estimate
from .._core.evaluator import Evaluator, Parameters
from .._core.results import Fit, model_of, multiple_of_error
from .._core.statistics import CONFIDENCE
from .._core.types import Array
from .._posterior import Posterior, steps
from ..conductivity import ConductivityResult
from ..conductivity._law import USUAL_CUTOFF, Law
from ..generated._model import RESIDUAL, SATURATED, Parameter

_STEP = 1e-5  # relative, in a central difference: its error and that of rounding are both near 1e-10
_AROUND_AIR_ENTRY = np.linspace(-3, 12, 301)  # in ln(suction), where a drawn curve's steepest point is sought


class Spread(NamedTuple):
    value: Array
    low: Array
    high: Array


class Curves(ABC):
    saturated: Array
    residual: Array | None
    air_entry: Array
    inflection: Array
    steepest_slope: Array

    @abstractmethod
    def water(self, suction: Array) -> Array: ...

    @abstractmethod
    def slope(self, suction: Array) -> Array:
        """Of the water content against ln(suction)."""

    @abstractmethod
    def relative_conductivity(self, suction: Array) -> Array: ...

    @abstractmethod
    def typical(self, values: Array) -> Array:
        """The value for the soil, from a row for each curve."""

    @abstractmethod
    def spread(self, values: Array, bounds: Parameter) -> Spread:
        """That value with its 95% interval."""


class NearFit(Curves):
    """The best fit, and then the same with each free parameter a little higher, and with each a little lower.

    Their differences are a formula's gradient, which the fit's covariance turns into an interval. The last two rows
    are the best fit with the ends of its air-entry interval. They widen it where a formula has a kink at air entry,
    which a gradient cannot see from afar.
    """

    def __init__(self, fit: Fit) -> None:
        self._fit, self._model = fit, model_of(fit)
        higher, lower = ([self._moved(name, direction) for name in fit.free] for direction in (1, -1))
        rows = [fit.parameters, *higher, *lower, fit.parameters, fit.parameters]
        self._steps = np.array([up[name] - down[name] for name, up, down in zip(fit.free, higher, lower, strict=True)])
        self._columns = {name: np.array([[row[name]] for row in rows], dtype=float) for name in fit.parameters}

        levels = {role: self._columns[name] for role, name in self._model.levels.items()}
        self.saturated = levels[SATURATED] if SATURATED in levels else self.water(np.zeros((1, 1)))
        self.residual = levels.get(RESIDUAL)
        if not self._model.has_tangent:  # so whatever needs one has no value, and the rest go on
            self.air_entry = self.inflection = self.steepest_slope = np.full_like(self.saturated, np.nan)
            return
        self.air_entry = self._model.call("air_entry_value", self._columns)
        self.air_entry[-2:, 0] = np.where(np.isnan(fit.air_entry_interval), fit.air_entry_value, fit.air_entry_interval)
        self.inflection, _, slope = self._model.call("inflection_point", self._columns)
        self.steepest_slope = self._model.span(self._columns) * slope

    def water(self, suction: Array) -> Array:
        return self._model.water(suction, self._columns)

    def slope(self, suction: Array) -> Array:
        slope, _ = self._model.call("log_derivatives", self._columns, suction)
        return self._model.span(self._columns) * slope

    def relative_conductivity(self, suction: Array) -> Array:
        if not self._model.has_tangent:
            return np.nan * self.saturated * suction
        if isinstance(self._fit, ConductivityResult):
            return Law(self._model, self._fit.theory).relative(suction, self._fit.cutoff, self._columns)
        return _predicted_conductivity(self._model, suction, self._columns)

    def typical(self, values: Array) -> Array:
        return values[0]

    def spread(self, values: Array, bounds: Parameter) -> Spread:
        """A quantity that must be positive is linearised in its logarithm, as the air-entry value is."""
        value = values[0]
        if not self._fit.n_points or self._fit.interval_method == "none":  # no data say how well it is known
            return Spread(value, value * np.nan, value * np.nan)
        is_logarithmic = bounds.lower == 0 and not bounds.closed[0]
        if is_logarithmic:
            factor = np.exp(self._reach(np.log(values)))
            low, high = value / factor, value * factor
        else:
            reach = self._reach(values)
            low, high = value - reach, value + reach
        ends = np.array([value, *np.clip([low, high], bounds.lower, bounds.upper), *values[-2:]])
        return Spread(value, np.fmin.reduce(ends), np.fmax.reduce(ends))

    def _reach(self, values: Array) -> Array:
        """Half the width of the linearised interval."""
        higher, lower = np.split(values[1:-2], 2)
        gradient = (higher - lower) / self._steps[:, None]
        variance = np.einsum("im,ij,jm->m", gradient, self._fit.covariance, gradient)
        is_open = ~np.isfinite(variance) & gradient.any(axis=0)  # it hangs on a parameter that the data leave open
        error = np.where(is_open, np.inf, np.sqrt(np.maximum(np.nan_to_num(variance), 0)))
        return multiple_of_error(self._fit) * error

    def _moved(self, name: str, direction: int) -> dict[str, float]:
        """Where that would pass a bound, the parameter stays, and the difference is one-sided."""
        best = self._fit.parameters
        size = max(abs(best[name]), 0.01 * np.fmin(self._fit.standard_errors[name], 1))  # since it may be zero
        moved = best | {name: best[name] + direction * _STEP * (size or 1)}
        try:
            self._model.water(1.0, moved)
        except ValueError:
            return best
        return moved


class Drawn(Curves):
    """The equally likely curves of a posterior."""

    def __init__(self, posterior: Posterior) -> None:
        self._curves = posterior.curves
        self.saturated = self._curves.saturated[:, None]
        families = self._curves.families
        has_residual = all(family.evaluator.scaled for family in families)
        self.residual = np.concatenate([family.residual for family in families])[:, None] if has_residual else None
        self.air_entry = self._spread_like(self._curves.air_entry, posterior.air_entry)[:, None]

    @property
    def inflection(self) -> Array:  # type: ignore[override]
        middles = (_AROUND_AIR_ENTRY[:-1] + _AROUND_AIR_ENTRY[1:]) / 2
        return (self._curves.air_entry * np.exp(middles[self._main_step.touch]))[:, None]

    @property
    def steepest_slope(self) -> Array:  # type: ignore[override]
        return -self._main_step.slope[:, None]

    def water(self, suction: Array) -> Array:
        return self._curves.water_of_each(suction)

    def slope(self, suction: Array) -> Array:
        drier, wetter = (self.water(suction * np.exp(step)) for step in (_STEP, -_STEP))
        return (drier - wetter) / (2 * _STEP)

    def relative_conductivity(self, suction: Array) -> Array:
        """Of each curve's formula, without its small departure."""
        parts = []
        for family, own in self._curves.by_family(suction):
            columns = {name: values[:, None] for name, values in family.parameters.items()}
            stretch = family.stretch[:, None]
            parts.append(_predicted_conductivity(family.evaluator, own / stretch, columns, USUAL_CUTOFF / stretch))
        return np.concatenate(parts)

    def typical(self, values: Array) -> Array:
        return self._quantiles(values)[0]

    def spread(self, values: Array, bounds: Parameter) -> Spread:
        return Spread(*self._quantiles(values))

    @cached_property
    def _main_step(self) -> steps.Step:
        water = self.water(self._curves.air_entry[:, None] * np.exp(_AROUND_AIR_ENTRY))
        return steps.main_step(_AROUND_AIR_ENTRY, water, self._curves.saturated)

    @staticmethod
    def _quantiles(values: Array) -> Array:
        """The median and the two ends, over the curves that have a value, if most do."""
        is_defined = np.isnan(values).mean(axis=0) < 0.5
        shares = [0.5, (1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2]
        finite = np.clip(np.where(is_defined, values, 0), -1e300, 1e300)  # or numpy interpolates inf - inf
        found = np.nanquantile(finite, shares, axis=0, method="weibull")
        return np.where(is_defined, np.where(abs(found) > 1e290, np.sign(found) * np.inf, found), np.nan)

    @classmethod
    def _spread_like(cls, own: Array, whole: Estimate) -> Array:
        """The few curves' air-entry values, moved so that they have the median and the interval of them all."""
        logs = np.log(own)
        middle, low, high = cls._quantiles(logs[:, None])[:, 0]
        target = np.log([whole.interval[0], whole.value, whole.interval[1]])
        return np.exp(logs + np.interp(logs, [low, middle, high], target - [low, middle, high]))


def _predicted_conductivity(model: Evaluator, suction: Array, columns: Parameters, cutoff: Any = USUAL_CUTOFF) -> Array:
    """By the model's usual theory, with the `cutoff` only where that needs one."""
    law = Law.of(model, None)
    values = {name: np.float64(value) for name, value in law.usual.items()} | dict(columns)
    return law.relative(suction, cutoff * law.diverges(values), values)
