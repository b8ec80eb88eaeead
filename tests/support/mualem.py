"""A synthetic soil by van Genuchten's and Mualem's textbook formulas, with seeded noise."""

import numpy as np

NAMES = ("saturated", "residual", "alpha", "n", "k_s", "tortuosity")
TRUTH = (0.43, 0.06, 0.2, 1.6, 3e-6, -1.0)
SUCTION, K_SUCTION = np.geomspace(0.1, 1500, 14), np.geomspace(0.5, 200, 12)


def water_at(psi, saturated, residual, alpha, n, *_):
    return residual + (saturated - residual) * (1 + (alpha * psi) ** n) ** (1 / n - 1)


def k_at_water(water, saturated, residual, alpha, n, k_s, tortuosity):
    s, m = (water - residual) / (saturated - residual), 1 - 1 / n
    return k_s * s**tortuosity * (1 - (1 - s ** (1 / m)) ** m) ** 2


def k_at(psi, *soil):
    return k_at_water(water_at(psi, *soil), *soil)


def measured(seed=0):
    chance = np.random.default_rng(seed)
    water = water_at(SUCTION, *TRUTH) + chance.normal(0, 0.004, 14)
    return water, k_at(K_SUCTION, *TRUTH) * 10 ** chance.normal(0, 0.1, 12)


WATER, K = measured()
K_WATER = water_at(K_SUCTION, *TRUTH)
