"""An undeclared e is Euler's number. In soil mechanics it is as often the void ratio, so a doubtful one is reported."""

from collections.abc import Iterator, Mapping

import sympy as sp
from sympy import Expr

from ..maths.algebra import Power
from . import formula, parameters
from .document import Node

_E = sp.Symbol("e", positive=True)


def cautions(node: Node, where: Node | None, names: Mapping[str, Expr], functions: formula.Functions) -> list[str]:
    """For a formula and its named parts. `names` are those of the parameters and of the variable."""
    texts = [node, *(where.mapping().values() if where else ())]
    users = [text for text in texts if "e" in formula.names_in(text.text())]
    if not users or "e" in names or (where and "e" in where.mapping()):
        return []
    marked = {**names, "e": _E}
    stand_ins = {
        name: _stand_in(name, part) for name, part in parameters.read_definitions(where, names, functions).items()
    }
    uses = {text.place.line: set(_uses(text.expression(marked | stand_ins, functions))) for text in users}

    # Beside e**(-psi/a), the e of e**(-b/a) is no void ratio.
    plain = {"exponential", "power"} if any("exponential" in own for own in uses.values()) else {"exponential"}
    doubtful = [line for line, own in uses.items() if own - plain]
    if not doubtful:
        return []
    advice = "if it is the void ratio, declare it as a parameter; if not, write exp(...) to say so"
    return [f"e in line {doubtful[0]} is not declared, so it was taken for Euler's number, 2.718; {advice}"]


def _stand_in(name: str, part: Expr) -> Expr:
    """A symbol that is positive if the part varies along the curve, as psi, S and a variable of integration are."""
    return sp.Symbol(name, positive=True) if _varies(part) else sp.Symbol(name, real=True)


def _varies(node: Expr) -> bool:
    return any(symbol.is_positive for symbol in node.free_symbols - {_E})


def _uses(node: Expr) -> Iterator[str]:
    """How each e is used. That of log(e + ...) is left out, since nobody takes it for anything else."""
    arguments = node.args
    if node == _E:
        yield "number"
    elif (node.is_Pow or isinstance(node, Power)) and arguments[0] == _E:
        yield "exponential" if _varies(arguments[1]) else "power"
        arguments = arguments[1:]
    elif isinstance(node, sp.log) and _E in sp.Add.make_args(arguments[0]) and _varies(arguments[0]):
        arguments = (arguments[0] - _E,)
    for argument in arguments:
        yield from _uses(argument)
