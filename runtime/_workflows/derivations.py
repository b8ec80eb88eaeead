"""Show how a model is derived, and audit what papers print. Importing this loads sympy."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from .._core import catalogue
from .._core.errors import InputError
from .._core.modules import compiling, read_spec
from .._core.types import Record
from .._messages import Message
from ..derive import workers
from ..derive.audit import casebook, pages, steps
from ..derive.audit.verdicts import tally
from ..derive.language import spec
from ..derive.language.files import built_in_folder
from ..derive.symbolic.derivation import derive
from .destinations import Destinations, write
from .job import check_jobs
from .listener import Listener

Item = TypeVar("Item")


@dataclass(frozen=True)
class Shown:
    records: list[Record]
    text: str


@compiling()
def show(model: str) -> Shown:
    text = read_spec(Path(model)) if catalogue.is_spec_file(model) else catalogue.find(model).model.spec
    derivation = derive(spec.read(text, model))
    return Shown([step.to_dict() for step in steps.of(derivation)], pages.plain(derivation))


@compiling()
def typeset(text: str, file: str) -> str:
    """The derivation of a spec, as a part of an HTML page."""
    return pages.typeset(derive(spec.read(text, file)))


@dataclass(frozen=True)
class Scope:
    """Which claims to audit."""

    folder: Path | None = None
    model: str | None = None
    paper: str | None = None


@compiling()
def audit(scope: Scope, report: Path | None, jobs: int, listener: Listener) -> Shown:
    """A record for each claim. Its `problem` is empty unless the audit fails on it."""
    Destinations(report=report).check()
    check_jobs(jobs)
    dossiers = _dossiers(scope, listener)
    if not report and scope.folder is None:  # a user's specs are read even so, which shows their mistakes
        dossiers = [dossier for dossier in dossiers if dossier.claims]

    found: dict[int, Record] = {}
    formulas: dict[int, str] = {}
    derivations: dict[str, str] = {}
    longest_first = sorted(dossiers, key=lambda dossier: -len(dossier.claims))
    with listener.progress(sum(len(dossier.claims) for dossier in dossiers), "claims checked") as advance:
        for dossier, examined in workers.each(partial(casebook.examine, typeset=bool(report)), longest_first, jobs):
            found |= examined.records
            formulas |= examined.typeset
            derivations |= {dossier.model.name: examined.derivation} if dossier.model else {}
            advance(len(dossier.claims))

    records = _in_order(found)
    if report:
        write(report, pages.report(records, _in_order(formulas), _in_order(derivations)), listener)
    return Shown(records, "\n".join([*_lines(records), "", tally(records)]))


def _in_order(items: Mapping[Any, Item]) -> list[Item]:
    return [items[key] for key in sorted(items)]


def _dossiers(scope: Scope, listener: Listener) -> list[casebook.Dossier]:
    folder = scope.folder or built_in_folder()
    is_within_claims = "claims" in (folder.name, folder.parent.name) and not (folder / "claims").is_dir()
    if is_within_claims:
        raise InputError.of("inside_claims_folder", place=str(folder))
    dossiers = casebook.dossiers(folder, scope.model, scope.paper)
    if not dossiers:
        raise InputError.of("nothing_to_audit", place=str(folder))
    if not any(dossier.claims for dossier in dossiers):
        listener.warn(Message("no_claims_about_model", model=scope.model) if scope.model else Message("no_claims"))
    return dossiers


def _lines(records: list[Record]) -> list[str]:
    lines, source = [], None
    for record in records:
        if record["source"] != source:
            source = record["source"]
            lines += ["", source]
        model = f" ({record['model']})" if record["model"] else ""
        lines.append(f"  {record['verdict']:<12}{record['label']}{model}")
        lines += [f"{'':<16}{remark}" for remark in _remarks(record)]
    return lines[1:]


def _remarks(record: Record) -> list[str]:
    differs = record["verdict"] == "differs"
    remarks = {
        "": record["detail"],
        "it only restates the spec": record["restates_spec"] and ", which was typed from it",
        "counterexample: ": record["counterexample"],
        "derived: ": differs and not record["numerical"] and record["derived"],
        "known: ": differs and record["known_difference"],
        "letter for letter it differs ": record["literal_counterexample"],
    }
    return [f"{lead}{remark}" for lead, remark in remarks.items() if remark]
