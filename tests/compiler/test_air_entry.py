"""The air-entry value of every built-in model, from its published formula and an independent construction."""

import itertools

import numpy as np
import pytest
from mpmath import atan, cosh, e, erfc, exp, log, log10, mpf, sqrt, tan

from airentry import generated
from airentry.generated import _steepest

from ..support.oracle import construction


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


def pdi(psi, residual, saturated, alpha, n):
    x, xa, x0 = log10(psi), log10(1 / mpf(alpha)), mpf("6.8") + log10(mpf("0.0980665"))
    capillary = (mualem(psi, alpha, n) - mualem(10**x0, alpha, n)) / (1 - mualem(10**x0, alpha, n))
    b = 0.1 + 0.2 / n**2 * (1 - exp(-((residual / (saturated - residual)) ** 2)))
    return (saturated - residual) * capillary + residual * (1 + (x - xa + b * log(1 + exp((xa - x) / b))) / (xa - x0))


def brunswick(psi, residual, saturated, alpha, n):
    """For n = 2, where its integral is elementary."""
    assert n == 2
    dry = mpf("0.0980665") * 10 ** mpf("6.8")
    drained, whole = (log((1 + sqrt(1 + (alpha * end) ** 2)) / 2) for end in (psi, dry))
    rescaled = (mualem(psi, alpha, n) - mualem(dry, alpha, n)) / (1 - mualem(dry, alpha, n))
    return (saturated - residual) * rescaled + residual * (1 - drained / whole)


def li(psi, ws, share, sa, st, sa2, sr):
    def step(a, b):
        return 1 / (1 + (psi / sqrt(a * b)) ** (2 / log10(b / a)))

    def tail(a):
        return 1 / (1 + (psi / (4 * a)) ** 0.8)

    wr = share * ws
    return (0.75 * ws - 3 * wr) * step(sa, st) + (0.25 * ws - wr) * tail(st) + 3 * wr * step(sa2, sr) + wr * tail(sr)


def wijaya_leong(psi, saturated, m_2, m_3, m_4, s_2, s_3, s_4, s_5, c):
    """As Yan's Table 1 has it, from an s_1 far on the wet side."""
    x, x_1 = log10(psi), -50
    slopes, water = (0, m_2, m_3, m_4, 0), saturated
    for (before, after), x_i in zip(itertools.pairwise(slopes), map(log10, (s_2, s_3, s_4, s_5)), strict=True):
        water -= (after - before) * ((x - x_1) / 2 + log(cosh(c * (x - x_i)) / cosh(c * (x_i - x_1))) / (2 * c))
    return water


def hyperbolas(psi, corners, a):
    """Gitirana and Fredlund's own form, with angles."""
    pairs = list(itertools.pairwise([*corners, (mpf(1e6), 0)]))
    angles = [0, *(atan((high - low) / log(mpf(far) / near)) for (near, high), (far, low) in pairs)]
    curves = []
    for i, (place, level) in enumerate(corners, 1):
        t, r, x = tan(-(angles[i - 1] + angles[i]) / 2), tan((angles[i - 1] - angles[i]) / 2), log(psi / place)
        d = 1 - (r * t) ** 2
        root = sqrt((r * x) ** 2 + a**2 * d / (1 + t**2))
        curves.append(level + t * (1 + r**2) * x / d + (-1) ** i * (1 + t**2) / d * root)
    joins = [(psi / sqrt(near * far)) ** (2 * exp(1 / log(mpf(far) / near))) for (near, _), (far, _) in pairs[:-1]]
    return curves[-1] + sum((curves[j] - curves[j + 1]) / (1 + join) for j, join in enumerate(joins))


def lognormal(psi, a, n):
    return erfc(log(psi / a) / (sqrt(2) * n)) / 2


# For each model, its curve and two sets of parameters.
PUBLISHED = {
    "brooks_corey": (lambda psi, a, k: min(1, (a / psi) ** k), (7, 0.5), (0.25, 3)),
    "brutsaert": (lambda psi, a, n: a**n / (a**n + psi**n), (30, 1.5), (2, 0.5)),
    "brunswick": (brunswick, (0.125, 0.375, 0.125, 2), (0.375, 0.5, 2, 2)),
    "burger_shackelford": (burger_shackelford, (0.375, 0.5, 4, 0.01, 2, 20), (0.75, 2, 2, 0.001, 4, 90)),
    "campbell": (lambda psi, s, a, b: s * min(1, (psi / a) ** (-1 / b)), (0.5, 3, 4), (0.375, 40, 0.5)),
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
    "fredlund_xing_published": (
        lambda psi, s, a, n, m, r: s * correction(psi, r) * log(e + (psi / a) ** n) ** -m,
        (0.5, 40, 1.5, 0.75, 1600),
        (0.375, 900, 0.75, 0.25, 100),
    ),
    "gallipoli": (
        lambda psi, phi, k, n, m, void_ratio: van_genuchten(psi, phi * void_ratio**k, n, m),
        (0.03125, 8, 3.75, 0.0625, 1.125),
        (0.125, 4, 1.5, 0.25, 0.5),
    ),
    "gardner": (lambda psi, a, n: 1 / (1 + a * psi**n), (0.01, 1.5), (3, 4)),
    "gitirana_fredlund": (
        lambda psi, s, b, r, level, a: s * hyperbolas(psi, [(b, 1), (r, level)], a),
        (0.5, 4, 256, 0.125, 0.0625),
        (0.375, 32, 128, 0.25, 0.03125),
    ),
    "gitirana_fredlund_bimodal": (
        lambda psi, s, b, r, c, q, low, middle, high, a: (
            s * hyperbolas(psi, [(b, 1), (r, high), (c, middle), (q, low)], a)
        ),
        (0.5, 2, 16, 1024, 16384, 0.0625, 0.4375, 0.5, 0.0625),
        (0.375, 0.5, 8, 256, 8192, 0.125, 0.625, 0.75, 0.03125),
    ),
    "kosugi": (lognormal, (25, 1.5), (2, 0.5)),
    "kosugi_bimodal": (
        lambda psi, w, a, n, b, k: w * lognormal(psi, a, n) + (1 - w) * lognormal(psi, b, k),
        (0.25, 2, 0.5, 300, 1.5),
        (0.125, 8, 2, 32, 0.5),
    ),
    "li": (li, (0.5, 0.125, 1, 8, 128, 4096), (0.25, 0.1875, 4, 64, 128, 512)),
    "mckee_bumb_exponential": (lambda psi, a: exp(-psi / a), (25,), (0.5,)),
    "mckee_bumb_fermi": (lambda psi, a, n: 1 / (1 + exp((psi - a) / n)), (30, 9), (4, 8)),
    "othmer": (
        lambda psi, w, a, n, m, b, k, j: w * van_genuchten(psi, a, n, m) + (1 - w) * van_genuchten(psi, b, k, j),
        (0.25, 0.5, 3, 0.5, 0.005, 1.5, 0.25),
        (0.125, 0.25, 1, 2, 0.05, 4, 0.5),
    ),
    "pdi": (pdi, (0.125, 0.375, 0.125, 2), (0.25, 0.5, 2, 1.25)),
    "russo": (lambda psi, a, n: (exp(-a * psi / 2) * (1 + a * psi / 2)) ** (2 / (n + 2)), (0.125, 2), (2, 14)),
    "satyanaga_drying": (satyanaga, (0.125, 0.375, 6, 256), (0.03125, 0.5, 2.5, 8)),
    "satyanaga_wetting": (satyanaga, (0.125, 0.375, 3, 128), (0.25, 0.375, 2, 4)),
    "tani": (lambda psi, a: (1 + psi / a) * exp(-psi / a), (25,), (0.5,)),
    "van_genuchten": (van_genuchten, (0.1, 1.5, 0.25), (2, 0.75, 3)),
    "van_genuchten_air_entry": (
        lambda psi, a, n, s: min(1, mualem(psi, a, n) / mualem(s, a, n)),
        (0.25, 1.25, 0.25),
        (2, 2, 4),
    ),
    "van_genuchten_burdine": (lambda psi, a, n: van_genuchten(psi, a, n, 1 - 2 / n), (0.1, 4), (0.002, 8)),
    "van_genuchten_mualem": (mualem, (0.1, 2), (0.002, 8)),
    "wijaya_leong": (
        wijaya_leong,
        (0.5, 0.25, 0.03125, 0.125, 2, 16, 256, 4096, 4),
        (0.5, 0.0625, 0.125, 0.25, 1, 8, 64, 256, 8),
    ),
}


def test_no_model_is_left_out():
    assert set(PUBLISHED) == {name for name in generated.MODELS if hasattr(getattr(generated, name), "air_entry_value")}


@pytest.mark.parametrize(("name", "case"), [(name, case) for name in PUBLISHED for case in (1, 2)])
def test_the_tangent_construction(name, case):
    module, curve, parameters = getattr(generated, name), PUBLISHED[name][0], PUBLISHED[name][case]
    names = [parameter.name for parameter in module.MODEL.parameters]
    level = 1 if module.MODEL.gives == "effective_saturation" else parameters[names.index("saturated")]
    expected = construction(lambda psi: curve(psi, *parameters), level)
    assert (module.inflection(*parameters), module.air_entry_value(*parameters)) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("search", ["in pieces", "smooth"])
def test_rounding_along_a_straight_part_is_not_taken_for_the_steepest_point(search):
    """This soil drains evenly for five decades before its cliff, where its values fall fastest."""
    module = generated.wijaya_leong
    soil = (0.04382488231176263, 0.001, 10.0, 0.0025393025778209003, 0.010681277192371328, 1563.6, 1579.2, 1595.3, 20.0)
    psi = np.geomspace(1e-3, 1e4, 200_001)
    expected = psi[np.diff(module.water_content(psi, *soil)).argmin()]
    if search == "smooth":
        columns = map(np.atleast_1d, soil)
        [found] = _steepest.of_smooth(module._steepness, module._landmarks, module._value, *columns)
    else:
        found = module.inflection(*soil)
    assert found == pytest.approx(expected, rel=1e-3)
