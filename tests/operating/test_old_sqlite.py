import re
from pathlib import Path

import pytest
from sqlalchemy import text
from sqlalchemy.exc import OperationalError

from quayline.store.problems import import_problem
from quayline.store.record import calls_named
from quayline.store.schedules import get_schedule
from tests.builders import call, problem

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM runs RETURNING id",
        "SELECT id FROM runs ORDER BY label NULLS LAST",
        "SELECT count(*) FILTER (WHERE id > 1) FROM runs",
        "UPDATE runs SET label = terminals.name FROM terminals",
        "SELECT floor(progress) FROM runs",
        "ALTER TABLE runs DROP COLUMN label",
    ],
)
def test_any_test_fails_on_sql_that_an_old_sqlite_lacks(db, statement):
    with pytest.raises(AssertionError, match="cannot run"):
        db.execute(text(statement))


def test_any_test_fails_on_more_parameters_than_an_old_sqlite_takes(db):
    with pytest.raises(OperationalError, match="too many SQL variables"):
        db.connection().exec_driver_sql(f"SELECT 1 IN ({','.join('?' * 1000)})", (1,) * 1000)


def test_more_calls_than_that_can_be_stored_and_asked_for_by_name(db):
    names = [f"C{number}" for number in range(1100)]
    import_problem(db, problem(*map(call, names)), "A long month")
    assert [row.call_id for row in calls_named(db, get_schedule(db, 1), names[::-1])] == names


def test_code_that_no_test_reaches_asks_for_no_newer_sql_either():
    newer = re.compile(r"\.returning\(|\bnulls_?(first|last)\(|\bfull=True|\bComputed\(")
    sources = [
        file for part in ("app", "worker", "migrations") for file in (ROOT / part).rglob("*.py")
    ]
    assert len(sources) > 100
    assert [file.name for file in sources if newer.search(file.read_text("utf-8"))] == []
