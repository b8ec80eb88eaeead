"""The driver: language → symbolic → kernels → backend, and then a check of what came out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from types import ModuleType
from typing import NamedTuple

from . import properties, workers
from .audit import pages, second_opinion
from .backends.c import printer as c
from .backends.fortran import printer as fortran
from .backends.manifest import Entry
from .backends.numpy import emit, loading, stride, verify, verify_conductivity
from .backends.portable import source as portable
from .backends.portable.expressions import UnknownFunction
from .kernels import conduction, retention
from .kernels.conduction import ConductionKernels
from .kernels.methods import kernels_of_method
from .kernels.tree import Kernel
from .language import exports, files, methods, priors, spec
from .language.files import Source
from .maths import budget
from .symbolic.derivation import Derivation, derive


@dataclass(frozen=True)
class Compiled:
    derivation: Derivation
    kernels: Mapping[str, Kernel]
    conduction: ConductionKernels | None
    text: str
    module: ModuleType
    doubts: tuple[str, ...]
    """Such as a unit that the formula contradicts, a K/Ks that is not 1 when saturated, or a loss of accuracy."""


class Product(NamedTuple):
    """What is kept of one model. It is plain data, which pickles."""

    entry: Entry
    text: str
    reference: str


@workers.seldom_collecting()
def compile_spec(model: spec.Spec) -> Compiled:
    """If a drawing contradicts the air-entry value, a surer method takes over. If none is left, the spec is refused.

    Likewise, quadrature takes over from the closed forms of conductivity if it contradicts one of them.
    """
    derivation = derive(model)
    while True:
        with budget.for_one_model():
            kernels = retention.of_model(derivation)
        with budget.for_one_model():
            of_conductivity = conduction.of_model(derivation)
        text, module = _in_numpy(derivation, kernels, of_conductivity)
        if derivation.may_march:
            derivation = replace(derivation, stride=stride.longest_safe(derivation, module))
            text, module = _in_numpy(derivation, kernels, of_conductivity)
        if derivation.conduction and not verify_conductivity.closed_forms_hold(derivation, module):
            derivation = replace(derivation, conduction=derivation.conduction.without_closed_forms())
            continue
        objection = second_opinion.objection(derivation, module) if model.tangent else None
        if objection and (surer := derivation.with_a_surer_inflection()):
            derivation = surer
            continue
        if objection and objection.is_at_defaults:
            advice = "give 'fit' ranges that leave such values out"
            raise model.place.error(f"the air-entry value cannot be trusted: {objection.words}; {advice}")
        doubts = [*model.cautions, *verify.doubts(derivation, module), *verify_conductivity.doubts(derivation, module)]
        if objection:
            doubts.append(f"with other values of its constants, the air-entry value can be wrong: {objection.words}")
        return Compiled(derivation, kernels, of_conductivity, text, module, tuple(doubts))


def _in_numpy(
    derivation: Derivation, kernels: Mapping[str, Kernel], of_conductivity: ConductionKernels | None
) -> tuple[str, ModuleType]:
    text = emit.model_module(derivation, kernels, of_conductivity)
    return text, loading.load(derivation.spec.name, text, emit.theories_module())


def product(source: Source, language: str, with_reference: bool) -> Product:
    """Whatever the language, the kernels are first checked as numpy."""
    model = spec.read(*source)
    compiled = compile_spec(model)
    entry = Entry(model.name, [*model.aliases], model.title, compiled.derivation.notes, [*compiled.doubts])
    return Product(entry, text_in(language, compiled), pages.section(compiled.derivation) if with_reference else "")


def text_in(language: str, compiled: Compiled) -> str:
    if language == "numpy":
        return compiled.text
    model, printer = compiled.derivation.spec, {"c": c, "fortran": fortran}[language]
    try:
        return printer.module(model, portable.of_model(compiled.derivation, compiled.kernels, compiled.conduction))
    except UnknownFunction as function:
        raise model.place.error(f"this formula needs {function}, which only the numpy output has") from None


def shared_files(
    models: Sequence[Entry], language: str, are_built_in: bool, intact: Mapping[str, str]
) -> dict[str, str]:
    """The files of an output folder that belong to no one model. Those that are `intact` are not derived again."""
    if language != "numpy":
        return {}
    shared = emit.shared_files(models)
    if are_built_in:
        shared |= emit.exports_file(exports.read_folder(files.built_in_folder() / "exports"))
        shared |= emit.priors_file(priors.built_in())
        shared |= properties.built_in_file()
        for method in methods.read_folder(files.built_in_folder() / "methods"):
            name = emit.method_file_name(method)
            shared[name] = intact.get(name) or emit.method_module(method, kernels_of_method(method))
    return shared


def reference_page(models: Sequence[Entry], sections: Mapping[str, str]) -> str:
    return pages.reference({model.name: model.title for model in models}, sections)


def warm_up() -> None:
    """Derive a small model, which loads the parts of sympy that load themselves only when they are first needed."""
    compile_spec(spec.read("{name: m, formula: 1/(1 + psi/a), parameters: {a: {unit: kPa, above: 0}}}", "m"))
