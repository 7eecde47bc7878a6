"""The checks and headers that apply to every request, whatever its route."""

from fastapi import FastAPI


def install_guards(app: FastAPI) -> None:
    """Wrap the app in its guards."""
