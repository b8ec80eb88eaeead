"""The prior on the logarithm of the air-entry value."""

import math

import numpy as np

from .._core.evidence import PLAUSIBLE
from .._core.statistics import CONFIDENCE
from .._core.types import Array
from ..generated._priors import AIR_ENTRY, UNSEEN_ENTRY
from .chance import from_logs
from .readings import Readings

LOG_PLAUSIBLE = (math.log(PLAUSIBLE[0]), math.log(PLAUSIBLE[1]))


def log_density(log_entry: Array, readings: Readings) -> Array:
    """Up to a constant. It depends on where the readings were taken, and not on what they were."""
    nearest_usual = np.clip(log_entry, math.log(AIR_ENTRY.lowest), math.log(AIR_ENTRY.highest))
    unusual = (log_entry - nearest_usual) / AIR_ENTRY.spread

    log_wettest, _ = readings.log_range
    unseen = np.minimum(log_entry - log_wettest + math.log(UNSEEN_ENTRY.factor), 0) / UNSEEN_ENTRY.spread
    least_odds = UNSEEN_ENTRY.odds_from_zero if readings.starts_at_zero else UNSEEN_ENTRY.odds
    odds = least_odds + (1 - least_odds) * np.exp(-(unseen**2) / 2)
    return np.log(odds) - unusual**2 / 2


def width(readings: Readings) -> float:
    """Of the prior's central 95%."""
    log_entry = np.linspace(*LOG_PLAUSIBLE, 200)
    totals = np.cumsum(from_logs(log_density(log_entry, readings)))
    low, high = np.interp([(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2], totals, log_entry)
    return float(high - low)
