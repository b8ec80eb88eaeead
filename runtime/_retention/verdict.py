"""A soil's air-entry value and curve, as `compare` returns them."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._core import evidence
from .._core.estimate import Estimate
from .._core.inverse import Invertible
from .._core.results import Failure, model_of
from .._core.types import Array, Record
from .._core.units import to_kilopascals
from .._messages.message import Message, as_message
from .._output import pictures, storage
from .._output.chart import Chart
from .._output.description import Answer, Background, Block, Described, Row, Table, describe, of_failure
from .._output.quantities import Quantities, Quantity, Units, decimals, shown_only
from .._posterior import Posterior
from . import ranking, soil_charts
from .pooled import Pooled
from .results import METHOD, FitResult, support
from .soil import Readings, Soil

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BASIS = "The median over all the curves that these readings allow, and not the value of any one fitted curve."
_OF_POSTERIOR = (
    "The value is the posterior median, and its interval the central 95%, over the curves of one or two families of "
    "pores that the readings allow. Their usual shapes are those of van Genuchten (1980), Durner (1994), Fredlund and "
    "Xing (1994) and Kosugi (1996), with room for noise, for a stray reading and for small departures from any formula."
)
_POOLED = "From the models' best fits weighed together, as an earlier release saved it."
_CRITERIA = {"aicc": "AICc", "bic": "BIC"}


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Invertible, Described, stored_as="comparison"):
    """A soil's air-entry value in kPa and its curve, averaged over all the curves that its readings allow."""

    results: list[FitResult]
    """Each model's own best fit, the best model first. With very few points there may be none."""
    failures: list[Failure]
    weights: dict[str, float]
    """How well each model does beside the others. They add up to 1."""
    air_entry_value: float
    spread: float
    """The largest air-entry value of a plausible model over the smallest."""
    warnings: list[Message]
    air_entry_interval: tuple[float, float] = (np.nan, np.nan)
    """95%, with the shape of the curve left open."""
    remarks: list[Message] = field(default_factory=list)
    decisive: tuple[int, ...] = ()
    """The positions, among the points as they were given, of the readings on which the answer hangs."""
    _readings: Readings | None = None
    _posterior: Posterior | None = None
    """Release 2 stored neither."""
    error: None = field(default=None, init=False)
    """None here, and the reason in a Failure."""

    @property
    def sample(self) -> Hashable:
        return self._points.sample

    @property
    def steps(self) -> list[Estimate]:
        """The air-entry value of each step of the curve, from wet to dry. That of the soil is one of them."""
        return list(self._posterior.steps) if self._posterior else [self._answer]

    @property
    def support(self) -> str:
        """How well the data support the air-entry value: good, fair, weak or none."""
        return evidence.word(self.air_entry_value, self.air_entry_interval, self._points.suction, self.warnings)

    @property
    def next_suction(self) -> float | None:
        """Where support is weak or none, the suction at which one more measurement would narrow the interval most."""
        return self._curves.next_suction if evidence.is_doubtful(self.support) else None

    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Array:
        """The soil's curve: the median of all that the readings allow.

        Args:
            suction: One suction or an array of them.
            unit: That of `suction`.

        Returns:
            The water content at each, as a fraction.

        Example:
            >>> comparison = airentry.compare([0, 10, 33, 100, 1500], [0.45, 0.36, 0.25, 0.17, 0.09])
            >>> print(f"{comparison.predict(60):.2f}")
            0.20
        """
        return self._curves.predict(to_kilopascals(suction, unit))

    def confidence_band(self, suction: ArrayLike, unit: str = "kPa") -> tuple[Array, Array]:
        """The pointwise 95% limits of the soil's curve, as `FitResult.confidence_band` gives those of one model."""
        return self._curves.band(to_kilopascals(suction, unit))

    def to_records(self, unit: str = "kPa") -> list[Record]:
        """The comparison as plain data.

        Args:
            unit: For every suction and parameter.

        Returns:
            The records that `airentry compare --json` prints: one for each model, best first. Each repeats the answer,
            under keys that start with "weighted". Where no model could be fitted, the first has the answer alone.

        Example:
            >>> comparison = airentry.compare(*airentry.read("examples/loam.csv")["loam"], ["kosugi", "tani"])
            >>> [(record["rank"], record["model"]) for record in comparison.to_records()]
            [(1, 'kosugi'), (2, 'tani')]
        """
        return describe(self, Units(unit)).records()

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the curve with its band, the tangent, and the distribution of the air-entry value.

        The arguments are those of `FitResult.plot`. On new Axes, each model's own value is drawn beside that.
        """
        return pictures.plot(describe(self, Units(unit)).charts(), ax)

    def plot_curves(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the plausible models' best fits over the data. The arguments are those of `FitResult.plot`."""
        return pictures.plot([soil_charts.of_fits(self._points, self.results, self.weights, self._answer, unit)], ax)

    def __eq__(self, other: object) -> bool:
        return storage.are_equal(self, other)

    @property
    def _points(self) -> Readings:
        if self._readings:
            return self._readings
        fit = self.results[0]
        return Readings(fit.sample, fit.suction, fit.water, fit.kind)

    @property
    def _curves(self) -> Posterior | Pooled:
        return self._posterior or Pooled.of(self.results, self.weights)

    @property
    def _answer(self) -> Estimate:
        return Estimate(self.air_entry_value, self.air_entry_interval)

    def _quantities(self, units: Units) -> Iterator[Quantity]:
        best = model_of(self.results[0]).model if self.results else None
        yield Quantity("sample", self.sample)
        yield units.named
        yield from units.air_entry(self.air_entry_value, self.air_entry_interval)
        yield from support(self.support, self.next_suction, units)
        yield Quantity("best_model", best and best.name, "best model", in_full=best.title if best else "")
        yield Quantity("air_entry_spread", self.spread)
        yield Quantity("warnings", self.warnings)
        yield Quantity("remarks", self.remarks)
        yield Quantity("steps", [Quantities(units.air_entry(step.value, step.interval)) for step in self.steps])
        yield Quantity("decisive", self.decisive)
        yield shown_only("basis", _BASIS if self._posterior else _POOLED)

    def _records(self, own: Quantities, units: Units) -> list[Quantities]:
        """One for each model. The first also has the comparison's own messages."""
        answer = (own.air_entry_value, own.air_entry_interval, own.support, own.next_suction)
        repeated = [Quantity(f"weighted_{one.key}", one.value) for one in answer]
        repeated += [own.air_entry_spread, own.steps, own.decisive]
        failures = list(map(of_failure, self.failures))
        if not self.results:
            return [Quantities([own.sample, Quantity("model", None), *own, *repeated]), *failures]

        akaike = ranking.akaike_weights(self.results)
        fits = [
            describe(fit, units).adding(
                Quantity("rank", place + 1),
                Quantity("weight", self.weights[fit.model], "weight", show=decimals(3)),
                Quantity("akaike_weight", akaike[place]),
                *repeated,
            )
            for place, fit in enumerate(self.results)
        ]
        for level, ours in (("warning", own.warnings), ("remark", own.remarks)):
            fits[0] = fits[0].adding(Quantity(ours.key, list(dict.fromkeys([*fits[0].messages(level), *ours.value]))))
        return [*(fit.quantities for fit in fits), *failures]

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        sample = "" if self.sample is None else f"sample {own.sample}: "
        value = f"{own.air_entry_value:3} {own.unit} (95% interval {own.air_entry_interval})"
        yield Answer(f"{sample}air-entry value {value}; support: {own.support}")
        if own.next_suction.value is not None:
            yield Answer(f"{own.next_suction}")
        for number, step in enumerate(own.steps.value if len(self.steps) > 1 else (), 1):
            entry = f"{step.air_entry_value:3} {own.unit} (95% interval {step.air_entry_interval})"
            yield f"step {number} begins at {entry}"

        criterion = ranking.criterion(self.results) if self._posterior else "aicc"
        records = self._records(own, units)
        too_large = [record for record in records if "error" in record and _has_too_few_points(record.error.value)]
        if too_large:
            yield f"{len(too_large)} model(s) have too many parameters to be fitted by themselves to so few points"
        if self.results:
            yield Table([_model_row(record, criterion) for record in records if record not in too_large], "models")
        yield Background(METHOD)
        if self._posterior:
            yield Background(_OF_POSTERIOR)

    def _row(self, own: Quantities) -> Row:
        return [own.air_entry_value, own.air_entry_interval, own.support, own.best_model]

    def _charts(self, units: Units) -> list[Chart]:
        charts = [soil_charts.of_soil(self._points, self._curves, self._answer, units.suction)]
        if self.results:
            charts.append(soil_charts.of_air_entries(self.results, self.weights, self._answer, units.suction))
        return charts

    def _air_entries(self) -> list[tuple[float, float]]:
        return [(self.air_entry_value, self._posterior.air_entry.value)] if self._posterior else []

    def _verify(self) -> None:
        super()._verify()
        if not np.isfinite(self.predict(self._points.suction)).all():
            raise ValueError

    def _format_version(self) -> int:
        return 3 if self._posterior else 2


def comparison_of(soil: Soil, fits: Sequence[FitResult], failures: Sequence[Failure]) -> Comparison:
    """`fits` are ranked."""
    return Comparison(
        results=list(fits),
        failures=list(failures),
        weights=ranking.weights(fits),
        air_entry_value=soil.posterior.air_entry.value,
        air_entry_interval=soil.posterior.air_entry.interval,
        spread=ranking.spread(fits),
        warnings=soil.warnings,
        remarks=soil.remarks,
        decisive=soil.decisive,
        _readings=soil.readings,
        _posterior=soil.posterior,
    )


def posterior_of(comparison: Comparison) -> Posterior | None:
    """For the rest of the runtime. Release 2 stored none."""
    return comparison._posterior  # noqa: SLF001


def points_of(comparison: Comparison) -> Readings:
    return comparison._points  # noqa: SLF001


def _has_too_few_points(error: str) -> bool:
    return as_message(error).kind == "too_few_points"


def _model_row(fit: Quantities, criterion: str) -> Row:
    if "error" in fit:
        return [fit.model, fit.error]
    score = Quantity(criterion, getattr(fit, criterion).value, _CRITERIA[criterion], show=decimals(1))
    warnings = Quantity("warnings", len(fit.warnings.value), "warnings")
    return [fit.model, fit.air_entry_value, fit.air_entry_interval, score, fit.weight, fit.r_squared, warnings]
