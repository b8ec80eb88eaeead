"""Formulas that the catalogue does not have, and mistakes in specs."""

import numpy as np
import pytest
import sympy as sp

import airentry
from airentry.derive import generate
from airentry.derive.backends.numpy import verify
from airentry.derive.language import spec
from airentry.derive.language.files import SpecError
from airentry.derive.maths import budget
from airentry.derive.symbolic import derivation

from ..support.reference import Reference, points

SCALE, SHAPE = "{unit: kPa, above: 0}", "{above: 0, fit: [0.2, 20]}"


def text(formula, names="a n", extra=""):
    declared = "".join(f"  {name}: {SHAPE if index else SCALE}\n" for index, name in enumerate(names.split()))
    return f"name: mine\nformula: {formula}\nparameters:\n{declared}{extra}"


def compiled(*arguments):
    return generate.compile_spec(spec.read(text(*arguments), "mine.yaml"))


# The air-entry values are for a = 10 and n = 2, by hand.
@pytest.mark.parametrize(
    ("formula", "air_entry"),
    [
        ("exp(-(psi/a)^n)", 10 * np.exp((1 - np.e) / 2)),
        ("(1 - tanh(n*log(psi/a)))/2", 10 * np.exp(-1 / 2)),
        ("1/2 - atan(ln(psi/a)/n)/pi", 10 * np.exp(-np.pi)),
        ("1 - 2/pi*arctan((psi/a)**n)", 10 * np.exp(-np.pi / 4)),
        ("2/pi*atan((a/psi)**n)", 10 * np.exp(-np.pi / 4)),
        ("0.5*(1 - erf(log10(psi/a)/n))", 10 * 10 ** -np.sqrt(np.pi)),
        ("1 - exp(-(a/psi)**n)", 10 * np.exp(-1 / 2)),
        ("min(1, (psi/a)^(-1/n))", 10),
        ("max(0, min(1, 1 - log10(psi/a)/n))", 10),
        ("piecewise((1, psi <= a), (exp(-n*(psi/a - 1)), psi > a))", None),
        ("1/(1 + 2*sqrt(2)*(psi/a)^n)", 10 / 8**0.25 / np.e),
        ("1/(1 + exp(n*(log(psi) - log(a))))", 10 / np.e),
        ("tanh((a/psi)^n)", None),
        ("1 - exp(-(a/psi)^n)/exp(-(a/1e8)^n) if psi < 1e8 else 0", None),
        ("2/pi*asin(1/(1 + (psi/a)^n))", None),
        ("(erfc(log(psi/a)/n) + erfc(log(psi/a/100)/n))/4", None),
        ("1/cosh((psi/a)**n)", None),
        ("1 - (psi/a)**n/sqrt(1 + (psi/a)**(2*n))", None),
        ("(1 - exp(-a/psi))**n", None),
        ("log(2.71828183 + (psi/a)**0.76691234)**(-n)", None),
        ("min(exp(-psi/a), (psi/a + 1e0)**(-n))", None),
    ],
)
@pytest.mark.slow
def test_a_new_formula_is_accurate_and_fits(formula, air_entry):
    result = compiled(formula)
    module, reference = result.module, Reference(result.module)
    assert result.doubts == ()
    assert [miss for point in points(module, 15, seed=3) for miss in reference.misses(*point)] == []
    assert not np.isnan(reference.computed(0, (10, 2))).any()
    assert module.effective_saturation(module.suction(0.3, 10, 2), 10, 2) == pytest.approx(0.3, rel=1e-10)
    if air_entry:
        assert module.air_entry_value(10, 2) == pytest.approx(air_entry, rel=1e-11)
    suction = np.geomspace(0.1, 1e4, 25)
    water = 0.05 + 0.35 * module.effective_saturation(suction, 10, 2)
    assert airentry.fit(suction, water, module).air_entry_value == pytest.approx(
        module.air_entry_value(10, 2), rel=1e-5
    )


def test_a_removable_singularity_at_zero_suction():
    module = compiled("(1 - exp(-psi/a))/(psi/a)", "a").module  # 1 - x/2 + x**2/6 - ...
    assert module.derivatives(0, 10) == pytest.approx((1, -1 / 20, 1 / 300))


def test_the_inverse_of_a_formula_that_goes_below_zero():
    module = compiled("(1 - log(1 + psi/a)/log(1 + 1e8/a))/(1 + psi/a)**(n/100)").module
    assert module.effective_saturation(module.suction(1e-3, 10, 2), 10, 2) == pytest.approx(1e-3)


def test_samples_respect_awkward_bounds():
    declared = "{r: {at_least: 0, below: 1}, s: {above: r, at_most: 1}, a: {unit: kPa, above: 0, below: 1e5}}"
    model = spec.read(
        f"name: m\ngives: water_content\nformula: r + (s - r)*exp(-psi/a)\nparameters: {declared}", "m.yaml"
    )
    assert all(0 <= r < s <= 1 and 0 < a < 1e5 for r, s, a in (point.values() for point in model.domain.samples(300)))


def test_any_ordinary_name_is_a_parameter():
    module = compiled("(1 + (psi/E)**lambda)**(-beta*gamma/(S + N))", "E lambda beta gamma S N").module
    assert module.effective_saturation(3, E=1, lambda_=1, beta=2, gamma=2, S=1, N=1) == pytest.approx(1 / 16)


@pytest.mark.parametrize(
    ("formula", "declared", "unit"),
    [
        ("1/(1 + (a*psi)^n)", "unit: kPa, ", "1/kPa"),
        ("exp(-(psi/a)^n)", "", "kPa"),
        ("1/(1 + a*psi^n)", "", "kPa**(-n)"),
    ],
)
def test_a_unit_that_the_formula_contradicts_is_corrected_aloud(formula, declared, unit):
    model = spec.read(text(formula).replace("unit: kPa, ", declared), "mine.yaml")
    assert model.domain.variables[0].parameter.unit == unit
    assert f"the unit of a is {unit}" in model.cautions[0]


def test_closed_forms_need_no_hint():
    names = "van_genuchten_burdine gardner brutsaert van_genuchten_mualem van_genuchten"
    names += " tani mckee_bumb_exponential russo kosugi"
    for name in names.split():
        assert "numerical" not in getattr(airentry.generated, name).inflection.__doc__


def test_a_spent_budget_falls_back_and_says_so(monkeypatch):
    monkeypatch.setattr(budget, "_MODEL", 1)
    result = compiled("exp(-(psi/a/3)**n)")
    assert any("inflection has no closed form" in note for note in result.derivation.notes)
    assert result.module.air_entry_value(10, 2) == pytest.approx(30 * np.exp((1 - np.e) / 2), rel=1e-11)


def test_endless_work_is_stopped():
    x = sp.Symbol("x")
    assert budget.attempt(lambda: [sp.expand((x + k) ** 9) for k in range(10**4)], 100_000) is None


@pytest.mark.parametrize(("error", "is_reported"), [(1e-7, True), (5e-13, False)])
def test_an_evaluator_is_reported_for_an_error_that_matters(error, is_reported):
    result = compiled("exp(-(psi/a)^n)")
    exact = result.module.log_derivatives
    result.module.log_derivatives = lambda *arguments: [output * (1 + error) for output in exact(*arguments)]
    doubts = verify.doubts(result.derivation, result.module)
    assert [doubt.partition(" at ")[0] for doubt in doubts] == is_reported * [
        "log_derivatives differs from mpmath by a relative 1e-07"
    ]


def test_a_specs_text_stays_text():
    hostile = r'''"\"\"\"; raise SystemExit # \\N{ {{ 7*7 }} \u2028 \\"'''
    module = compiled("exp(-psi/a)", "a", f"title: {hostile}\nreference: {hostile}\nnote: {hostile}\n").module
    assert module.MODEL.title == '"""; raise SystemExit # \\N{ {{ 7*7 }} \\'
    assert module.MODEL.title in module.__doc__


BOMB = "x0: &x0 [a, a, a, a, a, a, a, a, a]\n" + "".join(f"x{n + 1}: &x{n + 1} [{f'*x{n}, ' * 9}]\n" for n in range(9))
DOUBLING = "where:\n  w0: psi/a\n" + "".join(f"  w{n + 1}: exp(w{n}) + log(w{n})\n" for n in range(30))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (text("exp(-(psi/b)**n)"), "line 2: the symbol 'b' is not declared"),
        (text("exp(-psi/a)"), "line 5: 'n' is declared but unused"),
        (text("exp(-psi/a)", "a a"), "line 5: duplicate key 'a'"),
        (text("exp(-psi/a)", "a", "titel: x"), "line 5: unknown key 'titel'; did you mean 'title'"),
        (text("1 - exp(-psi/a)", "a"), "line 2: the curve rises with suction"),
        (text("2*exp(-psi/a)", "a"), "line 2: the curve leaves 0 to 1"),
        (text("1/(1 + log(1 + psi/a)) if psi < 0 else 1 - psi/(a + 1e300*psi)", "a"), "line 2"),
        (text("1 if psi < a else 1/2", "a"), "line 2: the curve has no inflection"),
        (text("(1 + sqrt(1 - psi/a))/2", "a"), "is not a real number.*write max"),
        (text("piecewise((1, psi < a), (a/psi, psi > 2*a))", "a"), "no piece applies"),
        (text("__import__('os').system('true')"), "'_' is not allowed"),
        (text("psi.real"), "'.' is not allowed"),
        (text("open(psi)"), "'open' is not a known function"),
        (text("exp(-psi a)", "a"), "expected an operator such as ., but found 'a'"),
        (text("psi*9**9**9"), "a constant is"),
        (text("((((2*psi)**16)**16)**16)**16"), "nested whole powers"),
        (text("(" * 100 + "psi" + ")" * 100), "nested more than 24 deep"),
        (text("psi+" * 1000 + "1"), "the limit is 2000"),
        (text("w30", "a", DOUBLING), "more than 2000 operations"),
        (BOMB, "once its aliases are written out"),
        ("name: " + "[" * 5000, "nested more than 12 deep"),
        (text("exp(-psi/a)", "a").replace("mine", "../evil"), "cannot name a module"),
        (text("exp(-psi/a)", "a").replace("kPa", "cm"), "line 4: the unit 'cm' is not a power of kPa"),
        (text("exp(-psi/a)", "a", "format: 2"), "needs a newer airentry"),
        ("name: [", "line 1: not valid YAML"),
        ("", "the file is empty"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_mistake_is_placed_and_explained(content, message):
    with pytest.raises(SpecError, match=f"mine.yaml.*{message}"):
        derivation.derive(spec.read(content, "mine.yaml"))
