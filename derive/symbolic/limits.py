"""What a curve and its derivatives do at zero suction, where their formulas give 0/0.

Algebra proposes each limit, and it is taken only if the numbers bear it out.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from ..language.domain import Domain
from ..maths import precise
from ..maths.algebra import PSI, Power, inert, native, tidy
from ..maths.budget import attempt
from ..maths.precise import Point, mp
from . import series
from .branches import Branch, Curve
from .ends import End, far_value, proposed_limit
from .series import LOG, UNDEFINED, Expansion, Term

_NEAR = 1e-6  # what a curve that approaches its level like 1/log(psi) still lacks, at the furthest that is tried


@dataclass(frozen=True)
class WetEnd:
    """Each field is None where no symbolic form was found; the evaluator then follows the numerical trend."""

    value: Expr | None
    series: tuple[Term, ...] | None = None
    """The terms after the constant, as far as they decide the first two derivatives."""


def wet_end(curve: Curve, domain: Domain, points: Sequence[Point]) -> WetEnd:
    by_branch: dict[Branch, list[Point]] = {}
    for point in points:
        by_branch.setdefault(curve.branch_at({**point, PSI: mp.exp(-5000)}), []).append(point)
    if len(by_branch) == 1:
        [branch] = by_branch
        return of_smooth(branch.value, domain, points)

    # The parameters decide which branch comes first, as in min(level, ...). So each condition goes to its limit too.
    def limit(expression: Expr) -> Expr:
        value = of_smooth(expression, domain, points).value
        return sp.nan if value is None else value

    pieces = []
    for branch in (branch for branch in curve.branches if branch in by_branch):
        sides = {relation: limit(relation.lhs - relation.rhs) for relation in branch.condition.atoms(sp.Rel)}
        if sp.nan in sides.values():
            return WetEnd(None)
        condition = branch.condition.xreplace({relation: relation.func(side, 0) for relation, side in sides.items()})
        pieces.append((limit(branch.value), condition))
    value = sp.Piecewise(*pieces[:-1], (pieces[-1][0], True))
    return WetEnd(value if _is_the_limit(value, curve.value, points) else None)


def of_smooth(value: Expr, domain: Domain, points: Sequence[Point]) -> WetEnd:
    expansion = attempt(lambda: series.expand(value, domain, points[:2]))
    if expansion and expansion.terms is not None and _leaves_little_out(value, expansion, points[:2]):
        return WetEnd(expansion.constant, expansion.terms)
    candidates = _candidates(value, expansion, domain, points)
    return WetEnd(next((candidate for candidate in candidates if _is_the_limit(candidate, value, points)), None))


def _candidates(value: Expr, expansion: Expansion | None, domain: Domain, points: Sequence[Point]) -> Iterator[Expr]:
    """The usual levels are tried before sympy is asked, since they may rest on an identity that it does not see."""
    if expansion and not expansion.constant.has(LOG):
        yield expansion.constant
    yield sp.S.One
    yield from domain.symbols
    if not (proposal := proposed_limit(value, points[:2], End.WET)).has(*UNDEFINED):
        yield tidy(inert(proposal))
    if expansion and expansion.constant.has(LOG):
        size = sp.Symbol("_size", positive=True)
        try:
            limit = attempt(lambda: sp.limit(native(expansion.constant.xreplace({LOG: -size})), size, sp.oo))
        except Exception:  # the limit code fails in many ways, and there is a fallback
            return
        if limit is not None and not limit.has(*UNDEFINED, sp.sign, sp.Abs):
            yield tidy(inert(limit))


def _is_the_limit(candidate: Expr, value: Expr, points: Sequence[Point]) -> bool:
    return all(
        mp.almosteq(far_value(value, point, End.WET), precise.value(candidate, point), _NEAR, _NEAR) for point in points
    )


def _leaves_little_out(value: Expr, expansion: Expansion, points: Sequence[Point]) -> bool:
    """What the series leaves out must be negligible beside its terms, or beside psi**2."""
    terms = sp.Add(*(coefficient * Power(PSI, exponent) for coefficient, exponent in expansion.terms or ()))
    with mp.workdps(300):
        psi = mp.mpf("1e-100")
        for point in points:
            whole, level, change = precise.values([value, expansion.constant, terms], {**point, PSI: psi})
            if not abs(whole - level - change) <= 1e-3 * max(abs(change), psi**2):
                return False
    return True
