"""Each model's own best fit of a curve, ranked. The soil's air-entry value does not rest on these."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from .._core.results import Fit
from .._core.types import Array
from .results import FitResult

_PLAUSIBLE = 10.0  # a model further than this from the best has essentially no support (Burnham and Anderson 2002)
_CLEARLY_BETTER = 6.0  # in BIC, which Kass and Raftery (1995) call strong evidence
_TIE = 6  # decimals of a score: two ways of writing one curve differ only beyond them
_SAME = 1e-5  # likewise, as a share of the sum of squares and of the air-entry value


def criterion(fits: Sequence[Fit]) -> str:
    """AICc, unless the points are too few for some model to have one. That would rule it out unheard."""
    return "aicc" if all(math.isfinite(fit.aicc) for fit in fits) else "bic"


def ranked(fits: Sequence[FitResult], if_clearly_better: Sequence[FitResult]) -> list[FitResult]:
    """The best first. A model of several modes can fit almost anything, and so must earn its place."""
    to_beat = min((fit.bic for fit in fits), default=-math.inf) - _CLEARLY_BETTER
    fits = [*fits, *(fit for fit in if_clearly_better if fit.bic < to_beat and math.isfinite(fit.aicc))]
    score = criterion(fits)
    return sorted(fits, key=lambda fit: (not _has_air_entry(fit), round(getattr(fit, score), _TIE), fit.sse))


def weights(fits: Sequence[Fit]) -> dict[str, float]:
    shares = special.softmax(-_excess(fits, criterion(fits)) / 2).tolist() if fits else []
    return dict(zip((fit.model for fit in fits), shares, strict=True))


def akaike_weights(fits: Sequence[Fit]) -> list[float]:
    """By AICc alone. Fits that are one curve written in two ways share a weight."""
    marks = np.array([(len(fit.free), fit.sse, fit.air_entry_value) for fit in fits])
    copies = np.isclose(marks[:, None], marks, rtol=_SAME, atol=0).all(axis=2).sum(axis=1)
    return special.softmax(-_excess(fits, "aicc") / 2 - np.log(np.maximum(copies, 1))).tolist()


def spread(fits: Sequence[Fit]) -> float:
    """The largest air-entry value over the smallest, among the plausible models."""
    excess = _excess(fits, criterion(fits))
    entries = [fit.air_entry_value for fit, own in zip(fits, excess, strict=True) if own <= _PLAUSIBLE]
    return max(entries) / min(entries) if entries and min(entries) > 0 else math.nan


def _has_air_entry(fit: Fit) -> bool:
    return 0 < fit.air_entry_value < math.inf


def _excess(fits: Sequence[Fit], score: str) -> Array:
    """Over the best score. It is infinite for a fit with no air-entry value. Where none has a score, all are equal."""
    scores = np.array([getattr(fit, score) if _has_air_entry(fit) else np.inf for fit in fits])
    best = scores.min(initial=np.inf)
    return np.zeros(len(fits)) if np.isinf(best) else scores - best
