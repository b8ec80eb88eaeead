"""Arithmetic on values that are split into a Taylor polynomial and a stabilised remainder.

The polynomials are in whatever vanishes at one end of the curve and has no series of its own, such as psi or psi**n.
Their coefficients are in symbols that stand for the formula's constants, which are never multiplied out. Whether a
coefficient is zero is told by its value at seeded points, to 30 digits.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from ..maths import precise
from ..maths.algebra import PSI, Power, factored, inert
from ..maths.precise import Point
from ..symbolic.ends import End, trend
from .functions import TAILS, Exp, Expm1, Group, Log, Log1p

_ZERO = 1e-30
_ANY_SUCTION = precise.number(0.37)  # at which to take a logarithm that counts as a coefficient

Monomial = tuple[int, ...]
"""The numbers of its vanishing factors, in order. The empty one is 1."""


class NoSeries(Exception):
    """A term has no series, or the polynomials of a sum do not cancel."""


@dataclass(frozen=True)
class Remainder:
    value: Expr
    steps: tuple[Expr, ...]
    """How far each function's argument is from the centre of its series. The value is sound while these are small."""


@dataclass(frozen=True)
class _Split:
    polynomial: dict[Monomial, Expr]
    rest: Expr = sp.S.Zero

    @property
    def constant(self) -> Expr:
        return self.polynomial.get((), sp.S.Zero)

    @property
    def change(self) -> "_Split":
        """The value less its constant."""
        return _Split({monomial: size for monomial, size in self.polynomial.items() if monomial}, self.rest)


_ONE = _Split({(): sp.S.One})


class Splitter:
    """Splits expressions at one end, and at one order."""

    def __init__(self, stabilise: Callable[[Expr], Expr], points: Sequence[Point], end: End, order: int) -> None:
        self._stabilise, self._points, self._end, self._order = stabilise, points, end, order
        self._vanishing: list[Expr] = []
        self._steps: list[Expr] = []
        self._constants: dict[Expr, Expr] = {}
        """The stabilised form that each symbol stands for."""
        self._values: list[Point] = [{**point, PSI: _ANY_SUCTION} for point in points]

    def remainder(self, terms: Sequence[Expr]) -> Remainder:
        """What is left of the sum of the terms, when their polynomials have cancelled."""
        terms = [self._with_growth_outside(term) for term in terms]
        scale = self._common_scale(terms)
        total = self._sum([self._split(term / scale) for term in terms])
        if total.polynomial or total.rest == 0:
            raise NoSeries
        return Remainder(self._stabilise(scale) * total.rest, tuple(self._steps))

    def _with_growth_outside(self, node: Expr) -> Expr:
        """Where u grows without limit, 1 + u is u*(1 + 1/u), and its logarithm is log(u) + log(1 + 1/u)."""
        total = node.args[0] if isinstance(node, sp.log) or (node.is_Pow and node.exp < 0) else node
        if total is not node and total.is_Add:
            growing = [term for term in total.args if term.has(PSI) and self._trend(1 / term) == 0]
            if len(growing) == 1:
                rest = sp.Add(*(term / growing[0] for term in total.args))
                return (growing[0] * rest) ** node.exp if node.is_Pow else sp.log(growing[0]) + sp.log(rest)
        return node.func(*map(self._with_growth_outside, node.args)) if node.is_Add or node.is_Mul else node

    def _common_scale(self, terms: Sequence[Expr]) -> Expr:
        """What to divide the terms by, so that none grows without limit and not all vanish."""
        scale = sp.S.One
        bases = {base for term in terms for base in term.as_powers_dict() if base.has(PSI) and not base.is_Add}
        for base in sorted(bases, key=sp.default_sort_key):
            powers = [term.as_powers_dict()[base] for term in terms]
            if not isinstance(base, sp.log) and (limit := self._trend(base)) is not None:
                scale *= base ** (min(powers) if limit == 0 else max(powers))
        return scale

    def _trend(self, node: Expr) -> Expr | None:
        return trend(node, self._points, self._end)

    def _split(self, node: Expr) -> _Split:
        if not node.has(PSI):
            return self._constant(node)
        if node.is_Add:
            return self._sum([self._split(term) for term in node.args])
        if node.is_Mul:
            return self._product(*map(self._split, node.as_two_terms()))
        if not node.is_Pow:
            return self._function(node)
        if abs(node.exp) > 1:
            one = node.base ** sp.sign(node.exp)
            return self._product(self._split(one), self._split(node / one))
        is_large = self._trend(node.base) in (sp.oo, -sp.oo)
        return self._small(node) if is_large else self._reciprocal(self._split(node.base))

    def _function(self, node: Expr) -> _Split:
        """The series of a function holds only where its argument stays within the function's regular range."""
        varying = [argument for argument in node.args if argument.has(PSI)]
        if len(varying) == 1:
            [x], limit = varying, self._trend(varying[0])
            if isinstance(node, Power) and node.args[0] == sp.E and limit in (None, 0):
                return self._exp(self._split(x))
            if isinstance(node, Power) and x is node.args[0] and limit is None:
                return self._power(self._split(x), self._constant(node.args[1]).constant)
            if isinstance(node, sp.log):
                # One that grows without limit does so too slowly to spoil a remainder, and counts as a coefficient.
                return self._log(self._split(x)) if limit is None else self._constant(node)
            if isinstance(node, sp.atan | sp.erf) and limit == 0:
                return self._through_zero(node.func, self._split(x))
            if isinstance(node, sp.atan) and limit is not None:
                return self._split(sp.sign(limit) * sp.pi / 2 - sp.atan(factored(1 / x)))
            if isinstance(node, sp.erfc) and limit == -sp.oo:
                return self._sum(
                    [self._constant(sp.Integer(2)), self._scaled(-1, self._small(sp.erfc(-x, evaluate=False)))]
                )
        if self._trend(node) == 0:
            return self._small(node)
        raise NoSeries

    def _constant(self, node: Expr) -> _Split:
        return _Split({(): node if node.is_Rational else self._symbol(self._stabilise(node), node)})

    def _symbol(self, stable: Expr, formula: Expr) -> Expr:
        """`formula` gives its value, and may hold earlier symbols."""
        known = next((symbol for symbol, own in self._constants.items() if own == stable), None)
        symbol = known or sp.Symbol(f"_constant{len(self._constants):03}")
        self._constants[symbol] = stable
        for values in self._values:
            values[symbol] = precise.value(formula, values)
        return symbol

    def _small(self, part: Expr) -> _Split:
        stable = self._stabilise(part)
        if stable not in self._vanishing:
            self._vanishing.append(stable)
        return self._gathered([((self._vanishing.index(stable),), sp.S.One)], sp.S.Zero)

    def _sum(self, splits: Sequence[_Split]) -> _Split:
        terms = [term for split in splits for term in split.polynomial.items()]
        return self._gathered(terms, sp.Add(*(split.rest for split in splits)))

    def _product(self, a: _Split, b: _Split) -> _Split:
        terms = [
            (tuple(sorted(left + right)), x * y)
            for left, x in a.polynomial.items()
            for right, y in b.polynomial.items()
        ]
        return self._gathered(terms, a.rest * self._whole(b) + self._whole(_Split(a.polynomial)) * b.rest)

    def _scaled(self, factor: Expr, split: _Split) -> _Split:
        return self._product(_Split({(): sp.S(factor)}), split)

    def _reciprocal(self, split: _Split) -> _Split:
        change = self._relative_change(split)
        step = self._step(change)
        tail = (-step) ** (self._order + 1) / Group(1 + step)
        return self._scaled(1 / split.constant, self._composed(lambda n: sp.S.NegativeOne**n, change, tail))

    def _exp(self, split: _Split) -> _Split:
        series = self._composed(lambda n: 1 / sp.factorial(n), split.change, self._tail(sp.exp, Expm1, split.change))
        if split.constant == 0:
            return series
        return self._scaled(self._symbol(Exp(self._written(split.constant)), Power(sp.E, split.constant)), series)

    def _log(self, split: _Split) -> _Split:
        change = self._relative_change(split)
        tail = self._tail(sp.log, Log1p, change)
        series = self._composed(lambda n: sp.Rational((-1) ** (n + 1), n) if n else sp.S.Zero, change, tail)
        if split.constant == 1:
            return series
        logarithm = self._symbol(Log(self._written(split.constant)), sp.log(split.constant))
        return self._sum([_Split({(): logarithm}), series])

    def _power(self, split: _Split, exponent: Expr) -> _Split:
        return self._exp(self._scaled(exponent, self._log(split)))

    def _through_zero(self, function: type, change: _Split) -> _Split:
        x = sp.Symbol("_x")

        def coefficient(n: int) -> Expr:
            return self._constant(inert(function(x).diff(x, n).subs(x, 0) / sp.factorial(n))).constant

        return self._composed(coefficient, change, self._tail(function, function, change))

    def _tail(self, function: type, at_order_zero: Callable[[Expr], Expr], change: _Split) -> Expr:
        step = self._step(change)
        return TAILS[function](step, self._order) if self._order else at_order_zero(step)

    def _step(self, change: _Split) -> Expr:
        step = self._whole(change)
        if step != 0 and step not in self._steps:
            self._steps.append(step)
        return step

    def _composed(self, coefficient: Callable[[int], Expr], change: _Split, tail: Expr) -> _Split:
        """A function of a vanishing `change`, from its Taylor coefficients and its `tail` beyond them."""
        terms, power = [_Split({(): coefficient(0)}, tail)], _ONE
        for n in range(1, self._order + 1):
            power = self._product(power, change)
            terms.append(self._scaled(coefficient(n), power))
        return self._sum(terms)

    def _relative_change(self, split: _Split) -> _Split:
        """d, for a value c*(1 + d)."""
        if split.constant == 0:
            raise NoSeries
        return self._scaled(1 / split.constant, split.change)

    def _gathered(self, terms: Sequence[tuple[Monomial, Expr]], rest: Expr) -> _Split:
        """Add up like terms, and move those beyond the order into the rest."""
        by_monomial: dict[Monomial, list[Expr]] = {}
        for monomial, size in terms:
            by_monomial.setdefault(monomial, []).append(size)
        sums = {monomial: sp.Add(*sizes) for monomial, sizes in by_monomial.items() if not self._cancel(sizes)}
        beyond = _Split({monomial: size for monomial, size in sums.items() if len(monomial) > self._order})
        kept = {monomial: size for monomial, size in sums.items() if len(monomial) <= self._order}
        return _Split(kept, rest + self._whole(beyond))

    def _cancel(self, sizes: Sequence[Expr]) -> bool:
        rows = (precise.values(sizes, values) for values in self._values)
        return all(abs(sum(row)) <= _ZERO * max(map(abs, row)) for row in rows)

    def _whole(self, split: _Split) -> Expr:
        """The stabilised value."""
        terms = [
            self._written(size) * sp.Mul(*(self._vanishing[number] for number in monomial))
            for monomial, size in split.polynomial.items()
        ]
        return _grouped(sp.Add(*terms, split.rest))

    def _written(self, coefficient: Expr) -> Expr:
        return _grouped(coefficient.xreplace({symbol: _grouped(own) for symbol, own in self._constants.items()}))


def _grouped(expression: Expr) -> Expr:
    """So that a number is not multiplied into a sum, nor the sum merged with another."""
    return Group(expression) if expression.is_Add else expression
