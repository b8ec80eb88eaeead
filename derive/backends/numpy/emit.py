"""Turn derivations into the text of a Python package."""

import dataclasses
import itertools
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path, PurePath
from typing import Any

from sympy import Expr

from ... import templating
from ...kernels import flow
from ...kernels.arrange import Arranger
from ...kernels.conduction import ConductionKernels, of_built_in_theories
from ...kernels.tree import Kernel, routines_in
from ...language import model, theories
from ...language.domain import Variable
from ...language.exports import Target
from ...language.methods import Method
from ...language.priors import Priors
from ...language.spec import Named
from ...symbolic import inverses
from ...symbolic.derivation import Derivation
from ..folder import header
from . import printer

_TEXT_WIDTH = 112
_TIE = "\N{NO-BREAK SPACE}"


def model_module(derivation: Derivation, kernels: Mapping[str, Kernel], conduction: ConductionKernels | None) -> str:
    spec = derivation.spec
    derived = {parameter.name: parameter for parameter in derivation.parameters}
    declarations = {
        variable.name: _declaration(derived.get(variable.name, variable.parameter), variable)
        for variable in spec.domain_with_given.variables
    }
    usual = flow.without_cutoff(derivation, kernels, conduction) if conduction else None
    every_kernel = [*kernels.values(), *(conduction.kernels if conduction else ()), *filter(None, [usual])]
    routines = routines_in(every_kernel)
    return render(
        "model.py.jinja",
        f"{spec.name}.py",
        source=_plain_name(spec.place.file),
        spec=spec,
        derivation=derivation,
        kernels=kernels,
        names=list(derived),
        signature=_signature(derivation.parameters),
        declarations=declarations,
        target=inverses.target(spec).name,
        at_zero=_limits_at_zero(kernels),
        conduction=conduction,
        usual=usual,
        further=theories.further(derivation.conduction.theories.values(), derived) if derivation.conduction else {},
        keywords={name: theories.unused(name, derived) for name in ("theory", "tortuosity", "cutoff")},
        routines=routines,
        modules=_modules_used([*every_kernel, *(kernel for routine in routines for kernel in routine.kernels)]),
    )


@cache
def theories_module() -> str:
    built = of_built_in_theories()
    modules = _modules_used(kernel for theory in built for kernel in theory.kernels)
    return render("theories.py.jinja", "_theories.py", theories=built, modules=modules)


def method_file_name(method: Method) -> str:
    """It is private: only the runtime calls it."""
    return f"_method_{method.name}.py"


def method_module(method: Method, kernels: Sequence[Kernel]) -> str:
    file = method_file_name(method)
    return render("method.py.jinja", file, method=method, kernels=kernels, modules=_modules_used(kernels))


def exports_file(targets: Sequence[Target]) -> dict[str, str]:
    """Private too."""
    return {"_exports.py": render("exports.py.jinja", "_exports.py", targets=targets)}


def priors_file(priors: Priors) -> dict[str, str]:
    return {"_priors.py": render("priors.py.jinja", "_priors.py", priors=priors)}


def shared_files(models: Sequence[Named]) -> dict[str, str]:
    """What a self-contained package holds besides the modules of its models, by name."""
    files = {"__init__.py": render("package.py.jinja", "__init__.py", specs=models)}
    files["_theories.py"] = theories_module()
    support = Path(__file__).with_name("support").glob("_[!_]*.py")
    originals = {path.name: path for path in sorted(support)} | {"_model.py": Path(model.__file__)}
    for name, original in originals.items():
        text = original.read_text(encoding="utf-8")
        files[name] = f"{header(name)}, as a copy of the compiler's own. Do not edit.\n{text}"
    return files


def render(template: str, file: str, **context: Any) -> str:
    environment = templating.environment(__package__)
    environment.filters |= {
        "literal": literal,
        "docstring": _docstring,
        "comment": _comment,
        "declaration": lambda variable: _declaration(variable.parameter, variable),
        "keywords": lambda values: ", ".join(f"{name}={value}" for name, value in values.items()),
        "of_values": _of_values,
        "code": printer.code,
        "python": printer.python_name,
    }
    return environment.get_template(template).render(context, header=header(file))


def _limits_at_zero(kernels: Mapping[str, Kernel]) -> dict[str, str]:
    """For four kernels, the code that stands for their limits at zero suction: constants, or else a function."""
    if "value_at_zero" not in kernels:
        names = ("value", "derivatives", "log_derivatives", "gradient")
        return {name: f"partial(_safe.trend_limit, _{name})" for name in names}

    def known(limit: Kernel) -> str:
        return _tuple(map(printer.code, limit.results)) if limit.is_constant else f"_{limit.name}"

    series = kernels.get("series")
    if series is None:
        derivatives = "partial(_safe.with_known_value, _value_at_zero, _derivatives)"
    elif series.is_constant and len(series.results) == 1:
        derivatives = f"({printer.code(series.results[0])}, 0, 0)"
    else:
        derivatives = "partial(_safe.series_limits, _series)"
    return {
        "value": known(kernels["value_at_zero"]),
        "derivatives": derivatives,
        "log_derivatives": "(0, 0)",  # or the curve would have no finite value there
        "gradient": known(kernels["gradient_at_zero"]),
    }


def _signature(parameters: Sequence[model.Parameter]) -> list[str]:
    """The arguments of a public function. Constants at the end of the list may be left out."""
    optional = list(itertools.takewhile(lambda parameter: parameter.default is not None, reversed(parameters)))
    return [
        f"{printer.python_name(parameter.name)}: ArrayLike"
        + (f" = {parameter.default!r}" if parameter in optional else "")
        for parameter in parameters
    ]


def _modules_used(kernels: Iterable[Kernel]) -> set[str | None]:
    return {printer.module_of(node) for kernel in kernels for node in kernel.nodes()}


def _declaration(parameter: model.Parameter, variable: Variable) -> str:
    """The call that makes the `Parameter`, without the arguments that keep their default."""
    arguments = [literal(parameter.name)]
    for field in dataclasses.fields(parameter)[1:]:
        value = getattr(parameter, field.name)
        if callable(value):
            arguments.append(f"{field.name}=lambda values: {_of_values(variable.power)}")
        elif value != field.default:
            arguments.append(f"{field.name}={literal(value)}")
    return f"Parameter({', '.join(arguments)})"


def _of_values(formula: Expr) -> str:
    """Code that takes each name from the mapping `values`."""
    return printer.code(Arranger()(formula), lambda name: f'values["{name}"]')


def literal(value: Any) -> str:
    """Python's text for a string, a number, a truth value or a tuple of those."""
    if isinstance(value, str):
        return f'"{_escaped(value)}"'
    if isinstance(value, tuple):
        return _tuple(map(literal, value))
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _tuple(items: Iterable[str]) -> str:
    items = list(items)
    return f"({items[0]},)" if len(items) == 1 else f"({', '.join(items)})"


def _escaped(text: str) -> str:
    """A spec's text as the inside of a double-quoted string, where it cannot become code."""

    def escape(character: str) -> str:
        if character == '"':
            return '\\"'
        return character if character.isprintable() and character != "\\" else repr(character)[1:-1]

    return "".join(map(escape, text))


def _docstring(text: str) -> str:
    return "\n".join(map(_escaped, textwrap.wrap(text, _TEXT_WIDTH)))


def _comment(formula: str) -> str:
    """A line breaks only outside the brackets."""
    depths = itertools.accumulate((character == "(") - (character == ")") for character in formula)
    tied = "".join(
        _TIE if character == " " and depth else character for character, depth in zip(formula, depths, strict=True)
    )
    lines = textwrap.wrap(tied, _TEXT_WIDTH, break_long_words=False, break_on_hyphens=False)
    return "# " + "\n#     ".join(lines).replace(_TIE, " ")


def _plain_name(file: str) -> str:
    """A file's name is a user's text too, and it goes into a comment."""
    return re.sub(r"[^A-Za-z0-9_.-]", "_", PurePath(file).name)
