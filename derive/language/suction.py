"""`gives: suction`: the formula gives suction from the effective saturation S, and the curve is its inverse.

S runs from 1 to 0 as its *odds*, (1 - S)/S, run from 0 to infinity. In the odds, both S and 1 - S keep their digits.
"""

import sympy as sp
from sympy import Expr

from ..maths import operations
from ..maths.algebra import PSI, factored, parts
from .theories import SATURATION

NAMES = {"S": SATURATION, "effective_saturation": SATURATION}


def inverted(suction: Expr) -> Expr:
    """S as a function of psi. It is 1 below the least suction that the formula gives, and 0 above the greatest."""
    return saturation(operations.inverse("odds", in_odds(suction), PSI, odds_of(SATURATION)))


def saturation(odds: Expr, driest: Expr = sp.S.Zero, wettest: Expr = sp.S.One) -> Expr:
    """The odds may also be those within one part of the range."""
    return driest + (wettest - driest) / (1 + odds)


def odds_of(saturation: Expr, driest: Expr = sp.S.Zero, wettest: Expr = sp.S.One) -> Expr:
    return (wettest - saturation) / (saturation - driest)


def in_odds(suction: Expr, driest: Expr = sp.S.Zero, wettest: Expr = sp.S.One) -> Expr:
    """With PSI for the odds, and with each difference such as 1 - S done as algebra."""
    return suction.xreplace({SATURATION: saturation(PSI, driest, wettest)}).replace(_is_rational_sum, factored)


def _is_rational_sum(node: Expr) -> bool:
    is_difference = node.is_Add and any(term.could_extract_minus_sign() for term in node.args)
    return is_difference and [part for part in parts(node) if part.has(PSI)] == [PSI]
