"""Which of a comparison's fits goes to a flow code."""

from collections.abc import Callable, Mapping

from .._messages import Message
from .._retention import ranking
from .._retention.results import FitResult
from .._retention.verdict import Comparison


def best_fits(
    comparisons: Mapping[str, Comparison], suits: Callable[[FitResult], bool], alike: bool
) -> dict[str, FitResult]:
    """For each, its best fit that suits, or else its best. If they must be `alike`, one model is best over them all."""
    suited = {name: [fit for fit in own.results if suits(fit)] or own.results for name, own in comparisons.items()}
    by_model = [{fit.model: fit for fit in fits} for fits in suited.values()]
    shared = [model for model in next(iter(by_model), ()) if all(model in fits for fits in by_model)]
    if not (alike and shared and len(suited) > 1):
        return {name: fits[0] for name, fits in suited.items()}

    score = ranking.criterion([fits[model] for fits in by_model for model in shared])
    best = min(shared, key=lambda model: sum(getattr(fits[model], score) for fits in by_model))
    return {name: fits[best] for name, fits in zip(suited, by_model, strict=True)}


def account(name: str, comparison: Comparison, taken: FitResult) -> Message:
    """Which model it is, and how well it fits."""
    best, count = comparison.results[0], len(comparison.results)
    about = {"place": name, "model": taken.model, "rmse": float(taken.rmse), "count": count}
    if taken is best:
        return Message("exported_best_model", **about)
    rank = [fit.model for fit in comparison.results].index(taken.model) + 1
    return Message("exported_other_model", **about, rank=rank, best=best.model, best_rmse=float(best.rmse))
