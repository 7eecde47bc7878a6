import re

from quayline.store.versions import get_version, publish, version_source
from tests.access.people import LATE_HOUR_RATE, OURS
from tests.page_forms import text_of

LINKS = f"/versions/{OURS}/links"


def newest_link(planner):
    links = re.findall(r'value="http://plans.example(/shared/[\w-]{32})"', planner.get(LINKS).text)
    return links[-1]


def test_a_link_opens_one_plan_for_a_stranger_until_it_is_revoked(visitor, plans):
    planner, pilot = visitor("planner"), visitor()
    earlier = newest_link(planner)
    planner.post(LINKS, data={"label": "Pilots"})
    link = newest_link(planner)

    assert "Our ship" in pilot.get(link).text
    assert pilot.get(f"/api/v1/versions/{OURS}").status_code == 401
    planner.post(f"{LINKS}/3/revoke")
    assert (pilot.get(link).status_code, pilot.get(earlier).status_code) == (404, 200)
    assert "planner shared version 1 with Pilots" in text_of(planner.get("/log"))


def test_a_shared_plan_gives_away_no_rates_costs_or_promises(visitor, plans):
    planner = visitor("planner")
    inside, outside = planner.get(f"/versions/{OURS}"), visitor().get(newest_link(planner))
    # The ship leaves an hour late, so the rate is also its cost.
    for secret in (str(LATE_HOUR_RATE), '"due"'):
        assert secret in inside.text
        assert secret not in outside.text


def test_a_shared_plan_says_when_it_is_out_of_date(visitor, plans, db):
    link, pilot = newest_link(visitor("planner")), visitor()
    assert "newer plan" not in pilot.get(link).text
    publish(db, version_source(get_version(db, OURS)), "Again", "planner", None)
    db.commit()
    assert "newer plan" in pilot.get(link).text
