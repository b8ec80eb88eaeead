"""Read a theory of conductivity: one of models_spec/conductivity/, or the formula that a spec gives for itself."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import sympy as sp
from sympy import Expr

from ..maths.algebra import PSI
from . import document, files, formula, parameters
from .document import Node, words
from .domain import Domain
from .files import Place
from .model import Parameter

DEFAULT = "mualem"
OWN = "own"
"""The name of a spec's own formula, among the theories."""

SATURATION = sp.Symbol("S_", positive=True)
TORTUOSITY = sp.Symbol("tortuosity_", real=True)
CUTOFF = sp.Symbol("cutoff_", nonnegative=True)
"""No parameter's name ends in an underscore, so these three meet none."""

_INFINITY = sp.Symbol("inf_", positive=True)  # the parser refuses a constant that is not finite
_NAMES = {"psi": PSI, "S": SATURATION, "tortuosity": TORTUOSITY, "cutoff": CUTOFF, "inf": _INFINITY}
_OF_A_FORMULA = ("where", "parameters", "tortuosity", "cutoff")


class Pores(sp.Function):
    """pores(curve, power, start, end) is the integral of max(x, cutoff)**-power * -d(curve)/dx, from start to end."""

    is_real = True

    @classmethod
    def eval(cls, curve: Expr, power: Expr, start: Expr, end: Expr) -> None:
        if curve.is_number or curve.has(Pores, TORTUOSITY, CUTOFF):
            raise ValueError("the first argument of pores is a curve, such as S")
        if not (power.is_Rational and 1 <= 2 * power <= 8):
            raise ValueError("the power in pores is a number from 0.5 to 4")
        if (start != PSI and start.has(PSI)) or end.has(PSI) or (start + end).has(SATURATION, Pores, TORTUOSITY):
            raise ValueError("pores starts at psi or at a fixed suction, and ends at a fixed suction or at inf")


FUNCTIONS: formula.Functions = {**formula.FUNCTIONS, "pores": (Pores, 4)}


@dataclass(frozen=True)
class Theory:
    name: str
    title: str
    reference: str
    aliases: tuple[str, ...]
    formula: Expr
    """K/Ks"""
    formula_text: str
    tortuosity: float | None
    """Its usual value, or None if the formula has none."""
    starts_at_air_entry: bool
    """Whether the air-entry value is the cut-off unless another is given."""
    parameters: Domain
    """Those that the retention curve does not have."""
    place: Place

    @property
    def is_own(self) -> bool:
        return self.name == OWN


@dataclass(frozen=True)
class Choice:
    """What a spec says of conductivity."""

    default: str = DEFAULT
    own: Theory | None = None


@cache
def built_in() -> dict[str, Theory]:
    folder = files.built_in_folder() / "conductivity"
    theories = [_read_file(path) for path in files.yaml_files(folder)]
    return {theory.name: theory for theory in sorted(theories, key=lambda theory: theory.name != DEFAULT)}


def read_choice(node: Node, names: Mapping[str, Expr]) -> Choice:
    """The name of a theory, a formula, or a mapping with a `formula`. `names` are the spec's own."""
    if isinstance(node.content, str) and parameters.NAME.fullmatch(node.text()):
        known = {name: theory.name for theory in built_in().values() for name in (theory.name, *theory.aliases)}
        return Choice(known[node.choice(known)])
    entries = {"formula": node} if isinstance(node.content, str) else node.mapping(("formula",), _OF_A_FORMULA)
    return Choice(OWN, _read_formula(entries, names))


def unused(name: str, taken: Collection[str]) -> str:
    return f"{name}_" if name in taken else name


def further(known: Collection[Theory], taken: Collection[str]) -> dict[str, list[Parameter]]:
    """The parameters that each theory adds to a model's, by its name. A built-in one's give way to the spec's names."""
    in_spec = [*taken, *(own.name for theory in known if theory.is_own for own in theory.parameters.variables)]
    return {
        theory.name: [
            own.parameter if theory.is_own else replace(own.parameter, name=unused(own.name, in_spec))
            for own in theory.parameters.variables
        ]
        for theory in known
    }


def _read_file(path: Path) -> Theory:
    required = ("name", "title", "reference", "formula")
    entries = document.load(files.read_text(path), str(path), required, ("aliases", *_OF_A_FORMULA))
    return replace(
        _read_formula(entries, {}),
        name=entries["name"].text(),
        title=words(entries["title"]),
        reference=words(entries["reference"]),
        aliases=tuple(alias.text() for alias in entries["aliases"].items()) if "aliases" in entries else (),
    )


def _read_formula(entries: Mapping[str, Node], outer: Mapping[str, Expr]) -> Theory:
    own = _read_parameters(entries.get("parameters"), {**_NAMES, **outer})
    names = {**_NAMES, "effective_saturation": SATURATION, **outer, **own.by_name}
    names |= parameters.read_definitions(entries.get("where"), names, FUNCTIONS)
    node = entries["formula"]
    where = entries["where"].mapping() if "where" in entries else {}
    mentioned = {name for part in (node, *where.values()) for name in formula.names_in(words(part))}
    if shadowed := [name for name in _NAMES if name in mentioned and names[name] != _NAMES[name]]:
        advice = "write effective_saturation for the first, or " if shadowed[0] == "S" else ""
        raise node.place.error(
            f"'{shadowed[0]}' has one meaning in conductivity and another in this spec; {advice}rename the spec's"
        )
    relative = node.expression(names, FUNCTIONS).xreplace({_INFINITY: sp.oo})

    if not relative.has(PSI, SATURATION):
        raise node.place.error("the conductivity depends neither on suction, psi, nor on the saturation, S")
    if idle := [symbol for symbol in own.symbols if not relative.has(symbol)]:
        raise entries["parameters"].at_key(f"'{idle[0]}' is declared but unused in the formula")
    if relative.has(TORTUOSITY) != ("tortuosity" in entries):
        raise node.place.error(
            "a formula that uses 'tortuosity' gives its usual value under that key, and no other does"
        )

    return Theory(
        name=OWN,
        title="the model's own formula",
        reference="",
        aliases=(),
        formula=relative,
        formula_text="\n".join([words(node), *(f"{name} = {words(part)}" for name, part in where.items())]),
        tortuosity=entries["tortuosity"].number() if "tortuosity" in entries else None,
        starts_at_air_entry="cutoff" in entries and bool(entries["cutoff"].choice(("air_entry_value",))),
        parameters=own,
        place=node.place,
    )


def _read_parameters(node: Node | None, taken: Mapping[str, Expr]) -> Domain:
    if node is None:
        return Domain(())
    variables = parameters.read_all(node, {})
    for variable, entry in zip(variables, node.mapping().values(), strict=True):
        parameters.check_name(variable.name, entry, {**taken, "theory": sp.nan, "k_s": sp.nan})
        if variable.parameter.default is None:
            raise entry.at_key(f"give {variable.name} a 'default', for a soil whose conductivity was not measured")
        if variable.parameter.measured:
            raise entry.at_key("only a parameter of the retention curve can be measured")
        if variable.needs:
            raise entry.at_key("the bounds and the unit of a parameter of conductivity are numbers")
    return Domain(variables)
