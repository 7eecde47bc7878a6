"""A database that the first release wrote migrates, loses nothing, and can be worked on."""

import html
import re

from tests.access.people import sign_in
from tests.release.saved import PASSWORD, answer_of, saved

# Worked out anew for each answer, so free to improve.
DERIVED = re.compile(r".*\.workers|(drafts|versions)/\d+\.(calls|cranes|figures|violations)")


def losses(old, new, place):
    """Where `new` lacks or changes something of `old`. It may have more fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name, value in old.items():
            if name not in new:
                yield f"{place}.{name} is gone"
            elif not DERIVED.fullmatch(f"{place}.{name}"):
                yield from losses(value, new[name], f"{place}.{name}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from losses(*pair, f"{place}[{index}]")
    elif old != new:
        yield f"{place} was {old!r} and is {new!r}"


def export_losses(old, new, place):
    """Each sheet keeps its rows, in order, and new columns come after the old."""
    for name, rows in old.items():
        later = iter(row[: len(rows[0])] for row in new.get(name, []))
        yield from (f"{place}, {name}, lacks {row}" for row in rows if row not in later)


def test_every_row_is_kept(released_rows, migrated_rows):
    for table, rows in released_rows.items():
        assert rows, f"the fixture has no {table}"
        for row in rows:
            assert any(not any(losses(row, now, "")) for now in migrated_rows[table]), (table, row)


def test_routes_and_exports_give_what_they_gave(admin):
    found = []
    for path, old in saved("answers.json").items():
        compare = export_losses if path.endswith((".csv", ".xlsx")) else losses
        found += compare(old, answer_of(admin, path), path)
    assert found == []


def test_a_password_signs_in_and_every_page_that_is_linked_opens(client):
    assert "Mira" in client.get(f"/shared/{saved('credentials.json')['link']}").text
    client.follow_redirects = False
    assert sign_in(client, "admin", PASSWORD).status_code == 303
    pages = ["/", "/terminals/1", "/schedules/1", "/drafts/1", "/drafts/2", "/versions/1"]
    pages += ["/versions/2/links", "/uploads/3/schedule", "/people/2", "/log", "/account"]
    pages += [f"/runs/{run}" for run in range(1, 9)]
    linked = set()
    for page in pages:
        answer = client.get(page, follow_redirects=True)
        assert answer.status_code == 200, page
        linked.update(re.findall(r'<a [^>]*href="(/(?!api/)[^"#?]*)', answer.text))
    for page in sorted(linked - set(pages)):
        assert client.get(html.unescape(page), follow_redirects=True).status_code == 200, page


def test_work_goes_on_where_it_was_left(admin, work):
    def post(path, **body):
        return admin.post(f"/api/v1/{path}", json=body).raise_for_status().json()

    revision = post("drafts/1/redo", revision=answer_of(admin, "drafts/1")["revision"])["revision"]
    assert post("drafts/1/versions", revision=revision)["number"] == 3
    assert post("runs", schedule_id=1, objectives=["cost"], iterations=100)["id"] == 9
    post("versions/2/replans", now="2027-01-04T12:00Z", iterations=100)
    work()
    assert [answer_of(admin, f"runs/{run}")["state"] for run in (8, 9, 10)] == ["done"] * 3
