"""Synthetic readings of a curve whose air-entry value is known by hand."""

import numpy as np

TWELVE = np.array([0.1, 1, 3, 6, 10, 20, 33, 60, 100, 300, 500, 1500.0])
SATURATED, RESIDUAL = 0.42, 0.06


def logistic(suction, air_entry, n=1.5):
    """Steepest at its middle, with the slope n/4 in ln(suction). So its tangent meets 1 at 2/n before that."""
    return 1 / (1 + (np.asarray(suction) / (air_entry * np.exp(2 / n))) ** n)


def soil(suction, air_entry=5.0, n=1.5):
    return RESIDUAL + (SATURATED - RESIDUAL) * logistic(suction, air_entry, n)


def read(suction, air_entry=5.0, noise=0.003, seed=0):
    suction = np.array(suction, dtype=float)
    return suction, soil(suction, air_entry) + np.random.default_rng(seed).normal(0, noise, len(suction))


def holds(estimate, value):
    low, high = estimate.interval
    return low <= value <= high


def ratio(estimate):
    low, high = estimate.interval
    return high / low
