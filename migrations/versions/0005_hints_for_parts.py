"""How many hints a student has been shown for each part of a problem."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("variants", sa.Column("part_hints", sa.JSON()))
