"""An undeclared e is Euler's number. In soil mechanics it is as often the void ratio, so a doubtful one is reported."""

from collections.abc import Iterator, Mapping

import sympy as sp
from sympy import Expr

from ..maths.algebra import Power
from . import formula
from .document import Node

_E = sp.Symbol("e", positive=True)


class _Bare(formula.Binder):
    """Keeps an integrand in sight."""

    def __call__(self, *arguments: Expr) -> Expr:
        return sp.Function("integral")(*arguments)


_FUNCTIONS: formula.Functions = {**formula.FUNCTIONS, "integral": (_Bare(), 4)}


def cautions(node: Node, where: Mapping[str, Node], names: Mapping[str, Expr]) -> list[str]:
    """For a formula and its named parts. `names` are those of the parameters and of the variable."""
    texts = [*where.items(), ("", node)]
    if "e" in {*names, *where} or not any("e" in formula.names_in(text.text()) for _, text in texts):
        return []
    known = {**names, "e": _E}
    uses: dict[int, set[str]] = {}
    for name, text in texts:
        part = text.expression(known, _FUNCTIONS)
        uses.setdefault(text.place.line, set()).update(_uses(part))
        known[name] = sp.Symbol(f"{name}_" if formula.varies(part) else name, real=True)

    # Beside e**(-psi/a), the e of e**(-b/a) is no void ratio.
    plain = {"exponential", "power"} if any("exponential" in own for own in uses.values()) else {"exponential"}
    doubtful = [line for line, own in uses.items() if own - plain]
    if not doubtful:
        return []
    advice = "if it is the void ratio, declare it as a parameter; if not, write exp(...) to say so"
    return [f"e in line {doubtful[0]} is not declared, so it was taken for Euler's number, 2.718; {advice}"]


def _uses(node: Expr) -> Iterator[str]:
    """How each e is used. That of log(e + ...) is left out, since nobody takes it for anything else."""
    arguments = node.args
    if node == _E:
        yield "number"
    elif (node.is_Pow or isinstance(node, Power)) and arguments[0] == _E:
        yield "exponential" if formula.varies(arguments[1]) else "power"
        arguments = arguments[1:]
    elif isinstance(node, sp.log) and _E in sp.Add.make_args(arguments[0]) and formula.varies(arguments[0]):
        arguments = (arguments[0] - _E,)
    for argument in arguments:
        yield from _uses(argument)
