"""The page's tabs. Each is one command of the command line, with a control for each of its options that has one."""

from dataclasses import replace

from .._core.types import Record
from .._workflows import options
from .._workflows.option import Control
from .._workflows.options import COMMANDS, OPTIONS
from . import controls

VIEWS = {name: command["tab"] for name, command in COMMANDS.items() if "tab" in command}
"""The title and the summary of each."""

EXPORT = options.of("export")
_LOOP_TARGET = replace(OPTIONS["target"], control=Control("File for", offered={"hydrus": "HYDRUS material row"}))
EXPORTS = {
    "conductivity": [option for option in EXPORT if option.name != "ks"],
    "hysteresis": [_LOOP_TARGET, *(option for option in EXPORT if option.name not in ("target", "as_model"))],
}
"""The options of the export that a tab offers, with its target first."""


def described(view: str) -> Record:
    def of(*sections: str) -> list[Record]:
        return controls.described(option for option in options.of(view) if option.section in sections)

    shown = {"fields": of("edits", ""), "conversion": of("conversion")}
    return {"name": view, **VIEWS[view], **shown, "export": controls.described(EXPORTS.get(view, ()))}
