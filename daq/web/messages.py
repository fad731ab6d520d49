"""What a request may hold, and how answers and refusals are written."""

import json
from typing import Any

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from daq.commands.watch.worker import WorkerError
from daq.options import with_flags
from daq.results.result import plain
from drivers.errors import DeviceError, SettingError
from fitting.notices import InputError

# Not from `mimetypes`, which on Windows asks the registry and is often told that a script is plain text.
MEDIA = {
    ".css": "text/css; charset=utf-8",
    ".csv": "text/csv; charset=utf-8",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".pdf": "application/pdf",
    ".svg": "image/svg+xml",
    ".txt": "text/plain; charset=utf-8",
}


async def posted(request: Request, largest: int) -> dict[str, Any]:
    """Return a request's JSON object, of at most so many bytes."""
    body = b""
    async for chunk in request.stream():
        if len(body := body + chunk) > largest:
            raise InputError(f"That is too long: keep it under {largest:,} characters.")
    # No other site's form can send this type.
    is_json = request.headers.get("Content-Type", "").partition(";")[0].strip().lower() == MEDIA[".json"]
    try:
        content = json.loads(body) if is_json else None
    except (ValueError, RecursionError):
        content = None
    if not isinstance(content, dict):
        raise InputError('Send a JSON object, like {"text": "plunge"}.')
    return content


def require_token(request: Request) -> None:
    if not request.state.may_control:
        raise HTTPException(403, "This needs the full address that thermodaq printed, with its token.")


def as_json(content: object) -> bytes:
    return json.dumps(plain(content), separators=(",", ":")).encode()


def answer(content: object) -> Response:
    return Response(as_json(content), media_type=MEDIA[".json"])


def explain(error: Exception) -> tuple[str, int]:
    """Return the sentence and the status for a failure."""
    if isinstance(error, HTTPException):
        return error.detail, error.status_code
    if isinstance(error, ValueError | SettingError | DeviceError):
        return with_flags(str(error)), 400
    if isinstance(error, OSError):
        return (
            f"Cannot use {error.filename or 'a file'} ({error.strerror}): check the folder and the disk.",
            400,
        )
    if isinstance(error, WorkerError):
        return str(error), 500
    return f"thermodaq failed unexpectedly ({type(error).__name__}: {error}). Please report this.", 500


async def _refuse(_: Request, error: Exception) -> Response:
    reason, status = explain(error)
    return PlainTextResponse(reason.encode(errors="replace"), status)


REFUSALS: dict[Any, Any] = dict.fromkeys(
    (HTTPException, ValueError, SettingError, DeviceError, OSError, WorkerError, Exception), _refuse
)
