"""What the printers of C and Fortran have in common: names, comments, and the brackets of an expression."""

import itertools
import re
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from pathlib import PurePath

from ...language.model import Parameter
from ...language.spec import Spec
from .statements import Expression, Routine

Fields = Mapping[str, Mapping[str, str]]

_COMMENT_WIDTH = 110
_OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _SIGN, _ATOM = range(1, 9)
_BINDING = {"or": _OR, "and": _AND, "not": _NOT, "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "//": _PRODUCT}
"""How tightly each operator holds."""


def distinct(
    names: Iterable[str], is_taken: Callable[[str], bool], longest: int = 200, fold: Callable[[str], str] = str
) -> dict[str, str]:
    """A spelling for each name that is not taken, and that differs from the others even after `fold`."""
    stems = {name: name.replace(".", "_").replace("__", "_").strip("_")[:longest] or "count" for name in names}
    spellings: dict[str, str] = {}
    used: set[str] = set()
    for name in sorted(stems, key=lambda name: stems[name] != name):  # one that can keep its spelling does
        stem = stems[name]
        variants = itertools.chain([stem, f"{stem}_"], (f"{stem}_{number}_" for number in itertools.count(2)))
        spellings[name] = next(own for own in variants if fold(own) not in used and not is_taken(own))
        used.add(fold(spellings[name]))
    return spellings


def rank(routine: Routine) -> int:
    """In a file, what a solver calls comes first, then the other public functions, the model's own, and the support."""
    if routine.name == "public_at" or routine.name.startswith("public_prepare"):
        return -2 if routine.name == "public_at" else -1
    return ("public", "model", "shared").index(routine.scope)


def comment(text: str, marker: str) -> list[str]:
    """A user's text is among it. A backslash or a trigraph would carry a C comment on to the next line."""
    lines = []
    for line in text.split("\n"):
        harmless = "".join(letter if letter.isprintable() and letter != "\\" else " " for letter in line)
        lines += textwrap.wrap(harmless.replace("??", "? ?").replace("??", "? ?"), _COMMENT_WIDTH) or [""]
    return [f"{marker} {line}".rstrip() for line in lines]


def introduction(spec: Spec) -> str:
    paragraphs = [
        f"{spec.title}, from {PurePath(spec.place.file).name}.",
        f"F = {spec.formula_text}",
        f"F is the {spec.gives.replace('_', ' ')} and psi is suction in kPa. An argument outside its domain gives NaN.",
        "\n".join(_described(variable.parameter) for variable in spec.domain.variables),
        _own_conductivity(spec),
        spec.note,
        spec.reference,
    ]
    return "\n\n".join(filter(None, paragraphs))


def _own_conductivity(spec: Spec) -> str:
    if (theory := spec.conductivity.own) is None:
        return ""
    further = [f"{_described(own.parameter)}, usually {own.parameter.default:g}" for own in theory.parameters.variables]
    return "\n".join([f"By the theory 'own', K/Ks = {theory.formula_text}", *further])


def _described(parameter: Parameter) -> str:
    return ", ".join(filter(None, [f"{parameter.name}: {parameter.domain}", parameter.unit, parameter.description]))


class ExpressionPrinter(ABC):
    """For one routine. The arguments give spellings: `functions` of records too, and `fields` by record."""

    operators: Mapping[str, str]
    """Where they differ from Python's."""
    primitives: Mapping[str, str]
    """A format for each."""

    def __init__(self, variables: Mapping[str, str], functions: Mapping[str, str], fields: Fields) -> None:
        self.variables, self.functions, self.fields = variables, functions, fields

    def field(self, value: Expression) -> str:
        [whole] = value.operands
        return self.fields[whole.type][str(value.what)] if whole.type in self.fields else str(value.what)

    @abstractmethod
    def literal(self, value: Expression) -> str: ...

    @abstractmethod
    def compound(self, value: Expression, operands: list[str]) -> str:
        """A choice, a field, an item, a list or a record, as one atom."""

    def passed(self, value: Expression) -> str:
        """As the argument of a call."""
        return self(value)

    def __call__(self, value: Expression, needed: int = 0) -> str:
        text, binding = self._printed(value)
        return text if binding >= needed else f"({text})"

    def _printed(self, value: Expression) -> tuple[str, int]:
        if value.kind == "operation":
            return self._operation(value)
        if value.kind == "literal":
            text = self.literal(value)
            return text, _SUM if text.startswith("-") else _ATOM
        if value.kind == "variable":
            return self.variables[str(value.what)], _ATOM
        operands = [self(operand) for operand in value.operands]
        if value.kind == "primitive":
            return self.primitives[str(value.what)].format(*operands), _ATOM
        if value.kind == "call":
            return f"{self.functions[str(value.what)]}({', '.join(map(self.passed, value.operands))})", _ATOM
        return self.compound(value, operands), _ATOM

    def _operation(self, value: Expression) -> tuple[str, int]:
        operator = str(value.what)
        binding, spelling = _BINDING.get(operator, _COMPARISON), self.operators.get(operator, operator)
        if len(value.operands) == 1:
            # A sign counts as a sum, since Fortran allows none after another operator.
            return f"{spelling}{self(value.operands[0], _SIGN)}", binding
        left, right = value.operands
        if left.type == "bool" and operator == "!=":
            return f"{self(left, _ATOM)} {self.operators['differs']} {self(right, _ATOM)}", 0
        if binding == _PRODUCT and self._starts_with_a_sign(left):
            return f"{self(left)} {spelling} {self(right, binding + 1)}", _SUM
        # C compilers ask for brackets round an `and` within an `or`.
        least = _NOT if operator == "or" and left.what != "or" else binding
        return f"{self(left, least)} {spelling} {self(right, max(binding + 1, _NOT))}", binding

    def _starts_with_a_sign(self, factor: Expression) -> bool:
        """Such a product needs no brackets round its first factor, but then holds only as tightly as a sum."""
        is_one_term = (
            factor.kind == "literal" or len(factor.operands) == 1 or _BINDING.get(str(factor.what)) == _PRODUCT
        )
        return is_one_term and self(factor).startswith("-")


def wrapped(line: str, width: int, mark: str = "") -> list[str]:
    """A line of code in pieces, each but the last of which ends with the `mark`."""
    indent = " " * (len(line) - len(line.lstrip()) + 4)
    pieces = []
    while len(line) > width and (end := _best_break(line, len(indent) + 1, width)):
        pieces.append(line[:end].rstrip() + mark)
        line = indent + line[end:].lstrip()
    return [*pieces, line]


def _best_break(line: str, first: int, last: int) -> int:
    """After a comma or a logical operator if one is far enough along, or else at a space, or else after a bracket."""
    for pattern, start in (
        (r"(,|&&|\|\||\.and\.|\.or\.) ", max(first, last * 2 // 3)),
        (" (?!{)", first),
        (r"\(", first),
    ):
        ends = [found.end() for found in re.finditer(pattern, line) if start <= found.start() < found.end() <= last]
        if ends:
            return ends[-1]
    return 0
