"""Give each expression of the Python subset its type, and resolve its calls. Wide arithmetic becomes calls too."""

import ast
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, NamedTuple, Protocol

from .statements import Expression, Record, Routine, Type, is_record

STATIC = ("Function", "Curve")
"""The annotations of arguments that are known when the code is generated."""

_TYPES: dict[str, Type] = {"bool": "bool", "int": "int", "float": "float", "Wide": "wide", "Floats": "floats"}
_WIDENING: list[Type] = ["bool", "int", "float", "wide"]
_OPERATORS: dict[Any, str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.FloorDiv: "//",
    ast.And: "and",
    ast.Or: "or",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "==",
    ast.NotEq: "!=",
}
_OF_WIDE = {"+": "wide_sum", "-": "wide_difference", "*": "wide_product", "/": "wide_quotient"}
_PRIMITIVES: dict[str, tuple[tuple[Type, ...], Type]] = {
    "scaled": (("float", "int"), "float"),
    "binary_exponent": (("float",), "int"),
    "int": (("float",), "int"),
    "pair": (("float", "float"), "wide"),
    "from_bits": (("int",), "float"),
}
"""The types of the arguments and of the result, where they are not all floats."""


class UnknownFunction(Exception):
    pass


@dataclass(frozen=True)
class Definition:
    """A function, a class or a constant."""

    name: str
    node: Any
    is_shared: bool

    def __str__(self) -> str:
        return self.name.strip("_")

    @property
    def function(self) -> ast.FunctionDef:
        assert isinstance(self.node, ast.FunctionDef), self.name
        return self.node

    def members(self) -> dict[str, "Definition"]:
        found = {}
        for node in self.node.body:
            match node:
                case ast.FunctionDef(name) | ast.ClassDef(name):
                    found[name] = Definition(f"{self.name}.{name}" if self.name else name, node, self.is_shared)
                case ast.Assign([ast.Name(name)], value):
                    found[name] = Definition(name, value, self.is_shared)
        return found


class Signature(NamedTuple):
    annotations: dict[str, str]
    defaults: dict[str, float]
    options: list[str]

    @classmethod
    def of(cls, function: ast.FunctionDef) -> "Signature":
        usual, options = function.args.args, function.args.kwonlyargs
        pairs = [*zip(reversed(usual), reversed(function.args.defaults), strict=False)]
        defaults = [*pairs, *zip(options, function.args.kw_defaults, strict=True)]
        return cls(
            {argument.arg: ast.unparse(argument.annotation or ast.Name("float")) for argument in (*usual, *options)},
            {argument.arg: float(ast.literal_eval(default)) for argument, default in defaults if default},
            [argument.arg for argument in options],
        )


class Program(Protocol):
    definitions: Mapping[str, Definition]
    built_in: Collection[str]

    def routine(self, definition: Definition, static: Mapping[str, Definition], is_wide: bool) -> Routine: ...

    def record(self, name: Type) -> Record: ...


def annotated(annotation: ast.expr | None, real: Type) -> Type:
    name = ast.unparse(annotation) if annotation else "float"
    return real if name == "Real" else _TYPES.get(name, name)


def as_type(value: Expression, wanted: Type, lowered: "Expressions") -> Expression:
    """A number is widened where it must be, but never narrowed unasked."""
    if value.type == wanted:
        return value
    if (value.type, wanted) == ("int", "float"):
        is_literal = value.kind == "literal"
        return _literal(float(value.what)) if is_literal else Expression("primitive", "float", "float", (value,))
    if value.type in ("int", "float") and wanted == "wide":
        return lowered.call("widen", [value])
    raise TypeError(f"a {value.type} cannot stand for a {wanted}: {value}")


def _literal(value: Any) -> Expression:
    return Expression("literal", _TYPES[type(value).__name__], value)


class Expressions:
    """Those of one function. `types` are of its variables, and grow as it is read."""

    def __init__(self, program: Program, static: Mapping[str, Definition], types: Mapping[str, Type]) -> None:
        self._program, self._static, self._types = program, static, types

    def __call__(self, node: ast.expr) -> Expression:
        value = self._any(node)
        return self(value.node) if isinstance(value, Definition) else value

    def call(self, function: str | Definition, given: Sequence[Any]) -> Expression:
        definitions = self._program.definitions
        name = function if isinstance(function, str) else function.name
        definition = definitions.get(name) if isinstance(function, str) else function
        if definition and isinstance(definition.node, ast.ClassDef):
            return self._record(name, given)
        signature = Signature.of(definition.function) if definition else None
        kinds = signature.annotations.values() if signature else ["float"] * len(given)
        given_wide = [kind for kind, value in zip(kinds, given, strict=True) if getattr(value, "type", None) == "wide"]
        needs_narrowing, is_wide = "float" in given_wide, "Real" in given_wide

        if needs_narrowing:
            if counterpart := definitions.get(f"wide_{name}"):
                return self.call(counterpart, given)
            narrowed = [self.call("narrow", [value]) if value.type == "wide" else value for value in given]
            return as_type(self.call(function, narrowed), "wide", self)
        if definition is None or signature is None or name in self._program.built_in:
            return self._primitive(name, given)

        by_name = dict(zip(signature.annotations, given, strict=True))
        static = {own: value for own, value in by_name.items() if signature.annotations[own] in STATIC}
        routine = self._program.routine(definition, static, is_wide)
        passed = tuple(as_type(by_name[argument.name], argument.type, self) for argument in routine.arguments)
        return Expression("call", routine.result, routine.name, passed)

    def _record(self, name: Type, given: Sequence[Expression]) -> Expression:
        fields = self._program.record(name).fields if given else ()
        values = (as_type(value, field.type, self) for value, field in zip(given, fields, strict=True))
        return Expression("record", name, "", tuple(values))

    def _field(self, whole: Expression, name: str) -> Expression:
        if not is_record(whole.type):
            return Expression("field", "float", name, (whole,))
        [field] = (field for field in self._program.record(whole.type).fields if field.name == name)
        return Expression("field", field.type, name, (whole,))

    def _primitive(self, name: str, given: Sequence[Expression]) -> Expression:
        if name not in self._program.built_in:
            raise UnknownFunction(name)
        of_floats: tuple[Type, ...] = tuple("float" for _ in given)
        kinds, result = _PRIMITIVES.get(name, (of_floats, "float"))
        passed = tuple(as_type(value, kind, self) for value, kind in zip(given, kinds, strict=True))
        return Expression("primitive", result, name, passed)

    def _any(self, node: ast.expr) -> Expression | Definition:
        match node:
            case ast.Constant(value):
                return _literal(value)
            case ast.Name(name) if name in self._types:
                return Expression("variable", self._types[name], name)
            case ast.Name(name):
                return self._static.get(name) or self._program.definitions[name]
            case ast.Attribute(owner, name):
                whole = self._any(owner)
                if isinstance(whole, Definition):
                    return whole.members()[name]
                return self._field(whole, name)
            case ast.Subscript(array, index):
                return Expression("item", "float", "", (self(array), self(index)))
            case ast.List(items):
                return Expression("list", "floats", "", tuple(as_type(self(item), "float", self) for item in items))
            case ast.BinOp(ast.List(items), ast.Mult(), count):
                return self(ast.List(items * int(self(count).what)))
            case ast.BinOp(left, operator, right):
                return self._arithmetic(_OPERATORS[type(operator)], self(left), self(right))
            case ast.UnaryOp(ast.Not(), operand):
                return Expression("operation", "bool", "not", (self(operand),))
            case ast.UnaryOp(ast.USub(), operand):
                return self._negative(self(operand))
            case ast.BoolOp(operator, operands):
                return self._logic(_OPERATORS[type(operator)], operands)
            case ast.Compare(left, operators, others):
                sides = [self(side) for side in (left, *others)]
                tests = map(self._comparison, (_OPERATORS[type(own)] for own in operators), sides, sides[1:])
                return reduce(lambda one, other: Expression("operation", "bool", "and", (one, other)), tests)
            case ast.IfExp(test, chosen, otherwise):
                sides = self._alike(self(chosen), self(otherwise))
                return Expression("choice", sides[0].type, "", (self(test), *sides))
            case ast.Call(function, arguments):
                return self.call(self._callee(function), [self._argument(argument) for argument in arguments])
        raise NotImplementedError(ast.unparse(node))

    def _callee(self, node: ast.expr) -> str | Definition:
        """No variable is a function, so a parameter cannot hide one."""
        found = self._static.get(node.id, node.id) if isinstance(node, ast.Name) else self._any(node)
        assert not isinstance(found, Expression)
        return found

    def _argument(self, node: ast.expr) -> Expression | Definition:
        value = self._any(node)
        is_a_constant = isinstance(value, Definition) and isinstance(value.node, ast.expr)
        return self(node) if is_a_constant else value

    def _alike(self, *values: Expression, least: Type = "bool") -> list[Expression]:
        widest = max(least, *(value.type for value in values), key=_WIDENING.index)
        return [as_type(value, widest, self) for value in values]

    def _arithmetic(self, operator: str, left: Expression, right: Expression) -> Expression:
        operands = self._alike(left, right, least="float" if operator == "/" else "int")
        if operands[0].type == "wide":
            return self.call(_OF_WIDE[operator], operands)
        return Expression("operation", operands[0].type, operator, tuple(operands))

    def _negative(self, value: Expression) -> Expression:
        if value.kind == "literal":
            assert not isinstance(value.what, str)
            return _literal(-value.what)
        if value.type == "wide":
            return self.call("wide_negative", [value])
        return Expression("operation", value.type, "-", (value,))

    def _comparison(self, operator: str, left: Expression, right: Expression) -> Expression:
        operands = self._alike(left, right)
        if operands[0].type == "wide":
            difference = left if right == _literal(0) else self.call("wide_difference", operands)
            operands = [self.call("sign_of", [difference]), _literal(0.0)]
        return Expression("operation", "bool", operator, tuple(operands))

    def _logic(self, operator: str, nodes: Sequence[ast.expr]) -> Expression:
        """What follows an operand that settles it is not even read, so it may name what this model lacks."""
        operands = []
        for node in nodes:
            operand = self(node)
            if operand.kind != "literal":
                operands.append(operand)
            elif operand.what == (operator == "or"):
                return operand
        if not operands:
            return _literal(operator == "and")
        return reduce(lambda one, other: Expression("operation", "bool", operator, (one, other)), operands)
