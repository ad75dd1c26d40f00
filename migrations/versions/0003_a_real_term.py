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
    _record_who_vouched()


def _record_who_vouched() -> None:
    op.add_column(
        "identities", sa.Column("given_by", sa.Text(), nullable=False, server_default="staff")
    )
    for name in ("issuer_id", "issuer_course_id"):
        op.add_column("credentials", sa.Column(name, sa.Text()))
    op.execute("""
        UPDATE identities SET given_by = 'operator'
        WHERE scope = 'email' AND person_id IN (SELECT id FROM people WHERE can_teach)
    """)
    # No roster shows it, so its holder typed it, or a roster file has since corrected it.
    op.execute("""
        UPDATE identities SET given_by = 'holder'
        WHERE scope = 'email' AND given_by = 'staff' AND NOT EXISTS (
            SELECT 1 FROM members m
            WHERE m.person_id = identities.person_id AND m.email = identities.value)
    """)
    # A roster file's correction did not reach the account.
    op.execute("""
        INSERT INTO identities (scope, value, person_id, given_by)
        SELECT 'email', email, MIN(person_id), 'staff' FROM members
        WHERE email <> '' AND student_id <> ''
            AND email NOT IN (SELECT value FROM identities WHERE scope = 'email')
            AND person_id IN (SELECT person_id FROM identities WHERE given_by = 'holder')
        GROUP BY email HAVING COUNT(DISTINCT person_id) = 1
    """)
    # What a join link leaves: an entry with no student id, on an account that someone can open.
    op.execute("""
        UPDATE identities SET given_by = 'holder'
        WHERE scope = 'email' AND given_by = 'staff'
            AND person_id IN (
                SELECT id FROM people WHERE password_hash IS NOT NULL
                UNION SELECT person_id FROM credentials WHERE kind IN ('session', 'token'))
            AND NOT EXISTS (
                SELECT 1 FROM members m
                WHERE m.person_id = identities.person_id AND m.email = identities.value
                    AND (m.student_id <> '' OR m.role <> 'student'))
    """)
    # An unused link is put down to an instructor who taught all its holder's courses at the time.
    op.execute("""
        UPDATE credentials SET (issuer_id, issuer_course_id) = (
            SELECT i.person_id, i.course_id
            FROM members m JOIN members i ON i.course_id = m.course_id
            WHERE m.person_id = credentials.person_id AND m.joined_at <= credentials.created_at
                AND i.role = 'instructor' AND i.active AND i.person_id <> m.person_id
                AND NOT EXISTS (
                    SELECT 1 FROM members o
                    WHERE o.person_id = m.person_id AND o.joined_at <= credentials.created_at
                        AND o.course_id NOT IN (
                            SELECT course_id FROM members t
                            WHERE t.person_id = i.person_id AND t.role = 'instructor' AND t.active))
            ORDER BY m.joined_at DESC, i.joined_at LIMIT 1)
        WHERE kind IN ('sign-in', 'reset') AND course_id IS NULL AND NOT can_teach
    """)
