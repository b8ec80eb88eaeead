"""Integrals within a formula, against their closed forms, mpmath's quadrature and pedon."""

import math

import mpmath
import numpy as np
import pytest
from scipy import special

from airentry.derive import generate
from airentry.derive.language import spec
from airentry.derive.language.files import SpecError
from airentry.derive.maths import precise
from airentry.derive.maths.algebra import PSI
from airentry.generated import brunswick

from ..support.compiled import assert_languages_agree

CENTIMETRE = 0.0980665


def read(formula):
    parameters = "{a: {unit: kPa, above: 0}, k: {above: 0, fit: [0.3, 4]}}"
    return spec.read(f"name: mine\nformula: {formula}\nparameters: {parameters}", "mine.yaml")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (
            "integral(exp(-t^2/2), t, ln(psi/a)/k, inf)/integral(exp(-t^2/2), t, -inf, inf)",
            special.ndtr(-math.log(3) / 2),
        ),
        ("integral(x^(k - 1)*exp(-x/a), x, psi, 0)/a^k", -special.gammainc(2, 3)),
        ("integral(min(1, (a/x)^k), x, 0, psi)/a", 5 / 3),
        ("integral((psi - x)*x^k, x, a, psi)/a^(k + 2)", 6),
        ("integral(exp(-x*psi/a), x, 0, k)", (1 - math.exp(-6)) / 3),
        ("integral((psi/a)^k/psi, psi, 0, psi)", 4.5),
    ],
)
def test_what_an_integral_means(formula, expected):
    model = read(formula)
    point = dict(zip((PSI, *model.domain.symbols), map(precise.number, (30, 10, 2)), strict=True))
    assert float(precise.value(model.formula, point)) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("integral(psi/a, 0, k)", r"write integral\(f, x, from, to\)"),
        ("integral(k*a, a, 0, psi)", "'a' already has a meaning"),
        ("integral(k*a*x, x, 0, psi)*x", "'x' is not declared"),
        ("integral(integral(k*u, u, 0, x), x, a, psi)", "cannot hold another"),
    ],
)
def test_a_mistake_is_explained(formula, message):
    with pytest.raises(SpecError, match=f"line 2: .*{message}"):
        read(formula)


@pytest.mark.slow
def test_the_lognormal_curve_as_it_is_printed(tmp_path):
    found = generate.compile_spec(read("integral(exp(-t^2/2), t, ln(psi/a)/k, inf)/sqrt(2*pi)"))
    psi = np.geomspace(1e-3, 1e7, 21)
    assert found.doubts == ()
    assert found.module.effective_saturation(psi, 10, 0.5) == pytest.approx(
        special.ndtr(-2 * np.log(psi / 10)), 1e-11, 0
    )
    assert found.module.air_entry_value(10, 0.5) == pytest.approx(10 * math.exp(-0.5 * math.sqrt(math.pi / 2)))
    assert_languages_agree(found, (10, 0.5), tmp_path)


@pytest.mark.parametrize(("alpha", "n"), [(1e-4, 1.01), (0.1, 1.5), (1e3, 15)])
def test_brunswicks_integral_and_its_gradient(alpha, n):
    """With no capillary water to speak of. The gradient is by central differences in 30 digits."""

    def noncapillary(alpha, n):
        def drained(end):
            knee = [x for x in (-4, -1, 0, 1, 4) if x < mpmath.log(alpha * end)]
            edges = [-80, -20, *knee, mpmath.log(alpha * end)]
            return mpmath.quad(lambda x: 1 - (1 + mpmath.exp(n * x)) ** (1 / n - 1), edges, method="gauss-legendre")

        return 1 - drained(40) / drained(CENTIMETRE * 10**6.8)

    with mpmath.workdps(22):
        alpha, n, step = mpmath.mpf(alpha), mpmath.mpf(n), mpmath.mpf(10) ** -10
        value = noncapillary(alpha, n)
        changes = [(noncapillary(*moved) - value) / step for moved in ((alpha * (1 + step), n), (alpha, n + step))]
    found, _, _, by_alpha, by_n = brunswick.value_and_gradient(40, 1, 1 + 1e-15, float(alpha), float(n))
    assert found == pytest.approx(float(value), rel=1e-12)
    assert [by_alpha * float(alpha), by_n] == pytest.approx(list(map(float, changes)), rel=1e-6)


def test_brunswick_is_pedons():
    """From pedon 0.1.0: Brunswick(k_sc=0.99, k_snc=0.01, theta_sc=0.3, theta_snc=0.1, alpha=0.01, n=1.7)."""
    psi, soil = CENTIMETRE * np.array([10, 300, 1e4, 1e6]), (0.1, 0.4, 0.01 / CENTIMETRE, 1.7)
    water = [0.3975200634, 0.2246272633, 0.07614386007, 0.01886944901]
    relative = [0.6442160738, 0.004407677816, 2.304052823e-06, 4.892482372e-11]
    assert brunswick.water_content(psi, *soil) == pytest.approx(water, rel=1e-8)
    assert brunswick.relative_conductivity(psi, *soil, omega=0.01) == pytest.approx(relative, rel=1e-8, abs=0)


def test_a_long_input_gives_what_single_points_do():
    psi, soil = np.geomspace(1e-3, 5e5, 40_000), (0.1, 0.4, 0.2, 1.4)
    singles = [brunswick.water_content(one, *soil) for one in psi[::4001]]
    assert brunswick.water_content(psi, *soil)[::4001] == pytest.approx(singles, rel=1e-11)
