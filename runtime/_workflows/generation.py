"""Turn a folder of specs into evaluators, in Python, C or Fortran."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .. import generated
from .._core import catalogue
from .._core.errors import InputError
from .._core.modules import compiling
from .._messages import Message
from ..derive import update
from ..derive.backends import folder
from ..derive.backends.manifest import Entry
from ..derive.language.files import built_in_folder
from .destinations import write
from .job import check_jobs
from .listener import Listener

_BUILT_IN = Path(generated.__file__).resolve().parent


class Generated(NamedTuple):
    models: int
    out: Path
    changed: list[Path]
    """The files that were written or removed, or in a check those that would be."""


@compiling()
def run(
    specs: Path | None,
    models: Sequence[str],
    out: Path | None,
    language: str,
    check: bool,
    fresh: bool,
    jobs: int,
    listener: Listener,
) -> Generated:
    """Without folders, the built-in package is brought up to date. A `check` writes nothing."""
    check_jobs(jobs)
    if models and specs:
        raise InputError.of("chosen_models_with_specs")
    only = tuple(catalogue.built_in(name).name for name in models)
    specs, out, suffix = specs or built_in_folder(), out or _BUILT_IN, folder.SUFFIXES[language]
    is_in_place = out.resolve() == _BUILT_IN
    if is_in_place and language != "numpy":
        raise InputError.of("language_needs_folder", language=language.capitalize())
    if is_in_place and only:
        raise InputError.of("chosen_models_need_folder")
    if is_in_place and specs.resolve() != built_in_folder().resolve():
        raise InputError.of("own_specs_need_folder")
    if suffix == ".py" and not out.resolve().name.isidentifier():
        listener.warn(Message("unimportable_folder", name=out.resolve().name))

    page = built_in_folder().parent / "docs" / "reference.md"  # in a checkout, that is generated too
    request = update.Request(specs, out, language, page if is_in_place and page.is_file() else None, fresh, jobs, only)
    contents = update.contents(request, listener.progress)
    _report(contents.models, listener)

    # A package lists its modules, but headers stand alone, so a chosen one joins those that are there.
    cleared = None if only and language != "numpy" else suffix
    changed = [out / name for name in folder.stale(contents.files, out, cleared)]
    if not check:
        folder.write(contents.files | contents.manifest, out, cleared)
    if request.page and contents.page and folder.text_of(request.page) != contents.page:
        changed.append(request.page)
        if not check:
            write(request.page, contents.page, listener)
    return Generated(len(contents.models), out, changed)


def _report(models: Sequence[Entry], listener: Listener) -> None:
    """Each note once, with the models that it is about. A doubt is about a spec, and names that."""
    about: dict[str, list[str]] = {}
    for model in models:
        for note in model.notes:
            about.setdefault(note, []).append(model.name)
    for note, names in about.items():
        listener.note(Message("note_on_models", note=note, names=names))
    for model in models:
        if model.doubts:
            listener.warn(Message("doubt_in_spec", place=model.name, doubt="; ".join(model.doubts)))
