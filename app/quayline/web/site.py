"""The files that pages load: our styles and scripts, and Plotly from its wheel."""

import gzip
from functools import cache
from importlib.metadata import distribution, version
from os import PathLike, stat_result
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.staticfiles import StaticFiles
from starlette.types import Scope

from quayline.assets import asset_folder
from quayline.web.rendering import templates

# The version in the address lets a browser keep these five megabytes for good.
PLOTLY_URL = f"/static/plotly-{version('plotly')}.min.js"


class _RevalidatedFiles(StaticFiles):
    """Modules import each other by plain names, so an upgrade must not meet a stale one."""

    def file_response(
        self,
        full_path: str | PathLike[str],
        stat_result: stat_result,
        scope: Scope,
        status_code: int = 200,
    ) -> Response:
        response = super().file_response(full_path, stat_result, scope, status_code)
        response.headers["Cache-Control"] = "no-cache"
        if Path(full_path).suffix == ".js":
            # The Windows registry may call scripts plain text, which browsers will not run.
            response.headers["Content-Type"] = "text/javascript; charset=utf-8"
        return response


@cache
def _plotly_script(compressed: bool) -> bytes:
    script = distribution("plotly").locate_file("plotly/package_data/plotly.min.js")
    content = Path(str(script)).read_bytes()
    return gzip.compress(content, compresslevel=6) if compressed else content


def _serve_plotly(request: Request) -> Response:
    compressed = "gzip" in request.headers.get("Accept-Encoding", "")
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if compressed:
        headers["Content-Encoding"] = "gzip"
    return Response(_plotly_script(compressed), media_type="text/javascript", headers=headers)


def serve_static_files(app: FastAPI) -> None:
    templates.globals["PLOTLY_URL"] = PLOTLY_URL
    app.add_route(PLOTLY_URL, _serve_plotly, include_in_schema=False)
    app.mount("/static", _RevalidatedFiles(directory=asset_folder("static")), name="static")
