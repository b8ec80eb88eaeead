"""Show how a model is derived, and audit what papers print. Importing this loads sympy."""

from dataclasses import dataclass
from pathlib import Path

from .._core import catalogue
from .._core.errors import InputError
from .._core.modules import compiling, read_spec
from .._core.types import Record
from ..derive.audit import pages, steps
from ..derive.audit.verdicts import Audit, tally
from ..derive.language import spec
from ..derive.symbolic.derivation import derive
from .destinations import Destinations, write
from .listener import Listener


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
def audit(folder: Path | None, report: Path | None, listener: Listener) -> Shown:
    """A record for each claim. Its `problem` is empty unless the audit fails on it."""
    Destinations(report=report).check()
    inquiry = _opened(folder or spec.built_in_folder(), listener)
    findings = []
    with listener.progress(len(inquiry.claims), "claims checked") as advance:
        for claim in inquiry.claims:
            findings.append(inquiry.check(claim))
            advance(1)
    if report:
        write(report, pages.report(findings, inquiry.derivations()), listener)
    records = [finding.to_dict() for finding in findings]
    return Shown(records, "\n".join([*_lines(records), "", tally(findings)]))


def _opened(folder: Path, listener: Listener) -> Audit:
    is_within_claims = "claims" in (folder.name, folder.parent.name) and not (folder / "claims").is_dir()
    if is_within_claims:
        raise InputError(f"{folder}: give the folder that holds the claims folder")
    inquiry = Audit(folder)
    if not inquiry.claims and not inquiry.specs:
        raise InputError(f"{folder}: there is no spec here, and no claim in a folder named claims")
    if not inquiry.claims:
        listener.say("warning: there are no claims to check; they go in a folder named claims, beside the specs")
    return inquiry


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
