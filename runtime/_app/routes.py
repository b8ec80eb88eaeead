"""What the server answers. The work itself is in `answers`."""

import json
import secrets
from functools import partial
from importlib import resources
from typing import Any

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Mount, Route

from .._core.errors import InputError
from .._core.units import KILOPASCALS
from .._documents.details import OF_PROJECT, OF_SAMPLE
from .._output.records import finite
from .._reading import MAX_BYTES
from .._workflows.options import FIGURE, OPTIONS, OWN_FORMULA, READING
from . import answers, choices, controls, project, views, wording
from .runner import Runner, Task
from .uploads import Upload, Uploads

_MEDIA = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml", "txt": "text/plain"}
_MOST_CHOICE_BYTES = 5_000_000
_MOST_TASKS = 50  # whose answers wait to be fetched
_PATIENCE = 0.25  # seconds for which a question about a task waits for its end


def application(runner: Runner, token: str) -> Starlette:
    desk = _Desk(runner)
    routes = [
        Route("/", _static),
        Route("/static/{name}", _static),
        Route("/setup", _setup),
        Route("/examples/{name}", desk.open_example, methods=["POST"]),
        Route("/files", desk.take_file, methods=["POST"]),
        Route("/files/{key}", desk.give_file),
        Route("/start/{kind}", desk.start, methods=["POST"]),
        Route("/tasks/{key}", desk.follow),
        Route("/tasks/{key}", desk.cancel, methods=["DELETE"]),
    ]
    handlers: dict[Any, Any] = {InputError: _refusal, ClientDisconnect: _refusal}
    return Starlette(routes=[Mount(f"/{token}", routes=routes)], exception_handlers=handlers)


class _Desk:
    """What the server keeps from one request to the next."""

    def __init__(self, runner: Runner) -> None:
        self._runner, self._uploads = runner, Uploads()
        self._tasks: dict[str, Task] = {}

    async def open_example(self, request: Request) -> Response:
        name = _known(request.path_params["name"], wording.WORDS["examples"])
        content = (resources.files("airentry.examples") / name).read_bytes()
        return _as_json(_known_as(self._uploads.add(name, content)))

    async def take_file(self, request: Request) -> Response:
        name = request.query_params.get("name", "")
        content = await _body(request, MAX_BYTES)
        if project.is_project(name, content):
            opened = project.loads(content, name, self._uploads)
            return _as_json({"project": choices.as_state(opened, _known_as)})
        return _as_json(_known_as(self._uploads.add(name, content)))

    async def give_file(self, request: Request) -> Response:
        return Response(self._uploads[request.path_params["key"]].content, media_type="application/octet-stream")

    async def start(self, request: Request) -> Response:
        kind = _known(request.path_params["kind"], answers.KINDS)
        chosen = choices.parse(await _body(request, _MOST_CHOICE_BYTES), self._uploads)
        if len(self._tasks) >= _MOST_TASKS:
            self._tasks.pop(next(iter(self._tasks))).cancel()
        key = secrets.token_hex(8)
        self._tasks[key] = self._runner.submit(partial(answers.answer, kind, chosen))
        return JSONResponse({"task": key})

    def follow(self, request: Request) -> Response:
        """Not async, so that it waits in a thread of its own."""
        key = request.path_params["key"]
        if (task := self._tasks.get(key)) is None:
            raise HTTPException(404)
        if not task.ended.wait(_PATIENCE):
            return JSONResponse({"step": task.step and task.step._asdict()})
        self._tasks.pop(key, None)
        return _as_json({"answer": task.answer})

    async def cancel(self, request: Request) -> Response:
        if task := self._tasks.pop(request.path_params["key"], None):
            task.cancel()
        return JSONResponse({})


async def _static(request: Request) -> Response:
    """Only names that are in the folder are served, so none is ever joined to a path."""
    files = {file.name: file for file in (resources.files(__package__) / "static").iterdir()}
    name = _known(request.path_params.get("name", "index.html"), files)
    return Response(files[name].read_bytes(), media_type=_MEDIA.get(name.rpartition(".")[2]))


async def _setup(request: Request) -> Response:
    return JSONResponse(
        {
            "examples": wording.WORDS["examples"],
            "most_bytes": MAX_BYTES,
            "own_formula": OWN_FORMULA,
            "terms": wording.WORDS["terms"],
            "details": {"project": OF_PROJECT, "sample": OF_SAMPLE},
            "kilopascals": KILOPASCALS,
            "figure": controls.described(FIGURE),
            "reading": controls.described(READING),
            "unit": controls.described([OPTIONS["report_unit"]])[0],
            "views": list(map(views.described, views.VIEWS)),
        }
    )


async def _body(request: Request, most: int) -> bytes:
    too_large = InputError.of("upload_too_large", megabytes=most // 10**6)
    if int(request.headers.get("content-length", 0)) > most:
        raise too_large
    body = bytearray()
    async for piece in request.stream():
        body += piece
        if len(body) > most:
            raise too_large
    return bytes(body)


def _known(name: str, names: Any) -> str:
    if name not in names:
        raise HTTPException(404)
    return name


def _known_as(upload: Upload) -> dict[str, str]:
    return {"key": upload.key, "name": upload.name}


def _refusal(request: Request, error: Exception) -> Response:
    known = error if isinstance(error, InputError) else InputError.of("foreign_request")
    return _as_json({"error": wording.of_error(known)}, 400)


def _as_json(content: Any, status: int = 200) -> Response:
    """In ASCII, since a user's text need not be valid Unicode."""
    return Response(json.dumps(finite(content)), status, media_type="application/json")
