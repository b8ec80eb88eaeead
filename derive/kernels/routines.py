"""The kernels on which an integral or a numerical inverse works."""

from dataclasses import replace

import sympy as sp
from sympy import Expr

from ..language import domain as domains
from ..language.domain import Domain
from ..maths.algebra import PSI
from ..maths.operations import SUCTION, Integral, Inverse, Operation
from ..symbolic import forms, landmarks
from .tree import Kernel, Name, Node, Step, rebuilt

_VARIABLE = "x_"  # no parameter's name ends in an underscore
_SUCTION = replace(domains.SUCTION, symbol=SUCTION, parameter=replace(domains.SUCTION.parameter, name=SUCTION.name))


def domain_within(domain: Domain) -> Domain:
    """Within an operation, suction is one more parameter."""
    return Domain((*domain.variables, _SUCTION))


def along_log_axis(operation: type[Integral] | type[Inverse], domain: Domain) -> Expr:
    """What is integrated against the logarithm of the variable, or the logarithm of what is inverted."""
    if issubclass(operation, Integral):
        return PSI * forms.prepared(operation.formula, domain)
    return sp.log(operation.sides[0], evaluate=False)


def marks(operation: type[Operation]) -> list[Expr]:
    """The logarithm of each place round which an integrand changes, and the width of the change, in turn."""
    found = landmarks.of_formulas([operation.formula])
    places = [mark.place if mark.place.is_positive else sp.Abs(mark.place) for mark in found]
    pairs = ((sp.log(place, evaluate=False), mark.width) for place, mark in zip(places, found, strict=True))
    return [part for pair in pairs for part in pair]


def with_its_own_variable(kernel: Kernel) -> Kernel:
    """It is no suction, so it is not called psi."""

    def renamed(node: Node) -> Node:
        return Name(_VARIABLE) if node == Name(PSI.name) else rebuilt(node, renamed)

    return Kernel(
        name=kernel.name,
        arguments=(_VARIABLE, *kernel.arguments[1:]),
        steps=tuple(Step(step.name, renamed(step.value)) for step in kernel.steps),
        results=tuple(map(renamed, kernel.results)),
    )
