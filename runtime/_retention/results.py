"""A fit as users hold it, with its description."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Self

import numpy as np

from .._core import evidence
from .._core.errors import FitError, InputError
from .._core.results import Failure, Fit, air_entry_gradient, model_of
from .._core.types import Array
from .._core.units import linear
from .._messages import Message
from .._output import equations, pictures, storage
from .._output.chart import Chart
from .._output.description import Answer, Background, Block, Described, Description, Row, Table, describe, further
from .._output.quantities import Quantities, Quantity, Units, decimals, digits, parameters, shown_only
from .._output.tables import cell
from . import charts, family

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CURVES = 20  # of a family, whose air-entry values are listed
METHOD = (
    "The air-entry value (AEV) is where the tangent at the first steepest point on the log axis "
    "meets the saturated level: Soltani et al. (2021), doi:10.1016/j.rineng.2021.100298."
)


class FitResult(Fit, Described, stored_as="fit"):
    """One fitted curve, as `fit` returns it. Suctions and parameters are in kPa, and water content is a fraction."""

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the points, the curve with its confidence band, and the tangent construction.

        Args:
            ax: The matplotlib Axes to draw on, or None for new ones.
            unit: Of the suction axis.

        Returns:
            The Axes.

        Example:
            >>> result = airentry.fit(*airentry.read("examples/loam.csv")["loam"])
            >>> result.plot(unit="cm").figure.savefig("loam.png")
        """
        return pictures.plot(describe(self, Units(unit)).charts(), ax)

    def at(self, measured: Mapping[str, float]) -> Self:
        """The one curve on which the model's measured parameters have these values.

        Args:
            measured: A number for each, such as {"e": 0.8}. It need not be among those that were measured.

        Returns:
            The same fit, with that curve's air-entry value and interval. It can go wherever one curve is needed.

        Example:
            >>> sample = airentry.read("examples/densities.csv", measured_columns={"e": "void ratio"})["densities"]
            >>> result = airentry.fit(*sample, model="gallipoli", kind="saturation", measured=sample.measured)
            >>> round(result.at({"e": 0.7}).air_entry_value)
            17
        """
        parameters = dict(self._parameters_at(measured))
        for name in self._evaluator.measured:
            if np.ndim(parameters[name]) or np.isnan(parameters[name]):
                raise InputError.of("one_measured_value", name=name)
            parameters[name] = float(parameters[name])
        curve = replace(self, parameters=parameters, _is_chosen=True)
        if parameters == self.parameters or not self._evaluator.has_tangent:
            return replace(curve, warnings=family.warnings_for(curve, self.warnings))

        value, gradient = (
            float(self._evaluator.call("air_entry_value", parameters)),
            air_entry_gradient(self, parameters),
        )
        with np.errstate(all="ignore"):
            factor = float(np.exp(self._student * np.sqrt(gradient @ self.covariance @ gradient)))
        curve = replace(curve, air_entry_value=value)
        if self.n_points:  # given parameters have no interval
            interval = evidence.within_reason(value / factor, value, value * factor)
            curve = replace(curve, air_entry_interval=interval, interval_method="linearised")
        return replace(curve, warnings=family.warnings_for(curve, self.warnings))

    def __eq__(self, other: object) -> bool:
        return storage.are_equal(self, other)

    def _quantities(self, units: Units) -> Iterator[Quantity]:
        model, unit = self._evaluator, units.suction
        yield Quantity("sample", self.sample)
        yield Quantity("model", self.model, "model", in_full=model.model.title)
        yield units.named
        yield from units.air_entry(self.air_entry_value, self.air_entry_interval)
        yield Quantity("interval_method", self.interval_method)
        yield from support(self.support, self.next_suction, units)
        yield from parameters(model.converted(self.parameters, unit))
        yield Quantity("standard_errors", self._errors_in(unit))
        yield Quantity("n_points", self.n_points, "points")
        yield Quantity("sse", self.sse)
        yield Quantity("rmse", self.rmse, "RMSE", show=digits(2))
        yield Quantity("r_squared", self.r_squared, "R2", show=decimals(4))
        yield Quantity("aicc", self.aicc, "AICc", show=decimals(1))
        yield Quantity("bic", self.bic)
        yield Quantity("kind", self.kind)
        yield Quantity("correlations", self.correlations)
        yield Quantity("residual_correlation", self.residual_correlation)
        tied = model.not_convertible(unit)
        of_unit = [Message("parameters_tied_to_kpa", names=tied, unit=linear(unit))] if tied else []
        yield Quantity("warnings", [*self.warnings, *of_unit])
        yield Quantity("remarks", self.remarks)
        yield equations.quantity([*self._equations(), equations.on_unit(model, self.parameters, unit)])
        if hasattr(model.module, "approximate_air_entry_value"):
            approximation = model.call("approximate_air_entry_value", self.parameters)
            yield units.of_suction("approximate_air_entry_value", approximation)
        if self._is_a_family and model.has_tangent:
            curves = (self.at(state) for state in family.states(self, _MOST_CURVES))
            yield Quantity("curves", [Quantities(_of_curve(curve, units)) for curve in curves])
        basis = (
            f"From one model: {model.model.title}{self._which_curve}. The interval holds only if that model is right."
        )
        yield shown_only("basis", basis)

    @property
    def _which_curve(self) -> str:
        return f", at {family.in_words(family.own_state(self))}" if self.measured else ""

    def _equations(self) -> list[str]:
        return equations.of_water(self._evaluator)

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        sample = "" if self.sample is None else f", sample {own.sample}"
        scores = f"{own.model}{sample}: {own.n_points} points, R2 {own.r_squared}, RMSE {own.rmse}, AICc {own.aicc}"
        yield Table([[own.model, own.n_points, own.r_squared, own.rmse, own.aicc]], in_lines=[scores])
        if math.isnan(self.air_entry_value):
            yield "this curve has no tangent air-entry value"
        else:
            value = f"{own.air_entry_value} {own.unit} (95% interval {own.air_entry_interval})"
            yield Answer(f"air-entry value {value} for this model{self._which_curve}; support: {own.support}")
        if own.next_suction.value is not None:
            yield Answer(f"{own.next_suction}")
        if "approximate_air_entry_value" in own:
            yield f"approximation with the tangent off the inflection: {own.approximate_air_entry_value} {own.unit}"
        yield Table([self._parameter_row(parameter, own) for parameter in own.parameters.value], "parameters")
        if "curves" in own:
            yield Table([[*one.measured.value, *(part for part in one if part.label)] for one in own.curves.value])

        model = self._evaluator.model
        yield Background(f"{model.title} ({model.name}). {model.reference}", is_reference=True)
        yield Background(METHOD)

    def _parameter_row(self, parameter: Quantity, own: Quantities) -> Row:
        error = cell(own.standard_errors.value[parameter.key], 2) if parameter.key in self.free else "fixed"
        error = "measured" if parameter.key in self.measured else error
        return [
            Quantity(parameter.key, parameter.heading, "parameter"),
            Quantity("value", parameter.value, "value"),
            Quantity("standard_error", error, "standard error"),
        ]

    @property
    def _fitted(self) -> Array:
        """The water content that the fit gives each of its points."""
        return self.predict(self.suction, measured=self.measured)

    def _row(self, own: Quantities) -> Row:
        answer = (own.air_entry_value, own.air_entry_interval, own.support)
        return [*answer, *own.parameters.value, *further(own), own.r_squared, own.n_points]

    def _charts(self, units: Units) -> list[Chart]:
        if not any(np.ptp(column) for column in self.measured.values()):
            return [charts.of_fit(self, units.suction)]
        states = [family.own_state(self)] if self._is_chosen else family.states(self, len(charts.OF_CURVES))
        return [charts.of_family([self.at(state) for state in states], self._fitted, units.suction)]

    def _air_entries(self) -> list[tuple[float, float]]:
        evaluator = self._evaluator
        derived = evaluator.call("air_entry_value", self.parameters) if evaluator.has_tangent else math.nan
        return [(self.air_entry_value, float(derived))]

    def _verify(self) -> None:
        vars(self)["covariance"] = self.covariance.reshape(len(self.free), len(self.free))  # JSON loses an empty shape
        misfit = self._fitted - self.water
        sse = np.sum(misfit**2 * (1 if self.weights is None else self.weights))
        if not math.isclose(sse, self.sse, rel_tol=1e-3, abs_tol=1e-12):  # which shows a change in the levels too
            raise ValueError
        self.to_dict()


def _of_curve(curve: FitResult, units: Units) -> Iterator[Quantity]:
    """One of a family. What was measured stays in the unit that the spec gives it."""
    declared = model_of(curve).measured
    state = (Quantity(name, value, name, declared[name].unit) for name, value in family.own_state(curve).items())
    yield Quantity("measured", Quantities(state))
    yield from units.air_entry(curve.air_entry_value, curve.air_entry_interval)
    yield Quantity("support", curve.support, "support")


def support(word: str, next_suction: float | None, units: Units) -> tuple[Quantity, Quantity]:
    def advice(suction: float) -> str:
        return f"one more measurement would help most near {cell(suction, 2)} {units.suction}"

    return Quantity("support", word, "support"), units.of_suction("next_suction", next_suction, show=advice)


def with_residual_point(
    description: Description, fit: FitResult, tangent_at: float | None, units: Units
) -> Description:
    try:
        point = fit.residual_point(tangent_at)
    except FitError as error:
        warnings = [*description.messages("warning"), Message("no_residual_point", cause=error.message)]
        return description.adding(Quantity("warnings", warnings), Quantity("residual_point", None))

    def in_words(own: Quantities) -> str:
        unit = units.suction
        return f"{own.suction} {unit} at water content {own.water}, with the second tangent at {own.tangent_at} {unit}"

    parts = [
        units.of_suction("suction", point.suction, "residual point"),
        Quantity("water", point.water, "its water"),
        units.of_suction("tangent_at", point.tangent_at),
    ]
    whole = Quantity("residual_point", Quantities(parts), "residual point", show=in_words, stands_alone=True)

    def with_the_point() -> Sequence[Chart]:
        drawn = description.make_charts()
        charts.draw_residual_point(drawn[0], fit, point)
        return drawn

    return replace(description.adding(whole), make_charts=with_the_point)


def presented(outcome: Fit | Failure) -> FitResult | Failure:
    if isinstance(outcome, Failure | FitResult):
        return outcome
    # As copy.copy does it. To run the constructor again would add a twentieth to the time of a batch.
    result = FitResult.__new__(FitResult)
    vars(result).update(vars(outcome))
    return result
