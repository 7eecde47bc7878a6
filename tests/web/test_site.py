"""Static files, error pages, and how templates write times."""

from datetime import UTC, datetime

from quayline.web.filters import local
from quayline.web.site import PLOTLY_URL


def test_plotly_is_served_compressed_and_kept(client):
    answer = client.get(PLOTLY_URL, headers={"Accept-Encoding": "gzip"})
    assert answer.headers["Content-Encoding"] == "gzip"
    assert "immutable" in answer.headers["Cache-Control"]
    assert answer.content == client.get(PLOTLY_URL, headers={"Accept-Encoding": ""}).content
    assert b"plotly.js" in answer.content[:100]


def test_our_own_scripts_are_checked_for_changes(client):
    answer = client.get("/static/js/api.js")
    assert answer.headers["Cache-Control"] == "no-cache"
    again = client.get("/static/js/api.js", headers={"If-None-Match": answer.headers["ETag"]})
    assert again.status_code == 304


def test_a_missing_run_gets_a_page_and_not_json(client):
    answer = client.get("/runs/7")
    assert answer.status_code == 404
    assert "<h1>There is nothing here</h1>" in answer.text


def test_times_are_written_in_the_terminals_zone():
    assert local(datetime(2027, 7, 4, 22, 5, tzinfo=UTC), "Europe/Madrid") == "Mon 5 Jul 00:05"
