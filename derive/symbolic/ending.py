"""A curve that runs out of water at a finite suction ends there, whatever its formula goes on to do.

Papers leave that unsaid. Past the end their formulas are negative, or not real, or rise again as a square does. So the
factor that comes to zero is held at zero, as if the spec had put max(0, ...) round it.
"""

from collections.abc import Iterator, Sequence

import sympy as sp
from sympy import Expr

from ..language.domain import Domain
from ..maths import operations, precise
from ..maths.algebra import PSI, Power
from ..maths.precise import Number, Point, mp

_SAMPLES = 24
_FEWER_SAMPLES = 12  # the same as those of the validity check, which then finds their integrals half done
_SUCTIONS = [mp.exp(x + 0.0123) for x in (-40, *range(-10, 19, 2), 25, 60, 200)]
_BEYOND_FLOATS = 1e-300

Walk = list[Number]
"""A formula's values along `_SUCTIONS`."""


def ended(formula: Expr, domain: Domain) -> Expr:
    """The formula itself, if it never goes past an end."""
    if domain.sign(formula) == 1 and not _has_sum_in_a_base(formula, domain):
        return formula
    points = domain.samples(_FEWER_SAMPLES if formula.has(operations.Integral) else _SAMPLES)
    walks = _walks(formula, points)
    while any(map(_past_the_end, walks)):
        trials = ((held, _walks(held, points)) for held in _with_one_factor_held(formula, domain))
        better = next((trial for trial in trials if _only_ends(walks, trial[1])), None)
        if better is None:
            break
        formula, walks = better
    return formula


def _has_sum_in_a_base(formula: Expr, domain: Domain) -> bool:
    """The sign of a power is positive by definition, even where its base has passed zero."""
    bases = (power.args[0] for power in formula.atoms(Power, sp.Pow))
    return any(base.has(PSI) and domain.sign(base) is None for base in bases)


def _walks(formula: Expr, points: Sequence[Point]) -> list[Walk]:
    noise = operations.noise(formula)
    walks = [[precise.value(formula, {**point, PSI: psi}) for psi in _SUCTIONS] for point in points]
    return [[mp.zero if abs(value) < noise else value for value in walk] for walk in walks]


def _past_the_end(walk: Walk) -> list[int]:
    """The places at which the formula is negative, is not real, or has risen."""
    places, lowest = [], mp.inf
    for place, value in enumerate(walk):
        is_unreal = mp.isnan(value) and lowest > _BEYOND_FLOATS
        if is_unreal or value < -_BEYOND_FLOATS or value > 2 * lowest > _BEYOND_FLOATS:
            places.append(place)
        elif value < lowest:
            lowest = value
    return places


def _only_ends(before: Sequence[Walk], after: Sequence[Walk]) -> bool:
    """Whether the change leaves the start alone, sets values only to zero, and does so somewhere past an end."""
    mends = False
    for old, new in zip(before, after, strict=True):
        changed = [place for place, value in enumerate(new) if not _is_same(old[place], value)]
        if (0 in changed and old[0] > 0) or any(new[place] != 0 for place in changed):
            return False
        mends |= not set(changed).isdisjoint(_past_the_end(old))
    return mends


def _is_same(one: Number, other: Number) -> bool:
    return bool(mp.almosteq(one, other, 1e-20, 0) or (mp.isnan(one) and mp.isnan(other)))


def _with_one_factor_held(node: Expr, domain: Domain) -> Iterator[Expr]:
    """Each way to hold one factor at zero from where it changes sign."""
    if not node.has(PSI):
        return
    if isinstance(node, sp.Piecewise):
        for place, (piece, condition) in enumerate(node.args):
            for held in _with_one_factor_held(piece, domain):
                yield sp.Piecewise(*node.args[:place], (held, condition), *node.args[place + 1 :])
    elif node.is_Mul:
        for place, factor in enumerate(node.args):
            for held in _with_one_factor_held(factor, domain):
                yield sp.Mul(*node.args[:place], held, *node.args[place + 1 :])
    elif node.is_Pow or isinstance(node, Power):
        base, exponent = node.args
        if domain.sign(exponent) == 1:
            yield from (node.func(held, exponent) for held in _with_one_factor_held(base, domain))
    elif domain.sign(node) is None:
        yield sp.Max(0, node, evaluate=False)
        yield sp.Min(0, node, evaluate=False)
