"""The command line. It turns arguments into one call of a workflow, and prints what comes back."""

import argparse
import contextlib
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence

from .._core.errors import InputError
from .._core.version import VERSION
from . import curves, specs
from .terminal import SUCCESS, UNUSABLE, say, show, tell


def main(arguments: Sequence[str] | None = None) -> int:
    """Return 0 for success, 1 for a failed check or sample, and 2 for unusable input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console's code page may lack a sample's letters
    if "matplotlib" not in sys.modules:
        # Plots go to files. A notebook passes on its own backend, which matplotlib refuses where it is not installed.
        os.environ.pop("MPLBACKEND", None)
    options = parser().parse_args(arguments)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda warning, *_: tell("warning", str(warning))
            status = int(options.run(options))
        sys.stdout.flush()
    except InputError as error:
        tell("error", error.message)
        return UNUSABLE
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again as it exits
        return SUCCESS
    except KeyboardInterrupt:
        return 128 + signal.SIGINT  # as shells report it
    return status


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(
        prog="airentry",
        description="Soil-water characteristic curves and their air-entry value (AEV).",
        allow_abbrev=False,
    )
    root.add_argument("--version", action="version", version=f"airentry {VERSION}")
    commands = root.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", allow_abbrev=False
        )

    app = command("app", "open a page in your browser, for fitting without typing options")
    app.add_argument("--port", type=int, default=0, metavar="N", help="on this computer (any that is free)")
    app.add_argument("--no-browser", action="store_true", help="only print the page's address")
    app.set_defaults(run=_app)
    curves.register(command)
    specs.register(command)
    return root


def _app(options: argparse.Namespace) -> int:
    from .._app.serving import serve

    def announce(address: str) -> None:
        show(address)
        say("The page is at this address, for this computer only. Press Ctrl-C here to stop.")

    with contextlib.suppress(KeyboardInterrupt):
        serve(options.port, not options.no_browser, announce)
    return SUCCESS
