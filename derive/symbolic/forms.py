"""Equal forms of a formula, in which its derivatives cancel as algebra and not in floating point."""

import itertools
from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy import Expr

from ..language.domain import Domain
from ..maths import precise, special
from ..maths.algebra import PSI, Power, all_terms, factored, inert, parts, size, tidy, unrelated
from ..maths.operations import Integral, noise
from .ends import End, trend

_COMPLEMENTS: dict[Any, Callable[..., Expr]] = {
    sp.erf: sp.erfc,
    special.gammainc: special.gammaincc,
    special.gammaincc: special.gammainc,
    special.betainc: lambda a, b, x: special.betainc(b, a, factored(1 - x)),
}
"""For each function, 1 minus it."""


def prepared(value: Expr, domain: Domain) -> Expr:
    value = value.replace(lambda node: node.is_Add and node.has(Integral), lambda node: _as_one_tail(node, domain))
    value = _with_decays(in_exponentials(without_powers_of_zero(value, domain)), domain)
    return _with_each_mode_once(_without_cancellation(_with_level_start(value, domain), domain))


def _with_each_mode_once(value: Expr) -> Expr:
    """A + w*(B - A) as (1 - w)*A + w*B, whose modes are differentiated apart. Logarithms stay, to cancel each other."""
    terms = all_terms(value)
    weights: dict[Expr, list[Expr]] = {}
    for weight, shape in (term.as_independent(PSI, as_Add=False) for term in terms):
        weights.setdefault(shape, []).append(weight)
    modes = [shape for shape in weights if shape.has(PSI)]
    is_repeated = any(len(weights[mode]) > 1 for mode in modes)
    if not is_repeated or len(modes) < 2 or not unrelated(modes) or any(isinstance(mode, sp.log) for mode in modes):
        return value
    return sp.Add(*(tidy(sp.Add(*own)) * shape for shape, own in weights.items()))


def _as_one_tail(total: Expr, domain: Domain) -> Expr:
    """1 less the integral of a density up to psi is its integral from there on, which keeps its digits when small."""
    weight, integral = total.as_independent(PSI, as_Add=True)[1].as_independent(PSI, as_Add=False)
    if not isinstance(integral, Integral) or integral.anchor is None:
        return total
    tail = -weight * integral.of_the_rest()
    points = [{**point, PSI: precise.mp.one} for point in domain.ordinary_samples(2, vary_constants=True)]
    is_same = all(precise.mp.almosteq(*precise.values([total, tail], point), 0, noise(tail)) for point in points)
    return tail if is_same else total


def without_powers_of_zero(expression: Expr, domain: Domain) -> Expr:
    """0**k is 0 for a positive k, which only the domain can tell."""
    return expression.replace(
        lambda node: isinstance(node, Power) and node.args[0] == 0 and domain.sign(node.args[1]) == 1,
        lambda _: sp.S.Zero,
    )


def in_exponentials(expression: Expr) -> Expr:
    """Write hyperbolic functions with one exponential, so that 1 - tanh(x) cancels as algebra."""
    rules: dict[Any, Callable[[Expr], Expr]] = {
        sp.tanh: lambda x: (Power(sp.E, 2 * x) - 1) / (Power(sp.E, 2 * x) + 1),
        sp.cosh: lambda x: (Power(sp.E, x) + 1 / Power(sp.E, x)) / 2,
        sp.sinh: lambda x: (Power(sp.E, x) - 1 / Power(sp.E, x)) / 2,
    }
    expression = inert(expression.replace(lambda node: node.func in rules, lambda node: rules[node.func](*node.args)))
    # x**(2*n) and x**(-n) are whole powers of x**n.
    powers = sorted(expression.atoms(Power), key=sp.default_sort_key)
    related: dict[Expr, Expr] = {}
    for one, other in itertools.permutations(powers, 2):
        ratio = sp.cancel(other.args[1] / one.args[1]) if one.args[0] == other.args[0] else None
        if ratio is not None and ratio.is_Integer and abs(ratio) <= 4 and one not in related:
            related[other] = one**ratio
    return expression.xreplace(related)


def _without_cancellation(node: Expr, domain: Domain) -> Expr:
    """Keep the formula as its author wrote it, except where a subtraction can be done exactly."""
    if not node.args or not node.has(PSI):
        return node
    node = node.func(*(_without_cancellation(argument, domain) for argument in node.args))
    if node.is_Add and len(node.args) == 2 and (function := -node.args[1] / node.args[0]).func in _COMPLEMENTS:
        return node.args[0] * _COMPLEMENTS[function.func](*function.args)
    if node.is_Add and any(term.could_extract_minus_sign() for term in node.args):
        whole = factored(node)
        if size(whole) < size(node) or (size(whole) <= 2 * size(node) and domain.sign(whole)):
            return whole
    return node


def _with_decays(value: Expr, domain: Domain) -> Expr:
    """Write a ratio of sums that grow exponentially, such as (cosh(x) - a)/(cosh(x) + a), in the decaying exp(-x)."""
    for power in sorted(value.atoms(Power), key=sp.default_sort_key):
        base, exponent = power.args
        is_steep = not any(isinstance(part, sp.log) and part.has(PSI) for part in parts(exponent))
        if base != sp.E or not exponent.has(PSI) or not is_steep or domain.sign(exponent) != 1:
            continue
        decay = Power(sp.E, -exponent)
        value = with_decay_outside(value.xreplace({power: 1 / decay}), decay)
    return value


def with_decay_outside(node: Expr, decay: Expr) -> Expr:
    """Take negative powers of the decay out of each sum, so that they cancel between numerator and denominator."""
    if node == decay or not node.has(decay):
        return node
    node = node.func(*(with_decay_outside(argument, decay) for argument in node.args))
    if not node.is_Add:
        return node
    terms = all_terms(node)
    lowest = min(term.as_powers_dict()[decay] for term in terms)
    return decay**lowest * sp.Add(*(term / decay**lowest for term in terms)) if lowest < 0 else node


def _with_level_start(value: Expr, domain: Domain) -> Expr:
    """Take the growth out of each log(1 + exp(y)) that grows towards zero suction, if that cancels in a sum round it.

    y + log(1 + exp(-y)) is then log(1 + exp(y)): a ramp that starts level, and not the difference of two large terms.
    """
    if not value.args or not value.has(PSI):
        return value
    value = value.func(*(_with_level_start(argument, domain) for argument in value.args))
    if not value.is_Add:
        return value
    ramps, rest = [], []
    for term in all_terms(value):
        constant, varying = term.as_independent(PSI, as_Add=False)
        growth = _growth_within(varying, domain)
        if growth is None:
            rest.append(term)
        else:
            ramps.append(constant * sp.log(sp.Add(*(inner / growth for inner in all_terms(varying.args[0])))))
            rest.append(constant * sp.log(growth))
    if not ramps:
        return value
    remainder = factored(_with_logs_apart(sp.Add(*rest)))
    return value if remainder.has(PSI) else sp.Add(*map(_with_plain_exponents, ramps), remainder)


def _growth_within(node: Expr, domain: Domain) -> Expr | None:
    """The one term that grows towards zero suction, in the logarithm of a sum."""
    if not isinstance(node, sp.log):
        return None
    terms = all_terms(node.args[0])
    growing = [term for term in terms if trend(term, domain.ordinary_samples(2), End.WET) == sp.oo]
    return growing[0] if len(terms) > 1 and len(growing) == 1 else None


def _with_logs_apart(expression: Expr) -> Expr:
    """Each logarithm of a product with suction in it, as a sum that has log(psi) by itself."""

    def apart(positive: Expr) -> Expr:
        if isinstance(positive, Power):
            return _with_logs_apart(positive.args[1]) * apart(positive.args[0])
        if positive.is_Pow:
            return positive.exp * apart(positive.base)
        if positive.is_Mul and positive.has(PSI):
            constant, varying = positive.as_independent(PSI)
            return sp.log(constant) + sp.Add(*map(apart, sp.Mul.make_args(varying)))
        return sp.log(positive)

    return expression.replace(sp.log, apart)


def _with_plain_exponents(expression: Expr) -> Expr:
    """1/exp(y) as exp(-y)."""
    return expression.replace(
        lambda node: node.is_Pow and isinstance(node.base, Power),
        lambda node: Power(node.base.args[0], node.base.args[1] * node.exp),
    )
