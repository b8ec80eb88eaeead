"""Formulas from outside the catalogue, typed as their papers print them, against plain mpmath."""

import math
import warnings
from typing import Any, NamedTuple

import mpmath
import pytest
from mpmath import acos, atan, betainc, cosh, erfc, exp, gammainc, log, log10, pi, sqrt, tanh

import airentry

from ..support.oracle import construction

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("published")]

SCALE = {"unit": "kPa", "above": 0, "fit": [0.01, 1e4]}
SHAPE = {"above": 0, "fit": [0.2, 8]}
WATER = {"above": 0, "fit": [0.01, 1]}


class Published(NamedTuple):
    formula: str
    curve: Any
    parameters: dict
    """For each, its declaration and the value at which it is tried."""
    level: float = 1
    """Other than 1 for a water content."""


def hutson_cass(psi, a, b):
    joint = 2 * b / (1 + 2 * b)
    return 1 - (psi / a) ** 2 * (1 - joint) * joint ** (2 * b) if psi < a * joint**-b else (psi / a) ** (-1 / b)


def king(psi, s, a, b, eps):
    return s * (cosh((psi / a) ** b + eps) - cosh(eps) / 2) / (cosh((psi / a) ** b + eps) + cosh(eps) / 2)


PUBLISHED = {
    "assouline_1998": Published(
        "1 - exp(-xi*(1/psi - 1/1500)^eta) if psi < 1500 else 0",
        lambda psi, xi, eta: 1 - exp(-xi * (1 / psi - 1 / mpmath.mpf(1500)) ** eta) if psi < 1500 else 0,
        {"xi": ({"above": 0, "unit": "kPa**eta"}, 4), "eta": (SHAPE, 0.5)},
    ),
    "king_1965": Published(
        "s*(cosh((psi/a)^b + eps) - cosh(eps)/2)/(cosh((psi/a)^b + eps) + cosh(eps)/2)",
        lambda psi, *values: king(psi, *values) if psi > 1e-3 else mpmath.mpf(values[0]),
        {"s": (WATER, 0.375), "a": (SCALE, 4), "b": ({"below": 0}, -1.5), "eps": ({"at_least": 0}, 0.25)},
        level=0.375,
    ),
    "hutson_cass_1987": Published(
        "1 - (psi/a)^2*(1 - 2*b/(1 + 2*b))*(2*b/(1 + 2*b))^(2*b) if psi < a*(2*b/(1 + 2*b))^(-b) else (psi/a)^(-1/b)",
        hutson_cass,
        {"a": (SCALE, 3), "b": (SHAPE, 3.5)},
    ),
    "groenevelt_grant_2004": Published(
        "1 - exp(-(k/psi)^n)", lambda psi, k, n: 1 - exp(-((k / psi) ** n)), {"k": (SCALE, 20), "n": (SHAPE, 0.75)}
    ),
    "laliberte_1969": Published(
        "erfc(-(a/(psi + b) - c))/2",
        lambda psi, a, b, c: erfc(c - a / (psi + b)) / 2,
        {"a": (SCALE, 40), "b": (SCALE, 2), "c": (SHAPE, 2)},
    ),
    "feng_fredlund_1999": Published(
        "(wu*b + c*psi^d)/(b + psi^d)",
        lambda psi, c, wu, b, d: (wu * b + c * psi**d) / (b + psi**d),
        {
            "c": ({"at_least": 0, "fit": [0, 0.9]}, 0.125),
            "wu": ({"above": "c", "fit": [0.01, 1]}, 0.5),
            "b": ({"unit": "kPa**d", "above": 0}, 300),
            "d": (SHAPE, 2.5),
        },
        level=0.5,
    ),
    "fayer_simmons_1995": Published(
        "(1 - log(psi)/log(1e6))*a + (s - (1 - log(psi)/log(1e6))*a)*(1 + (psi/h)^n)^(1/n - 1)",
        lambda psi, a, s, h, n: (
            (chi := 1 - log(psi) / log(10**6)) * a + (s - chi * a) * (1 + (psi / h) ** n) ** (1 / n - 1)
        ),
        {
            "a": ({"at_least": 0, "fit": [0, 0.1]}, 0.0625),
            "s": ({"above": "a", "fit": [0.3, 1]}, 0.5),
            "h": (SCALE, 5),
            "n": ({"above": 1, "fit": [1.1, 8]}, 2),
        },
        level=0.5,
    ),
    "campbell_shiozawa_1992": Published(
        "w*(1 - log(1 + psi/a)/log(1 + 1e7/a)) + (1 - w)*(1 + (psi/a)^4)^(-m)",
        lambda psi, w, a, m: w * (1 - log(1 + psi / a) / log(1 + 10**7 / a)) + (1 - w) * (1 + (psi / a) ** 4) ** -m,
        {"w": ({"at_least": 0, "at_most": 1, "fit": [0, 0.9]}, 0.25), "a": (SCALE, 8), "m": (SHAPE, 0.25)},
    ),
    "kosugi_1994": Published(
        "1 if psi <= c else erfc((log((psi - c)/(m - c)) - s^2)/(sqrt(2)*s))/2",
        lambda psi, c, m, s: 1 if psi <= c else erfc((log((psi - c) / (m - c)) - s**2) / (sqrt(2) * s)) / 2,
        {"c": (SCALE, 2), "m": (SCALE | {"above": "c"}, 3), "s": (SHAPE, 1.25)},
    ),
    "khlosi_2006": Published(
        "w*(1 - log(1 + psi/h)/log(1 + 1e6/h))*(1 - erfc(log(psi/h)/(s*sqrt(2)))/2) + erfc(log(psi/h)/(s*sqrt(2)))/2",
        lambda psi, w, h, s: (
            (q := erfc(log(psi / h) / (s * sqrt(2))) / 2) + w * (1 - log(1 + psi / h) / log(1 + 10**6 / h)) * (1 - q)
        ),
        {"w": ({"at_least": 0, "at_most": 1, "fit": [0, 0.5]}, 0.25), "h": (SCALE, 12), "s": (SHAPE, 1.25)},
    ),
    "perrier_1996": Published(
        "max(0, min(1, 1 - u*(1 - (a/psi)^(3 - D))))",
        lambda psi, u, a, d: max(0, min(1, 1 - u * (1 - (a / psi) ** (3 - d)))),
        {"u": (SHAPE, 1.125), "a": (SCALE, 3), "D": ({"above": 2, "below": 3}, 2.75)},
    ),
    "driessen_1986": Published(
        "1 if psi < a else (psi/a)^(-g*log(psi/a))",
        lambda psi, a, g: 1 if psi < a else (psi / a) ** (-g * log(psi / a)),
        {"a": (SCALE, 0.125), "g": ({"above": 0, "fit": [0.005, 1]}, 0.03125)},
    ),
    "vogel_cislerova_1988": Published(
        "min(1, c*(1 + (psi/a)^n)^(1/n - 1))",
        lambda psi, c, a, n: min(1, c * (1 + (psi / a) ** n) ** (1 / n - 1)),
        {
            "c": ({"above": 1, "fit": [1.001, 1.5]}, 1.03125),
            "a": (SCALE, 6),
            "n": ({"above": 1, "fit": [1.05, 8]}, 1.5),
        },
    ),
    "pereira_fredlund_2000": Published(
        "1/(1 + (psi/c)^b)^a",
        lambda psi, a, b, c: 1 / (1 + (psi / c) ** b) ** a,
        {"a": (SHAPE, 0.375), "b": (SHAPE, 2.5), "c": (SCALE, 9)},
    ),
    "gamma_pores": Published(
        "gammainc(k, a/psi)",
        lambda psi, k, a: gammainc(k, 0, a / psi, regularized=True) if psi > 1e-3 else mpmath.mpf(1),
        {"k": (SHAPE, 1.5), "a": (SCALE, 16)},
    ),
    "beta_pores": Published(
        "betainc(p, q, a/(a + psi))",
        lambda psi, p, q, a: betainc(p, q, 0, a / (a + psi), regularized=True),
        {"p": (SHAPE, 0.5), "q": (SHAPE, 2.5), "a": (SCALE, 16)},
    ),
    "arctangent": Published(
        "2/pi*atan((a/psi)^n)", lambda psi, a, n: 2 / pi * atan((a / psi) ** n), {"a": (SCALE, 7), "n": (SHAPE, 1.5)}
    ),
    "arccosine": Published(
        "2/pi*acos(psi^n/(psi^n + a^n))",
        lambda psi, a, n: 2 / pi * acos(psi**n / (psi**n + a**n)),
        {"a": (SCALE, 7), "n": (SHAPE, 1.5)},
    ),
    "softplus_ramp": Published(
        "s - m*(log(1 + exp(3*log10(psi/a))) - log(1 + exp(3*log10(psi/b))))",
        lambda psi, s, m, a, b: s - m * (log(1 + exp(3 * log10(psi / a))) - log(1 + exp(3 * log10(psi / b)))),
        {"s": (WATER, 0.5), "m": (WATER, 0.0625), "a": (SCALE, 2), "b": (SCALE | {"above": "a"}, 300)},
        level=0.5,
    ),
    "mean_of_decays": Published(
        "(1 - exp(-psi/a))/(psi/a)", lambda psi, a: (1 - exp(-psi / a)) / (psi / a), {"a": (SCALE, 12)}
    ),
    "tanh_ratio": Published("tanh(psi/a)/(psi/a)", lambda psi, a: tanh(psi / a) / (psi / a), {"a": (SCALE, 12)}),
}


def defined(name):
    published = PUBLISHED[name]
    gives = "effective_saturation" if published.level == 1 and name != "laliberte_1969" else "water_content"
    declared = {parameter: declaration for parameter, (declaration, _) in published.parameters.items()}
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # no doubt about any evaluator
        module = airentry.define({"name": name, "formula": published.formula, "parameters": declared, "gives": gives})
    return module, [value for _, value in published.parameters.values()]


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_air_entry_value(name):
    module, values = defined(name)
    exact = list(map(mpmath.mpf, values))
    level = erfc(2 - 20) / 2 if name == "laliberte_1969" else PUBLISHED[name].level
    expected = construction(lambda psi: PUBLISHED[name].curve(psi, *exact), level, start=0.01)
    assert (module.inflection(*values), module.air_entry_value(*values)) == pytest.approx(expected, rel=1e-9)
    assert module.derivatives(0, *values)[0] == pytest.approx(float(level), rel=1e-14)


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_inverse(name):
    module, values = defined(name)
    value = PUBLISHED[name].curve(mpmath.mpf(25), *map(mpmath.mpf, values))
    assert module.suction(float(value), *values) == pytest.approx(25, rel=1e-9)


@pytest.mark.parametrize(
    "name", ["mean_of_decays", "tanh_ratio", "arccosine", "campbell_shiozawa_1992", "beta_pores", "gamma_pores"]
)
@pytest.mark.parametrize("psi", [1e-6, 0.01, 9, 4e5])
def test_derivatives_keep_their_digits_where_terms_cancel(name, psi):
    module, values = defined(name)
    curve = PUBLISHED[name].curve
    got = [*module.derivatives(psi, *values), *module.parameter_gradient(psi, *values)]
    with mpmath.workdps(120):
        point = list(map(mpmath.mpf, (psi, *values)))
        orders = [[order] + [0] * len(values) for order in range(3)]
        orders += [[int(place == which) for place in range(len(point))] for which in range(1, len(point))]
        expected = [float(mpmath.diff(curve, point, order)) for order in orders]
    assert got == pytest.approx(expected, rel=1e-10, abs=1e-100)


def test_a_clamped_straight_line_has_its_air_entry_at_the_clamp():
    """Farrell and Larson (1972)"""
    formula = "max(0, min(1, 1 - log(psi/a)/k))"
    module = airentry.define({"name": "line", "formula": formula, "parameters": {"a": SCALE, "k": SHAPE}})
    assert module.air_entry_value(6, 5) == pytest.approx(6, rel=1e-12)
    assert module.derivatives(0, 6, 5) == (1, 0, 0)


def test_a_slope_that_dies_faster_than_any_power_is_zero_at_the_wet_end():
    module, values = defined("king_1965")
    assert module.derivatives(0, *values) == module.derivatives(1e-200, *values) == (0.375, 0, 0)


def test_a_value_that_the_curve_never_reaches_takes_infinite_suction():
    module, values = defined("feng_fredlund_1999")
    assert module.suction(0.1, *values) == math.inf
    assert module.suction(0.6, *values) == 0
