"""The sweeps that bring back runs lost by a worker or by the broker."""

from contextlib import AbstractContextManager

from quayline.services.background import repeating
from quayline.services.broker import Broker
from quayline.store.database import Database
from quayline.store.lease import sweep
from quayline.store.queue import count_queued


def sweeping(database: Database, broker: Broker | None) -> AbstractContextManager[None]:
    """Sweep in the background. Any number of processes may do so at once."""

    def one_round() -> None:
        with database.statements() as db:
            sweep(db)
            queued = count_queued(db)
        if broker:
            broker.top_up(queued)

    return repeating(one_round)
