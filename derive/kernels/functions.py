"""The calls that stabilising brings in. sympy knows nothing about them, and so cannot undo a rewrite."""

from functools import cache
from typing import Any, ClassVar

import sympy as sp

from ..maths import special
from ..maths.operations import Operation

NAMES: dict[Any, str] = {
    **{getattr(sp, name): name for name in ("exp", "log", "erf", "erfc", "erfinv", "erfcinv", "sin", "cos", "tan")},
    **{getattr(sp, name): name for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh")},
    special.loggamma: "loggamma",
    special.digamma: "digamma",
    sp.Abs: "abs",
    sp.Min: "minimum",
    sp.Max: "maximum",
}
"""The name in `tree.FUNCTIONS` of each function that a stabilised expression may hold."""


def _opaque(name: str) -> Any:
    function = sp.Function(name.title())
    NAMES[function] = name
    return function


Exp = _opaque("exp")
Expm1 = _opaque("expm1")
ExpDifference = _opaque("exp_difference")
Decay = _opaque("decay")
Times = _opaque("times")
Log = _opaque("log")
Log1p = _opaque("log1p")
Log1pmx = _opaque("log1pmx")
Log1mexp = _opaque("log1mexp")
LogRatio = _opaque("log_ratio")
LogNdtr = _opaque("log_ndtr")
Logistic = _opaque("logistic")
Softplus = _opaque("softplus")
Size = _opaque("abs")
Sqrt = _opaque("sqrt")
Tanh = _opaque("tanh")
Arctan2 = _opaque("atan2")
TAILS = {function: _opaque(f"{function.__name__}_tail") for function in (sp.exp, sp.log, sp.atan, sp.erf)}
INCOMPLETE = {
    function: _opaque(function.__name__)
    for function in (special.gammainc, special.gammaincc, special.gammainc_by_shape, *special.BETA_FUNCTIONS)
}

IfLess = sp.Function("IfLess")
"""IfLess(a, b, chosen, otherwise). sympy would look into the condition of a Piecewise."""
Group = sp.Function("Group")
"""Parentheses: its argument is computed by itself, and not merged into the sum or product round it."""


class Invoked(sp.Function):
    """The call of the routine that carries out an `operation`. `tree.Routine` tells what it takes."""

    operation: ClassVar[type[Operation]]

    def _hashable_content(self) -> tuple[Any, ...]:
        return (*self.args, self.operation.formula)


@cache
def invoking(operation: Any) -> Any:
    return type(operation.__name__, (Invoked,), {"operation": operation})
