"""What the printers of C and Fortran have in common: names, comments, and the brackets of an expression."""

import itertools
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from pathlib import PurePath

from ...language.model import Parameter
from ...language.spec import Spec
from .statements import Expression

_COMMENT_WIDTH = 110
_SIGN, _ATOM = 7, 8
_BINDING = {"or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "*": 6, "/": 6, "//": 6}
"""How tightly each operator holds. A comparison has 4."""


def distinct(
    names: Iterable[str], is_taken: Callable[[str], bool], longest: int = 200, fold: Callable[[str], str] = str
) -> dict[str, str]:
    """A spelling for each name that is not taken, and that differs from the others even after `fold`."""
    spellings: dict[str, str] = {}
    used: set[str] = set()
    for name in names:
        stem = name.replace(".", "_").replace("__", "_").strip("_")[:longest] or "count"
        variants = itertools.chain([stem, f"{stem}_"], (f"{stem}_{number}_" for number in itertools.count(2)))
        spellings[name] = next(own for own in variants if fold(own) not in used and not is_taken(own))
        used.add(fold(spellings[name]))
    return spellings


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
        spec.note,
        spec.reference,
    ]
    return "\n\n".join(filter(None, paragraphs))


def _described(parameter: Parameter) -> str:
    return ", ".join(filter(None, [f"{parameter.name}: {parameter.domain}", parameter.unit, parameter.description]))


class ExpressionPrinter(ABC):
    """For one routine. `variables` and `functions` give the spelling of each."""

    operators: Mapping[str, str]
    """Where they differ from Python's."""
    primitives: Mapping[str, str]
    """A format for each."""

    def __init__(self, variables: Mapping[str, str], functions: Mapping[str, str]) -> None:
        self.variables, self.functions = variables, functions

    @abstractmethod
    def literal(self, value: Expression) -> str: ...

    @abstractmethod
    def compound(self, value: Expression, operands: list[str]) -> str:
        """A choice, a field, an item or a list, as one atom."""

    def __call__(self, value: Expression, needed: int = 0) -> str:
        text, binding = self._printed(value)
        return text if binding >= needed else f"({text})"

    def _printed(self, value: Expression) -> tuple[str, int]:
        if value.kind == "operation":
            return self._operation(value)
        if value.kind == "literal":
            text = self.literal(value)
            return text, _BINDING["-"] if text.startswith("-") else _ATOM
        if value.kind == "variable":
            return self.variables[str(value.what)], _ATOM
        operands = [self(operand) for operand in value.operands]
        if value.kind == "primitive":
            return self.primitives[str(value.what)].format(*operands), _ATOM
        if value.kind == "call":
            return f"{self.functions[str(value.what)]}({', '.join(operands)})", _ATOM
        return self.compound(value, operands), _ATOM

    def _operation(self, value: Expression) -> tuple[str, int]:
        operator = str(value.what)
        binding, spelling = _BINDING.get(operator, 4), self.operators.get(operator, operator)
        if len(value.operands) == 1:
            # A sign counts as a sum, since Fortran allows none after another operator.
            return f"{spelling}{self(value.operands[0], _SIGN)}", binding
        left, right = value.operands
        if left.type == "bool" and operator == "!=":
            return f"{self(left, _ATOM)} {self.operators['differs']} {self(right, _ATOM)}", 0
        # C compilers ask for brackets round an `and` within an `or`.
        least = 3 if operator == "or" and left.what != "or" else binding
        is_signed = left.type != "bool" and binding == _BINDING["*"] and self(left).startswith("-")
        if is_signed and (left.kind == "literal" or len(left.operands) == 1 or _BINDING.get(str(left.what)) == binding):
            return f"{self(left)} {spelling} {self(right, binding + 1)}", _BINDING["-"]
        return f"{self(left, least)} {spelling} {self(right, max(binding + 1, 3))}", binding


def wrapped(line: str, width: int, mark: str = "") -> list[str]:
    """A line of code, broken at a space or else after a bracket. Each piece but the last ends with the `mark`."""
    indent = " " * (len(line) - len(line.lstrip()) + 4)
    pieces = []
    while len(line) > width:
        end = max(line.rfind(" ", len(indent) + 1, width + 1), 0) or line.rfind("(", len(indent), width) + 1
        if not end:
            break
        pieces.append(line[:end] + mark)
        line = indent + line[end:].lstrip()
    return [*pieces, line]
