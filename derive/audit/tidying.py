"""Rewrite a derived formula as an author would. Each rule is an identity, and `presentation` checks the outcome."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache

import sympy as sp
from sympy import Expr

from ..maths.algebra import Power, factored
from ..symbolic import textbook

_WORTH_EXPANDING = 24  # nodes. A longer fraction never comes out shorter, and would take time.
_WORTH_FACTORING = 300
_KEPT = sp.Function("kept")  # so that a base merges with nothing round it
ROOT = sp.Function("sqrt")
"""Of a number, which sympy would take apart."""


@cache
def length(formula: Expr) -> int:
    """Roughly the signs that it takes to write. A minus, a division or an exp is one, though it takes two nodes."""
    is_sign = (formula.is_Mul and formula.args[0] == -1) or (formula.is_Pow and formula.exp == -1)
    is_sign = is_sign or (isinstance(formula, Power) and formula.args[0] == sp.E)
    return (0 if is_sign else 1) + sum(map(length, formula.args))


class Tidier:
    """Knows some `parts` by name, and finds them also where factoring has taken them apart.

    A difference keeps the order that it has in the formulas as they were `written`.
    """

    def __init__(self, parts: Mapping[str, Expr], written: Iterable[Expr] = ()) -> None:
        without_exponents = (formula.replace(Power, lambda base, _: _KEPT(base)) for formula in written)
        sums = {total for formula in without_exponents for total in formula.atoms(sp.Add)}
        self._reversed = {-total for total in sums} - sums
        self._parts = parts
        self._factors: dict[Expr, list[Expr]] = {}
        """For the longest factor of each part, what it is in terms of that part's name."""
        self._done: dict[Expr, Expr] = {}
        for name, part in parts.items():
            is_plain = part.args and not part.has(sp.Piecewise) and length(part) < _WORTH_FACTORING
            for form in dict.fromkeys((part, factored(part))) if is_plain else ():
                self._learn(sp.Symbol(name), textbook.with_most_names(form, self._others(name)))

    def _others(self, name: str) -> dict[str, Expr]:
        return {other: part for other, part in self._parts.items() if other != name}

    def _learn(self, symbol: Expr, product: Expr) -> None:
        base, power = max(sp.Mul.make_args(product), key=length).as_base_exp()
        if base.args and power in (1, -1):
            value = (symbol * base**power / product) ** power
            self._factors.setdefault(base, []).append(value)
            if base.is_Add:
                self._factors.setdefault(-base, []).append(-value)

    def __call__(self, formula: Expr) -> Expr:
        named = self._with_factors_named(textbook.with_most_names(formula, self._parts))
        return polished(named.replace(lambda node: node.is_Mul, self._as_written))

    def _as_written(self, product: Expr) -> Expr:
        factors = []
        for factor in product.args:
            base, power = factor.as_base_exp()
            is_reversed = base in self._reversed and power.is_Integer
            factors += [(-1) ** power, (-base) ** power] if is_reversed else [factor]
        return sp.Mul(*factors)

    def _with_factors_named(self, node: Expr) -> Expr:
        if node not in self._done:
            shortest = node
            for factor in sp.Mul.make_args(node) if isinstance(node, Expr) else ():
                base, power = factor.as_base_exp()
                named = (shortest / factor * value**power for value in self._factors.get(base, ()) if power.is_Integer)
                shortest = min([shortest, *named], key=length)
            self._done[node] = _rebuilt(shortest, [self._with_factors_named(part) for part in shortest.args])
        return self._done[node]


@cache
def polished(node: Expr) -> Expr:
    """From the inside out, the shortest of a few ways to write each part."""
    node = _rebuilt(node, [polished(part) for part in node.args])
    if not isinstance(node, Expr) or isinstance(node, sp.Piecewise):
        return node
    if node.is_Pow and isinstance(node.base, Power) and node.exp.is_negative:
        base, exponent = node.base.args
        if base == sp.E or exponent.could_extract_minus_sign():
            node = Power(base, _with_fewer_minuses(exponent * node.exp))
    if node.is_Mul:
        return _with_fewer_minuses(node)
    if node.is_Function:
        node = _rebuilt(node, [min(_arguments(part), key=length) for part in node.args])
    if isinstance(node, Power) and node.args[0].is_Pow and node.args[0].exp == -1:
        return Power(node.args[0].base, -node.args[1])
    return node


def _rebuilt(node: Expr, arguments: list[Expr]) -> Expr:
    return node if tuple(arguments) == node.args else node.func(*arguments)


def _arguments(argument: Expr) -> Iterator[Expr]:
    """(1 + m)/m is 1 + 1/m."""
    if argument.is_Mul and length(argument) <= _WORTH_EXPANDING:
        sums = [factor for factor in argument.args if factor.is_Add]
        if len(sums) == 1 and any(term.has(sp.denom(argument)) for term in sums[0].args):
            yield sp.Add(*(term * (argument / sums[0]) for term in sums[0].args))
    yield argument


def _with_fewer_minuses(product: Expr) -> Expr:
    """-(x**m - 1)*y is (1 - x**m)*y. A difference such as n - 1 stays, since it is written so to be positive."""
    if not product.is_Mul or not product.could_extract_minus_sign():
        return product
    for factor in product.args:
        signs = [term.could_extract_minus_sign() for term in factor.args]
        if (
            factor.is_Add
            and 2 * sum(signs) >= len(signs)
            and not all(term.as_coeff_Mul()[1].is_Atom for term in factor.args)
        ):
            return sp.Mul(-product / factor, -factor)
    return product


@cache
def for_print(node: Expr) -> Expr:
    """Numbers as people write them: 6.8 for 34/5, and 1/sqrt(2*pi) for sqrt(2)/(2*sqrt(pi))."""
    if node.is_Rational and node.q > 4 and 10**12 % node.q == 0:
        return sp.Float(node, 30)
    if node.is_Mul:
        node = _under_one_root(node)
    if isinstance(node, sp.Piecewise):
        return sp.Piecewise(*((for_print(value), for_print(when)) for value, when in node.args), evaluate=False)
    return node if node.func == ROOT else _rebuilt(node, [for_print(part) for part in node.args])


def from_print(node: Expr) -> Expr:
    return node.replace(ROOT, sp.sqrt)


def _under_one_root(product: Expr) -> Expr:
    roots = sp.Mul(
        *(factor for factor in product.args if factor.is_number and abs(factor.as_base_exp()[1]) == sp.S.Half)
    )
    coefficient = abs(product.as_coeff_Mul()[0])
    if roots == 1 or coefficient not in (1, sp.S.Half):
        return product
    square, rest = (coefficient * roots) ** 2, product / coefficient / roots
    return rest / ROOT(1 / square) if sp.numer(square) == 1 else rest * ROOT(square)
