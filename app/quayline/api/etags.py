"""`ETag` and `If-Match`, with which a program makes sure that it changes what it has read."""

from collections.abc import Callable
from http import HTTPStatus
from typing import Annotated, TypeVar

from fastapi import Depends, Header, HTTPException, Response

from quayline.store.base import fingerprint

Shown = TypeVar("Shown")


class _Tags:
    def __init__(self, response: Response) -> None:
        self._response = response

    def give(self, state: Shown) -> Shown:
        """Tag the answer as showing `state`."""
        self._response.headers["ETag"] = tag_of(state)
        return state


class _Match(_Tags):
    def __init__(
        self,
        response: Response,
        if_match: Annotated[
            str | None, Header(description="The `ETag` last read. 412 if it is out of date.")
        ] = None,
    ) -> None:
        super().__init__(response)
        self._if_match = if_match

    def require(self, state: Callable[[], object]) -> None:
        """Refuse a writer who read something other than `state()`. Lock the rows first."""
        if self._if_match is None:
            return
        # A proxy that compresses an answer marks its tag as weak.
        given = {tag.strip().removeprefix("W/") for tag in self._if_match.split(",")}
        if given.isdisjoint({"*", tag_of(state())}):
            message = "this has changed since you read it, so nothing was saved: read it again"
            raise HTTPException(HTTPStatus.PRECONDITION_FAILED, message)


def tag_of(state: object) -> str:
    return f'"{fingerprint(state)}"'


Tags = Annotated[_Tags, Depends()]
Match = Annotated[_Match, Depends()]
