"""Finds or makes the person behind an LMS's user, and puts them in the course."""

from sqlalchemy import ColumnElement, exists, select

from grader.course.people.address_changes import follow_lms
from grader.course.people.addresses import typed_by_holder
from grader.course.people.members import enrol, rename
from grader.course.people.merging import merge_people
from grader.course.people.people import (
    add_identity,
    course_scope,
    email_of,
    find_or_add_person,
    find_person,
)
from grader.course.service.access import Role
from grader.course.service.service import Transaction
from grader.lms import outbox
from grader.lms.protocol.messages import User
from grader.lms.schools import same_school
from grader.store.lms_tables import LtiContext, LtiMember, LtiTenant
from grader.store.tables import CourseMember, Identity, Person


def tenant_scope(tenant_id: str) -> str:
    return f"lti:{tenant_id}"


def _in_school(tx: Transaction, context: LtiContext) -> ColumnElement[bool]:
    """Whether an identity is one that any deployment of this course's school gave."""
    scopes = same_school(tx, context.tenant_id).with_only_columns(tenant_scope("") + LtiTenant.id)
    return Identity.scope.in_(scopes)


def admit(
    tx: Transaction, context: LtiContext, user: User, role: Role, *, launching: bool
) -> CourseMember:
    scope = tenant_scope(context.tenant_id)
    # An LMS may be set to send no names.
    stand_in = user.email or user.student_id or f"LMS user {user.sub}"
    person_id = _person(tx, context, user, role, user.name or stand_in)
    seen = tx.session.get(LtiMember, (scope, user.sub, context.id))
    # Only a change in the LMS undoes a role that an instructor gave here. A roster never does:
    # Moodle lists a non-editing teacher as a learner.
    takes_role = launching and (seen is None or seen.launched_at is None or seen.role != role)
    if seen is None:
        seen = LtiMember(scope=scope, sub=user.sub, context_id=context.id, role=role)
        tx.session.add(seen)
    member = enrol(tx, context.course_id, person_id, role, user.name or stand_in)
    person = tx.session.get_one(Person, person_id)
    if takes_role:
        member.role = seen.role = role
        person.can_teach = person.can_teach or role == "instructor"
    if launching:
        seen.launched_at = tx.now
        member.active = True
    if launching and role != "student":
        seen.was_staff = True
        # Settles any score left from when they looked at the course as a student.
        outbox.retry_undelivered(tx, context.id, person_id)
    if user.name and user.name != person.name and email_of(tx, person_id) is None:
        person.name = user.name
    rename(member, user.name or member.name)
    member.surname = member.surname or user.surname
    member.login = user.login or member.login
    follow_lms(tx, member, seen.email or "", user.email.lower())
    seen.email = user.email.lower() or seen.email or ""
    if member.role == "student":
        _give_course_ids(tx, member, user)
    return member


def _person(tx: Transaction, context: LtiContext, user: User, role: Role, name: str) -> str:
    scope = tenant_scope(context.tenant_id)
    person_id = find_person(tx, scope, user.sub)
    if person_id is None:
        known = select(Identity.person_id).where(
            _in_school(tx, context), Identity.value == user.sub
        )
        if elsewhere := tx.session.scalar(known.order_by(Identity.scope).limit(1)):
            person_id = add_identity(tx, scope, user.sub, elsewhere)
    for listed_id in _listed_as(tx, context, user) if role == "student" else []:
        if person_id is None and typed_by_holder(tx, listed_id):
            # Whoever typed that address may not be this user, so only the entry moves.
            person_id = find_or_add_person(tx, scope, user.sub, name)
        elif person_id is None:
            person_id = add_identity(tx, scope, user.sub, listed_id)
        if person_id != listed_id:
            enrol(tx, context.course_id, person_id, role, name)
            # A password set through this course must not come to open their other courses.
            merge_people(tx, context.course_id, person_id, listed_id, with_sign_ins=False)
    return person_id or find_or_add_person(tx, scope, user.sub, name)


def _listed_as(tx: Transaction, context: LtiContext, user: User) -> list[str]:
    """The course's students who are this user, and whom no user of the LMS has claimed."""
    unclaimed = ~exists().where(
        Identity.person_id == CourseMember.person_id, _in_school(tx, context)
    )
    members = tx.session.scalars(
        select(CourseMember).where(
            CourseMember.course_id == context.course_id,
            CourseMember.person_id.in_(
                select(Identity.person_id).where(
                    Identity.scope == course_scope(context.course_id),
                    Identity.value.in_({user.sub, user.student_id or user.sub}),
                )
            ),
            CourseMember.role == "student",
            unclaimed,
        )
    )
    # Moodle's user 17 is not the roster's student 17. A `sub` matches only someone of whom
    # nothing else is known, as when the API has enrolled them by it.
    return [
        member.person_id
        for member in members
        if member.student_id == user.student_id
        or (member.name == member.student_id == user.sub and not member.email)
    ]


def _give_course_ids(tx: Transaction, member: CourseMember, user: User) -> None:
    """Lets the API name this student by either id that the LMS sent."""
    scope = course_scope(member.course_id)
    add_identity(tx, scope, user.sub, member.person_id)
    if user.student_id is None:
        return
    holder_id = add_identity(tx, scope, user.student_id, member.person_id)
    if holder_id != member.person_id:
        holder = tx.session.get(CourseMember, (member.course_id, holder_id))
        if holder is not None and holder.student_id == user.student_id:
            return
        # It was only someone's `sub`, and a student id comes first.
        tx.session.get_one(Identity, (scope, user.student_id)).person_id = member.person_id
    if member.student_id in ("", user.sub):
        member.student_id = user.student_id
