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
