"""Typed routines of plain statements. They are all that a backend for a compiled language has to print."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

Type = str
"""bool, int, float, wide or floats, or else the name of a record, which starts with a capital."""
Scope = Literal["public", "model", "shared"]
"""What is shared is the same for every model."""


@dataclass(frozen=True)
class Expression:
    """One of these, by its `kind`:

    literal: the number or truth value `what`;        variable: the one named `what`;
    operation: the operator `what`, as in Python;     choice: the second operand if the first holds, or else the third;
    primitive, call: the function named `what`;       field: the part `what` of a wide number or a record;
    item: of an array, counted from 0;                list: an array of the operands;
    record: one with the operands as its fields, or with none a blank one.
    """

    kind: Literal["literal", "variable", "operation", "choice", "primitive", "call", "field", "item", "list", "record"]
    type: Type
    what: str | float = ""
    operands: tuple["Expression", ...] = ()

    def parts(self) -> Iterator["Expression"]:
        yield self
        for operand in self.operands:
            yield from operand.parts()


@dataclass(frozen=True)
class Statement:
    """One of these, by its `kind`:

    assign: the first of the `values` to the variable `name`, or to the item or field of it that is the second;
    if, while: on the one value;      for: `name` from the first value up to the second, which is left out;
    return: the one value;            break.
    """

    kind: Literal["assign", "if", "while", "for", "return", "break"]
    values: tuple[Expression, ...] = ()
    name: str = ""
    body: tuple["Statement", ...] = ()
    otherwise: tuple["Statement", ...] = ()


@dataclass(frozen=True)
class Argument:
    name: str
    type: Type
    default: float | None = None
    is_option: bool = False
    """Whether Python takes it by keyword only. A language with no optional arguments leaves it at its default."""
    is_filled: bool = False
    """Whether it is a record that the routine writes, and so no input."""


@dataclass(frozen=True)
class Field:
    name: str
    type: Type
    length: int = 0
    """Of an array."""


@dataclass(frozen=True)
class Record:
    name: Type
    summary: str
    fields: tuple[Field, ...]
    scope: Scope


def is_record(kind: Type) -> bool:
    return kind[0].isupper()


@dataclass(frozen=True)
class Routine:
    """A function. It is pure unless it fills a record."""

    name: str
    summary: str
    arguments: tuple[Argument, ...]
    result: Type
    variables: dict[str, Type]
    body: tuple[Statement, ...]
    scope: Scope

    def statements(self) -> Iterator[Statement]:
        return within(self.body)

    def expressions(self) -> Iterator[Expression]:
        return (part for statement in self.statements() for value in statement.values for part in value.parts())

    def calls(self) -> set[str]:
        return {str(part.what) for part in self.expressions() if part.kind == "call"}


@dataclass(frozen=True)
class Module:
    """Each record and each routine comes after those that it uses."""

    records: tuple[Record, ...]
    routines: tuple[Routine, ...]


def within(body: Sequence[Statement]) -> Iterator[Statement]:
    for statement in body:
        yield statement
        yield from within((*statement.body, *statement.otherwise))


def names_read(body: Sequence[Statement]) -> set[str]:
    parts = (part for statement in within(body) for value in statement.values for part in value.parts())
    return {str(part.what) for part in parts if part.kind == "variable"}
