"""Read the formulas with which a paper's method combines curves. docs/architecture.md describes the format."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import sympy as sp
from sympy import Expr

from ..maths.algebra import PSI
from . import document, files, formula, parameters
from .document import words
from .domain import Domain
from .files import Place

Derivative = sp.Function("derivative")
"""derivative(formula, input)"""
LogSlope = sp.Function("log_slope")
"""log_slope(formula) is its derivative against ln(psi)."""
Solve = sp.Function("solve")
"""solve(left, right, input) is the value of the input at which the two sides are equal."""

_FUNCTIONS = {**formula.FUNCTIONS, "derivative": (Derivative, 2), "log_slope": (LogSlope, 1), "solve": (Solve, 3)}


@dataclass(frozen=True)
class Formula:
    expression: Expr
    text: str
    place: Place


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    reference: str
    inputs: Domain
    slopes: Mapping[sp.Symbol, sp.Symbol]
    """For each input that is itself a curve, the symbol of its slope against ln(psi)."""
    meanings: Mapping[str, str]
    """Of every symbol, in the order in which functions take them."""
    formulas: Mapping[str, Formula]


def read_folder(folder: Path) -> list[Method]:
    return [read(files.read_text(path), path) for path in files.yaml_files(folder)]


def read(text: str, path: Path) -> Method:
    entries = document.load(text, str(path), ("title", "reference", "inputs", "formulas"), ("curves", "where"))
    inputs = Domain(parameters.read_all(entries["inputs"], {}))
    meanings = {"psi": "suction in kPa"} | {one.name: one.parameter.description for one in inputs.variables}
    names = {"psi": PSI} | inputs.by_name

    slopes = {}
    for name, node in entries["curves"].mapping().items() if "curves" in entries else ():
        parameters.check_name(name, node, names)
        names[name] = curve = sp.Symbol(name, real=True)
        slopes[curve] = sp.Symbol(f"{name}_slope", real=True)
        meanings |= {name: words(node), f"{name}_slope": f"the slope of {name} against ln(psi)"}

    names |= parameters.read_definitions(entries.get("where"), names, _FUNCTIONS)
    expressions = parameters.read_definitions(entries["formulas"], names, _FUNCTIONS)
    formulas = {
        name: Formula(expressions[name], words(node), node.place)
        for name, node in entries["formulas"].mapping().items()
    }
    return Method(path.stem, words(entries["title"]), words(entries["reference"]), inputs, slopes, meanings, formulas)
