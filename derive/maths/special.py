"""The gamma and beta functions, regularised as in scipy. sympy's own would rewrite themselves into unstable forms.

Each knows its derivatives, and has its value in mpmath as `in_mpmath`.
"""

from typing import Any

import sympy as sp
from sympy import Expr

from .algebra import Power


class Special(sp.Function):
    """A function whose last argument is the one that may vary with suction."""

    is_real = True

    @staticmethod
    def in_mpmath(mp: Any, *arguments: Any) -> Any:
        raise NotImplementedError


class loggamma(Special):
    def fdiff(self, argindex: int = 1) -> Expr:
        return digamma(*self.args)

    @staticmethod
    def in_mpmath(mp: Any, *arguments: Any) -> Any:
        return mp.loggamma(*arguments)


class digamma(Special):
    @staticmethod
    def in_mpmath(mp: Any, *arguments: Any) -> Any:
        return mp.digamma(*arguments)


class gammainc(Special):
    """P(k, x), which rises from 0 to 1."""

    is_positive = True

    @classmethod
    def eval(cls, k: Expr, x: Expr) -> Expr | None:
        return sp.S.Zero if x == 0 else None

    def fdiff(self, argindex: int = 1) -> Expr:
        k, x = self.args
        if argindex == 1:
            return gammainc_by_shape(k, x)
        return Power(x, k) * Power(sp.E, -x) * Power(sp.E, -loggamma(k)) / x

    @staticmethod
    def in_mpmath(mp: Any, *arguments: Any) -> Any:
        return _both_gammas(mp, *arguments)[0]


class gammaincc(Special):
    """Q(k, x) = 1 - P(k, x)"""

    is_positive = True

    @classmethod
    def eval(cls, k: Expr, x: Expr) -> Expr | None:
        return sp.S.One if x == 0 else None

    def fdiff(self, argindex: int = 1) -> Expr:
        return -gammainc(*self.args).fdiff(argindex)

    @staticmethod
    def in_mpmath(mp: Any, *arguments: Any) -> Any:
        return _both_gammas(mp, *arguments)[1]


class gammainc_by_shape(Special):
    """dP(k, x)/dk, which has no closed form."""

    @staticmethod
    def in_mpmath(mp: Any, *arguments: Any) -> Any:
        k, x = arguments
        # The smaller of P and Q has the digits.
        smaller, sign = (gammaincc, -1) if x > k else (gammainc, 1)
        return sign * mp.diff(lambda shape: smaller.in_mpmath(mp, shape, x), k)


class betainc(Special):
    """I(a, b, x), which rises from 0 at x = 0 to 1 at x = 1."""

    is_positive = True

    @classmethod
    def eval(cls, a: Expr, b: Expr, x: Expr) -> Expr | None:
        return x if x in (0, 1) else None

    def fdiff(self, argindex: int = 1) -> Expr:
        a, b, x = self.args
        if argindex == 1:
            return betainc_by_a(a, b, x)
        if argindex == 2:
            return betainc_by_b(a, b, x)
        normaliser = Power(sp.E, loggamma(a + b) - loggamma(a) - loggamma(b))
        return Power(x, a) * Power(1 - x, b) * normaliser / (x * (1 - x))

    @staticmethod
    def in_mpmath(mp: Any, *arguments: Any) -> Any:
        a, b, x = arguments
        return mp.betainc(a, b, 0, x, regularized=True) if 0 <= x <= 1 else mp.nan


class betainc_by_a(Special):
    """dI(a, b, x)/da, which has no closed form."""

    @staticmethod
    def in_mpmath(mp: Any, *arguments: Any) -> Any:
        a, b, x = arguments
        if x > a / (a + b):
            return -mp.diff(lambda shape: betainc.in_mpmath(mp, b, shape, 1 - x), a)
        return mp.diff(lambda shape: betainc.in_mpmath(mp, shape, b, x), a)


class betainc_by_b(Special):
    """dI(a, b, x)/db"""

    @staticmethod
    def in_mpmath(mp: Any, *arguments: Any) -> Any:
        a, b, x = arguments
        if x > a / (a + b):
            return -mp.diff(lambda shape: betainc.in_mpmath(mp, shape, a, 1 - x), b)
        return mp.diff(lambda shape: betainc.in_mpmath(mp, a, shape, x), b)


BETA_FUNCTIONS = (betainc, betainc_by_a, betainc_by_b)


def gamma(x: Expr) -> Expr:
    """For a positive argument."""
    return Power(sp.E, loggamma(x))


def betaincc(a: Expr, b: Expr, x: Expr) -> Expr:
    return betainc(b, a, 1 - x)


def _both_gammas(mp: Any, k: Any, x: Any) -> tuple[Any, Any]:
    """P and Q. mpmath's own takes a twentieth of a second unless x is large, so the series is summed here."""
    if x > 2 * k + mp.prec:
        upper = mp.gammainc(k, x, regularized=True) if x < 1e15 else mp.zero  # beyond, its exp takes minutes
        return 1 - upper, upper
    with mp.extraprec(int(1.5 * x) + 30):  # Q is about exp(-x)
        lower = mp.exp(k * mp.log(x) - x - mp.loggamma(k + 1)) * mp.hyp1f1(1, k + 1, x)
        return lower, 1 - lower
