"""Read the quantities that follow from a soil's curve. docs/properties.md describes the format."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import sympy as sp
from sympy import Expr

from ..maths.algebra import PSI
from . import document, files, formula, parameters
from .document import Node, words
from .files import Place
from .model import Parameter

KINDS = ("volumetric", "saturation", "gravimetric")
CHI = sp.Symbol("chi", real=True)
LANDMARKS = {
    "saturated": "the water content at which the tangent construction ends",
    "residual": "the curve's residual level, where it has one",
    "air_entry": "the air-entry value",
    "inflection": "the suction of the steepest point",
}
OF_THE_CURVE = {
    "water": "the water content at a suction, of the kind that was measured",
    "relative_conductivity": "K/Ks at a suction",
    "flattened": "the suction beyond the inflection at which the slope has fallen to this share of the steepest",
}
LogSlope, Solve, Integral = map(sp.Function, ("log_slope", "solve", "integral"))

_OPERATIONS = {"log_slope": (LogSlope, 2), "solve": (Solve, 3), "integral": (Integral, 4)}
_SPECIAL = ("gamma", "gammainc", "gammaincc", "betainc", "betaincc")
_BOUNDS = ("above", "at_least", "below", "at_most")


@dataclass(frozen=True)
class Input:
    """A number that the user may give, such as a convention or a density."""

    parameter: Parameter
    """Its name, bounds, unit and description."""
    defaults: tuple[Expr, ...]
    """The first that can be worked out applies."""
    texts: tuple[str, ...]
    """The defaults as they were written."""
    place: Place


@dataclass(frozen=True)
class Definition:
    parameter: Parameter
    """Its name and unit, and the bounds of its values."""
    title: str
    reference: str
    expression: Expr
    parts: Mapping[str, Expr]
    """Its `where`."""
    texts: Mapping[str, str]
    """Its `where` and then its formula, as they were written."""
    inputs: Mapping[str, Input]
    """Its own and the shared ones."""
    place: Place
    is_chi: bool = False


@dataclass(frozen=True)
class Terms:
    """What all definitions share."""

    inputs: Mapping[str, Input]
    functions: Mapping[str, Mapping[str, Expr]]
    """By name and then by kind of water content: a formula in psi."""
    pore_sizes: list[Definition]
    envelope: list[Definition]


@cache
def terms() -> Terms:
    path = files.built_in_folder() / "terms" / "soil.yaml"
    entries = document.load(files.read_text(path), str(path), ("inputs", "functions", "pore_sizes", "envelope"), ())
    inputs = _inputs(entries["inputs"], {}, _functions({}))
    names = _names(inputs)
    functions = {name: _by_kind(node, names) for name, node in entries["functions"].mapping().items()}

    def section(key: str, further: Mapping[str, Expr]) -> list[Definition]:
        return [
            _definition(name, node.mapping(), "formula", inputs, _functions(functions), further)
            for name, node in entries[key].mapping().items()
        ]

    return Terms(inputs, functions, section("pore_sizes", {}), section("envelope", {"chi": CHI}))


def built_in(folder: str) -> list[Definition]:
    """Those of "properties" or of "strength"."""
    return [read(files.read_text(path), path) for path in files.yaml_files(files.built_in_folder() / folder)]


def built_in_file(name: str) -> Path | None:
    paths = (
        path for folder in ("properties", "strength") for path in files.yaml_files(files.built_in_folder() / folder)
    )
    return next((path for path in paths if path.stem == name), None)


def is_definition(text: str, file: str) -> bool:
    """Tell a property or a method of strength from a model, which has a name and parameters."""
    keys = document.root(text, file).mapping()
    return "title" in keys and not keys.keys() & {"name", "parameters"}


def read(text: str, path: Path) -> Definition:
    """A property, which has a `formula`, or a method of strength, which has `chi`. The file gives it its name."""
    is_chi = "chi" in document.root(text, str(path)).mapping()
    key, further = ("chi", ()) if is_chi else ("formula", ("unit", *_BOUNDS))
    entries = document.load(text, str(path), ("title", key), ("reference", "inputs", "where", *further))
    if not parameters.NAME.fullmatch(path.stem):
        raise Place(str(path), 1).error("the file's name is that of its quantity: use letters, digits and _")
    functions = _functions(terms().functions)
    inputs = _inputs(entries.get("inputs"), terms().inputs, functions)
    definition = _definition(path.stem, entries, key, inputs, functions, {})
    if not is_chi:
        return definition
    share = replace(definition.parameter, lower=0.0, upper=1.0, closed=(True, True))
    return replace(definition, parameter=share, is_chi=True)


def _definition(
    name: str,
    entries: Mapping[str, Node],
    key: str,
    inputs: Mapping[str, Input],
    functions: formula.Functions,
    further: Mapping[str, Expr],
) -> Definition:
    names = _names(inputs) | dict(further)
    parts = parameters.read_definitions(entries.get("where"), names, functions)
    named_parts = entries["where"].mapping() if "where" in entries else {}
    return Definition(
        parameter=_parameter(name, entries, entries[key].place, {}),
        title=words(entries["title"]),
        reference=words(entries.get("reference")),
        expression=entries[key].expression(names | parts, functions),
        parts=parts,
        texts={part: words(node) for part, node in named_parts.items()}
        | {"chi" if key == "chi" else name: words(entries[key])},
        inputs=inputs,
        place=entries[key].place,
    )


def _inputs(node: Node | None, shared: Mapping[str, Input], functions: formula.Functions) -> dict[str, Input]:
    """A bound or a default may use the inputs before it."""
    inputs = dict(shared)
    for name, entry in node.mapping().items() if node else ():
        names = _names(inputs)
        parameters.check_name(name, entry, names | dict.fromkeys([*functions, "chi"], PSI))
        entries = entry.mapping((), (*_BOUNDS, "unit", "default", "description"))
        written = _alternatives(entries.get("default"))
        defaults = tuple(default.expression(names, functions) for default in written)
        earlier = {other: names[other] for other in inputs}
        parameter = _parameter(name, entries, entry.place, earlier)
        if defaults and defaults[0].is_number:
            parameter = replace(parameter, default=written[0].number())
        inputs[name] = Input(parameter, defaults, tuple(map(words, written)), entry.place)
    return inputs


def _alternatives(node: Node | None) -> list[Node]:
    if node is None:
        return []
    return node.items() if isinstance(node.content, list) else [node]


def _parameter(name: str, entries: Mapping[str, Node], place: Place, earlier: Mapping[str, Expr]) -> Parameter:
    """Its unit is only a label."""
    bounds = Node({key: entries[key] for key in _BOUNDS if key in entries}, place)
    bounded = parameters.read_one(sp.Symbol(name, real=True), bounds, earlier, earlier).parameter
    return replace(bounded, unit=words(entries.get("unit")), description=words(entries.get("description")))


def _by_kind(node: Node, names: Mapping[str, Expr]) -> dict[str, Expr]:
    nodes = node.mapping((), KINDS) if isinstance(node.content, dict) else dict.fromkeys(KINDS, node)
    return {kind: own.expression(names, _functions({})) for kind, own in nodes.items()}


def _names(inputs: Mapping[str, Input]) -> dict[str, Expr]:
    return {"psi": PSI, "inf": sp.Symbol("inf")} | {name: sp.Symbol(name, real=True) for name in (*LANDMARKS, *inputs)}


def _functions(shared: Mapping[str, object]) -> formula.Functions:
    elementary = {name: function for name, function in formula.FUNCTIONS.items() if name not in _SPECIAL}
    return elementary | _OPERATIONS | {name: (sp.Function(name), 1) for name in (*OF_THE_CURVE, *shared)}
