"""Read a formula's text into an expression, from a whitelist. The text never reaches Python's parser."""

import difflib
import itertools
import re
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

import sympy as sp
from sympy import Expr

from ..maths import precise, special
from ..maths.algebra import PSI, Power

MAX_LENGTH = 2000
MAX_DEPTH = 24
MAX_NODES = 2000  # with the named parts that vary with suction written out
MAX_WHOLE_POWER = 64

_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|(?P<name>[A-Za-z]\w*)|(?P<mark>\*\*|[<>]=?|[-+*/^(),&|]))",
    re.ASCII,
)
_HINTS = {"[": "; use round brackets", "{": "; use round brackets", "=": "; compare with <, <=, > or >="}
_COMPARISONS = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge}
_INVERSES = {name: getattr(sp, name) for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh")}

Functions = Mapping[str, tuple[Callable[..., Expr], int | None]]
"""By name: what builds the call, and its number of arguments (None for two or more)."""

_OF_ONE_ARGUMENT: dict[str, Callable[[Expr], Expr]] = {
    **{name: getattr(sp, name) for name in ("log", "erf", "erfc", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **_INVERSES,
    **{f"arc{name[1:]}": function for name, function in _INVERSES.items()},
    "exp": lambda x: Power(sp.E, x),
    "ln": sp.log,
    "log10": lambda x: sp.log(x) / sp.log(10),
    "sqrt": lambda x: Power(x, sp.S.Half),
    "abs": sp.Abs,
    "cot": lambda x: 1 / sp.tan(x),
    "sec": lambda x: 1 / sp.cos(x),
    "csc": lambda x: 1 / sp.sin(x),
    "acot": lambda x: sp.pi / 2 - sp.atan(x),
    "coth": lambda x: 1 / sp.tanh(x),
    "sech": lambda x: 1 / sp.cosh(x),
    "csch": lambda x: 1 / sp.sinh(x),
}
_ELEMENTARY: Functions = {
    **{name: (function, 1) for name, function in _OF_ONE_ARGUMENT.items()},
    **dict.fromkeys(("min", "Min"), (sp.Min, None)),
    **dict.fromkeys(("max", "Max"), (sp.Max, None)),
}
_GAMMA_AND_BETA: Functions = {
    "gamma": (special.gamma, 1),
    "gammainc": (special.gammainc, 2),
    "gammaincc": (special.gammaincc, 2),
    "betainc": (special.betainc, 3),
    "betaincc": (special.betaincc, 3),
}
FUNCTIONS: Functions = {**_ELEMENTARY, **_GAMMA_AND_BETA}
CONSTANTS = {"e": sp.E, "pi": sp.pi}
KEYWORDS = {"if", "else", "and", "or", "True", "piecewise", "Piecewise"}
RESERVED = {*_ELEMENTARY, *KEYWORDS}
"""No parameter may have these names. One may be called gamma, which is then no function."""


INFINITY = sp.Symbol("inf_", positive=True)
"""Stands for inf until the formula has been read, since a constant that is not finite is refused."""


class Binder:
    """Builds a call whose second argument names a variable of its first, and whose others are limits."""

    def __call__(self, integrand: Expr, variable: Expr, low: Expr, high: Expr) -> Expr:
        raise NotImplementedError


class FormulaError(ValueError):
    """A mistake in a formula, at a character of its text."""

    def __init__(self, cause: str, offset: int = 0) -> None:
        super().__init__(cause)
        self.offset = offset


def parse(text: str, names: Mapping[str, Expr], functions: Functions = FUNCTIONS) -> Expr:
    """Read `text`, in which `names` and the constants e and pi may appear."""
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"the formula has {len(text)} characters; the limit is {MAX_LENGTH}")
    return _Parser(text, {**CONSTANTS, **names}, functions).whole()


def names_in(text: str) -> set[str]:
    """The names that a formula's text mentions."""
    return {match["name"] for match in _TOKEN.finditer(text) if match["name"]}


def varies(expression: Expr) -> bool:
    """Whether it holds suction or another variable. Those end in an underscore, as no parameter's name does."""
    return any(symbol == PSI or symbol.name.endswith("_") for symbol in expression.free_symbols)


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A hint that names the nearest choice, or else all of them."""
    choices = sorted(choices)
    nearest = difflib.get_close_matches(word, choices, n=1, cutoff=0.5)
    return f"did you mean '{nearest[0]}'?" if nearest else f"choose from {', '.join(choices)}"


class _Parser:
    """Recursive descent, with Python's precedence."""

    def __init__(self, text: str, names: Mapping[str, Expr], functions: Functions) -> None:
        self.names, self.functions = names, functions
        self.tokens: list[tuple[str, str, int]] = []
        end = 0
        while match := _TOKEN.match(text, end):
            kind = str(match.lastgroup)
            self.tokens.append((kind, match[kind], match.start(kind)))
            end = match.end()
        if rest := text[end:].lstrip():
            raise FormulaError(
                f"{rest[0]!r} is not allowed in a formula{_HINTS.get(rest[0], '')}", len(text) - len(rest)
            )
        self.tokens.append(("end", "", end))
        self.index = self.depth = 0

    def whole(self) -> Expr:
        result = self.conditional()
        self.expect("")
        return result

    def take(self, *texts: str) -> str | None:
        text = self.tokens[self.index][1]
        if text not in texts:
            return None
        self.index += bool(text)
        return text

    def expect(self, text: str) -> None:
        if self.take(text) is None:
            follows_on = self.tokens[self.index][1][:1].isalnum()  # as in "a psi"
            raise self.unexpected(f"'{text}'" if text and not follows_on else "an operator such as *")

    def error(self, cause: str) -> FormulaError:
        return FormulaError(cause, self.tokens[self.index][2])

    def unexpected(self, wanted: str) -> FormulaError:
        found = self.tokens[self.index][1]
        return self.error(f"expected {wanted}, but " + (f"found '{found}'" if found else "the formula ends"))

    def nested(self, rule: Callable[[], Any]) -> Any:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.error(f"the formula is nested more than {MAX_DEPTH} deep")
        result = rule()
        self.depth -= 1
        return result

    def conditional(self) -> Expr:
        result = self.sum()
        if not self.take("if"):
            return result
        condition = self.condition()
        self.expect("else")
        return self.checked(sp.Piecewise((result, condition), (self.nested(self.conditional), True)))

    def condition(self) -> Any:
        alternatives = [[self.comparison()]]
        while joint := self.take("and", "&", "or", "|"):
            if joint in ("or", "|"):
                alternatives.append([])
            alternatives[-1].append(self.comparison())
        return sp.Or(*(sp.And(*together) for together in alternatives))

    def comparison(self) -> Any:
        if self.take("True"):
            return sp.true
        if self.opens_condition():
            self.expect("(")
            inner = self.nested(self.condition)
            self.expect(")")
            return inner
        left, chain = self.sum(), []
        while mark := self.take(*_COMPARISONS):
            right = self.sum()
            if (left - right).has(sp.Piecewise, sp.Min, sp.Max, sp.Abs):
                raise self.error("a condition cannot itself use min, max, abs or if; join comparisons with and, or")
            chain.append(_COMPARISONS[mark](left, right))
            left = right
        if not chain:
            raise self.unexpected("a comparison: <, <=, > or >=")
        return sp.And(*chain)

    def opens_condition(self) -> bool:
        """Tell `(a < b)` from `(a + b) < c`."""
        level = 0
        for _, text, _ in self.tokens[self.index :]:
            level += (text == "(") - (text == ")")
            if level <= 0 or text in _COMPARISONS:
                break
        return level > 0

    def sum(self) -> Expr:
        result = self.product()
        while mark := self.take("+", "-"):
            result = self.checked(result + self.product() if mark == "+" else result - self.product())
        return result

    def product(self) -> Expr:
        result = self.signed()
        while mark := self.take("*", "/"):
            result = self.checked(result * self.signed() if mark == "*" else result / self.signed())
        return result

    def signed(self) -> Expr:
        if mark := self.take("+", "-"):
            return self.nested(self.signed) * (1 if mark == "+" else -1)
        base = self.atom()
        return self.checked(Power(base, self.nested(self.signed))) if self.take("**", "^") else base

    def atom(self) -> Expr:
        kind, text, _ = self.tokens[self.index]
        if self.take("("):
            inner = self.nested(self.conditional)
            self.expect(")")
            return inner
        if kind == "number":
            if len(text) > 60 or not (1e-300 < float(text) < 1e300 or re.fullmatch(r"[0.]+", text)):
                raise self.error(f"the number {text[:30]} is outside 1e-300 to 1e300, or has over 60 digits")
            self.index += 1
            return sp.Rational(Fraction(text))
        if self.take("piecewise", "Piecewise"):
            return self.pieces()
        if kind != "name" or text in KEYWORDS:
            raise self.unexpected("a number, a name or '('")
        if self.tokens[self.index + 1][1] == "(":
            return self.call(text)
        if text not in self.names:
            raise self.error(f"the symbol '{text}' is not declared; {self.hint_for(text)}")
        self.index += 1
        return self.checked(self.names[text])

    def hint_for(self, name: str) -> str:
        if name == "psi" and "S" in self.names:
            return "a formula that gives suction is in the effective saturation, S"
        if name == "S" and "psi" in self.names:
            return "if the formula gives suction from the effective saturation S, say 'gives: suction'"
        return suggestion(name, self.names)

    def call(self, name: str) -> Expr:
        if name not in self.functions or (name in self.names and name in _GAMMA_AND_BETA):
            hint = f"write {name}*(...) to multiply" if name in self.names else suggestion(name, self.functions)
            raise self.error(f"'{name}' is not a known function; {hint}")
        self.index += 1
        build, count = self.functions[name]
        arguments = self.with_a_variable(name) if isinstance(build, Binder) else self.listed(self.conditional)
        if len(arguments) != count if count else len(arguments) < 2:
            raise self.error(f"{name} takes {count or 'two or more'} argument(s), not {len(arguments)}")
        shapes = arguments[:-1] or arguments
        if name in _GAMMA_AND_BETA and any(map(varies, shapes)):
            raise self.error(f"the shape arguments of {name} cannot vary with suction")
        try:
            return self.checked(build(*arguments))
        except (ValueError, TypeError) as error:
            raise self.error(str(error)) from None

    def with_a_variable(self, function: str) -> list[Expr]:
        """(f, x, from, to). The variable x means something only within f, and inf only within the limits."""
        name, outer = self.second_argument(), self.names
        if name is None:
            raise self.error(f"write {function}(f, x, from, to), where x names the variable of f")
        if name in outer and outer[name] != PSI and name not in CONSTANTS:
            raise self.error(f"'{name}' already has a meaning, so it cannot be the variable of {function}")
        variable = PSI if outer.get(name) == PSI else sp.Symbol(f"{name}_", real=True)
        scopes = itertools.chain([{**outer, name: variable}] * 2, itertools.repeat({"inf": INFINITY, **outer}))

        def argument() -> Expr:
            self.names = next(scopes)
            return self.conditional()

        arguments = self.listed(argument)
        self.names = outer
        return arguments

    def second_argument(self) -> str | None:
        """Of the call whose bracket comes next, if that is a bare name."""
        level = 0
        for place in range(self.index, len(self.tokens) - 2):
            (_, text, _), (kind, following, _), (_, after, _) = self.tokens[place : place + 3]
            level += (text == "(") - (text == ")")
            if level == 0 or (level == 1 and text == ","):
                return following if level and kind == "name" and after == "," else None
        return None

    def pieces(self) -> Expr:
        """piecewise((value, condition), ..., (value, True))"""

        def piece() -> tuple[Expr, Any]:
            self.expect("(")
            result = self.conditional()
            self.expect(",")
            condition = self.condition()
            self.expect(")")
            return result, condition

        pieces = self.listed(piece)
        # Where the pieces leave a gap, the curve is undefined, and the checks on it say so.
        return self.checked(sp.Piecewise(*pieces, (sp.nan, True)))

    def listed(self, rule: Callable[[], Any]) -> list[Any]:
        self.expect("(")
        items = [self.nested(rule)]
        while self.take(","):
            items.append(self.nested(rule))
        self.expect(")")
        return items

    def checked(self, expression: Expr) -> Expr:
        """Refuse growth as it happens, before sympy spends time on it."""
        for count, node in enumerate(sp.preorder_traversal(expression)):
            if count > MAX_NODES:
                raise self.error(f"the formula has more than {MAX_NODES} operations and names when written out")
            if node.is_Pow and node.exp.is_Integer and abs(node.exp) > MAX_WHOLE_POWER:
                raise self.error(f"nested whole powers exceed {MAX_WHOLE_POWER}")
            if node.is_Rational and max(abs(node.p), node.q).bit_length() > 1200:
                raise self.error("a constant is outside 1e-300 to 1e300, or has too many digits")
        if expression.has(sp.zoo, sp.I):
            raise self.error("the formula divides by zero or is not real")
        if expression.is_number and expression != 0 and not 1e-300 < abs(precise.value(expression, {})) < 1e300:
            raise self.error("a constant is not a real number between 1e-300 and 1e300 in size")
        return expression
