"""The person behind a request."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from quayline.store.people import Role


@dataclass(frozen=True)
class Actor:
    name: str
    user_id: int | None = None
    is_admin: bool = False
    roles: Mapping[int, Role] = field(default_factory=dict)
    # Both are set only for someone who signed in with a browser.
    session_id: int | None = None
    csrf_token: str = field(default="", repr=False)

    @property
    def terminal_ids(self) -> frozenset[int] | None:
        """The terminals that lists may show; None means all of them."""
        return None if self.is_admin else frozenset(self.roles)

    @property
    def is_planner(self) -> bool:
        """Of any terminal."""
        return self.is_admin or "planner" in self.roles.values()

    def may_view(self, terminal_id: int) -> bool:
        return self.is_admin or terminal_id in self.roles

    def may_plan(self, terminal_id: int) -> bool:
        return self.is_admin or self.roles.get(terminal_id) == "planner"


# With no accounts, Quayline is one person's tool and that person may do everything.
LOCAL_USER = Actor("local user", is_admin=True)
STRANGER = Actor("stranger")
