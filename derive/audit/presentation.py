"""A derivation as a paper would set it out: tidied, with names for what recurs, and checked."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr

from ..language.spec import Spec
from ..maths import precise
from ..maths.algebra import PSI
from ..maths.precise import Point, mp
from ..symbolic import textbook
from ..symbolic.derivation import Derivation
from . import steps
from .naming import Names
from .steps import Step, for_sympy
from .tidying import Tidier, for_print, from_print, polished

_PROBES = (0.13, 1.1, 3.7, 41.0)  # kPa, on both sides of the scales of ordinary samples
_SHARES = (0.93, 0.61, 0.37, 0.11)  # for any other symbol, such as the F of an inverse
_POINTS = 8  # at which the derived form has a value
_AGREEMENT = 1e-25
_NO_NUMBER = (sp.nan, sp.zoo)


class Equation(NamedTuple):
    name: str
    value: Expr
    tex: str = ""
    """The left side in LaTeX, where that is more than a symbol."""

    @property
    def cases(self) -> list[tuple[Expr, Any]]:
        """Each value with its condition. Where the formula gives no number, there is no case."""
        pieces = self.value.args if isinstance(self.value, sp.Piecewise) else [(self.value, sp.true)]
        last = max((number for number, (value, _) in enumerate(pieces) if not value.has(*_NO_NUMBER)), default=0)
        return [(value, condition) for value, condition in pieces[: last + 1]]

    @property
    def lines(self) -> list[str]:
        """As plain text, with the cases one under another."""
        values = [textbook.text(value) for value, _ in self.cases]
        conditions = ["otherwise" if when == sp.true else f"if {textbook.text(when)}" for _, when in self.cases]
        if conditions == ["otherwise"]:
            return [f"{self.name} = {values[0]}"]
        left_sides = [self.name, *[" " * len(self.name)] * (len(values) - 1)]
        width = max(map(len, values))
        return [
            f"{left} = {value:{width}}   {when}"
            for left, value, when in zip(left_sides, values, conditions, strict=True)
        ]


@dataclass(frozen=True)
class Presented:
    step: Step
    equation: Equation | None = None
    where: Sequence[Equation] = ()
    """The parts that are named here for the first time. Each uses only those before it."""


def of(derivation: Derivation, is_brief: bool = False) -> list[Presented]:
    """A brief one leaves out the gradient and whatever is very long."""
    spec, known = derivation.spec, _known_parts(derivation)
    declared = [as_it_is(step, _named_before(step, spec)) for step in steps.declared(spec)]
    derived = [step for step in steps.derived(derivation) if not (is_brief and step.is_detail)]

    tidy = Tidier(known, [one.equation.value for one in declared if one.equation])
    shown = {step: formula for step in derived if (formula := step.shown) is not None}
    tidied = {step: _checked(_in_cases(tidy(formula)), step, known, spec) for step, formula in shown.items()}

    varying = ["F", *(name for name, part in known.items() if part.has(PSI))]
    taken = [*spec.domain_with_given.by_name, *known, *(step.name for step in derived)]
    names = Names(list(tidied.values()), taken, varying, already_defined=known)
    presented = []
    for step in derived:
        if step in tidied:
            short, parts = names.introduced(tidied[step])
            where = [Equation(str(symbol), for_print(part)) for symbol, part in parts.items()]
            presented.append(Presented(step, Equation(step.name, for_print(short), step.tex), where))
        else:
            presented.append(Presented(step))
    return [*declared, *presented]


def as_it_is(step: Step, parts: Mapping[str, Expr]) -> Presented:
    """With the names of these parts, but otherwise as it was written."""
    if step.expression is None:
        return Presented(step)
    return Presented(step, Equation(step.name, for_print(textbook.with_most_names(step.expression, parts))))


def records(presented: Sequence[Presented]) -> Iterator[dict[str, Any]]:
    """`expression` is written out in the parameters, for sympy. `text` is for people, and may use any "Where"."""
    meanings: dict[Expr, Expr] = {}
    for one in presented:
        step = one.step
        if step.expression is not None and (step.title == steps.WHERE or step is presented[0].step):
            meanings[sp.Symbol(step.name)] = step.expression
        for part in one.where:
            meaning = meanings[sp.Symbol(part.name)] = from_print(part.value).xreplace(meanings)
            yield _record(Step(steps.WHERE, part.name, meaning), part)
        yield _record(step, one.equation)


def _record(step: Step, equation: Equation | None) -> dict[str, Any]:
    return {
        "title": step.title,
        "name": step.name,
        "expression": None if step.expression is None else for_sympy(step.expression),
        "remark": step.remark,
        "text": None if equation is None else textbook.text(equation.value),
    }


def _named_before(step: Step, spec: Spec) -> dict[str, Expr]:
    count = list(spec.definitions).index(step.name) if step.title == steps.WHERE else None
    return dict(list(spec.definitions.items())[:count])


def _known_parts(derivation: Derivation) -> dict[str, Expr]:
    """The spec's own, and the curve itself where it is one smooth product, as a factor of its derivatives."""
    spec = derivation.spec
    is_free = "F" not in {*spec.domain_with_given.by_name, *spec.definitions}
    is_a_factor = len(derivation.curve.branches) == 1 and not spec.formula.is_Add
    return {**spec.definitions, **({"F": spec.formula} if is_free and is_a_factor else {})}


def _in_cases(formula: Expr) -> Expr:
    """Where all the pieces inside it change at the same places, the formula is split there as a whole."""
    inner = formula.atoms(sp.Piecewise)
    conditions = {tuple(when for _, when in pieces.args) for pieces in inner}
    if len(conditions) != 1 or formula in inner:
        return formula
    cases = [
        (polished(formula.xreplace({pieces: pieces.args[number].expr for pieces in inner})), when)
        for number, when in enumerate(conditions.pop())
    ]
    return sp.Piecewise(*cases, evaluate=False)


def _checked(tidied: Expr, step: Step, known: Mapping[str, Expr], spec: Spec) -> Expr:
    """The tidied form if it has the values of the derived one, and otherwise the derived one."""
    assert step.expression is not None
    meanings = {
        sp.Symbol(name): part for name, part in known.items() if sp.Symbol(name) not in step.expression.free_symbols
    }
    restored = tidied.xreplace({**meanings, **step.uses})
    return tidied if are_equal(restored, step.expression, spec) else step.expression


def are_equal(one: Expr, other: Expr, spec: Spec) -> bool:
    """In value, at ordinary parameters. An integral over the pores counts as a symbol."""
    integrals = sorted(one.atoms(steps.PORES) | other.atoms(steps.PORES), key=sp.default_sort_key)
    hidden = {integral: sp.Dummy() for integral in integrals}
    sides = [side.xreplace(hidden) for side in (one, other)]
    if sides[0] == sides[1]:
        return True
    pairs = (precise.values(sides, point) for point in _points(spec, sides[0].free_symbols | sides[1].free_symbols))
    numbers = list(itertools.islice(((ours, theirs) for ours, theirs in pairs if mp.isfinite(theirs)), _POINTS))
    return bool(numbers) and all(mp.almosteq(ours, theirs, _AGREEMENT, 1e-35) for ours, theirs in numbers)


def _points(spec: Spec, symbols: set[Expr]) -> Iterator[Point]:
    samples = spec.domain_with_given.ordinary_samples(_POINTS, vary_constants=True)
    others = sorted(symbols - {PSI, *samples[0]}, key=sp.default_sort_key)
    for sample in samples:
        for psi, share in zip(_PROBES, _SHARES, strict=True):
            further = {symbol: precise.number(share ** (1 + place / 7)) for place, symbol in enumerate(others)}
            yield {**sample, **further, PSI: precise.number(psi)}
