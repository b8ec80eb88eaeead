"""Integrals and inverses that have no closed form. Each stands as one function, which knows its derivatives.

An operation keeps its formula out of sympy's sight, as a `Constant` does. There PSI is the operation's own positive
variable, so that all that can be done to a curve can be done to it.
"""

from functools import cache, lru_cache
from typing import Any, ClassVar

import sympy as sp
from sympy import Expr

from . import numerics, precise
from .algebra import PSI, Power, derivative, tidy
from .precise import Number
from .special import Special

SUCTION = sp.Symbol("suction_", positive=True)
"""The suction itself, within an operation's formula."""

_NOISE = 1e-10
_MOST_BITS = 300  # of a root. Where more are asked for, they are to keep 1 + root from rounding to 1.
_FAR = 100  # in the logarithm of the variable
_REMEMBERED = 256  # sets of parameters


class Operation(Special):
    """Its arguments are the values of its `symbols`, and then its own."""

    formula: ClassVar[Expr]
    symbols: ClassVar[tuple[sp.Symbol, ...]]
    is_number = False  # or sympy would try to compute it

    @property
    def own_arguments(self) -> tuple[Expr, ...]:
        return self.args[len(self.symbols) :]

    def at(self, variable: Expr, formula: Expr | None = None) -> Expr:
        """Its formula, or another in the same symbols, at this value of its variable."""
        values = {PSI: variable, **dict(zip(self.symbols, self.args, strict=False))}
        return with_logs_of_powers_apart((self.formula if formula is None else formula).xreplace(values))

    def of_formula(self, formula: Expr) -> Expr:
        """The same operation on another formula."""
        raise NotImplementedError

    def _applied(self, other: Expr) -> Expr:
        """For an operation on a formula in this one's symbols, and on `_STAND_INS` for its own arguments."""
        values = dict(
            zip((*self.symbols, *_STAND_INS), (*self.args[: len(self.symbols)], *self.own_arguments), strict=False)
        )
        return other.xreplace(values)


_STAND_INS = sp.symbols("_first _second", positive=True)


class Integral(Operation):
    """Of the formula, between 0 or infinity and its one own argument, or else between its two."""

    anchor: ClassVar[Expr | None]
    """The limit that is no argument."""

    @classmethod
    def eval(cls, *arguments: Expr) -> Expr | None:
        values, own = arguments[: len(cls.symbols)], arguments[len(cls.symbols) :]
        low, high = cls.limits_with(own)
        if low == high:
            return sp.S.Zero
        if any(limit in (0, sp.oo) for limit in own):
            whole = _integral(cls.__name__, cls.formula, low, high)
            return whole.xreplace(dict(zip(cls.symbols, values, strict=True)))
        return None

    @classmethod
    def limits_with(cls, own: Any) -> tuple[Any, Any]:
        """The lower and the upper limit, given its own arguments."""
        if cls.anchor is None:
            return own
        return (cls.anchor, *own) if cls.anchor == 0 else (*own, cls.anchor)

    @property
    def limits(self) -> tuple[Expr, Expr]:
        return self.limits_with(self.own_arguments)

    def of_formula(self, formula: Expr, name: str | None = None) -> Expr:
        stand_ins = self.limits_with(_STAND_INS[: len(self.own_arguments)])
        return self._applied(_integral(name or type(self).__name__, formula, *stand_ins))

    def of_the_rest(self) -> Expr:
        """What it lacks of the integral from 0 to infinity, where one of those is its limit."""
        limits = (_STAND_INS[0], sp.oo) if self.anchor == 0 else (sp.S.Zero, _STAND_INS[0])
        return self._applied(_integral(type(self).__name__, self.formula, *limits))

    def fdiff(self, argindex: int = 1) -> Expr:
        """By Leibniz's rule."""
        if argindex <= len(self.symbols):
            symbol = self.symbols[argindex - 1]
            name = f"{type(self).__name__}_by_{symbol.name.rstrip('_')}"
            return self.of_formula(derivative(self.formula, symbol), name)
        is_upper = argindex == len(self.args) and self.anchor != sp.oo
        return self.at(self.args[argindex - 1]) * (1 if is_upper else -1)

    @classmethod
    def in_mpmath(cls, mp: Any, *arguments: Any) -> Any:
        values, own = numerics.rounded(arguments[: len(cls.symbols)]), arguments[len(cls.symbols) :]
        low, high = (mp.inf if limit is sp.oo else mp.mpf(limit) for limit in cls.limits_with(own))
        if low < 0 or high < 0:
            return mp.nan
        return _area(cls.formula, cls.symbols, values).between(mp.log(low), mp.log(high))

    def for_people(self) -> Expr:
        """As one of sympy's own integrals."""
        taken = {symbol.name for symbol in self.free_symbols}
        variable = sp.Symbol(next(name for name in ("x", "u", "t", "x_") if name not in taken))
        on_log_axis = (PSI * self.formula).xreplace({sp.log(PSI): variable})
        if on_log_axis.has(PSI) or not on_log_axis.has(variable):
            return sp.Integral(self.at(variable), (variable, *self.limits))
        # So it was typed, with limits that may be negative.
        limits = (with_logs_of_powers_apart(sp.log(limit)) if limit != 0 else -sp.oo for limit in self.limits)
        return sp.Integral(self.at(PSI, on_log_axis), (variable, *limits))

    def _sympystr(self, printer: Any) -> str:
        shown = self.for_people()
        return f"integral({', '.join(map(printer.doprint, (shown.function, *shown.limits[0])))})"


class Inverse(Operation):
    """The value of the variable at which the formula, which rises, equals the argument. Beyond its range, 0 or oo."""

    is_positive = True
    meaning: ClassVar[Expr]
    """What the variable stands for, to a reader."""
    sides: ClassVar[tuple[Expr, Expr]]
    """What is solved: the formula and the argument, both mapped onto 0 to infinity. PSI stands for the argument too."""

    def of_formula(self, formula: Expr) -> Expr:
        return self._applied(inverse(type(self).__name__, formula, _STAND_INS[0], self.meaning))

    def fdiff(self, argindex: int = 1) -> Expr:
        """Differentiate formula = argument. Where that is a product, its logarithm gives the shorter forms."""
        change = derivative if self.formula.is_Add or self.sides[1] != PSI else log_change
        by_variable = change(self.formula, PSI)
        if argindex < len(self.args):
            return -self.at(self, change(self.formula, self.symbols[argindex - 1]) / by_variable)
        return 1 / self.at(self, by_variable) / (self.args[-1] if change is log_change else 1)

    @classmethod
    def in_mpmath(cls, mp: Any, *arguments: Any) -> Any:
        *values, argument = arguments
        level = precise.value(cls.sides[1], {PSI: argument, **dict(zip(cls.symbols, values, strict=True))})
        if not level > 0:
            return mp.zero
        with mp.workprec(min(mp.prec, _MOST_BITS)):
            return mp.exp(_rising(cls.sides[0], cls.symbols, tuple(values), mp.prec).reaches(mp.log(level)))

    def for_people(self) -> Expr:
        return self.meaning.xreplace(dict(zip(self.symbols, self.args, strict=False)))

    def _sympystr(self, printer: Any) -> str:
        return f"{type(self).__name__}({printer.doprint(self.args[-1])})"


def integral(name: str, formula: Expr, low: Expr, high: Expr) -> Expr:
    """Of a formula in PSI, between limits that are not negative. `name` is for the generated code."""
    return _integral(name, formula, low, high).xreplace({SUCTION: PSI})


def _integral(name: str, formula: Expr, low: Expr, high: Expr) -> Expr:
    if low == high or formula == 0:
        return sp.S.Zero
    if low == sp.oo or high == 0:
        return -_integral(name, formula, high, low)
    if (low, high) == (0, sp.oo):
        return _integral(name, formula, low, sp.S.One) + _integral(name, formula, sp.S.One, high)
    if low != 0 and high != sp.oo and low.has(PSI) and not high.has(PSI):
        return -_integral(name, formula, high, low)  # the last argument is the one that varies
    factor, formula = formula.as_independent(PSI, as_Add=False)
    anchor, own = (low, [high]) if low == 0 else (high, [low]) if high == sp.oo else (None, [low, high])
    kind = _kind(Integral, name, formula, anchor=anchor)
    return factor * kind(*kind.symbols, *own)


def inverse(name: str, formula: Expr, argument: Expr, meaning: Expr, sides: tuple[Expr, Expr] | None = None) -> Expr:
    """The PSI at which the formula equals the argument."""
    kind = _kind(Inverse, name, formula, meaning=meaning, sides=sp.Tuple(*(sides or (formula, PSI))))
    return kind(*kind.symbols, argument)


@cache
def _kind(operation: Any, name: str, formula: Expr, **more: Any) -> Any:
    """The same formula always gives the same class, whose calls can then cancel."""
    symbols = tuple(sorted(formula.free_symbols - {PSI}, key=str))

    def content(self: Operation) -> tuple[Any, ...]:
        """sympy orders and hashes classes by their names, which need not differ."""
        return (*self.args, formula, *(value for value in more.values() if value is not None))

    return type(name, (operation,), {"formula": formula, "symbols": symbols, "_hashable_content": content, **more})


def log_change(product: Expr, symbol: Expr) -> Expr:
    """d ln(product)/d symbol"""
    return tidy(sp.Add(*(tidy(derivative(factor, symbol) / factor) for factor in sp.Mul.make_args(product))))


def with_logs_of_powers_apart(expression: Expr) -> Expr:
    """log(exp(x)) is x."""
    return expression.replace(
        lambda node: isinstance(node, sp.log) and isinstance(node.args[0], Power),
        lambda node: node.args[0].args[1] * sp.log(node.args[0].args[0]),
    )


def with_sympys_integrals(expression: Expr) -> Expr:
    """For printing."""
    return expression.xreplace({one: one.for_people() for one in expression.atoms(Integral)})


def noise(expression: Expr) -> float:
    """The error that its value in `precise` may have, beside 1. Only an integral has any that counts."""
    return _NOISE if expression.has(Integral) else 0.0


@lru_cache(_REMEMBERED)
def _area(formula: Expr, symbols: tuple[Expr, ...], values: tuple[Number, ...]) -> numerics.Area:
    point, on_log_axis = dict(zip(symbols, values, strict=True)), PSI * formula
    return numerics.Area(lambda x: precise.value(on_log_axis, {**point, PSI: precise.mp.exp(x)}))


@lru_cache(_REMEMBERED)
def _rising(formula: Expr, symbols: tuple[Expr, ...], values: tuple[Number, ...], precision: int) -> numerics.Rising:
    point = dict(zip(symbols, values, strict=True))

    def logarithm(x: Number) -> Number:
        """NaN where it is too far out to keep any digits."""
        value, is_sound = precise.value_and_soundness(formula, {**point, PSI: precise.mp.exp(x)})
        if not is_sound and abs(x) > _FAR:
            return precise.mp.nan
        return -precise.mp.inf if value <= 0 else precise.mp.log(value)

    return numerics.Rising(logarithm)
