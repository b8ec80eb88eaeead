"""The steps by which a property or a method of strength is derived, as `airentry show` prints them."""

from collections.abc import Iterator

import sympy as sp
from sympy import Expr

from ..language.properties import CHI, KINDS, LANDMARKS, OF_THE_CURVE, terms
from ..maths.algebra import PSI
from ..symbolic import textbook
from ..symbolic.derivation import Derivation
from ..symbolic.properties import (
    STEEPEST_SLOPE,
    ByKind,
    Derived,
    DerivedInput,
    Slope,
    derive,
    derive_parts,
    holds_for_any_kind,
)
from . import pages
from .presentation import Presented, as_it_is
from .steps import WHERE, Step

_LONGEST = 300  # characters of a closed form that is still worth reading
_CURVES = {
    "volumetric": "a volumetric curve",
    "saturation": "a degree of saturation",
    "gravimetric": "a gravimetric curve",
}
_MEANINGS = (
    LANDMARKS
    | OF_THE_CURVE
    | {
        str(Slope): "the slope of the water content against ln(psi), at a suction",
        str(STEEPEST_SLOPE): "the slope of the water content against ln(psi), at the inflection",
    }
)


def steps(derived: Derived, example: Derivation) -> list[Presented]:
    """`example` is a model of effective saturation whose tangent has a closed form."""
    name = "chi" if derived.definition.is_chi else derived.definition.parameter.name
    parts = derive_parts(derived.definition)
    found = [as_it_is(step, parts) for step in _by_kind(derived.formulas, name)]
    found += [as_it_is(Step(WHERE, part_name, part), {}) for part_name, part in parts.items()]
    if derived.definition.is_chi:
        for part in (derive(own, varies=True) for own in terms().envelope):
            formula = part.formulas[KINDS[0]].xreplace({CHI: sp.Symbol("chi")})
            found.append(as_it_is(Step(part.definition.title, part.definition.parameter.name, formula), {}))
    if (closed := _on(example, derived.formulas[KINDS[0]])) is not None:
        found.append(as_it_is(Step(f"With {example.spec.title}, by volume", name, closed), example.spec.definitions))
    return found


def plain(derived: Derived, own_steps: list[Presented]) -> str:
    definition = derived.definition
    unit = {"water": "the unit of the water content"}.get(definition.parameter.unit, definition.parameter.unit)
    heading = f"{definition.parameter.name}: {definition.title}" + (f", in {unit}" if unit else "")

    sections = {"As declared": [f"{name} = {text}" for name, text in definition.texts.items()]}
    for one in own_steps:
        sections.setdefault(one.step.title, []).extend(one.equation.lines if one.equation else [one.step.remark])
    sections["Of the curve"] = _of_the_curve(derived)
    sections["Inputs"] = list(map(_described, derived.inputs))
    paragraphs = ["\n    ".join([title, *lines]) for title, lines in sections.items() if lines]
    return "\n\n".join([f"{heading}\n{definition.reference}".rstrip(), *paragraphs]) + "\n"


def document(derived: Derived, own_steps: list[Presented]) -> str:
    definition = derived.definition
    symbols = [*_of_the_curve(derived), *map(_described, derived.inputs)]
    return pages.in_latex(definition.title, [definition.reference], symbols, own_steps)


def _of_the_curve(derived: Derived) -> list[str]:
    return [f"{name}: {meaning}" for name, meaning in _MEANINGS.items() if name in _names(derived)]


def _by_kind(formulas: ByKind, name: str) -> Iterator[Step]:
    if holds_for_any_kind(formulas):
        yield Step("For any curve", name, formulas[KINDS[0]])
        return
    for kind, curve in _CURVES.items():
        yield Step(f"For {curve}", name, formulas.get(kind), "" if kind in formulas else "it cannot be known")


def _on(example: Derivation, formula: Expr) -> Expr | None:
    """None where that would show nothing new, or would leave a part that only numbers can give."""
    assert example.inflection
    saturated, residual = sp.symbols("saturated residual", real=True)
    span = saturated - residual
    closed = formula.replace(sp.Function("water"), sp.Lambda(PSI, residual + span * example.spec.formula))
    closed = closed.replace(Slope, sp.Lambda(PSI, span * example.curve.slope))
    closed = closed.xreplace({STEEPEST_SLOPE: span * example.inflection.slope})
    is_readable = textbook.short(closed, example.spec.definitions, _LONGEST) is not None
    return closed if is_readable and closed != formula and not closed.atoms(sp.core.function.AppliedUndef) else None


def _names(derived: Derived) -> set[str]:
    defaults = [default for own in derived.inputs for default in own.defaults]
    formulas = [formula for by_kind in (derived.formulas, *defaults) for formula in by_kind.values()]
    symbols = {str(symbol) for formula in formulas for symbol in formula.free_symbols}
    return symbols | {str(call.func) for formula in formulas for call in formula.atoms(sp.core.function.AppliedUndef)}


def _described(own: DerivedInput) -> str:
    parameter = own.declared.parameter
    unit = f" ({parameter.unit})" if parameter.unit else ""
    defaults = ", or else ".join(own.declared.texts)
    return f"{parameter.name}{unit}: {parameter.description}" + (f"; by default {defaults}" if defaults else "")
