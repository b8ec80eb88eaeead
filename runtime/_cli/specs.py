"""The commands on models and claims. All but `models` load sympy, and only when they run."""

import argparse

from .._core import catalogue
from .._core.types import Record
from .._output.records import strict_json
from .._output.tables import columns
from ..generated import ALIASES
from .terminal import FAILED, LISTENER, SUCCESS, say, show


def list_models(given: argparse.Namespace) -> int:
    models = [catalogue.find(name).model for name in catalogue.models()]
    records: list[Record] = [
        {
            "name": model.name,
            "parameters": [parameter.name for parameter in model.parameters],
            "aliases": [alias for alias, name in ALIASES.items() if name == model.name],
            **{key: getattr(model, key) for key in ("title", "gives", "formula", "reference")},
        }
        for model in models
    ]
    headings = ("model", "parameters", "title")
    rows = [(record["name"], " ".join(record["parameters"]), record["title"]) for record in records]
    show(strict_json(records) if given.json else columns(headings, rows, on_the_left=headings))
    return SUCCESS


def show_model(given: argparse.Namespace) -> int:
    from .._workflows import derivations

    shown = derivations.show(given.model, given.json, given.latex)
    show(strict_json(shown.records) if given.json else shown.text.rstrip("\n"))
    return SUCCESS


def generate(given: argparse.Namespace) -> int:
    from .._workflows import generation

    generated = generation.run(
        given.specs, given.models or (), given.out, given.language, given.check, given.fresh, given.jobs, LISTENER
    )
    if given.check and generated.changed:
        show("\n".join(f"stale: {path}" for path in generated.changed))
        return FAILED
    state = f"{len(generated.changed)} file(s) changed" if generated.changed else "up to date"
    show(f"{generated.models} model(s) in {generated.out}: {state}")
    return SUCCESS


def audit(given: argparse.Namespace) -> int:
    from .._workflows import derivations

    shown = derivations.audit(given.specs, given.model, given.paper, given.report, given.jobs, LISTENER)
    show(strict_json(shown.records) if given.json else shown.text)
    failed = [record for record in shown.records if record["problem"]]
    for record in failed:
        say(f"failed: {record['label']} of {record['source']}: {record['problem']}")
    return FAILED if failed else SUCCESS
