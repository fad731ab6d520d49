"""The workbench's routes. Each needs the token, and is under /api/."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import anyio
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse
from starlette.routing import Route

from daq.commands.app.data import plotted, understood
from daq.commands.app.draft import Draft, as_draft, listed
from daq.commands.app.folder import LARGEST_UPLOAD
from daq.commands.app.form import form
from daq.commands.app.matching import matched
from daq.commands.app.work import Job
from daq.commands.app.workbench import Workbench
from daq.web.live import control, paced, span_in
from daq.web.messages import MEDIA, answer, as_json, explain, posted, require_token
from fitting.notices import InputError

_LARGEST_DRAFT = 200_000
_PACE = 0.25  # seconds between reports of progress
_EXPORTS = ("html", "pdf", "csv")


def workbench_routes(bench: Workbench) -> list[Route]:
    on_draft: Mapping[str, Callable[[Draft, Mapping[str, str]], object]] = {
        "form": lambda draft, _: form(draft, bench.folder.stamp),
        "inspection": lambda draft, _: understood(bench.reader.read(draft)),
        "plot": lambda draft, query: plotted(bench.reader.read(draft), draft, *span_in(query)),
        "match": lambda draft, _: matched(draft, bench.reader.read(draft)),
        "experiment": lambda draft, _: {"text": bench.experiment(draft)},
        "save": lambda draft, query: {"name": bench.save(draft, query.get("name") or "experiment")},
        "record": lambda draft, _: bench.record(draft),
        "describe": lambda draft, _: bench.recording().describe(draft),
    }
    asked: Mapping[str, Callable[[Mapping[str, str]], object]] = {
        "introduction": lambda _: bench.introduction(),
        "sources": lambda _: bench.sources(),
        "open": lambda query: bench.open(query.get("name", "")),
    }
    streams = _Streams(bench)
    return [
        *(_route(name, "POST", _with_draft(act)) for name, act in on_draft.items()),
        *(_route(name, "GET", _with_query(act)) for name, act in asked.items()),
        _route("status", "POST", streams.status),
        _route("file", "GET", streams.file),
        _route("upload", "POST", streams.upload),
        _route("run", "POST", streams.run),
        _route("export", "POST", streams.export),
        control("/api/mark", lambda text: bench.recording().session.mark(text)),
        control("/api/target", lambda text: bench.recording().session.aim(text)),
        control("/api/stop", lambda _: bench.recording().session.stop()),
    ]


Endpoint = Callable[[Request], Awaitable[Response]]


def _route(name: str, method: str, endpoint: Endpoint) -> Route:
    async def guarded(request: Request) -> Response:
        require_token(request)
        return await endpoint(request)

    return Route(f"/api/{name}", guarded, methods=[method])


def _with_draft(act: Callable[[Draft, Mapping[str, str]], object]) -> Endpoint:
    async def endpoint(request: Request) -> Response:
        draft = as_draft(await posted(request, _LARGEST_DRAFT))
        return await run_in_threadpool(lambda: answer(act(draft, request.query_params)))

    return endpoint


def _with_query(act: Callable[[Mapping[str, str]], object]) -> Endpoint:
    return lambda request: run_in_threadpool(lambda: answer(act(request.query_params)))


class _Streams:
    """The routes that wait, or that carry a file. Work is cancelled by hanging up, as a closed tab does."""

    def __init__(self, bench: Workbench) -> None:
        self._bench = bench

    async def status(self, request: Request) -> Response:
        files = listed((await posted(request, _LARGEST_DRAFT)).get("files"))
        span = await paced(request)
        wanted = span if request.query_params.get("curves") else None
        return await run_in_threadpool(lambda: answer(self._bench.status(files, wanted)))

    async def file(self, request: Request) -> Response:
        path = self._bench.folder.path(request.query_params.get("name", ""))
        return StreamingResponse(_as_it_is_now(path), media_type="application/octet-stream")

    async def upload(self, request: Request) -> Response:
        folder, name, size = self._bench.folder, request.query_params.get("name", ""), 0
        _check_size(int(request.headers.get("Content-Length", 0)))
        scratch = folder.scratch()
        try:
            async with await anyio.open_file(scratch, "xb") as file:
                async for chunk in request.stream():
                    _check_size(size := size + len(chunk))
                    await file.write(chunk)
            return answer({"name": await run_in_threadpool(folder.keep, scratch, name)})
        finally:
            scratch.unlink(missing_ok=True)

    async def run(self, request: Request) -> Response:
        """Answer with lines of JSON: any progress, and then the result or an error."""
        job = await self._submit(request)

        async def lines() -> AsyncIterator[bytes]:
            last: dict[str, Any]
            async for _ in self._waiting(request, job):
                yield as_json({"progress": job.progress}) + b"\n"
            try:
                last = {"result": job.future.result(0)}
            except Exception as error:
                last = dict(zip(("error", "status"), explain(error), strict=True))
            yield as_json(last) + b"\n"

        return _Watched(lines(), lambda: self._bench.work.cancel(job))

    async def export(self, request: Request) -> Response:
        kind = request.query_params.get("kind", "")
        if not (kind in _EXPORTS or kind.isdecimal()):
            raise InputError(
                f"There is no export {kind!r}: choose from {', '.join(_EXPORTS)}, or a figure's number."
            )
        job = await self._submit(request, kind)
        try:
            async for _ in self._waiting(request, job):
                pass
            return Response(job.future.result(0), media_type=MEDIA.get(f".{kind}", MEDIA[".svg"]))
        finally:
            self._bench.work.cancel(job)

    async def _submit(self, request: Request, export: str = "") -> Job:
        draft = as_draft(await posted(request, _LARGEST_DRAFT))
        return await run_in_threadpool(
            self._bench.submit, request.query_params.get("task", ""), draft, export
        )

    async def _waiting(self, request: Request, job: Job) -> AsyncIterator[None]:
        done, loop = asyncio.Event(), asyncio.get_running_loop()
        job.future.add_done_callback(lambda _: loop.is_closed() or loop.call_soon_threadsafe(done.set))
        while not (done.is_set() or await request.is_disconnected()):
            with anyio.move_on_after(_PACE):
                await done.wait()
            yield


class _Watched(StreamingResponse):
    """Calls `ended` however the answer ends. A generator's own `finally` would wait for the garbage collector."""

    def __init__(self, lines: AsyncIterator[bytes], ended: Callable[[], None]) -> None:
        super().__init__(lines, media_type="application/x-ndjson")
        self._ended = ended

    async def __call__(self, *arguments: Any) -> None:
        try:
            await super().__call__(*arguments)
        finally:
            self._ended()


def _as_it_is_now(path: Path) -> Iterator[bytes]:
    """Yield a file up to where it ends now, though it may be growing."""
    with path.open("rb") as file:
        left = path.stat().st_size
        while chunk := file.read(min(left, 1 << 20)):
            left -= len(chunk)
            yield chunk


def _check_size(size: int) -> None:
    if size > LARGEST_UPLOAD:
        raise InputError(
            f"The file is over the limit of {LARGEST_UPLOAD // 10**6} MB for a dropped file: copy it into the "
            "workbench's folder, and open it from the list."
        )
