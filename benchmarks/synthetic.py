"""Seeded synthetic curves, written from the papers' equations without airentry. The tests use them too."""

import numpy as np
from scipy import special

from . import designs

# (R, 1/alpha in kPa, m) of each mode: Table 3, and S3 and S4 of Table 2, of Yan et al. (2021)
YAN = {
    "w = 3%": [(0.78, 1.7, 0.75), (0.22, 87.9, 0.21)],
    "w = 6%": [(0.72, 1.4, 0.75), (0.28, 20.5, 0.21)],
    "w = 10%": [(0.55, 1.2, 0.78), (0.45, 2.7, 0.21)],
    "S3": [(0.15, 5.5, 0.71), (0.85, 77, 0.38)],
    "S4": [(0.12, 5.7, 0.71), (0.88, 103, 0.43)],
}
KHALILI_CASES = ("normally_consolidated", "overconsolidated_yielding", "overconsolidated")
# Section 5 of Khalili et al.: air entry, kappa, lambda, lambda_p, preconsolidation, net stress.
# It does not print the first soil's kappa or the last one's slopes and preconsolidation, which are invented.
KHALILI_SECTION_5 = {
    "Regina clay": (4000, 0.02, 0.249, 0.43, 0.5, 0),
    "clay-silt": (500, 0.007, 0.07, 0.69, 150, 0),
    "compacted silt": (60, 0.01, 0.1, 0.74, 1000, 100),
}
GRAVITY = 2.7
# A curve is averaged over these shifts in ln(suction), which rounds every corner.
_QUANTILES = (np.arange(41) + 0.5) / 41
_KNEE = "van Genuchten's knee, with n = 4"  # at air entry alone
ROUNDINGS = {
    "sharp": np.zeros(1),
    "evenly over a factor of 1.6": np.linspace(-0.47, 0.47, 21),
    "evenly over a factor of 2.5": np.linspace(-0.92, 0.92, 41),
    "normally, by 0.4 in ln(suction)": 0.4 * special.ndtri(_QUANTILES),
    _KNEE: np.zeros(1),
}


def multimodal(modes, chance, low=0.1, high=1e5, noise=0.003):
    suction = np.geomspace(low, high, 40)
    saturation = sum(share * (1 + (suction / scale) ** (1 / (1 - m))) ** -m for share, scale, m in modes)
    return suction, saturation + chance.normal(0, noise, 40)


def dense_modes(count, chance, offset=0.01):
    """A dense record with so many modes: suction, water content and the true air-entry value.

    The first instrument's 95 readings are correlated. The second has 15 from 300 kPa on, and reads higher or lower.
    """
    suction = np.concatenate([designs.DENSE[:95], np.geomspace(300, 1e5, 15)])
    shares = 0.2 + (1 - 0.2 * count) * chance.dirichlet(np.ones(count))
    decades = {1: [(0, 1.3)], 2: [(-0.2, 0.4), (1.4, 2)], 3: [(-0.4, -0.1), (1, 1.3), (3, 3.5)]}[count]
    modes = [
        (share, 10 ** chance.uniform(*span), chance.uniform(0.25 if count == 1 else 0.4, 0.7))
        for share, span in zip(shares, decades, strict=True)
    ]

    def saturation(psi):
        return sum(share * (1 + (psi / scale) ** (1 / (1 - m))) ** -m for share, scale, m in modes)

    errors = np.concatenate([designs.noise(designs.DENSE, chance)[:95], chance.normal(0, 0.002, 15)])
    errors[95:] += chance.choice([-offset, offset])
    residual = chance.uniform(0.02, 0.06)
    water = residual + (chance.uniform(0.38, 0.5) - residual) * saturation(suction)
    return suction, water + errors, designs.air_entry(saturation)


def gravimetric(suction, air_entry, kappa, lam, lambda_p, preconsolidation, net_stress, at_entry=0.25):
    """Eqs. 4 to 6 of Khalili et al. in one: reloading up to the preconsolidation pressure, then compression."""

    def compression(psi):
        stress = np.minimum(psi, air_entry) + net_stress
        yielded = np.log(np.maximum(stress / preconsolidation, 1))
        return (kappa * np.log(stress) + (lam - kappa) * yielded) / GRAVITY

    saturated = at_entry + compression(air_entry) - compression(suction)
    return saturated * np.minimum(1, (air_entry / suction) ** lambda_p)


def khalili(case, chance, rounding="sharp"):
    """A random curve of the case: suction, water content, the true air entry and the net stress."""
    air_entry, lam, lambda_p = (
        np.exp(chance.uniform(np.log(100), np.log(4000))),
        chance.uniform(0.05, 0.25),
        chance.uniform(0.3, 0.8),
    )
    net_stress, kappa, at_entry = chance.choice([0.0, 50.0]), lam * chance.uniform(0.1, 0.2), chance.uniform(0.2, 0.35)
    pressure = {
        "normally_consolidated": 1e-3,
        "overconsolidated_yielding": net_stress + air_entry / chance.uniform(3, 15),
        "overconsolidated": 1e9,
    }[case]
    suction = np.geomspace(1, 1e5, 24)
    shifts = np.exp(ROUNDINGS[rounding])[:, None]
    water = gravimetric(suction * shifts, air_entry, kappa, lam, lambda_p, pressure, net_stress, at_entry).mean(axis=0)
    if rounding == _KNEE:
        water *= np.maximum(1, suction / air_entry) ** lambda_p / (1 + (suction / air_entry) ** 4) ** (lambda_p / 4)
    return suction, water + chance.normal(0, 0.002, 24), air_entry, net_stress


def mixture(clay, chance, noise=0.002):
    """A sand with `clay` percent of clay, by Eq. 1 of Dafalla et al. (2020) with invented parameters."""
    suction = np.geomspace(0.1, 3e5, 22)
    saturated, scale, n, h_r = 0.12 + 0.005 * clay, 15 * 10 ** (1.6 * np.sqrt(clay / 100)), 1.8 - 0.008 * clay, 3000
    correction = 1 - np.log1p(suction / h_r) / np.log1p(1e6 / h_r)
    return suction, saturated * correction / np.log(np.e + (suction / scale) ** n) ** 1.1 + chance.normal(0, noise, 22)
