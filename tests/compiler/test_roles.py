"""What a parameter is for comes from its formula, never from its name."""

import numpy as np
import pytest

import airentry
from airentry import area
from airentry.derive.language import spec
from airentry.derive.language.files import SpecError
from airentry.derive.symbolic.derivation import derive

SUCTION = np.geomspace(0.1, 1e4, 24)
SHAPE = "  a: {unit: kPa, above: 0}\n  n: {above: 0, fit: [0.5, 9]}\n"
PAIR = "  dry: {at_least: 0, fit: [0, 0.99]}\n  wet: {above: dry, fit: [0.001, 1]}\n"
AMOUNTS = "  dry: {at_least: 0, fit: [0, 1]}\n  wet: {above: 0, fit: [0.001, 1]}\n"


def text(formula, levels=PAIR):
    head = f"name: mine\ngives: water_content\nformula: {formula}\nwhere: {{S: 1/(1 + (psi/a)^n)}}\n"
    return f"{head}parameters:\n{levels}{SHAPE}"


def logistic(wet, dry):
    return dry + (wet - dry) / (1 + (SUCTION / 20) ** 2)


@pytest.fixture
def model(tmp_path):
    def write(content):
        (tmp_path / "mine.yaml").write_text(content)
        return tmp_path / "mine.yaml"

    return write


@pytest.mark.parametrize(
    ("formula", "levels", "roles"),
    [
        ("dry + (wet - dry)*S", PAIR, {"dry": "residual", "wet": "saturated"}),
        (
            "wet*(dry/wet)^(1 - S)",
            PAIR.replace("at_least: 0, fit: [0,", "above: 0, fit: [0.01,"),
            {"dry": "residual", "wet": "saturated"},
        ),
        ("dry + wet*S", AMOUNTS, {"dry": "residual", "wet": "water"}),
        ("wet - dry*(1 - S)", PAIR, {"dry": "water", "wet": "saturated"}),
        ("wet*(dry + (1 - dry)*S)", AMOUNTS, {"wet": "saturated"}),
        (
            "wet*(dry + (1 - dry)*S)",
            AMOUNTS.replace("[0, 1]", "[0, 1], role: residual"),
            {"dry": "residual", "wet": "saturated"},
        ),
    ],
)
def test_levels_are_read_off_the_formula(formula, levels, roles):
    derivation = derive(spec.read(text(formula, levels), "mine.yaml"))
    assert {parameter.name: parameter.role for parameter in derivation.parameters if parameter.role} == roles


def test_a_role_is_declared_once():
    with pytest.raises(SpecError, match="only one parameter can be the residual level"):
        spec.read(text("dry + wet*S", AMOUNTS.replace("1]}", "1], role: residual}")), "mine.yaml")


@pytest.mark.parametrize(
    ("formula", "levels", "wet"), [("dry + (wet - dry)*S", PAIR, 2.4), ("dry + wet*S", AMOUNTS, 1.2)]
)
def test_gravimetric_levels_may_exceed_one(model, formula, levels, wet):
    result = airentry.fit(SUCTION, logistic(2.4, 1.2), model(text(formula, levels)), kind="gravimetric")
    assert result.parameters == pytest.approx({"dry": 1.2, "wet": wet, "a": 20, "n": 2})


def test_a_declared_bound_holds_and_is_named_as_the_cause(model):
    capped = model(text("dry + (wet - dry)*S", PAIR.replace("above: dry", "above: dry, at_most: 1")))
    result = airentry.fit(SUCTION, logistic(2.4, 0.2), capped, kind="gravimetric")
    assert result.parameters["wet"] == 1
    assert any("at most 1, but the water content reaches 2.4" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("formula", "levels"),
    [("dry + (wet - dry)*S", PAIR), ("dry + wet*S", AMOUNTS), ("wet*S", AMOUNTS.split("\n", 1)[1])],
)
def test_the_area_method_takes_any_levels(model, formula, levels):
    points = area.analyse(SUCTION, logistic(0.4, 0), model=model(text(formula, levels))).points
    assert (points.saturated_water, points.air_entry_value) == pytest.approx((0.4, 20 / np.e))


def test_a_level_can_be_fixed_by_its_role(model):
    result = airentry.fit(SUCTION, logistic(0.4, 0.1), model(text("dry + (wet - dry)*S")), fixed={"residual": 0.05})
    assert result.parameters["dry"] == 0.05


@pytest.mark.parametrize("scale", ["1/(1 + (psi/{})^2)", "1/(1 + {}*psi^2)"])
def test_the_coarser_mode_comes_first_whatever_its_name(model, scale):
    unit, power = ("kPa", 1) if "psi/" in scale else ("kPa**(-2)", -2)
    content = (
        f"name: mine\nformula: {scale.format('fine')} + part*({scale.format('wide')} - {scale.format('fine')})\n"
        "parameters:\n  part: {above: 0, below: 1}\n"
        f"  wide: {{unit: {unit}, above: 0}}\n  fine: {{unit: {unit}, above: 0}}\n"
    )
    for share, coarse in ((0.3, 2), (0.7, 5), (0.5, 0.7), (0.2, 9)):
        water = 0.4 * (share / (1 + (SUCTION / coarse) ** 2) + (1 - share) / (1 + (SUCTION / 300) ** 2))
        found = airentry.fit(SUCTION, water, model(content)).parameters
        assert [found["part"], found["wide"], found["fine"]] == pytest.approx(
            [share, coarse**power, 300**power], rel=1e-4
        )
