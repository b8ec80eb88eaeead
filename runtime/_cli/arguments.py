"""The parser, made from the declared commands and options."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .._core.errors import InputError
from .._core.version import VERSION
from .._messages.message import Message, worded
from .._workflows import options
from .._workflows.option import Option
from .terminal import TERMINAL

_SECTIONS = {
    "input": "input, where the file does not say",
    "conversion": "volumes from gravimetric water content",
    "edits": "changes to the readings, which every result records",
    "output": "output",
    "figure": "a figure for a paper",
}


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(
        prog="airentry",
        description="Soil-water characteristic curves and their air-entry value (AEV).",
        allow_abbrev=False,
    )
    root.add_argument("--version", action="version", version=f"airentry {VERSION}")
    commands = root.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, declared in options.COMMANDS.items():
        summary = declared["summary"]
        sentence = f"{summary[0].upper()}{summary[1:]}."
        own = commands.add_parser(name, help=summary, description=sentence, allow_abbrev=False)
        own.set_defaults(command=name)
        groups = {section: own.add_argument_group(title) for section, title in _SECTIONS.items()}
        for option in options.of(name):
            flags = [option.name] if option.is_positional else option.flags or [option.flag]
            groups.get(option.section, own).add_argument(*flags, help=option.help, **_details(option, name))
    return root


def _details(option: Option, command: str) -> dict[str, Any]:
    if option.is_switch:
        return {"dest": option.name, "action": "store_true"}
    details = {
        "action": "append" if option.gather else _Once,
        "type": _reporting(option.read),
        "metavar": option.metavar or option.unit.upper() or None,
        "default": option.default,
        "choices": option.choices,
        "nargs": option.count,
    }
    if option.name == "plot":  # its file need not be named
        details["const"] = Path(f"airentry-{command}.png")
    return details if option.is_positional else details | {"dest": option.name, "required": option.is_required}


class _Once(argparse.Action):
    """argparse would keep the last of several values, and drop the others without a word."""

    def __call__(self, parser: Any, namespace: argparse.Namespace, values: Any, option_string: Any = None) -> None:
        given = vars(namespace).setdefault("_given_once", {})
        if given.setdefault(self.dest, values) != values:
            raise argparse.ArgumentError(self, Message("option_given_twice"))
        setattr(namespace, self.dest, values)


def _reporting(read: Callable[[str], Any]) -> Callable[[str], Any]:
    """argparse shows the words of only its own kind of error."""

    def checked(text: str) -> Any:
        try:
            return read(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(worded(error.message, TERMINAL)) from None

    checked.__name__ = read.__name__
    return checked
