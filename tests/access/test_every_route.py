"""Every route, as a stranger, a viewer and another terminal's planner."""

import json
import re
from html import unescape

import pytest
from sqlalchemy import select

from quayline.access.owners import kind_named
from quayline.assets import asset_folder
from quayline.server.app import create_app
from quayline.store.base import Base
from tests.access.people import OURS, THEIRS
from tests.access.routes import routes_of
from tests.page_forms import actions_in

PUBLIC = {
    "GET /healthz",
    "HEAD /healthz",
    "GET /openapi.json",
    "GET /docs",
    "GET /docs/{name}",
    "GET /sign-in",
    "POST /sign-in",
    "GET /shared/{token}",
    "GET /shared/{token}/plan.json",
    "GET /shared/{token}/calendar.ics",
    "GET /templates/{kind}.csv",
}
# Looked up within a parent that the rule has checked, or on an administrator's pages.
UNOWNED_IDS = {"link_id", "credential_id", "user_id"}
OUR_SECRETS = ("Our terminal", "Our ship")


@pytest.fixture
def routes(app):
    return [route for route in routes_of(app) if route.rules != {"anyone"}]


@pytest.fixture
def nothing_changes(plans, db):
    def everything():
        of_visits = ("credentials", "sign_in_attempts", "audit_log")
        tables = [table for name, table in Base.metadata.tables.items() if name not in of_visits]
        return {table.name: db.execute(select(table)).all() for table in tables}

    before = everything()
    yield
    assert everything() == before


def all_of(route, terminal):
    """Each kind of row is numbered as its terminal is."""
    in_path = (each for each in route.parameters if each.place == "path")
    return {each: terminal for each in in_path if each in route.ids or each.name == "row"}


def status_when_allowed(route):
    """A comparison lacks its other plan here; the uploads are schedules, the periods closures."""
    if route.path.endswith("/comparison"):
        return 422
    if re.search(r"schedule_id}/(?!calls|closures)\w+/{row}$", route.path):
        return 404
    return 404 if route.path == "/uploads/{upload_id}/tide" else 200


def without_one_rule(app):
    return [str(route) for route in routes_of(app) if len(route.rules) != 1]


def test_every_route_declares_exactly_one_rule(app):
    assert without_one_rule(app) == []


def test_a_route_without_a_rule_is_found_out(settings, database):
    app = create_app(settings, database)
    app.get("/forgotten")(lambda: None)
    app.add_route("/plain", lambda request: None, methods=["POST"])
    assert without_one_rule(app) == ["GET /forgotten", "POST /plain"]


def test_only_these_routes_are_public(app):
    assert {str(route) for route in routes_of(app) if route.rules == {"anyone"}} == PUBLIC


def test_only_planners_write_to_anything_but_their_own_account(routes):
    lax = [r for r in routes if r.method != "GET" and not r.rules & {"planner", "administrator"}]
    assert {route.path.split("/")[1] for route in lax} == {"account", "sign-out"}


def test_every_id_has_a_name_and_a_place_where_the_rules_find_it(routes):
    unchecked = [
        f"{route}: {name}"
        for route in routes
        for name, place in route.parameters
        if re.search(r"_ids?$", name) or (name == "id" and place in ("path", "query"))
        if place == "nested" or not (kind_named(name) or name in UNOWNED_IDS)
    ]
    assert unchecked == []


def test_a_stranger_is_asked_to_sign_in_everywhere(routes, visitor, nothing_changes):
    stranger = visitor()
    for route in routes:
        answer = route.send(stranger, {})
        is_sent_on = answer.headers.get("location", "").startswith("/sign-in")
        assert answer.status_code == 401 or is_sent_on, route


def test_a_viewer_may_read_everything_and_change_nothing(routes, visitor, nothing_changes):
    viewer = visitor("viewer")
    for route in routes:
        if route.rules & {"planner", "administrator"}:
            assert route.send(viewer, {}).status_code == 403, route
        elif route.method == "GET":
            assert route.send(viewer, {}).status_code == status_when_allowed(route), route


@pytest.mark.parametrize(("name", "status"), [("rival", 404), ("neighbour", 403)])
def test_one_id_of_ours_among_their_own_is_enough_to_refuse_another_terminals_planner(
    routes, visitor, nothing_changes, name, status
):
    """The neighbour is also our viewer, and so is refused only where it takes a planner."""
    client, places = visitor(name), set()
    for route in routes:
        if name == "neighbour" and route.rules != {"planner"}:
            continue
        expected = 403 if route.rules == {"administrator"} else status
        for ours in route.ids:
            answer = route.send(client, all_of(route, THEIRS) | {ours: OURS})
            assert answer.status_code == expected, (route, ours)
            places.add(ours.place)
    assert places >= {"path", "query", "json"}


def test_another_terminals_planner_sees_theirs_and_nothing_of_ours(
    routes, visitor, nothing_changes
):
    rival = visitor("rival")
    for route in routes:
        if route.rules == {"administrator"}:
            assert route.send(rival, all_of(route, THEIRS)).status_code == 403, route
        elif route.method == "GET":
            answer = route.send(rival, all_of(route, THEIRS))
            assert answer.status_code == status_when_allowed(route), route
            assert not any(secret in answer.text for secret in OUR_SECRETS), route


def test_no_spelling_of_an_id_slips_past(visitor, nothing_changes):
    rival = visitor("rival")
    for spelling in (1.0, True, "1", " 1 ", "1.0", "0_1", "+1"):
        request = {"schedule_id": spelling, "objectives": ["port_time"]}
        assert rival.post("/api/v1/runs", json=request).status_code == 404, spelling


@pytest.mark.parametrize(
    "label", [None, "text/plain", "application/x+json", "Application/JSON; a=b"]
)
def test_no_labelling_of_a_body_slips_past(visitor, nothing_changes, label):
    body = json.dumps({"schedule_id": OURS, "objectives": ["port_time"]})
    headers = {"content-type": label} if label else {}
    answer = visitor("rival").post("/api/v1/runs", content=body, headers=headers)
    assert answer.status_code in (404, 422)


def test_a_row_of_ours_cannot_be_reached_through_a_parent_of_theirs(visitor, nothing_changes):
    rival = visitor("rival")
    for rows in ("calls", "closures"):
        assert rival.delete(f"/api/v1/schedules/{THEIRS}/{rows}/{OURS}").status_code == 404
    assert rival.post(f"/versions/{THEIRS}/links/{OURS}/revoke").status_code == 404
    assert rival.post(f"/schedules/{THEIRS}", data={"schedule.tide_id": OURS}).status_code == 404
    assert rival.post(f"/schedules/{THEIRS}", data={"calls.1.moves": 1}).status_code == 422


def test_what_is_ours_looks_to_others_like_what_does_not_exist(visitor, plans):
    rival = visitor("rival")
    ours, missing = (rival.get(f"/api/v1/runs/{run}").text for run in (OURS, 99))
    assert ours == missing.replace("99", str(OURS))


def test_a_run_of_a_whole_problem_belongs_to_whoever_started_it(visitor):
    planner = visitor("planner")
    problem = planner.get(f"/api/v1/schedules/{OURS}/problem").json()
    run = planner.post("/api/v1/runs", json={"problem": problem, "objectives": ["cranes"]}).json()
    clients = (planner, visitor("admin"), visitor("neighbour"))
    statuses = [client.get(f"/api/v1/runs/{run['id']}").status_code for client in clients]
    assert statuses == [200, 200, 404]


def pages_for(routes, client):
    for route in routes:
        if route.method == "GET" and not route.path.startswith("/api/"):
            page = route.send(client, {})
            if page.status_code == 200:
                yield route, page


def test_a_viewer_is_shown_no_form_or_link_that_they_cannot_use(routes, visitor, plans):
    viewer, links = visitor("viewer"), set()
    for route, page in pages_for(routes, viewer):
        assert all(to.startswith(("/sign-out", "/account")) for to in actions_in(page)), route
        links.update(re.findall(r'<a [^>]*href="(/[^"]*)"', page.text))
    assert {f"/schedules/{OURS}", f"/versions/{OURS}"} <= links
    assert [link for link in links if viewer.get(unescape(link)).status_code != 200] == []


def test_every_form_carries_the_csrf_token(routes, visitor, plans):
    admin, forms = visitor("admin"), []
    for _, page in pages_for(routes, admin):
        forms += re.findall(r'<form[^>]*method="post".*?</form>', page.text, flags=re.DOTALL)
    assert len(forms) > 10
    assert [form[:80] for form in forms if admin.headers["X-CSRF-Token"] not in form] == []


def test_no_template_has_a_script_that_the_policy_would_block():
    inline = re.compile(r'<script(?![^>]*(src=|type="application/json"))|\son[a-z]+="|javascript:')
    templates = list(asset_folder("templates").rglob("*.html"))
    assert templates
    assert [path.name for path in templates if inline.search(path.read_text("utf-8"))] == []
