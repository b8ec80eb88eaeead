"""Synthetic soils with known parameters, and their curves as the textbooks print them, in kPa and m/s."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from airentry.conductivity import analyse

CM = 0.0980665  # kPa
KPA_PER = {"mm": CM / 10, "cm": CM, "m": 100 * CM}
SATURATED, RESIDUAL, K_S = 0.43, 0.06, 3e-6
IN_CM_PER_DAY = 25.92  # K_S
SUCTION = np.geomspace(0.1, 1500, 14)


def van_genuchten(psi, alpha, n):
    """S, and Mualem's integral over its value at saturation."""
    power, m = (alpha * psi) ** n, 1 - 1 / n
    with np.errstate(divide="ignore"):
        return (1 + power) ** -m, -np.expm1(-m * np.log1p(np.divide(1, power)))


def _mualem(psi, alpha, n):
    saturation, integral = van_genuchten(psi, alpha, n)
    return saturation, integral**2


def _vogel(psi, alpha, n):
    saturation, pores = _mualem(np.maximum(psi, 2 * CM), alpha, n)
    at_entry = _mualem(2 * CM, alpha, n)
    return saturation / at_entry[0], pores / at_entry[1]


def _power_law(entry, index, exponent):
    return lambda psi, *_: (saturation := np.maximum(psi / entry, 1) ** -index, saturation**exponent)


def _kosugi(psi, median, sigma):
    with np.errstate(divide="ignore"):
        deviate = np.log(psi / median) / sigma
    return special.ndtr(-deviate), special.ndtr(-deviate - sigma) ** 2


def _durner(psi, share, alpha_1, n_1, alpha_2, n_2):
    (s_1, i_1), (s_2, i_2) = van_genuchten(psi, alpha_1, n_1), van_genuchten(psi, alpha_2, n_2)
    first, second = share * alpha_1, (1 - share) * alpha_2
    return share * s_1 + (1 - share) * s_2, ((first * i_1 + second * i_2) / (first + second)) ** 2


@dataclass(frozen=True, eq=False)
class Known:
    model: str
    shapes: dict
    formula: Callable
    """Gives S, and K/Ks without its factor S**tortuosity."""
    tortuosity: float = 0.5
    theory: str = "mualem"
    residual: float = RESIDUAL

    def water(self, psi):
        return self.residual + (SATURATED - self.residual) * self.formula(psi, *self.shapes.values())[0]

    def relative_k(self, psi):
        saturation, pores = self.formula(psi, *self.shapes.values())
        return saturation**self.tortuosity * pores

    def capacity(self, psi):
        """In 1/kPa."""
        return (self.water(psi * 0.9999) - self.water(psi * 1.0001)) / (psi * 0.0002)


@cache
def fitted(soil, kind="volumetric", ks=K_S):
    """The levels are fitted to exact points, and the rest is held. A degree of saturation is twice the water."""
    water = soil.water(SUCTION) * (2 if kind == "saturation" else 1)
    fixed = soil.shapes | {"tortuosity": soil.tortuosity}
    return analyse(SUCTION, water, model=soil.model, theory=soil.theory, ks=ks, fixed=fixed, kind=kind)


def with_n(n, alpha=0.3, tortuosity=0.5):
    return Known("van_genuchten_mualem", {"alpha": alpha, "n": n}, _mualem, tortuosity)


LOAM = with_n(1.6, alpha=0.2)
SOILS = {
    "van_genuchten": with_n(1.6, alpha=0.2, tortuosity=-0.8),
    "vogel": Known("van_genuchten_air_entry", {"alpha": 0.2, "n": 1.2}, _vogel, 0.7),
    "brooks_corey": Known("brooks_corey", {"alpha": 3, "lambda": 0.4}, _power_law(3, 0.4, 2 + 2 / 0.4), 0.7),
    "brooks_corey_by_burdine": Known(
        "brooks_corey", {"alpha": 3, "lambda": 0.4}, _power_law(3, 0.4, 1 + 2 / 0.4), 2.3, "burdine"
    ),
    "campbell": Known("campbell", {"psi_e": 3, "b": 5}, _power_law(3, 1 / 5, 2 + 2 * 5), 0.7, residual=0),
    "campbell_by_burdine": Known("campbell", {"psi_e": 3, "b": 5}, _power_law(3, 1 / 5, 1 + 2 * 5), 2, "burdine", 0),
    "kosugi": Known("kosugi", {"alpha": 25, "n": 1.7}, _kosugi, 0.7),
    "durner": Known("durner", {"R_1": 0.3, "alpha_1": 0.5, "n_1": 2.5, "alpha_2": 0.01, "n_2": 1.5}, _durner, 0.7),
}
