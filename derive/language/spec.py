"""Read a model's YAML file. docs/models.md describes the format."""

import graphlib
import keyword
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import sympy as sp
from sympy import Expr

from ..maths import precise
from ..maths.algebra import PSI, native
from . import document, formula, units
from .document import Node, Place, SpecError
from .domain import SCALES, Domain, Parameter

MAX_PARAMETERS = 16
LEVELS = ("saturated", "residual")

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,39}")
_RESERVED = {
    "psi",
    "np",
    "special",
    "partial",
    "Parameter",
    "effective_saturation",
    *formula.FUNCTIONS,
    *formula.KEYWORDS,
}
_UNUSABLE_MODULE = re.compile(r"con|prn|aux|nul|com\d|lpt\d|models|aliases", re.IGNORECASE)
_OPTIONAL = (
    "title",
    "reference",
    "aliases",
    "note",
    "gives",
    "where",
    "modes",
    "tangent",
    "approximate_at",
    "relations",
)
_BOUNDS = ("above", "at_least", "below", "at_most")


@dataclass(frozen=True)
class Relations:
    """Equations, each as an expression equal to zero, to be solved for positive unknowns."""

    given: tuple[Parameter, ...]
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
    formula_text: str
    definitions: Mapping[str, Expr]
    domain: Domain
    modes: int
    tangent: bool
    approximate_at: Expr | None
    relations: Relations | None
    cautions: tuple[str, ...]
    text: str
    place: Place
    """Of the formula."""


def read_folder(folder: Path) -> list[Spec]:
    """Every spec in a folder, or the one in a file, by name."""
    if not folder.exists():
        raise SpecError(f"{folder}: no such folder")
    paths = yaml_files(folder) if folder.is_dir() else [folder]
    specs = sorted((read(document.read_text(path), str(path)) for path in paths), key=lambda spec: spec.name)
    owners: dict[str, Spec] = {}
    for spec in specs:
        for name in (spec.name, *spec.aliases):
            # Windows and macOS do not tell file names apart by case.
            if (owner := owners.setdefault(name.lower(), spec)) is not spec:
                raise spec.place.error(f"the name '{name}' is already used by {owner.place.file}")
    return specs


def yaml_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("[!.]*") if path.suffix.lower() in (".yaml", ".yml"))


def read(text: str, file: str) -> Spec:
    """Read one spec. `file` is for messages."""
    entries = document.load(text, file, ("name", "formula", "parameters"), _OPTIONAL)

    def words(key: str) -> str:
        return " ".join(entries[key].text().split()) if key in entries else ""

    gives = "effective_saturation"
    if "gives" in entries:
        gives = entries["gives"].choice(("effective_saturation", "water_content"))
    parameters = read_parameters(entries["parameters"], {})
    declared = dict(entries["parameters"].mapping())
    if not 1 <= len(parameters) <= MAX_PARAMETERS:
        raise entries["parameters"].at_key(f"a model has 1 to {MAX_PARAMETERS} parameters, not {len(parameters)}")
    for one in parameters:
        _check_model_parameter(one, declared[one.name], gives)

    names = {"psi": PSI} | {one.name: one.symbol for one in parameters}
    definitions = read_definitions(entries.get("where"), names)
    curve = entries["formula"].expression(names | definitions)
    where = entries["where"].mapping() if "where" in entries else {}
    _check_all_used(entries["formula"], curve, declared, where)

    cautions = []
    for symbol, power in units.corrections(curve, Domain(parameters)).items():
        unit = {0: "none", 1: "kPa", -1: "1/kPa"}.get(power, f"kPa**({power})")
        node = declared[symbol.name]
        declared[symbol.name] = replace(node, content={**node.mapping(), "unit": Node(unit, node.place)})
        cautions.append(
            f"by the formula, the unit of {symbol} is {unit}; that was used, so mend line {node.place.line}"
        )
    if cautions:
        parameters = read_parameters(replace(entries["parameters"], content=declared), {})

    approximate_at = _parameters_only(entries["approximate_at"], names) if "approximate_at" in entries else None
    if approximate_at is not None and Domain(parameters).sign(approximate_at) != 1:
        raise entries["approximate_at"].place.error("this suction must be positive for all parameters")

    return Spec(
        name=_module_name(entries["name"]),
        title=words("title") or entries["name"].text(),
        reference=words("reference"),
        note=words("note"),
        aliases=tuple(_module_name(alias) for alias in entries["aliases"].items()) if "aliases" in entries else (),
        gives=gives,
        formula=curve,
        formula_text="\n".join(
            [words("formula"), *(f"{name} = {' '.join(node.text().split())}" for name, node in where.items())]
        ),
        definitions=definitions,
        domain=Domain(parameters),
        modes=int(entries["modes"].choice("123456789")) if "modes" in entries else 1,
        tangent="tangent" not in entries or entries["tangent"].choice(("true", "false")) == "true",
        approximate_at=approximate_at,
        relations=_relations(entries["relations"], names) if "relations" in entries else None,
        cautions=tuple(cautions),
        text=text,
        place=entries["formula"].place,
    )


def read_definitions(
    node: Node | None, names: Mapping[str, Expr], functions: formula.Functions = formula.FUNCTIONS
) -> dict[str, Expr]:
    """Named sub-expressions, each of which may use those before it."""
    definitions: dict[str, Expr] = {}
    for name, entry in node.mapping().items() if node else ():
        _check_name(name, entry, names)
        definitions[name] = entry.expression({**names, **definitions}, functions)
    return definitions


def read_parameters(node: Node, outer: Mapping[str, Expr]) -> tuple[Parameter, ...]:
    """Parameters, whose bounds may use `outer` names and earlier parameters."""
    symbols = {name: sp.Symbol(name, real=True) for name in node.mapping()}
    earlier = dict(outer)
    parameters = []
    for name, entry in node.mapping().items():
        _check_name(name, entry, earlier)
        parameters.append(read_parameter(symbols[name], entry, earlier, symbols))
        earlier[name] = symbols[name]
    try:
        graphlib.TopologicalSorter({one.symbol: one.needs for one in parameters}).prepare()
    except graphlib.CycleError:
        raise node.at_key("the parameters' units and bounds depend on each other in a circle") from None
    return tuple(parameters)


def read_parameter(symbol: sp.Symbol, node: Node, earlier: Mapping[str, Expr], every: Mapping[str, Expr]) -> Parameter:
    entries = node.mapping((), (*_BOUNDS, "unit", "fit", "default", "description"))
    for pair in (_BOUNDS[:2], _BOUNDS[2:]):
        if all(key in entries for key in pair):
            raise node.at_key(f"give '{pair[0]}' or '{pair[1]}', not both")
    for key in (key for key in _BOUNDS if key in entries):
        if later := formula.names_in(entries[key].text()) & (every.keys() - earlier.keys()):
            raise entries[key].place.error(f"a bound can name only an earlier parameter; declare {min(later)} first")
    bounds = {key: entries[key].expression(earlier) for key in _BOUNDS if key in entries}
    lower, upper = bounds.get("above", bounds.get("at_least")), bounds.get("below", bounds.get("at_most"))
    closed = ("at_least" in bounds, "at_most" in bounds)
    floor, ceiling = _numeric(lower, -float("inf")), _numeric(upper, float("inf"))
    if floor >= ceiling:
        raise node.at_key(f"the bounds of {symbol} leave no value")
    power = _unit_power(entries["unit"], every, symbol) if "unit" in entries else sp.S.Zero

    def inside(entry: Node) -> float:
        value = entry.number()
        if not (floor < value < ceiling or (closed[0] and value == floor) or (closed[1] and value == ceiling)):
            raise entry.place.error(f"{value:g} is outside the bounds of {symbol}")
        return value

    fit = _default_range(0.0 if lower is not None and not lower.is_number else floor, ceiling, closed, power)
    if "fit" in entries:
        ends = [inside(end) for end in entries["fit"].items()]
        if len(ends) != 2 or ends[0] >= ends[1]:
            raise entries["fit"].place.error("a fit range is [lowest, highest]")
        fit = (ends[0], ends[1])
    return Parameter(
        symbol,
        fit,
        lower,
        upper,
        closed,
        unit=entries["unit"].text().replace(" ", "") if power != 0 else "",
        power=power,
        default=inside(entries["default"]) if "default" in entries else None,
        description=" ".join(entries["description"].text().split()) if "description" in entries else "",
    )


def _numeric(bound: Expr | None, otherwise: float) -> float:
    return float(precise.value(bound, {})) if bound is not None and bound.is_number else otherwise


def _default_range(floor: float, ceiling: float, closed: tuple[bool, bool], power: Expr) -> tuple[float, float]:
    if not power.is_number:
        return SCALES
    if power != 0:
        low, high = sorted(float(f"{scale ** max(-25.0, min(25.0, float(power))):.3g}") for scale in SCALES)
        low, high = (floor + low if floor >= low else low), min(high, ceiling * (1 - 1e-6))
        if 0 < low < high:
            return low, high
    if floor > -float("inf") and ceiling < float("inf"):
        margin = 1e-3 * (ceiling - floor)
        return floor + margin * (not closed[0]), ceiling - margin * (not closed[1])
    if floor > -float("inf"):
        return floor + 1e-3 * (not closed[0]), floor + 100
    return (ceiling - 100, ceiling - 1e-3 * (not closed[1])) if ceiling < float("inf") else (-100, 100)


def _unit_power(node: Node, parameters: Mapping[str, Expr], own: Expr) -> Expr:
    if node.text().lower() in ("", "-", "none", "null", "~"):
        return sp.S.Zero
    kilopascal = sp.Symbol("kPa", positive=True)
    others = {name: symbol for name, symbol in parameters.items() if symbol != own}
    mistake = node.place.error(f"the unit '{node.text()}' is not a power of kPa, such as kPa, 1/kPa or kPa**(-n)")
    try:
        unit = native(formula.parse(node.text(), {**others, "kPa": kilopascal}))
    except formula.FormulaError:
        raise mistake from None
    base, power = sp.powsimp(unit).as_base_exp()
    if unit != 1 and (base != kilopascal or power.has(kilopascal) or not power.is_rational_function()):
        raise mistake
    return sp.nsimplify(power) if unit != 1 else sp.S.Zero


def _check_name(name: str, node: Node, taken: Mapping[str, Expr]) -> None:
    if not _NAME.fullmatch(name) or name.endswith("_"):
        raise node.at_key(f"{name!r} is not a usable name: start with a letter, then use a-z, 0-9 and inner _")
    if name in _RESERVED or name in taken:
        raise node.at_key(f"the name '{name}' already has a meaning; choose another")


def _check_model_parameter(one: Parameter, node: Node, gives: str) -> None:
    if one.name in LEVELS and gives == "effective_saturation":
        raise node.at_key(f"the fit adds '{one.name}' itself; leave it out, or say 'gives: water_content'")
    lower_is_plain = one.lower is None or one.lower.is_number or (one.lower.is_Symbol and not one.closed[0])
    if not lower_is_plain or (one.upper is not None and not one.upper.is_number):
        raise node.at_key("a bound is a number, except that 'above' may name an earlier parameter")


def _check_all_used(node: Node, curve: Expr, declared: Mapping[str, Node], where: Mapping[str, Node]) -> None:
    mentioned = set().union(*(formula.names_in(entry.text()) for entry in (node, *where.values())))
    present = {symbol.name for symbol in curve.free_symbols}
    if "psi" not in present:
        raise node.place.error("the formula does not depend on suction, psi")
    for name, entry in {**declared, **where}.items():
        if name not in (present if name in declared else mentioned):
            raise entry.at_key(f"'{name}' is declared but unused in the formula")


def _module_name(node: Node) -> str:
    name = node.text()
    if not _NAME.fullmatch(name) or keyword.iskeyword(name) or _UNUSABLE_MODULE.fullmatch(name):
        raise node.place.error(f"{name!r} cannot name a module: start with a letter, then use a-z, 0-9 and _")
    return name


def _parameters_only(node: Node, names: Mapping[str, Expr]) -> Expr:
    return node.expression({name: symbol for name, symbol in names.items() if symbol != PSI})


def _relations(node: Node, names: Mapping[str, Expr]) -> Relations:
    entries = node.mapping(("unknowns", "equations"), ("given",))
    given = read_parameters(entries["given"], names) if "given" in entries else ()
    known = {**names, **{one.name: one.symbol for one in given}}
    unknowns = []
    for entry in entries["unknowns"].items():
        _check_name(entry.text(), entry, known)
        unknowns.append(known.setdefault(entry.text(), sp.Symbol(entry.text(), positive=True)))
    equations = []
    for entry in entries["equations"].items():
        sides = entry.text().split("=")
        if len(sides) != 2:
            raise entry.place.error("an equation is 'left = right'")
        left, right = (_parameters_only(Node(side, entry.place), known) for side in sides)
        equations.append(left - right)
    return Relations(given, tuple(unknowns), tuple(equations), node.place)
