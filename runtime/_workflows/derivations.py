"""Show how a model is derived, and audit what papers print. Importing this loads sympy."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from .._core import catalogue
from .._core.errors import InputError
from .._core.modules import compiling, read_spec
from .._core.types import Record
from .._messages import Message
from ..derive import properties
from ..derive.audit import casebook, pages, presentation
from ..derive.audit import properties as shown_properties
from ..derive.language import properties as definitions
from ..derive.language import spec
from ..derive.language.files import built_in_folder
from ..derive.symbolic import proposals
from ..derive.symbolic.derivation import derive
from .destinations import check, write
from .job import check_jobs
from .listener import Listener


class Shown(NamedTuple):
    records: list[Record]
    text: str


@compiling()
def show(model: str, as_records: bool = False, latex: bool = False) -> Shown:
    """`model` may also be a property or a method of strength. Only the form that is asked for is made."""
    if as_records and latex:
        raise InputError.of("latex_and_json")
    path = Path(model) if catalogue.is_spec_file(model) else definitions.built_in_file(model)
    if path and definitions.is_definition(read_spec(path), str(path)):
        return _shown_definition(path, latex)
    text = read_spec(Path(model)) if catalogue.is_spec_file(model) else catalogue.find(model).model.spec
    derivation = derive(spec.read(text, model))
    if as_records:
        return Shown(list(presentation.records(presentation.of(derivation))), "")
    return Shown([], pages.document(derivation) if latex else pages.plain(derivation))


def _shown_definition(path: Path, latex: bool) -> Shown:
    derived = properties.derived(read_spec(path), path)
    example = catalogue.built_in(catalogue.DEFAULT_MODEL).model
    own_steps = shown_properties.steps(derived, derive(spec.read(example.spec, example.name)))
    text = (shown_properties.document if latex else shown_properties.plain)(derived, own_steps)
    return Shown(list(presentation.records(own_steps)), text)


@compiling()
def propose(text: str, where: Mapping[str, str], given: Mapping[str, proposals.Bounds | None]) -> proposals.Proposal:
    return proposals.propose(text, where, given)


@compiling()
def typeset(text: str, file: str) -> str:
    """The derivation of a spec, as a part of an HTML page."""
    return pages.typeset(derive(spec.read(text, file)))


@compiling()
def audit(
    folder: Path | None, model: str | None, paper: str | None, report: Path | None, jobs: int, listener: Listener
) -> Shown:
    """A record for each claim. Its `problem` is empty unless the audit fails on it."""
    check({"report": report} if report else {}, inputs=())
    check_jobs(jobs)
    dossiers = _dossiers(folder or built_in_folder(), model, paper, listener)
    if not report and folder is None:  # a user's specs are read even so, which shows their mistakes
        dossiers = [dossier for dossier in dossiers if dossier.claims]

    with listener.progress(sum(len(dossier.claims) for dossier in dossiers), "claims checked") as advance:
        records, page = casebook.examine_all(dossiers, bool(report), jobs, advance)
    if report:
        write(report, page, listener)
    return Shown(records, pages.findings(records))


def _dossiers(folder: Path, model: str | None, paper: str | None, listener: Listener) -> list[casebook.Dossier]:
    is_within_claims = "claims" in (folder.name, folder.parent.name) and not (folder / "claims").is_dir()
    if is_within_claims:
        raise InputError.of("inside_claims_folder", place=str(folder))
    dossiers = casebook.dossiers(folder, model, paper)
    if not dossiers:
        raise InputError.of("nothing_to_audit", place=str(folder))
    if not any(dossier.claims for dossier in dossiers):
        listener.warn(Message("no_claims_about_model", model=model) if model else Message("no_claims"))
    return dossiers
