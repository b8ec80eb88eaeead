"""What a derivation has to say, step by step. `presentation` sets it out."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import sympy as sp
from sympy import Expr

from ..language.spec import Spec
from ..language.theories import CUTOFF, SATURATION, TORTUOSITY, Pores
from ..maths import operations
from ..maths.algebra import PSI, native, tidy
from ..maths.constants import Constant, written_out
from ..maths.operations import Inverse
from ..symbolic import implicit, inverses, textbook
from ..symbolic.conductivity import Conduction, Falling
from ..symbolic.derivation import Derivation
from ..symbolic.tangents import Tangent, intercept
from .latex import tex
from .tidying import Tidier, length

WHERE = "Where"
PORES = sp.Function("pores")

_SHORT, _BULKY, _LONG = 14, 60, 400  # signs
_GRADIENT = "Parameter gradient"
_SHOWN = {SATURATION: sp.Symbol("S"), TORTUOSITY: sp.Symbol("tortuosity"), CUTOFF: sp.Symbol("cutoff")}
_POWERS = {sp.S.One: "Mualem", sp.Integer(2): "Burdine"}
_LOG_SLOPE = r"\frac{\mathrm{d}F}{\mathrm{d}\ln\psi}"


@dataclass(frozen=True, eq=False)
class Step:
    title: str
    name: str
    expression: Expr | None
    remark: str = ""
    tex: str = ""
    """The name in LaTeX, where it is more than a symbol."""
    uses: Mapping[Expr, Expr] = field(default_factory=dict)
    """The results of earlier steps, by their symbols."""
    by_earlier: Expr | None = None
    """The expression in those symbols."""
    is_shown: bool = True
    """Whether the expression tells a reader more than the remark does."""

    @property
    def shown(self) -> Expr | None:
        """An expression that is short anyway is shown in the parameters themselves."""
        if self.expression is None or not self.is_shown:
            return None
        is_long = length(self.expression) > _SHORT or self.expression.has(Inverse)
        return self.by_earlier if is_long and self.by_earlier is not None else self.expression

    @property
    def is_detail(self) -> bool:
        return self.title == _GRADIENT or (self.shown is not None and length(self.shown) > _LONG)


def for_sympy(expression: Expr) -> str:
    in_sympy = operations.with_sympys_integrals(implicit.in_saturation(expression, _SHOWN[SATURATION]))
    return str(sp.sstr(native(written_out(in_sympy)), full_prec=False))


def declared(spec: Spec) -> list[Step]:
    """The formula, and the parts that its spec names."""
    parts = {name: part.written_out if isinstance(part, Constant) else part for name, part in spec.definitions.items()}
    curve = Step(spec.gives.replace("_", " ").capitalize(), "F", spec.formula)
    if spec.suction is not None:
        curve = Step("Suction", "psi", spec.suction.xreplace(_SHOWN), "the curve F is the effective saturation, S")
    return [curve, *(Step(WHERE, name, part.xreplace(_SHOWN)) for name, part in parts.items())]


def derived(derivation: Derivation) -> list[Step]:
    steps = [*_along_curve(derivation), *_inverse(derivation)]
    if derivation.inflection:
        steps += _closed_tangent(derivation, derivation.inflection)
    if derivation.has_numerical_inflection:
        steps += _numerical_tangent(derivation)
    if derivation.approximation:
        steps += _approximation(derivation, derivation.approximation)
    steps += [Step("From the relations", str(name), solution) for name, solution in derivation.solved.items()]
    steps = [_in_saturation(step, derivation) for step in steps]
    return [*steps, *(_conductivity(derivation.conduction, derivation) if derivation.conduction else ())]


def _in_saturation(step: Step, derivation: Derivation) -> Step:
    """Where the saturation is a numerical root, what follows from it is written in S."""
    if step.expression is None or not step.expression.has(Inverse):
        return step
    shown = implicit.in_saturation(step.by_earlier or step.expression, _SHOWN[SATURATION])
    return replace(step, by_earlier=shown, uses={**step.uses, _SHOWN[SATURATION]: derivation.curve.value})


def _along_curve(derivation: Derivation) -> Iterator[Step]:
    spec, curve = derivation.spec, derivation.curve
    yield Step("First derivative", "dF/dpsi", curve.first, tex=r"\frac{\mathrm{d}F}{\mathrm{d}\psi}")
    yield Step("Second derivative", "d2F/dpsi2", curve.second, tex=r"\frac{\mathrm{d}^2F}{\mathrm{d}\psi^2}")
    yield Step("Slope on the log axis", "dF/dln(psi)", curve.slope, tex=_LOG_SLOPE)
    curvature = r"\frac{\mathrm{d}^2F}{\mathrm{d}(\ln\psi)^2}"
    yield Step("Curvature on the log axis", "d2F/dln(psi)2", curve.curvature, tex=curvature)
    for symbol, change in zip(spec.domain.symbols, derivation.gradient, strict=True):
        yield Step(_GRADIENT, f"dF/d{symbol}", change, tex=rf"\frac{{\partial F}}{{\partial {tex(symbol)}}}")
    at_zero = derivation.wet_end.value
    yield Step("At zero suction", "F(0)", at_zero, "numerical" if at_zero is None else "", tex="F(0)")


def _inverse(derivation: Derivation) -> Iterator[Step]:
    if derivation.inverse is not None:
        yield Step("Inverse", "psi", derivation.inverse.xreplace({inverses.target(derivation.spec): sp.Symbol("F")}))
    else:
        yield Step("Inverse", "psi", None, "a bracketed numerical root")


def _closed_tangent(derivation: Derivation, tangent: Tangent) -> Iterator[Step]:
    there = _own_symbol("psi_1", derivation.spec)
    where = "a corner of the curve" if tangent.suction in derivation.curve.corners else "where the curvature is zero"
    yield Step("Inflection", str(there), tangent.suction, where)
    yield Step("Value there", f"F({there})", tangent.value, tex=f"F({tex(there)})")
    yield Step("Slope there", "dF/dln(psi)", tangent.slope, tex=rf"\left.{_LOG_SLOPE}\right|_{{{tex(there)}}}")
    remark = f"the tangent at {there}, extended to the saturated level"
    by_it = there * (tangent.air_entry / tangent.suction)
    yield Step("Air-entry value", "AEV", tangent.air_entry, remark, uses={there: tangent.suction}, by_earlier=by_it)


def _numerical_tangent(derivation: Derivation) -> Iterator[Step]:
    curve = derivation.curve
    value, slope, there = (_own_symbol(name, derivation.spec) for name in ("F_1", "slope_1", "psi_1"))
    is_smooth = len(curve.branches) == 1
    growth = tidy(curve.growth) if is_smooth else curve.growth
    is_shown = is_smooth and length(growth) < length(curve.curvature)
    root = "root of this ratio of curvature to slope" if is_shown else "zero of the curvature on the log axis"
    corner = "" if is_smooth else ", or the first corner at which the slope peaks"
    yield Step(
        "Inflection", "0", growth, f"no closed form: {there} is the first {root}{corner}", "0", is_shown=is_shown
    )
    air_entry = there * sp.exp((derivation.level - value) / slope)
    yield Step("Air-entry value", "AEV", air_entry, f"with F and its log-axis slope taken at {there}")


def _approximation(derivation: Derivation, tangent: Tangent) -> Iterator[Step]:
    title, remark = "Approximate air-entry value", f"the tangent at psi = {textbook.text(tangent.suction)} instead"
    result = Step(title, "AEV*", tangent.air_entry, remark, r"\mathrm{AEV}^*")
    if length(tangent.air_entry) > _BULKY:
        value, slope = (_own_symbol(name, derivation.spec) for name in ("F_2", "slope_2"))
        yield Step(title, str(value), tangent.value, remark)
        yield Step(title, str(slope), tangent.slope, remark)
        by_them = intercept(tangent.suction, value, slope, derivation.level)
        result = replace(result, uses={value: tangent.value, slope: tangent.slope}, by_earlier=by_them)
    yield result


def _own_symbol(name: str, spec: Spec) -> Expr:
    """A spec may have a psi_1 of its own."""
    while name in spec.domain_with_given.by_name or name in spec.definitions:
        name += "i"
    return sp.Symbol(name)


def _conductivity(conduction: Conduction, derivation: Derivation) -> Iterator[Step]:
    spec = derivation.spec
    theory, saturation = conduction.theories[conduction.default], conduction.curves[SATURATION]
    usual = "" if theory.tortuosity is None else f", with a usual tortuosity of {theory.tortuosity:g}"
    relative = theory.formula.replace(Pores, PORES).xreplace(_SHOWN)
    yield Step("Relative conductivity", "K/Ks", relative, f"by {theory.title}{usual}", r"\frac{K}{K_s}")
    shown = saturation.curve.value / saturation.span
    yield Step("Saturation for conductivity", "S", shown.xreplace({derivation.curve.value: sp.Symbol("F")}))
    for power, author in _POWERS.items():
        tail = saturation.tails.get(power)
        ratio = sp.piecewise_fold(tail.from_suction / tail.whole) if tail else None
        how = "in closed form" if tail else "by quadrature"
        name = f"pores(S, {power}, psi, inf)/pores(S, {power}, 0, inf)"
        share = PORES(_SHOWN[SATURATION], power, PSI, sp.oo) / PORES(_SHOWN[SATURATION], power, 0, sp.oo)
        yield Step(f"{author}'s integral", name, ratio, f"{how}; {_convergence(saturation, power, spec)}", tex(share))


def _convergence(saturation: Falling, power: Expr, spec: Spec) -> str:
    if saturation.order is None:
        return "numbers decide whether it needs a cut-off"
    orders = saturation.order.args if isinstance(saturation.order, sp.Min) else [saturation.order]
    orders = [order.args[0].expr if isinstance(order, sp.Piecewise) else order for order in orders]
    if any(order.is_number and order <= power for order in orders):
        return "it needs a cut-off"
    doubtful = [order for order in orders if order != sp.oo and spec.domain.sign(order - power) != 1]
    deciding = [order for order in doubtful if not any((order / other - 1).is_positive for other in doubtful)]
    conditions = [f"{textbook.text(Tidier(spec.definitions)(order))} > {power}" for order in deciding]
    return f"it needs a cut-off unless {' and '.join(conditions)}" if conditions else "it needs no cut-off"
