"""Named parts of a large formula that do not vary with suction.

Written out in every derivative, they would make it too long for sympy. So each stands as one function of its
parameters, whose derivatives are further such functions, and its formula is looked at only when it is evaluated.
"""

from functools import cache
from typing import Any, ClassVar

import sympy as sp
from sympy import Expr

from .algebra import inert


class Constant(sp.Function):
    formula: ClassVar[Expr]
    symbols: ClassVar[tuple[sp.Symbol, ...]]
    """Those of the formula, for which the arguments stand."""
    is_real = True

    @property
    def written_out(self) -> Expr:
        return self.formula.xreplace(dict(zip(self.symbols, self.args, strict=True)))

    def fdiff(self, argindex: int = 1) -> Expr:
        change = _derivative(type(self).__name__, self.formula, self.symbols[argindex - 1])
        return change.xreplace(dict(zip(self.symbols, self.args, strict=True)))

    def _sympystr(self, printer: Any) -> str:
        return type(self).__name__ if self.args == self.symbols else f"({printer.doprint(self.written_out)})"


def named(name: str, formula: Expr, is_positive: bool = False) -> Expr:
    symbols = tuple(sorted(formula.free_symbols, key=str))
    if not symbols or not formula.args:
        return formula
    facts = {"is_positive": True} if is_positive else {}
    return type(name, (Constant,), {"formula": formula, "symbols": symbols, **facts})(*symbols)


def written_out(expression: Expr) -> Expr:
    while expression.has(Constant):
        expression = expression.xreplace({constant: constant.written_out for constant in expression.atoms(Constant)})
    return expression


@cache
def _derivative(name: str, formula: Expr, symbol: sp.Symbol) -> Expr:
    return named(f"{name}_by_{symbol}", inert(formula.diff(symbol)))
