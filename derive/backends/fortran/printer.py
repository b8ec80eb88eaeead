"""Print a model's routines as one module of Fortran 2008."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ... import templating
from ...language.spec import Spec
from ..folder import header
from ..portable import lowering, printing
from ..portable.statements import Argument, Expression, Record, Routine, Statement, is_record

_WIDTH = 118
_SHORT = _WIDTH - 10  # a line that still fits when it is indented
_LONGEST_STEM = 56  # of the 63 characters allowed, which leaves room to tell two apart
_TYPES = {"bool": "logical", "int": "integer", "float": "real(dp)", "wide": "type(wide)", "floats": "real(dp)"}
_OPERATORS = {"and": ".and.", "or": ".or.", "not": ".not. ", "//": "/", "!=": "/=", "differs": ".neqv."}
_AS_NAMED = "exp log sqrt abs int erf erfc sin cos tan tanh asin acos atan asinh acosh atanh"
_PRIMITIVES = {
    **{name: name + "({})" for name in _AS_NAMED.split()},
    "atan2": "atan2({}, {})",
    "rounded": "anint({})",
    "scaled": "scale({}, {})",
    "binary_exponent": "exponent({})",
    "float": "real({}, dp)",
    "pair": "wide({}, {})",
    "from_bits": "transfer({}_int64, 1.0_dp)",
}
# Fortran has no reserved words, but a name hides whatever else has it.
_OTHERS_USED = "atan2 anint scale exponent real transfer merge present wide dp int64 real64 iso_fortran_env"
_RESERVED = frozenset([*_AS_NAMED.split(), *_OTHERS_USED.split()])
_OF_GNU = {"second"}  # gfortran warns of a function that hides this one of its own


def module(spec: Spec, source: str) -> str:
    """`source` is the model as `portable.source` writes it."""
    lowered = lowering.lower(source, _PRIMITIVES)
    routines = sorted(lowered.routines, key=printing.rank)
    public = [routine.name for routine in routines if routine.scope == "public"]
    # A module hides an intrinsic function of its own name. So a model named tanh only passes on an inner module.
    is_hiding = spec.name.lower() in _RESERVED
    inner = f"{spec.name}_routines" if is_hiding else spec.name

    taken = _RESERVED | {inner.lower()}
    public_records = {record.name: record.name.lower() for record in lowered.records if record.scope == "public"}
    functions = _apart(public_records | {name: name.removeprefix("public_") for name in public}, taken)
    # Callers may name the arguments, so it is a private routine that gives way to one.
    arguments = {own.name.strip("_") for routine in routines if routine.name in public for own in routine.arguments}
    private = {routine.name: routine.name for routine in routines if routine.name not in public}
    private |= {record.name: f"{record.name.lower()}_type" for record in lowered.records if record.scope != "public"}
    functions |= _apart(private, taken | _OF_GNU | {name.lower() for name in (*functions.values(), *arguments)})
    fields = {
        own.name: _apart({field.name: field.name for field in own.fields}, frozenset()) for own in lowered.records
    }
    return (
        templating.environment(__package__)
        .get_template("model.f90.jinja")
        .render(
            header=header(f"{spec.name}.f90"),
            name=spec.name,
            inner=inner,
            introduction=printing.comment(printing.introduction(spec), "!"),
            public=[functions[name] for name in (*public_records, *public)],
            records=[_record(record, functions, fields[record.name]) for record in lowered.records],
            definitions=[_Routine(routine, functions, fields, taken).definition for routine in routines],
        )
    )


def _apart(stems: Mapping[str, str], taken: frozenset[str]) -> dict[str, str]:
    """For each name, a spelling of its stem that is free in any case of letters."""
    spellings = printing.distinct(stems.values(), lambda name: name.lower() in taken, _LONGEST_STEM, str.lower)
    return {name: spellings[stem] for name, stem in stems.items()}


def _type(kind: str, names: Mapping[str, str]) -> str:
    return _TYPES.get(kind) or f"type({names[kind]})"


def _record(record: Record, names: Mapping[str, str], fields: Mapping[str, str]) -> str:
    """Each field starts at zero, so that the type's name with no arguments gives a blank one."""
    lines = [f"type :: {names[record.name]}"]
    for kind, group in itertools.groupby(record.fields, lambda field: field.type):
        blank = f"{names[kind]}()" if is_record(kind) else ".false." if kind == "bool" else "0"
        parts = (fields[own.name] + (f"(0:{own.length - 1})" if own.length else "") + f" = {blank}" for own in group)
        lines.append(f"  {_type(kind, names)} :: {', '.join(parts)}")
    lines.append(f"end type {names[record.name]}")
    return "\n".join([*printing.comment(record.summary, "  !"), *_fitted(lines)])


def _fitted(lines: Iterable[str]) -> list[str]:
    """Indented as within the module, and no longer than a line may be."""
    return [piece for line in _indented(lines) for piece in printing.wrapped(line, _WIDTH, " &")]


class _Expressions(printing.ExpressionPrinter):
    operators = _OPERATORS
    primitives = _PRIMITIVES

    def literal(self, value: Expression) -> str:
        if value.type == "bool":
            return ".true." if value.what else ".false."
        return f"{value.what!r}_dp" if value.type == "float" else str(value.what)

    def compound(self, value: Expression, operands: list[str]) -> str:
        match value.kind:
            case "choice":
                return "merge({1}, {2}, {0})".format(*operands)
            case "field":
                return f"{operands[0]}%{self.field(value)}"
            case "record":
                return f"{self.functions[value.type]}({', '.join(operands)})"
            case "item":
                return "{}({})".format(*operands)
        return operands[0] if len(set(operands)) == 1 else f"[{', '.join(operands)}]"


class _Routine:
    def __init__(
        self, routine: Routine, functions: Mapping[str, str], fields: printing.Fields, taken: frozenset[str]
    ) -> None:
        kinds = (routine.result, *routine.variables.values(), *(argument.type for argument in routine.arguments))
        called = {functions[name] for name in (*routine.calls(), *filter(is_record, kinds))}
        taken |= {name.lower() for name in (*called, functions[routine.name])}
        self._routine = routine
        self._optional = [own for own in routine.arguments if own.default is not None and routine.scope == "public"]
        # An optional argument keeps its name for the caller, and is copied into a variable.
        names = [*(own.name for own in routine.arguments), *routine.variables, *map(_copy, self._optional), "_answer"]
        self._names = _apart({name: name for name in names}, taken)
        copies = {argument.name: self._names[_copy(argument)] for argument in self._optional}
        self._code = _Expressions(self._names | copies, functions, fields)

    @property
    def definition(self) -> str:
        routine, name = self._routine, self._code.functions[self._routine.name]
        arguments = ", ".join(self._names[argument.name] for argument in routine.arguments)
        is_pure = not any(argument.is_filled for argument in routine.arguments)
        kind = ("elemental " if routine.scope == "public" else "pure ") if is_pure else ""
        lines = [
            f"{kind}function {name}({arguments}) result({self._names['_answer']})",
            *_indented([*self._declarations(), *self._defaults(), *self._block(routine.body, is_last=True)]),
            f"end function {name}",
        ]
        summary = printing.comment(routine.summary, "  !") if routine.summary else []
        return "\n".join([*summary, *_fitted(lines)])

    def _declarations(self) -> Iterator[str]:
        groups: dict[str, list[str]] = {}
        for argument in self._routine.arguments:
            attributes = (
                f"{_type(argument.type, self._code.functions)}, intent({'out' if argument.is_filled else 'in'})"
            )
            attributes += ", optional" if argument in self._optional else ""
            shape = "(0:)" if argument.type == "floats" else ""
            groups.setdefault(attributes, []).append(self._names[argument.name] + shape)
        assignments = (own for own in self._routine.statements() if own.kind == "assign")
        lists = {own.name: own.values[0] for own in assignments if own.values[0].kind == "list"}
        variables = {"_answer": self._routine.result, **self._routine.variables}
        for name, kind in (variables | dict.fromkeys(map(_copy, self._optional), "float")).items():
            shape = f"(0:{len(lists[name].operands) - 1})" if name in lists else ""
            groups.setdefault(_type(kind, self._code.functions), []).append(self._names[name] + shape)
        return (f"{attributes} :: {', '.join(names)}" for attributes, names in groups.items())

    def _defaults(self) -> Iterator[str]:
        for argument in self._optional:
            given, copy = self._names[argument.name], self._names[_copy(argument)]
            yield f"{copy} = {argument.default!r}_dp"
            yield f"if (present({given})) {copy} = {given}"

    def _block(self, body: Sequence[Statement], is_last: bool = False) -> Iterator[str]:
        """`is_last` says that nothing follows it, so that it need not end in `return`."""
        for place, statement in enumerate(body, 1):
            yield from self._statement(statement, is_last and place == len(body))

    def _statement(self, statement: Statement, is_last: bool) -> Iterator[str]:
        values = [self._code(value) for value in statement.values]
        name = self._names.get(statement.name)
        match statement.kind:
            case "assign":
                yield f"{values[1] if len(values) == 2 else name} = {values[0]}"
            case "return":
                yield f"{self._names['_answer']} = {values[0]}"
                yield from [] if is_last else ["return"]
            case "break":
                yield "exit"
            case "if":
                body = list(self._block(statement.body, is_last))
                is_simple = len(statement.body) == 1 and not (statement.otherwise or statement.body[0].body)
                short = f"if ({values[0]}) " + (body[0] if len(body) == 1 else f"then; {'; '.join(body)}; end if")
                if is_simple and len(short) < _SHORT:
                    yield short
                    return
                yield f"if ({values[0]}) then"
                yield from _indented(body)
                if statement.otherwise:
                    yield from ["else", *_indented(self._block(statement.otherwise, is_last))]
                yield "end if"
            case _:
                is_counted = statement.kind == "for"
                yield f"do {name} = {values[0]}, {values[1]} - 1" if is_counted else f"do while ({values[0]})"
                yield from [*_indented(self._block(statement.body)), "end do"]


def _copy(argument: Argument) -> str:
    return f"_{argument.name}_in_use"


def _indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" for line in lines]
