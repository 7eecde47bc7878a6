"""Mark what-ifs and all that comes from them, and note when each plan branched off."""

import json
import re
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

_WHAT_IF = "What if: "
_FIRST_SUMMARY = "(SELECT summary FROM draft_steps WHERE draft_id = drafts.id AND number = 0)"


def upgrade() -> None:
    for table in ("runs", "origins", "drafts", "versions"):
        op.add_column(table, sa.Column("what_if", sa.String(), nullable=True))
    for table in ("runs", "drafts", "versions"):
        op.add_column(table, sa.Column("branched_at", sa.DateTime(), nullable=True))
    _date_branches()
    _Marker().mark_all()


def _date_branches() -> None:
    """From the version that the plan was copied from, or else from the start of its run."""
    version = "(SELECT MAX(published_at) FROM versions WHERE versions.run_id = {} AND {} = {})"
    title = "(SELECT title FROM origins WHERE origins.run_id = runs.id)"
    rerun = version.format("runs.parent_id", title, "'version ' || number")
    copy = version.format(
        "drafts.run_id", _FIRST_SUMMARY, "'Copied from version ' || number || '.'"
    )
    of_run = "(SELECT branched_at FROM runs WHERE runs.id = drafts.run_id)"
    op.execute("UPDATE versions SET branched_at = published_at")
    op.execute(f"UPDATE runs SET branched_at = COALESCE({rerun}, created_at)")
    op.execute(f"UPDATE drafts SET branched_at = COALESCE({copy}, {of_run}, saved_at)")


def _rows(query: str, **given: int) -> list[Any]:
    return list(op.get_bind().execute(sa.text(query), given))


class _Marker:
    """A plan comes from a what-if if it has that what-if's terminal and descends from its run.

    Where the run has been deleted, the log and the titles still tell what came from what.
    """

    def __init__(self) -> None:
        started = _rows("SELECT subject FROM audit_log WHERE action = 'started'")
        found = (re.fullmatch(r"(run \d+) \((.*)\)", subject) for (subject,) in started)
        self.made_from = {each[1]: each[2] for each in found if each}
        self.drafts = _rows(
            f"SELECT id, terminal_id, run_id, COALESCE({_FIRST_SUMMARY}, name) FROM drafts"
        )
        self.made_from |= {f"draft {row[0]}": row[3] for row in self.drafts}
        self.marks: dict[tuple[str, int], str] = {}
        self.by_terminal: dict[tuple[int | None, str], str] = {}

    def mark_all(self) -> None:
        reruns = _rows(
            "SELECT id, terminal_id, parent_id, title, kind, label "
            "FROM runs JOIN origins ON origins.run_id = runs.id ORDER BY id"
        )
        versions = _rows("SELECT id, terminal_id, run_id, '' FROM versions")
        marked = -1
        while marked < len(self.marks):
            marked = len(self.marks)
            for run_id, terminal_id, parent_id, title, kind, label in reruns:
                inherited = self._inherit("origins", run_id, terminal_id, parent_id, title)
                own = label.removeprefix(_WHAT_IF) if kind == "what_if" else ""
                if what_if := ", ".join(filter(None, [inherited, own])):
                    self._mark("runs", run_id, terminal_id, what_if)
            for table, rows in (("drafts", self.drafts), ("versions", versions)):
                for row in rows:
                    self._inherit(table, *row)

    def _inherit(
        self, table: str, row_id: int, terminal_id: int | None, run_id: int | None, title: str
    ) -> str | None:
        if run_id is not None and ("runs", run_id) not in self.marks:
            return None
        what_if = self.by_terminal.get((terminal_id, _terminal(table, row_id)))
        if run_id is None:
            what_if = what_if or self._told_by(title)
        if what_if:
            self._mark(table, row_id, terminal_id, what_if)
        return what_if

    def _told_by(self, title: str) -> str | None:
        followed = set()
        while not title.startswith(_WHAT_IF):
            source = re.search(r"((?:run|draft) \d+)\.?$", title)
            if source is None or source[1] in followed:
                return None
            followed.add(source[1])
            title = self.made_from.get(source[1], "")
        return title.removeprefix(_WHAT_IF)

    def _mark(self, table: str, row_id: int, terminal_id: int | None, what_if: str) -> None:
        self.marks[table, row_id] = what_if
        self.by_terminal.setdefault((terminal_id, _terminal(table, row_id)), what_if)
        key = "run_id" if table == "origins" else "id"
        change = sa.text(f"UPDATE {table} SET what_if = :what_if WHERE {key} = :id")
        op.get_bind().execute(change, {"what_if": what_if, "id": row_id})


def _terminal(table: str, row_id: int) -> str:
    holder = "run_inputs" if table == "runs" else table
    key = "run_id" if table in ("runs", "origins") else "id"
    [(problem,)] = _rows(f"SELECT problem FROM {holder} WHERE {key} = :id", id=row_id)
    return json.dumps(json.loads(problem)["terminal"], sort_keys=True)
