"""The language-neutral form: it is complete in itself, and reads as the spec does."""

import math
import operator
import re

import pytest
from scipy import special

from airentry.derive.backends.numpy import printer
from airentry.derive.kernels import functions, retention, tree
from airentry.derive.language import formula, spec
from airentry.derive.maths import precise
from airentry.derive.maths.algebra import PSI
from airentry.derive.symbolic.derivation import derive
from airentry.generated import brooks_corey, durner, fredlund_xing_corrected, kosugi

from ..conftest import ROOT

OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "and": operator.and_,
}
FUNCTIONS = {
    **{name: getattr(math, name) for name in ("exp", "expm1", "log", "log1p", "sqrt", "erfc")},
    "decay": math.exp,
    "times": operator.mul,
    "log_ndtr": special.log_ndtr,
    "log_ratio": lambda a, b, _: math.log(a / b),
    "exp_difference": lambda a, b: math.exp(a) - math.exp(b),
}


def interpreted(node, values):
    """A second backend, in a dozen lines and without numpy."""
    operands = [interpreted(child, values) for child in tree.children(node)]
    match node:
        case tree.Number(value):
            return value
        case tree.Constant(name):
            return getattr(math, name)
        case tree.Name(name):
            return values[name]
        case tree.Negative():
            return -operands[0]
        case tree.WholePower(_, exponent):
            return operands[0] ** exponent
        case tree.Call(function):
            return FUNCTIONS[function](*operands)
        case tree.Choice():
            return operands[1] if operands[0] else operands[2]
    result = operands[0]
    for symbol, operand in zip(node.operators, operands[1:], strict=True):
        result = OPERATORS[symbol](result, operand)
    return result


@pytest.fixture(
    scope="module", params=[brooks_corey, durner, fredlund_xing_corrected, kosugi], ids=lambda m: m.MODEL.name
)
def derivation(request):
    return derive(spec.read(request.param.MODEL.spec, "built-in"))


@pytest.fixture(scope="module")
def kernels(derivation):
    return retention.of_model(derivation)


def points(derivation):
    return [
        {PSI: precise.number(psi), **point} for point in derivation.spec.domain.ordinary_samples() for psi in (0.3, 7)
    ]


def test_another_language_can_run_the_kernels(derivation, kernels):
    curve = derivation.curve
    expected = {
        "derivatives": [curve.value, curve.first, curve.second],
        "gradient": [curve.value, *derivation.gradient],
    }
    for point in points(derivation):
        for name, formulas in expected.items():
            values = {symbol.name: float(value) for symbol, value in point.items()}
            for step in kernels[name].steps:
                values[step.name] = interpreted(step.value, values)
            results = [interpreted(result, values) for result in kernels[name].results]
            assert results == pytest.approx([float(value) for value in precise.values(formulas, point)], rel=1e-9)


def test_every_step_is_used_and_named_once(kernels):
    for kernel in kernels.values():
        names = [*kernel.arguments, *(step.name for step in kernel.steps)]
        used = {node.name for node in kernel.nodes() if isinstance(node, tree.Name)}
        assert len(set(names)) == len(names)
        assert {step.name for step in kernel.steps} <= used <= set(names)


def test_the_textbook_forms_are_true(derivation, kernels):
    model, curve = derivation.spec, derivation.curve
    names = {"psi": PSI, **model.domain.by_name, **model.definitions}
    formulas = {"value": curve.value, "first": curve.first, "second": curve.second}
    forms = dict(line.split(" = ") for line in kernels["derivatives"].textbook)
    assert "value" in forms
    for name, form in forms.items():
        for point in points(derivation):
            printed, derived = precise.values([formula.parse(form, names), formulas[name]], point)
            assert float(printed) == pytest.approx(float(derived), rel=1e-12)


def test_a_temporary_is_named_after_its_own_mode():
    steps = re.findall(r"^    mode_(\d)\w* = (.*)", (ROOT / "generated" / "durner.py").read_text("utf-8"), re.MULTILINE)
    assert len(steps) > 50
    for mode, code in steps:
        assert not re.search(rf"\b(alpha|n|mode)_{3 - int(mode)}", code)


def test_the_numpy_backend_prints_every_function():
    assert set(functions.NAMES.values()) == set(tree.FUNCTIONS) == set(printer.FUNCTIONS)
