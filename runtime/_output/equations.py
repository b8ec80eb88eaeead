"""The whole equation that some parameters belong to. Put into another one, they would give another curve."""

import re
from collections.abc import Iterable

import numpy as np

from .._core.evaluator import Evaluator, Parameters
from .._core.units import KILOPASCALS, linear
from .quantities import Quantity

_PROBES = np.geomspace(0.03, 3e5, 8)  # kPa


def quantity(lines: Iterable[str]) -> Quantity:
    """A record has it on one line. Every description that has it shows it in full."""
    lines = list(lines)
    return Quantity("equation", "; ".join(lines), in_full="\n".join(lines))


def of_water(model: Evaluator) -> list[str]:
    if model.scaled:
        return ["water = residual + (saturated - residual)*F", *of_formula(model, "F")]
    return of_formula(model, "water")


def of_formula(model: Evaluator, left_side: str) -> list[str]:
    """The formula, and then each of its named parts. One that does not use suction gives it."""
    formula = model.model.formula
    if not re.search(r"\bpsi\b", formula):
        return [f"{left_side} is the S at which", *f"psi = {formula}".split("\n")]
    return f"{left_side} = {formula}".split("\n")


def on_unit(model: Evaluator, parameters: Parameters, unit: str) -> str:
    """The last line, for parameters that are shown in `unit`."""
    if _holds_in(model, parameters, linear(unit)):
        return f"psi is suction in {linear(unit)}"
    return f"psi is suction in kPa, and the parameters must be in kPa too: the equation does not hold in {linear(unit)}"


def _holds_in(model: Evaluator, parameters: Parameters, unit: str) -> bool:
    """It does not where the formula has a constant such as 1e6 kPa."""
    if KILOPASCALS[unit] == 1:
        return True
    converted = model.converted(parameters, unit)["parameters"]
    try:
        in_unit = model.value(_PROBES / KILOPASCALS[unit], converted)
    except ValueError:  # a bound in kPa
        return False
    return np.allclose(in_unit, model.value(_PROBES, parameters), rtol=1e-9, atol=1e-12, equal_nan=True)
