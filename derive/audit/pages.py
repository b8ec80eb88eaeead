"""Derivations and findings as pages: for the terminal, the model reference and the HTML report."""

from collections.abc import Sequence

from .. import templating
from ..symbolic.derivation import Derivation
from . import steps
from .mathml import mathml
from .verdicts import Finding, tally


def plain(derivation: Derivation) -> str:
    """For the terminal."""
    return _render("model.txt.jinja", derivation=derivation)


def reference(derivations: Sequence[Derivation]) -> str:
    """The model reference, in Markdown."""
    return _render("reference.md.jinja", derivations=derivations)


def report(findings: Sequence[Finding], derivations: Sequence[Derivation]) -> str:
    """One HTML page that needs no network and no script: browsers typeset MathML themselves."""
    return _render("audit.html.jinja", findings=findings, derivations=derivations)


def _render(template: str, **context: object) -> str:
    environment = templating.environment(__package__)
    environment.filters |= {"mathml": mathml, "steps": steps.of, "tally": tally}
    return environment.get_template(template).render(context)
