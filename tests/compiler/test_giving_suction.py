"""Formulas that give suction from saturation. Expected values come from the formula itself, in plain mpmath."""

import math
from functools import cache

import mpmath
import numpy as np
import pytest

import airentry
from airentry.derive import generate
from airentry.derive.audit import pages
from airentry.derive.language import spec
from airentry.derive.language.files import SpecError
from airentry.derive.symbolic import derivation

from ..support.compiled import assert_languages_agree

slow = pytest.mark.slow
pytestmark = pytest.mark.xdist_group("giving_suction")

LET = "a + (top - a)*(1 - S)^b/((1 - S)^b + 50*S^c)"
VISSER = "a*(1 - S)^b/S^c"


def text(formula):
    declared = {"a": "{unit: kPa, above: 0}", "top": "{unit: kPa, above: a}"}
    declared |= dict.fromkeys("bc", "{above: 0, fit: [0.2, 8]}")
    used = [f"  {name}: {entry}" for name, entry in declared.items() if name in spec.formula.names_in(formula)]
    return "\n".join(["name: mine", "gives: suction", f"formula: {formula}", "parameters:", *used])


@cache
def compiled(formula):
    found = generate.compile_spec(spec.read(text(formula), "mine.yaml"))
    assert found.doubts == ()
    return found


def visser(s, a=10, b=0.5, c=2):
    return a * (1 - s) ** b / s**c


@slow
@pytest.mark.parametrize("saturation", [2**-30, 0.25, 1 - 2**-30])
def test_derivatives_are_those_of_the_inverse_function(saturation):
    module = compiled(VISSER).module
    with mpmath.workdps(50):
        point = [mpmath.mpf(value) for value in (saturation, 10, 0.5, 2)]
        psi, slope, bend = (mpmath.diff(visser, point, (order, 0, 0, 0)) for order in range(3))
        by_parameter = [-mpmath.diff(visser, point, orders) / slope for orders in np.eye(4, dtype=int)[1:].tolist()]
        expected = [float(value) for value in (saturation, 1 / slope, -bend / slope**3, *by_parameter)]
    found = [*module.derivatives(float(psi), 10, 0.5, 2), *module.parameter_gradient(float(psi), 10, 0.5, 2)]
    assert found == pytest.approx(expected, rel=1e-11)


@slow
def test_the_tangent_and_the_conductivity():
    """The slope on the log axis is -1/(b/(1 - S) + c/S), which is steepest at S = sqrt(c)/(sqrt(b) + sqrt(c))."""
    module = compiled(VISSER).module
    assert module.inflection(10, 0.5, 2) == pytest.approx(visser(2 / 3), rel=1e-13)
    assert module.air_entry_value(10, 0.5, 2) == pytest.approx(visser(2 / 3) * math.exp(-4.5 / 3), rel=1e-13)
    filled, whole = (mpmath.quad(lambda s: 1 / visser(s), [0, end]) for end in (0.25, 1))
    expected = float(0.5 * (filled / whole) ** 2)
    assert module.relative_conductivity(visser(0.25), 10, 0.5, 2) == pytest.approx(expected, rel=1e-7)
    assert "psi = a*(1 - S)**b/S**c" in pages.plain(compiled(VISSER).derivation)


@slow
def test_a_fit_finds_its_parameters():
    saturation = np.linspace(0.05, 0.98, 14)
    result = airentry.fit(visser(saturation), 0.1 + 0.3 * saturation, model=compiled(VISSER).module)
    assert [result.parameters[name] for name in "abc"] == pytest.approx([10, 0.5, 2], rel=1e-5)


@slow
def test_a_finite_entry_and_a_finite_greatest_suction(tmp_path):
    module, soil = compiled(LET).module, (2, 1000, 2, 1)
    middle = 2 + 998 * 0.25 / 25.25
    assert module.effective_saturation([0, 2, middle, 1000, 1e5], *soil) == pytest.approx([1, 1, 0.5, 0, 0])
    assert module.suction([1, 0.5, 0], *soil) == pytest.approx([2, middle, 1000])
    assert module.air_entry_value(*soil) == pytest.approx(2)  # the tangent is vertical there
    assert_languages_agree(compiled(LET), (2, 1000, 0.7, 1.5), tmp_path)


def test_pieces_that_can_be_undone_need_no_root():
    found = compiled("a/S^b if S < 0.9 else a/0.9^b*(1 - S)/0.1")
    assert found.derivation.notes == []
    assert found.module.effective_saturation([3 / 0.81 / 2, 12], 3, 2) == pytest.approx([0.95, 0.5])


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("a*S^b", "the suction rises with the saturation at S = "),
        ("a*psi", "in the effective saturation, S"),
        ("2*a", "does not depend on the effective saturation"),
        ("a/S if S < b else a/b*(1 - S)", "rises with the saturation|do not come in one order"),
    ],
)
def test_a_mistake_is_explained(formula, message):
    with pytest.raises(SpecError, match=f"line 3: .*({message})"):
        derivation.derive(spec.read(text(formula), "mine.yaml"))
