"""Formulas as text for people, in the language of the specs and with a spec's own names for their parts."""

import itertools
import re
from collections.abc import Mapping

import sympy as sp
from sympy import Expr
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from ..maths.algebra import Power

_SEARCHED = 600  # nodes; in a longer formula, a few more names would help nobody
_LONG_DENOMINATOR = 100  # from here on, a fraction is a decimal that somebody typed


def with_names(formula: Expr, parts: Mapping[str, Expr]) -> Expr:
    """The formula with a symbol for each named part that it holds. It is never reduced to one name."""
    symbols = {part: sp.Symbol(name) for name, part in parts.items() if part.args and part != formula}
    return formula.xreplace(symbols)


def with_most_names(formula: Expr, parts: Mapping[str, Expr]) -> Expr:
    """Also where a part has merged into a sum, a product or a power round it. That takes longer."""
    named = with_names(formula, parts)
    if _has_more_nodes(named, _SEARCHED):
        return named
    for name, part in reversed(list(parts.items())):
        merged = with_names(part, parts)
        if (merged.is_Add or merged.is_Mul or merged.is_Pow) and merged != named:
            named = min(named, named.subs(merged, sp.Symbol(name)), key=sp.count_ops)
    return named


def text(formula: Expr, parts: Mapping[str, Expr] | None = None) -> str:
    return str(_Printer().doprint(with_names(formula, parts or {})))


def short(formula: Expr, parts: Mapping[str, Expr], length: int) -> str | None:
    """The text, unless it has more than `length` characters."""
    named = with_names(formula, parts)
    if _has_more_nodes(named, length):  # printing is slow, and every node takes at least a character
        return None
    printed = text(named)
    return printed if len(printed) <= length else None


def _has_more_nodes(formula: Expr, count: int) -> bool:
    return next(itertools.islice(sp.preorder_traversal(formula), count, None), None) is not None


class _Printer(StrPrinter):
    def parenthesize(self, item: Expr, level: int, strict: bool = False) -> str:
        is_bare_power = isinstance(item, Power) and item.args[0] != sp.E and item.args[1] != sp.S.Half
        if isinstance(item, sp.Piecewise) or (is_bare_power and level >= PRECEDENCE["Pow"]):
            return f"({self._print(item)})"
        return str(super().parenthesize(item, level, strict))

    def _print_Add(self, total: Expr, order: str | None = None) -> str:
        """A positive term comes first, and among those a number: 1 - x, and 1 + x."""
        terms = sorted(total.as_ordered_terms(), key=lambda term: (term.could_extract_minus_sign(), not term.is_number))
        first, *rest = (self.parenthesize(term, PRECEDENCE["Add"], strict=True) for term in terms)
        return first + "".join(f" - {term[1:]}" if term.startswith("-") else f" + {term}" for term in rest)

    def _print_Power(self, power: Expr) -> str:
        base, exponent = power.args
        if base == sp.E:
            return f"exp({self._print(exponent)})"
        if exponent == sp.S.Half:
            return f"sqrt({self._print(base)})"
        return "**".join(self.parenthesize(part, PRECEDENCE["Pow"]) for part in (base, exponent))

    def _print_Piecewise(self, pieces: Expr) -> str:
        *earlier, last = pieces.args
        choices = [f"{self.parenthesize(value, 0)} if {self._print(condition)} else " for value, condition in earlier]
        return "".join(choices) + str(self._print(last.expr))

    def _print_And(self, conditions: Expr) -> str:
        return " and ".join(self.parenthesize(part, PRECEDENCE["And"]) for part in sp.ordered(conditions.args))

    def _print_Or(self, conditions: Expr) -> str:
        return " or ".join(self._print(part) for part in sp.ordered(conditions.args))

    def _print_Relational(self, relation: Expr) -> str:
        relation = relation.reversed if str(relation.rhs) == "psi" else relation
        return f"{self._print(relation.lhs)} {relation.rel_op} {self._print(relation.rhs)}"

    def _print_Rational(self, number: Expr) -> str:
        return f"{float(number):.12g}" if number.q >= _LONG_DENOMINATOR else str(super()._print_Rational(number))

    def _print_Float(self, number: Expr) -> str:
        return f"{float(number):.15g}"

    def _print_Infinity(self, _: Expr) -> str:
        return "inf"

    def _print_NegativeInfinity(self, _: Expr) -> str:
        return "-inf"

    def _print_Integer(self, number: Expr) -> str:
        return re.sub(r"0{5,}$", lambda zeros: f"e{len(zeros[0])}", str(number.p))

    def _print_LatticeOp(self, extreme: Expr) -> str:
        return f"{type(extreme).__name__.lower()}({self.stringify(sp.ordered(extreme.args), ', ')})"

    def _print_Abs(self, size: Expr) -> str:
        return f"abs({self._print(size.args[0])})"

    def _print_Exp1(self, _: Expr) -> str:
        return "e"
