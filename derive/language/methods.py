"""Read the formulas with which a paper's method combines curves. docs/architecture.md describes the format."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import sympy as sp
from sympy import Expr

from ..maths.algebra import PSI
from . import document, files, formula, parameters
from .document import Node, words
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


Cell = float | tuple[float, ...]


@dataclass(frozen=True)
class Constant:
    value: float
    description: str


@dataclass(frozen=True)
class Table:
    """Numbers that were measured or calibrated, with a row for each name."""

    description: str
    row_type: str
    """The name of the class that holds one row."""
    columns: Mapping[str, str]
    """What each means."""
    rows: Mapping[str, tuple[Cell, ...]]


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
    constants: Mapping[str, Constant]
    tables: Mapping[str, Table]


def read_folder(folder: Path) -> list[Method]:
    return [read(files.read_text(path), path) for path in files.yaml_files(folder)]


def read(text: str, path: Path) -> Method:
    optional = ("curves", "where", "constants", "tables")
    entries = document.load(text, str(path), ("title", "reference", "inputs", "formulas"), optional)
    inputs = Domain(parameters.read_all(entries["inputs"], {}))
    meanings = {"psi": "suction in kPa"} | {one.name: one.parameter.description for one in inputs.variables}
    names = {"psi": PSI} | inputs.by_name

    slopes = {}
    for name, node in _named(entries.get("curves")).items():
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
    constants = {name: _constant(node) for name, node in _named(entries.get("constants")).items()}
    tables = {name: _table(node) for name, node in _named(entries.get("tables")).items()}
    title, reference = words(entries["title"]), words(entries["reference"])
    return Method(path.stem, title, reference, inputs, slopes, meanings, formulas, constants, tables)


def _named(node: Node | None) -> dict[str, Node]:
    """Entries whose keys become names in Python."""
    entries = node.mapping() if node else {}
    for name, entry in entries.items():
        if not name.isidentifier():
            raise entry.at_key(f"'{name}' cannot be a name; use letters, digits and underscores")
    return entries


def _constant(node: Node) -> Constant:
    entries = node.mapping(("value", "description"), ())
    return Constant(entries["value"].number(), words(entries["description"]))


def _table(node: Node) -> Table:
    entries = node.mapping(("description", "row_type", "columns", "rows"), ())
    if not (row_type := entries["row_type"].text()).isidentifier():
        raise entries["row_type"].place.error(f"'{row_type}' cannot be the name of a class")
    columns = {name: words(meaning) for name, meaning in _named(entries["columns"]).items()}
    rows = {}
    for name, row in entries["rows"].mapping().items():
        if len(row.items()) != len(columns):
            raise row.place.error(f"expected a value for each of {', '.join(columns)}")
        rows[name] = tuple(map(_cell, row.items()))
    return Table(words(entries["description"]), row_type, columns, rows)


def _cell(node: Node) -> Cell:
    return tuple(item.number() for item in node.items()) if isinstance(node.content, list) else node.number()
