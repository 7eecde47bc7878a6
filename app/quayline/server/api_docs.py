"""The OpenAPI description, and Swagger UI from an installed package rather than a CDN."""

from importlib.resources import files
from typing import Any, Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import FileResponse

from quayline.access.rules import Anyone
from quayline.web.rendering import render

router = APIRouter(include_in_schema=False)

_MEDIA_TYPES = {"swagger-ui-bundle.js": "text/javascript", "swagger-ui.css": "text/css"}


@router.get("/openapi.json")
def describe_api(request: Request, actor: Anyone) -> dict[str, Any]:
    description: dict[str, Any] = request.app.openapi()
    return description


@router.get("/docs")
def show_docs(request: Request, actor: Anyone) -> Response:
    return render(request, "api_docs.html")


@router.get("/docs/{name}")
def send_asset(name: Literal["swagger-ui-bundle.js", "swagger-ui.css"], actor: Anyone) -> Response:
    return FileResponse(
        str(files("fastapi_offline") / "static" / name),
        media_type=_MEDIA_TYPES[name],
        headers={"Cache-Control": "max-age=86400"},
    )
