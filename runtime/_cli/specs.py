"""The commands on models and claims. All but `models` load sympy, and only when they run."""

import argparse
from pathlib import Path

from .._core import catalogue
from .._core.types import Record
from .._output.tables import columns
from ..generated import ALIASES
from .terminal import FAILED, LISTENER, SUCCESS, AddCommand, say, show, show_json


def register(command: AddCommand) -> None:
    parser = command("models", "list the built-in models")
    parser.add_argument("--json", action="store_true", help="print a list of records")
    parser.set_defaults(run=_models)

    parser = command("show", "print the steps of a model's derivation")
    parser.add_argument("model", metavar="MODEL", help="a name or a .yaml file")
    parser.add_argument("--json", action="store_true", help="print a list of records")
    parser.set_defaults(run=_show)

    parser = command("generate", "turn model specs into evaluators in Python, C or Fortran")
    parser.add_argument(
        "specs", nargs="?", type=Path, metavar="SPEC_DIR", help="a folder of .yaml files (the built-in ones)"
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="the folder to write")
    parser.add_argument("--language", choices=("numpy", "c", "fortran"), default="numpy", help="of the output (numpy)")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if the package is out of date")
    parser.add_argument("--fresh", action="store_true", help="derive every model, and not only those that changed")
    _add_jobs(parser)
    parser.set_defaults(run=_generate)

    parser = command("audit", "check what papers print against what is derived")
    parser.add_argument(
        "specs", nargs="?", type=Path, metavar="SPEC_DIR", help="with a claims folder in it (the built-in one)"
    )
    parser.add_argument("--json", action="store_true", help="print a list of records")
    parser.add_argument("--report", type=Path, metavar="FILE.html", help="write one offline page with typeset maths")
    parser.add_argument("--model", metavar="NAME", help="only the claims about this model")
    parser.add_argument("--paper", metavar="NAME", help="only those of one file of claims, or of one author")
    _add_jobs(parser)
    parser.set_defaults(run=_audit)


def _add_jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--jobs", type=int, default=0, metavar="N", help="processes to use, or 0 for every core (0)")


def _models(options: argparse.Namespace) -> int:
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
    if options.json:
        show_json(records)
    else:
        headings = ("model", "parameters", "title")
        rows = [(record["name"], " ".join(record["parameters"]), record["title"]) for record in records]
        show(columns(headings, rows, on_the_left=headings))
    return SUCCESS


def _show(options: argparse.Namespace) -> int:
    from .._workflows import derivations

    shown = derivations.show(options.model)
    if options.json:
        show_json(shown.records)
    else:
        show(shown.text.rstrip("\n"))
    return SUCCESS


def _generate(options: argparse.Namespace) -> int:
    from .._workflows import generation

    chosen = generation.Options(options.language, options.check, options.fresh, options.jobs)
    generated = generation.run(options.specs, options.out, chosen, LISTENER)
    if options.check and generated.changed:
        show("\n".join(f"stale: {path}" for path in generated.changed))
        return FAILED
    state = f"{len(generated.changed)} file(s) changed" if generated.changed else "up to date"
    show(f"{generated.models} model(s) in {generated.out}: {state}")
    return SUCCESS


def _audit(options: argparse.Namespace) -> int:
    from .._workflows import derivations

    scope = derivations.Scope(options.specs, options.model, options.paper)
    shown = derivations.audit(scope, options.report, options.jobs, LISTENER)
    if options.json:
        show_json(shown.records)
    else:
        show(shown.text)
    failed = [record for record in shown.records if record["problem"]]
    for record in failed:
        say(f"failed: {record['label']} of {record['source']}: {record['problem']}")
    return FAILED if failed else SUCCESS
