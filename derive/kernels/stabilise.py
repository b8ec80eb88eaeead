"""Rewrite an expression so that floating point keeps its digits.

Each rule is an identity that holds for every model, and one that needs a sign asks the domain for it.
The rules deal with cancellation. Overflow and underflow are left to the wide numbers of the generated
package, except for exponentials of suction itself, which leave the float range too often for that.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr

from ..language.domain import Domain
from ..maths import special
from ..maths.algebra import PSI, Power, all_terms, factored, inert, parts, size, tidy
from ..maths.constants import Constant
from ..maths.operations import Integral, Inverse
from ..symbolic.ends import End, trend
from ..symbolic.forms import in_exponentials, with_decay_outside
from . import remainders
from .functions import (
    INCOMPLETE,
    Arctan2,
    Decay,
    Exp,
    ExpDifference,
    Expm1,
    Group,
    IfLess,
    Invoked,
    Log,
    Log1mexp,
    Log1p,
    Log1pmx,
    Logistic,
    LogNdtr,
    LogRatio,
    Softplus,
    Sqrt,
    Tanh,
    Times,
    invoking,
)

# (function, c): what c + function(x) is, without the subtraction
_COMPLEMENTS: dict[tuple[Any, Expr], Callable[[Expr], Expr]] = {
    (sp.erf, sp.S.One): lambda x: sp.erfc(-x, evaluate=False),
    (sp.erf, -sp.S.One): lambda x: -sp.erfc(x, evaluate=False),
    (sp.erfc, sp.Integer(-2)): lambda x: -sp.erfc(-x, evaluate=False),
    (sp.erfc, -sp.S.One): lambda x: -sp.erf(x),
    (sp.cos, -sp.S.One): lambda x: -2 * sp.sin(x / 2) ** 2,
    (sp.cos, sp.S.One): lambda x: 2 * sp.cos(x / 2) ** 2,
    (sp.atan, sp.pi / 2): lambda x: Arctan2(1, -x),
    (sp.atan, -sp.pi / 2): lambda x: -Arctan2(1, x),
}
_ARC_COMPLEMENTS = {sp.asin: sp.acos, sp.acos: sp.asin}


class _Term(NamedTuple):
    """One term of a sum, weight*shape, of which only the shape varies."""

    weight: Expr
    shape: Expr


class Stabiliser:
    """Rewrites expressions in the parameters of one domain. Call it on an expression.

    `to_the_ends` asks for the digits far out on both sides of the curve too, which can take much longer code.
    """

    def __init__(self, domain: Domain, variable: Expr = PSI, to_the_ends: bool = False) -> None:
        self.domain, self.variable, self._to_the_ends = domain, variable, to_the_ends
        self._points = domain.ordinary_samples(2)
        self._done: dict[Expr, Expr] = {}

    def __call__(self, node: Expr) -> Expr:
        if node not in self._done:
            self._done[node] = self._rewrite(node)
        return self._done[node]

    def alone(self, node: Expr) -> Expr:
        """For an only output, which shares its exponential with nothing and so may simply underflow."""
        stable = self(node)
        if stable.func == Times and stable.args[1] == 1 and (inner := -stable.args[0].args[0]).func == Softplus:
            return Logistic(-inner.args[0])
        return stable

    def _rewrite(self, node: Expr) -> Expr:
        if not node.args or (node.is_number and not node.has(Power)):
            return node
        if isinstance(node, Constant):
            return Group(self(node.written_out))
        if isinstance(node, sp.tan | sp.cos) and node.has(sp.pi) and node.has(self.variable):
            # Near a right angle, the angle has lost the digits that its complement keeps.
            [angle], complement = node.args, factored(sp.pi / 2 - node.args[0])
            if complement.is_Mul and complement.has(sp.pi) and not angle.has(sp.Piecewise):
                cosine = sp.sin(self(complement), evaluate=False)
                return cosine if isinstance(node, sp.cos) else sp.sin(self(angle), evaluate=False) / cosine
        if isinstance(node, Inverse):
            return Exp(self.log(node))
        if isinstance(node, Integral):
            return self._integral(node)
        if isinstance(node, sp.sinh | sp.cosh | sp.tanh):
            return self(in_exponentials(node))
        if node.is_Add:
            return self._sum(node)
        if any(factor.is_Pow and not (factor.exp.is_Integer or factor.is_number) for factor in sp.Mul.make_args(node)):
            return self(inert(node))
        if node.is_Mul and (growth := self._growth_above_and_below(node)) is not None:
            # Once it is large, the ratio keeps its digits only in terms of its decay.
            exponent, decay = growth.args[1], Power(sp.E, -growth.args[1])
            in_decay = with_decay_outside(node.xreplace({growth: 1 / decay}), decay)
            return IfLess(self(exponent), 1, self._product(node), self(in_decay))
        if node.is_Mul or node.is_Pow or isinstance(node, Power):
            return self._product(node)
        if isinstance(node, sp.log):
            return self.log(node.args[0])
        if isinstance(node, sp.asin | sp.acos):
            # Near 1 the argument has lost the digits that its cosine keeps.
            sides = self(node.args[0]), Sqrt(self(factored(1 - node.args[0] ** 2)))
            return Arctan2(*sides) if isinstance(node, sp.asin) else Arctan2(*sides[::-1])
        if node.func in special.BETA_FUNCTIONS:
            a, b, x = node.args
            return INCOMPLETE[node.func](self(a), self(b), self.log(x), self.log(factored(1 - x)))
        if node.func in INCOMPLETE:
            k, x = node.args
            return INCOMPLETE[node.func](self(k), self(x), self.log(x))
        arguments = map(self, node.args)
        return node.func(*arguments, evaluate=False) if isinstance(node, sp.Min | sp.Max) else node.func(*arguments)

    def _integral(self, node: Integral) -> Expr:
        """It starts at the limit that does not vary, so that one pass serves a whole curve."""
        low, high = (-sp.oo if limit == 0 else self.log(limit) for limit in node.limits)
        routine, parameters = invoking(node.func), [*map(self, node.args[: len(node.symbols)])]
        return -routine(*parameters, high, low) if high == sp.oo else routine(*parameters, low, high)

    def log(self, node: Expr) -> Expr:
        """The logarithm of a positive expression."""
        if isinstance(node, Inverse):
            return invoking(node.func)(*map(self, node.args[:-1]), self.log(node.at(node.args[-1], node.sides[1])))
        if isinstance(node, Power):
            return self(tidy(node.args[1])) * self.log(node.args[0])
        if node.is_number:
            return sp.log(node)
        if isinstance(node, sp.Piecewise):
            return sp.Piecewise(*((self.log(piece) if piece != 0 else -sp.oo, self(when)) for piece, when in node.args))
        if isinstance(node, sp.erfc):
            return sp.log(2) + LogNdtr(-sp.sqrt(2) * self(node.args[0]))
        if isinstance(node, sp.log):
            constant, rest = self(node).as_independent(*node.free_symbols, as_Add=True)
            return sp.log(constant) + Log1p(rest / constant) if constant > 0 else Log(self(node))
        if node.is_Add:
            constant, rest = node.as_independent(*node.free_symbols)
            if constant.is_positive:
                return sp.log(constant) + self._log1p(rest / constant)
        if any(part.is_Add for part in (*node.as_numer_denom(), *node.args)):
            for sign in (1, -1):
                excess = tidy(node**sign - 1)
                if size(excess) <= size(node) + 2 and self.domain.sign(excess) == 1:
                    return sign * self._log1p(excess)
            above, below = node.as_numer_denom()
            if above.is_Add and below.is_Add and set(above.args) & set(below.args) and self.domain.sign(below) == 1:
                # The shared term can swamp the rest, and then the ratio has lost the digits of its logarithm.
                return LogRatio(self(above), self(below), self(above - below))
        return self._log_of_product(node) if node.is_Mul or node.is_Pow else Log(self(node))

    def _log1p(self, x: Expr) -> Expr:
        if self._is_exponential(x) and self._is_steep(self.log(x)) and self.domain.sign(x) == 1:
            # Where it only grows, take the growth out, so that it can cancel exactly against a factor's.
            return self.log(x) + Softplus(-self.log(x)) if self.domain.sign(x - 1) == 1 else Softplus(self.log(x))
        if self._is_exponential(-x) and self.domain.sign(x) == -1:
            return Log1mexp(self.log(-x))
        if isinstance(-x, sp.erf | sp.erfc):
            return IfLess(self(-x), sp.S.Half, Log1p(self(x)), Log(self(1 + x)))
        return Log1p(self(x))

    def _log_of_product(self, node: Expr) -> Expr:
        """Take the factors apart, but keep a plain product such as alpha*psi whole."""
        roots = {power: sp.sqrt(power.args[0]) for power in node.atoms(Power) if _is_square_root(power)}
        powers = [factor.as_base_exp() if factor.is_Pow else (factor, 1) for factor in sp.Mul.make_args(node)]
        if any(base in roots for base, _ in powers):
            squares = (
                base.args[0] ** (2 * base.args[1] * k) if base in roots else base ** (2 * k) for base, k in powers
            )
            return self.log(tidy(sp.Mul(*squares))) / 2
        if not any(isinstance(base, Power | sp.erfc) for base, _ in powers):
            return Log(self(node))
        apart = [(base, k) for base, k in powers if not base.is_Symbol and self.domain.sign(base) == 1]
        together = node / sp.Mul(*(base**k for base, k in apart))
        return _merge_logs(sp.Add(*(k * self.log(base) for base, k in apart), self.log(together)))

    def _product(self, node: Expr) -> Expr:
        """Merge the steep exponentials into one, which is applied last."""
        factors = [factor for factor in sp.Mul.make_args(node) if factor.is_number and not factor.has(Power)]
        powers = dict(one.args if one.is_Pow else (one, 1) for one in sp.Mul.make_args(node) if one not in factors)
        exponent = sp.S.Zero
        for base, k in powers.items():
            if (isinstance(base, Power) and self._is_steep(self.log(base))) or (
                base.is_Add and k < 0 and self.domain.sign(base - 1) == 1 and self.log(base).func == Softplus
            ):
                exponent += k * self.log(base)
            elif base.is_Add and powers.get(base + 2, 0) < 0 and self.log(base + 2).func == Softplus:
                # exp(t) - 1 = tanh(t/2) * (exp(t) + 1)
                exponent += k * self.log(base + 2)
                factors.append(Tanh(self.log(base + 1) / 2) ** k)
            elif base.is_Add and (leading := self._leading_growth(base)) != 1:
                exponent += k * self.log(leading)
                factors.append(self(sp.Add(*(term / leading for term in base.args))) ** k)
            elif _is_square_root(base):
                factors.append(Sqrt(self(base.args[0])) ** (2 * base.args[1] * k))
            else:
                factors.append((Exp(self.log(base)) if isinstance(base, Power) else self(base)) ** k)
        return sp.Mul(*factors) if exponent == 0 else Times(Decay(exponent), sp.Mul(*factors))

    def _growth_above_and_below(self, product: Expr) -> Expr | None:
        """An exponential that starts small and grows with suction, in a ratio of sums that does not die away."""
        sums = [factor.as_base_exp() for factor in product.args if factor.as_base_exp()[0].is_Add]
        above, below = ({part for base, k in sums if k * sign > 0 for part in parts(base)} for sign in (1, -1))
        for part in sorted(above & below, key=sp.default_sort_key):
            is_steep = isinstance(part, Power) and part.args[0] == sp.E and self._is_steep(self.log(part))
            if not is_steep or self.domain.sign(part.args[1]) or trend(part, self._points, End.DRY) != sp.oo:
                continue
            ratio = sp.Mul(*(factor for factor in product.args if factor.has(part)))
            if trend(ratio, self._points, End.DRY) != 0:
                return part
        return None

    def _leading_growth(self, total: Expr) -> Expr:
        """The highest power in a sum of an exponential that grows with suction, or 1."""
        growing = [
            part
            for part in parts(total)
            if isinstance(part, Power) and part.args[0] == sp.E and self.domain.sign(part.args[1]) == 1
            if self._is_steep(self.log(part))
        ]
        if len(growing) != 1:
            return sp.S.One
        return growing[0] ** max(term.as_powers_dict()[growing[0]] for term in total.args)

    def _sum(self, node: Expr) -> Expr:
        """A sum loses its digits where its terms cancel. The first identity that fits avoids the subtraction."""
        variables = [self.variable] if node.has(self.variable) else node.free_symbols
        constant, varying = node.as_independent(*variables)
        terms = [_Term(*term.as_independent(*variables, as_Add=False)) for term in sp.Add.make_args(varying)]
        identities = (self._balanced_exponentials, self._difference_of_modes, self._complement, self._one_exponential)
        for identity in identities:
            if (rewritten := identity(constant, terms)) is not None:
                return rewritten

        groups = self._vanishing_groups(node)
        if self._to_the_ends and node.has(PSI):
            # Groups cost less than remainders, and are often enough.
            summands = [weight * group for weight, group in groups.items()] or all_terms(node)
            if (kept := remainders.without_cancellation(summands, self, self._points)) is not None:
                return kept
        if groups:
            return sp.Add(*(self(weight) * self(group) for weight, group in groups.items()))
        if constant.is_Add and node.has(self.variable):
            # Add up what does not vary first: n - 1 is exact, and is computed once.
            sign = -1 if constant.could_extract_minus_sign() else 1
            return sp.Add(*map(self, sp.Add.make_args(varying)), sign * Group(self(factored(sign * constant))))
        return _merge_logs(sp.Add(*map(self, node.args)))

    def _balanced_exponentials(self, constant: Expr, terms: list[_Term]) -> Expr | None:
        """a*exp(u) + b*exp(v) - (a + b) = a*expm1(u) + b*expm1(v), for any number of terms."""
        if constant == 0 or not all(self._is_exponential(term.shape) for term in terms):
            return None
        if sp.expand(constant + sum(term.weight for term in terms)) != 0:
            return None
        return sp.Add(*(self(weight) * Expm1(self.log(shape)) for weight, shape in terms))

    def _difference_of_modes(self, constant: Expr, terms: list[_Term]) -> Expr | None:
        """a*f + b*g - (a + b)*h = a*(f - h) + b*(g - h), for curves that all start at 1."""
        if constant != 0:
            return None
        # erfc starts at 2, so the curve is half of it.
        terms = [_Term(2 * term.weight, term.shape / 2) if isinstance(term.shape, sp.erfc) else term for term in terms]
        if sp.expand(sum(term.weight for term in terms)) != 0:
            return None
        *others, last = terms
        if all(shape.is_Pow and shape.base.is_Add for _, shape in terms):  # 1/(1 + u) - 1/(1 + v) cancels as algebra
            differences = [weight * factored(shape - last.shape) for weight, shape in others]
            return sp.Add(*map(self, differences)) if all(one.is_Mul for one in differences) else None
        if not all(self._is_exponential(shape) or isinstance(2 * shape, sp.erfc) for _, shape in terms):
            return None
        log_of_last = self.log(last.shape)
        return sp.Add(*(self(weight) * ExpDifference(self.log(shape), log_of_last) for weight, shape in others))

    def _complement(self, constant: Expr, terms: list[_Term]) -> Expr | None:
        """1 - erf(x) = erfc(x), pi/2 - asin(x) = acos(x), and the like."""
        if len(terms) != 1:
            return None
        [(weight, shape)] = terms
        offset = tidy(constant / weight)  # the sum is weight*(offset + shape)
        if complement := _COMPLEMENTS.get((shape.func, offset)):
            return self(weight) * complement(self(shape.args[0]))
        if shape.func in _ARC_COMPLEMENTS and offset == -sp.pi / 2:
            return -self(weight) * self(_ARC_COMPLEMENTS[shape.func](*shape.args))
        return None

    def _one_exponential(self, constant: Expr, terms: list[_Term]) -> Expr | None:
        """exp(u) - level = level*expm1(u - log(level)). The cases differ in how they come by that exponent."""
        if len(terms) != 1:
            return None
        [(weight, shape)] = terms
        level = -constant / weight  # the sum is weight*(shape - level)
        if level == sp.E and isinstance(shape, Power) and shape.args[0] == sp.E:  # exp(u) - e
            return self(-constant) * Expm1(self(shape.args[1] - 1))
        if constant.is_number and constant != 0 and shape.is_Mul:  # a*psi*exp(u) - 2
            ratio = -(weight * shape) / constant
            if self._is_exponential(ratio):
                return -constant * Expm1(self.log(ratio))
        if isinstance(shape, Power) and isinstance(level, Power) and shape.args[0] == level.args[0]:  # b**u - b**c
            return self(-constant) * Expm1(self(factored(shape.args[1] - level.args[1])) * self.log(shape.args[0]))
        if self._is_exponential(shape) and self._is_exponential(level):  # exp(u) - exp(c)
            return self(-constant) * Expm1(self.log(shape) - self.log(level))
        return None

    def _vanishing_groups(self, node: Expr) -> dict[Expr, Expr]:
        """Split a + u*b + ... so that each of a, b is a polynomial in exp(t), if one of them is zero at t = 0."""
        varying = [part for part in parts(node) if part.has(PSI)]
        steep = [part for part in varying if isinstance(part, Power) and self._is_steep(self.log(part))]
        if len(steep) != 1 or len(varying) != 2 or size(node) > 40:
            return {}
        hidden = {part: sp.Symbol(f"_part{number}") for number, part in enumerate(parts(node))}
        shown = {symbol: part for part, symbol in hidden.items()}
        other = hidden[next(part for part in varying if part not in steep)]
        groups = sp.collect(sp.expand(node.xreplace(hidden)), other, evaluate=False)
        if len(groups) < 2 or all(sp.expand(group.subs(hidden[steep[0]], 1)) != 0 for group in groups.values()):
            return {}
        return {weight.xreplace(shown): factored(group.xreplace(shown)) for weight, group in groups.items()}

    def _is_exponential(self, node: Expr) -> bool:
        """Whether it is a positive product with a power among its factors."""
        bases = [factor.base if factor.is_Pow else factor for factor in sp.Mul.make_args(node)]
        return any(isinstance(base, Power) for base in bases) and self.domain.sign(node) == 1

    def _is_steep(self, exponent: Expr) -> bool:
        """Whether it can grow faster than a multiple of log(psi)."""
        if not exponent.has(PSI) or exponent.func in (Log, Log1p) or isinstance(exponent, Invoked):
            return False
        varying = [argument for argument in exponent.args if argument.has(PSI)]
        return not (exponent.is_Add or (exponent.is_Mul and len(varying) == 1)) or any(map(self._is_steep, varying))


def _is_square_root(node: Expr) -> bool:
    """Or the reciprocal of one."""
    return isinstance(node, Power) and node.args[1] in (sp.S.Half, -sp.S.Half)


def _merge_logs(total: Expr) -> Expr:
    """log1p(y) - y and log1p(y) - log(y) cancel for small and for large y."""
    for term in sp.Add.make_args(total) if total.is_Add else ():
        for call in (factor for factor in sp.Mul.make_args(term) if factor.func == Log1p):
            coefficient, y, rest = term / call, call.args[0], total - term
            if sp.expand(rest + coefficient * y, deep=False) == 0:
                return coefficient * Log1pmx(y)
            if y.func == Exp and sp.expand(rest + coefficient * y.args[0], deep=False) == 0:
                return coefficient * Log1p(Exp(-y.args[0]))
    return total
