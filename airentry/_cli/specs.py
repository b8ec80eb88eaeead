"""The commands on models and claims. All but `models` load sympy, and only when they run."""

import argparse
from pathlib import Path

from .._workflows import models
from .options import Command
from .terminal import FAILED, LISTENER, SUCCESS, say, show, show_json


def register(command: Command) -> None:
    parser = command("models", "list the built-in models")
    parser.add_argument("--json", action="store_true", help="print a list of records")
    parser.set_defaults(run=_models)

    parser = command("show", "print the steps of a model's derivation")
    parser.add_argument("model", metavar="MODEL", help="a name or a .yaml file")
    parser.add_argument("--json", action="store_true", help="print a list of records")
    parser.set_defaults(run=_show)

    parser = command("generate", "turn model specs into a package of numpy evaluators")
    parser.add_argument(
        "specs", nargs="?", type=Path, metavar="SPEC_DIR", help="a folder of .yaml files (the built-in ones)"
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="the package to write")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if the package is out of date")
    parser.set_defaults(run=_generate)

    parser = command("audit", "check what papers print against what is derived")
    parser.add_argument(
        "specs", nargs="?", type=Path, metavar="SPEC_DIR", help="with a claims folder in it (the built-in one)"
    )
    parser.add_argument("--json", action="store_true", help="print a list of records")
    parser.add_argument("--report", type=Path, metavar="FILE.html", help="write one offline page with typeset maths")
    parser.set_defaults(run=_audit)


def _models(options: argparse.Namespace) -> int:
    if options.json:
        show_json(models.records())
    else:
        show(models.text())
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

    generated = generation.run(options.specs, options.out, options.check, LISTENER)
    if options.check and generated.changed:
        show("\n".join(f"stale: {path}" for path in generated.changed))
        return FAILED
    state = f"{len(generated.changed)} file(s) changed" if generated.changed else "up to date"
    show(f"{generated.models} model(s) in {generated.out}: {state}")
    return SUCCESS


def _audit(options: argparse.Namespace) -> int:
    from .._workflows import derivations

    shown = derivations.audit(options.specs, options.report, LISTENER)
    if options.json:
        show_json(shown.records)
    else:
        show(shown.text)
    failed = [record for record in shown.records if record["problem"]]
    for record in failed:
        say(f"failed: {record['label']} of {record['source']}: {record['problem']}")
    return FAILED if failed else SUCCESS
