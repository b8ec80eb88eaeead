"""What a comparison of models finds for one curve."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from .._core import evidence
from .._core.errors import FitError
from .._core.results import Failure, model_of, variance_after_measuring
from .._core.types import Array, Record
from .._messages.message import Message, as_message
from .._output import pictures
from .._output.chart import Chart
from .._output.description import Answer, Block, Described, Row, Table, describe, of_failure
from .._output.quantities import Quantities, Quantity, Units, decimals, shown_only
from . import blend, charts
from .results import FitResult, support

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PLAUSIBLE = 10.0  # a model further than this from the best AICc has essentially no support (Burnham and Anderson)
_AS_GOOD = 1.001  # times a sum of squares
_TIE = 6  # decimals of AICc: two ways of writing one curve differ only beyond them
_COUNTS = 0.01  # a weight from which a model has a say


@dataclass(frozen=True, repr=False)
class Comparison(Described, stored_as="comparison"):
    """The fits of one curve, best first by AICc, and the air-entry value that they give together, in kPa."""

    results: list[FitResult]
    failures: list[Failure]
    weights: dict[str, float]
    """Each model's share in the air-entry value."""
    air_entry_value: float
    spread: float
    """The largest air-entry value over the smallest, among the models within 10 of the best AICc."""
    warnings: list[Message]
    air_entry_interval: tuple[float, float] = (np.nan, np.nan)
    """95%, with the choice of model included."""
    remarks: list[Message] = field(default_factory=list)
    error: None = field(default=None, init=False)
    """None here, and the reason in a Failure."""

    @property
    def sample(self) -> Hashable:
        return self.results[0].sample

    @property
    def support(self) -> str:
        """How well the data support the air-entry value: good, fair, weak or none."""
        return evidence.word(self.air_entry_value, self.air_entry_interval, self.results[0].suction)

    @property
    def next_suction(self) -> float | None:
        """Where support is weak or none, the suction at which one more measurement would narrow the interval most."""
        if not evidence.is_doubtful(self.support):
            return None
        fits = self._counting
        return evidence.most_telling(
            [variance_after_measuring(fit) for fit in fits], [self.weights[fit.model] for fit in fits]
        )

    def to_records(self, unit: str = "kPa") -> list[Record]:
        """The comparison as plain data.

        Args:
            unit: For every suction and parameter.

        Returns:
            The records that `airentry compare --json` prints: one for each model, best first. Each repeats the answer,
            under keys that start with "weighted".

        Example:
            >>> comparison = airentry.compare(*airentry.read("examples/loam.csv")["loam"], ["kosugi", "tani"])
            >>> [(record["rank"], record["model"]) for record in comparison.to_records()]
            [(1, 'kosugi'), (2, 'tani')]
        """
        return describe(self, Units(unit)).records()

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw each model's air-entry value with its interval. On new Axes, the curves are drawn beside that."""
        return pictures.plot(describe(self, Units(unit)).charts(), ax, main=1)

    def plot_curves(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the plausible curves over the data, with the interval. The arguments are those of `FitResult.plot`."""
        return pictures.plot(describe(self, Units(unit)).charts()[:1], ax)

    @property
    def _counting(self) -> list[FitResult]:
        return _counting(self.results, self.weights)

    def _quantities(self, units: Units) -> Iterator[Quantity]:
        best = self.results[0]
        yield Quantity("sample", self.sample)
        yield units.named
        yield from units.air_entry(self.air_entry_value, self.air_entry_interval)
        yield from support(self.support, self.next_suction, units)
        yield Quantity("best_model", best.model, "best model", in_full=model_of(best).model.title)
        yield Quantity("air_entry_spread", self.spread)
        yield Quantity("warnings", self.warnings)
        yield Quantity("remarks", self.remarks)
        count = len(self.results)
        yield shown_only("basis", f"From {count} models weighed together. The interval allows for the choice of model.")

    def _records(self, own: Quantities, units: Units) -> list[Quantities]:
        """One for each model. The first also has the comparison's own messages."""
        answer = (own.air_entry_value, own.air_entry_interval, own.support, own.next_suction)
        repeated = [*(Quantity(f"weighted_{one.key}", one.value) for one in answer), own.air_entry_spread]
        akaike = special.softmax(-_excess(self.results) / 2 - np.log(blend.copies(self.results))).tolist()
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
        return [*(fit.quantities for fit in fits), *map(of_failure, self.failures)]

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        sample = "" if self.sample is None else f"sample {own.sample}: "
        value = f"{own.air_entry_value:3} {own.unit} (95% interval {own.air_entry_interval})"
        yield Answer(f"{sample}air-entry value {value}; support: {own.support}")
        if own.next_suction.value is not None:
            yield Answer(f"{own.next_suction}")
        yield Table(list(map(_model_row, self._records(own, units))), "models")

    def _row(self, own: Quantities) -> Row:
        return [own.air_entry_value, own.air_entry_interval, own.support, own.best_model]

    def _charts(self, units: Units) -> list[Chart]:
        answer = (self.weights, self.air_entry_value, self.air_entry_interval, units.suction)
        return [charts.of_curves(self._counting, *answer), charts.of_air_entries(self.results, *answer)]

    def _air_entries(self) -> list[tuple[float, float]]:
        blended, _ = blend.air_entry(self.results, np.array([self.weights[fit.model] for fit in self.results]))
        return [(self.air_entry_value, blended)]


def _model_row(fit: Quantities) -> Row:
    if "error" in fit:
        return [fit.model, fit.error]
    warnings = Quantity("warnings", len(fit.warnings.value), "warnings")
    return [fit.model, fit.air_entry_value, fit.air_entry_interval, fit.aicc, fit.weight, fit.r_squared, warnings]


def rank(outcomes: Sequence[FitResult | Failure], if_shown: Sequence[FitResult | Failure] = ()) -> Comparison:
    """The fits `if_shown` have a second mode, and take part only where the data show one."""
    failures = [outcome for outcome in outcomes if isinstance(outcome, Failure)]
    results = [outcome for outcome in outcomes if isinstance(outcome, FitResult)]
    if not results:
        raise FitError(min(failure.error for failure in failures))
    if not blend.has_air_entry(results).any():
        raise FitError.of("no_model_has_air_entry")
    further = [outcome for outcome in if_shown if isinstance(outcome, FitResult)]
    is_shown = blend.shows_second_mode(results + further)[len(results) :] if further else ()
    further = [fit for fit, shown in zip(further, is_shown, strict=True) if shown]
    results = sorted(results + further, key=lambda result: (round(result.aicc, _TIE), result.sse))

    shares = blend.weights(results)
    weights = dict(zip((result.model for result in results), shares.tolist(), strict=True))
    value, interval = blend.air_entry(results, shares)
    spread, warnings = _spread(results)
    warnings = _shared_warnings(_counting(results, weights)) + warnings
    if not warnings and evidence.is_doubtful(evidence.word(value, interval, results[0].suction)):
        warnings.append(Message("wide_open"))
    remarks = [Message("second_mode")]
    return Comparison(results, failures, weights, value, spread, warnings, interval, remarks if further else [])


def _counting(results: Sequence[FitResult], weights: dict[str, float]) -> list[FitResult]:
    """The models that have a say, the weightiest first."""
    return sorted((fit for fit in results if weights[fit.model] >= _COUNTS), key=lambda fit: -weights[fit.model])


def _excess(results: Sequence[FitResult]) -> Array:
    """In AICc, over the best. Where none can be ranked, all are equal."""
    has_entry = blend.has_air_entry(results)
    scores = np.where(has_entry, [result.aicc for result in results], np.inf)
    return np.where(has_entry, 0.0, np.inf) if np.isinf(scores.min()) else scores - scores.min()


def _spread(results: Sequence[FitResult]) -> tuple[float, list[Message]]:
    excess = _excess(results)
    warnings: list[Message] = []
    if np.isinf(results[int(excess.argmin())].aicc):
        warnings.append(Message("too_few_for_aicc"))
    # A model that AICc cannot rank is not thereby ruled out, if it fits as well as the best that it can.
    entries, sse = np.transpose([(result.air_entry_value, result.sse) for result in results])
    is_unranked = blend.has_air_entry(results) & np.isinf(excess) & (sse <= _AS_GOOD * sse[excess.argmin()])
    if is_unranked.any():
        warnings.append(Message("unranked_models", count=int(is_unranked.sum())))
    plausible = entries[(excess <= _PLAUSIBLE) | is_unranked]
    return float(plausible.max()) / float(plausible.min()), warnings


def _shared_warnings(fits: Sequence[FitResult]) -> list[Message]:
    """What every model warns of is a matter of the data."""
    shared = [warning for warning in fits[0].warnings if all(warning in fit.warnings for fit in fits)]
    shared = [warning for warning in shared if as_message(warning).kind != "unsuited_model"]
    if all(any(as_message(warning).kind == "unsuited_model" for warning in fit.warnings) for fit in fits):
        shared.append(Message("no_model_suits"))
    return shared
