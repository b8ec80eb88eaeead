"""Models that are defined in a program, and what generation and reports say about them."""

import dataclasses
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import airentry
from airentry.derive import generate
from airentry.derive.audit import second_opinion
from airentry.derive.language import spec
from airentry.derive.language.files import SpecError

WEIBULL = """
    name: weibull
    formula: exp(-(psi/a)^k)
    parameters:
      a: {unit: kPa, above: 0}
      k: {above: 0}
"""
SUCTIONS = np.geomspace(0.1, 1e4, 15)


def weibull_air_entry(a, k):
    return a * math.exp((1 - math.e) / k)


def test_from_indented_text_a_dict_and_a_path(examples):
    parameters = {"a": {"unit": "kPa", "above": 0, "fit": (1e-3, np.float64(1e5))}, "k": {"above": 0}}
    as_dict = {"name": "weibull", "formula": "exp(-(psi/a)^k)", "parameters": parameters, "note": 'a "b": #c\nd'}
    path = examples / "my_specs" / "weibull.yaml"
    for given in (WEIBULL, as_dict, path, str(path)):
        assert airentry.define(given).air_entry_value(a=10, k=2) == pytest.approx(weibull_air_entry(10, 2))


def test_it_serves_as_a_model_and_is_saved_with_the_result(tmp_path):
    result = airentry.fit(SUCTIONS, 0.1 + 0.3 * np.exp(-((SUCTIONS / 40) ** 0.7)), airentry.define(WEIBULL))
    result.save(tmp_path / "fit.json")
    assert airentry.load(tmp_path / "fit.json").air_entry_value == pytest.approx(weibull_air_entry(40, 0.7))


def test_threads_get_their_own_right_models():
    def air_entry(factor):
        return airentry.define(WEIBULL.replace("psi/a", f"{factor}*psi/a")).air_entry_value(10, 2)

    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(air_entry, [2, 3, 4, 5, 2, 3]))
    assert found == pytest.approx([weibull_air_entry(10 / factor, 2) for factor in (2, 3, 4, 5, 2, 3)])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (WEIBULL.replace("^k", "^q"), "the spec, line 3.*'q' is not declared"),
        ({"name": "m", "formula": "exp(-psi/a)", "parameters": {"a": {"abov": 0}}}, "the dict, at `a: .*'above'"),
        ("missing.yaml", "missing.yaml"),
        (3, "not int"),
    ],
)
def test_a_mistake_is_placed(given, message):
    with pytest.raises(airentry.InputError, match=message):
        airentry.define(given)


def test_a_constant_is_checked_at_its_default():
    text = "name: m\nformula: c*exp(-psi/a)\nparameters:\n  a: {unit: kPa, above: 0}\n  c: {above: 0, default: %s}"
    assert airentry.define(text % 1).air_entry_value(10) == pytest.approx(weibull_air_entry(10, 1))
    with pytest.raises(airentry.InputError, match="leaves 0 to 1"):
        airentry.define(text % 1.5)


def test_a_parameter_without_a_unit_is_not_passed_off_as_converted():
    gompertz = "name: m\nformula: 1 - exp(-exp(-b*(log10(psi) - c)))\nparameters: {b: {above: 0}, c: {}}"
    water = 0.4 * (1 - np.exp(-np.exp(-2 * (np.log10(SUCTIONS) - 1.5))))
    result = airentry.fit(SUCTIONS, water, airentry.define(gompertz))
    in_cm = result.to_dict("cm")
    assert in_cm["parameters"]["c"] == pytest.approx(1.5)
    assert in_cm["parameter_units"] == {"c": "for psi in kPa"}
    assert any(warning.startswith("c cannot be converted to cm") for warning in in_cm["warnings"])
    assert result.to_dict()["parameter_units"] == {}
    assert result.to_dict()["warnings"] == result.warnings


def test_a_wrong_closed_form_gives_way_to_a_numerical_root(monkeypatch):
    def with_a_wrong_tangent(model, derive=generate.derive):
        derivation = derive(model)
        wrong = dataclasses.replace(derivation.inflection, air_entry=derivation.inflection.air_entry * 1001 / 1000)
        return dataclasses.replace(derivation, inflection=wrong)

    monkeypatch.setattr(generate, "derive", with_a_wrong_tangent)
    compiled = generate.compile_spec(spec.read(WEIBULL, "weibull"))
    assert compiled.derivation.has_numerical_inflection
    assert compiled.module.air_entry_value(10, 2) == pytest.approx(weibull_air_entry(10, 2), rel=1e-10)


def test_a_spec_is_refused_when_no_method_agrees_with_the_drawing(monkeypatch):
    monkeypatch.setattr(second_opinion.Drawing, "objection", lambda *_: "they differ")
    with pytest.raises(SpecError, match=r"cannot be trusted: at a = .*they differ"):
        generate.compile_spec(spec.read(WEIBULL, "weibull"))


def test_the_drawing_objects_to_a_later_steepest_point():
    formula = "exp(-psi/a)/4 + 3*exp(-psi/(1e4*a))/4"
    model = spec.read(f"name: m\nformula: {formula}\nparameters: {{a: {{unit: kPa, above: 0}}}}", "m")
    drawing = second_opinion.Drawing(model.formula, dict.fromkeys(model.domain.symbols, 1.0))
    assert "has a steepest point near" in drawing.objection(1e4, 1e4 * math.exp(1 - 4 * math.e / 3), 1)


def test_show_keeps_names_and_simplifies(run, tmp_path):
    (tmp_path / "m.yaml").write_text(
        "name: m\nformula: 1 - exp(-u)\nwhere: {u: (k0/psi)^n}\nparameters: {k0: {unit: kPa, above: 0}, n: {above: 0}}"
    )
    lines = [line.strip() for line in run("show", tmp_path / "m.yaml").out.splitlines()]
    assert {"u = (k0/psi)**n", "dF/dln(psi) = -n*u*exp(-u)", "AEV = k0*exp(-1/n)"} <= set(lines)
