"""Record what a release stores and answers, for later versions to be tested against.

PYTHONPATH=CHECKOUT/app:CHECKOUT/worker python -m tests.release.record tests/release/VERSION
"""

import gzip
import json
import sys
import tempfile
from pathlib import Path

from fastapi.testclient import TestClient

from quayline.access.passwords import hash_password
from quayline.server.app import create_app
from quayline.settings import Settings
from quayline.store.backups import write_backup
from quayline.store.credentials import issue_credential
from quayline.store.lease import claim_next, fail
from quayline.store.people import add_user, set_access
from quayline.store.share_links import LinkRow
from quayline.store.workers import mark_alive
from tests.page_forms import values_in
from tests.release.saved import PASSWORD, answer_of
from tests.release.surface import surface

try:
    from quayline_worker.jobs.job import claim_job
except ImportError:  # Where 0.1.0 has it.
    from quayline_worker.jobs import claim_job

SEARCH = {"objectives": ["port_time", "cranes"], "iterations": 300}
SCHEDULE = """Call,Vessel,ETA,LOA,Draft,Moves,Line,Due
A1,Ægir Østersø,2027-01-04 06:00,210,9.5,480,Alba,2027-01-04 20:00
A2,海洋之星,2027-01-04 08:00,300,13.2,900,Boreal,
A3,O'Hara <II>,2027-01-04 09:30,180,8,240,Alba,2027-01-04 18:00
A4,Mira,2027-01-05 02:00,250,11,,Coral,
"""
TIDE = "time,height_m\n" + "".join(
    f"2027-01-{3 + turn // 4:02} {turn % 4 * 6:02}:10,{3.4 if turn % 2 else 0.4}\n"
    for turn in range(28)
)
TERMINAL = {
    "name": "Muelle Ñ",
    "time_zone": "Europe/Madrid",
    "channel": {"depth_m": 13, "transit_min": 30},
    "rules": {"margin_m": 10, "mooring_min": 15, "unmooring_min": 15},
    "rates": {"waiting_hour": 800, "crane_hour": 250, "late_hour": 1000},
    "quays": [
        {"id": "North", "length_m": 560, "cranes": [{"id": f"N{n}"} for n in range(1, 5)]},
        {
            "id": "South",
            "length_m": 240,
            "layout": "discrete",
            "berths": [{"id": "S", "from_m": 0, "to_m": 240, "depth_m": 10.5}],
            "cranes": [{"id": "S1", "from_m": 0, "to_m": 240}],
        },
    ],
}
PLANS = ("runs/1/plans/1", "runs/2/origin", "drafts/1", "versions/1", "versions/2")
STORED = (
    *("terminals", "terminals/1", "terminals/1/schedules", "terminals/1/tides"),
    *("tides/1", "tides/1/points", "schedules/1", "schedules/1/problem"),
    *(f"schedules/1/{kind}" for kind in ("calls", "closures", "channel_closures", "outages")),
    *("drafts", "drafts/1", "drafts/1/problem", "drafts/2", "versions", "versions/1"),
    *("versions/2/problem", "runs/1/plans/1", "runs/2/origin"),
    *(f"runs/{run}" for run in range(1, 9)),
    *(f"runs/{run}/{file}" for run in range(1, 6) for file in ("problem", "front")),
    *(plan + ending for plan in PLANS for ending in (".csv", ".cranes.csv", ".xlsx")),
)


def hours(first, last, **fields):
    return {"start": f"2027-01-04T{first:02}:00Z", "end": f"2027-01-04T{last:02}:00Z", **fields}


def fill(client, settings, database):
    def post(path, body=None, **options):
        answer = client.post(path if path[0] == "/" else f"/api/v1/{path}", json=body, **options)
        assert answer.status_code < 400, answer.text
        return answer

    def run(path, **body):
        post(path, SEARCH | body)
        claim_job(settings, database).run()

    def edit(action, **body):
        revision = client.get("/api/v1/drafts/1").json()["revision"]
        post(f"drafts/1/{action}", {"revision": revision, **body})

    post("terminals", TERMINAL)
    post("terminals/1/tides", files={"file": ("tide.csv", TIDE)})
    preview = post("/terminals/1/upload/schedule", files={"file": ("Week 1.csv", SCHEDULE)})
    choices = {"action": "store", "fill_work": "moves", "default_moves": "400"}
    post(preview.url.path, data=values_in(preview) | choices)
    post("/terminals/1/upload/schedule?schedule_id=1", files={"file": ("Newer.csv", SCHEDULE)})
    post("schedules/1/closures", hours(0, 4, quay="North", from_m=0, to_m=90, reason="Fenders"))
    post("schedules/1/channel_closures", hours(1, 3, reason="Fog"))
    post("schedules/1/outages", hours(0, 6, crane="N4", reason="Ropes"))
    pinned = {"id": "B1", "vessel": "Typed in", "eta": "2027-01-05T12:00Z", "length_m": 150}
    post("schedules/1/calls", pinned | {"handling_min": 300, "pin": {"quay": "North"}})

    run("runs", schedule_id=1, label="First try")
    post("runs/1/plans/1/drafts", {"name": "Monday"})
    edit("versions", note="As solved")
    edit("moves", call="A4", berth_at="2027-01-06T08:00Z")
    edit("pins", call="A4", place=True, time=True)
    edit("repair")
    edit("versions", note="Mira waits")
    edit("pins", call="A1", place=True)
    edit("undo")
    post("/versions/2/links", data={"label": "Agents"})
    run("versions/2/replans", now="2027-01-04T12:00Z", etas={"B1": "2027-01-05T15:00Z"})
    run("runs/1/plans/1/what-ifs", no_tide=True, add_cranes={"North": 1})
    post("runs/3/plans/1/drafts")
    run("drafts/1/resolves")
    run("runs", problem=client.get("/api/v1/runs/2/problem").json())

    for _ in range(3):
        post("runs", SEARCH | {"schedule_id": 1})
    post("runs/7/cancel")
    with database.transaction() as db:
        fail(db, claim_next(db, 60), "the worker stopped in each of 3 attempts at this run")
        mark_alive(db, "host:1", "ready")
        set_access(db, add_user(db, "viewer", hash_password(PASSWORD)), False, {1: "viewer"})
    client.post("/sign-in", data={"name": "nobody", "password": PASSWORD})
    post("/sign-in", data={"name": "viewer", "password": PASSWORD})
    client.cookies.clear()


def record(folder, scratch):
    settings = Settings(data_dir=scratch, threads=1)
    app = create_app(settings)
    database = app.state.database
    with database.transaction() as db:
        token = issue_credential(db, add_user(db, "admin", hash_password(PASSWORD)), "token", "TOS")
    client = TestClient(app, "http://127.0.0.1", headers={"Authorization": f"Bearer {token}"})
    fill(client, settings, database)
    with database.transaction() as db:
        link = db.get(LinkRow, 1).token
    answers = {path: answer_of(client, path) for path in STORED}
    write_backup(settings, scratch / "copy.db")

    packed = {
        "quayline.db": (scratch / "copy.db").read_bytes(),
        "openapi.json": json.dumps(app.openapi()).encode(),
        "answers.json": json.dumps(answers).encode(),
    }
    for name, content in packed.items():
        (folder / f"{name}.gz").write_bytes(gzip.compress(content, mtime=0))
    plain = {
        "problem.json": answers["runs/2/problem"],
        "front.json": answers["runs/2/front"],
        "surface.json": surface(),
        "credentials.json": {"token": token, "link": link},
    }
    for name, document in plain.items():
        (folder / name).write_text(json.dumps(document, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        record(Path(sys.argv[1]), Path(scratch))
