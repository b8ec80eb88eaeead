"""airentry app."""

import argparse
import contextlib

from .options import Command
from .terminal import SUCCESS, say, show


def register(command: Command) -> None:
    parser = command("app", "open a page in your browser, for fitting without typing options")
    parser.add_argument("--port", type=int, default=0, metavar="N", help="on this computer (any that is free)")
    parser.add_argument("--no-browser", action="store_true", help="only print the page's address")
    parser.set_defaults(run=_app)


def _app(options: argparse.Namespace) -> int:
    from .._app.serving import serve

    def announce(address: str) -> None:
        show(address)
        say("The page is at this address, for this computer only. Press Ctrl-C here to stop.")

    with contextlib.suppress(KeyboardInterrupt):
        serve(options.port, not options.no_browser, announce)
    return SUCCESS
