"""Turn a folder of specs into a package of evaluators. Importing this loads sympy."""

from dataclasses import dataclass
from pathlib import Path

from .._core.errors import InputError
from .._core.modules import built_in_package, compiling
from ..derive import generate
from ..derive.audit import pages
from ..derive.backends import folder
from ..derive.language.spec import built_in_folder
from .destinations import write
from .listener import Listener


@dataclass(frozen=True)
class Generated:
    models: int
    out: Path
    changed: list[Path]
    """The files that were written or removed, or in a check those that would be."""


@compiling()
def run(specs: Path | None, out: Path | None, check: bool, listener: Listener) -> Generated:
    """Without arguments, the built-in package is brought up to date. A `check` writes nothing."""
    specs = specs or built_in_folder()
    are_built_in = specs.resolve() == built_in_folder().resolve()
    out = out or built_in_package()
    is_in_place = out.resolve() == built_in_package().resolve()
    if is_in_place and not are_built_in:
        raise InputError("give --out DIR for the package of these models; the built-in package is not replaced")
    if not out.resolve().name.isidentifier():
        listener.say(f"warning: Python cannot import a folder named {out.resolve().name}; use letters, digits and _")

    compiled = generate.compile_folder(specs, lambda model: _report(model, listener))
    files = generate.package(compiled) | (generate.method_files() if are_built_in else {})
    changed = [out / name for name in (folder.stale(files, out) if check else folder.write(files, out))]

    page = built_in_folder().parent / "docs" / "reference.md"
    if is_in_place and page.is_file():  # in a checkout, the model reference is generated too
        reference = pages.reference([model.derivation for model in compiled])
        if page.read_text(encoding="utf-8") != reference:
            changed.append(page)
            if not check:
                write(page, reference, listener)
    return Generated(len(compiled), out, changed)


def _report(model: generate.Compiled, listener: Listener) -> None:
    name = model.derivation.spec.name
    listener.say("; ".join([name, *model.derivation.notes]))
    for doubt in model.doubts:
        listener.say(f"warning: {name}: {doubt}")
