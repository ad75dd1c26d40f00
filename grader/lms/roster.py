"""Keeps a course's students in step with the LMS's class list."""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import select, update

from grader.course.scoring.scores import chunks
from grader.course.service.access import INSTRUCTORS, Actor, require_role
from grader.course.service.errors import Conflict
from grader.course.service.service import Service, Transaction
from grader.lms import teachers
from grader.lms.connections import connect
from grader.lms.contexts import context_of_course, lock_context
from grader.lms.enrolment import admit
from grader.lms.protocol.errors import ServiceError
from grader.lms.protocol.members import active_members
from grader.lms.protocol.messages import User
from grader.lms.registrations import platform_of
from grader.store.lms_tables import LtiContext, LtiLink, LtiMember, LtiPlatform, LtiScore, LtiTenant
from grader.store.tables import CourseMember, Identity

_STALE_AFTER = timedelta(hours=1)
_LEASE = timedelta(minutes=10)
# Each batch is a transaction, which on SQLite holds up marking while it lasts.
_BATCH = 20


def note_service(
    tx: Transaction, context: LtiContext, roster_url: str | None, *, by_staff: bool
) -> None:
    """A launch by staff refreshes the list, so that the gradebook shows who has not begun."""
    context.roster_url = roster_url or context.roster_url
    stale = context.roster_synced_at is None or tx.now - context.roster_synced_at > _STALE_AFTER
    if by_staff and stale and context.roster_url and context.roster_due_at is None:
        context.roster_due_at = tx.now


def request_sync(service: Service, actor: Actor, course_id: str) -> None:
    """Only a sync that was asked for drops students, or brings dropped ones back."""
    with service.write() as tx:
        require_role(tx, actor, course_id, INSTRUCTORS)
        context = context_of_course(tx, course_id)
        if context is None or context.ended or context.roster_url is None:
            raise Conflict("No LMS shares a class list with this course.", code="no-roster")
        context.roster_due_at, context.roster_drops = tx.now, True


def sync_due_rosters(service: Service) -> None:
    """Safe to call from several workers at once."""
    while context := _claim(service):
        try:
            _sync(service, context)
            problem = None
        except ServiceError as error:
            problem = str(error)
        with service.write() as tx:
            # A request made meanwhile has moved `roster_due_at`, and stands.
            ours = update(LtiContext).filter_by(id=context.id, roster_due_at=context.roster_due_at)
            synced_at = context.roster_synced_at if problem else tx.now
            tx.session.execute(
                ours.values(
                    roster_due_at=None,
                    roster_drops=False,
                    roster_problem=problem,
                    roster_synced_at=synced_at,
                )
            )


def _claim(service: Service) -> LtiContext | None:
    with service.read() as tx:
        due = LtiContext.roster_due_at <= tx.now
        context_id = tx.session.scalar(
            select(LtiContext.id).join(LtiTenant).where(due, LtiTenant.enabled).limit(1)
        )
    if context_id is None:
        return None
    with service.write() as tx:
        claiming = update(LtiContext).where(LtiContext.id == context_id, due)
        return tx.session.scalar(
            claiming.values(roster_due_at=tx.now + _LEASE).returning(LtiContext)
        )


def _sync(service: Service, context: LtiContext) -> None:
    with service.read() as tx:
        began = tx.now
        tenant = tx.session.get_one(LtiTenant, context.tenant_id)
        platform = platform_of(tx.session.get_one(LtiPlatform, tenant.platform_id))
    with connect(service, platform) as client:
        users = active_members(client, context.roster_url or "")
    # Staff are let in by their own launch, whose roles are the ones to trust.
    students = [user for user in users if user.role == "student"]
    for batch in chunks(students, _BATCH):
        with service.write() as tx:
            _enrol(tx, context, batch)
    with service.write() as tx:
        if lock_context(tx, context.id):
            teachers.follow_class_list(tx, context, users)
    # An empty list is more likely a fault than a class that all left.
    if context.roster_drops and users:
        with service.write() as tx:
            listed = {user.sub for user in users}
            here = tx.session.execute(
                select(Identity.person_id, LtiMember.sub, LtiMember.launched_at)
                .join(LtiMember)
                .where(LtiMember.context_id == context.id)
            ).all()
            staying = {
                person_id
                for person_id, sub, launched_at in here
                if sub in listed or (launched_at and launched_at > began)
            }
            _drop(tx, context, sorted({person_id for person_id, _, _ in here} - staying))


def _enrol(tx: Transaction, context: LtiContext, students: Sequence[User]) -> None:
    if lock_context(tx, context.id) is None:
        return
    members = [admit(tx, context, student, "student", launching=False) for student in students]
    for member in members:
        member.active = member.active or (context.roster_drops and member.role == "student")
    # These are the scores that were never posted, for want of the student's id in the LMS.
    tx.session.execute(
        update(LtiScore)
        .where(
            LtiScore.link_id.in_(select(LtiLink.id).filter_by(context_id=context.id)),
            LtiScore.person_id.in_([member.person_id for member in members]),
            LtiScore.stamp.is_(None),
        )
        .values(due_at=tx.now, revision=LtiScore.revision + 1)
    )


def _drop(tx: Transaction, context: LtiContext, person_ids: Sequence[str]) -> None:
    students = update(CourseMember).filter_by(course_id=context.course_id, role="student")
    for some in chunks(person_ids):
        tx.session.execute(students.where(CourseMember.person_id.in_(some)).values(active=False))
