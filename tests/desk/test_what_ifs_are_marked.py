"""A what-if, and all that is made from it, says so everywhere and is never published."""

import csv
import io

import pytest
from alembic import command
from python_calamine import CalamineWorkbook
from sqlalchemy import MetaData, text

from quayline.planning.measures import measured
from quayline.planning.plan import Front
from quayline.store import lease
from quayline.store.database import Database, open_database
from quayline.store.runs import get_run, load_problem
from quayline.store.schema import alembic_config
from tests.builders import at
from tests.desk.conftest import PLAN
from tests.page_forms import text_of

SUPPOSED = "1 more crane at Q"


@pytest.fixture
def rerun(api, db):
    """Starts a run from a plan, finishes it, and gives its path."""

    def rerun(path, **body):
        run_id = api.post(path, 202, **body)["id"]
        only = measured(load_problem(get_run(db, run_id)), PLAN)
        lease.finish(db, lease.claim_next(db, 60), Front(plans=[only], baseline=only))
        db.commit()
        return f"/runs/{run_id}"

    return rerun


@pytest.fixture
def family(api, run, rerun):
    """Run 2 is a what-if. Runs 3 and 4 and drafts 1 and 2 come from it; draft 3 does not."""
    what_if = rerun(f"{run}/plans/1/what-ifs", add_cranes={"Q": 1})
    api.post(f"{what_if}/plans/1/drafts", 201, name="Mine")
    resolved = rerun("/drafts/1/resolves")
    replanned = rerun(f"{resolved}/plans/0/replans", now=at(0))
    api.post(f"{replanned}/plans/1/drafts", 201)
    api.post(f"{what_if}/origin/drafts", 201)


def marks(api, kind):
    return {each["id"]: each["what_if"] for each in api.get(kind)}


def test_all_that_descends_from_a_what_if_is_marked_and_refused(api, client, family):
    api.ask("DELETE", "/runs/2", 204)
    assert marks(api, "/runs") == {1: None, 3: SUPPOSED, 4: SUPPOSED}
    for page in ("/runs/3", "/runs/4", "/drafts/1", "/drafts/2"):
        assert f"What if: {SUPPOSED}." in text_of(client.get(page))
        assert f"WHAT IF: {SUPPOSED}" in client.get(page).text, "the title on paper"
    assert text_of(client.get("/terminals/1/plans")).count("what-if") == 2
    for draft in (1, 2):
        assert SUPPOSED in api.post(f"/drafts/{draft}/versions", 409, revision=1)["detail"]
    assert api.post("/drafts/3/versions", 201, revision=1)["what_if"] is None


def test_every_export_of_a_what_if_says_so(api, client, family):
    for ending in (".csv", ".cranes.csv"):
        export = client.get(f"/api/v1/drafts/2{ending}")
        header, *rows = csv.reader(io.StringIO(export.text))
        assert (header[-1], {row[-1] for row in rows}) == ("what_if", {SUPPOSED})
        assert "WHAT-IF" in export.headers["Content-Disposition"]
        assert "what_if" not in client.get(f"/api/v1/drafts/3{ending}").text
    book = CalamineWorkbook.from_filelike(io.BytesIO(client.get("/api/v1/drafts/2.xlsx").content))
    for name in book.sheet_names:
        assert SUPPOSED in book.get_sheet_by_name(name).to_python()[1]
    assert api.get("/runs/4/front")["what_if"] == SUPPOSED
    assert "what_if" not in api.get("/runs/1/front")


@pytest.mark.parametrize("deleted_runs", [(), (2, 3, 4)])
def test_the_what_ifs_of_the_first_release_are_marked_on_upgrading(
    api, client, db, family, settings, tmp_path, deleted_runs
):
    # That release published them.
    db.execute(text("UPDATE drafts SET what_if = NULL"))
    db.commit()
    for draft in (2, 3):
        api.post(f"/drafts/{draft}/versions", 201, revision=1)
    api.post("/versions/1/drafts", 201)
    for run_id in deleted_runs:
        api.ask("DELETE", f"/runs/{run_id}", 204)
    older = settings.model_copy(update={"data_dir": tmp_path / "older"})
    copy_as_first_released(db, older)
    database = open_database(older)
    client.app.state.database = database

    assert marks(api, "/drafts") == {1: SUPPOSED, 2: SUPPOSED, 3: None, 4: SUPPOSED}
    assert marks(api, "/versions") == {1: SUPPOSED, 2: None}
    assert marks(api, "/runs") == {1: None} | dict.fromkeys({2, 3, 4} - {*deleted_runs}, SUPPOSED)
    client.post("/versions/1/links", data={"label": "Agents"})
    with database.session() as upgraded:
        token = upgraded.scalar(text("SELECT token FROM share_links"))
    for page in ("/versions/1", f"/shared/{token}"):
        assert f"What if: {SUPPOSED}." in text_of(client.get(page))


def copy_as_first_released(db, settings):
    """The rows of `db`, in the tables and columns of the first release."""
    database, config = Database(settings.resolved_database_url), alembic_config()
    with database.engine.begin() as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, "0005")
        tables = MetaData()
        tables.reflect(connection)
        for table in tables.sorted_tables:
            rows = db.execute(table.select()).mappings().all()
            if rows and table.name != "alembic_version":
                connection.execute(table.insert(), rows)
    database.close()
