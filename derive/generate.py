"""The driver: spec → derive → stabilise and emit → verify."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from .backends.numpy import emit, verify
from .kernels import contents
from .language import spec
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
    derivation = derive(model)
    with budget.for_one_model():
        text = emit.module(derivation, contents.kernels(derivation))
    module = verify.load(model.name, text)
    return Compiled(derivation, text, module, (*model.cautions, *verify.doubts(derivation, module)))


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


def package(compiled: list[Compiled]) -> dict[str, str]:
    """The files of the output folder, by name."""
    specs = [one.derivation.spec for one in compiled]
    return emit.package({model.name: one.text for model, one in zip(specs, compiled, strict=True)}, specs)
