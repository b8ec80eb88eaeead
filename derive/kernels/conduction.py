"""The kernels of conductivity: those of each curve that is integrated, and those of a theory's own formula."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

import sympy as sp
from sympy import Expr

from ..language.domain import Domain
from ..language.spec import Spec
from ..language.theories import CUTOFF, SATURATION, TORTUOSITY, Theory, built_in, unused
from ..maths.algebra import PSI, Power, inert, tidy
from ..symbolic import branches, conductivity
from ..symbolic.conductivity import Falling
from ..symbolic.derivation import Derivation
from .build import Builder, Output
from .tree import Kernel


@dataclass(frozen=True)
class TailKernels:
    power: float
    log_tail: Kernel
    log_whole: Kernel
    needs: Kernel | None
    """Gives what must be positive for the other two to hold."""


@dataclass(frozen=True)
class CurveKernels:
    name: str
    value: Kernel | None
    """None where the model's own kernel serves, here and for `first`."""
    first: Kernel | None
    span: Kernel | None
    wet_end: Kernel
    """Gives the level and the order at zero suction, each NaN where it is not known."""
    tails: tuple[TailKernels, ...]

    @property
    def kernels(self) -> list[Kernel]:
        of_tails = [kernel for tail in self.tails for kernel in (tail.log_tail, tail.log_whole, tail.needs)]
        return [kernel for kernel in (self.value, self.first, self.span, self.wet_end, *of_tails) if kernel]


@dataclass(frozen=True)
class Integral:
    curve: int
    """Its place among the model's curves."""
    exponent: int
    power: float
    moves: bool
    """Whether it starts at psi."""


@dataclass(frozen=True)
class TheoryKernels:
    """All take psi, the tortuosity and the cut-off first. Last come the parameters that the formula may use."""

    theory: Theory
    integrals: tuple[Integral, ...]
    limits: Kernel
    """Gives the start and the end of each integral."""
    log_value: Kernel
    """ln(K/Ks), given the logarithms of the saturation and of each integral."""
    first: Kernel
    """d(K/Ks)/dpsi, given the same, and then the derivatives of the saturation and of each integral that moves."""
    value: Kernel
    """K/Ks itself, from the arguments of `log_value`. It is no function of its own, but a part of those in `flow`."""
    is_linear: bool
    """Whether ln(K/Ks) is linear in the tortuosity."""

    @property
    def kernels(self) -> list[Kernel]:
        return [self.limits, self.log_value, self.first]


@dataclass(frozen=True)
class ConductionKernels:
    curves: tuple[CurveKernels, ...]
    own: TheoryKernels | None

    @property
    def kernels(self) -> list[Kernel]:
        return [kernel for part in (*self.curves, self.own) if part for kernel in part.kernels]


def of_model(derivation: Derivation) -> ConductionKernels | None:
    conduction, spec = derivation.conduction, derivation.spec
    if conduction is None:
        return None
    names = ["saturation", *(f"curve_{number}" for number in range(2, len(conduction.curves) + 1))]
    curves = [_of_curve(name, curve, derivation) for name, curve in zip(names, conduction.curves.values(), strict=True)]
    own = spec.conductivity.own
    return ConductionKernels(tuple(curves), of_theory(own, spec, list(conduction.curves)) if own else None)


def _of_curve(name: str, falling: Falling, derivation: Derivation) -> CurveKernels:
    spec, curve = derivation.spec, falling.curve
    builder = Builder(spec.domain, spec.definitions, to_the_ends=True)
    plain = Builder(spec.domain, {})

    def of_parameters(suffix: str, *outputs: Output) -> Kernel:
        return plain.kernel(f"{name}_{suffix}", spec.domain.symbols, outputs)

    def along(suffix: str, formula: Expr, own: Expr) -> Kernel | None:
        arguments = (PSI, *spec.domain.symbols)
        return None if formula == own else builder.kernel(f"{name}_{suffix}", arguments, [Output(suffix, formula)])

    tails = []
    for power, tail in falling.tails.items():
        number = str(power).replace("/", "_over_")
        log_tail = [Output("log_tail", sp.log(tail.from_suction, evaluate=False))]
        needs = [Output("need", need) for need in tail.needs]
        tails.append(
            TailKernels(
                power=float(power),
                log_tail=plain.kernel(f"{name}_tail_{number}", (PSI, *spec.domain.symbols), log_tail),
                log_whole=of_parameters(f"whole_{number}", Output("log_whole", sp.log(tail.whole, evaluate=False))),
                needs=of_parameters(f"needs_{number}", *needs) if needs else None,
            )
        )
    level, order = (sp.nan if known is None else known for known in (falling.at_zero, falling.order))
    return CurveKernels(
        name=name,
        value=along("value", curve.value, derivation.curve.value),
        first=along("first", curve.first, derivation.curve.first),
        span=None if falling.span == 1 else of_parameters("span", Output("span", falling.span)),
        wet_end=of_parameters("wet_end", Output("level", level), Output("order", order)),
        tails=tuple(tails),
    )


@cache
def of_built_in_theories() -> "list[TheoryKernels]":
    return [of_theory(theory) for theory in built_in().values()]


def of_theory(theory: Theory, spec: Spec | None = None, curves: Sequence[Expr] = (SATURATION,)) -> TheoryKernels:
    """`spec` is the one whose own formula this is."""
    domain = Domain((*(spec.domain.variables if spec else ()), *theory.parameters.variables))

    def symbol(name: str) -> sp.Symbol:
        return sp.Symbol(unused(name, domain.by_name), real=True)

    integrals = conductivity.integrals_in(theory)
    names = {SATURATION: "saturation"} | {pores: f"pores_{number}" for number, pores in enumerate(integrals, 1)}
    moving = [SATURATION, *(pores for pores in integrals if pores.args[2] == PSI)]
    logs = {part: symbol(f"log_{name}") for part, name in names.items()}
    slopes = {part: symbol(f"{names[part]}_first") for part in moving}
    options = {TORTUOSITY: symbol("tortuosity"), CUTOFF: symbol("cutoff")}

    relative = theory.formula.xreplace(options | {part: Power(sp.E, log) for part, log in logs.items()})
    pieces = branches.pieces(relative, theory.place)
    first = sp.Piecewise(*((_total_derivative(value, logs, slopes), condition) for value, condition in pieces))
    ends = [
        Output(name, limit.xreplace(options))
        for pores in integrals
        for name, limit in zip(("start", "end"), pores.args[2:], strict=True)
    ]

    builder = Builder(domain, spec.definitions if spec else {})

    def kernel(suffix: str, given: Sequence[Expr], outputs: Sequence[Output]) -> Kernel:
        arguments = (PSI, *options.values(), *given, *domain.symbols)
        return replace(builder.kernel(f"{theory.name}_{suffix}", arguments, outputs), textbook=())

    log_value = Output("log_relative", sp.log(sp.Piecewise(*pieces), evaluate=False))
    return TheoryKernels(
        theory=theory,
        integrals=tuple(_integral(pores, curves) for pores in integrals),
        limits=kernel("limits", (), ends),
        log_value=kernel("log_value", [*logs.values()], [log_value]),
        first=kernel("first", [*logs.values(), *slopes.values()], [Output("first", first)]),
        value=kernel("value", [*logs.values()], [Output("relative", sp.Piecewise(*pieces))]),
        is_linear=all(_is_a_power(value, options[TORTUOSITY]) for value, _ in pieces),
    )


def _total_derivative(value: Expr, logs: Mapping[Expr, Expr], slopes: Mapping[Expr, Expr]) -> Expr:
    """The chain rule, through each part that varies with suction."""
    through = [tidy(inert(value.diff(logs[part])) / Power(sp.E, logs[part])) * slope for part, slope in slopes.items()]
    return sp.Add(inert(value.diff(PSI)), *through)


def _is_a_power(value: Expr, exponent: Expr) -> bool:
    return not value.has(exponent) or not tidy(inert(value.diff(exponent)) / value).has(exponent)


def _integral(pores: Expr, curves: Sequence[Expr]) -> Integral:
    base, exponent = conductivity.base_of(pores)
    return Integral(curves.index(base), int(exponent), float(pores.args[1]), moves=pores.args[2] == PSI)
