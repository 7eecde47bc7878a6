"""What the lists of drafts and of versions have in common."""

from typing import Annotated, Any

from pydantic import BaseModel, Field

from quayline.analysis.report import Report
from quayline.services.actor import Actor
from quayline.store.base import MAX_ID

Id = Annotated[int, Field(ge=1, le=MAX_ID)]


class KeptSummary(Report):
    """`objectives` are those of the run that the plan comes from.

    `what_if` says what the plan supposes, if it comes from a what-if.
    """

    id: int
    terminal_id: int | None
    schedule_id: int | None
    run_id: int | None
    objectives: list[str]
    what_if: str | None


class Listing(BaseModel):
    terminal_id: Id | None = None
    schedule_id: Id | None = None
    run_id: Id | None = None
    limit: Annotated[int, Field(ge=1, le=1000)] = 50
    offset: Annotated[int, Field(ge=0, le=MAX_ID)] = 0

    def seen_by(self, actor: Actor) -> dict[str, Any]:
        return dict(self) | {"terminal_ids": actor.terminal_ids, "user_id": actor.user_id}
