"""Tells Moodle's non-editing teachers from its editing ones.

Both launch as Instructor. Only the class list differs: it calls a non-editing teacher a learner.
"""

from collections.abc import Sequence

from sqlalchemy import func, select

from grader.course.people.members import enrol
from grader.course.service.access import Role
from grader.course.service.service import Service, Transaction
from grader.lms import outbox
from grader.lms.connections import connect
from grader.lms.protocol.errors import ServiceError
from grader.lms.protocol.members import active_members
from grader.lms.protocol.messages import Launch, User
from grader.lms.registrations import platform_of
from grader.lms.schools import product_of
from grader.store.lms_tables import LtiContext, LtiMember, LtiPlatform, LtiTenant
from grader.store.tables import CourseMember, Identity


def teaching_role(service: Service, tenant_id: str, launch: Launch) -> Role:
    """The role of someone who launches as Instructor. It may ask the LMS, so hold no lock."""
    # Moodle lets only an editing teacher choose content.
    if launch.product != "moodle" or launch.content_request or launch.roster_url is None:
        return "instructor"
    with service.read() as tx:
        seen = tx.session.scalar(
            select(LtiMember)
            .join(LtiContext)
            .where(LtiMember.sub == launch.user.sub)
            .filter_by(tenant_id=tenant_id, lms_id=launch.context_id, ended=False)
        )
        tenant = tx.session.get_one(LtiTenant, tenant_id)
        platform = platform_of(tx.session.get_one(LtiPlatform, tenant.platform_id))
    if seen is not None and seen.role != "student":
        # Each fetch of the class list keeps this true.
        return "instructor" if seen.role == "instructor" else "assistant"
    try:
        with connect(service, platform) as client:
            listed = active_members(client, launch.roster_url)
    except ServiceError:
        only_listed = seen is not None and seen.launched_at is None
        return "assistant" if only_listed else "instructor"
    as_learner = any(user.sub == launch.user.sub and user.role == "student" for user in listed)
    return "assistant" if as_learner else "instructor"


def follow_class_list(tx: Transaction, context: LtiContext, users: Sequence[User]) -> None:
    """Corrects what launches have said of Moodle's teachers."""
    if product_of(tx, context.tenant_id) != "moodle":
        return
    listed = {user.sub: user.role for user in users}
    teachers = [sub for sub, role in listed.items() if role == "instructor"]
    rows = tx.session.execute(
        select(LtiMember, CourseMember)
        .select_from(LtiMember)
        .join(Identity)
        .join(CourseMember, CourseMember.person_id == Identity.person_id)
        .where(LtiMember.context_id == context.id, CourseMember.course_id == context.course_id)
        .where((LtiMember.role != "student") | LtiMember.sub.in_(teachers))
        # Those who gain a role come first, so that a handover leaves the course an instructor.
        .order_by(LtiMember.role)
    ).all()
    for seen, member in rows:
        change = (seen.role, listed.get(seen.sub))
        if change == ("assistant", "instructor"):
            member.role = seen.role = "instructor"
            enrol(tx, context.course_id, member.person_id, "instructor", member.name)
        elif change == ("instructor", "student") and _has_other_instructor(tx, member):
            seen.role = "assistant"
            member.role = "assistant" if member.role == "instructor" else member.role
        elif change == ("student", "instructor"):
            # A teacher who has switched role, and whose score Moodle will never take.
            seen.was_staff = True
            outbox.retry_undelivered(tx, context.id, member.person_id)


def _has_other_instructor(tx: Transaction, member: CourseMember) -> bool:
    others = select(func.count()).where(
        CourseMember.course_id == member.course_id,
        CourseMember.person_id != member.person_id,
        CourseMember.role == "instructor",
        CourseMember.active,
    )
    return bool(tx.session.scalar(others))
