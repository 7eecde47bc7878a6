from quayline.store.terminals import change_terminal, get_terminal
from tests.builders import at, quay
from tests.page_forms import text_of, values_in
from tests.updating.conftest import WEEK, Office


def page(office, **query):
    answer = office.client.get(office.path, params=query)
    assert answer.status_code == 200
    return text_of(answer)


def test_a_schedule_opens_on_its_tables_until_it_has_a_plan_in_force(office):
    assert "Find plans" in page(office)
    office.publish(office.update(0))
    assert "Update the plan" in page(office)
    assert "Save changes" in page(office, tables="")


def test_the_page_says_what_is_assumed(live):
    assert "Assumed to be alongside, as planned, for want of news: A." in page(live, now=at(2))


def test_the_page_says_why_there_can_be_no_update(live, db):
    assert "Every call has left" in page(live, now=at(99))
    live.report("B", status="arrived")
    assert "no plan from 2062-01-04 00:00: call B is over" in page(live, now="2062-01-04T00:00Z")
    live.edit("C", quays=["Q"])
    change_terminal(db, get_terminal(db, 1), WEEK.terminal.replace(quays=[quay("R")]))
    db.commit()
    assert "call C: there is no quay 'Q'" in page(live)


def test_the_sample_has_one_next_morning_after_another(client, work):
    client.post("/sample", follow_redirects=False)
    office = Office(client, work, 1)
    office.post("/runs/1/cancel")
    office.publish(office.update(office.get(f"{office.path}/problem")["start"]))
    for _ in range(2):
        preview = client.post(f"{office.path}/next-morning")
        assert client.post(preview.url, data=values_in(preview) | {"action": "store"}).is_success
        assert {"berthed", "eta", "new"} <= {kind for kind, *_ in office.news()}
        office.publish(office.update())
        assert office.news() == []


def test_the_news_gives_the_old_value_and_the_new(live):
    live.edit("C", moves=1300, length_m=210.5)
    assert "C has changed: length 200 m → 210.5 m; moves 240 → 1,300." in page(live)


def test_an_update_says_why_a_call_has_to_move(live):
    live.edit("C", eta=at(22))
    answer = live.client.get(f"/runs/{live.update(1)['id']}")
    assert "What moves" in text_of(answer)
    assert "It cannot berth at Mon 4 Jan 20:00: its ETA is Mon 4 Jan 22:00." in answer.text


def test_clashes_are_looked_for_only_among_the_next_calls(live, monkeypatch):
    live.edit("B", eta=at(8))
    live.edit("C", eta=at(22))
    moved = [("eta", "B"), ("eta", "C")]
    monkeypatch.setattr("quayline.services.plan_in_force.utc_now", lambda: at(1))
    assert live.news() == [*moved, ("clash", "B"), ("clash", "C")]
    monkeypatch.setattr("quayline.services.plan_in_force.OUTLOOK_CALLS", 1)
    assert live.news() == [*moved, ("clash", "B")]
    assert list(live.update(1)["calls"]) == ["A", "B", "C"]
