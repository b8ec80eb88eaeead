"""Give short names to the parts that recur in some formulas, and to those that make one too long for a line."""

import itertools
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

import sympy as sp
from sympy import Expr

from ..maths.algebra import PSI
from ..maths.constants import Constant
from .tidying import length, polished

_LEAST_NAMED = 4  # signs, as in log(e + u)
_LEAST_PLAIN = 7  # for mere arithmetic, which is read at a glance
_WORTH_A_NAME = 9  # signs that a name must save in all, for the reader who has to remember it
_LINE = 42  # signs, which are about a hundred characters
_OF_SUCTION, _CONSTANT = "uvwyz", "ABCDGH"


class Names:
    """For formulas that are read together. `varying` are the names that depend on suction."""

    def __init__(
        self,
        formulas: Sequence[Expr],
        taken: Collection[str],
        varying: Collection[str],
        already_defined: Collection[str],
    ) -> None:
        self._constants = _constants_in(formulas)
        self._of_constants = {
            symbol: polished(constant.written_out.xreplace(self._constants))
            for constant, symbol in self._constants.items()
            if str(symbol) not in already_defined
        }
        every = [*(formula.xreplace(self._constants) for formula in formulas), *self._of_constants.values()]
        self._uses = _uses(every)
        self._varying = {PSI, *map(sp.Symbol, varying)}
        taken = {*taken, *(str(symbol) for formula in every for symbol in formula.free_symbols)}
        self._unused = {True: _letters(_OF_SUCTION, taken), False: _letters(_CONSTANT, taken)}
        self._symbols: dict[Expr, Expr] = {}
        self._not_yet_said: dict[Expr, Expr] = {}
        self._done: dict[Expr, Expr] = {}

    def introduced(self, formula: Expr) -> tuple[Expr, dict[Expr, Expr]]:
        """The formula with names, and those of them that no earlier one had. Each uses only the names before it."""
        short = self._shortened(formula.xreplace(self._constants))
        return short, dict(self._new_in(short))

    def _new_in(self, formula: Expr) -> Iterator[tuple[Expr, Expr]]:
        for symbol in sorted(formula.free_symbols, key=lambda symbol: (len(str(symbol)), str(symbol))):
            if symbol in self._of_constants:
                self._not_yet_said[symbol] = self._shortened(self._of_constants.pop(symbol))
            if symbol in self._not_yet_said:
                part = self._not_yet_said.pop(symbol)
                yield from self._new_in(part)
                yield symbol, part

    def _shortened(self, formula: Expr) -> Expr:
        """The formula with names for its parts. Only the whole may have pieces."""
        if isinstance(formula, sp.Piecewise):
            return sp.Piecewise(
                *((self._part(value), self._part(when)) for value, when in formula.args), evaluate=False
            )
        return self._done[formula] if formula in self._done else self._with_parts_named(formula)

    def _with_parts_named(self, node: Expr) -> Expr:
        parts = [self._part(part) for part in node.args]
        while sum(map(length, parts)) > _LINE:
            longest = max(parts, key=length)
            if (node.is_Add or node.is_Mul) and len(parts) > 2 and length(longest) < _LINE / 3:
                half = len(parts) // 2
                parts[half:] = [self._named(self._with_parts_named(node.func(*parts[half:])))]
            elif length(longest) > _LEAST_NAMED and isinstance(longest, Expr):
                parts[parts.index(longest)] = self._named(longest)
            else:
                break
        return node if tuple(parts) == node.args else node.func(*parts)

    def _part(self, node: Expr) -> Expr:
        if node not in self._done:
            if isinstance(node, sp.Piecewise):
                self._done[node] = self._named(self._shortened(node))
            else:
                short = self._with_parts_named(node)
                self._done[node] = self._named(short) if self._is_worth_a_name(short, self._uses[node]) else short
        return self._done[node]

    def _is_worth_a_name(self, node: Expr, uses: int) -> bool:
        if not isinstance(node, Expr) or _is_in_denominator(node) or node.is_number:
            return False
        least = _LEAST_NAMED if node.has(sp.Function) else _LEAST_PLAIN
        return length(node) >= least and (uses - 1) * length(node) >= _WORTH_A_NAME

    def _named(self, node: Expr) -> Expr:
        """A divisor stays one, and a sign stays outside."""
        if _is_in_denominator(node):
            return self._named(node.base) ** node.exp
        if node.is_Mul and node.could_extract_minus_sign():
            return -self._named(-node)
        if node.is_Symbol:
            return node
        if node not in self._symbols:
            varies = bool(node.free_symbols & self._varying)
            symbol = self._symbols[node] = sp.Symbol(next(self._unused[varies]))
            self._not_yet_said[symbol] = node
            self._varying |= {symbol} if varies else set()
        return self._symbols[node]


def _constants_in(formulas: Sequence[Expr]) -> dict[Expr, Expr]:
    """A large formula keeps some parts whole, and their derivatives too. Each gets the symbol of its own name."""
    found: dict[Expr, Expr] = {}
    waiting = list(formulas)
    while waiting:
        for constant in waiting.pop().atoms(Constant) - found.keys():
            if constant.args == constant.symbols:  # any other prints itself in full
                found[constant] = sp.Symbol(type(constant).__name__)
            waiting.append(constant.written_out)
    return found


def _is_in_denominator(node: Expr) -> bool:
    return bool(node.is_Pow and node.exp.is_negative)


def _uses(formulas: Sequence[Expr]) -> Counter[Expr]:
    """In how many different places each part stands. Those inside a part that recurs count only once."""
    uses: Counter[Expr] = Counter()
    waiting = list(formulas)
    while waiting:
        node = waiting.pop()
        uses[node] += 1
        if uses[node] == 1 or length(node) < _LEAST_NAMED or _is_in_denominator(node):
            waiting += node.args
    return uses


def _letters(letters: str, taken: Collection[str]) -> Iterator[str]:
    numbered = (f"{letters[0]}_{number}" for number in itertools.count(1))
    return (name for name in itertools.chain(letters, numbered) if name not in taken)
