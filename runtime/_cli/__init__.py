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
from . import curves, specs
from .arguments import parser
from .terminal import SUCCESS, UNUSABLE, say, show, tell


def main(arguments: Sequence[str] | None = None) -> int:
    """Return 0 for success, 1 for a failed check or sample, and 2 for unusable input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console's code page may lack a sample's letters
    if "matplotlib" not in sys.modules:
        # Plots go to files. A notebook passes on its own backend, which matplotlib refuses where it is not installed.
        os.environ.pop("MPLBACKEND", None)
    given = parser().parse_args(arguments)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda warning, *_: tell("warning", str(warning))
            status = _OTHERS.get(given.command, curves.analyse)(given)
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


def _app(given: argparse.Namespace) -> int:
    from .._app.serving import serve

    def announce(address: str) -> None:
        show(address)
        say("The page is at this address, for this computer only. Press Ctrl-C here to stop.")

    with contextlib.suppress(KeyboardInterrupt):
        serve(given.port, not given.no_browser, announce)
    return SUCCESS


def _run(given: argparse.Namespace) -> int:
    from . import projects

    return projects.run(given)


_OTHERS = {
    "run": _run,
    "app": _app,
    "export": curves.export_saved,
    "models": specs.list_models,
    "show": specs.show_model,
    "generate": specs.generate,
    "audit": specs.audit,
}
"""The commands that are not on measured curves."""
