"""Read what the papers print. docs/audit.md describes the format."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ..language import document, files, formula, parameters
from ..language.document import Node, words
from ..language.domain import SUCTION, Domain
from ..language.spec import Spec
from ..maths.algebra import PSI
from . import conduction, operators, quantities

_OPTIONAL = (
    *("model", "quantity", "printed", "literal", "where", "symbols", "suction", "at", "columns", "rows"),
    *("tolerance", "known_difference", "usual", "note", "uncheckable"),
)
_FUNCTIONS = {**formula.FUNCTIONS, **operators.FUNCTIONS, **conduction.FUNCTIONS}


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
    usual: Mapping[Expr, tuple[float, float]]
    """The ranges over which the size of a difference is measured, where the claim gives its own."""
    note: str
    uncheckable: str

    @property
    def is_about_the_spec(self) -> bool:
        """Whether the quantity is something that the spec declares, and not something derived from that."""
        if self.model is None or self.tolerance is not None or any(PSI in case.at for case in self.cases):
            return False
        given = self.model.domain_with_given.by_name.keys() - self.model.domain.by_name.keys()
        return str(self.quantity) in {self.model.gives, *self.model.definitions, *given}


class Listed(NamedTuple):
    """A claim whose formulas have not been read yet."""

    source: str
    node: Node


def listed(folder: Path) -> list[Listed]:
    claims = []
    for path in files.yaml_files(folder):
        entries = document.load(files.read_text(path), str(path), ("source", "claims"), ())
        claims += [Listed(entries["source"].text(), node) for node in entries["claims"].items()]
    return claims


def read(claim: Listed, model: Spec | None) -> Claim:
    source, node = claim
    entries = node.mapping(("label",), _OPTIONAL)
    domain = _read_domain(entries, model)
    infinity = sp.Symbol("inf", positive=True)  # the parser refuses a constant that is not finite
    names = {"inf": infinity, **(quantities.symbols(model) if model else {}), **domain.by_name}
    names |= parameters.read_definitions(entries.get("where"), names, _FUNCTIONS)

    def parse(entry: Node) -> Expr:
        expression = entry.expression(names, _FUNCTIONS).xreplace({infinity: sp.oo})
        if conduction.is_used(expression) and not (model and model.tangent):
            raise entry.place.error("conductivity needs a 'model' that has a saturated level")
        return expression

    cases = _read_cases(node, domain.by_name, parse)
    return Claim(
        source=source,
        label=words(entries["label"]),
        model=model,
        quantity_text=words(entries.get("quantity")),
        quantity=parse(entries["quantity"]) if cases else sp.nan,
        cases=cases,
        literal=parse(entries["literal"]) if "literal" in entries else None,
        domain=domain,
        tolerance=entries["tolerance"].number() if "tolerance" in entries else None,
        known_difference=words(entries.get("known_difference")),
        usual=_read_usual(entries.get("usual"), domain.by_name),
        note=words(entries.get("note")),
        uncheckable=words(entries.get("uncheckable")),
    )


def _read_domain(entries: Mapping[str, Node], model: Spec | None) -> Domain:
    """The model's parameters, the claim's own symbols, and suction."""
    variables = model.domain_with_given.variables if model else ()
    if "symbols" in entries:
        variables += parameters.read_all(entries["symbols"], Domain(variables).by_name)
    suction = SUCTION
    if "suction" in entries:
        bounds = parameters.read_one(PSI, entries["suction"], Domain(variables).by_name, {})
        suction = replace(suction, lower=bounds.lower or suction.lower, upper=bounds.upper)
    return Domain((*variables, suction))


def _read_usual(node: Node | None, symbols: Mapping[str, Expr]) -> dict[Expr, tuple[float, float]]:
    ranges = {}
    for name, entry in node.mapping().items() if node else ():
        ends = [end.number() for end in entry.items()]
        if len(ends) != 2 or ends[0] >= ends[1]:
            raise entry.place.error("a usual range is [lowest, highest]")
        ranges[symbols[Node(name, entry.place).choice(symbols)]] = ends[0], ends[1]
    return ranges


def _read_cases(node: Node, symbols: Mapping[str, Expr], parse: Callable[[Node], Expr]) -> tuple[Case, ...]:
    def assignments(pairs: Mapping[str, Node]) -> dict[Expr, Expr]:
        return {symbols[Node(name, entry.place).choice(symbols)]: parse(entry) for name, entry in pairs.items()}

    entries = node.mapping()
    at = assignments(entries["at"].mapping()) if "at" in entries else {}
    if "rows" not in entries:
        if "uncheckable" in entries:
            return ()
        return (Case("", at, parse(node.mapping(("quantity", "printed"))["printed"])),)

    cases = []
    columns = [column.text() for column in node.mapping(("quantity", "columns"))["columns"].items()]
    for name, row in entries["rows"].mapping().items():
        if len(row.items()) != len(columns) or columns[-1:] != ["printed"]:
            raise row.place.error("a row has one value for each of the columns, and the last column is 'printed'")
        *values, printed = row.items()
        cases.append(Case(name, at | assignments(dict(zip(columns, values, strict=False))), parse(printed)))
    return tuple(cases)
