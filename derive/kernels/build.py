"""The way from formulas to one kernel: stabilise, arrange, schedule."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr

from ..language.domain import Domain
from ..maths.algebra import PSI
from ..maths.operations import Integral
from ..symbolic import textbook
from . import routines
from .arrange import Arranger, reusing_earlier
from .schedule import Scheduler
from .stabilise import Stabiliser
from .tree import Kernel, Routine

_LONGEST_TEXTBOOK_FORM = 220  # characters: two lines of a comment


class Output(NamedTuple):
    name: str
    formula: Expr


class Builder:
    """Builds the kernels of one domain. `parts` has the spec's own names for parts of its formulas.

    `curve` is the whole formula, which is called `value` in every kernel that computes it on the way.
    `to_the_ends` is for the `Stabiliser`.
    """

    def __init__(
        self,
        domain: Domain,
        parts: Mapping[str, Expr],
        variable: Expr = PSI,
        curve: Expr | None = None,
        to_the_ends: bool = False,
    ) -> None:
        self._variable = variable
        self._stable = Stabiliser(domain, variable, to_the_ends)
        self._parts = {name: part for name, part in parts.items() if part.args}
        smooth = {name: part for name, part in self._parts.items() if not part.has(sp.Piecewise, sp.Min, sp.Max)}
        smooth |= {} if curve is None else {"value": curve}
        self._stable_parts = {name: self._stable(part) for name, part in smooth.items()}
        self._families = {name: frozenset(map(str, part.free_symbols)) for name, part in self._parts.items()}

    def kernel(self, name: str, arguments: Sequence[Expr], outputs: Sequence[Output]) -> Kernel:
        stabilise = self._stable.alone if len(outputs) == 1 else self._stable
        expressions = reusing_earlier([stabilise(output.formula) for output in outputs])

        arrange = Arranger(expressions, self._variable, self._routine)
        trees = [arrange(expression) for expression in expressions]
        preferred = {arrange(part): part_name for part_name, part in self._stable_parts.items()}
        for output, tree in reversed(list(zip(outputs, trees, strict=True))):  # of two equal outputs, the first wins
            preferred[tree] = output.name

        names = tuple(map(str, arguments))
        scheduler = Scheduler(trees, names, str(self._variable), preferred, self._families)
        results = tuple(scheduler.result(tree) for tree in trees)
        return Kernel(name, names, tuple(scheduler.steps), results, self._textbook(outputs))

    def _routine(self, operation: Any) -> Routine:
        return _routine(operation, self._stable.domain)

    def _textbook(self, outputs: Sequence[Output]) -> tuple[str, ...]:
        forms = [
            (output.name, textbook.short(output.formula, self._parts, _LONGEST_TEXTBOOK_FORM)) for output in outputs
        ]
        return tuple(f"{name} = {form}" for name, form in forms if form not in (None, name))


@cache
def _routine(operation: Any, domain: Domain) -> Routine:
    name, symbols, domain = operation.__name__, operation.symbols, routines.domain_within(domain)
    builder = Builder(domain, {}, to_the_ends=True)
    along = Output("value", routines.along_log_axis(operation, domain))
    formula = routines.with_its_own_variable(builder.kernel(f"{name}_formula", (PSI, *symbols), [along]))
    if not issubclass(operation, Integral):
        return Routine(name, formula, None)
    marks = [Output("mark", mark) for mark in routines.marks(operation)]
    return Routine(name, formula, builder.kernel(f"{name}_landmarks", symbols, marks))
