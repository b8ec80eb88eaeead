"""Give each claim a verdict against what was derived."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr

from ..maths import operations, precise
from ..maths.algebra import PSI
from ..maths.precise import Number, Point, mp
from ..symbolic import implicit, survey, textbook
from ..symbolic.derivation import Derivation
from . import conduction, operators, prove, quantities, sizes
from .claims import Case, Claim
from .steps import for_sympy


class _Effort(NamedTuple):
    digits: int
    """To which the two sides must agree, unless the claim has a tolerance."""
    working_digits: int
    """Roots and integrals keep three quarters of them."""
    points: int


_USUAL = _Effort(50, 80, 36)
_FOR_AN_INTEGRAL = _Effort(15, 24, 12)  # each takes a thousand evaluations
_FOR_A_MODELS_INTEGRAL = _Effort(9, 24, 12)
_FOR_A_LIMIT = _Effort(8, 80, 36)  # one that is approached like 1/log(x) is known no better
_FOR_A_ROUNDED_NUMBER = 24  # working digits, which leave 18, of which 8 are printed
_FOR_A_SIZE = 18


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
    size: sizes.Size | None = None
    """Of a difference."""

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
        text = textbook.text(self.derived) if self.derived is not None and self.verdict == "differs" else None
        if derived and derived.endswith("inflection"):
            derived = text = f"{derived} (a numerical root)"
        return {
            "label": claim.label,
            "verdict": self.verdict,
            "restates_spec": self.restates,
            "source": claim.source,
            "model": claim.model.name if claim.model else None,
            "quantity": claim.quantity_text,
            "printed": for_sympy(claim.cases[0].printed) if len(claim.cases) == 1 else None,
            "derived": derived,
            "derived_text": text,
            "numerical": claim.tolerance is not None,
            "detail": self.detail,
            "counterexample": str(self.counterexample) if self.counterexample else None,
            "size": str(self.size) if self.size else None,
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
    if obstacle := comparison.obstacle():
        return Finding(claim, "uncheckable", comparison.derived, detail=obstacle)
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
        sides = [self.derived, *(self._written_out(case.printed) for case in claim.cases)]
        self._operators = set().union(*(side.atoms(operators.Operator) for side in sides))
        self._noise = max(map(operations.noise, sides))
        self._effort = _USUAL
        if self._has(operators.limit):
            self._effort = _FOR_A_LIMIT
        elif self._noise:
            self._effort = _FOR_A_MODELS_INTEGRAL
        elif self._has(operators.integral):
            self._effort = _FOR_AN_INTEGRAL

    def _has(self, kind: type) -> bool:
        return any(isinstance(operator, kind) for operator in self._operators)

    def obstacle(self) -> str:
        """Why no numbers can be compared, if that is known beforehand."""
        parameters = self.claim.model.domain.symbols if self.claim.model else ()
        for operator in sorted(self._operators, key=sp.default_sort_key):
            inner, variable, *ends = operator.args
            if isinstance(operator, operators.limit) and ends[0] not in (0, sp.oo):
                return "a limit is taken only at 0 or at inf"
            if variable in parameters and inner.has(*self.roots):
                return f"the inflection is a numerical root, which cannot be followed as {variable} varies"
        return ""

    def _written_out(self, expression: Expr) -> Expr:
        expression = expression.xreplace(self.forms)
        return conduction.written_out(expression, self._derivation) if self._derivation else expression

    def finding(self) -> Finding:
        claim = self.claim
        outcomes = [self.compare(case) for case in claim.cases]
        shown = self.derived if claim.tolerance is not None else self.derived.xreplace(claim.cases[0].at)
        shown = implicit.in_saturation(shown, sp.Symbol("S"))
        if wrong := [counterexample for counterexample, _ in outcomes if counterexample]:
            detail = f"{len(wrong)} of {len(outcomes)} rows differ" if len(outcomes) > 1 else ""
            return Finding(claim, "differs", shown, wrong[0], detail, size=self._size())
        if not all(pairs for _, pairs in outcomes):
            return Finding(claim, "uncheckable", shown, detail=self._why_missing)
        if claim.tolerance is not None:
            printed, derived = max((pair for _, pairs in outcomes for pair in pairs), key=lambda p: abs(p[0] - p[1]))
            rows = f"{len(outcomes)} rows, at worst " if len(outcomes) > 1 else ""
            detail = f"within {claim.tolerance:g}: {rows}printed {mp.nstr(printed, 8)}, derived {mp.nstr(derived, 6)}"
            return Finding(claim, "agrees", shown, detail=detail)
        agreed, tried = len(outcomes[0][1]), len(self._seeded_points(claim.cases[0]))
        missing = f"at {tried - agreed} of {tried} seeded points {self._why_missing}" if agreed < tried else ""
        if all(self.proves(case) for case in claim.cases):
            return Finding(claim, "proved", shown, detail=missing and f"wherever it exists; {missing}")
        detail = f"to {self._effort.digits} digits at {agreed} seeded points"
        return Finding(claim, "agrees", shown, detail=f"{detail}; {missing}" if missing else detail)

    @property
    def _why_missing(self) -> str:
        if self._has(operators.integral):
            needs = ", as one over the pores may without a cut-off" if conduction.is_used(self.claim.quantity) else ""
            return f"the integral diverges or does not settle{needs}"
        return "the limit does not settle" if self._has(operators.limit) else "the derived quantity does not exist"

    def proves(self, case: Case) -> bool:
        at = {symbol: self._written_out(value) for symbol, value in case.at.items()}
        return prove.equal(self.derived.xreplace(at), self._written_out(case.printed).xreplace(at), self.claim.domain)

    def compare(self, case: Case) -> tuple[Counterexample | None, list[tuple[Number, Number]]]:
        """The first counterexample, and the (printed, derived) pairs that agreed before it."""
        tolerance, effort = self.claim.tolerance, self._effort
        # A limit of zero is reached only to within the digits that any limit has.
        least = mp.mpf(10) ** -effort.digits if self._has(operators.limit) else self._noise or 1e-300
        agreed: list[tuple[Number, Number]] = []
        with mp.workdps(effort.working_digits if tolerance is None else _FOR_A_ROUNDED_NUMBER):
            for point, theirs, ours in self._values(case, self._seeded_points(case)):
                allowed = abs(ours) * mp.mpf(10) ** -effort.digits + least if tolerance is None else tolerance
                if not abs(theirs - ours) <= allowed:
                    shown = {symbol: value for symbol, value in point.items() if symbol in self._used(case)}
                    digits = 8 if not mp.almosteq(theirs, ours, 1e-6, 0) else effort.digits + 2
                    where = case.name or survey.describe(shown)
                    return Counterexample(where, mp.nstr(theirs, digits), mp.nstr(ours, digits)), agreed
                agreed.append((theirs, ours))
        return None, agreed

    def _size(self) -> sizes.Size | None:
        """Over every row, and over the usual range of whatever the claim leaves open."""
        claim = self.claim
        found: list[tuple[Point, Number, Number]] = []
        varied = self._varied(claim.cases[0])
        points = sizes.usual_points(claim.domain, claim.usual, self._effort.points if varied else 1)
        with mp.workdps(_FOR_A_SIZE):
            for case in claim.cases:
                found += self._values(case, points if varied else self._seeded_points(case))
        pairs = [(float(theirs), float(ours)) for _, theirs, ours in found]
        return sizes.size_of(pairs, [point for point, *_ in found], varied)

    def _used(self, case: Case) -> set[Expr]:
        formulas = [self.derived, *map(self._written_out, (case.printed, *case.at.values()))]
        used = set().union(*(formula.free_symbols for formula in formulas))
        return used | set(self.claim.model.domain.symbols) if used & self.roots.keys() and self.claim.model else used

    def _varied(self, case: Case) -> list[Expr]:
        used = self._used(case)
        return [symbol for symbol in self.claim.domain.symbols if symbol in used and symbol not in case.at]

    def _seeded_points(self, case: Case) -> list[Point]:
        return self.claim.domain.samples(self._effort.points if self._varied(case) else 1, vary_constants=True)

    def _values(self, case: Case, samples: Iterable[Point]) -> Iterator[tuple[Point, Number, Number]]:
        """Each point at which the quantity exists, with the printed and the derived value."""
        printed, used = self._written_out(case.printed), self._used(case)
        at = {symbol: self._written_out(value) for symbol, value in case.at.items()}
        for sample in samples:
            # As a counterexample prints them, and not as the nearest floats.
            point = {symbol: mp.mpf(f"{float(value):.12g}") for symbol, value in sample.items()}
            point |= dict(zip(at, precise.values(list(at.values()), point), strict=True))
            model_point = {symbol: value for symbol, value in point.items() if symbol != PSI}
            roots = {symbol: find(model_point) for symbol, find in self.roots.items() if symbol in used}
            theirs, ours = precise.values([printed, self.derived], point | roots)
            if mp.isfinite(ours) and (mp.isfinite(theirs) or not printed.has(operators.Operator)):
                yield point, theirs, ours
