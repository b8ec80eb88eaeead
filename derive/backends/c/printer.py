"""Print a model's routines as one header of C99."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from ... import fingerprint, templating
from ...language.spec import Spec
from ..folder import header
from ..portable import lowering, printing
from ..portable.statements import Expression, Routine, Statement

_WIDTH = 118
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
    volatile wchar_t while xor xor_eq atan2 ae_wide ae_pair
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
    routines = lowering.lower(source, _PRIMITIVES)
    functions = _function_names(spec.name, routines)
    printers = [_Routine(routine, functions) for routine in routines]
    return (
        templating.environment(__package__)
        .get_template("model.h.jinja")
        .render(
            header=header(f"{spec.name}.h"),
            name=spec.name,
            introduction=printing.comment(printing.introduction(spec), "//"),
            public=[printer for printer in printers if printer.routine.scope == "public"],
            shared=[printer for printer in printers if printer.routine.scope == "shared"],
            own=[printer for printer in printers if printer.routine.scope != "shared"],
        )
    )


def _function_names(model: str, routines: Sequence[Routine]) -> dict[str, str]:
    """Several headers may meet in one file, so only shared routines go without the model's name."""
    names: dict[str, str] = {}
    for scope, prefix in (("public", f"{model}_"), ("model", f"{model}__"), ("shared", "ae_")):
        own = [routine.name for routine in routines if routine.scope == scope]
        spellings = printing.distinct(own, lambda name: False)
        names |= {name: prefix + spelling.removeprefix("public_") for name, spelling in spellings.items()}
    return names


class _Expressions(printing.ExpressionPrinter):
    operators = _OPERATORS
    primitives = _PRIMITIVES

    def literal(self, value: Expression) -> str:
        return repr(value.what) if value.type == "float" else str(int(value.what))

    def compound(self, value: Expression, operands: list[str]) -> str:
        match value.kind:
            case "choice":
                return "({} ? {} : {})".format(*operands)
            case "field":
                return f"{operands[0]}.{value.what}"
            case "item":
                return "{}[{}]".format(*operands)
        return "{0}" if set(operands) == {"0.0"} and len(operands) > 1 else f"{{{', '.join(operands)}}}"


class _Routine:
    def __init__(self, routine: Routine, functions: Mapping[str, str]) -> None:
        def is_taken(name: str) -> bool:
            return name in _RESERVED or name in functions.values() or bool(_LIKE_A_MACRO.fullmatch(name))

        self.routine = routine
        self._names = printing.distinct([*(own.name for own in routine.arguments), *routine.variables], is_taken)
        self._code = _Expressions(self._names, functions)
        self._assignments = Counter(own.name for own in routine.statements() if own.kind == "assign")
        self._declared: set[str] = set()

    @property
    def summary(self) -> list[str]:
        return printing.comment(self.routine.summary, "//") if self.routine.summary else []

    @property
    def signature(self) -> str:
        arguments = [
            f"{_TYPES[argument.type]} {self._names[argument.name]}".replace("* ", "*")
            for argument in self.routine.arguments
            if not argument.is_option
        ]
        name = self._code.functions[self.routine.name]
        line = f"static inline {_TYPES[self.routine.result]} {name}({', '.join(arguments) or 'void'})"
        return "\n".join(printing.wrapped(line, _WIDTH))

    @property
    def definition(self) -> str:
        self._declared = set()
        options = [argument for argument in self.routine.arguments if argument.is_option]
        lines = [f"const double {self._names[option.name]} = {option.default!r};" for option in options]
        lines += self._block(self.routine.body)
        body = [piece for line in lines for piece in printing.wrapped(f"    {line}", _WIDTH)]
        summary = [] if self.routine.scope == "public" else self.summary
        return "\n".join([*summary, self.signature, "{", *body, "}"])

    @property
    def guard(self) -> str:
        """Headers of two releases that differ in a shared routine then clash, and do not mix in silence."""
        return f"AE_{fingerprint.digest(self.definition)[:12].upper()}"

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
                yield f"{name}[{values[1]}] = {values[0]};"
            case "assign":
                yield f"{self._target(statement)} = {values[0]};"
            case "return":
                yield f"return {values[0]};"
            case "break":
                yield "break;"
            case _:
                is_counted = statement.kind == "for"
                control = f"int {name} = {values[0]}; {name} < {values[1]}; {name}++" if is_counted else values[0]
                yield f"{statement.kind} ({control}) {{"
                yield from (f"    {line}" for line in self._block(statement.body))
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
        return f"{constant}{_TYPES[value.type]} {name}"
