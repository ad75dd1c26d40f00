"""Archived courses, and students' queries on their marks."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"

_TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.add_column("courses", sa.Column("archived_at", _TIME))
    op.add_column("courses", sa.Column("exported_at", _TIME))
    op.create_table(
        "mark_queries",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("variant_id", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("question", sa.Text(), nullable=False),
        sa.Column("submission_number", sa.Integer()),
        sa.Column("message", sa.Text(), nullable=False),
        sa.Column("created_at", _TIME, nullable=False),
        sa.Column("reply", sa.Text()),
        sa.Column("score", sa.Double()),
        sa.Column("replier_id", sa.Text()),
        sa.Column("replier_name", sa.Text()),
        sa.Column("replied_at", _TIME),
        sa.PrimaryKeyConstraint("id", name="pk_mark_queries"),
        sa.UniqueConstraint("variant_id", "number", name="uq_mark_queries_variant_id_number"),
        sa.ForeignKeyConstraint(
            ["variant_id"], ["variants.id"], name="fk_mark_queries_variant_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["replier_id"], ["people.id"], name="fk_mark_queries_replier_id", ondelete="SET NULL"
        ),
    )
