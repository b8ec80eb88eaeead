"""Turn a folder of specs into evaluators, in Python, C or Fortran."""

from dataclasses import dataclass
from pathlib import Path

from .._core.errors import InputError
from .._core.modules import built_in_package, compiling
from .._messages import Message
from ..derive import update
from ..derive.backends import folder
from ..derive.language.files import built_in_folder
from .destinations import write
from .job import check_jobs
from .listener import Listener


@dataclass(frozen=True)
class Options:
    language: str = "numpy"
    check: bool = False
    """Whether to write nothing."""
    fresh: bool = False
    jobs: int = 0


@dataclass(frozen=True)
class Generated:
    models: int
    out: Path
    changed: list[Path]
    """The files that were written or removed, or in a check those that would be."""


@compiling()
def run(specs: Path | None, out: Path | None, options: Options, listener: Listener) -> Generated:
    """Without arguments, the built-in package is brought up to date."""
    request = _request(specs or built_in_folder(), out, options)
    out, suffix = request.out, folder.SUFFIXES[options.language]
    if suffix == ".py" and not out.resolve().name.isidentifier():
        listener.warn(Message("unimportable_folder", name=out.resolve().name))

    contents = update.contents(request, listener.progress)
    for model in contents.models:
        listener.note(Message("derived_model", parts=[model.name, *model.notes]))
        for doubt in model.doubts:
            listener.warn(Message("doubt_in_spec", place=model.name, doubt=doubt))

    changed = [out / name for name in folder.stale(contents.files, out, suffix)]
    if not options.check:
        folder.write(contents.files | contents.manifest, out, suffix)
    if request.page and contents.page and folder.text_of(request.page) != contents.page:
        changed.append(request.page)
        if not options.check:
            write(request.page, contents.page, listener)
    return Generated(len(contents.models), out, changed)


def _request(specs: Path, out: Path | None, options: Options) -> update.Request:
    check_jobs(options.jobs)
    out = out or built_in_package()
    is_in_place = out.resolve() == built_in_package().resolve()
    if is_in_place and options.language != "numpy":
        raise InputError.of("language_needs_folder", language=options.language.capitalize())
    if is_in_place and specs.resolve() != built_in_folder().resolve():
        raise InputError.of("own_specs_need_folder")
    page = built_in_folder().parent / "docs" / "reference.md"  # in a checkout, that is generated too
    has_page = is_in_place and page.is_file()
    return update.Request(specs, out, options.language, page if has_page else None, options.fresh, options.jobs)
