"""Closed-form roots of formulas and of equations. Callers check every root numerically before they use it."""

from collections.abc import Sequence

import sympy as sp
from sympy import Expr

from ..language.files import Place
from ..maths.algebra import PSI, Power, factored, inert, tidy
from ..maths.budget import attempt
from ..maths.isolating import isolate, roots_in_one_part


def zeros(expression: Expr) -> list[dict[Expr, Expr]]:
    """Each closed-form zero of a factor, as the substitution for suction and for the part that was solved for."""

    def search() -> list[dict[Expr, Expr]]:
        powers = (factor.as_base_exp() for factor in sp.Mul.make_args(factored(expression)))
        roots = [root for base, power in powers if power.is_positive for root in roots_in_one_part(base)]
        found = [(part, root, isolate(part, root)) for part, root in roots if root != 0 or not part.is_positive]
        return [
            {part: root, PSI: tidy(psi)} for part, root, psi in found if psi is not None and not psi.has(sp.zoo, sp.nan)
        ]

    return attempt(search) or []


def solve_equations(equations: Sequence[Expr], unknowns: Sequence[Expr], place: Place) -> dict[Expr, Expr]:
    """The values at which every equation is zero.

    Unknowns that appear only inside logarithms are solved for as logarithms, in which products and powers are linear.
    """
    logs = {unknown: sp.Symbol(f"_log_{unknown}", real=True) for unknown in unknowns}

    def split(argument: Expr) -> Expr:
        rest, unknown = argument.as_independent(*logs, as_Add=False)
        return sp.log(rest) + sp.expand_log(sp.log(unknown)).xreplace({sp.log(key): log for key, log in logs.items()})

    in_logs = [equation.replace(sp.log, split) for equation in equations]
    if any(equation.has(*unknowns) for equation in in_logs):
        values = _only_solution(equations, unknowns, place)
        return {unknown: tidy(values[unknown]) for unknown in unknowns}
    values = _only_solution(in_logs, list(logs.values()), place)
    return {unknown: Power(sp.E, factored(values[log])) for unknown, log in logs.items()}


def _only_solution(equations: Sequence[Expr], unknowns: Sequence[Expr], place: Place) -> dict[Expr, Expr]:
    solutions = attempt(lambda: sp.solve(list(equations), list(unknowns), dict=True, simplify=False, check=False))
    if not solutions or len(solutions) != 1 or len(solutions[0]) != len(unknowns):
        raise place.error("sympy finds no single closed-form solution of these equations")
    return {unknown: inert(value) for unknown, value in solutions[0].items()}
