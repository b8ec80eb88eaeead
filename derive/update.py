"""Work out what an output folder should hold, deriving only what has changed. If nothing has, sympy is not loaded."""

import re
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import fingerprint, workers
from .backends import folder, manifest
from .backends.folder import SUFFIXES
from .backends.manifest import Entry, Manifest
from .language import files
from .language.files import Place, Source, SpecError

Progress = Callable[[int, str], AbstractContextManager[Callable[[int], None]]]

_PAGE = "the model reference"


@dataclass(frozen=True)
class Request:
    specs: Path
    out: Path
    language: str = "numpy"
    page: Path | None = None
    """The model reference, if that is to be kept up too."""
    fresh: bool = False
    """Whether to derive everything, whatever the folder holds."""
    jobs: int = 0
    only: tuple[str, ...] = ()
    """The stems of the files to take from `specs`, or none for all of them."""

    @property
    def are_built_in(self) -> bool:
        """Whether the output is the whole built-in package."""
        return not self.only and self.specs.resolve() == files.built_in_folder().resolve()


@dataclass(frozen=True)
class Contents:
    models: list[Entry]
    files: dict[str, str]
    page: str | None
    manifest: dict[str, str]
    """Its name and text, or nothing if the one in the folder still holds."""


def contents(request: Request, progress: Progress) -> Contents:
    fingerprint.compiler()  # now, or an edit to the compiler during a long run would be credited to what it made
    wanted = (
        source for source in _sources(request.specs) if Path(source.file).stem in request.only or not request.only
    )
    sources = {_key(source, request): source for source in wanted}
    known = Manifest() if request.fresh else manifest.read(request.out, request.language)
    on_disk = {name: folder.text_of(request.out / name) for name in known.digests if name != _PAGE}
    intact = {name: str(text) for name, text in on_disk.items() if known.vouches_for(name, text)}
    page = folder.text_of(request.page) if request.page else None
    if request.page and not known.vouches_for(_PAGE, page):
        known, intact = Manifest(), {}

    if sources.keys() == known.models.keys() and intact.keys() == on_disk.keys():
        return Contents(list(known.models.values()), intact, page, {})
    return _brought_up_to_date(request, sources, known, intact, page, progress)


def _sources(specs: Path) -> list[Source]:
    if sources := files.sources(specs):
        return sources
    raise SpecError(f"{specs}: no .yaml file is in this folder")


def _key(source: Source, request: Request) -> str:
    """The file's name counts, since the output cites it. So does being built in, since that package has more files."""
    return fingerprint.digest(Path(source.file).name, source.text, str(request.are_built_in))


def _brought_up_to_date(
    request: Request,
    sources: Mapping[str, Source],
    known: Manifest,
    intact: Mapping[str, str],
    page: str | None,
    progress: Progress,
) -> Contents:
    from . import generate
    from .language import spec

    def file_of(entry: Entry) -> str:
        return entry.name + SUFFIXES[request.language]

    models = {key: entry for key, entry in known.models.items() if key in sources and file_of(entry) in intact}
    texts = {file_of(entry): intact[file_of(entry)] for entry in models.values()}
    sections = _sections(page or "")

    # Every spec is read before any is derived, so that a slip shows at once.
    changed = {source: spec.read(*source) for key, source in sources.items() if key not in models}
    kept = [(entry, Place(sources[key].file, 1)) for key, entry in models.items()]
    spec.check_names([*kept, *((model, model.place) for model in changed.values())])

    work = partial(generate.product, language=request.language, with_reference=request.page is not None)
    longest_first = sorted(changed, key=lambda source: -len(changed[source].formula_text))
    with progress(len(changed), "models derived") as advance:
        for source, product in workers.each(work, longest_first, request.jobs):
            models[_key(source, request)] = product.entry
            texts[file_of(product.entry)] = product.text
            sections[product.entry.name] = product.reference
            advance(1)

    entries = sorted(models.values(), key=lambda entry: entry.name)
    texts |= generate.shared_files(entries, request.language, request.are_built_in, intact)
    page = generate.reference_page(entries, sections) if request.page else None
    recorded = texts if page is None else texts | {_PAGE: page}
    record = {manifest.file_name(request.language): manifest.text_of(models, recorded, request.language)}
    return Contents(entries, texts, page, record)


def _sections(page: str) -> dict[str, str]:
    """Each model's part of the reference, by name."""
    _, *sections = re.split(r"\n(?=## )", page)
    return {section.split()[1]: section for section in sections}
