"""How much the air-entry value depends on the model."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._core import catalogue
from .._core.catalogue import ModelLike
from .._core.errors import FitError, InputError
from .._core.evaluator import Evaluator
from .._core.results import Failure
from .._core.types import Progress, Record
from .._core.units import from_kilopascals
from .._fitting.engine import Settings
from .._output import summaries
from .._output.progress import silent
from .._output.records import dataframe
from .._output.tables import preformatted
from ..generated._model import LEVELS
from . import plots
from .fitting import fit_all, settings_for
from .results import FitResult

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

_PLAUSIBLE = 10.0  # a model further than this from the best AICc has essentially no support (Burnham and Anderson)
_AS_GOOD = 1.001  # times a sum of squares
_TIE = 6  # decimals of AICc: two ways of writing one curve differ only beyond them


@dataclass(frozen=True, repr=False)
class Comparison:
    """The fits of one curve, best first by AICc. Suctions are in kPa."""

    results: list[FitResult]
    failures: list[Failure]
    weights: dict[str, float]
    """Akaike weights, by model."""
    air_entry_value: float
    """The Akaike-weighted geometric mean."""
    spread: float
    """The largest air-entry value over the smallest, among the models within 10 of the best AICc."""
    warnings: list[str]

    def to_records(self, unit: str = "kPa") -> list[Record]:
        """The comparison as plain data.

        Args:
            unit: For every suction and parameter.

        Returns:
            The records that `airentry compare --json` prints: one for each model, best first.

        Example:
            >>> comparison = airentry.compare(*airentry.read("examples/loam.csv")["loam"], ["kosugi", "tani"])
            >>> [(record["rank"], record["model"]) for record in comparison.to_records()]
            [(1, 'kosugi'), (2, 'tani')]
        """
        records = []
        for place, result in enumerate(self.results, 1):
            record = result.to_dict(unit)
            record["rank"] = place
            record["akaike_weight"] = self.weights[result.model]
            record["weighted_air_entry_value"] = from_kilopascals(self.air_entry_value, unit)
            record["air_entry_spread"] = self.spread
            records.append(record)
        records[0]["warnings"] += self.warnings
        return records + [failure.to_dict() for failure in self.failures]

    def to_dataframe(self, unit: str = "kPa") -> "pandas.DataFrame":
        """`to_records(unit)` as a pandas DataFrame, with a row for each model."""
        return dataframe(self.to_records(unit))

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw each model's air-entry value with its interval. The arguments are those of `FitResult.plot`."""
        return plots.draw_air_entries(self.results, self.weights, self.air_entry_value, ax, unit)

    def __repr__(self) -> str:
        return summaries.ranking(self.to_records())

    def _repr_html_(self) -> str:
        return preformatted(repr(self))


def compare(
    suction: ArrayLike,
    water: ArrayLike,
    models: Iterable[ModelLike] | None = None,
    unit: str = "kPa",
    fixed: Mapping[str, float] | None = None,
    *,
    weights: ArrayLike | None = None,
    kind: str = "volumetric",
) -> Comparison:
    """Fit several models to one curve, and rank them.

    Args:
        suction, water, unit, weights, kind: As for `fit`.
        models: Names, YAML files or generated modules. By default, every built-in model of one mode.
        fixed: Values for `saturated` or `residual`, which all the models share.

    Returns:
        The fits, best first, with a weighted air-entry value and the spread between the plausible models.

    Raises:
        FitError: If no model gives a result.
        InputError: If an argument other than the data is unusable.

    Example:
        >>> comparison = airentry.compare(*airentry.read("examples/loam.csv")["loam"])
        >>> comparison.results[0].model, round(comparison.air_entry_value, 1)
        ('van_genuchten_mualem', 5.5)
    """
    settings = settings_for_each(models, unit, kind, fixed)
    [outcomes] = fit_each(settings, {None: (suction, water, weights)}, None, silent).values()
    return rank(outcomes)


def settings_for_each(
    models: Iterable[ModelLike] | None, unit: str, kind: str, fixed: Mapping[str, float] | None
) -> list[Settings]:
    if set(fixed or ()) - set(LEVELS):
        raise InputError("only saturated and residual can be fixed when models are compared")
    if models is None:
        every = map(catalogue.find, catalogue.models())
        evaluators = [evaluator for evaluator in every if _is_compared_by_default(evaluator)]
    else:
        given = map(catalogue.find, [models] if isinstance(models, str) else models)
        evaluators = list({evaluator.model.spec: evaluator for evaluator in given}.values())
    if not evaluators or len({evaluator.name for evaluator in evaluators}) < len(evaluators):
        raise InputError("give at least one model, and no two with the same name")
    return [settings_for(evaluator.module, unit, kind, fixed) for evaluator in evaluators]


def _is_compared_by_default(evaluator: Evaluator) -> bool:
    """One mode between two levels, and no constant that the user would have to agree with."""
    has_constant = any(parameter.default is not None for parameter in evaluator.declared)
    return evaluator.scaled and evaluator.model.modes == 1 and not has_constant


def fit_each(
    settings: Sequence[Settings], samples: Mapping[Any, Any], executor: Executor | None, progress: Progress
) -> dict[Hashable, list[FitResult | Failure]]:
    """By sample, the outcome of each model."""
    with progress(len(settings) * len(samples), "fits made") as advance:
        by_model = [fit_all(own, samples, executor, advance) for own in settings]
    return {sample: [results[sample] for results in by_model] for sample in samples}


def rank(outcomes: Sequence[FitResult | Failure]) -> Comparison:
    failures = [outcome for outcome in outcomes if isinstance(outcome, Failure)]
    results = [outcome for outcome in outcomes if isinstance(outcome, FitResult)]
    if not results:
        raise FitError(min(failure.error for failure in failures))
    results.sort(key=lambda result: (round(result.aicc, _TIE), result.sse))

    entries = np.array([result.air_entry_value for result in results])
    has_entry = (entries > 0) & np.isfinite(entries)
    if not has_entry.any():
        raise FitError("no model gives an air-entry value")
    warnings = []
    scores = np.where(has_entry, [result.aicc for result in results], np.inf)
    if np.isinf(scores.min()):
        warnings.append("there are too few points for AICc, so the models are weighted equally")
        scores = np.where(has_entry, 0.0, np.inf)
    excess = scores - scores.min()
    weights = np.exp(-excess / 2) / np.exp(-excess / 2).sum()

    # A model that AICc cannot rank is not thereby ruled out, if it fits as well as the best that it can.
    sse = np.array([result.sse for result in results])
    is_unranked = has_entry & np.isinf(scores) & (sse <= _AS_GOOD * sse[scores.argmin()])
    if is_unranked.any():
        warnings.append(
            f"{is_unranked.sum()} model(s) fit as well as the best but have too many parameters for AICc with so few "
            "points; they have no weight, and count only in the spread"
        )
    plausible = entries[(excess <= _PLAUSIBLE) | is_unranked]
    return Comparison(
        results=results,
        failures=failures,
        weights={result.model: weight for result, weight in zip(results, weights.tolist(), strict=True)},
        air_entry_value=float(np.exp(weights[has_entry] @ np.log(entries[has_entry]))),
        spread=float(plausible.max()) / float(plausible.min()),
        warnings=warnings,
    )
