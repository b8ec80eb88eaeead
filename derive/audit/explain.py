"""A derivation as steps for a reader: in the terminal, in the HTML report and in the model reference."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from markupsafe import Markup
from sympy import Expr
from sympy.printing.mathml import MathMLPresentationPrinter

from .. import templating
from ..maths.algebra import PSI, Power, native, tidy
from ..symbolic.derivation import SATURATION, Derivation
from .verdicts import Finding

_EXP = sp.Function("exp")  # sympy's own would be typeset as a power
_LONG = 600  # characters; a longer formula tells a reader nothing


@dataclass(frozen=True)
class Step:
    title: str
    name: str
    expression: Expr | None
    remark: str = ""


def steps(derivation: Derivation) -> list[Step]:
    spec, curve, tangent = derivation.spec, derivation.curve, derivation.inflection
    result = [
        Step(spec.gives.replace("_", " ").capitalize(), "F", spec.formula),
        Step("First derivative", "dF/dpsi", curve.first),
        Step("Second derivative", "d2F/dpsi2", curve.second),
        Step("Slope on the log axis", "dF/dln(psi)", curve.slope),
        Step("Curvature on the log axis", "d2F/dln(psi)2", curve.curvature),
        *(
            Step("Parameter gradient", f"dF/d{symbol}", change)
            for symbol, change in zip(spec.domain.symbols, derivation.gradient, strict=True)
        ),
        Step(
            "At zero suction",
            "F(0)",
            derivation.wet_end.value,
            "" if derivation.wet_end.value is not None else "numerical",
        ),
    ]
    if derivation.inverse is not None:
        result.append(Step("Inverse", "psi", derivation.inverse.xreplace({SATURATION: sp.Symbol("F")})))
    elif spec.gives == "effective_saturation":
        result.append(Step("Inverse", "psi", None, "a bracketed numerical root"))
    if tangent:
        found = "a corner of the curve" if tangent.suction in curve.corners else "where the curvature is zero"
        result += [
            Step("Inflection", "psi_1", tangent.suction, found),
            Step("Value there", "F(psi_1)", tangent.value),
            Step("Slope there", "dF/dln(psi)", tangent.slope),
            Step("Air-entry value", "AEV", tangent.air_entry, "the tangent at psi_1, extended to the saturated level"),
        ]
    elif spec.tangent:
        corners = ", or the first corner at which the slope peaks" if len(curve.branches) > 1 else ""
        value, slope, there = sp.symbols("F_1 slope_1 psi_1")
        result += [
            Step(
                "Inflection",
                "0",
                curve.each(lambda one: tidy(one.growth) if len(curve.branches) == 1 else one.growth),
                f"no closed form: psi_1 is the first root of this ratio of curvature to slope{corners}",
            ),
            Step(
                "Air-entry value",
                "AEV",
                there * sp.exp((derivation.level - value) / slope),
                "with F and its log-axis slope taken at psi_1",
            ),
        ]
    if derivation.approximation:
        remark = f"the tangent at {PSI} = {text(derivation.approximation.suction)} instead"
        result.append(Step("Approximate air-entry value", "AEV*", derivation.approximation.air_entry, remark))
    return result + [Step("From the relations", str(unknown), one) for unknown, one in derivation.solved.items()]


def text(expression: Expr) -> str:
    return str(sp.sstr(native(expression), full_prec=False))


def record(finding: Finding) -> dict[str, Any]:
    """A finding as plain data."""
    claim = finding.claim
    return {
        "label": claim.label,
        "verdict": finding.verdict,
        "source": claim.source,
        "model": claim.model and claim.model.name,
        "quantity": claim.quantity_text,
        "printed": text(claim.cases[0].printed) if len(claim.cases) == 1 else None,
        "derived": None
        if finding.derived is None
        else text(finding.derived) + " (a numerical root)" * _is_root(finding),
        "numerical": claim.tolerance is not None,
        "detail": finding.detail,
        "counterexample": finding.counterexample and str(finding.counterexample),
        "literal_counterexample": finding.literal and str(finding.literal),
        "known_difference": claim.known_difference,
        "note": claim.note,
        "problem": finding.problem,
    }


def _is_root(finding: Finding) -> bool:
    return str(finding.derived).endswith("inflection")


def plain(derivation: Derivation) -> str:
    """For the terminal."""
    return _render("model.txt.jinja", derivation=derivation)


def reference(derivations: Sequence[Derivation]) -> str:
    """The model reference, in Markdown."""
    return _render("reference.md.jinja", derivations=derivations)


def report(findings: Sequence[Finding], derivations: Sequence[Derivation]) -> str:
    """One HTML page that needs no network and no script: browsers typeset MathML themselves."""
    return _render("audit.html.jinja", findings=findings, derivations=derivations)


def _render(template: str, **context: object) -> str:
    environment = templating.environment(__package__)
    environment.filters |= {"text": text, "mathml": _mathml, "steps": steps}
    environment.tests["long"] = lambda expression: len(text(expression)) > _LONG
    return environment.get_template(template).render(context)


def _mathml(expression: Expr) -> Markup:
    # Names have passed the whitelist, so nothing here needs escaping.
    roots = {sp.Symbol("inflection"): sp.Symbol("psi_1"), sp.Symbol("arithmetic_inflection"): sp.Symbol("psi_1^*")}
    # A long exponent is easier to read as exp(...).
    shown = native(
        expression.xreplace(roots).replace(
            lambda node: isinstance(node, Power) and node.args[0] == sp.E, lambda node: _EXP(node.args[1])
        )
    )
    inner = _Printer({"ln_notation": True}).doprint(shown).replace("<mo>-</mo>", "<mo>&#x2212;</mo>")
    return Markup(f'<math displaystyle="true">{inner}</math>')


class _Printer(MathMLPresentationPrinter):
    def _print_Float(self, number: Expr) -> object:
        return self._leaf("mn", f"{float(number):.12g}")

    def _print_Rational(self, number: Expr) -> object:
        return self._print_Float(number) if number.q >= 100 else super()._print_Rational(number)

    def _print_Exp1(self, _: Expr) -> object:
        return self._leaf("mi", "e")

    def _print_Piecewise(self, pieces: Expr) -> object:
        row, table = self.dom.createElement("mrow"), self.dom.createElement("mtable")
        for piece, condition in pieces.args:
            line = table.appendChild(self.dom.createElement("mtr"))
            when = self._leaf("mtext", "otherwise") if condition == sp.true else self._print(condition)
            for cell in (self._print(piece), when):
                line.appendChild(self.dom.createElement("mtd")).appendChild(cell)
        row.appendChild(self._leaf("mo", "{"))
        row.appendChild(table)
        return row

    def _leaf(self, tag: str, content: str) -> object:
        element = self.dom.createElement(tag)
        element.appendChild(self.dom.createTextNode(content))
        return element
