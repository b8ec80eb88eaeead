"""Read a model's YAML file. docs/models.md describes the format."""

import keyword
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple, Protocol

import sympy as sp
from sympy import Expr

from ..maths import constants
from ..maths.algebra import PSI
from ..maths.operations import Operation
from . import document, euler, formula, parameters, suction, theories, units
from .document import Node, words
from .domain import Domain, Variable
from .files import Place, Source
from .integrals import Integrals
from .model import LEVELS

MAX_PARAMETERS = 16
MAX_WRITTEN_OUT = 20_000  # operations and names
_LARGE = 400  # operations and names, beyond which sympy needs minutes for a formula that is written out in full

_GIVES = ("effective_saturation", "water_content", "suction")
_REQUIRED = ("name", "formula", "parameters")
_FOR_PEOPLE = ("title", "reference", "aliases", "note")
_OF_THE_CURVE = ("gives", "where", "modes", "tangent", "may_rise")
_OPTIONAL = (*_FOR_PEOPLE, *_OF_THE_CURVE, "approximate_at", "relations", "conductivity")
# Windows keeps the first few for devices, and a package has the last two itself.
_UNUSABLE_MODULE = re.compile(r"con|prn|aux|nul|com\d|lpt\d|models|aliases", re.IGNORECASE)


@dataclass(frozen=True)
class Relations:
    """Equations, each as an expression equal to zero, to be solved for positive unknowns."""

    given: tuple[Variable, ...]
    unknowns: tuple[sp.Symbol, ...]
    equations: tuple[Expr, ...]
    place: Place


@dataclass(frozen=True)
class Spec:
    name: str
    title: str
    reference: str
    note: str
    aliases: tuple[str, ...]
    gives: str
    formula: Expr
    """In psi."""
    suction: Expr | None
    """For `gives: suction`, the formula as it was typed, in S. `formula` is then its inverse."""
    formula_text: str
    definitions: Mapping[str, Expr]
    """The parts that `where` names."""
    domain: Domain
    modes: int
    tangent: bool
    may_rise: bool
    """Whether the formula is known to overshoot for some of its parameters."""
    approximate_at: Expr | None
    relations: Relations | None
    conductivity: theories.Choice
    cautions: tuple[str, ...]
    text: str
    place: Place
    """Of the formula."""

    @property
    def domain_with_given(self) -> Domain:
        """The parameters, followed by what the relations are given."""
        return Domain((*self.domain.variables, *(self.relations.given if self.relations else ())))


class Named(Protocol):
    """A spec, or what is remembered of one."""

    @property
    def name(self) -> str: ...

    @property
    def aliases(self) -> Sequence[str]: ...


class Heading(NamedTuple):
    """What can be read of a spec at once, without its formulas."""

    name: str
    aliases: tuple[str, ...]
    source: Source
    place: Place


def heading(source: Source) -> Heading:
    entries = document.load(*source, _REQUIRED, _OPTIONAL)
    return Heading(_module_name(entries["name"]), _aliases(entries), source, entries["name"].place)


def check_names(models: Iterable[tuple[Named, Place]]) -> None:
    """No two may share a name, even in another case: Windows and macOS do not tell such file names apart."""
    owners: dict[str, Place] = {}
    for model, place in models:
        for name in (model.name, *model.aliases):
            if (owner := owners.setdefault(name.lower(), place)) is not place:
                raise place.error(f"the name '{name}' is already used by {owner.file}")


def read(text: str, file: str) -> Spec:
    """Read one spec. `file` is for messages."""
    entries = document.load(text, file, _REQUIRED, _OPTIONAL)
    typed = entries["gives"].choice(_GIVES) if "gives" in entries else _GIVES[0]
    gives = _GIVES[0] if typed == "suction" else typed
    domain = _read_domain(entries["parameters"], gives)

    names = {"psi": PSI} | {symbol.name: symbol for symbol in domain.symbols}
    in_formula = _names_for_suction(entries, domain) if typed == "suction" else names
    as_typed, definitions = _read_formula(entries["formula"], entries.get("where"), in_formula, domain)
    curve = _inverted(entries["formula"], as_typed) if typed == "suction" else as_typed
    where = entries["where"].mapping() if "where" in entries else {}
    _check_all_used(entries["formula"], curve, entries["parameters"].mapping(), where)

    declarations, cautions = _with_right_units(entries["parameters"], curve, domain)
    if cautions:
        domain = _read_domain(declarations, gives)

    lines = [words(entries["formula"]), *(f"{name} = {words(node)}" for name, node in where.items())]
    return Spec(
        name=_module_name(entries["name"]),
        title=words(entries.get("title")) or entries["name"].text(),
        reference=words(entries.get("reference")),
        note=words(entries.get("note")),
        aliases=_aliases(entries),
        gives=gives,
        formula=curve,
        suction=as_typed if typed == "suction" else None,
        formula_text="\n".join(lines),
        definitions=definitions,
        domain=domain,
        modes=int(entries["modes"].choice("123456789")) if "modes" in entries else 1,
        tangent="tangent" not in entries or entries["tangent"].truth(),
        may_rise="may_rise" in entries and entries["may_rise"].truth(),
        approximate_at=_read_suction(entries["approximate_at"], domain) if "approximate_at" in entries else None,
        relations=_read_relations(entries["relations"], domain) if "relations" in entries else None,
        conductivity=_read_conductivity(entries, names | definitions),
        cautions=(*cautions, *euler.cautions(entries["formula"], where, in_formula)),
        text=text,
        place=entries["formula"].place,
    )


def _read_formula(
    node: Node, where: Node | None, names: Mapping[str, Expr], domain: Domain
) -> tuple[Expr, dict[str, Expr]]:
    """The formula and its named parts. In a large one, the parts that do not vary with suction stay whole."""
    functions: formula.Functions = {**formula.FUNCTIONS, "integral": (Integrals(domain), 4)}
    whole: dict[str, Expr] = {}
    for name, entry in where.mapping().items() if where else ():
        parameters.check_name(name, entry, names)
        part = entry.expression({**names, **whole}, functions)
        stays_whole = not formula.varies(part) and not part.has(sp.Piecewise, sp.Min, sp.Max, sp.Abs, Operation)
        whole[name] = constants.named(name, part, domain.sign(part) == 1) if stays_whole else part
    curve = node.expression({**names, **whole}, functions)
    if _nodes_when_written_out(curve) > MAX_WRITTEN_OUT:
        raise node.place.error(f"the formula has more than {MAX_WRITTEN_OUT} operations and names when written out")
    if _nodes_when_written_out(curve) > _LARGE:
        return curve, whole
    definitions = parameters.read_definitions(where, names, functions)
    return node.expression({**names, **definitions}, functions), definitions


def _names_for_suction(entries: Mapping[str, Node], domain: Domain) -> dict[str, Expr]:
    if "S" in domain.by_name:
        raise entries["parameters"].mapping()["S"].at_key("S is the effective saturation here; choose another name")
    return suction.NAMES | domain.by_name


def _inverted(node: Node, typed: Expr) -> Expr:
    if not typed.has(theories.SATURATION):
        raise node.place.error("the formula does not depend on the effective saturation, S")
    if typed.has(Operation):
        raise node.place.error("a formula that gives suction cannot hold an integral")
    return suction.inverted(typed)


@cache
def _nodes_when_written_out(node: Expr) -> int:
    if isinstance(node, constants.Constant):
        return _nodes_when_written_out(node.formula)
    return 1 + sum(map(_nodes_when_written_out, node.args))


def _read_domain(node: Node, gives: str) -> Domain:
    variables = parameters.read_all(node, {})
    if not 1 <= len(variables) <= MAX_PARAMETERS:
        raise node.at_key(f"a model has 1 to {MAX_PARAMETERS} parameters, not {len(variables)}")
    variables = tuple(map(_with_role_of_its_name, variables))
    roles = [variable.parameter.role for variable in variables]
    for variable, entry in zip(variables, node.mapping().values(), strict=True):
        _check_bounds_are_plain(variable, entry)
        role = variable.parameter.role
        if role and gives == "effective_saturation":
            raise entry.at_key(f"the fit adds '{role}' itself; leave it out, or say 'gives: water_content'")
        if role and variable.parameter.measured:
            raise entry.at_key(f"the {role} level is one number, so it cannot be measured; rename it, or drop its role")
        if role and roles.count(role) > 1:
            raise entry.at_key(f"only one parameter can be the {role} level")
    domain = Domain(variables)
    for variable, entry in zip(variables, node.mapping().values(), strict=True):
        if domain.room_for(variable) <= variable.parameter.lower:
            raise entry.at_key(f"the bounds of {variable.name} leave no value for the parameters that are above it")
    return domain


def _with_role_of_its_name(variable: Variable) -> Variable:
    """To name a parameter `saturated` or `residual` is to declare that role."""
    parameter = variable.parameter
    if parameter.name not in LEVELS:
        return variable
    return replace(variable, parameter=replace(parameter, role=parameter.name))


def _check_bounds_are_plain(variable: Variable, node: Node) -> None:
    lower, upper = variable.lower, variable.upper
    names_another = variable.parameter.above is not None and not variable.parameter.closed[0]
    lower_is_plain = lower is None or lower.is_number or names_another
    upper_is_plain = upper is None or upper.is_number
    if not (lower_is_plain and upper_is_plain):
        raise node.at_key(
            "a bound is a number, except that 'above' may be an earlier parameter, or one times a number above 1"
        )


def _check_all_used(node: Node, curve: Expr, declared: Mapping[str, Node], where: Mapping[str, Node]) -> None:
    present = {symbol.name for symbol in curve.free_symbols}
    if "psi" not in present:
        raise node.place.error("the formula does not depend on suction, psi")
    mentioned = set().union(*(formula.names_in(entry.text()) for entry in (node, *where.values())))
    for entries, used in ((declared, present), (where, mentioned)):
        for name, entry in entries.items():
            if name not in used:
                raise entry.at_key(f"'{name}' is declared but unused in the formula")


def _with_right_units(node: Node, curve: Expr, domain: Domain) -> tuple[Node, tuple[str, ...]]:
    """The declarations with the units that the formula needs, and a caution for each that had to change."""
    declared = dict(node.mapping())
    cautions = []
    for symbol, power in units.corrections(curve, domain).items():
        unit = {0: "none", 1: "kPa", -1: "1/kPa"}.get(power, f"kPa**({power})")
        entry = declared[symbol.name]
        declared[symbol.name] = replace(entry, content={**entry.mapping(), "unit": Node(unit, entry.place)})
        line = entry.place.line
        cautions.append(f"by the formula, the unit of {symbol} is {unit}; that was used, so mend line {line}")
    return replace(node, content=declared), tuple(cautions)


def _aliases(entries: Mapping[str, Node]) -> tuple[str, ...]:
    return tuple(map(_module_name, entries["aliases"].items())) if "aliases" in entries else ()


def _module_name(node: Node) -> str:
    name = node.text()
    if not parameters.NAME.fullmatch(name) or keyword.iskeyword(name) or _UNUSABLE_MODULE.fullmatch(name):
        raise node.place.error(f"{name!r} cannot name a module: start with a letter, then use a-z, 0-9 and _")
    return name


def _read_suction(node: Node, domain: Domain) -> Expr:
    place = node.expression(domain.by_name)
    if domain.sign(place) != 1:
        raise node.place.error("this suction must be positive for all parameters")
    return place


def _read_conductivity(entries: Mapping[str, Node], names: Mapping[str, Expr]) -> theories.Choice:
    if "conductivity" not in entries:
        return theories.Choice()
    if "tangent" in entries and not entries["tangent"].truth():
        raise entries["conductivity"].at_key("a curve that has no saturated level has no relative conductivity")
    return theories.read_choice(entries["conductivity"], names)


def _read_relations(node: Node, domain: Domain) -> Relations:
    entries = node.mapping(("unknowns", "equations"), ("given",))
    given = parameters.read_all(entries["given"], domain.by_name) if "given" in entries else ()
    known = domain.by_name | Domain(given).by_name
    unknowns = []
    for entry in entries["unknowns"].items():
        name = entry.text()
        parameters.check_name(name, entry, known)
        known[name] = sp.Symbol(name, positive=True)
        unknowns.append(known[name])
    equations = []
    for entry in entries["equations"].items():
        sides = entry.text().split("=")
        if len(sides) != 2:
            raise entry.place.error("an equation is 'left = right'")
        left, right = (Node(side, entry.place).expression(known) for side in sides)
        equations.append(left - right)
    return Relations(given, tuple(unknowns), tuple(equations), node.place)
