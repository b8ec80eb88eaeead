"""From stabilised expressions to trees: choose the order of every sum and product.

The aim is the fewest passes over a large array. `variable` is the argument that is large.
"""

import functools
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import sympy as sp
from sympy import Expr

from ..maths import precise
from .functions import NAMES, Group, IfLess, Invoked
from .tree import Call, Chain, Choice, Constant, Name, Negative, Node, Number, Routine, WholePower

_CONSTANTS: dict[Expr, Node] = {
    sp.pi: Constant("pi"),
    sp.E: Constant("e"),
    sp.oo: Constant("infinity"),
    -sp.oo: Negative(Constant("infinity")),
    sp.nan: Constant("nan"),
    sp.zoo: Constant("nan"),
}
_SMALL_DENOMINATOR = 100  # below this, a fraction is easier to read than its decimals
_SMALL_INTEGER = 100_000  # from here on, 1e6 is easier to read than 1000000


def reusing_earlier(expressions: Sequence[Expr]) -> list[Expr]:
    """Write a product that contains an earlier one, as the second derivative does the first, in terms of it."""
    written: list[Expr] = []
    for expression in expressions:
        divisors = [index for index in range(len(written)) if _divides(expressions[index], expression)]
        if divisors:
            latest = divisors[-1]
            written.append(Group(written[latest]) * (expression / expressions[latest]))
        else:
            written.append(expression)
    return written


def _divides(divisor: Expr, product: Expr) -> bool:
    if not (divisor.is_Mul and product.is_Mul):
        return False
    powers = product.as_powers_dict()
    return all(base.is_Number or powers[base] / power >= 1 for base, power in divisor.as_powers_dict().items())


class Arranger:
    """Call it on an expression for its tree. Knowing all `outputs`, it leaves whole the parts that they share."""

    def __init__(
        self, outputs: Sequence[Expr] = (), variable: Expr = sp.nan, routine_of: Callable[[Any], Routine] | None = None
    ) -> None:
        self._routine_of = routine_of
        self._variable = variable
        self._trees: dict[Expr, Node] = {}
        self._uses: Counter[Expr] = Counter()
        for output in outputs:
            self._count(output)

    def __call__(self, expression: Expr) -> Node:
        if expression not in self._trees:
            self._trees[expression] = self._arrange(expression)
        return self._trees[expression]

    def _count(self, expression: Expr) -> None:
        if _is_divisor(expression):
            expression = 1 / expression
        if expression.is_Mul and len(expression.args) == 2 and expression.args[0] == -1:
            expression = expression.args[1]
        self._uses[expression] += 1
        if self._uses[expression] == 1:
            for argument in expression.args:
                self._count(argument)

    def _arrange(self, expression: Expr) -> Node:
        if expression in _CONSTANTS:
            return _CONSTANTS[expression]
        if expression.is_Symbol:
            return Name(expression.name)
        if expression.is_Rational:
            return _number(expression)
        if _is_best_as_a_decimal(expression):
            return _number(sp.Rational(float(precise.value(expression, {}))))
        if expression.is_Add:
            return self._sum(expression)
        if expression.is_Mul or _is_divisor(expression):
            return self._product(expression)
        if expression.is_Pow:
            base = self(expression.base)
            return Call("sqrt", (base,)) if expression.exp == sp.S.Half else WholePower(base, int(expression.exp))
        if isinstance(expression, sp.Piecewise):
            *earlier, last = expression.args
            tree = self(last.expr)
            for piece, condition in reversed(earlier):
                tree = Choice(self(condition), self(piece), tree)
            return tree
        if isinstance(expression, sp.Rel):
            relation = expression.reversed if expression.rhs == self._variable else expression
            return Chain((self(relation.lhs), self(relation.rhs)), (relation.rel_op,))
        if isinstance(expression, sp.And | sp.Or):
            joint = "and" if isinstance(expression, sp.And) else "or"
            return _joined([self(part) for part in sp.ordered(expression.args)], joint)
        return self._call(expression)

    def _call(self, expression: Expr) -> Node:
        arguments = tuple(map(self, expression.args))
        if isinstance(expression, Invoked) and self._routine_of:
            routine = self._routine_of(expression.operation)
            return Call(routine.name, arguments, routine)
        if expression.func == Group:
            return arguments[0]
        if expression.func == IfLess:
            return Choice(Chain(arguments[:2], ("<",)), *arguments[2:])
        if expression.func == sp.cot:
            return Chain((Number(1), Call("tan", arguments)), ("/",))
        if isinstance(expression, sp.Min | sp.Max):
            return functools.reduce(lambda a, b: Call(NAMES[expression.func], (a, b)), arguments)
        return Call(NAMES[expression.func], arguments)

    def _sum(self, expression: Expr) -> Node:
        # A positive term first saves a negation.
        first, *rest = sorted(expression.as_ordered_terms(), key=lambda term: (_is_negative(term), not term.is_Number))
        operands, operators = [self(first)], []
        for term in rest:
            is_shared = self._uses[term] > 1 and term.has(self._variable)
            subtract = _is_negative(term) and not is_shared
            operands.append(self(-term if subtract else term))
            operators.append("-" if subtract else "+")
        return Chain(tuple(operands), tuple(operators))

    def _product(self, expression: Expr) -> Node:
        """Constant factors come first, so that they cost one pass over the array between them."""
        number, rest = self._with_sign_in_a_sum(*expression.as_coeff_Mul())
        is_fraction = number.is_Rational and number.q < _SMALL_DENOMINATOR
        numerator, denominator = number.as_numer_denom() if is_fraction else (number, sp.S.One)
        factors = rest.as_ordered_factors()
        constant, varying = self._by_size([abs(numerator), *(f for f in factors if not _is_divisor(f))])
        per_constant, per_varying = self._by_size([denominator, *(1 / f for f in factors if _is_divisor(f))])

        if varying and per_constant and not constant:
            # psi/alpha is one pass, and so is 1/alpha*psi, but the first also rounds only once.
            divisors = _signed([*per_constant, *per_varying], number)
            return _fraction(varying, divisors)
        if not constant and (per_constant or not varying):
            constant = [Number(1)]
        factors_then_divisors = [("*", constant), ("/", per_constant), ("*", varying), ("/", per_varying)]
        operands, operators = [], []
        for operator, group in factors_then_divisors:
            added = [_joined(group, "*")] if group and operator == "/" else group
            operands += added
            operators += [operator] * len(added)
        operands = _signed(operands, number)
        return Chain(tuple(operands), tuple(operators[1:])) if len(operands) > 1 else operands[0]

    def _with_sign_in_a_sum(self, number: Expr, rest: Expr) -> tuple[Expr, Expr]:
        """Where a minus sign would cost a pass of its own, the terms of a sum take it for nothing."""
        if number != -1 or not rest.is_Mul or not all(factor.has(self._variable) for factor in rest.args):
            return number, rest
        sums = [factor for factor in rest.args if factor.is_Add and self._uses[factor] == 1]
        return (sp.S.One, rest / sums[0] * -sums[0]) if sums else (number, rest)

    def _by_size(self, factors: Sequence[Expr]) -> tuple[list[Node], list[Node]]:
        """Those that are constant along the large array, and those that vary."""
        constant = [self(factor) for factor in factors if factor != 1 and not factor.has(self._variable)]
        varying = [self(factor) for factor in factors if factor.has(self._variable)]
        return constant, varying


def _is_divisor(expression: Expr) -> bool:
    return bool(expression.is_Pow and expression.exp.is_negative)


def _is_negative(term: Expr) -> bool:
    return bool(term.as_coeff_Mul()[0].is_negative)


def _is_best_as_a_decimal(expression: Expr) -> bool:
    """A constant such as log(2.71828), whose argument would be rounded first, or an odd root such as 2**(1/3)."""
    if not (isinstance(expression, Expr) and expression.is_number):
        return False
    is_odd_root = expression.is_Pow and not expression.exp.is_Integer and abs(expression.exp) != sp.S.Half
    return is_odd_root or any(not log.args[0].is_Integer for log in expression.atoms(sp.log))


def _number(number: sp.Rational) -> Node:
    if number < 0:
        return Negative(_number(-number))
    if number.q == 1 and number < _SMALL_INTEGER:
        return Number(int(number))
    has_endless_decimals = 1000 % number.q != 0
    if number.q < _SMALL_DENOMINATOR and number.p < 1000 and has_endless_decimals:
        return Chain((Number(int(number.p)), Number(int(number.q))), ("/",))
    return Number(float(number))


def _joined(operands: Sequence[Node], operator: str) -> Node:
    return Chain(tuple(operands), (operator,) * (len(operands) - 1)) if len(operands) > 1 else operands[0]


def _fraction(factors: Sequence[Node], divisors: Sequence[Node]) -> Node:
    return Chain((*factors, _joined(divisors, "*")), (*"*" * (len(factors) - 1), "/"))


def _signed(operands: Sequence[Node], number: Expr) -> list[Node]:
    first, *rest = operands
    return [Negative(first) if number < 0 else first, *rest]
