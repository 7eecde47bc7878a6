import pytest

from quayline.store.problems import import_problem
from tests.port_call.events import WEEK, Exchange


@pytest.fixture
def open_exchange(client, db, work):
    def open_exchange():
        schedule = import_problem(db, WEEK, "Week")
        db.commit()
        return Exchange(client, work, schedule.id)

    return open_exchange


@pytest.fixture
def exchange(open_exchange):
    return open_exchange()
