"""The live page's routes."""

import asyncio
from collections.abc import Callable, Mapping
from pathlib import PurePosixPath

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from daq.commands.watch.session import Session
from daq.web.messages import MEDIA, answer, posted, require_token
from fitting.notices import InputError

_LARGEST_NOTE = 4096
_PACE = 0.5  # seconds between updates of a page


def span_in(query: Mapping[str, str]) -> tuple[float, float]:
    """Return the times between which a page plots."""
    try:
        return float(query.get("from") or "-inf"), float(query.get("to") or "inf")
    except ValueError:
        raise InputError("That is not a stretch of time: give `from` and `to` as seconds.") from None


async def paced(request: Request) -> tuple[float, float]:
    """Wait if the page asks to, and return the times between which it plots."""
    if request.query_params.get("wait"):
        # The wait is here, since browsers all but stop the timers of a tab in the background.
        await asyncio.sleep(_PACE)
    return span_in(request.query_params)


def control(path: str, act: Callable[[str], object]) -> Route:
    async def endpoint(request: Request) -> Response:
        text = str((await posted(request, _LARGEST_NOTE)).get("text", ""))
        require_token(request)
        await run_in_threadpool(act, text)
        return answer({})

    return Route(path, endpoint, methods=["POST"])


def live_routes(session: Session) -> list[Route]:
    async def state(request: Request) -> Response:
        span, allowed = await paced(request), {"may_control": request.state.may_control}
        return await run_in_threadpool(lambda: answer(session.state(*span) | allowed))

    def report(request: Request) -> Response:
        suffix = PurePosixPath(request.url.path).suffix
        return Response(session.report(suffix), media_type=MEDIA[suffix])

    return [
        Route("/state", state),
        *(Route(path, report) for path in ("/report.html", "/report.pdf", "/curves.csv")),
        control("/mark", session.mark),
        control("/target", session.aim),
        control("/stop", lambda _: session.stop()),
        control("/close", lambda _: session.closed.set()),
    ]
