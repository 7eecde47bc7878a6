"""The two ways in which planning fails, each with a message fit to show a planner."""


class InputError(ValueError):
    """What was given is malformed or past a limit."""


class NoPlanError(Exception):
    """The problem is well formed, but no valid plan was found."""
