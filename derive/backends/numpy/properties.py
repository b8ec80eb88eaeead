"""Turn derived properties into Python. Each formula becomes a function of the runtime's `Soil`, and of suction."""

import dataclasses
from collections.abc import Mapping, Sequence

import sympy as sp
from sympy import Expr

from ...kernels.arrange import Arranger
from ...kernels.functions import Exp, Log
from ...language.model import Parameter
from ...language.properties import CHI, KINDS, LANDMARKS, Integral
from ...maths.algebra import PSI, Power, inert
from ...symbolic.forms import in_exponentials
from ...symbolic.properties import RUNNING, STEEPEST_SLOPE, ByKind, Derived, DerivedInput, holds_for_any_kind
from . import emit, printer

FILE = "_properties.py"

_SPELLINGS = {
    **{name: f"soil.{name}" for name in (*LANDMARKS, STEEPEST_SLOPE.name)},
    **{symbol.name: symbol.name for symbol in (PSI, RUNNING, CHI)},
    "inf": "np.inf",
}


def module(tables: Mapping[str, Sequence[Derived]], shared: Sequence[DerivedInput] = ()) -> str:
    """Each of the `tables` becomes a dict of definitions under its name."""
    inputs = {own.declared.parameter.name: own for own in shared}
    return emit.render("properties.py.jinja", FILE, tables=tables, shared=inputs, functions=_functions, call=_call)


def _call(parameter: Parameter) -> str:
    fields = [field for field in dataclasses.fields(parameter)[2:] if getattr(parameter, field.name) != field.default]
    keywords = [f"{field.name}={emit.literal(getattr(parameter, field.name))}" for field in fields]
    return f"Parameter({', '.join([emit.literal(parameter.name), '_UNFITTED', *keywords])})"


def _functions(formulas: ByKind, arguments: str) -> list[str]:
    """The lines of a dict by kind."""
    texts = {kind: f"lambda {arguments}: {_code(formula)}" for kind, formula in formulas.items()}
    if holds_for_any_kind(formulas):
        return [f"_any_kind({texts[KINDS[0]]})"]
    return ["{", *(f'    "{kind}": {text},' for kind, text in texts.items()), "}"]


def _code(formula: Expr) -> str:
    """The printer knows only arithmetic, so each use of the curve passes through it as a name."""
    texts: dict[str, str] = {}

    def named(call: Expr) -> Expr:
        symbol = sp.Symbol(f"_{len(texts):03}", real=True)
        texts[symbol.name] = _use_of_curve(call)
        return symbol

    calls = sp.ordered(formula.atoms(sp.core.function.AppliedUndef))
    plain = formula.xreplace({call: named(call) for call in calls})
    plain = plain.replace(lambda node: isinstance(node, sp.sinh | sp.cosh | sp.tanh), in_exponentials)
    tree = Arranger()(inert(plain).replace(Power, _as_exponential))
    return printer.code(tree, lambda name: texts.get(name) or _SPELLINGS.get(name) or f'soil.input("{name}")')


def _as_exponential(base: Expr, exponent: Expr) -> Expr:
    return Exp(exponent if base == sp.E else exponent * Log(base))


def _use_of_curve(call: Expr) -> str:
    if call.func == Integral:
        integrand, _, start, end = call.args
        return f"soil.integral(lambda {RUNNING}: {_code(integrand)}, {_code(start)}, {_code(end)})"
    return f"soil.{call.func}({_code(call.args[0])})"
