"""Straight-line arithmetic in no particular language. It is all that a backend has to print.

Every choice that affects rounding has been made by now, so a printer keeps the order of operations as it finds it.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, TypeVar

FUNCTIONS = {
    **{name: f"{name}(x)" for name in ("exp", "log", "sqrt", "abs", "erf", "erfc", "sin", "cos", "tan", "tanh")},
    **{name: f"the inverse of {name[1:]}" for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh")},
    "erfinv": "the inverse of erf",
    "erfcinv": "the inverse of erfc",
    "atan2": "the angle of the point (x, y), with y given first",
    "minimum": "the smaller of two",
    "maximum": "the larger of two",
    "expm1": "exp(x) - 1",
    "log1p": "log(1 + x)",
    "log1pmx": "log(1 + x) - x",
    "log1mexp": "log(1 - exp(x)), for negative x",
    "softplus": "log(1 + exp(x))",
    "logistic": "1/(1 + exp(-x))",
    "log_ndtr": "the logarithm of the normal distribution function",
    "log_ratio": "log(a/b), given a, b and a - b",
    "exp_difference": "exp(a) - exp(b)",
    **{
        f"{name}_tail": f"{whole} less its Taylor polynomial, given x and the order of that"
        for name, whole in (("exp", "exp(x)"), ("log", "log(1 + x)"), ("atan", "atan(x)"), ("erf", "erf(x)"))
    },
    "loggamma": "log(gamma(x))",
    "digamma": "the derivative of that",
    "gammainc": "the regularised lower incomplete gamma function P, given k, x and log(x)",
    "gammaincc": "1 - P, given the same",
    "gammainc_by_shape": "dP/dk, given the same",
    "betainc": "the regularised incomplete beta function I, given a, b, log(x) and log(1 - x)",
    "betainc_by_a": "dI/da, given the same",
    "betainc_by_b": "dI/db, given the same",
    "decay": "exp(x), held in a form that cannot underflow until `times` applies it",
    "times": "a decay, times a factor",
}
"""What a `Call` may name, and what each means. A backend supplies them all, accurate to rounding."""


Class = TypeVar("Class", bound=type)


def _hashed_once(cls: Class) -> Class:
    """A large tree shares most of its branches, and would otherwise be walked in full at every look-up."""
    hash_of_fields = cls.__hash__

    def remembered(node: Any) -> int:
        if "_hash" not in vars(node):
            vars(node)["_hash"] = hash_of_fields(node)  # type: ignore[call-arg]
        return vars(node)["_hash"]

    cls.__hash__ = remembered  # type: ignore[assignment]
    return cls


@dataclass(frozen=True)
class Number:
    value: int | float


@dataclass(frozen=True)
class Constant:
    name: Literal["pi", "e", "infinity", "nan"]


@dataclass(frozen=True)
class Name:
    """An argument, or an earlier step."""

    name: str


@_hashed_once
@dataclass(frozen=True)
class Negative:
    operand: "Node"


@_hashed_once
@dataclass(frozen=True)
class Chain:
    """Operands joined from left to right by operators of one rank: + and -, * and /, `and`, `or`, or a comparison."""

    operands: tuple["Node", ...]
    operators: tuple[str, ...]

    @property
    def kind(self) -> Literal["sum", "product", "logic", "comparison"]:
        if self.operators[0] in ("+", "-"):
            return "sum"
        if self.operators[0] in ("*", "/"):
            return "product"
        return "logic" if self.operators[0] in ("and", "or") else "comparison"


@dataclass(frozen=True)
class WholePower:
    base: "Node"
    exponent: int


@_hashed_once
@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple["Node", ...]
    routine: "Routine | None" = None
    """For a function of the model's own, which is not among the `FUNCTIONS`."""


@_hashed_once
@dataclass(frozen=True)
class Choice:
    """Both sides may be computed, so an invalid result on the side not chosen is harmless."""

    condition: "Node"
    chosen: "Node"
    otherwise: "Node"


Node = Number | Constant | Name | Negative | Chain | WholePower | Call | Choice


@dataclass(frozen=True)
class Step:
    name: str
    value: Node


@dataclass(frozen=True)
class Kernel:
    """A function: its steps in order, and the names or constants that it returns."""

    name: str
    arguments: tuple[str, ...]
    steps: tuple[Step, ...]
    results: tuple[Node, ...]
    textbook: tuple[str, ...] = ()
    """Its results as a paper would print them, where that is short."""

    @property
    def is_constant(self) -> bool:
        return not any(map(names_in, self.results))

    def nodes(self) -> Iterator[Node]:
        waiting = [*(step.value for step in self.steps), *self.results]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += children(node)


@_hashed_once
@dataclass(frozen=True)
class Routine:
    """An integral or a numerical inverse. It works on the logarithm of the first argument of its `formula`.

    It takes the formula's other arguments. An integral then takes its start and its end, and gives its value. An
    inverse takes a level, and gives the place at which the formula reaches it.
    """

    name: str
    formula: Kernel
    landmarks: Kernel | None
    """Gives the place and the width of each change in an integrand. An inverse has none."""

    @property
    def kernels(self) -> list[Kernel]:
        return [kernel for kernel in (self.formula, self.landmarks) if kernel]


def routines_in(kernels: Iterable[Kernel]) -> list[Routine]:
    calls = (node for kernel in kernels for node in kernel.nodes() if isinstance(node, Call))
    by_name = {call.function: call.routine for call in calls if call.routine}
    return [by_name[name] for name in sorted(by_name)]


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Negative(operand) | WholePower(operand):
            return (operand,)
        case Chain(operands) | Call(_, operands):
            return operands
        case Choice(condition, chosen, otherwise):
            return condition, chosen, otherwise
    return ()


def rebuilt(node: Node, change: Callable[[Node], Node]) -> Node:
    """The same operation on changed children."""
    changed = tuple(map(change, children(node)))
    match node:
        case Negative():
            return Negative(*changed)
        case WholePower(_, exponent):
            return WholePower(changed[0], exponent)
        case Chain(_, operators):
            return Chain(changed, operators)
        case Call(function, _, routine):
            return Call(function, changed, routine)
        case Choice():
            return Choice(*changed)
    return node


@cache
def names_in(node: Node) -> frozenset[str]:
    if isinstance(node, Name):
        return frozenset([node.name])
    return frozenset().union(*map(names_in, children(node)))
