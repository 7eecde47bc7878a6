import pytest

from quayline.store.problems import import_problem
from tests.links.publisher import Publisher, week


@pytest.fixture
def open_publisher(client, db):
    def open_publisher(problem):
        schedule = import_problem(db, problem, "Week")
        db.commit()
        return Publisher(client, db, schedule.id)

    return open_publisher


@pytest.fixture
def publisher(open_publisher):
    return open_publisher(week())
