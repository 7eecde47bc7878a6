"""Whatever is typed, a form answers with a page, and never with an error of the server."""

import random

import pytest

from quayline.store.problems import import_problem
from tests.builders import call, period, tidal_problem
from tests.page_forms import values_in

ODD_TEXTS = (
    *("", " ", "0", "-1", "9" * 15, "9" * 5000, "1e99", "١٢", "\0", "a\nb", '"', ",", ":", "0: 0"),
    *("2: 5, 02: 6", "../UTC", "Europe", "<b>", "x" * 600, "inbound", "alongside", "discrete"),
    *("1970-01-01 00:00", "2200-12-31 23:59-23:59", "2027-01-04 10:00+99:00", "2027-01-04 24:00"),
)


@pytest.mark.parametrize(("page", "tries"), [("/schedules/1", 40), ("/terminals/1/edit", 20)])
def test_odd_input_is_saved_or_explained(client, db, page, tries):
    import_problem(db, tidal_problem(call("A"), closures=[period(30, 40, quay="Q")]), "Week")
    db.commit()
    rng, statuses = random.Random(1), set()
    form = values_in(client.get(page))
    for _ in range(tries):
        name = rng.choice(sorted(form))
        answer = client.post(page, data=form | {name: rng.choice(ODD_TEXTS)})
        statuses.add(answer.status_code)
        if answer.status_code == 422:
            assert "Nothing was saved yet" in answer.text
        else:
            form = values_in(client.get(page))
    assert statuses == {200, 422}
