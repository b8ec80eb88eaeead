"""Print a model's routines as one header of C99."""

import itertools
import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

from ... import fingerprint, templating
from ...language.spec import Spec
from ..folder import header
from ..portable import lowering, printing
from ..portable.statements import Argument, Expression, Module, Record, Routine, Statement, is_record

_WIDTH = 118
_SHORT = _WIDTH - 12  # a line that still fits when it is indented
_TYPES = {"bool": "int", "int": "int", "float": "double", "wide": "ae_wide", "floats": "const double *"}
_OPERATORS = {"and": "&&", "or": "||", "not": "!", "//": "/", "differs": "!="}
_AS_NAMED = "exp log sqrt erf erfc sin cos tan tanh asin acos atan asinh acosh atanh expm1 log1p"
_PRIMITIVES = {
    **{name: name + "({})" for name in _AS_NAMED.split()},
    "abs": "fabs({})",
    "atan2": "atan2({}, {})",
    "rounded": "round({})",
    "scaled": "ldexp({}, {})",
    "binary_exponent": "(ilogb({}) + 1)",
    "int": "(int)({})",
    "float": "(double)({})",
    "pair": "ae_pair({}, {})",
    "infinity": "HUGE_VAL",
    "nan": "(double)NAN",
}
# Those of C and of C++, and the lower-case macros of the standard headers and of gcc.
_KEYWORDS = """
    alignas alignof and and_eq asm assert auto bitand bitor bool break case catch char char8_t char16_t char32_t class
    co_await co_return co_yield compl complex concept const const_cast consteval constexpr constinit continue decltype
    default delete do double dynamic_cast else enum errno explicit export extern fabs false far float for friend goto
    i386 if ilogb imaginary inline int ldexp linux long math_errhandling mutable namespace near new noexcept noreturn
    not not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires restrict return
    round short signed sizeof small static static_assert static_cast stderr stdin stdout struct sun switch template this
    thread_local throw true try typedef typeid typename typeof typeof_unqual union unix unsigned using virtual void
    volatile wchar_t while xor xor_eq atan2 ae_wide ae_pair ae_result
"""
_HEADERS = """
    alloca assert complex ctype endian errno features fenv float inttypes iso646 limits locale math setjmp signal
    stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string strings tgmath threads time uchar
    unistd wchar wctype
"""
_RESERVED = frozenset([*_KEYWORDS.split(), *_AS_NAMED.split()])
_LIKE_A_MACRO = re.compile(r"I|M_\w*[^_]|[A-Z]{2}\w*[^_]|[LP]_tmp\w*[^_]")


def module(spec: Spec, source: str) -> str:
    """`source` is the model as `portable.source` writes it."""
    if spec.name.lower() in _HEADERS.split():
        raise spec.place.error(f"{spec.name}.h would hide a header of C itself; give the model another name")
    lowered = lowering.lower(source, _PRIMITIVES)
    functions = _function_names(spec.name, lowered)
    fields = {
        own.name: printing.distinct((field.name for field in own.fields), _is_reserved) for own in lowered.records
    }
    printers = [_Routine(routine, functions, fields) for routine in lowered.routines]
    public = [printer for printer in printers if printer.routine.scope == "public"]
    public.sort(key=lambda printer: printing.rank(printer.routine))
    private = [printer for printer in printers if printer.routine.scope != "public"]
    called = {name for printer in public for name in printer.routine.calls()}
    return (
        templating.environment(__package__)
        .get_template("model.h.jinja")
        .render(
            header=header(f"{spec.name}.h"),
            name=spec.name,
            introduction=printing.comment(printing.introduction(spec), "//"),
            records=[_Record(record, functions, fields[record.name]) for record in lowered.records],
            public=public,
            called=[printer for printer in private if printer.routine.name in called],
            own=[printer for printer in private if printer.routine.scope == "model"],
            shared=[printer for printer in private if printer.routine.scope == "shared"],
        )
    )


def _function_names(model: str, lowered: Module) -> dict[str, str]:
    """Of records too. Several headers may meet in one file, so only what is shared goes without the model's name."""
    names: dict[str, str] = {}
    for scope, prefix in (("public", f"{model}_"), ("model", f"{model}__"), ("shared", "ae_")):
        own = [routine.name for routine in lowered.routines if routine.scope == scope]
        spellings = printing.distinct(own, lambda name: False)
        names |= {name: prefix + spelling.removeprefix("public_") for name, spelling in spellings.items()}
        names |= {record.name: prefix + record.name.lower() for record in lowered.records if record.scope == scope}
    return names


def _is_reserved(name: str) -> bool:
    return name in _RESERVED or bool(_LIKE_A_MACRO.fullmatch(name))


def _guard(definition: str) -> str:
    """Headers of two releases that differ in a shared definition then clash, and do not mix in silence."""
    return f"AE_{fingerprint.digest(definition)[:12].upper()}"


class _Record:
    def __init__(self, record: Record, types: Mapping[str, str], fields: Mapping[str, str]) -> None:
        lines = [*printing.comment(record.summary, "//"), "typedef struct {"]
        for kind, group in itertools.groupby(record.fields, lambda field: field.type):
            names = (fields[field.name] + (f"[{field.length}]" if field.length else "") for field in group)
            spelled = "double" if kind == "floats" else _TYPES.get(kind) or types[kind]
            lines += printing.wrapped(f"    {spelled} {', '.join(names)};", _WIDTH)
        self.definition = "\n".join([*lines, f"}} {types[record.name]};"])
        self.guard = _guard(self.definition) if record.scope == "shared" else None


class _Expressions(printing.ExpressionPrinter):
    operators = _OPERATORS
    primitives = _PRIMITIVES
    pointers: Collection[str] = ()
    """The records that the routine was given."""

    def passed(self, value: Expression) -> str:
        return f"&{self(value)}" if is_record(value.type) and not self._is_pointer(value) else self(value)

    def _is_pointer(self, value: Expression) -> bool:
        return value.kind == "variable" and value.what in self.pointers

    def literal(self, value: Expression) -> str:
        return repr(value.what) if value.type == "float" else str(int(value.what))

    def compound(self, value: Expression, operands: list[str]) -> str:
        match value.kind:
            case "choice":
                return "({} ? {} : {})".format(*operands)
            case "field":
                return operands[0] + ("->" if self._is_pointer(value.operands[0]) else ".") + self.field(value)
            case "record" if not operands:
                return "AE_BLANK"
            case "item":
                return "{}[{}]".format(*operands)
        return (
            "{0}"
            if value.kind == "list" and set(operands) == {"0.0"} and len(operands) > 1
            else f"{{{', '.join(operands)}}}"
        )


class _Routine:
    def __init__(self, routine: Routine, functions: Mapping[str, str], fields: printing.Fields) -> None:
        def is_taken(name: str) -> bool:
            return _is_reserved(name) or name in functions.values()

        self.routine = routine
        self._names = printing.distinct([*(own.name for own in routine.arguments), *routine.variables], is_taken)
        self._code = _Expressions(self._names, functions, fields)
        self._code.pointers = [own.name for own in routine.arguments if is_record(own.type)]
        self._assignments = Counter(own.name for own in routine.statements() if own.kind == "assign")
        self._declared: set[str] = set()

    @property
    def summary(self) -> list[str]:
        return printing.comment(self.routine.summary, "//") if self.routine.summary else []

    @property
    def signature(self) -> str:
        arguments = [
            f"{self._passed_type(argument)} {self._names[argument.name]}".replace("* ", "*")
            for argument in self.routine.arguments
            if not argument.is_option
        ]
        name = self._code.functions[self.routine.name]
        line = f"static inline {self._type(self.routine.result)} {name}({', '.join(arguments) or 'void'})"
        return "\n".join(printing.wrapped(line, _WIDTH))

    @property
    def definition(self) -> str:
        self._declared = set()
        options = [argument for argument in self.routine.arguments if argument.is_option]
        lines = [f"const double {self._names[option.name]} = {option.default!r};" for option in options]
        lines += self._block(self.routine.body)
        summary = [] if self.routine.scope == "public" else self.summary
        if len(lines) == 1 and len(short := f"{self.signature} {{ {lines[0]} }}") <= _WIDTH:
            return "\n".join([*summary, short])
        body = [piece for line in lines for piece in printing.wrapped(f"    {line}", _WIDTH)]
        return "\n".join([*summary, self.signature, "{", *body, "}"])

    @property
    def guard(self) -> str:
        return _guard(self.definition)

    def _type(self, kind: str) -> str:
        return _TYPES.get(kind) or self._code.functions[kind]

    def _passed_type(self, argument: Argument) -> str:
        if not is_record(argument.type):
            return _TYPES[argument.type]
        return f"{'' if argument.is_filled else 'const '}{self._type(argument.type)} *"

    def _block(self, body: Sequence[Statement]) -> Iterator[str]:
        """A variable is declared where it is first assigned, and lasts to the end of that block."""
        outside = set(self._declared)
        for statement in body:
            yield from self._statement(statement)
        self._declared = outside

    def _statement(self, statement: Statement) -> Iterator[str]:
        values = [self._code(value) for value in statement.values]
        name = self._names.get(statement.name)
        match statement.kind:
            case "assign" if len(values) == 2:
                yield f"{values[1]} = {values[0]};"
            case "assign" if statement.name in self._code.pointers:
                yield f"*{name} = {values[0]};"
            case "assign":
                yield f"{self._target(statement)} = {values[0]};"
            case "return" if statement.values[0].kind == "record":
                yield f"const {self._type(statement.values[0].type)} ae_result = {values[0]};"
                yield "return ae_result;"
            case "return":
                yield f"return {values[0]};"
            case "break":
                yield "break;"
            case _:
                is_counted = statement.kind == "for"
                control = f"int {name} = {values[0]}; {name} < {values[1]}; {name}++" if is_counted else values[0]
                body = list(self._block(statement.body))
                short = f"{statement.kind} ({control}) {' '.join(body)}"
                if len(body) == 1 and not (statement.otherwise or statement.body[0].body) and len(short) < _SHORT:
                    yield short
                    return
                yield f"{statement.kind} ({control}) {{"
                yield from (f"    {line}" for line in body)
                if statement.otherwise:
                    yield "} else {"
                    yield from (f"    {line}" for line in self._block(statement.otherwise))
                yield "}"

    def _target(self, statement: Statement) -> str:
        name, [value] = self._names[statement.name], statement.values
        if statement.name in self._declared:
            return name
        self._declared.add(statement.name)
        constant = "const " if self._assignments[statement.name] == 1 else ""
        if value.kind == "list":
            return f"{constant}double {name}[{len(value.operands)}]"
        return f"{constant}{self._type(value.type)} {name}"
