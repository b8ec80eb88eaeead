"""Seeded synthetic curves whose air-entry value is known, written without airentry. The tests use them too."""

import numpy as np
from scipy import special

LABORATORY = np.array([0.1, 1, 3, 6, 10, 20, 33, 60, 100, 300, 500, 1500.0])
USUAL = np.array([0.1, 0.5, 1, 2, 3, 6, 10, 20, 33, 60, 100, 1500.0])
DENSE = np.concatenate([np.geomspace(0.1, 100, 95), [1e3, 3e3, 1e4, 3e4, 1e5]])

# Each takes suction over a scale, and a steepness from 0 to 1.
CATALOGUE = {
    "van_genuchten_mualem": lambda u, s: (1 + u ** (n := 1.3 + 2.2 * s)) ** (1 / n - 1),
    "kosugi": lambda u, s: special.erfc(np.log(u) / (2 - 1.4 * s) / np.sqrt(2)) / 2,
    "fredlund_xing": lambda u, s: 1 / np.log(np.e + u ** (1.2 + 1.8 * s)),
    "brooks_corey": lambda u, s: np.maximum(u, 1) ** -(0.3 + 1.2 * s),
}
STRANGERS = {
    "Weibull": lambda u, s: np.exp(-(u ** (0.6 + 1.2 * s))),
    "arctangent": lambda u, s: 1 - 2 / np.pi * np.arctan(u ** (0.7 + 1.5 * s)),
    "tanh": lambda u, s: 1 - np.tanh(u ** (0.6 + 1.0 * s)),
    "Gompertz": lambda u, s: -np.expm1(-(u ** -(0.5 + 1.2 * s))),
    "gamma": lambda u, s: special.gammainc(0.5 + 1.5 * s, 1 / u),
    "arctangent of the logarithm": lambda u, s: np.arctan2(1, (0.8 + 1.5 * s) * np.log(u)) / np.pi,
}
TWO_MODES = {
    "two Weibull modes": lambda u, s: (0.3 + 0.3 * s) * np.exp(-((2 * u) ** 1.5)) + (0.7 - 0.3 * s) * np.exp(-u / 30)
}


def air_entry(shape):
    """By drawing: the tangent at the first steepest point of a fine grid, extended to 1."""
    x = np.linspace(-12, 12, 48001)
    value = shape(np.exp(x))
    slope = np.diff(value) / np.diff(x)
    first = np.flatnonzero((slope[1:] > slope[:-1]) & (slope[:-1] < -0.01))[0]
    return np.exp(x[first] + (1 - value[first]) / slope[first])


def noise(suction, chance, correlation=0.95, deviation=0.005):
    """A laboratory's 0.005. On the dense design it is 0.002, and the 95 readings of one instrument are correlated."""
    if suction is not DENSE:
        return chance.normal(0, deviation, len(suction))
    errors = chance.normal(0, 0.002, len(suction))
    for index in range(1, 95):
        errors[index] = correlation * errors[index - 1] + np.sqrt(1 - correlation**2) * errors[index]
    return errors


def curves(shape, suction, count, seed=0, **options):
    """By number, (suction, water), and then the true air-entry values, which lie from 1.5 to 15 kPa."""
    chance, samples, truths = np.random.default_rng(seed), {}, []
    for number in range(count):
        steepness, truth = chance.random(), 1.5 * 10 ** chance.random()
        scale = truth / air_entry(lambda u, steepness=steepness: shape(u, steepness))
        saturated, residual = chance.uniform(0.35, 0.5), chance.uniform(0.03, 0.12)
        water = residual + (saturated - residual) * shape(suction / scale, steepness)
        samples[number] = (suction, water + noise(suction, chance, **options))
        truths.append(truth)
    return samples, np.array(truths)


def thinned(suction, water):
    """The readings nearest to a dozen usual suctions, as a laboratory without the dense instrument would have them."""
    distances = abs(np.log(np.maximum(suction, 1e-3)[:, None] / USUAL))
    nearest = np.unique(distances.argmin(axis=0))
    return suction[nearest], water[nearest]
