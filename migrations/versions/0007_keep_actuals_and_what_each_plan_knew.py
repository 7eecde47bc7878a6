"""Keep actuals, and what each plan knew"""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    with op.batch_alter_table("calls", schema=None) as batch_op:
        batch_op.add_column(
            sa.Column("standing", sa.String(), server_default="current", nullable=False)
        )
        batch_op.add_column(sa.Column("first_eta", sa.DateTime(), nullable=True))
        batch_op.add_column(sa.Column("actual_document", sa.JSON(none_as_null=True), nullable=True))
        batch_op.add_column(sa.Column("uploaded_actual", sa.JSON(none_as_null=True), nullable=True))
        batch_op.add_column(sa.Column("planned", sa.JSON(none_as_null=True), nullable=True))
        batch_op.create_index(
            batch_op.f("ix_calls_schedule_id_standing_eta"),
            ["schedule_id", "standing", "eta"],
            unique=False,
        )

    with op.batch_alter_table("drafts", schema=None) as batch_op:
        batch_op.add_column(sa.Column("basis", sa.Text(), nullable=True))

    with op.batch_alter_table("run_inputs", schema=None) as batch_op:
        batch_op.add_column(sa.Column("basis", sa.Text(), nullable=True))

    with op.batch_alter_table("versions", schema=None) as batch_op:
        batch_op.add_column(sa.Column("basis", sa.Text(), nullable=True))

    op.execute("UPDATE calls SET first_eta = eta")
