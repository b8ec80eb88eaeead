"""Carry out the derivatives and solutions that a method's formulas ask for."""

from collections.abc import Callable

import sympy as sp
from sympy import Expr

from ..language.methods import Derivative, Formula, LogSlope, Method, Solve
from ..maths.algebra import PSI, inert, tidy
from .solve import solve_equations


def derive(method: Method) -> dict[str, Expr]:
    """Each formula in plain arithmetic, by name."""
    return {name: _carried_out(formula, method) for name, formula in method.formulas.items()}


def _carried_out(formula: Formula, method: Method) -> Expr:
    def derivative(expression: Expr, symbol: Expr) -> Expr:
        return tidy(inert(expression.diff(symbol)))

    def log_slope(expression: Expr) -> Expr:
        # The chain rule, with its terms left apart: multiplied out, they could cancel.
        through_curves = (derivative(expression, curve) * slope for curve, slope in method.slopes.items())
        return PSI * derivative(expression, PSI) + sp.Add(*through_curves)

    def solve(left: Expr, right: Expr, unknown: Expr) -> Expr:
        return solve_equations([left - right], [unknown], formula.place)[unknown]

    operations: dict[Expr, Callable[..., Expr]] = {Derivative: derivative, LogSlope: log_slope, Solve: solve}
    return formula.expression.replace(
        lambda node: node.func in operations, lambda node: operations[node.func](*node.args)
    )
