"""Why the store refuses a request, each with a message fit to show a planner."""


class NotFoundError(LookupError):
    """There is no such row."""


class ConflictError(Exception):
    """The row is not in a state that allows this."""


class QueueFullError(Exception):
    """Too many runs are waiting already."""
