"""Sort a folder's claims by model, so that each model can be derived and its claims checked in a process of its own."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from .. import workers
from ..language import files, formula, spec
from ..language.files import SpecError
from ..language.spec import Heading
from ..symbolic.derivation import derive
from . import claims, pages, verdicts
from .claims import Listed


@dataclass
class Dossier:
    """The claims about one model, or about none. It is plain data, which pickles."""

    model: Heading | None
    claims: dict[int, Listed] = field(default_factory=dict)
    """By their places among all the claims."""


class Examined(NamedTuple):
    records: dict[int, dict[str, Any]]
    typeset: dict[int, str]
    """Each claim's two sides in HTML, where that was asked for."""
    derivation: str


def dossiers(folder: Path, model: str | None = None, paper: str | None = None) -> list[Dossier]:
    """For the folder's own models, and for the built-in ones that its claims are about."""
    own = _headings(folder)
    built_in = cache(lambda: _headings(files.built_in_folder()))

    def known(name: str) -> dict[str, Heading]:
        return own if name in own else built_in() | own

    found: dict[Heading | None, Dossier] = {} if paper else {heading: Dossier(heading) for heading in own.values()}
    for place, claim in enumerate(_of_paper(claims.listed(folder / "claims"), paper)):
        heading = None
        if node := claim.node.mapping().get("model"):
            names = known(node.text())
            heading = names[node.choice(names)]
        found.setdefault(heading, Dossier(heading)).claims[place] = claim

    if model is None:
        return list(found.values())
    if model not in known(model):
        raise SpecError(f"there is no model '{model}'; {formula.suggestion(model, known(model))}")
    return [found.get(known(model)[model], Dossier(known(model)[model]))]


def examine_all(
    dossiers: Sequence[Dossier], typeset: bool, jobs: int, advance: Callable[[int], None]
) -> tuple[list[dict[str, Any]], str]:
    """A record for each claim, and the HTML report if it is to be `typeset`. `advance` counts the claims."""
    found: dict[int, dict[str, Any]] = {}
    formulas: dict[int, str] = {}
    derivations: dict[str, str] = {}
    longest_first = sorted(dossiers, key=lambda dossier: -len(dossier.claims))
    for dossier, examined in workers.each(partial(examine, typeset=typeset), longest_first, jobs):
        found |= examined.records
        formulas |= examined.typeset
        derivations |= {dossier.model.name: examined.derivation} if dossier.model else {}
        advance(len(dossier.claims))
    records = _in_order(found)
    return records, pages.report(records, _in_order(formulas), _in_order(derivations)) if typeset else ""


def examine(dossier: Dossier, typeset: bool) -> Examined:
    model = spec.read(*dossier.model.source) if dossier.model else None
    read = {place: claims.read(claim, model) for place, claim in dossier.claims.items()}
    derivation = derive(model) if model and (read or typeset) else None
    findings = {place: verdicts.check(claim, derivation) for place, claim in read.items()}
    return Examined(
        records={place: finding.to_dict() for place, finding in findings.items()},
        typeset={place: pages.sides(finding) for place, finding in findings.items() if typeset},
        derivation=pages.typeset(derivation) if derivation and typeset else "",
    )


def _in_order(items: Mapping[Any, Any]) -> list[Any]:
    return [items[key] for key in sorted(items)]


def _headings(folder: Path) -> dict[str, Heading]:
    """By name and by alias."""
    headings = sorted(map(spec.heading, files.sources(folder)), key=lambda heading: heading.name)
    spec.check_names((heading, heading.place) for heading in headings)
    return {name: heading for heading in headings for name in (heading.name, *heading.aliases)}


def _of_paper(listed: Sequence[Listed], paper: str | None) -> Sequence[Listed]:
    """A paper is known by the name of its file of claims, or by any part of its citation."""
    if paper is None:
        return listed
    stems = [Path(claim.node.place.file).stem.lower() for claim in listed]
    wanted = paper.lower()
    if wanted in stems:
        return [claim for claim, stem in zip(listed, stems, strict=True) if stem == wanted]
    if chosen := [claim for claim in listed if wanted in claim.source.lower()]:
        return chosen
    raise SpecError(f"no claim is from '{paper}'; the papers are {', '.join(dict.fromkeys(stems)) or 'none'}")
