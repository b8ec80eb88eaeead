"""A user's own properties, methods of strength and models."""

import math

import pytest

import airentry

HALF_DRAINED = """
title: "Drained by <depth>"
unit: m³/m³
inputs:
  depth: {unit: m, above: 0, default: 1, description: of the water table}
formula: saturated - integral(theta(psi), psi, 0, 9.81*depth)/(9.81*depth)
"""


@pytest.fixture
def declared(tmp_path):
    def write(text, name="own"):
        (path := tmp_path / f"{name}.yaml").write_text(text, encoding="utf-8")
        return path

    return write


@pytest.fixture(scope="module")
def exponential():
    """water = 0.4*exp(-psi/10)"""
    model = airentry.define(
        {"name": "decay", "formula": "exp(-psi/a)", "parameters": {"a": {"unit": "kPa", "above": 0}}}
    )
    return airentry.curve(model, {"a": 10, "saturated": 0.4})


def test_a_property_with_an_input_and_an_integral(declared, exponential):
    found = airentry.properties(exponential, [declared(HALF_DRAINED), "field_capacity"], depth=2)
    assert found["own"].value == pytest.approx(0.4 - 4 * (1 - math.exp(-1.962)) / 19.62, rel=1e-9)
    assert found["field_capacity"].value == pytest.approx(0.4 * math.exp(-3.3))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("log_slope(ln(water(psi)), 5)", -0.5),
        ("log_slope(psi*water(2*psi), 10)", -4 * math.exp(-2)),
        ("solve(water(10)*ln(psi), 1, psi)", math.exp(math.e / 0.4)),
        ("integral(water(psi), psi, 0, inf)", 4),
        ("tanh(air_entry)*sqrt(inflection) + erfc(1)", math.tanh(10 * math.exp(1 - math.e)) * 10**0.5 + math.erfc(1)),
        ("saturated", 0.4),
        ("2", 2),
    ],
)
def test_the_operations(declared, exponential, formula, expected):
    found = airentry.properties(exponential, declared(f"title: T\nformula: {formula}"))
    assert found["own"].value == pytest.approx(expected, rel=1e-8)


def test_a_divergent_integral_gets_no_number(declared, soil):
    found = airentry.properties(soil, declared("title: T\nformula: integral(water(psi), psi, 0, inf)"))
    assert found.missing["own"].kind == "no_finite_value"


def test_a_method_of_strength_with_an_integral_up_to_the_suction(declared, exponential):
    method = declared("title: Mean saturation\nchi: integral(saturation(psi), psi, 0, psi)/psi")
    found = airentry.strength(exponential, [0, 10, 20], cohesion=0, friction_angle=45, method=method)
    assert found.value == pytest.approx([0, 10 * (1 - math.exp(-1)), 10 * (1 - math.exp(-2))], rel=1e-9)


def test_a_chi_above_one_is_refused(declared, soil):
    with pytest.raises(airentry.InputError, match="at most 1"):
        airentry.strength(soil, 1, cohesion=0, friction_angle=30, method=declared("title: T\nchi: air_entry/psi"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("title: T\nformula: water(psi)", "line 2: a property is one number"),
        ("title: T\nformula: watr(33)", "line 2: 'watr' is not a known function; did you mean 'water'"),
        ("title: T\nformula: solve(water(psi), 0.2, psi)", "solve needs a closed form"),
        ("title: T\nformula: integral(water(kappa), kappa, 0, 1)", "the variable of integral must be psi"),
        ("title: T\nformula: log_slope(relative_conductivity(psi), 3)", "log_slope can pass only"),
        ("title: T\ninputs: {kappa: {}}\nformula: kappa", "already has a meaning"),
        ("title: T\nchi: 1", "it is a method of strength"),
    ],
)
def test_a_mistake_is_placed(declared, soil, text, cause):
    with pytest.raises(airentry.InputError, match=cause):
        airentry.properties(soil, declared(text))


def test_a_title_stays_text(declared, soil):
    title = '"); raise SystemExit(" """ \\'
    found = airentry.properties(soil, declared(f"title: '{title}'\nunit: '{title}'\nformula: saturated"))
    assert (found["own"].title, found["own"].unit) == (title, title)


def test_the_command_adds_it_and_shows_it(declared, run, examples):
    path = declared(HALF_DRAINED, "drained")
    [record] = run("properties", examples / "loam.csv", "--property", path, "--input", "depth=2", "--json").records
    assert list(record["properties"])[::7] == ["field_capacity", "drained"]
    assert record["inputs"]["depth"] == 2
    assert "depth (m): of the water table; by default 1" in run("show", path).out


def test_show_derives_dexters_closed_form(run):
    import sympy

    closed = sympy.sympify(run("show", "dexter_s", "--json").records[-1]["expression"])
    value = closed.subs({"n": 1.6, "saturated": 0.45, "residual": 0.07, "dry_density": 1.5})
    assert float(value) == pytest.approx(0.06791084, rel=1e-6)
