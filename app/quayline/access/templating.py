"""What every template knows about its reader."""

from typing import Any

from fastapi import Request
from markupsafe import Markup

from quayline.services.actor import STRANGER

CSRF_FIELD = "csrf_token"


def access_context(request: Request) -> dict[str, Any]:
    actor = getattr(request.state, "actor", STRANGER)
    field = Markup('<input type="hidden" name="{}" value="{}">')
    return {
        "actor": actor,
        "can_plan": getattr(request.state, "can_plan", False),
        "csrf_field": field.format(CSRF_FIELD, actor.csrf_token),
    }
