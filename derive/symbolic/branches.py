"""Split a curve into smooth branches, and differentiate each."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp
from sympy import Expr

from ..language.files import Place
from ..language.spec import Spec
from ..maths import precise
from ..maths.algebra import PSI, derivative, size
from . import forms
from .conditions import Conditions

MAX_BRANCHES = 16
MAX_COMPARISONS = 12
MAX_DERIVATIVE_NODES = 12_000
_LONG = 10  # operations

Piece = tuple[Expr, Any]
"""A value and its condition. The first piece whose condition holds applies."""


@dataclass(frozen=True)
class Branch:
    """One smooth piece F of a curve. x is ln(psi)."""

    value: Expr
    condition: Any

    @cached_property
    def first(self) -> Expr:
        """dF/dpsi"""
        return derivative(self.value, PSI)

    @cached_property
    def second(self) -> Expr:
        """d²F/dpsi²"""
        if self._factors:
            a, b = self._factors
            return a.second * b.value + 2 * a.first * b.first + a.value * b.second
        return derivative(self.first, PSI)

    @cached_property
    def slope(self) -> Expr:
        """dF/dx"""
        return _times_suction(self.first)

    @cached_property
    def curvature(self) -> Expr:
        """d²F/dx²"""
        if self._factors:
            a, b = self._factors
            return a.curvature * b.value + 2 * a.slope * b.slope + a.value * b.curvature
        return _times_suction(derivative(self.slope, PSI))

    @cached_property
    def growth(self) -> Expr:
        """d ln|dF/dx|/dx, which turns negative at a steepest point. A flat branch has not reached one."""
        if self.slope == 0:
            return sp.S.One
        # A straight branch is steepest from its start.
        return self.curvature / self.slope if self.curvature != 0 else -sp.S.One

    @cached_property
    def _factors(self) -> "tuple[Branch, Branch] | None":
        """The two sides of a product in whose derivative nothing cancels. Each is best tidied by itself."""
        varying = [factor for factor in sp.Mul.make_args(self.value) if factor.has(PSI)]
        if len(varying) < 2 or size(self.first) <= _LONG:
            return None
        apart = next((factor for factor in varying if _stands_apart(factor, varying)), None)
        return None if apart is None else (Branch(apart, self.condition), Branch(self.value / apart, self.condition))


def _stands_apart(factor: Expr, factors: Sequence[Expr]) -> bool:
    """Whether it shares no function of suction with the others. A bare power of it may cancel with a difference."""
    others = sp.Mul(*factors) / factor
    if any(function.has(PSI) and others.has(function) for function in factor.atoms(sp.Function)):
        return False
    has_bare_power = any(one.as_base_exp()[0] == PSI for one in factors)
    return not (has_bare_power and (factor.is_Add or factor.as_base_exp()[0] == PSI))


@dataclass(frozen=True)
class Curve:
    branches: tuple[Branch, ...]
    corners: tuple[Expr, ...]
    """The suctions at which the branches meet, where they have a closed form."""
    may_rise: bool = False

    def branch_at(self, point: precise.Point) -> Branch:
        return next(branch for branch in self.branches if precise.value(branch.condition, point))

    def each(self, quantity: Callable[[Branch], Expr]) -> Expr:
        """A quantity of the whole curve, put together from its branches."""
        return sp.Piecewise(*((quantity(branch), branch.condition) for branch in self.branches))

    @cached_property
    def value(self) -> Expr:
        return self.each(lambda branch: branch.value)

    @cached_property
    def first(self) -> Expr:
        return self.each(lambda branch: branch.first)

    @cached_property
    def second(self) -> Expr:
        return self.each(lambda branch: branch.second)

    @cached_property
    def slope(self) -> Expr:
        return self.each(lambda branch: branch.slope)

    @cached_property
    def curvature(self) -> Expr:
        return self.each(lambda branch: branch.curvature)

    @cached_property
    def growth(self) -> Expr:
        """Where the curve rises, it has not reached a steepest point."""
        if not self.may_rise:
            return self.each(lambda branch: branch.growth)
        return self.each(lambda branch: sp.Piecewise((branch.growth, branch.slope < 0), (1, True)))

    def partial(self, symbol: Expr) -> Expr:
        """The derivative with respect to a parameter."""
        return self.each(lambda branch: derivative(branch.value, symbol))

    @cached_property
    def boundaries(self) -> list[Expr]:
        """Expressions that are zero where branches meet."""
        found = {relation.lhs - relation.rhs for branch in self.branches for relation in branch.condition.atoms(sp.Rel)}
        return sorted((boundary for boundary in found if boundary.has(PSI)), key=sp.default_sort_key)


def split(spec: Spec) -> Curve:
    """The spec's formula as branches, with each condition on suction solved for it where possible."""
    conditions = Conditions(spec.domain)
    found, corners = pieces(spec.formula, spec.place, conditions), conditions.corners
    defined = [(value, condition) for value, condition in found if not value.has(sp.nan, sp.zoo)]
    if defined != found:
        _require_covered(spec, found, corners)
        defined[-1] = (defined[-1][0], sp.true)
    branches = [Branch(forms.prepared(value, spec.domain), condition) for value, condition in defined]
    nodes = (node for branch in branches for node in sp.preorder_traversal(branch.value.diff(PSI)))
    if next(itertools.islice(nodes, MAX_DERIVATIVE_NODES, None), None) is not None:
        raise spec.place.error(f"the formula's derivative has more than {MAX_DERIVATIVE_NODES} operations and names")
    return Curve(tuple(branches), tuple(dict.fromkeys(corners)))


def _require_covered(spec: Spec, found: list[Piece], corners: list[Expr]) -> None:
    for point in spec.domain.samples(6):
        near = [precise.value(corner, point) * step for corner in corners for step in (0.999, 1.001)]
        for psi in (*near, *(precise.number(10.0**decade) for decade in range(-6, 8))):
            applying = (value for value, condition in found if precise.value(condition, {**point, PSI: psi}))
            if psi > 0 and next(applying).has(sp.nan, sp.zoo):
                raise spec.place.error(f"no piece applies at psi = {float(psi):.4g}; end with (value, True)")


def pieces(node: Expr, place: Place, conditions: Conditions | None = None) -> list[Piece]:
    """A formula with min, max, abs or conditions, as smooth pieces. Given `conditions`, as those that can occur."""
    if not node.has(sp.Piecewise, sp.Min, sp.Max, sp.Abs):
        return [(node, sp.true)]
    solved = conditions.solved if conditions else sp.sympify
    if isinstance(node, sp.Piecewise):
        found = [
            (value, sp.And(solved(outer), inner))
            for piece, outer in node.args
            for value, inner in pieces(piece, place, conditions)
        ]
        return _that_can_occur(found, place, conditions)

    # An argument at a time, so that the combinations that cannot occur are gone before they multiply.
    choices: list[tuple[tuple[Expr, ...], Any]] = [((), sp.true)]
    for argument in node.args:
        own = pieces(argument, place, conditions)
        longer = [((*values, value), sp.And(so_far, inner)) for values, so_far in choices for value, inner in own]
        choices = _that_can_occur(longer, place, conditions)
    found = [
        (value, sp.And(solved(inner), outer)) for values, outer in choices for value, inner in _apply(node.func, values)
    ]
    return _that_can_occur(found, place, conditions)


def _that_can_occur(found: list[tuple[Any, Any]], place: Place, conditions: Conditions | None) -> list[tuple[Any, Any]]:
    if len({relation for _, condition in found for relation in condition.atoms(sp.Rel)}) > MAX_COMPARISONS:
        raise place.error(f"the formula's pieces take more than {MAX_COMPARISONS} comparisons to tell apart")
    if conditions and len(found) > 1:
        *earlier, (last, _) = (found[number] for number in conditions.that_can_apply([when for _, when in found]))
        found = [*earlier, (last, sp.true)]
    if len(found) > MAX_BRANCHES:
        raise place.error(
            f"the formula has more than {MAX_BRANCHES} pieces; if its corners come in a known order, "
            "declare each 'above' the one before"
        )
    return found


def _apply(function: Any, values: Sequence[Expr]) -> list[Piece]:
    if any(value.has(sp.nan, sp.zoo) for value in values):
        return [(sp.nan, sp.true)]
    if function is sp.Abs:
        return [(values[0], values[0] >= 0), (-values[0], sp.true)]
    if function in (sp.Min, sp.Max):
        wins = sp.Le if function is sp.Min else sp.Ge
        return [(one, sp.And(*(wins(one, other) for other in values[n + 1 :]))) for n, one in enumerate(values)]
    return [(function(*values), sp.true)]


def _times_suction(expression: Expr) -> Expr:
    return sp.Add(*(PSI * term for term in sp.Add.make_args(expression)))
