import pytest

from tests.page_forms import text_of


def test_a_link_is_listed_and_logged_and_once_revoked_gives_nothing(publisher):
    publisher.publish()
    kept, revoked = publisher.share(), publisher.share("red")
    links = f"{publisher.path}/links"
    assert publisher.get(links) == [kept.link, revoked.link]
    publisher.ask("DELETE", f"{links}/{revoked.link['id']}", 204)

    assert [answer.status_code for answer in revoked.answers()] == [404] * 3
    assert [answer.headers["X-Robots-Tag"] for answer in kept.answers()] == ["noindex"] * 3
    log = text_of(publisher.client.get("/log"))
    assert "shared the plan in force of Week (only Red) with Agent" in log
    assert "revoked the link to the plan in force of Week (only Red) for Agent" in log


@pytest.mark.parametrize("line", ["Bleu", "", " "])
def test_a_line_that_has_no_call_is_refused_rather_than_shown_everything(publisher, line):
    refusal = publisher.post(f"{publisher.path}/links", 422, label="Agent", line=line)
    assert "has no call of" in refusal["detail"]
    assert publisher.get(f"{publisher.path}/links") == []


def test_a_versions_link_has_no_line_and_no_feed(publisher):
    links = f"/versions/{publisher.publish()['id']}/links"
    publisher.post(links, 422, label="Agent", line="Blue")
    link = publisher.post(links, 201, label="Agent")
    assert (publisher.get(links), link["calendar_url"]) == ([link], None)
    tails = ("", "/plan.json", "/calendar.ics")
    assert [publisher.client.get(link["url"] + t).status_code for t in tails] == [200, 404, 404]
    publisher.ask("DELETE", f"{publisher.path}/links/{link['id']}", 404)
    publisher.ask("DELETE", f"{links}/{link['id']}", 204)


def test_the_plan_in_force_leads_to_a_form_that_makes_a_lines_link(publisher):
    client, links = publisher.client, f"{publisher.path}/links"
    assert f'href="{links}"' in client.get(f"/versions/{publisher.publish()['id']}").text
    assert "Only Red" in text_of(client.post(links, data={"label": "Agent", "line": "Red"}))
    client.post(links, data={"label": "Pilots", "line": ""})
    client.post(f"{links}/1/revoke")
    assert [(each["label"], each["line"]) for each in publisher.get(links)] == [("Pilots", None)]


def test_a_schedules_links_go_with_it(publisher):
    publisher.publish()
    reader = publisher.share()
    publisher.ask("DELETE", publisher.path, 204)
    assert [answer.status_code for answer in reader.answers()] == [404] * 3
