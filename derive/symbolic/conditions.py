"""The conditions of a formula's pieces: solved for suction, and told apart from those that can never hold."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import sympy as sp
from sympy import Expr

from ..language.domain import Domain
from ..maths import precise
from ..maths.algebra import PSI, tidy
from ..maths.isolating import isolate
from . import forms

_SAMPLES = 36

Case = dict[Any, bool]
"""Whether each comparison holds."""


class Conditions:
    """Those of one formula. `corners` gathers the suctions for which its comparisons were solved."""

    def __init__(self, domain: Domain) -> None:
        self._domain = domain
        self._solved: dict[Any, Any] = {}
        self.corners: list[Expr] = []

    def solved(self, condition: Any) -> Any:
        """With each comparison as psi against a corner, where it is the same as that for all parameters."""

        def once(relation: Any) -> Any:
            if relation not in self._solved:
                solution = self._solution(relation)
                self._solved[relation] = self._solved[solution] = solution
            return self._solved[relation]

        return forms.in_exponentials(sp.sympify(condition)).replace(lambda node: isinstance(node, sp.Rel), once)

    def _solution(self, relation: Any) -> Any:
        difference = forms.without_powers_of_zero(relation.lhs - relation.rhs, self._domain)
        if self._is_decided_by_sign(difference):
            return relation.func(self._domain.sign(difference), 0)
        corner = isolate(difference, sp.S.Zero) if difference.has(PSI) else None
        if corner is None or corner.has(sp.zoo, sp.nan) or corner == 0:
            return relation
        corner = tidy(corner)
        self.corners.append(corner)
        sides = {
            tuple(precise.value(relation, {**point, PSI: precise.value(corner, point) * step}) for step in (1e-3, 1e3))
            for point in self._domain.samples(_SAMPLES, vary_constants=True)
        }
        strict = isinstance(relation, sp.Lt | sp.Gt)
        if sides == {(True, False)} and self._domain.sign(corner) == 1:
            return corner > PSI if strict else corner >= PSI
        if sides == {(False, True)} and self._domain.sign(corner) == 1:
            return corner < PSI if strict else corner <= PSI
        return relation

    def _is_decided_by_sign(self, difference: Expr) -> bool:
        """A sign is that of the interior, so it does not decide for a parameter that may be on its bound."""
        closed = [variable.symbol for variable in self._domain.variables if any(variable.parameter.closed)]
        return not difference.has(*closed) and self._domain.sign(difference) in (1, -1)

    def that_can_apply(self, conditions: Sequence[Any]) -> list[int]:
        """The places of those that are the first to hold, for some suction and some parameters."""
        relations = {_upright(relation) for condition in conditions for relation in condition.atoms(sp.Rel)}
        places: set[int] = set()
        for case in self._cases(sorted(relations, key=sp.default_sort_key), {}):
            holding = (place for place, condition in enumerate(conditions) if _holds(condition, case))
            places.update(itertools.islice(holding, 1))
        return sorted(places)

    def _cases(self, undecided: Sequence[Any], case: Case) -> Iterator[Case]:
        if not undecided:
            yield case
            return
        relation, *rest = undecided
        for holds in (True, False):
            opposed = (other for other, other_holds in case.items() if other_holds != holds)
            if not any(
                self._implies(relation, other) if holds else self._implies(other, relation) for other in opposed
            ):
                yield from self._cases(rest, {**case, relation: holds})

    def _implies(self, one: Any, other: Any) -> bool:
        """psi < a implies psi < b where b is above a."""
        if one.lhs == other.lhs == PSI:
            gap = self._domain.sign(other.rhs - one.rhs)
            return gap == 1 or (gap == 0 and isinstance(one, sp.Lt))
        return False


def _upright(relation: Any) -> Any:
    """The comparison or its negation, whichever reads psi < corner or psi <= corner. Any other has < or <= too."""
    if relation.rhs == PSI:
        relation = relation.reversed
    return relation if isinstance(relation, sp.Lt | sp.Le) else relation.negated


def _holds(condition: Any, case: Case) -> bool:
    if isinstance(condition, sp.Rel):
        upright = _upright(condition)
        return case[upright] == (upright in (condition, condition.reversed))
    if isinstance(condition, sp.And | sp.Or):
        return (all if isinstance(condition, sp.And) else any)(_holds(part, case) for part in condition.args)
    return bool(condition)
