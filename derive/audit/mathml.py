"""Formulas typeset as the papers do."""

import re

import sympy as sp
from markupsafe import Markup
from sympy import Expr
from sympy.printing.mathml import MathMLPresentationPrinter

from ..maths.algebra import Power, native
from ..maths.constants import written_out
from ..maths.operations import with_sympys_integrals

_EXP = sp.Function("exp")  # sympy's own would be typeset as a power, and a long exponent is hard to read
_TIMES = "<mo>&InvisibleTimes;</mo>"
_ROOTS = {sp.Symbol("inflection"): sp.Symbol("psi_1"), sp.Symbol("arithmetic_inflection"): sp.Symbol("psi_1^*")}


def mathml(expression: Expr) -> Markup:
    """Names have passed the whitelist, so nothing here needs escaping."""
    shown = (
        written_out(with_sympys_integrals(expression))
        .xreplace(_ROOTS)
        .replace(lambda node: isinstance(node, Power) and node.args[0] == sp.E, lambda node: _EXP(node.args[1]))
    )
    inner = _Printer({"ln_notation": True}).doprint(native(shown)).replace("<mo>-</mo>", "<mo>&#x2212;</mo>")
    # Side by side, two numbers would read as one, and so would two names.
    inner = re.sub(rf"{_TIMES}(?=(<m(row|sup)>)*<mn>)", "<mo>&#xB7;</mo>", inner)
    inner = inner.replace(_TIMES, '<mspace width="0.2em"></mspace>')
    return Markup(f'<math displaystyle="true">{inner}</math>')


class _Printer(MathMLPresentationPrinter):
    def _print_Float(self, number: Expr) -> object:
        return self._leaf("mn", f"{float(number):.12g}")

    def _print_Rational(self, number: Expr) -> object:
        return self._print_Float(number) if number.q >= 100 else super()._print_Rational(number)

    def _print_Function(self, call: Expr) -> object:
        if type(call).__name__ != "sqrt":
            return super()._print_Function(call)
        root = self.dom.createElement("msqrt")
        root.appendChild(self._print(call.args[0]))
        return root

    def _print_Exp1(self, _: Expr) -> object:
        return self._leaf("mi", "e")

    def _print_Piecewise(self, pieces: Expr) -> object:
        row, table = self.dom.createElement("mrow"), self.dom.createElement("mtable")
        for piece, condition in pieces.args:
            line = table.appendChild(self.dom.createElement("mtr"))
            when = self._leaf("mtext", "otherwise") if condition == sp.true else self._print(condition)
            for cell in (self._print(piece), when):
                line.appendChild(self.dom.createElement("mtd")).appendChild(cell)
        row.appendChild(self._leaf("mo", "{"))
        row.appendChild(table)
        return row

    def _leaf(self, tag: str, content: str) -> object:
        element = self.dom.createElement(tag)
        element.appendChild(self.dom.createTextNode(content))
        return element
