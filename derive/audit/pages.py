"""Derivations and findings as pages: for the terminal, the model reference and the HTML report."""

from collections.abc import Mapping, Sequence
from typing import Any

from .. import templating
from ..language.model import Parameter
from ..symbolic.derivation import Derivation
from . import latex, presentation
from .mathml import mathml
from .presentation import Presented
from .verdicts import Finding, tally


def plain(derivation: Derivation) -> str:
    """For the terminal."""
    return _render("model.txt.jinja", derivation=derivation)


def typeset(derivation: Derivation) -> str:
    """As a part of an HTML page. Browsers typeset MathML themselves."""
    return _render("model.html.jinja", derivation=derivation)


def document(derivation: Derivation) -> str:
    spec, symbols = derivation.spec, list(map(_described, derivation.parameters))
    return in_latex(spec.title, [spec.reference, spec.note], symbols, presentation.of(derivation))


def in_latex(title: str, remarks: Sequence[str], symbols: Sequence[str], steps: Sequence[Presented]) -> str:
    """A whole document, which needs only the packages that every TeX has."""
    return _render("document.tex.jinja", title=title, remarks=remarks, symbols=symbols, steps=steps)


def _described(parameter: Parameter) -> str:
    unit = f" [{parameter.unit}]" if parameter.unit else ""
    measured = ", measured with each point" if parameter.measured else ""
    meaning = f": {parameter.description}" if parameter.description else ""
    return f"{parameter.name}{unit}, {parameter.domain}{measured}{meaning}"


def section(derivation: Derivation) -> str:
    """As a part of the model reference, in Markdown."""
    return _render("model.md.jinja", derivation=derivation)


def reference(titles: Mapping[str, str], sections: Mapping[str, str]) -> str:
    """Both are by the model's name."""
    return _render("reference.md.jinja", titles=titles, sections=sections)


def sides(finding: Finding) -> str:
    """The printed and the derived formula in HTML, for a claim that is one formula."""
    return _render("sides.html.jinja", finding=finding)


def report(records: Sequence[Mapping[str, Any]], formulas: Sequence[str], derivations: Sequence[str]) -> str:
    """One HTML page that needs no network and no script. It is put together from `sides` and `typeset`."""
    return _render("audit.html.jinja", records=records, formulas=formulas, derivations=derivations)


def findings(records: Sequence[Mapping[str, Any]]) -> str:
    """For the terminal: each claim's verdict, under its source."""
    lines, source = [], None
    for record in records:
        if record["source"] != source:
            source = record["source"]
            lines += ["", source]
        model = f" ({record['model']})" if record["model"] else ""
        lines.append(f"  {record['verdict']:<12}{record['label']}{model}")
        lines += [f"{'':<16}{remark}" for remark in _remarks(record)]
    return "\n".join([*lines[1:], "", tally(records)])


def _remarks(record: Mapping[str, Any]) -> list[str]:
    differs = record["verdict"] == "differs"
    remarks = {
        "": record["detail"],
        "it only restates the spec": record["restates_spec"] and ", which was typed from it",
        "counterexample: ": record["counterexample"],
        "size: ": record["size"],
        "derived: ": differs and not record["numerical"] and record["derived_text"],
        "known: ": differs and record["known_difference"],
        "letter for letter it differs ": record["literal_counterexample"],
    }
    return [f"{lead}{remark}" for lead, remark in remarks.items() if remark]


def _render(template: str, **context: object) -> str:
    environment = templating.environment(__package__)
    environment.filters |= {
        "mathml": mathml,
        "presented": presentation.of,
        "described": _described,
        "tally": tally,
        **latex.FILTERS,
    }
    return environment.get_template(template).render(context)
