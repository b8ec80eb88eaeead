"""Give each claim a verdict against what was derived."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sympy import Expr

from ..maths import precise
from ..maths.algebra import PSI
from ..maths.precise import Number, Point, mp
from ..symbolic import survey
from ..symbolic.derivation import Derivation
from . import conduction, operators, prove, quantities
from .claims import Case, Claim
from .steps import for_sympy

DIGITS = 50
_WORKING_DIGITS = 80  # roots and integrals keep three quarters of them
_FOR_A_ROUNDED_NUMBER = 24  # which leaves 18, of which 8 are printed
_SAMPLES = 36


@dataclass(frozen=True)
class Counterexample:
    where: str
    printed: str
    derived: str

    def __str__(self) -> str:
        return f"{f'at {self.where}: ' if self.where else ''}printed {self.printed}, derived {self.derived}"


@dataclass(frozen=True)
class Finding:
    claim: Claim
    verdict: str
    """proved, agrees, differs or uncheckable"""
    derived: Expr | None = None
    counterexample: Counterexample | None = None
    detail: str = ""
    literal: Counterexample | None = None
    """Why the text cannot be meant letter for letter."""

    @property
    def problem(self) -> str:
        """Why the audit fails on this claim, if it does."""
        if self.verdict == "differs" and not self.claim.known_difference:
            return "the difference is not recorded"
        if self.verdict != "differs" and self.claim.known_difference:
            return "the recorded difference no longer differs"
        if self.verdict == "uncheckable" and not self.claim.uncheckable:
            return "it could not be evaluated"
        if self.claim.literal is not None and self.literal is None:
            return "the literal text holds, so it needs no reading"
        return ""

    @property
    def restates(self) -> bool:
        """Whether it holds only because the spec was typed from it. That checks the typing, and proves nothing."""
        return self.verdict in ("proved", "agrees") and self.claim.is_about_the_spec

    def to_dict(self) -> dict[str, Any]:
        claim = self.claim
        derived = None if self.derived is None else for_sympy(self.derived)
        if derived and derived.endswith("inflection"):
            derived += " (a numerical root)"
        return {
            "label": claim.label,
            "verdict": self.verdict,
            "restates_spec": self.restates,
            "source": claim.source,
            "model": claim.model.name if claim.model else None,
            "quantity": claim.quantity_text,
            "printed": for_sympy(claim.cases[0].printed) if len(claim.cases) == 1 else None,
            "derived": derived,
            "numerical": claim.tolerance is not None,
            "detail": self.detail,
            "counterexample": str(self.counterexample) if self.counterexample else None,
            "literal_counterexample": str(self.literal) if self.literal else None,
            "known_difference": claim.known_difference,
            "note": claim.note,
            "problem": self.problem,
        }


def tally(records: Sequence[Mapping[str, Any]]) -> str:
    """How many claims have each verdict. Those that only restate their spec are counted apart."""
    counts = Counter(record["verdict"] for record in records if not record["restates_spec"]).most_common()
    parts = [f"{count} {verdict}" for verdict, count in counts]
    if restating := sum(record["restates_spec"] for record in records):
        parts.append(f"and {restating} only restating their spec")
    return f"{len(records)} claims" + (f": {', '.join(parts)}" if parts else "")


def check(claim: Claim, derivation: Derivation | None) -> Finding:
    """`derivation` is that of the claim's model, if it has one."""
    if claim.uncheckable:
        return Finding(claim, "uncheckable", detail=claim.uncheckable)
    comparison = _Comparison(claim, derivation)
    finding = comparison.finding()
    if claim.literal is None:
        return finding
    return replace(finding, literal=comparison.compare(replace(claim.cases[0], printed=claim.literal))[0])


class _Comparison:
    def __init__(self, claim: Claim, derivation: Derivation | None) -> None:
        self.claim = claim
        used = claim.quantity.free_symbols.union(*(case.printed.free_symbols for case in claim.cases))
        self.forms: Mapping[Expr, Expr] = quantities.closed_forms(derivation, used) if derivation else {}
        self.roots: Mapping[Expr, Callable[[Point], Number]] = quantities.numerical(derivation) if derivation else {}
        self._derivation = derivation
        self.derived = self._written_out(claim.quantity)

    def _written_out(self, expression: Expr) -> Expr:
        expression = expression.xreplace(self.forms)
        return conduction.written_out(expression, self._derivation) if self._derivation else expression

    def finding(self) -> Finding:
        claim = self.claim
        outcomes = [self.compare(case) for case in claim.cases]
        shown = self.derived if claim.tolerance is not None else self.derived.xreplace(claim.cases[0].at)
        if wrong := [counterexample for counterexample, _ in outcomes if counterexample]:
            detail = f"{len(wrong)} of {len(outcomes)} rows differ" if len(outcomes) > 1 else ""
            return Finding(claim, "differs", shown, wrong[0], detail)
        if not all(pairs for _, pairs in outcomes):
            return Finding(claim, "uncheckable", shown, detail="the derived quantity exists at no sampled point")
        if claim.tolerance is not None:
            printed, derived = max((pair for _, pairs in outcomes for pair in pairs), key=lambda p: abs(p[0] - p[1]))
            rows = f"{len(outcomes)} rows, at worst " if len(outcomes) > 1 else ""
            detail = f"within {claim.tolerance:g}: {rows}printed {mp.nstr(printed, 8)}, derived {mp.nstr(derived, 6)}"
            return Finding(claim, "agrees", shown, detail=detail)
        if all(self.proves(case) for case in claim.cases):
            return Finding(claim, "proved", shown)
        return Finding(claim, "agrees", shown, detail=f"to {DIGITS} digits at {len(outcomes[0][1])} seeded points")

    def proves(self, case: Case) -> bool:
        at = {symbol: self._written_out(value) for symbol, value in case.at.items()}
        return prove.equal(self.derived.xreplace(at), self._written_out(case.printed).xreplace(at), self.claim.domain)

    def compare(self, case: Case) -> tuple[Counterexample | None, list[tuple[Number, Number]]]:
        """The first counterexample, and the (printed, derived) pairs that agreed before it."""
        claim, printed = self.claim, self._written_out(case.printed)
        at = {symbol: self._written_out(value) for symbol, value in case.at.items()}
        used = set().union(*(one.free_symbols for one in (self.derived, printed, *at.values())))
        if used & self.roots.keys() and claim.model:
            used |= set(claim.model.domain.symbols)
        used -= {operator.args[1] for operator in self.derived.atoms(operators.Operator)}
        varies = any(symbol in used and symbol not in at for symbol in claim.domain.symbols)
        agreed: list[tuple[Number, Number]] = []
        with mp.workdps(_WORKING_DIGITS if claim.tolerance is None else _FOR_A_ROUNDED_NUMBER):
            for sample in claim.domain.samples(_SAMPLES if varies else 1, vary_constants=True):
                # As a counterexample prints them, and not as the nearest floats.
                point = {symbol: mp.mpf(f"{float(value):.12g}") for symbol, value in sample.items()}
                point |= dict(zip(at, precise.values(list(at.values()), point), strict=True))
                model_point = {symbol: value for symbol, value in point.items() if symbol != PSI}
                roots = {symbol: find(model_point) for symbol, find in self.roots.items() if symbol in used}
                theirs, ours = precise.values([printed, self.derived], point | roots)
                if not mp.isfinite(ours):
                    continue
                allowed = claim.tolerance if claim.tolerance is not None else abs(ours) * mp.mpf(10) ** -DIGITS + 1e-300
                if not abs(theirs - ours) <= allowed:
                    shown = {symbol: value for symbol, value in point.items() if symbol in used}
                    digits = 8 if not mp.almosteq(theirs, ours, 1e-6, 0) else DIGITS + 2
                    where = case.name or survey.describe(shown)
                    return Counterexample(where, mp.nstr(theirs, digits), mp.nstr(ours, digits)), agreed
                agreed.append((theirs, ours))
        return None, agreed
