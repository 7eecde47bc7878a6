"""What kind of request it is, and where it comes from."""

from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import urlsplit

from fastapi import Request

_READING_METHODS = ("GET", "HEAD", "OPTIONS")
_PROXY_HEADERS = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip")


def is_write(request: Request) -> bool:
    return request.method not in _READING_METHODS


def is_for_programs(request: Request) -> bool:
    """Whether it asks for data rather than for a page."""
    return request.url.path.startswith(("/api/", "/healthz", "/metrics"))


def is_loopback(host: str) -> bool:
    """No name but localhost will do: whoever owns another can point it anywhere."""
    try:
        return host.lower() == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False


def is_from_this_machine(request: Request) -> bool:
    """From loopback and addressed to it, and not passed on by a proxy for someone else."""
    if any(name in request.headers for name in _PROXY_HEADERS):
        return False
    with suppress(ValueError):
        if not ip_address(address_of(request)).is_loopback:
            return False
    try:
        return is_loopback(urlsplit(f"//{request.headers.get('host', '')}").hostname or "")
    except ValueError:
        return False


def is_cross_site(request: Request) -> bool:
    """Whether a browser sent it for another site's page. Other clients send none of these."""
    if site := request.headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    page = request.headers.get("origin") or request.headers.get("referer")
    if page is None:
        return False
    page_host = page.partition("://")[2].partition("/")[0]
    return page_host.lower() != request.headers.get("host", "").lower()


def is_secure(request: Request) -> bool:
    """Whether the browser uses HTTPS. Any sign is believed, as a false one only tightens things."""
    return (
        request.scope["scheme"] == "https"
        or request.headers.get("x-forwarded-proto", "").startswith("https")
        or request.headers.get("origin", "").startswith("https://")
    )


def address_of(request: Request) -> str:
    return request.client.host if request.client else "an unknown address"
