"""Who is who in the tests of access."""

from tests.builders import call, period, tidal_problem
from tests.page_forms import values_in

OURS, THEIRS = 1, 2
PASSWORD = "a long enough password"
# The first is the administrator.
ROLES = {
    "admin": {},
    "planner": {OURS: "planner"},
    "viewer": {OURS: "viewer"},
    "rival": {THEIRS: "planner"},
    "neighbour": {THEIRS: "planner", OURS: "viewer"},
}
LATE_HOUR_RATE = 98765


def week(whose):
    week = tidal_problem(
        call("A", vessel=f"{whose} ship", due=3),
        closures=[period(30, 40, quay="Q")],
        rates={"late_hour": LATE_HOUR_RATE},
    )
    return week.replace(terminal=week.terminal.replace(name=f"{whose} terminal"))


def sign_in(client, name, password=PASSWORD, **query):
    """From then on the client sends the CSRF token, as the pages' scripts do."""
    answer = client.post("/sign-in", data={"name": name, "password": password}, params=query)
    if answer.status_code == 303:
        client.headers["X-CSRF-Token"] = values_in(client.get("/account"))["csrf_token"]
    return answer


def is_signed_in(client):
    return {200: True, 401: False}[client.get("/api/v1/terminals").status_code]
