"""The headers that tell a browser what an answer may not be used for."""

from fastapi import Request
from starlette.datastructures import MutableHeaders

from quayline.access.origins import is_secure

_POLICY = (
    "default-src 'self'",
    "script-src 'self'",
    # Plotly writes style attributes and elements.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
)
_HEADERS = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}
_SECURE_HEADERS = _HEADERS | {"Strict-Transport-Security": "max-age=31536000"}


def add_security_headers(request: Request, headers: MutableHeaders) -> None:
    for name, value in (_SECURE_HEADERS if is_secure(request) else _HEADERS).items():
        headers.setdefault(name, value)
