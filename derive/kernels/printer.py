"""Print stabilised expressions as straight-line numpy, with each shared or long part named once."""

import itertools
import keyword
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from ..maths import precise
from . import stabilise
from .stabilise import Group, Times

WIDTH = 84  # of an expression; a name and an indent come before it

_FUNCTIONS: dict[Any, str] = {
    **{getattr(sp, name): f"np.{name}" for name in ("log", "exp", "sin", "cos", "tan")},
    **{getattr(sp, f"a{name}"): f"np.arc{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{getattr(sp, name): f"special.{name}" for name in ("erf", "erfinv", "erfcinv")},
    sp.erfc: "_safe.erfc",
    sp.cot: "1 / np.tan",
    sp.Abs: "np.abs",
    sp.Min: "np.minimum",
    sp.Max: "np.maximum",
}
_CONSTANTS = {sp.pi: "np.pi", sp.E: "np.e", sp.oo: "np.inf", -sp.oo: "-np.inf", sp.nan: "np.nan", sp.zoo: "np.nan"}
_STEMS: dict[Any, str] = {
    stabilise.Exp: "power",
    stabilise.Decay: "decay",
    stabilise.Log: "logarithm",
    stabilise.Log1p: "log_base",
    stabilise.Softplus: "log_base",
    stabilise.Sqrt: "root",
    sp.Add: "base",
    sp.Mul: "product",
    sp.Pow: "product",
    sp.Piecewise: "chosen",
}
_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly a printed text binds

Text = tuple[str, int]


@dataclass(frozen=True)
class Body:
    """Assignments in order, and the names or constants to return."""

    steps: tuple[tuple[str, str], ...]
    results: tuple[str, ...]


def python_name(name: str) -> str:
    return f"{name}_" if keyword.iskeyword(name) else name


def expression_code(expression: Expr, symbols: Mapping[Expr, str]) -> str:
    """One small expression on one line."""
    printer = _Printer([], sp.nan, {}, [])
    printer.names |= symbols
    return printer.inline(expression)[0]


def body(outputs: Sequence[tuple[str, Expr]], variable: Expr, named: Mapping[Expr, str], taken: Sequence[str]) -> Body:
    """Code for the outputs. `variable` is the large array, and `named` has the spec's own names for parts."""
    expressions = _reusing_earlier([expression for _, expression in outputs])
    preferred = {
        **named,
        **{expression: name for (name, _), expression in reversed([*zip(outputs, expressions, strict=True)])},
    }
    printer = _Printer(expressions, variable, preferred, taken)
    results = tuple(printer.text(expression, always_name=True)[0] for expression in expressions)
    steps, needed = [], set(re.findall(r"\w+", " ".join(results)))
    for name, code in reversed(printer.steps):  # a part that was named for a line's first draft may have gone unused
        if name in needed:
            steps.append((name, code))
            needed.update(re.findall(r"\w+", code))
    return Body(tuple(reversed(steps)), results)


def _reusing_earlier(expressions: list[Expr]) -> list[Expr]:
    """Write a product that contains an earlier one, as the second derivative does the first, in terms of it."""
    result: list[Expr] = []
    for index, expression in enumerate(expressions):
        powers = expression.as_powers_dict() if expression.is_Mul else {}
        divisors = (
            (earlier, written)
            for earlier, written in zip(expressions[:index][::-1], result[::-1], strict=True)
            if earlier.is_Mul and powers
            if all(base.is_Number or powers[base] / k >= 1 for base, k in earlier.as_powers_dict().items())
        )
        earlier, written = next(divisors, (None, None))
        result.append(expression if earlier is None else Group(written) * (expression / earlier))
    return result


class _Printer:
    def __init__(
        self, outputs: list[Expr], variable: Expr, preferred: Mapping[Expr, str], taken: Sequence[str]
    ) -> None:
        self.variable, self.preferred, self.taken = variable, preferred, set(taken)
        self.names: dict[Expr, str] = {}
        self.steps: list[tuple[str, str]] = []
        self.uses: Counter[Expr] = Counter()
        for output in outputs:
            self.count(output)

    def count(self, node: Expr) -> None:
        if node.is_Pow and node.exp.is_negative:
            node = 1 / node
        if node.is_Mul and len(node.args) == 2 and node.args[0] == -1:
            node = node.args[1]
        self.uses[node] += 1
        if self.uses[node] == 1:
            for argument in node.args:
                self.count(argument)

    def text(self, node: Expr, always_name: bool = False) -> Text:
        if node.func == Group:
            return _within(self.text(node.args[0], always_name), _PRODUCT), _PRODUCT
        if node in self.names or not node.args or _is_constant(node):
            return self.inline(node)
        code = self.inline(node)
        while len(code[0]) > WIDTH and (longest := self.longest_part(node)) is not None:
            self.text(longest, always_name=True)
            code = self.inline(node)
        is_step = node in self.preferred or node.func in (stabilise.Exp, stabilise.Decay)
        if not (always_name or is_step or (self.uses[node] > 1 and (node.has(self.variable) or len(code[0]) > 12))):
            return code
        stem = self.preferred.get(node) or self.stem(node)
        choices = itertools.chain([stem], (f"{stem}_{number}" for number in itertools.count(2)))
        self.names[node] = name = next(choice for choice in choices if choice not in self.taken)
        self.taken.add(name)
        self.steps.append((name, code[0]))
        return name, _ATOM

    def longest_part(self, node: Expr) -> Expr | None:
        arguments = [part for pair in node.args for part in pair] if isinstance(node, sp.Piecewise) else node.args
        options = [part.base if part.is_Pow else part for part in arguments]
        lengths = {part: len(self.text(part)[0]) for part in options if not part.is_number and part.args}
        longest = max(lengths, key=lambda part: lengths[part], default=None)
        return (
            longest
            if longest is not None and lengths[longest] > 24 and not self.text(longest)[0].isidentifier()
            else None
        )

    def stem(self, node: Expr) -> str:
        if not isinstance(node, Expr):
            return "applies"
        if node.is_Mul and node.as_independent(self.variable)[1] == self.variable:
            return "scaled"
        if not node.has(self.variable) and not node.is_Function:
            return "coefficient"
        return _STEMS.get(node.func, "term")

    def inline(self, node: Expr) -> Text:
        if node in self.names:
            return self.names[node], _ATOM
        if node in _CONSTANTS:
            return _CONSTANTS[node], _PRODUCT if node == -sp.oo else _ATOM
        if node.is_Symbol:
            return python_name(node.name), _ATOM
        if node.is_Rational:
            return _number(node)
        if _is_constant(node) and any(not log.args[0].is_Integer for log in node.atoms(sp.log)):
            return _number(sp.Rational(float(precise.value(node, {}))))  # numpy would round log(2.71828) first
        if node.is_Add:
            return self.sum(node)
        if node.is_Mul or (node.is_Pow and node.exp.is_negative):
            return self.product(node)
        if node.is_Pow:
            return self.power(*node.args)
        if isinstance(node, sp.Piecewise):
            code = self.text(node.args[-1].expr)[0]
            for piece, condition in node.args[-2::-1]:
                code = f"np.where({self.text(condition)[0]}, {self.text(piece)[0]}, {code})"
            return code, _ATOM
        if isinstance(node, sp.Rel):
            node = node.reversed if node.rhs == self.variable else node
            return f"{self.text(node.lhs)[0]} {node.rel_op} {self.text(node.rhs)[0]}", _SUM
        if isinstance(node, sp.And | sp.Or):
            joint = " & " if isinstance(node, sp.And) else " | "
            return joint.join(_within(self.text(part), _ATOM) for part in sp.ordered(node.args)), _SUM
        arguments = [self.text(argument)[0] for argument in node.args]
        if node.func == Times:
            return f"{arguments[0]}.times({arguments[1]})", _ATOM
        name = _FUNCTIONS.get(node.func, node.func.__name__)
        return f"{name}({', '.join(arguments)})", _ATOM if " " not in name else _PRODUCT

    def sum(self, node: Expr) -> Text:
        # A positive term first saves a negation.
        terms = sorted(
            node.as_ordered_terms(), key=lambda term: (term.as_coeff_Mul()[0].is_negative, not term.is_Number)
        )
        code = self.text(terms[0])[0]
        for term in terms[1:]:
            shared = term in self.names or (self.uses[term] > 1 and term.has(self.variable))
            minus = term.as_coeff_Mul()[0].is_negative and not shared
            code += f" - {_within(self.text(-term), _PRODUCT)}" if minus else f" + {self.text(term)[0]}"
        return code, _SUM

    def product(self, node: Expr) -> Text:
        """Constant factors come first, so that they cost one pass over the array between them."""
        number, rest = node.as_coeff_Mul()
        sums = [factor for factor in rest.args if factor.is_Add and self.uses[factor] == 1 and factor not in self.names]
        if number == -1 and rest.is_Mul and sums and all(factor.has(self.variable) for factor in rest.args):
            number, rest = sp.S.One, rest / sums[0] * -sums[0]  # the sum's own terms take the sign at no cost
        numerator, denominator = number.as_numer_denom() if number.is_Rational and number.q < 100 else (number, 1)
        groups: dict[tuple[bool, ...], list[Text]] = {key: [] for key in itertools.product((False, True), repeat=2)}
        for factor in (abs(numerator), sp.S.One / denominator, *rest.as_ordered_factors()):
            below = factor.is_Pow and factor.exp.is_negative if not factor.is_Number else factor * denominator == 1
            if factor != 1:
                groups[factor.has(self.variable), bool(below)].append(self.text(1 / factor if below else factor))
        constant, per_constant, varying, per_varying = groups.values()
        sign = "-" if number < 0 else ""
        if varying and per_constant and not constant:
            divisor = _joined([*per_constant, *per_varying])
            return f"{_joined(varying)[0]} / {_within((sign + divisor[0], divisor[1]), _POWER)}", _PRODUCT
        head = (
            [_joined(constant or [("1", _ATOM)])[0] + _divided(per_constant)]
            if constant or per_constant or not varying
            else []
        )
        return sign + " * ".join([*head, *(_within(text, _PRODUCT) for text in varying)]) + _divided(
            per_varying
        ), _PRODUCT

    def power(self, base: Expr, exponent: Expr) -> Text:
        if not exponent.is_Integer:  # a root of a number
            root = self.text(base)[0]
            return (f"np.sqrt({root})", _ATOM) if exponent == sp.S.Half else (f"({root}) ** ({exponent})", _POWER)
        if exponent == 3 and base.has(self.variable):  # numpy's general power is slow
            name = self.text(base, always_name=True)[0]
            return f"{name}**2 * {name}", _PRODUCT
        return f"{_within(self.text(base), _ATOM)}**{exponent}", _POWER


def _is_constant(node: Expr) -> bool:
    return isinstance(node, Expr) and node.is_number and not node.has(AppliedUndef)


def _number(number: sp.Rational) -> Text:
    if number.q == 1 and abs(number) < 100_000:
        code = str(number)
    elif 1 < number.q < 100 and abs(number.p) < 1000 and 1000 % number.q:
        return f"{number.p} / {number.q}", _PRODUCT
    else:
        short = f"{float(number):g}"
        code = short.replace("e+0", "e") if float(short) == float(number) else repr(float(number))
    return code, _PRODUCT if number < 0 else _ATOM


def _within(text: Text, binding: int) -> str:
    return text[0] if text[1] >= binding else f"({text[0]})"


def _joined(factors: list[Text]) -> Text:
    if len(factors) == 1 and factors[0][1] > _SUM:
        return factors[0]
    return " * ".join(_within(text, _PRODUCT) for text in factors), _PRODUCT if len(factors) > 1 else _ATOM


def _divided(factors: list[Text]) -> str:
    return f" / {_within(_joined(factors), _POWER)}" if factors else ""
