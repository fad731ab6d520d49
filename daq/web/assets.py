"""The pages' own files, and the headers that keep a page from loading any others."""

import base64
import hashlib
import re
from pathlib import Path

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from daq.web.messages import MEDIA

_STATIC = Path(__file__).with_name("static")
# A released address, which still gives the library that the page plots with.
_MOVED = {"plotly.js": "vendor/uplot.js"}


def asset_route(page: str) -> Route:
    """Return a route to each static file. A request only picks from this list, and never names a path."""
    files = {path.relative_to(_STATIC).as_posix(): path for path in _STATIC.rglob("*") if path.is_file()}
    # Only the one page works with this server's routes.
    aliases = {old: files[new] for old, new in {**_MOVED, "": page}.items()}
    files = {name: path for name, path in files.items() if path.suffix != ".html"} | aliases

    async def asset(request: Request) -> Response:
        if (path := files.get(request.path_params["name"])) is None or path.suffix not in MEDIA:
            raise HTTPException(404, "There is no such page.")
        if request.method == "POST":
            raise HTTPException(404, "There is no such control.")
        return Response(path.read_bytes(), media_type=MEDIA[path.suffix])

    return Route("/{name:path}", asset, methods=["GET", "POST"])


def security_headers(page: str) -> dict[str, str]:
    # Browsers take an import map only from inside the page, so it is allowed by its hash.
    (imports,) = re.findall(rb'<script type="importmap">(.*?)</script>', (_STATIC / page).read_bytes(), re.S)
    digest = base64.b64encode(hashlib.sha256(imports.replace(b"\r\n", b"\n")).digest()).decode()
    return {
        "Cache-Control": "no-store",
        "Content-Security-Policy": f"default-src 'self'; script-src 'self' 'sha256-{digest}'; "
        "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; frame-ancestors 'none'",
        "Cross-Origin-Resource-Policy": "same-origin",
        "Referrer-Policy": "same-origin",
        "X-Content-Type-Options": "nosniff",
    }
