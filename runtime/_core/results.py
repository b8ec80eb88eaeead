"""A fit as plain data, with what follows from its numbers. `_retention` adds its tables, plots and files."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._messages import Message
from .._messages.message import as_record
from . import evidence, tangents
from . import measured as readings
from .errors import InputError
from .evaluator import Evaluator, Parameters
from .inverse import Invertible
from .statistics import student
from .types import Array, Record
from .units import to_kilopascals

_COMPLEX_STEP = 1e-30  # f(x + ih) = f(x) + ih f'(x), with no subtraction to lose digits in


@dataclass(frozen=True)
class Failure:
    """A sample that gave no result, and why."""

    sample: Hashable
    model: str
    error: Message

    def to_dict(self, unit: str = "kPa") -> Record:
        """The sample, the model and the error. `unit` is accepted so that it can be called as a result's is."""
        messages = [as_record("error", self.error)]
        return {"sample": self.sample, "model": self.model, "error": str(self.error), "messages": messages}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit(Invertible):
    """One fitted curve. Suctions and parameters are in kPa, and water content is a fraction."""

    sample: Hashable
    model: str
    parameters: dict[str, float]
    standard_errors: dict[str, float]
    """Zero for a fixed parameter, and infinite for one that the data do not determine at all."""
    air_entry_value: float
    air_entry_interval: tuple[float, float]
    """95%, by the `interval_method` "linearised" or "bootstrap"."""
    interval_method: str
    sse: float
    rmse: float
    r_squared: float
    aicc: float
    bic: float
    warnings: list[Message]
    remarks: list[Message] = field(default_factory=list)
    """What is worth knowing, but is no reason for doubt."""
    residual_correlation: float = 0.0
    """Between neighbouring readings, as the errors and the interval allow for it. 0 where they count as independent."""
    free: tuple[str, ...]
    """The fitted parameters, in the order of `covariance`."""
    covariance: Array
    suction: Array
    water: Array
    weights: Array | None
    kind: str
    measured: dict[str, Array] = field(default_factory=dict)
    """At each point, what the model takes as measured, such as a void ratio. `parameters` has it for one curve."""
    _is_chosen: bool = False
    """Whether the user has chosen that curve. If not, it is the one through the wettest point."""
    _evaluator: Evaluator
    _degrees: float | None = None
    """Of freedom, with which the scatter is known. Release 1 stored none."""
    error: None = field(default=None, init=False)
    """None here, and the reason in a Failure."""

    @property
    def n_points(self) -> int:
        return len(self.suction)

    @property
    def _is_a_family(self) -> bool:
        """Of curves, one for each value of what was measured."""
        return not self._is_chosen and any(np.ptp(column) > 0 for column in self.measured.values())

    @property
    def correlations(self) -> dict[str, dict[str, float]]:
        """Between each two free parameters, as `correlations["alpha"]["n"]`."""
        with np.errstate(all="ignore"):
            scale = np.sqrt(np.diag(self.covariance))
            rows = np.clip(self.covariance / scale / scale[:, None], -1, 1).tolist()
        return {name: dict(zip(self.free, row, strict=True)) for name, row in zip(self.free, rows, strict=True)}

    @property
    def inflection(self) -> float:
        """The suction of the first steepest point on the log axis."""
        return float(self._evaluator.call("inflection", self.parameters)) if self._evaluator.has_tangent else np.nan

    @property
    def support(self) -> str:
        """How well the data support the air-entry value, if the model is right: good, fair, weak or none."""
        return evidence.word(self.air_entry_value, self.air_entry_interval, self.suction, self.warnings)

    @property
    def next_suction(self) -> float | None:
        """Where support is weak or none, the suction at which one more measurement would narrow the interval most."""
        can_help = evidence.is_doubtful(self.support) and 0 < self.air_entry_value < np.inf
        can_help &= not np.isnan(self.covariance).all()  # a converted curve was fitted to no measurement
        return evidence.most_telling([variance_after_measuring(self)], [1.0]) if can_help else None

    def predict(
        self, suction: ArrayLike, unit: str = "kPa", *, measured: Mapping[str, ArrayLike] | None = None
    ) -> Array:
        """The fitted curve.

        Args:
            suction: One suction or an array of them.
            unit: That of `suction`.
            measured: For a model with measured parameters: one value of each, or one for each suction. It is needed
                where they differed between the points.

        Returns:
            The water content at each, as a fraction.

        Example:
            >>> result = airentry.fit(*airentry.read("examples/loam.csv")["loam"])
            >>> result.predict([330, 15000], unit="cm").round(3)
            array([0.238, 0.071])
        """
        return self._evaluator.water(to_kilopascals(suction, unit), self._parameters_at(measured, np.shape(suction)))

    def confidence_band(
        self, suction: ArrayLike, unit: str = "kPa", *, measured: Mapping[str, ArrayLike] | None = None
    ) -> tuple[Array, Array]:
        """The pointwise 95% limits of the fitted curve. A new measurement can lie outside them.

        Args:
            suction: One suction or an array of them.
            unit: That of `suction`.
            measured: As for `predict`.

        Returns:
            The lowest and the highest water content at each.

        Example:
            >>> result = airentry.fit(*airentry.read("examples/loam.csv")["loam"])
            >>> low, high = result.confidence_band(33)
            >>> print(f"{low:.3f} to {high:.3f}")
            0.233 to 0.239
        """
        psi, parameters = to_kilopascals(suction, unit), self._parameters_at(measured, np.shape(suction))
        water = self._evaluator.water(psi, parameters)
        gradient = _water_gradient(self, np.broadcast_to(psi, np.shape(water)), parameters)
        variance = np.einsum("i...,ij,j...->...", gradient, self.covariance, gradient)
        reach = self._student * np.sqrt(np.maximum(variance, 0))
        return water - reach, water + reach

    def residual_point(self, tangent_at: float | None = None) -> tangents.ResidualPoint:
        """Where the tangent at the inflection meets a second one, drawn to the dry tail.

        Args:
            tangent_at: The suction in kPa at which the second tangent touches. By default that is where the slope
                on the log axis has fallen to a tenth of its steepest, or else where it is flattest short of 1e6 kPa.

        Returns:
            The point's suction and water content.

        Raises:
            FitError: If the two tangents do not meet between the places where they touch.

        Example:
            >>> result = airentry.fit(*airentry.read("examples/loam.csv")["loam"])
            >>> round(result.residual_point().suction)
            114
        """
        return tangents.residual_point(model_of(self), self.parameters, tangent_at)

    @property
    def _student(self) -> Any:
        """The standard errors that a 95% interval reaches to each side."""
        return student(self._degrees or self.n_points - len(self.free))

    def _parameters_at(self, measured: Mapping[str, ArrayLike] | None, shape: tuple[int, ...] = ()) -> Parameters:
        """With these measured values, which must suit suctions of that `shape`."""
        if measured is None and not self.measured:
            return self.parameters
        given = readings.checked(self._evaluator, {} if measured is None else measured, shape)
        lacking = [name for name, column in self.measured.items() if name not in given and np.ptp(column) > 0]
        if lacking and self._is_a_family:
            raise InputError.of("measured_value_needed", name=lacking[0])
        return self.parameters | given

    def _suction_at(self, water: Array) -> Array:
        return model_of(self).suction(water, self.parameters)

    def _errors_in(self, unit: str) -> dict[str, float]:
        factors = self._evaluator.factors(self.parameters, unit)
        errors = {name: error * factors.get(name, 1) for name, error in self.standard_errors.items()}
        for parameter in self._evaluator.declared:
            name = parameter.name
            # With a unit such as kPa**(-n), the converted value also carries the error of n.
            if callable(parameter.power) and factors[name] != 1 and np.isfinite(errors[name]):
                gradient = np.array([self._change_when_converted(name, unit, by) for by in self.free])
                errors[name] = float(np.sqrt(gradient @ self.covariance @ gradient))
        return errors

    def _change_when_converted(self, name: str, unit: str, by: str) -> float:
        """The derivative of one parameter, in `unit`, with respect to another in kPa."""
        step = _COMPLEX_STEP * (self.parameters[by] or 1)
        moved: dict[str, Any] = self.parameters | {by: self.parameters[by] + 1j * step}
        converted = moved[name] * self._evaluator.factors(moved, unit)[name]
        return float(converted.imag / step)


def model_of(fit: Fit) -> Evaluator:
    """For whatever takes a fit as one curve. It is no attribute, since those of a fit are all promised to users."""
    if fit._is_a_family:  # noqa: SLF001
        raise InputError.of("family_of_curves", names=list(fit.measured), first=next(iter(fit.measured)))
    return _evaluator_of(fit)


def _evaluator_of(fit: Fit) -> Evaluator:
    return fit._evaluator  # noqa: SLF001


def air_entry_gradient(fit: Fit, parameters: Parameters) -> Array:
    """Of ln(AEV) at these parameters, by each free one."""
    model = _evaluator_of(fit)
    changes = model.call("air_entry_log_gradient", parameters)
    by_name = {parameter.name: change for parameter, change in zip(model.declared, changes, strict=True)}
    return np.array([by_name.get(name, 0.0) for name in fit.free])


def multiple_of_error(fit: Fit) -> float:
    return fit._student  # noqa: SLF001


def variance_after_measuring(fit: Fit) -> Array:
    """That of ln(AEV), with one more point at each of the measurable suctions in turn."""
    of_air_entry = air_entry_gradient(fit, fit.parameters)
    of_water = _water_gradient(fit, evidence.MEASURABLE, fit.parameters)
    with np.errstate(all="ignore"):
        moved = fit.covariance @ of_water
        explained = (of_air_entry @ moved) ** 2 / ((of_water * moved).sum(axis=0) + fit.rmse**2)
        return of_air_entry @ fit.covariance @ of_air_entry - explained


def _water_gradient(fit: Fit, psi: Array, parameters: Parameters) -> Array:
    """A row for each free parameter."""
    by_name = _evaluator_of(fit).water_gradient(psi, parameters)
    return np.reshape([by_name.get(name, 0 * psi) for name in fit.free], (len(fit.free), *psi.shape))
