"""What a route may ask for: the settings, and a session that commits when it returns."""

from collections.abc import AsyncIterator, Iterator
from typing import Annotated

from fastapi import Depends, Request
from sqlalchemy.orm import Session

from quayline.settings import Settings
from quayline.store.runs import SUBMITTED


async def _settings(request: Request) -> Settings:
    settings: Settings = request.app.state.settings
    return settings


async def _turn(request: Request) -> AsyncIterator[None]:
    # Waiting for a connection on a thread would leave none for the requests that hold one.
    async with request.app.state.turns:
        yield


def _session(
    request: Request, _: Annotated[None, Depends(_turn, scope="function")]
) -> Iterator[Session]:
    state = request.app.state
    with state.database.session() as db:
        yield db
        db.commit()
    if state.broker:
        state.broker.announce(db.info.get(SUBMITTED, 0))


Config = Annotated[Settings, Depends(_settings)]
# With this scope the commit comes before the response, so no success is reported and then lost.
Db = Annotated[Session, Depends(_session, scope="function")]
