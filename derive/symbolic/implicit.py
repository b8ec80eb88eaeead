"""The curve of a spec that gives suction, in pieces that are smooth in suction.

Each is in closed form where the formula can be undone. Otherwise it holds an `Inverse`, which is solved numerically and
differentiated implicitly.
"""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr

from ..language import suction
from ..language.spec import Spec
from ..language.theories import SATURATION
from ..maths import operations, precise
from ..maths.algebra import PSI, Power, all_terms, factored, parts, tidy
from ..maths.budget import attempt
from ..maths.isolating import isolate
from ..maths.precise import Point, mp
from . import branches, forms, limits, survey
from .ends import End, sound_values

_SAMPLES = 12
_LOG_ODDS = (-20, -12, -8, -6, *(step / 2 + 0.0123 for step in range(-10, 11)), 6, 8, 12, 20)
_DEPTH = 1e9  # the size of the log odds at which a limit is judged, beside its value half as far out
_GROWN = 1.001
_ROUNDING = 1e-20
_SHARES = (1e-6, 0.1, 0.5, 0.9, 1 - 1e-6)  # of a stretch's range, at which a closed form is tried


class _Stretch(NamedTuple):
    """A range of saturations over which the formula is smooth."""

    formula: Expr
    driest: Expr
    wettest: Expr

    @property
    def in_odds(self) -> Expr:
        return suction.in_odds(self.formula, self.driest, self.wettest)


def curve(spec: Spec) -> Expr:
    """The saturation as a formula in psi."""
    _require_falling(spec)
    pieces: list[tuple[Expr, Any]] = []
    reached = sp.S.Zero
    for number, stretch in enumerate(_stretches(spec), 1):
        least, greatest = _range(stretch, spec)
        if least != -sp.oo and not _are_equal(least, reached, spec):
            pieces.append((stretch.wettest, least >= PSI))
        if stretch.formula.has(SATURATION):
            name = "odds" if number == 1 else f"odds_{number}"
            solution = _undone(stretch, spec) or _numerical(name, stretch, least, greatest, spec)
            pieces.append((solution, greatest > PSI))
        reached = greatest
    return sp.Piecewise(*pieces, (0, True))


def inverse(spec: Spec, given: Expr) -> Expr:
    """The formula itself, with its limits at the two ends. No suction is below zero."""
    assert spec.suction is not None
    stretches = _stretches(spec)
    least, greatest = _range(stretches[0], spec)[0], _range(stretches[-1], spec)[1]
    formula = spec.suction.xreplace({SATURATION: given})
    if least == -sp.oo or spec.domain.sign(least) not in (0, 1):
        formula, least = sp.Max(0, formula, evaluate=False), sp.Max(0, least)
    is_dry = sp.Le(given, 0, evaluate=False)
    return sp.Piecewise((least, given >= 1), (greatest, is_dry), (formula, True), evaluate=False)


def _require_falling(spec: Spec) -> None:
    assert spec.suction is not None
    formula = suction.in_odds(spec.suction)
    for point in spec.domain.samples(_SAMPLES):
        wetter = -mp.inf
        for odds in map(mp.exp, _LOG_ODDS):
            value = precise.value(formula, {**point, PSI: odds})
            if mp.isnan(value) or value < wetter - _ROUNDING * abs(wetter):
                fault = "is not a real number" if mp.isnan(value) else "rises with the saturation"
                where = f"S = {float(1 / (1 + odds)):.10g}, {survey.describe(point)}"
                advice = "it must fall as S goes from 0 to 1, so check the formula and the parameters' bounds"
                raise spec.place.error(f"the suction {fault} at {where}", advice)
            wetter = value


def _stretches(spec: Spec) -> list[_Stretch]:
    """From wet to dry. Their order must be the same for all parameters."""
    assert spec.suction is not None
    pieces = branches.pieces(spec.suction, spec.place)
    points = spec.domain.samples(_SAMPLES)
    corners = set()
    for relation in {relation for _, condition in pieces for relation in condition.atoms(sp.Rel)}:
        corner = isolate((relation.lhs - relation.rhs).xreplace({SATURATION: PSI}), sp.S.Zero)
        if corner is None:
            raise spec.place.error(
                "the saturation at which two pieces meet has no formula; write the condition as S < ... or S > ..."
            )
        corners.add(tidy(corner))
    inside = [corner for corner in corners if any(0 < precise.value(corner, point) < 1 for point in points)]
    edges = [sp.S.One, *sorted(inside, key=lambda corner: -precise.value(corner, points[0])), sp.S.Zero]

    stretches = []
    for wettest, driest in itertools.pairwise(edges):
        found = {_piece_between(pieces, driest, wettest, point) for point in points}
        if len(found) > 1 or None in found:
            raise spec.place.error(
                "the pieces do not come in one order between S = 0 and 1; bound the parameters so that they do"
            )
        stretches.append(_Stretch(found.pop(), driest, wettest))
    return stretches


def _piece_between(pieces: Sequence[branches.Piece], driest: Expr, wettest: Expr, point: Point) -> Expr | None:
    low, high = precise.values([driest, wettest], point)
    middle = {**point, SATURATION: (low + high) / 2}
    return next(value for value, condition in pieces if precise.value(condition, middle)) if low <= high else None


def _range(stretch: _Stretch, spec: Spec) -> tuple[Expr, Expr]:
    """The suctions at its wet and its dry end."""
    formula = forms.in_exponentials(stretch.in_odds)
    return _limit(formula, spec), _limit(formula.xreplace({PSI: 1 / PSI}), spec)


def _limit(formula: Expr, spec: Spec) -> Expr:
    """As PSI goes to zero."""
    points = spec.domain.ordinary_samples(vary_constants=True)
    near = precise.value(formula, {**points[0], PSI: mp.exp(-_DEPTH / 2)})
    far, is_sound = precise.value_and_soundness(formula, {**points[0], PSI: mp.exp(-_DEPTH)})
    if mp.isnan(far) or not is_sound:
        near, far = sound_values(formula, points[0], End.WET)
    if mp.isinf(far) or abs(far) > _GROWN * abs(near):
        return sp.oo if far > 0 else -sp.oo
    if far == 0 or abs(near) > _GROWN * abs(far):
        return sp.S.Zero
    limit = limits.of_smooth(formula, spec.domain, points).value
    if limit is None:
        raise spec.place.error("the suction tends to a limit at S = 0 or S = 1 for which no formula was found")
    return limit


def _are_equal(one: Expr, other: Expr, spec: Spec) -> bool:
    points = spec.domain.ordinary_samples(vary_constants=True)
    return all(mp.almosteq(*precise.values([one, other], point), _ROUNDING, 0) for point in points)


def _undone(stretch: _Stretch, spec: Spec) -> Expr | None:
    given = sp.Symbol("_given", positive=True)
    solution = attempt(lambda: isolate(stretch.formula.xreplace({SATURATION: PSI}), given))
    if solution is None or solution.has(sp.erfinv, sp.erfcinv):
        return None
    for point in spec.domain.ordinary_samples(vary_constants=True):
        low, high = precise.values([stretch.driest, stretch.wettest], point)
        for saturation in (low + share * (high - low) for share in _SHARES):
            psi = precise.value(stretch.formula, {**point, SATURATION: saturation})
            if not mp.almosteq(precise.value(solution, {**point, given: psi}), saturation, 1e-15, 0):
                return None
    return solution.xreplace({given: PSI})


def _numerical(name: str, stretch: _Stretch, least: Expr, greatest: Expr, spec: Spec) -> Expr:
    """Both sides of psi = formula are mapped onto 0 to infinity, where they are nearly powers of the odds."""

    formula = forms.prepared(stretch.in_odds, spec.domain)
    above = (_beyond(formula, least, End.WET, spec), PSI - least) if least != -sp.oo else (1, 1)
    below = (-_beyond(formula, greatest, End.DRY, spec), greatest - PSI) if greatest != sp.oo else (1, 1)
    sides = (above[0] / below[0], above[1] / below[1])
    if (least, greatest) == (-sp.oo, sp.oo):
        sides = (Power(sp.E, formula), Power(sp.E, PSI))
    meaning = suction.odds_of(SATURATION, stretch.driest, stretch.wettest)
    return suction.saturation(operations.inverse(name, formula, PSI, meaning, sides), stretch.driest, stretch.wettest)


def _beyond(formula: Expr, limit: Expr, end: End, spec: Spec) -> Expr:
    """The formula less its limit at that end. Each term gives up its own, so that nothing cancels between them."""
    terms = [term for term in all_terms(formula) if term.has(PSI)]
    ends = [_limit(term.xreplace({PSI: PSI**-end}), spec) for term in terms]
    if any(own.is_infinite for own in ends):
        return factored(formula - limit)
    return sp.Add(*(factored(term - own) if own != 0 else term for term, own in zip(terms, ends, strict=True)))


def in_saturation(expression: Expr, saturation: Expr) -> Expr:
    """For a reader: with that symbol in place of each numerical inverse."""

    def is_rational(node: Expr) -> bool:
        return node.is_Add and saturation in parts(node) and node.has(1 / saturation, saturation**-2)

    def over_one_denominator(total: Expr) -> Expr:
        swap = {saturation: PSI, PSI: saturation}  # which gathers the terms by their power of the saturation
        return factored(total.xreplace(swap)).xreplace(swap)

    odds = {one: one.for_people().xreplace({SATURATION: saturation}) for one in expression.atoms(operations.Inverse)}
    if not odds:
        return expression
    return expression.xreplace(odds).replace(is_rational, over_one_denominator)
