"""A week of two lines, published by hand. Times are hours after START."""

from icalendar import Calendar

from quayline.planning.measures import measured
from quayline.store.drafts import add_draft
from quayline.store.kept_plans import Lineage, Source
from quayline.store.problems import build_problem
from quayline.store.schedules import get_schedule
from tests.builders import call, period, plan, problem, quay, stay
from tests.updating.conftest import Office

RIVAL = {"vessel": "Rivalia", "line": "Red", "service": "RX9", "voyage": "777W", "imo": "9777777"}
# A waits for R to leave, and so does B for S.
STAYS = {"R": (0, 4), "A": (4, 8), "S": (20, 24), "B": (24, 28)}


def week(rival=RIVAL, reason="Diver under Rivalia", **fields):
    bollards = [{"id": str(number + 1), "at_m": 25 * number} for number in range(25)]
    return problem(
        call("R", 0, **rival),
        call("A", 1, vessel="Aurora", line="Blue", voyage="11E", side="starboard"),
        call("S", 20, **rival | {"line": None}),
        call("B", 22, vessel="Borealis", line=" BLUE"),
        quays=[quay(bollards=bollards, zero_mark="left")],
        closures=[period(10, 12, quay="Q", reason=reason)],
        channel_closures=[period(13, 14, reason=reason)],
        outages=[period(10, 12, crane="Q4", reason=reason)],
        stoppages=[period(15, 16, reason=reason)],
        **fields,
    )


class Publisher(Office):
    def __init__(self, client, db, schedule_id):
        super().__init__(client, None, schedule_id)
        self.db, self.schedule_id = db, schedule_id

    def publish(self, note="", **moved):
        """Each of the schedule's calls as in STAYS, or else as in `moved`."""
        self.db.expire_all()
        schedule = get_schedule(self.db, self.schedule_id)
        now = build_problem(self.db, schedule)
        stays = plan(*(stay(each.id, *(STAYS | moved)[each.id]) for each in now.calls))
        lineage = Lineage(schedule.terminal_id, schedule.id, None, ["port_time"])
        source = Source("plan 1", now, measured(now, stays), lineage)
        draft = add_draft(self.db, source, "", "planner", None)
        self.db.commit()
        return self.write(self.get(f"/drafts/{draft.id}"), "versions", 201, note=note)

    def drop(self, name):
        self.ask("DELETE", f"{self.path}/calls/{self.calls()[name]['row']}", 204)

    def share(self, line=None):
        return Reader(self.client, self.post(f"{self.path}/links", 201, label="Agent", line=line))


class Reader:
    """Someone who was given a link."""

    def __init__(self, client, link):
        self.client, self.link = client, link

    def answers(self):
        return [self.client.get(self.link[url]) for url in ("url", "json_url", "calendar_url")]

    def page(self):
        return self.client.get(self.link["url"])

    def told(self):
        return self.client.get(self.link["json_url"]).json()

    def ships(self):
        return {ship["call"]: ship for ship in self.told()["ships"]}

    def calendar(self):
        answer = self.client.get(self.link["calendar_url"])
        assert answer.headers["content-type"] == "text/calendar; charset=utf-8"
        calendar = Calendar.from_ical(answer.content)
        assert [part.errors for part in calendar.walk() if part.errors] == []
        return calendar

    def events(self):
        return {str(event["uid"]): event for event in self.calendar().events}
