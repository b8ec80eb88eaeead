"""Answer the server's own page and nothing else.

Any web site can make a browser send requests to this computer. The Host shows one that has pointed its own name here,
the Origin one that calls from its own page, and the token keeps out the computer's other users.
"""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = "127.0.0.1"

_ON_EVERY_ANSWER = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_REFUSAL = "This is airentry. Open the whole address that `airentry app` printed.\n"
_USUAL_PORT = ":80"  # which a browser leaves out


class Guard:
    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self._app, self._token = app, token
        self._hosts = {f"{name}:{port}".removesuffix(_USUAL_PORT) for name in (LOOPBACK, "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_ON_EVERY_ANSWER)
            await send(message)

        app = self._app if self._is_from_own_page(scope) else PlainTextResponse(_REFUSAL, 403)
        await app(scope, receive, send_with_headers)

    def _is_from_own_page(self, scope: Scope) -> bool:
        headers = Headers(scope=scope)
        host = headers.get("host")
        given, _, _ = scope["path"].removeprefix("/").partition("/")
        return (
            host in self._hosts
            and headers.get("origin") in (None, f"http://{host}")
            and secrets.compare_digest(given.encode(errors="replace"), self._token.encode())
        )
