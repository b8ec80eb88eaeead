"""What must be true of a kernel's numbers for it to have kept its digits in floats.

Four moderate numbers can be multiplied safely. A tame one is moderate, or a zero that cannot be an underflow.
"""

import math
from collections.abc import Iterator

from ...kernels.tree import Call, Chain, Choice, Kernel, Name, Negative, Node, WholePower, children, names_in

_SAFE_FACTORS = 4
_NEVER_UNDERFLOWING = ("log", "log1p", "expm1", "sqrt", "abs", "minimum", "maximum")


def of_arguments(kernel: Kernel) -> list[tuple[str, str]]:
    """Each check is a function of the library, and the name that it is applied to."""
    used = set().union(*map(names_in, (*(step.value for step in kernel.steps), *kernel.results)))
    return [("is_tame", name) for name in kernel.arguments if name in used]


def of_steps(kernel: Kernel) -> list[tuple[str, str]]:
    """A safe product that is only added, chosen or exponentiated needs none: a fault shows in what reads it."""
    critical = {name for step in kernel.steps for name in _operated_on(step.value)}
    critical = critical.union(*map(names_in, kernel.results))
    checks = []
    for step in kernel.steps:
        if isinstance(step.value, Chain) and step.value.kind in ("logic", "comparison"):
            continue
        if _factors(step.value) > _SAFE_FACTORS:
            checks.append(("is_moderate", step.name))
        elif step.name in critical:
            checks.append(("is_tame", step.name))
    return checks


def _operated_on(node: Node) -> Iterator[str]:
    match node:
        case Name():
            pass
        case Call("exp", (Chain(operands, ("*",)),)) if all(isinstance(operand, Name) for operand in operands):
            pass
        case Call("exp") | Negative() | Choice():
            yield from (name for child in children(node) for name in _operated_on(child))
        case Chain(operands) if node.kind == "sum":
            yield from (name for operand in operands for name in _operated_on(operand))
        case _:
            yield from names_in(node)


def _factors(node: Node) -> float:
    """How many moderate numbers the node is the product of."""
    match node:
        case Name():
            return 1
        case Call(function) if function not in _NEVER_UNDERFLOWING:
            return math.inf
        case Choice():
            return 0
        case WholePower(base, exponent):
            return exponent * _factors(base)
        case Chain(operands) if node.kind == "product":
            return sum(map(_factors, operands))
    return max(map(_factors, children(node)), default=0)
