"""The driver: language → symbolic → kernels → backend, and then a check of what came out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from types import ModuleType

from .audit import second_opinion
from .backends.numpy import emit, verify, verify_conductivity
from .kernels import conduction, contents
from .language import exports, methods, spec
from .language.document import SpecError
from .maths import budget
from .symbolic.derivation import Derivation, derive


@dataclass(frozen=True)
class Compiled:
    derivation: Derivation
    text: str
    module: ModuleType
    doubts: tuple[str, ...]
    """A unit that the formula contradicts, or an evaluator that is less accurate than promised."""


def compile_spec(model: spec.Spec) -> Compiled:
    """If a drawing contradicts the air-entry value, a surer method takes over. If none is left, the spec is refused."""
    derivation = derive(model)
    while True:
        with budget.for_one_model():
            kernels = contents.of_model(derivation)
        with budget.for_one_model():
            of_conductivity = conduction.of_model(derivation)
        text = emit.model_module(derivation, kernels, of_conductivity)
        module = verify.load(model.name, text)
        if derivation.conduction and not verify_conductivity.closed_forms_hold(derivation, module):
            derivation = replace(derivation, conduction=derivation.conduction.without_closed_forms())
            continue
        objection = second_opinion.objection(derivation, module) if model.tangent else None
        if objection is None:
            doubts = (*verify.doubts(derivation, module), *verify_conductivity.doubts(derivation, module))
            return Compiled(derivation, text, module, (*model.cautions, *doubts))
        if (surer := derivation.with_a_surer_inflection()) is None:
            raise model.place.error(f"the air-entry value cannot be trusted: {objection}; narrow the fit ranges")
        derivation = surer


def compile_folder(folder: Path, report: Callable[[Compiled], None]) -> list[Compiled]:
    """Compile every spec in a folder, and `report` each as it is done."""
    specs = spec.read_folder(folder)
    if not specs:
        raise SpecError(f"{folder}: no .yaml file is in this folder")
    compiled = []
    for model in specs:
        compiled.append(compile_spec(model))
        report(compiled[-1])
    return compiled


def package(compiled: Sequence[Compiled]) -> dict[str, str]:
    """The files of the output folder, by name."""
    specs = [model.derivation.spec for model in compiled]
    return emit.package({model.derivation.spec.name: model.text for model in compiled}, specs)


def method_files() -> dict[str, str]:
    """The further files of the built-in package: the formulas of the papers' methods, and of the exports."""
    files = emit.exports_file(exports.read_folder(spec.built_in_folder() / "exports"))
    for method in methods.read_folder(spec.built_in_folder() / "methods"):
        files |= emit.method_file(method, contents.of_method(method))
    return files
