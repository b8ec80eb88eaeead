"""The commands on models and claims. All but `models` load sympy, and only when they run."""

import argparse
import functools
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .. import _catalogue, generated
from .._errors import InputError
from .._output import tables
from .._progress import Progress
from .job import check_outputs, say, write
from .options import Command

Run = Callable[[argparse.Namespace], int]


def register(command: Command) -> None:
    parser = command("models", "list the built-in models")
    parser.add_argument("--json", action="store_true", help="print a list of records")
    parser.set_defaults(run=run_models)

    parser = command("show", "print the steps of a model's derivation")
    parser.add_argument("model", metavar="MODEL", help="a name or a .yaml file")
    parser.add_argument("--json", action="store_true", help="print a list of records")
    parser.set_defaults(run=run_show)

    parser = command("generate", "turn model specs into a package of numpy evaluators")
    parser.add_argument(
        "specs", nargs="?", type=Path, metavar="SPEC_DIR", help="a folder of .yaml files (the built-in ones)"
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="the package to write")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if the package is out of date")
    parser.set_defaults(run=run_generate)

    parser = command("audit", "check what papers print against what is derived")
    parser.add_argument(
        "specs", nargs="?", type=Path, metavar="SPEC_DIR", help="with a claims folder in it (the built-in one)"
    )
    parser.add_argument("--json", action="store_true", help="print a list of records")
    parser.add_argument("--report", type=Path, metavar="FILE.html", help="write one offline page with typeset maths")
    parser.set_defaults(run=run_audit)


def _with_spec_errors(run: Run) -> Run:
    @functools.wraps(run)
    def guarded(options: argparse.Namespace) -> int:
        from ..derive.language.document import SpecError

        try:
            return run(options)
        except SpecError as error:
            raise InputError(str(error)) from None

    return guarded


def run_models(options: argparse.Namespace) -> int:
    records = [
        {
            "name": model.name,
            "parameters": [one.name for one in model.parameters],
            "aliases": [alias for alias, name in generated.ALIASES.items() if name == model.name],
            **{key: getattr(model, key) for key in ("title", "gives", "formula", "reference")},
        }
        for model in (_catalogue.find(name).model for name in _catalogue.models())
    ]
    rows = [{"model": one["name"], "parameters": " ".join(one["parameters"]), "title": one["title"]} for one in records]
    print(tables.strict_json(records) if options.json else tables.table(rows))
    return 0


@_with_spec_errors
def run_show(options: argparse.Namespace) -> int:
    from ..derive.audit import explain
    from ..derive.language import document, spec
    from ..derive.symbolic import derivation

    name = options.model
    text = document.read_text(Path(name)) if _catalogue.is_spec_file(name) else _catalogue.find(name).model.spec
    derived = derivation.derive(spec.read(text, name))
    if options.json:
        steps = explain.steps(derived)
        records = [
            vars(step) | {"expression": None if step.expression is None else explain.text(step.expression)}
            for step in steps
        ]
        print(tables.strict_json(records))
    else:
        print("\n".join(map(tables.printable, explain.plain(derived).splitlines())))
    return 0


@_with_spec_errors
def run_generate(options: argparse.Namespace) -> int:
    from ..derive import generate
    from ..derive.audit import explain
    from ..derive.backends import folder
    from ..derive.language.spec import built_in_folder

    built_in, home = built_in_folder(), Path(generated.__file__).parent
    specs = options.specs or built_in
    is_built_in = specs.resolve() == built_in.resolve()
    if not is_built_in and (options.out is None or options.out.resolve() == home.resolve()):
        raise InputError("give --out DIR for the package of these models; the built-in package is not replaced")
    out = options.out or home
    if not out.resolve().name.isidentifier():
        say(f"warning: Python cannot import a folder named {out.resolve().name}; use letters, digits and _")

    def report(one: generate.Compiled) -> None:
        say("; ".join([one.derivation.spec.name, *one.derivation.notes]))
        for doubt in one.doubts:
            say(f"warning: {one.derivation.spec.name}: {doubt}")

    compiled = generate.compile_folder(specs, report)
    package = generate.package(compiled) | (generate.method_files() if is_built_in else {})
    changed = [str(out / name) for name in (folder.stale if options.check else folder.write)(package, out)]
    # In a checkout, the model reference is generated too.
    page = built_in.parent / "docs" / "reference.md"
    if is_built_in and out.resolve() == home.resolve() and page.is_file():
        reference = explain.reference([one.derivation for one in compiled])
        if page.read_text(encoding="utf-8") != reference:
            changed.append(str(page))
            if not options.check:
                write(page, reference)
    if options.check and changed:
        print("\n".join(f"stale: {name}" for name in changed))
        return 1
    print(f"{len(compiled)} model(s) in {out}: {f'{len(changed)} file(s) changed' if changed else 'up to date'}")
    return 0


@_with_spec_errors
def run_audit(options: argparse.Namespace) -> int:
    from ..derive.audit import explain
    from ..derive.audit import verdicts as audit
    from ..derive.language.spec import built_in_folder

    check_outputs(options, (), ["report"])
    specs = options.specs or built_in_folder()
    if "claims" in (specs.name, specs.parent.name) and not (specs / "claims").is_dir():
        raise InputError(f"{specs}: give the folder that holds the claims folder")
    inquiry = audit.Audit(specs)
    if not inquiry.claims:
        if not inquiry.specs:
            raise InputError(f"{options.specs}: there is no spec here, and no claim in a folder named claims")
        say("warning: there are no claims to check; they go in a folder named claims, beside the specs")
    counter, findings = Progress(len(inquiry.claims), "claims checked"), []
    for claim in inquiry.claims:
        findings.append(inquiry.check(claim))
        counter.advance()
    if options.report:
        models = {one.name: one for one in (*inquiry.specs, *(claim.model for claim in inquiry.claims if claim.model))}
        write(options.report, explain.report(findings, [inquiry.derivation(one) for one in models.values()]))

    records = [explain.record(finding) for finding in findings]
    print(tables.strict_json(records) if options.json else _findings(records))
    for record in records:
        if record["problem"]:
            say(f"failed: {record['label']} of {record['source']}: {record['problem']}")
    return int(any(record["problem"] for record in records))


def _findings(records: list[dict[str, Any]]) -> str:
    lines, source = [], None
    for record in records:
        if record["source"] != source:
            lines += ["", source := record["source"]]
        lines.append(
            f"  {record['verdict']:<12}{record['label']}" + (f" ({record['model']})" if record["model"] else "")
        )
        remarks = {"": record["detail"], "counterexample: ": record["counterexample"]}
        if record["verdict"] == "differs":
            remarks |= {
                "derived: ": record["derived"] if not record["numerical"] else "",
                "known: ": record["known_difference"],
            }
        remarks["letter for letter it differs "] = record["literal_counterexample"]
        lines += [f"{'':<16}{lead}{remark}" for lead, remark in remarks.items() if remark]
    counts = ", ".join(
        f"{count} {verdict}" for verdict, count in Counter(record["verdict"] for record in records).most_common()
    )
    return "\n".join(map(tables.printable, [*lines[1:], "", f"{len(records)} claims{': ' if counts else ''}{counts}"]))
