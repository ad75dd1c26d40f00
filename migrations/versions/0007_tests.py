"""Timed tests, pools of problems, and withheld marks."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

_TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    added: dict[str, list[sa.Column]] = {
        "members": [sa.Column("time_factor", sa.Double(), nullable=False, server_default="1")],
        "assignments": [
            sa.Column("time_limit_minutes", sa.Integer()),
            sa.Column("access_code", sa.Text()),
            sa.Column("feedback", sa.Text(), nullable=False, server_default="immediate"),
            sa.Column("released_at", _TIME),
            sa.Column("added_minutes", sa.Integer(), nullable=False, server_default="0"),
            sa.Column("prepare_at", _TIME),
        ],
        "assigned_problems": [
            sa.Column("pool", sa.Integer()),
            sa.Column("pool_draw", sa.Integer(), nullable=False, server_default="1"),
            sa.Column("pool_size", sa.Integer(), nullable=False, server_default="1"),
        ],
        "extensions": [
            sa.Column("extra_minutes", sa.Integer(), nullable=False, server_default="0"),
            sa.Column("started_at", _TIME),
            sa.Column("time_factor", sa.Double(), nullable=False, server_default="1"),
        ],
        "drafts": [sa.Column("in_test_at", _TIME)],
        "lti_scores": [sa.Column("withheld_at", _TIME)],
    }
    for table, columns in added.items():
        for column in columns:
            op.add_column(table, column)
    for table, name in (("assignments", "prepare_at"), ("drafts", "in_test_at")):
        is_set = sa.text(f"{name} IS NOT NULL")
        op.create_index(
            f"ix_{table}_{name}", table, [name], sqlite_where=is_set, postgresql_where=is_set
        )
    op.create_index("ix_lti_scores_withheld_at", "lti_scores", ["withheld_at"])
    op.create_table(
        "pool_draws",
        sa.Column("assigned_problem_id", sa.Text(), nullable=False),
        sa.Column("person_id", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("assigned_problem_id", "person_id", name="pk_pool_draws"),
        sa.ForeignKeyConstraint(
            ["assigned_problem_id"],
            ["assigned_problems.id"],
            name="fk_pool_draws_assigned_problem_id",
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["person_id"], ["people.id"], name="fk_pool_draws_person_id", ondelete="CASCADE"
        ),
    )
    op.create_index("ix_pool_draws_person_id", "pool_draws", ["person_id"])
