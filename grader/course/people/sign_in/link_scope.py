"""The reach of an instructor's sign-in link, judged afresh each time that it is used.

The instructor could have kept the link, so it never opens more than they can see themselves.
"""

from dataclasses import replace

from sqlalchemy import select, update

from grader.course.people.people import belongs_wholly_to
from grader.course.service.access import Actor, Issuer, role_in
from grader.course.service.service import Transaction
from grader.store.tables import Course, CourseMember, Credential


def bound_link(tx: Transaction, holder: Actor, issuer: Issuer) -> Actor | None:
    """Nothing, once its maker has stopped teaching the course or its holder has left it."""
    maker = Actor(issuer.person_id, "")
    if role_in(tx, maker, issuer.course_id) != "instructor":
        return None
    if tx.session.get(CourseMember, (issuer.course_id, holder.person_id)) is None:
        return None
    whole = belongs_wholly_to(tx, maker, holder.person_id)
    return holder if whole else _confined(holder, issuer)


def bound_session(tx: Transaction, holder: Actor, issuer: Issuer) -> Actor | None:
    """For a session or token that came of a link. A student's outlasts its maker's teaching."""
    taught = select(CourseMember.course_id).where(
        CourseMember.person_id == issuer.person_id,
        CourseMember.role == "instructor",
        CourseMember.active,
    )
    own = select(Course.id).where(Course.default_for_id == holder.person_id)
    beyond = select(CourseMember.course_id, CourseMember.role).where(
        CourseMember.person_id == holder.person_id,
        CourseMember.course_id.not_in(taught),
        CourseMember.course_id.not_in(own.where(Course.id != issuer.course_id)),
    )
    roles = dict(tx.session.execute(beyond).all())
    if roles.get(issuer.course_id, "student") != "student":
        return None
    return _confined(holder, issuer) if roles else holder


def keep_whole(tx: Transaction, actor: Actor) -> None:
    """Call when a sign-in itself joins or makes a course, which would otherwise confine it."""
    if actor.issuer is not None:
        this = update(Credential).where(Credential.id == actor.credential_id)
        tx.session.execute(this.values(issuer_id=None, issuer_course_id=None))


def _confined(holder: Actor, issuer: Issuer) -> Actor:
    return replace(holder, can_teach=False, only_course_id=issuer.course_id)
