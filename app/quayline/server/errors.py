"""Errors as responses: `{"detail": message}` in the API, and a page elsewhere."""

import logging
from collections.abc import Mapping
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel, ValidationError
from sqlalchemy.exc import IntegrityError, OperationalError
from sqlalchemy.orm.exc import ObjectDeletedError, StaleDataError
from starlette.exceptions import HTTPException

from quayline.messages import describe_faults, describe_invalid
from quayline.planning.errors import InputError, NoPlanError
from quayline.store.errors import ConflictError, NotFoundError, QueueFullError

_STATUSES = {
    InputError: 422,
    NoPlanError: 422,
    NotFoundError: 404,
    ConflictError: 409,
    QueueFullError: 429,
}
_RACES = (IntegrityError, StaleDataError, ObjectDeletedError)

_log = logging.getLogger(__name__)


class Refusal(BaseModel):
    detail: str


def install_error_handlers(app: FastAPI) -> None:
    invalid = (RequestValidationError, ValidationError)
    for kind in (*_STATUSES, *_RACES, *invalid, HTTPException, OperationalError, Exception):
        app.add_exception_handler(kind, _respond)


def _respond(request: Request, error: Exception) -> Response:
    status, message = _explain(request, error)
    # A message may quote its input, and JSON can carry half of a surrogate pair.
    message = message.encode(errors="replace").decode()
    error_page = getattr(request.app.state, "error_page", None)
    response: Response
    if error_page and not request.url.path.startswith(("/api/", "/healthz", "/metrics")):
        response = error_page(request, status, message)
    else:
        response = JSONResponse({"detail": message}, status)
    if isinstance(error, HTTPException):
        response.headers.update(error.headers or {})
    return response


def _explain(request: Request, error: Exception) -> tuple[int, str]:
    for kind, status in _STATUSES.items():
        if isinstance(error, kind):
            return status, str(error)
    if isinstance(error, HTTPException):
        return error.status_code, str(error.detail)
    if isinstance(error, RequestValidationError):
        return 422, describe_faults([_within_request(fault) for fault in error.errors()])
    if isinstance(error, ValidationError):
        return 422, describe_invalid(error)
    if isinstance(error, _RACES):
        _log.warning("%s %s met another change: %s", request.method, request.url.path, error)
        return 409, "someone else changed this at the same moment: reload, then try again"
    if isinstance(error, OperationalError):
        _log.warning("the database did not answer: %s", error.orig)
        return 503, "the database did not answer: try again shortly"
    return 500, "something went wrong on the server; its log has the details"


def _within_request(fault: Mapping[str, Any]) -> dict[str, Any]:
    """The fault without the leading "body" or "query" of its place."""
    if fault["type"] == "json_invalid":
        reason = f"{fault['ctx']['error']} at character {fault['loc'][-1]}"
        return {**fault, "loc": (), "msg": f"the body is not JSON: {reason}"}
    return {**fault, "loc": tuple(fault["loc"][1:] or fault["loc"])}
