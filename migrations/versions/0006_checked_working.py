"""The rules that release checked working and guided steps, and a record of each check."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    for name in ("working", "guided_steps"):
        rule = sa.Column(name, sa.Text(), nullable=False, server_default="never")
        op.add_column("assignments", rule)
    op.add_column("assignments", sa.Column("working_checks", sa.Integer()))
    op.create_table(
        "working_checks",
        sa.Column("variant_id", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False, autoincrement=False),
        sa.Column("is_guided", sa.Boolean(), nullable=False),
        sa.Column("version_id", sa.Text(), nullable=False),
        sa.Column("lines", sa.JSON(), nullable=False),
        sa.Column("wrong_stage", sa.Text()),
        sa.Column("wrong_line", sa.Text()),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["variant_id"],
            ["variants.id"],
            name=op.f("fk_working_checks_variant_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("variant_id", "number", name=op.f("pk_working_checks")),
    )
