"""Write a model in the subset of Python that `lowering` reads."""

import keyword
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from ... import templating
from ...kernels import flow, fusing, tree
from ...kernels.conduction import ConductionKernels, of_built_in_theories
from ...kernels.tree import Call, Chain, Choice, Constant, Kernel, Name, Negative, Node, Number, WholePower, names_in
from ...language import theories
from ...language.model import Parameter
from ...symbolic import inverses
from ...symbolic.derivation import Derivation
from . import checks

_CONSTANTS = {"pi": "3.141592653589793", "e": "2.718281828459045", "infinity": "infinity()", "nan": "nan()"}
_ONE_OUTPUT = {"derivatives": ("second", 2), "tangent": ("inflection", 0)}
"""Of these kernels only one output is wanted: its name and its place."""


def of_model(derivation: Derivation, kernels: Mapping[str, Kernel], conduction: ConductionKernels | None) -> str:
    kernels = dict(kernels)
    for whole, (name, place) in _ONE_OUTPUT.items():
        if whole in kernels:
            kernels[name] = _narrowed(kernels.pop(whole), name, place)
    applied = [*of_built_in_theories(), *filter(None, [conduction.own])] if conduction else []
    of_conduction = [kernel for curve in conduction.curves for kernel in curve.kernels] if conduction else []
    of_conduction += [kernel for theory in applied for kernel in theory.kernels]
    routines = tree.routines_in([*kernels.values(), *of_conduction])
    of_routines = [kernel for routine in routines for kernel in routine.kernels]
    names = [parameter.name for parameter in derivation.parameters]

    environment = templating.environment(__package__)
    environment.filters |= {
        "code": _code,
        "code_with": _code_with_fields,
        "name": _name,
        "checks": lambda kernel: _all_of([*checks.of_arguments(kernel), *checks.of_steps(kernel)]),
        "step_checks": lambda kernel: _all_of(checks.of_steps(kernel)),
        "names_read": _names_read,
        "within": _within_domains,
        "format_as": lambda value, pattern: pattern % value,
    }
    return environment.get_template("model.py.jinja").render(
        derivation=derivation,
        spec=derivation.spec,
        kernels=kernels,
        every_kernel=[*kernels.values(), *of_conduction, *of_routines],
        routines=routines,
        conduction=conduction,
        theories=applied,
        further_of=theories.further([built.theory for built in applied], names),
        flow=flow.for_solver(derivation, kernels, conduction) if conduction else None,
        target=inverses.target(derivation.spec).name,
        options={name: theories.unused(name, names) for name in ("tortuosity", "cutoff")},
    )


def _narrowed(kernel: Kernel, name: str, place: int) -> Kernel:
    """The kernel of one output."""
    needed = set(names_in(kernel.results[place]))
    for step in reversed(kernel.steps):
        needed |= names_in(step.value) if step.name in needed else set()
    steps = tuple(step for step in kernel.steps if step.name in needed)
    textbook = tuple(form for form in kernel.textbook if form.startswith(f"{_code(kernel.results[place])} ="))
    return replace(kernel, name=name, steps=steps, results=(kernel.results[place],), textbook=textbook)


def _name(name: str) -> str:
    return f"{name}_" if keyword.iskeyword(name) else name


def _code(node: Node) -> str:
    """With every bracket, since this text is only parsed again."""
    match node:
        case Number(value):
            return repr(float(value))
        case Constant(name):
            return _CONSTANTS[name]
        case Name(name):
            return _name(name)
        case Negative(operand):
            return f"(-{_code(operand)})"
        case Chain((first, *others), operators):
            rest = (f" {operator} {_code(operand)}" for operator, operand in zip(operators, others, strict=True))
            return f"({_code(first)}{''.join(rest)})"
        case WholePower(base, exponent):
            return f"squared({_code(base)})" if exponent == 2 else f"whole_power({_code(base)}, {exponent})"
        case Call(function, arguments, tree.Routine()):
            return f"_{function}({', '.join(map(_code, arguments))})"
        case Call("times", (decay, factor)):  # where the decay underflows, wide numbers take over
            return _code(decay) if factor == Number(1) else f"({_code(factor)} * {_code(decay)})"
        case Call(function, (argument, Number(order))) if function.endswith("_tail"):
            return f"{function}({_code(argument)}, {int(order)})"
        case Call(function, arguments):
            return f"{'exp' if function == 'decay' else function}({', '.join(map(_code, arguments))})"
        case Choice(condition, chosen, otherwise):
            return f"({_code(chosen)} if {_code(condition)} else {_code(otherwise)})"
    raise NotImplementedError(node)


def _code_with_fields(node: Node, fields: Collection[str]) -> str:
    """For `at`, which finds these names in the soil."""
    names = tuple(names_in(node))
    spelled = [Name(f"_soil.{_name(name)}" if name in fields else name) for name in names]
    return _code(*fusing.applied(Kernel("", names, (), (node,)), *spelled))


def _names_read(pieces: Sequence[flow.Piece]) -> set[str]:
    return {node.name for piece in pieces for node in piece.kernel.nodes() if isinstance(node, Name)}


def _all_of(tests: Sequence[tuple[str, str]]) -> str:
    return " and ".join(f"{test}({_name(name)})" for test, name in tests) or "True"


def _within_domains(parameters: Sequence[Parameter]) -> str:
    conditions = []
    for parameter in parameters:
        name, (has_lowest, has_highest) = _name(parameter.name), parameter.closed
        if parameter.above:
            conditions.append(f"{name} > {parameter.above_times!r} * {_name(parameter.above)}")
        if abs(parameter.lower) < float("inf"):
            conditions.append(f"{name} {'>=' if has_lowest else '>'} {float(parameter.lower)!r}")
        if abs(parameter.upper) < float("inf"):
            conditions.append(f"{name} {'<=' if has_highest else '<'} {float(parameter.upper)!r}")
        if abs(parameter.upper - parameter.lower) == float("inf"):
            conditions.append(f"is_finite({name})")
    return " and ".join(conditions) or "True"
