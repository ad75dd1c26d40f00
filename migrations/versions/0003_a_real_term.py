"""Time zones, surnames, what a student has seen, and what a regrade keeps."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("courses", sa.Column("time_zone", sa.Text()))
    op.add_column("members", sa.Column("surname", sa.Text(), nullable=False, server_default=""))
    for name in ("opened_at", "solution_read_at", "regraded_at"):
        op.add_column("variants", sa.Column(name, sa.DateTime(timezone=True)))
    op.execute("UPDATE variants SET opened_at = created_at")
    op.add_column("submissions", sa.Column("time_zone", sa.Text()))
    op.add_column("submissions", sa.Column("original", sa.JSON()))
    op.add_column("variant_contents", sa.Column("editions", sa.JSON()))
    for name in ("never_lower", "recompute_penalties"):
        option = sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())
        op.add_column("regrades", option)
    op.add_column("regrades", sa.Column("differences", sa.JSON()))
    op.add_column("regrade_changes", sa.Column("questions", sa.JSON()))
