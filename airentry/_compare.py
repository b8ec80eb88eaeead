"""How much the air-entry value depends on the model."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._catalogue import LEVELS, ModelLike, find, models
from ._errors import FitError, InputError
from ._fit import fit_many
from ._output import tables
from ._output.tables import Record
from ._result import Failure, FitResult
from ._units import from_kilopascals

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

_PLAUSIBLE = 10.0  # a model further than this from the best AICc has essentially no support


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
        """A record for each model."""
        shared = {
            "weighted_air_entry_value": from_kilopascals(self.air_entry_value, unit),
            "air_entry_spread": self.spread,
        }
        ranked = [
            one.to_dict(unit)
            | {
                "rank": rank,
                "akaike_weight": self.weights[one.model],
                **shared,
                "warnings": one.warnings + (self.warnings if rank == 1 else []),
            }
            for rank, one in enumerate(self.results, 1)
        ]
        return ranked + [failure.to_dict() for failure in self.failures]

    def to_dataframe(self, unit: str = "kPa") -> "pandas.DataFrame":
        return tables.dataframe(self.to_records(unit))

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw each model's air-entry value with its interval."""
        from ._output import plots

        return plots.draw_comparison(self, ax, unit)

    def __repr__(self) -> str:
        return tables.ranking(self.to_records())

    def _repr_html_(self) -> str:
        return tables.preformatted(repr(self))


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
    """Fit several models, by default every unimodal one, and rank them. `fixed` may hold the two levels."""
    [outcomes] = fit_each({None: (suction, water, weights)}, models, unit, fixed, kind=kind).values()
    return rank(outcomes)


def fit_each(
    samples: Mapping[Any, Any],
    chosen: Iterable[ModelLike] | None,
    unit: str,
    fixed: Mapping[str, float] | None,
    **options: Any,
) -> dict[Hashable, list[FitResult | Failure]]:
    if set(fixed or ()) - set(LEVELS):
        raise InputError("only saturated and residual can be fixed when models are compared")
    chosen = [chosen] if isinstance(chosen, str) else chosen
    evaluators = list(dict.fromkeys(map(find, unimodal() if chosen is None else chosen)))
    if len({one.name for one in evaluators}) < max(len(evaluators), 1):
        raise InputError("give at least one model, and no two with the same name")
    fits = [fit_many(samples, one.module, unit, fixed, **options) for one in evaluators]
    return {sample: [results[sample] for results in fits] for sample in samples}


def unimodal() -> list[str]:
    return [name for name in models() if find(name).scaled and find(name).model.modes == 1]


def rank(outcomes: Sequence[FitResult | Failure]) -> Comparison:
    results = sorted(
        (one for one in outcomes if isinstance(one, FitResult)), key=lambda one: (round(one.aicc, 6), one.sse)
    )
    failures = [one for one in outcomes if isinstance(one, Failure)]
    if not results:
        raise FitError(min(failure.error for failure in failures))
    entries = np.array([one.air_entry_value for one in results])
    usable = (entries > 0) & np.isfinite(entries)
    scores = np.where(usable, [one.aicc for one in results], np.inf)
    warnings = []
    if np.isinf(scores.min()):
        warnings.append("there are too few points for AICc, so the models are weighted equally")
        scores = np.where(usable, 0.0, np.inf)
    if not usable.any():
        raise FitError("no model gives an air-entry value")
    excess = scores - scores.min()
    weights = np.exp(-excess / 2) / np.exp(-excess / 2).sum()
    # A model that AICc cannot rank is not thereby ruled out, if it fits as well as the best that it can.
    unranked = (
        usable & np.isinf(scores) & np.array([one.sse <= 1.001 * results[int(scores.argmin())].sse for one in results])
    )
    if unranked.any():
        warnings.append(
            f"{unranked.sum()} model(s) fit as well as the best but have too many parameters for AICc with so few "
            "points; they have no weight, and count only in the spread"
        )
    plausible = entries[(excess <= _PLAUSIBLE) | unranked]
    return Comparison(
        results,
        failures,
        {one.model: weight for one, weight in zip(results, weights.tolist(), strict=True)},
        float(np.exp(weights[usable] @ np.log(entries[usable]))),
        float(plausible.max()) / float(plausible.min()),
        warnings,
    )
