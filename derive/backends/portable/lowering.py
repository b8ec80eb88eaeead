"""Turn the subset of Python that `library` describes into typed routines, with only what the public ones need."""

import ast
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from .expressions import STATIC, Definition, Expressions, Signature, annotated, as_type
from .statements import (
    Argument,
    Expression,
    Field,
    Module,
    Record,
    Routine,
    Statement,
    Type,
    is_record,
    names_read,
    within,
)


def lower(source: str, built_in: Collection[str]) -> Module:
    """The records and routines of a model. `built_in` are library functions that the language has.

    The model's own records are public, and so are its functions whose names start with `public_`.
    """
    own = _definitions(source, is_shared=False)
    program = _Program(_library() | own, built_in)
    public = [program.routine(own[name], {}, False).name for name in own if name.startswith("public_")]
    needed = set(public)
    for routine in reversed(program.routines.values()):
        if routine.name in needed:
            needed |= routine.calls()
    routines = (routine for routine in program.routines.values() if routine.name in needed)
    return Module(tuple(program.records.values()), tuple(routines))


@cache
def _library() -> dict[str, Definition]:
    found: dict[str, Definition] = {}
    for path in sorted(Path(__file__).with_name("library").glob("[!_]*.py")):
        own = _definitions(path.read_text(encoding="utf-8"), is_shared=True)
        if repeated := found.keys() & own.keys():
            raise ValueError(f"{path.name} defines {repeated} again")
        found |= own
    return found


def _definitions(source: str, is_shared: bool) -> dict[str, Definition]:
    return Definition("", ast.parse(source), is_shared).members()


@dataclass
class _Program:
    definitions: Mapping[str, Definition]
    built_in: Collection[str]

    def __post_init__(self) -> None:
        self.routines: dict[str, Routine] = {}
        self.records: dict[Type, Record] = {}

    def record(self, name: Type) -> Record:
        if name not in self.records:
            definition = self.definitions[name]
            fields = tuple(self._field(node) for node in definition.node.body if isinstance(node, ast.AnnAssign))
            summary = ast.get_docstring(definition.node) or ""
            self.records[name] = Record(name, summary, fields, "shared" if definition.is_shared else "public")
        return self.records[name]

    def _field(self, node: ast.AnnAssign) -> Field:
        kind = annotated(node.annotation, "float")
        if is_record(kind):
            self.record(kind)
        length = len(Expressions(self, {}, {})(node.value).operands) if node.value else 0
        return Field(ast.unparse(node.target), kind, length)

    def routine(self, definition: Definition, static: Mapping[str, Definition], is_wide: bool) -> Routine:
        """The copy of a function for these functions and classes as arguments, and for this meaning of `Real`."""
        name = "_for_".join([f"wide_{definition.name}" if is_wide else definition.name, *map(str, static.values())])
        if name not in self.routines:
            self.routines[name] = _Function(self, definition, static, is_wide).routine(name)
        return self.routines[name]


class _Function:
    def __init__(
        self, program: _Program, definition: Definition, static: Mapping[str, Definition], is_wide: bool
    ) -> None:
        self._definition, self._static = definition, static
        self._real: Type = "wide" if is_wide else "float"
        self._node = definition.function
        self._arguments = list(self._declared(Signature.of(self._node)))
        self._types = {argument.name: argument.type for argument in self._arguments}
        self._result = annotated(self._node.returns, self._real)
        self._lowered = Expressions(program, static, self._types)
        for kind in filter(is_record, (*self._types.values(), self._result)):
            program.record(kind)

    def routine(self, name: str) -> Routine:
        body = _without_unused(self._block(self._node.body), self._filled)
        is_public = name.startswith("public_")
        read = names_read(body)
        assigned = {statement.name for statement in within(body)}
        given = {argument.name for argument in self._arguments}
        is_shared = self._definition.is_shared and all(other.is_shared for other in self._static.values())
        return Routine(
            name=name,
            summary=ast.get_docstring(self._node) or "",
            arguments=tuple(argument for argument in self._arguments if is_public or argument.name in read),
            result=self._result,
            variables={own: kind for own, kind in self._types.items() if own in assigned - given},
            body=body,
            scope="public" if is_public else "shared" if is_shared else "model",
        )

    @property
    def _filled(self) -> set[str]:
        return {argument.name for argument in self._arguments if argument.is_filled}

    def _declared(self, signature: Signature) -> Iterator[Argument]:
        for name, annotation in signature.annotations.items():
            if annotation not in STATIC:
                inner = annotation.removeprefix("Filled[").removesuffix("]")
                kind = annotated(ast.Name(inner), self._real)
                yield Argument(name, kind, signature.defaults.get(name), name in signature.options, inner != annotation)

    def _block(self, nodes: Sequence[ast.stmt]) -> tuple[Statement, ...]:
        body: list[Statement] = []
        for node in nodes:
            body += self._statement(node)
            if body and body[-1].kind == "return":
                break
        return tuple(body)

    def _statement(self, node: ast.stmt) -> Sequence[Statement]:
        match node:
            case ast.Expr(ast.Constant(str())):
                return []
            case ast.Break():
                return [Statement("break")]
            case ast.Return(ast.expr() as value):
                return _returning(self._lowered(value), self._result, self._lowered)
            case ast.Assign([ast.Subscript() | ast.Attribute() as part], value):
                target = self._lowered(part)
                whole = next(own for own in target.parts() if own.kind == "variable")
                values = as_type(self._lowered(value), target.type, self._lowered), target
                return [Statement("assign", values, str(whole.what))]
            case ast.Assign([ast.Name(name)], value):
                return [self._assignment(name, value)]
            case ast.AnnAssign(ast.Name(name), annotation, ast.expr() as value):
                self._types[name] = annotated(annotation, self._real)
                return [self._assignment(name, value)]
            case ast.AugAssign(ast.Name(name), operator, value):
                return [self._assignment(name, ast.BinOp(ast.Name(name), operator, value))]
            case ast.If(test, body, otherwise):
                condition = self._lowered(test)
                if condition.kind == "literal":
                    return self._block(body if condition.what else otherwise)
                return [Statement("if", (condition,), body=self._block(body), otherwise=self._block(otherwise))]
            case ast.While(test, body):
                return [Statement("while", (self._lowered(test),), body=self._block(body))]
            case ast.For(ast.Name(name), ast.Call(ast.Name("range"), limits), body):
                *_, start, stop = map(self._lowered, [ast.Constant(0), *limits])
                if start == stop:
                    return []
                self._types[name] = "int"
                return [Statement("for", (start, stop), name, self._block(body))]
        raise NotImplementedError(f"{self._definition.name}: {ast.unparse(node)}")

    def _assignment(self, name: str, node: ast.expr) -> Statement:
        if any(argument.name == name and not argument.is_filled for argument in self._arguments):
            raise NotImplementedError(f"{self._definition.name} assigns to its argument {name}")
        value = self._lowered(node)
        kind = self._types.setdefault(name, value.type)
        return Statement("assign", (as_type(value, kind, self._lowered),), name)


def _returning(value: Expression, kind: Type, lowered: Expressions) -> tuple[Statement, ...]:
    """A choice between two results becomes an `if`, so that only one is computed."""
    if value.kind != "choice":
        return (Statement("return", (as_type(value, kind, lowered),)),)
    condition, chosen, otherwise = value.operands
    return Statement("if", (condition,), body=_returning(chosen, kind, lowered)), *_returning(otherwise, kind, lowered)


def _without_unused(body: tuple[Statement, ...], filled: set[str]) -> tuple[Statement, ...]:
    """An assignment that nothing reads can go, unless it is to a `filled` record. Compilers would warn of it."""

    def pruned(statements: Sequence[Statement]) -> tuple[Statement, ...]:
        return tuple(
            replace(statement, body=pruned(statement.body), otherwise=pruned(statement.otherwise))
            for statement in statements
            if statement.kind != "assign" or statement.name in read
        )

    read = names_read(body) | filled
    shorter = pruned(body)
    return body if shorter == body else _without_unused(shorter, filled)
