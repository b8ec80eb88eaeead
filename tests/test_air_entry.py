"""The air-entry value of every built-in model, from its published formula and an independent construction."""

import pytest
from mpmath import e, erfc, exp, log, sqrt

from airentry import generated

from .oracle import construction


def van_genuchten(psi, alpha, n, m):
    return (1 + (alpha * psi) ** n) ** -m


def mualem(psi, alpha, n):
    return van_genuchten(psi, alpha, n, 1 - 1 / n)


def correction(psi, residual_suction):
    return 1 - log(1 + psi / residual_suction) / log(1 + 1e6 / residual_suction)


def satyanaga(psi, residual, saturated, entry, end):
    retained = min(1, exp(-5 * (psi - entry) / (end - entry)))
    return correction(psi, end) * ((saturated - residual) * retained + residual)


def burger_shackelford(psi, share, alpha_1, n_1, alpha_2, n_2, joint):
    return 1 - share + share * mualem(psi, alpha_1, n_1) if psi < joint else (1 - share) * mualem(psi, alpha_2, n_2)


# For each model, its curve and two sets of parameters.
PUBLISHED = {
    "brooks_corey": (lambda psi, a, k: min(1, (a / psi) ** k), (7, 0.5), (0.25, 3)),
    "brutsaert": (lambda psi, a, n: a**n / (a**n + psi**n), (30, 1.5), (2, 0.5)),
    "burger_shackelford": (burger_shackelford, (0.375, 0.5, 4, 0.01, 2, 20), (0.75, 2, 2, 0.001, 4, 90)),
    "coppola": (
        lambda psi, w, a, b, n, m: w * (1 + a * psi) * exp(-a * psi) + (1 - w) * van_genuchten(psi, b, n, m),
        (0.25, 0.5, 0.01, 1.5, 0.5),
        (0.125, 0.0625, 0.03125, 2, 1),
    ),
    "dexter": (
        lambda psi, w, a, b: w * exp(-a * psi) + (1 - w) * exp(-b * psi),
        (0.25, 0.5, 0.001),
        (0.125, 0.25, 0.1),
    ),
    "durner": (
        lambda psi, w, a, n, b, k: w * mualem(psi, a, n) + (1 - w) * mualem(psi, b, k),
        (0.25, 0.5, 4, 0.005, 2),
        (0.125, 0.25, 2, 0.05, 4),
    ),
    "fredlund_xing": (lambda psi, a, n, m: log(e + (psi / a) ** n) ** -m, (40, 1.5, 0.75), (3, 6, 2)),
    "fredlund_xing_corrected": (
        lambda psi, a, n, m, r: correction(psi, r) * log(e + (psi / a) ** n) ** -m,
        (40, 1.5, 0.75, 1600),
        (900, 0.75, 0.25, 100),
    ),
    "gardner": (lambda psi, a, n: 1 / (1 + a * psi**n), (0.01, 1.5), (3, 4)),
    "kosugi": (lambda psi, a, n: erfc(log(psi / a) / (sqrt(2) * n)) / 2, (25, 1.5), (2, 0.5)),
    "mckee_bumb_exponential": (lambda psi, a: exp(-psi / a), (25,), (0.5,)),
    "mckee_bumb_fermi": (lambda psi, a, n: 1 / (1 + exp((psi - a) / n)), (30, 9), (4, 8)),
    "othmer": (
        lambda psi, w, a, n, m, b, k, j: w * van_genuchten(psi, a, n, m) + (1 - w) * van_genuchten(psi, b, k, j),
        (0.25, 0.5, 3, 0.5, 0.005, 1.5, 0.25),
        (0.125, 0.25, 1, 2, 0.05, 4, 0.5),
    ),
    "russo": (lambda psi, a, n: (exp(-a * psi / 2) * (1 + a * psi / 2)) ** (2 / (n + 2)), (0.125, 2), (2, 14)),
    "satyanaga_drying": (satyanaga, (0.125, 0.375, 6, 256), (0.03125, 0.5, 2.5, 8)),
    "satyanaga_wetting": (satyanaga, (0.125, 0.375, 3, 128), (0.25, 0.375, 2, 4)),
    "tani": (lambda psi, a: (1 + psi / a) * exp(-psi / a), (25,), (0.5,)),
    "van_genuchten": (van_genuchten, (0.1, 1.5, 0.25), (2, 0.75, 3)),
    "van_genuchten_burdine": (lambda psi, a, n: van_genuchten(psi, a, n, 1 - 2 / n), (0.1, 4), (0.002, 8)),
    "van_genuchten_mualem": (mualem, (0.1, 2), (0.002, 8)),
}


def test_no_model_is_left_out():
    assert set(PUBLISHED) == {name for name in generated.MODELS if hasattr(getattr(generated, name), "air_entry_value")}


@pytest.mark.parametrize(("name", "case"), [(name, case) for name in PUBLISHED for case in (1, 2)])
def test_the_tangent_construction(name, case):
    module, curve, parameters = getattr(generated, name), PUBLISHED[name][0], PUBLISHED[name][case]
    level = 1 if module.MODEL.gives == "effective_saturation" else curve(1e-300, *parameters)
    expected = construction(lambda psi: curve(psi, *parameters), level)
    assert (module.inflection(*parameters), module.air_entry_value(*parameters)) == pytest.approx(expected, rel=1e-10)
