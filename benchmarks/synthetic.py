"""Seeded synthetic curves, written from the papers' equations without airentry. The tests use them too."""

import numpy as np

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


def multimodal(modes, chance, low=0.1, high=1e5, noise=0.003):
    suction = np.geomspace(low, high, 40)
    saturation = sum(share * (1 + (suction / scale) ** (1 / (1 - m))) ** -m for share, scale, m in modes)
    return suction, saturation + chance.normal(0, noise, 40)


def gravimetric(suction, air_entry, kappa, lam, lambda_p, preconsolidation, net_stress, at_entry=0.25):
    """Eqs. 4 to 6 of Khalili et al. in one: reloading up to the preconsolidation pressure, then compression."""

    def compression(psi):
        stress = np.minimum(psi, air_entry) + net_stress
        yielded = np.log(np.maximum(stress / preconsolidation, 1))
        return (kappa * np.log(stress) + (lam - kappa) * yielded) / GRAVITY

    saturated = at_entry + compression(air_entry) - compression(suction)
    return saturated * np.minimum(1, (air_entry / suction) ** lambda_p)


def khalili(case, chance, smooth=False):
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
    # Averaging over a factor of 1.6 in suction either way rounds every corner.
    shifts = np.exp(np.linspace(-0.47, 0.47, 21) * smooth)[:, None]
    water = gravimetric(suction * shifts, air_entry, kappa, lam, lambda_p, pressure, net_stress, at_entry).mean(axis=0)
    return suction, water + chance.normal(0, 0.002, 24), air_entry, net_stress


def mixture(clay, chance, noise=0.002):
    """A sand with `clay` percent of clay, by Eq. 1 of Dafalla et al. (2020) with invented parameters."""
    suction = np.geomspace(0.1, 3e5, 22)
    saturated, scale, n, h_r = 0.12 + 0.005 * clay, 15 * 10 ** (1.6 * np.sqrt(clay / 100)), 1.8 - 0.008 * clay, 3000
    correction = 1 - np.log1p(suction / h_r) / np.log1p(1e6 / h_r)
    return suction, saturated * correction / np.log(np.e + (suction / scale) ** n) ** 1.1 + chance.normal(0, noise, 22)
