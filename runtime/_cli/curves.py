"""The commands on measured curves and on saved results. Their flags are made from the declared options."""

import argparse
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

from .._core.errors import InputError
from .._messages.message import worded
from .._workflows import export, options
from .._workflows.commands import COMMANDS, Command, export_request
from .._workflows.option import Option
from .terminal import FAILED, LISTENER, SUCCESS, TERMINAL, UNUSABLE, AddCommand, say, show, show_json, tell

_MOST_MESSAGES = 25  # about a screenful; of more, those that are alike are counted


def register(add_command: AddCommand) -> None:
    for command in COMMANDS.values():
        parser = add_command(command.name, command.summary)
        parser.set_defaults(run=partial(_run, command))
        parser.add_argument(
            "files", nargs="+", metavar="FILE", help="CSV, TSV, text, xlsx, xls or ods; - for standard input"
        )
        _add(parser, [*command.options, options.JOBS])
        _add(
            parser.add_argument_group("input, where the file does not say"),
            [*options.READING, options.ONLY, options.OMIT],
        )
        output = parser.add_argument_group("output")
        output.add_argument("--json", action="store_true", help="print a list of records instead of a table")
        _add(output, options.OUTPUT, bare_plot=Path(f"airentry-{command.name}.png"))

    parser = add_command("export", "write saved results as input for a flow code")
    parser.set_defaults(run=_export)
    parser.add_argument(
        "saved", type=Path, metavar="SAVED.json", help="from --save of `conductivity`, `fit` or `hysteresis`"
    )
    parser.add_argument("--out", type=Path, metavar="FILE", help="a table is .csv, .xlsx or .json (standard output)")
    _add(parser, [options.ONLY, *options.EXPORT])


def _add(parser: Any, declared: Iterable[Option], bare_plot: Path | None = None) -> None:
    for option in declared:
        details: dict[str, Any] = {"action": "store_true"}
        if not option.is_switch:
            details = {
                "action": "append" if option.gather else "store",
                "type": _reporting(option.read),
                "metavar": option.metavar or option.unit.upper() or None,
                "default": option.default,
                "choices": option.choices,
                "required": option.is_required,
            }
        if option is options.PLOT:
            details |= {"nargs": "?", "const": bare_plot}
        parser.add_argument(*option.flags or [option.flag], dest=option.name, help=option.help, **details)


def _reporting(read: Callable[[str], Any]) -> Callable[[str], Any]:
    """argparse shows the words of only its own kind of error."""

    def checked(text: str) -> Any:
        try:
            return read(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(worded(error.message, TERMINAL)) from None

    checked.__name__ = read.__name__
    return checked


def _run(command: Command, given: argparse.Namespace) -> int:
    """Files come first, so that a closed pipe does not lose them. Nor does a failed file lose the text."""
    job, outcome = command.run(given.files, vars(given), LISTENER)
    try:
        outcome.write(job.destinations, LISTENER)
    finally:
        if given.json:
            show_json(outcome.records(TERMINAL))
        else:
            show(outcome.text(TERMINAL))
    for level in ("remark", "warning"):
        for message in outcome.messages(level, _MOST_MESSAGES):
            tell("note" if message.kind == "listed_elsewhere" else level, message)
    if outcome.failed:
        say(f"{outcome.failed} of {len(outcome.samples)} samples failed")
    if outcome.inputs.unreadable:
        return UNUSABLE
    return FAILED if outcome.failed else SUCCESS


def _export(given: argparse.Namespace) -> int:
    if text := export.run(given.saved, given.only or (), given.out, export_request(vars(given), LISTENER), LISTENER):
        show("\n".join(text.splitlines()))
    return SUCCESS
