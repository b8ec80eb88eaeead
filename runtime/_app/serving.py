"""Start the server on this computer alone, and open its page."""

import secrets
import socket
import threading
import webbrowser
from collections.abc import Callable

import uvicorn

from .._core.errors import InputError
from .guard import LOOPBACK, Guard
from .routes import application
from .runner import Runner


def serve(port: int, opens_browser: bool, announce: Callable[[str], None]) -> None:
    """Until it is interrupted. A `port` of 0 takes any that is free. `announce` is told the page's address."""
    with _listening(port) as listener, Runner() as runner:
        port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
        address = f"http://{LOOPBACK}:{port}/{token}/"
        announce(address)
        if opens_browser:  # some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        config = uvicorn.Config(
            Guard(application(runner, token), port, token),
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=1,
        )
        uvicorn.Server(config).run([listener])


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except (OSError, OverflowError):
        raise InputError.of("port_unusable", port=port) from None
