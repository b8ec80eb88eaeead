"""Right formulas with an awkward feature. Expected values are worked by hand or in plain mpmath."""

import math
import warnings

import mpmath
import pytest

import airentry
from airentry.derive.language import spec
from airentry.derive.language.files import SpecError
from airentry.derive.symbolic import branches, derivation

from ..support.oracle import construction

SCALE = {"unit": "kPa", "above": 0}
SHAPE = {"above": 0, "fit": [0.2, 8]}
slow = pytest.mark.slow


def defined(formula, parameters, **more):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return airentry.define({"name": "mine", "formula": formula, "parameters": parameters, **more})


def read(formula, parameters, more=""):
    return spec.read(f"name: mine\nformula: {formula}\nparameters: {{{parameters}}}\n{more}", "mine.yaml")


@pytest.mark.parametrize("formula", ["1 - (1 - exp(-psi/a))^k", "1 - tanh(psi/a)^k", "1/(1 + asinh(psi/a)^k)"])
def test_a_power_of_what_vanishes_at_zero_suction(formula):
    """Each starts as 1 - (psi/a)**k."""
    model = read(formula, "a: {unit: kPa, above: 0}, k: {above: 0}")
    wet_end = derivation.limits.wet_end(branches.split(model), model.domain, model.domain.samples(4))
    at = dict(zip(model.domain.symbols, (10, 2), strict=True))
    assert wet_end.value == 1
    assert [float(part.subs(at)) for part in wet_end.series[0]] == pytest.approx([-0.01, 2])


def test_a_curve_ends_where_its_water_does():
    """Rieu and Sposito (1991). With these values it is sqrt(3/psi) - 0.6, which is zero at 25/3."""
    parameters = {"porosity": {"above": 0, "below": 1}, "h": SCALE, "D": {"above": 2, "below": 3}}
    rieu = defined("porosity if psi < h else porosity - 1 + (h/psi)^(3 - D)", parameters, gives="water_content")
    soil = (0.4, 3, 2.5)
    assert rieu.derivatives(10, *soil) == (0, 0, 0)
    assert rieu.suction(0, *soil) == pytest.approx(25 / 3)
    pores = (6.3**-1.5 - (25 / 3) ** -1.5) / (3**-1.5 - (25 / 3) ** -1.5)
    expected = math.sqrt((math.sqrt(3 / 6.3) - 0.6) / 0.4) * pores**2
    assert rieu.relative_conductivity([6.3, 10], *soil) == pytest.approx([expected, 0], rel=1e-9)


@slow
@pytest.mark.parametrize(("formula", "at_five"), [("(1 - psi/a)^2", 0.25), ("sqrt(1 - psi/a)", 0.5**0.5)])
def test_it_ends_there_though_its_formula_rises_again_or_is_not_real(formula, at_five):
    assert defined(formula, {"a": SCALE}).effective_saturation([5, 20], 10) == pytest.approx([at_five, 0])


@slow
def test_conductivity_counts_from_a_dry_level_only_where_that_is_positive():
    parameters = {"s": {"above": 0, "fit": [0.1, 1]}, "drop": {"above": 0, "fit": [0.05, 1]}, "a": SCALE}
    module = defined("s - drop*(1 - exp(-(psi/a)^2))", parameters, gives="water_content")
    for drop, end in ((0.3, math.inf), (0.8, math.sqrt(math.log(2)))):
        saturation = 1 - drop * (1 - math.exp(-0.25)) / min(drop, 0.4)
        expected = math.sqrt(saturation) * (1 - math.erf(0.5) / math.erf(end)) ** 2
        assert module.relative_conductivity(5, 0.4, drop, 10) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("formula", "is_doubtful"),
    [
        ("1/(1 + e^k*psi/a)", True),
        ("1/(1 + (psi/a)^k/(1 + e))", True),
        ("log(e + (e*psi/a))^(-k)", True),
        ("log(e + psi/a)^(-k)", False),
        ("e^(-(psi/a)^k)", False),
        ("(1 + e^(-k))/(1 + e^(psi/a - k))", False),
        ("1/(1 + exp(k)*psi/a)", False),
    ],
)
def test_an_undeclared_e_is_reported_unless_it_is_plainly_eulers(formula, is_doubtful):
    cautions = read(formula, "a: {unit: kPa, above: 0}, k: {above: 0}").cautions
    assert any("Euler's number" in caution for caution in cautions) == is_doubtful


def test_only_the_pieces_that_can_occur_are_counted():
    corners = "a: {unit: kPa, above: 0}, " + ", ".join(
        f"{b}: {{unit: kPa, above: {a}}}" for a, b in ("ab", "bc", "cd", "df")
    )
    model = read("*".join(f"(1 if psi < {name} else {name}/psi)" for name in "abcdf"), corners)
    assert len(branches.split(model).branches) == 6


def test_a_chain_of_levels_under_one_ceiling_can_be_sampled():
    levels = "r: {at_least: 0, at_most: 1}, m: {above: r, at_most: 1}, s: {above: m, at_most: 1}"
    model = read("r + (m - r)*exp(-psi/100) + (s - m)*exp(-psi)", levels, "gives: water_content")
    for r, m, s in (map(point.get, model.domain.symbols) for point in model.domain.samples(200)):
        assert 0 <= r < m < s <= 1


def test_bounds_that_leave_no_room_above_are_refused():
    with pytest.raises(SpecError, match="the bounds of a leave no value"):
        read("a*exp(-b*psi)", "a: {above: 2}, b: {above: a, at_most: 1}")


@slow
def test_rounding_on_a_level_stretch_does_not_fool_the_second_opinion():
    parameters = {"a": SCALE, "k": {"above": 0, "fit": [0.5, 20]}, "c": {"above": 0, "fit": [0.02, 2]}}
    module = defined("1/(1 + c*(ln(psi/a) + ln(1 + exp(-k*ln(psi/a)))/k))^2", parameters)
    _, expected = construction(lambda psi: (1 + mpmath.log(1 + (psi / 10) ** 4) / 16) ** -2, start=0.1)
    assert module.air_entry_value(10, 4, 0.25) == pytest.approx(expected, rel=1e-9)
