"""Which parameters hold only for suction in kPa, although they have no unit: the c of log10(psi) - c, for one.

A change of unit scales suction and every parameter that has a unit. If that changes the curve, the difference must be
made up by something else: by constants in the formula such as 1e6 kPa, which does no harm, or by parameters.
"""

from collections.abc import Sequence

import numpy as np
import sympy as sp
from sympy import Expr

from ..language.spec import Spec
from ..maths import constants, operations, precise
from ..maths.algebra import PSI
from ..maths.operations import Operation
from ..maths.precise import Point, mp

_SUCTIONS = np.geomspace(0.021, 9e5, 28)  # more than there can be parameters and constants to solve for
_NEVER_A_SUCTION = (0, 1, 2, sp.S.Half)  # as the size of a number in a formula
_EXACT = 1e-7  # of the change to be made up


def tied_to_kilopascals(spec: Spec) -> set[Expr]:
    unitless = [variable.symbol for variable in spec.domain.variables if variable.power == 0]
    formula, numbers = _with_numbers_as_symbols(constants.written_out(spec.formula))
    tied: set[Expr] = set()
    for sample in spec.domain.ordinary_samples(2):
        powers = {variable.symbol: precise.value(variable.power, sample) for variable in spec.domain.variables}
        point = sample | numbers
        change = _change(formula, point, powers | {PSI: 1})
        if not change.any():
            continue
        by_number = [_change(formula, point, {number: 1}) for number in numbers]
        if _makes_up(change, by_number):
            continue
        by_parameter = {symbol: _change(formula, point, {symbol: 1}) for symbol in unitless}
        if not _makes_up(change, [*by_number, *by_parameter.values()]):
            return set(unitless)  # as in log(1 + psi), where the 1 is 1 kPa
        for symbol in unitless:
            others = [column for other, column in by_parameter.items() if other != symbol]
            if not _makes_up(change, [*by_number, *others]):
                tied.add(symbol)
    return tied


def _with_numbers_as_symbols(formula: Expr) -> tuple[Expr, Point]:
    """Whole powers and the base of log10 stay as they are."""
    symbols: dict[Expr, Expr] = {}

    def replaced(node: Expr) -> Expr:
        if node.is_Rational and abs(node) not in _NEVER_A_SUCTION:
            return sp.sign(node) * symbols.setdefault(abs(node), sp.Symbol(f"_number{len(symbols)}", positive=True))
        if isinstance(node, Operation):
            node = node.func(*map(replaced, node.args))
            return node.of_formula(replaced(node.formula))
        if node.is_Pow:
            return replaced(node.base) ** node.exp
        return node.func(*map(replaced, node.args)) if node.args and node != sp.log(10) else node

    with_symbols = replaced(formula)
    return with_symbols, {symbol: precise.value(number, {}) for number, symbol in symbols.items()}


def _change(formula: Expr, point: Point, powers: Point) -> np.ndarray:
    """How fast the curve changes at each suction, when each symbol is scaled by its power of one factor."""
    step = mp.mpf("1e-18")
    noise = operations.noise(formula)
    changes = []
    for psi in _SUCTIONS:
        here = {**point, PSI: precise.number(psi)}
        moved = here | {symbol: here[symbol] * (1 + step) ** power for symbol, power in powers.items()}
        change = (precise.value(formula, moved) - precise.value(formula, here)) / step
        changes.append(float(change) if abs(change) > max(1e-14, noise) else 0.0)  # which NaN is not
    return np.array(changes)


def _makes_up(change: np.ndarray, columns: Sequence[np.ndarray]) -> bool:
    """Whether some combination of the columns is the change."""
    matrix = np.reshape([column / np.linalg.norm(column) for column in columns if column.any()], (-1, len(change))).T
    weights = np.linalg.lstsq(matrix, change)[0]
    return bool(np.linalg.norm(matrix @ weights - change) <= _EXACT * np.linalg.norm(change))
