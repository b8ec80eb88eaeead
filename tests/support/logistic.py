"""A synthetic curve whose tangent construction is known in closed form, and its fit by scipy. Nothing here is ours.

It is the model `brutsaert`. Against ln(psi) it is steepest at alpha, with the slope -n/4 at half saturation, so the
tangent reaches saturation at alpha*exp(-2/n).
"""

import numpy as np
from scipy import optimize, stats

CM = 0.0980665  # kPa
TRUTH = (0.42, 0.08, 20.0, 1.5)
SUCTION = np.geomspace(0.1, 1e4, 16)


def logistic(psi, saturated=0.42, residual=0.08, alpha=20.0, n=1.5):
    return residual + (saturated - residual) / (1 + (psi / alpha) ** n)


def air_entry(saturated, residual, alpha, n):
    return alpha * np.exp(-2 / n)


def jacobian(function, values):
    """By complex steps, with a column for each value."""
    return np.transpose([function(*moved).imag / 1e-20 for moved in values + 1e-20j * np.eye(len(values))])


WATER = logistic(SUCTION) + np.random.default_rng(0).normal(0, 0.008, len(SUCTION))


class Peer:
    """What a fit of these points should report."""

    def __init__(self, suction=SUCTION, water=WATER, weights=None):
        count, sigma = len(suction), None if weights is None else weights**-0.5
        self.values, self.covariance = optimize.curve_fit(logistic, suction, water, TRUTH, sigma, ftol=1e-14)
        self.errors = np.sqrt(np.diag(self.covariance))
        self.student = stats.t.ppf(0.975, count - 4)

        self.air_entry = air_entry(*self.values)
        gradient = jacobian(air_entry, self.values) / self.air_entry
        self.reach = self.student * np.sqrt(gradient @ self.covariance @ gradient)
        self.interval = self.air_entry * np.exp([-self.reach, self.reach])

        mean_square = np.average((self.curve(suction) - water) ** 2, weights=weights)
        variance = np.average((water - np.average(water, weights=weights)) ** 2, weights=weights)
        self.rmse = np.sqrt(mean_square)
        self.r_squared = 1 - mean_square / variance
        self.aicc = count * np.log(mean_square) + 8 + 40 / (count - 5)

    def curve(self, psi):
        return logistic(psi, *self.values)

    def band(self, psi):
        rows = jacobian(lambda *values: logistic(psi, *values), self.values)
        reach = self.student * np.sqrt(np.diag(rows @ self.covariance @ rows.T))
        return self.curve(psi) - reach, self.curve(psi) + reach
