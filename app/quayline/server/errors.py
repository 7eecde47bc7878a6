"""Errors as responses: `{"detail": message}` in the API, and a page elsewhere."""

import errno
import logging

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel, ValidationError
from sqlalchemy.exc import IntegrityError, OperationalError
from sqlalchemy.orm.exc import ObjectDeletedError, StaleDataError
from starlette.exceptions import HTTPException

from quayline.access.headers import add_security_headers
from quayline.access.origins import is_for_programs
from quayline.api.port_call import is_port_call, port_call_error, port_call_headers
from quayline.planning.errors import InputError, NoPlanError
from quayline.planning.validation import MAX_LINES, describe_error, describe_errors
from quayline.store.errors import ConflictError, NotFoundError, QueueFullError, UnacceptedError
from quayline.store.outages import describe_outage, disk_fault
from quayline.web.rendering import render

_STATUSES = {
    InputError: 422,
    NoPlanError: 422,
    NotFoundError: 404,
    ConflictError: 409,
    QueueFullError: 429,
}
_RACES = (IntegrityError, StaleDataError, ObjectDeletedError)
_HEADINGS = {
    403: "You may not do that",
    404: "There is nothing here",
    409: "That cannot be done now",
}
_FREE_SPACE = "nothing was saved; ask whoever runs Quayline to free some space"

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
    response: Response
    if is_port_call(request):
        refusal = {"detail": message} | port_call_error(message)
        headers = port_call_headers(request.headers)
        response = JSONResponse(refusal, 400 if status == 422 else status, headers)
    elif is_for_programs(request):
        more = {"warnings": error.warnings} if isinstance(error, UnacceptedError) else {}
        response = JSONResponse({"detail": message} | more, status)
    else:
        usual = "Something went wrong" if status >= 500 else "That could not be done"
        heading = _HEADINGS.get(status, usual)
        response = render(
            request, "error.html", status, heading=heading, message=message, status=status
        )
    if isinstance(error, HTTPException):
        response.headers.update(error.headers or {})
    # An unexpected error is answered outside all middleware, the guards included.
    add_security_headers(request, response.headers)
    return response


def _explain(request: Request, error: Exception) -> tuple[int, str]:
    for kind, status in _STATUSES.items():
        if isinstance(error, kind):
            return status, str(error)
    # A large upload waits in a temporary file. FastAPI blames the request if that fails.
    if getattr(error.__cause__ or error, "errno", None) in (errno.ENOSPC, errno.EDQUOT):
        _log.warning("the server's disk is full: %s", error.__cause__ or error)
        return 503, f"the server's disk is full: {_FREE_SPACE}"
    if isinstance(error, HTTPException):
        return error.status_code, str(error.detail)
    if isinstance(error, RequestValidationError):
        return 422, _describe_request(error)
    if isinstance(error, ValidationError):
        return 422, "\n".join(describe_errors(error))
    if isinstance(error, _RACES):
        _log.warning("%s %s met another change: %s", request.method, request.url.path, error)
        return 409, "someone else changed this at the same moment: reload, then try again"
    if isinstance(error, OperationalError):
        _log.warning("%s: %s", describe_outage(error), error.orig)
        advice = _FREE_SPACE if disk_fault(error.orig) else "try again shortly"
        return 503, f"{describe_outage(error)}: {advice}"
    return 500, "something went wrong on the server; its log has the details"


def _describe_request(error: RequestValidationError) -> str:
    faults = list(error.errors())
    if faults[0]["type"] == "json_invalid":
        return (
            f"the body is not JSON: {faults[0]['ctx']['error']}, character {faults[0]['loc'][-1]}"
        )
    # A list whose every item is refused is also reported as too short, which would mislead.
    faults = [fault for fault in faults if fault["type"] != "too_short"] or faults
    # A place begins with "body" or "query", which says nothing unless it stands alone.
    placed = [{**fault, "loc": fault["loc"][1:] or fault["loc"]} for fault in faults[:MAX_LINES]]
    return "\n".join(describe_error(fault, error.body) for fault in placed)
