"""Problems that an instructor shares with a colleague, or with the whole server."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.create_table(
        "problem_shares",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("owner_id", sa.Text(), nullable=False),
        sa.Column("problem", sa.Text(), nullable=False),
        sa.Column("shared_as", sa.Text(), nullable=False),
        sa.Column("colleague_id", sa.Text()),
        *(
            sa.ForeignKeyConstraint(
                [name], ["people.id"], name=op.f(f"fk_problem_shares_{name}"), ondelete="CASCADE"
            )
            for name in ("owner_id", "colleague_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_problem_shares")),
    )
    for name in ("owner_id", "shared_as", "colleague_id"):
        op.create_index(op.f(f"ix_problem_shares_{name}"), "problem_shares", [name])
