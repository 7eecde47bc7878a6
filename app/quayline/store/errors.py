"""Why the store refuses a request, each with a message fit to show a planner."""


class NotFoundError(LookupError):
    """There is no such row."""


class ConflictError(Exception):
    """The row is not in a state that allows this."""


class UnacceptedError(ConflictError):
    """It would lose something, and the person has not yet agreed to that."""

    def __init__(self, warnings: list[str]) -> None:
        super().__init__("\n".join(warnings))
        self.warnings = warnings


class QueueFullError(Exception):
    """Too many runs are waiting already."""
