import pytest

from quayline.store import drafts
from quayline.store.errors import ConflictError
from quayline.store.kept_plans import Lineage, Source
from tests.builders import at, call, plan, problem, stay


def test_a_conflict_is_saved_explained_and_repaired_round_the_moved_call(api, draft):
    clash = api.write(draft, "moves", call="C", berth_at=at(9))
    clash = api.write(clash, "moves", call="B", berth_at=at(6))
    assert clash["last_change"] == "B berths 2 h later."
    assert clash["violations"][0]["message"].startswith("B and C overlap by 200 m")
    assert api.get(f"/drafts/{draft['id']}") == clash
    assert "cannot be published" in api.write(clash, "versions", 409)["detail"]

    mended = api.write(clash, "repair")
    assert (mended["violations"], mended["changed"]) == ([], ["C"])
    assert mended["last_change"].endswith("C moves from 0 m to 200 m.")
    assert mended["alternative"] is None


def test_a_repair_says_what_it_cost_and_offers_to_spread_a_long_delay(api, db):
    queue = problem(*(call(name, 4 * n, 400) for n, name in enumerate("ABCD")))
    in_turn = plan(*(stay(name, 4 * n, 4 * n + 4) for n, name in enumerate("ABCD")))
    source = Source("a queue", queue, in_turn, Lineage(None, None, None, ["port_time"]))
    draft = {"id": drafts.add_draft(db, source, "Queue", "", None).id, "revision": 1}
    db.commit()
    fewest = api.write(api.write(draft, "moves", call="A", berth_at=at(3)), "repair")
    assert fewest["last_change"] == (
        "The repair changes 1 call, delays it by 12 h, and adds 12.0 h in port. "
        "B berths 12 h later."
    )
    offer = "changes 3 calls, delays none by more than 3 h, and adds 9.0 h in port."
    assert fewest["alternative"] == f"Spreading the delay {offer}"
    spread = api.write(api.write(fewest, "undo"), "repair", spread=True)
    assert spread["last_change"].startswith(f"The repair {offer}")


def test_undo_and_redo_cover_pins_and_a_new_step_ends_redo(api, draft):
    pinned = api.write(draft, "pins", call="A", place=True, time=True)
    assert api.get(f"/drafts/{draft['id']}/problem")["calls"][0]["pin"] == pinned["pins"]["A"]
    undone = api.write(pinned, "undo")
    assert (undone["pins"], undone["can_undo"], undone["can_redo"]) == ({}, False, True)
    api.write(undone, "undo", 409)
    redone = api.write(undone, "redo")
    assert redone["pins"] == pinned["pins"]
    other = api.write(api.write(redone, "undo"), "moves", call="C", cranes=4)
    assert (other["pins"], other["can_redo"]) == ({}, False)
    assert other["plan"]["objectives"]["cranes"] == 8


def test_undo_reaches_back_only_so_far(api, draft, monkeypatch):
    monkeypatch.setattr(drafts, "MAX_UNDO", 2)
    for position in (10, 20, 30):
        draft = api.write(draft, "moves", call="A", position_m=position)
    draft = api.write(api.write(draft, "undo"), "undo")
    assert (draft["plan"]["calls"][0]["position_m"], draft["can_undo"]) == (10, False)


def test_a_write_that_changes_nothing_adds_no_step(api, draft):
    assert api.write(draft, "moves", call="A", position_m=0) == draft
    assert api.write(draft, "repair") == draft | {"alternative": None}


@pytest.mark.parametrize("action", ["moves", "pins", "repair", "undo", "redo", "versions"])
def test_someone_who_has_not_seen_the_latest_revision_cannot_write(api, draft, action):
    latest = api.write(draft, "moves", call="C", position_m=100)
    body = {"call": "A"} if action in ("moves", "pins") else {}
    assert "Nothing was saved" in api.write(draft, action, 409, **body)["detail"]
    assert api.get(f"/drafts/{draft['id']}") == latest


def test_of_two_writers_who_both_read_the_latest_revision_only_one_saves(api, draft, db):
    row = drafts.get_draft(db, draft["id"])
    step = drafts.current_step(db, row)
    db.expunge(row)
    db.commit()
    api.write(draft, "moves", call="C", position_m=100)
    with pytest.raises(ConflictError, match="changed by"):
        drafts.save_step(db, row, step, "the slower writer")


def test_a_bad_move_is_refused_and_loses_nothing(api, draft):
    assert "no call 'Z'" in api.write(draft, "moves", 422, call="Z")["detail"]
    assert "cranes" in api.write(draft, "moves", 422, call="A", cranes=-1)["detail"]
    assert api.get(f"/drafts/{draft['id']}") == draft


def test_versions_are_numbered_and_outlast_their_draft_and_run(api, run, draft):
    first = api.write(draft, "versions", 201, note="Monday")
    assert "published already" in api.write(draft, "versions", 409, note="Monday")["detail"]
    api.write(api.write(draft, "moves", call="C", position_m=100), "versions", 201, note="C moved")
    assert [each["id"] for each in api.get("/drafts")] == [draft["id"]]
    api.ask("DELETE", f"/drafts/{draft['id']}", 204)
    api.ask("DELETE", run, 204)

    history = api.get("/versions", terminal_id=draft["terminal_id"])
    assert [(v["number"], v["note"], v["changes"]) for v in history] == [
        (2, "C moved", 1),
        (1, "Monday", None),
    ]
    version = f"/versions/{first['id']}"
    assert api.get(version) | {"warnings": []} == first | {"run_id": None}
    assert len(api.get(f"{version}/problem")["calls"]) == 3
    api.ask("DELETE", version, 405)
    assert api.post(f"{version}/drafts", 201)["name"] == "Draft of version 1"
