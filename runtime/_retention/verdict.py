"""What a comparison of models finds for one curve."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from .._core import evidence
from .._core.errors import FitError
from .._core.results import Failure
from .._core.types import Array, Record
from .._core.units import canonical, from_kilopascals
from .._messages.message import as_message
from .._output import summaries
from .._output.plots import new_pair
from .._output.presentable import Presentable
from .._output.records import dataframe
from . import blend, plots
from .results import FitResult

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

_PLAUSIBLE = 10.0  # a model further than this from the best AICc has essentially no support (Burnham and Anderson)
_AS_GOOD = 1.001  # times a sum of squares
_TIE = 6  # decimals of AICc: two ways of writing one curve differ only beyond them
_COUNTS = 0.01  # a weight from which a model has a say


@dataclass(frozen=True, repr=False)
class Comparison(Presentable, stored_as="comparison"):
    """The fits of one curve, best first by AICc, and the air-entry value that they give together, in kPa."""

    results: list[FitResult]
    failures: list[Failure]
    weights: dict[str, float]
    """Each model's share in the air-entry value."""
    air_entry_value: float
    spread: float
    """The largest air-entry value over the smallest, among the models within 10 of the best AICc."""
    warnings: list[str]
    air_entry_interval: tuple[float, float] = (np.nan, np.nan)
    """95%, with the choice of model included."""
    remarks: list[str] = field(default_factory=list)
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
            [fit._variance_after_measuring() for fit in fits], [self.weights[fit.model] for fit in fits]
        )

    def to_dict(self, unit: str = "kPa") -> Record:
        """The answer as one record, with every suction in `unit`. `to_records` has one for each model."""
        return {
            "sample": self.sample,
            "unit": canonical(unit),
            "air_entry_value": from_kilopascals(self.air_entry_value, unit),
            "air_entry_interval": from_kilopascals(self.air_entry_interval, unit),
            "support": self.support,
            "next_suction": from_kilopascals(self.next_suction, unit),
            "best_model": self.results[0].model,
            "air_entry_spread": self.spread,
            "warnings": list(self.warnings),
            "remarks": list(self.remarks),
        }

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
        answer = self.to_dict(unit)
        repeated = {
            f"weighted_{key}": answer[key]
            for key in ("air_entry_value", "air_entry_interval", "support", "next_suction")
        }
        akaike = special.softmax(-_excess(self.results) / 2 - np.log(blend.copies(self.results))).tolist()
        records = [
            result.to_dict(unit)
            | {"rank": place + 1, "weight": self.weights[result.model], "akaike_weight": akaike[place]}
            | repeated
            | {"air_entry_spread": self.spread}
            for place, result in enumerate(self.results)
        ]
        for key in ("warnings", "remarks"):
            records[0][key] = list(dict.fromkeys(records[0][key] + answer[key]))
        return records + [failure.to_dict() for failure in self.failures]

    def to_dataframe(self, unit: str = "kPa") -> "pandas.DataFrame":
        """`to_records(unit)` as a pandas DataFrame, with a row for each model."""
        return dataframe(self.to_records(unit))

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw each model's air-entry value with its interval. On new Axes, the curves are drawn beside that."""
        if ax is None:
            beside, ax = new_pair()
            self.plot_curves(beside, unit)
        return plots.draw_air_entries(self.results, self.weights, self._answer, ax, unit)

    def plot_curves(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the plausible curves over the data, with the interval. The arguments are those of `FitResult.plot`."""
        return plots.draw_curves(self._counting, self.weights, self._answer, ax, unit)

    @property
    def _answer(self) -> plots.Answer:
        return plots.Answer(self.air_entry_value, self.air_entry_interval)

    @property
    def _counting(self) -> list[FitResult]:
        return _counting(self.results, self.weights)

    def _describe(self, unit: str) -> str:
        return summaries.ranking(self.to_records(unit))

    def _air_entries(self) -> list[tuple[float, float]]:
        blended, _ = blend.air_entry(self.results, np.array([self.weights[fit.model] for fit in self.results]))
        return [(self.air_entry_value, blended)]


def rank(outcomes: Sequence[FitResult | Failure], if_shown: Sequence[FitResult | Failure] = ()) -> Comparison:
    """The fits `if_shown` have a second mode, and take part only where the data show one."""
    failures = [outcome for outcome in outcomes if isinstance(outcome, Failure)]
    results = [outcome for outcome in outcomes if isinstance(outcome, FitResult)]
    if not results:
        raise FitError(min(failure.error for failure in failures))
    if not blend.has_air_entry(results).any():
        raise FitError("no model gives an air-entry value")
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
        warnings.append("the data leave the air-entry value wide open; quote the interval with it")
    remarks = ["the data show a second mode, and the air-entry value is that of the first; see `airentry multimodal`"]
    return Comparison(results, failures, weights, value, spread, warnings, interval, remarks if further else [])


def _counting(results: Sequence[FitResult], weights: dict[str, float]) -> list[FitResult]:
    """The models that have a say, the weightiest first."""
    return sorted((fit for fit in results if weights[fit.model] >= _COUNTS), key=lambda fit: -weights[fit.model])


def _excess(results: Sequence[FitResult]) -> Array:
    """In AICc, over the best. Where none can be ranked, all are equal."""
    has_entry = blend.has_air_entry(results)
    scores = np.where(has_entry, [result.aicc for result in results], np.inf)
    return np.where(has_entry, 0.0, np.inf) if np.isinf(scores.min()) else scores - scores.min()


def _spread(results: Sequence[FitResult]) -> tuple[float, list[str]]:
    excess, warnings = _excess(results), []
    if np.isinf(results[int(excess.argmin())].aicc):
        warnings.append("there are too few points for AICc, so the models are weighted equally")
    # A model that AICc cannot rank is not thereby ruled out, if it fits as well as the best that it can.
    entries, sse = np.transpose([(result.air_entry_value, result.sse) for result in results])
    is_unranked = blend.has_air_entry(results) & np.isinf(excess) & (sse <= _AS_GOOD * sse[excess.argmin()])
    if is_unranked.any():
        warnings.append(
            f"{is_unranked.sum()} model(s) fit as well as the best but have too many parameters for AICc with so few "
            "points; they have no weight, and count only in the spread"
        )
    plausible = entries[(excess <= _PLAUSIBLE) | is_unranked]
    return float(plausible.max()) / float(plausible.min()), warnings


def _shared_warnings(fits: Sequence[FitResult]) -> list[str]:
    """What every model warns of is a matter of the data."""
    shared = [warning for warning in fits[0].warnings if all(warning in fit.warnings for fit in fits)]
    shared = [warning for warning in shared if as_message(warning).kind != "unsuited_model"]
    if all(any(as_message(warning).kind == "unsuited_model" for warning in fit.warnings) for fit in fits):
        shared.append("no model follows these data closely, so the interval may be too narrow; look at the plot")
    return shared
