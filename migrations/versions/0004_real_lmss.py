"""Which LMS and school a deployment is, a column's own failures, and more of each member."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    unset = {"nullable": False, "server_default": sa.false()}
    op.add_column("lti_tenants", sa.Column("product", sa.Text()))
    op.add_column("lti_tenants", sa.Column("school", sa.Text()))
    op.add_column("lti_members", sa.Column("email", sa.Text(), nullable=False, server_default=""))
    op.add_column("lti_members", sa.Column("was_staff", sa.Boolean(), **unset))
    op.add_column("lti_links", sa.Column("names_assignment", sa.Boolean(), **unset))
    op.add_column(
        "lti_links", sa.Column("outages", sa.Integer(), nullable=False, server_default="0")
    )
    op.add_column("lti_links", sa.Column("outage", sa.Text()))
    op.add_column("lti_links", sa.Column("paused_until", sa.DateTime(timezone=True)))
    op.execute("UPDATE lti_members SET was_staff = (role <> 'student')")
    # Canvas's dynamic registrations that named a deployment. One by hand has private_network.
    op.execute(
        """
        UPDATE lti_platforms SET learns_deployments = (1 = 1)
        WHERE NOT private_network
        AND issuer IN (
            'https://canvas.instructure.com',
            'https://canvas.beta.instructure.com',
            'https://canvas.test.instructure.com'
        )
        AND id IN (SELECT platform_id FROM lti_tenants)
        AND id NOT IN (SELECT platform_id FROM lti_tenants WHERE NOT enabled)
        """
    )
