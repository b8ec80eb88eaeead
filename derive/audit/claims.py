"""Read what the papers print. docs/audit.md describes the format."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import sympy as sp
from sympy import Expr

from ..language import document, formula, spec
from ..language.document import Node
from ..language.domain import Domain, suction_parameter
from ..language.spec import Spec
from ..maths.algebra import PSI
from . import operators, quantities

_OPTIONAL = (
    *("model", "quantity", "printed", "literal", "where", "symbols", "suction", "at", "columns", "rows"),
    *("tolerance", "known_difference", "note", "uncheckable"),
)
_FUNCTIONS = {**formula.FUNCTIONS, **operators.FUNCTIONS}


@dataclass(frozen=True)
class Case:
    """One comparison: a claim has one, or one for each row of a table."""

    name: str
    at: Mapping[Expr, Expr]
    printed: Expr


@dataclass(frozen=True)
class Claim:
    source: str
    label: str
    model: Spec | None
    quantity_text: str
    quantity: Expr
    """In the symbols of `quantities.symbols`, which stand for what is derived."""
    cases: tuple[Case, ...]
    literal: Expr | None
    """The text letter for letter, where `printed` is a reading of it."""
    domain: Domain
    tolerance: float | None
    known_difference: str
    note: str
    uncheckable: str


def read_folder(folder: Path, find_model: Callable[[Node], Spec]) -> list[Claim]:
    claims = []
    for path in spec.yaml_files(folder):
        entries = document.load(document.read_text(path), str(path), ("source", "claims"), ())
        claims += [_claim(node, entries["source"].text(), find_model) for node in entries["claims"].items()]
    return claims


def _claim(node: Node, source: str, find_model: Callable[[Node], Spec]) -> Claim:
    entries = node.mapping(("label",), _OPTIONAL)

    def words(key: str) -> str:
        return " ".join(entries[key].text().split()) if key in entries else ""

    model = find_model(entries["model"]) if "model" in entries else None
    parameters = (*model.domain.parameters, *(model.relations.given if model.relations else ())) if model else ()
    variables = {one.name: one.symbol for one in parameters}
    if "symbols" in entries:
        parameters += spec.read_parameters(entries["symbols"], variables)
        variables = {one.name: one.symbol for one in parameters}
    suction = suction_parameter()
    if "suction" in entries:
        bounds = spec.read_parameter(PSI, entries["suction"], variables, {})
        suction = replace(suction, lower=bounds.lower or suction.lower, upper=bounds.upper)
    variables["psi"] = PSI

    names = {"inf": sp.Symbol("inf", positive=True), **(quantities.symbols(model) if model else {}), **variables}
    names |= spec.read_definitions(entries.get("where"), names, _FUNCTIONS)

    def parse(entry: Node) -> Expr:
        return entry.expression(names, _FUNCTIONS).xreplace({names["inf"]: sp.oo})

    def assignments(pairs: Mapping[str, Node]) -> dict[Expr, Expr]:
        return {variables[Node(name, entry.place).choice(variables)]: parse(entry) for name, entry in pairs.items()}

    cases = []
    at = assignments(entries["at"].mapping()) if "at" in entries else {}
    if "rows" in entries:
        columns = [column.text() for column in node.mapping(("quantity", "columns"))["columns"].items()]
        for name, row in entries["rows"].mapping().items():
            if len(row.items()) != len(columns) or columns[-1:] != ["printed"]:
                raise row.place.error("a row has one value for each of the columns, and the last column is 'printed'")
            *values, printed = row.items()
            cases.append(Case(name, at | assignments(dict(zip(columns, values, strict=False))), parse(printed)))
    elif "uncheckable" not in entries:
        cases.append(Case("", at, parse(node.mapping(("quantity", "printed"))["printed"])))

    return Claim(
        source=source,
        label=words("label"),
        model=model,
        quantity_text=words("quantity"),
        quantity=parse(entries["quantity"]) if cases else sp.nan,
        cases=tuple(cases),
        literal=parse(entries["literal"]) if "literal" in entries else None,
        domain=Domain((*parameters, suction)),
        tolerance=entries["tolerance"].number() if "tolerance" in entries else None,
        known_difference=words("known_difference"),
        note=words("note"),
        uncheckable=words("uncheckable"),
    )
