"""Turning a template into a response."""

from dataclasses import asdict
from http import HTTPStatus
from typing import Any

import jinja2
from fastapi import Request
from fastapi.responses import HTMLResponse, RedirectResponse
from markupsafe import Markup

from quayline.access.templating import access_context
from quayline.assets import asset_folder
from quayline.planning.methods import installed_methods
from quayline.planning.objectives import OBJECTIVES
from quayline.web.filters import FILTERS
from quayline.web.trade_offs import describe_run, trade_offs_for

# The page shows only once its script has run, so that no early click is lost on a slow line.
_SCRIPT = Markup('<script type="module" blocking="render" src="/static/js/{}"></script>')

templates = jinja2.Environment(
    loader=jinja2.FileSystemLoader(asset_folder("templates")),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
templates.filters.update(FILTERS)
templates.globals.update(
    static=lambda path: f"/static/{path}",
    script=lambda path: _SCRIPT.format(path),
    OBJECTIVES=OBJECTIVES,
    objective_labels={name: asdict(objective) for name, objective in OBJECTIVES.items()},
    describe_run=describe_run,
    trade_offs_for=trade_offs_for,
    installed_methods=installed_methods,
)
# The order of objectives and columns carries meaning.
templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}


def render(request: Request, template: str, status_code: int = 200, **context: Any) -> HTMLResponse:
    page = templates.get_template(template).render(
        access_context(request), request=request, **context
    )
    return HTMLResponse(page, status_code)


def redirect(url: str) -> RedirectResponse:
    """After a form, so that reloading the next page posts nothing again."""
    return RedirectResponse(url, HTTPStatus.SEE_OTHER)
