"""Links for all the students who have no password yet, as a sheet for a mail merge."""

from dataclasses import replace

from sqlalchemy import select

from grader.course.people.name_order import name_order
from grader.course.people.people import belongs_wholly_to, email_of
from grader.course.people.sign_in.credentials import LinkKind, issue_link
from grader.course.service.access import INSTRUCTORS, Actor, Issuer, require_role
from grader.course.service.errors import Conflict
from grader.course.service.service import Service, Transaction
from grader.course.service.spreadsheet import Cell, write_csv
from grader.store.tables import CourseMember, Person

_HEADINGS = ("Name", "Student ID", "E-mail", "Link", "Expires (UTC)")


def invitations_csv(service: Service, actor: Actor, course_id: str) -> bytes:
    # Read first, so that a large class does not hold up submissions.
    with service.read() as tx:
        require_role(tx, actor, course_id, INSTRUCTORS)
        students = tx.session.scalars(
            select(CourseMember)
            .join(Person, Person.id == CourseMember.person_id)
            .where(
                CourseMember.course_id == course_id,
                CourseMember.role == "student",
                CourseMember.active,
            )
            .where(Person.password_hash.is_(None))
        ).all()
        students = sorted(students, key=name_order)
        ways_in = [_way_in(tx, actor, student) for student in students]
    if not students:
        raise Conflict("No student here is without a password.")
    rows: list[tuple[Cell, ...]] = [_HEADINGS]
    with service.write() as tx:
        for student, (holder, kind) in zip(students, ways_in, strict=True):
            link = issue_link(tx, holder, kind)
            expires = f"{link.expires_at:%Y-%m-%d %H:%M}"
            rows.append((student.name, student.student_id, student.email, link.url, expires))
    return write_csv(rows)


def _way_in(tx: Transaction, actor: Actor, student: CourseMember) -> tuple[Actor, LinkKind]:
    issuer = Issuer(actor.person_id, student.course_id)
    holder = Actor(student.person_id, student.name, issuer=issuer)
    if not belongs_wholly_to(tx, actor, student.person_id):
        return replace(holder, only_course_id=student.course_id), "sign-in"
    # A password is of no use without an address to sign in with.
    kind: LinkKind = "reset" if email_of(tx, student.person_id) else "sign-in"
    return holder, kind
