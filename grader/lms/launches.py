"""Acts on a verified launch: enrols the person, and finds what they came for."""

from dataclasses import dataclass

from grader.course.attempts.extensions import set_lms_dates
from grader.course.service.access import Role
from grader.course.service.service import Service, Transaction
from grader.lms import links, picker, roster, teachers
from grader.lms.binding import assignment_for, inherited_id
from grader.lms.contexts import locked_context
from grader.lms.enrolment import admit
from grader.lms.logins import Verified
from grader.lms.picker import CourseEntry, Picking
from grader.lms.protocol.errors import LaunchRefused
from grader.lms.protocol.messages import Dates, Launch
from grader.store.lms_tables import LtiContext
from grader.store.tables import Assignment, CourseMember


@dataclass(frozen=True)
class Observing:
    """A parent or mentor, who is shown nobody's work."""

    title: str


def enter(service: Service, verified: Verified) -> CourseEntry | Picking | Observing:
    """All or nothing: a refused launch leaves no course and no person behind."""
    launch = verified.launch
    role = launch.user.role
    if role is None:
        raise LaunchRefused("The LMS gives you no role in this course.", _no_role(launch), 403)
    _check_may_pick(launch)
    if role == "observer":
        return Observing(launch.link_title or launch.context_title)
    if role == "instructor":
        role = teachers.teaching_role(service, verified.tenant_id, launch)
    with service.write() as tx:
        context = locked_context(tx, verified.tenant_id, launch)
        # Before the person, who may turn out to be among the students that come with it.
        assignment = _assignment(tx, context, launch, role)
        member = admit(tx, context, launch.user, role, launching=True)
        roster.note_service(tx, context, launch.roster_url, by_staff=role != "student")
        if assignment is not None:
            _open(tx, context, assignment, member, launch)
            return CourseEntry(member.person_id, context.course_id, assignment.id)
        if member.role == "instructor":
            return picker.begin(tx, context, member.person_id, launch)
        if launch.content_request:
            raise _not_for_students()
        return CourseEntry(member.person_id, context.course_id, None)


def _no_role(launch: Launch) -> str:
    enrol = "Ask to be enrolled in it as a student or a teacher, then open the link again."
    upgrade = (
        "Open edX sends no course roles before version 11.1 of lti-consumer-xblock. "
        "Ask its administrator to upgrade that, to 11.4.2 or later."
    )
    if launch.product is None:
        # With its services switched off, Open edX cannot be recognised.
        return f"{enrol} If this happens to everyone and your LMS is Open edX: {upgrade}"
    return upgrade if launch.product == "openedx" else enrol


def _check_may_pick(launch: Launch) -> None:
    request = launch.content_request
    if request and launch.user.role != "instructor":
        raise _not_for_students()
    if request and not request.accepts_links:
        remedy = "Add it as an assignment or an external tool activity instead."
        raise LaunchRefused("This part of the LMS does not take links to a tool.", remedy)


def _not_for_students() -> LaunchRefused:
    reason = "Only the course's instructors can add assignments."
    return LaunchRefused(reason, "Ask one of them to add it.", 403)


def _assignment(
    tx: Transaction, context: LtiContext, launch: Launch, role: Role
) -> Assignment | None:
    if launch.link_id is None:
        return None
    if launch.assignment:
        return assignment_for(tx, context, launch.assignment, role, launch.earlier_context_ids)
    if link := links.find_link(tx, context, launch.link_id):
        return tx.session.get_one(Assignment, link.assignment_id)
    if inherited := inherited_id(tx, context, launch):
        return assignment_for(tx, context, inherited, role, launch.earlier_context_ids)
    return None


def _open(
    tx: Transaction,
    context: LtiContext,
    assignment: Assignment,
    member: CourseMember,
    launch: Launch,
) -> None:
    link_id = launch.link_id or ""
    # An instructor's launch may carry any section's dates.
    if member.role == "student":
        if assignment.hidden:
            remedy = "Try again when your instructor has released it."
            raise LaunchRefused("This assignment is not open yet.", remedy, 403)
        _take_dates(tx, assignment, member.person_id, link_id, launch.dates)
    link = links.record_link(tx, context, assignment, link_id, launch.link_title, launch.gradebook)
    link.names_assignment = launch.assignment is not None
    if member.role == "student":
        links.retry_for(tx, assignment.id, member.person_id)


def _take_dates(
    tx: Transaction, assignment: Assignment, person_id: str, link_id: str, dates: Dates
) -> None:
    # An undated second link to the same work must not be a way round its deadline.
    others = links.other_links(tx, assignment.id, link_id)
    if dates == Dates() and any(other.column_named for other in others):
        return
    set_lms_dates(tx, assignment.id, person_id, dates.opens_at, dates.due_at, dates.closes_at)
