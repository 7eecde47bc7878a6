"""Add port call events and links that follow a schedule."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.create_table(
        "port_call_events",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("schedule_id", sa.Integer(), nullable=False),
        sa.Column("digest", sa.String(), nullable=False),
        sa.Column("event_id", sa.String(), nullable=True),
        sa.Column("terminal_call_id", sa.String(), nullable=True),
        sa.Column("port_call_id", sa.String(), nullable=True),
        sa.Column("service_id", sa.String(), nullable=True),
        sa.Column("call_row", sa.Integer(), nullable=True),
        sa.Column("names_call", sa.Boolean(), nullable=False),
        sa.Column("received_at", sa.DateTime(), nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["call_row"],
            ["calls.id"],
            name=op.f("fk_port_call_events_call_row"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["schedule_id"],
            ["schedules.id"],
            name=op.f("fk_port_call_events_schedule_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_port_call_events")),
        sa.UniqueConstraint(
            "schedule_id", "digest", name=op.f("uq_port_call_events_schedule_id_digest")
        ),
        sqlite_autoincrement=True,
    )
    op.create_index(op.f("ix_port_call_events_call_row"), "port_call_events", ["call_row"])
    for name in ("event_id", "terminal_call_id", "port_call_id", "service_id"):
        index = op.f(f"ix_port_call_events_schedule_id_{name}")
        op.create_index(index, "port_call_events", ["schedule_id", name])
    op.add_column("calls", sa.Column("heard", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("versions", sa.Column("bookings", sa.Text(), nullable=True))

    with op.batch_alter_table("share_links", table_kwargs={"sqlite_autoincrement": True}) as links:
        links.add_column(sa.Column("schedule_id", sa.Integer(), nullable=True))
        links.add_column(sa.Column("line", sa.String(), nullable=True))
        links.alter_column("version_id", existing_type=sa.Integer(), nullable=True)
        links.create_index(op.f("ix_share_links_schedule_id"), ["schedule_id"])
        links.create_foreign_key(
            op.f("fk_share_links_schedule_id"),
            "schedules",
            ["schedule_id"],
            ["id"],
            ondelete="CASCADE",
        )
