"""Print a kernel's tree as a Python expression in numpy."""

import keyword
from collections.abc import Callable
from enum import IntEnum

from ...kernels.tree import Call, Chain, Choice, Constant, Name, Negative, Node, Number, Routine, WholePower

FUNCTIONS = {
    **{name: f"np.{name}" for name in ("exp", "expm1", "log", "log1p", "sqrt", "abs", "minimum", "maximum")},
    **{name: f"np.{name}" for name in ("sin", "cos", "tan", "tanh")},
    **{name: f"np.arc{name[1:]}" for name in ("asin", "acos", "atan", "atan2", "asinh", "acosh", "atanh")},
    **{name: f"special.{name}" for name in ("erf", "erfinv", "erfcinv", "log_ndtr")},
    **{name: f"_safe.{name}" for name in ("erfc", "logistic", "softplus", "log1mexp", "log1pmx")},
    **{name: f"_safe.{name}" for name in ("log_ratio", "exp_difference")},
    **{f"{name}_tail": f"_safe.{name}_tail" for name in ("exp", "log", "atan", "erf")},
    **{name: f"_special.{name}" for name in ("gammainc", "gammaincc", "gammainc_by_shape")},
    **{name: f"_special.{name}" for name in ("betainc", "betainc_by_a", "betainc_by_b")},
    "loggamma": "special.gammaln",
    "digamma": "special.digamma",
    "decay": "_safe.Decay",
    "times": "_safe.Decay.times",
}
_CONSTANTS = {"pi": "np.pi", "e": "np.e", "infinity": "np.inf", "nan": "np.nan"}
_OPERATORS = {"and": "&", "or": "|"}


class _Binding(IntEnum):
    """How tightly a printed text holds together."""

    COMPARISON = 0
    SUM = 1
    PRODUCT = 2
    SIGN = 3
    POWER = 4
    ATOM = 5


def python_name(name: str) -> str:
    return f"{name}_" if keyword.iskeyword(name) else name


def code(node: Node, spell: Callable[[str], str] = python_name) -> str:
    """`spell` gives the text for a name."""
    return _Printer(spell).within(node, _Binding.COMPARISON)


def module_of(node: Node) -> str | None:
    """The module that the node itself needs: np, special, or one of the support modules."""
    if isinstance(node, Call):
        return "_operations" if node.routine else FUNCTIONS[node.function].partition(".")[0]
    return "np" if isinstance(node, Constant | Choice) else None


class _Printer:
    def __init__(self, spell: Callable[[str], str]) -> None:
        self._spell = spell

    def within(self, node: Node, needed: int) -> str:
        text, binding = self._print(node)
        return text if binding >= needed else f"({text})"

    def _print(self, node: Node) -> tuple[str, _Binding]:
        match node:
            case Number(value):
                return _number(value), _Binding.ATOM
            case Constant(name):
                return _CONSTANTS[name], _Binding.ATOM
            case Name(name):
                return self._spell(name), _Binding.ATOM
            case Negative(operand):
                return f"-{self.within(operand, _Binding.POWER)}", _Binding.SIGN
            case Chain():
                return self._chain(node)
            case WholePower(Name(name), 3):  # numpy's general power is slow
                return f"{self._spell(name)}**2 * {self._spell(name)}", _Binding.PRODUCT
            case WholePower(base, exponent):
                return f"{self.within(base, _Binding.ATOM)}**{exponent}", _Binding.POWER
            case Call("times", (decay, factor)):
                return f"{self.within(decay, _Binding.ATOM)}.times({self._listed(factor)})", _Binding.ATOM
            case Call(function, arguments, Routine()):
                return f"_{function}({self._listed(*arguments)})", _Binding.ATOM
            case Call(function, arguments):
                return f"{FUNCTIONS[function]}({self._listed(*arguments)})", _Binding.ATOM
            case Choice(condition, chosen, otherwise):
                return f"np.where({self._listed(condition, chosen, otherwise)})", _Binding.ATOM

    def _chain(self, chain: Chain) -> tuple[str, _Binding]:
        binding = {"sum": _Binding.SUM, "product": _Binding.PRODUCT}.get(chain.kind, _Binding.COMPARISON)
        # Python's & and | bind tighter than a comparison.
        first_needs = _Binding.ATOM if chain.kind == "logic" else binding
        rest_need = _Binding.ATOM if chain.kind == "logic" else binding + 1
        text = self.within(chain.operands[0], first_needs)
        for operator, operand in zip(chain.operators, chain.operands[1:], strict=True):
            text += f" {_OPERATORS.get(operator, operator)} {self.within(operand, rest_need)}"
        return text, binding

    def _listed(self, *nodes: Node) -> str:
        return ", ".join(self.within(node, _Binding.COMPARISON) for node in nodes)


def _number(value: int | float) -> str:
    short = f"{value:g}"
    return short.replace("e+0", "e") if float(short) == value else repr(value)
