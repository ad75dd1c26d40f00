"""Turns the assignment that a link names into the one that this course works on."""

from collections.abc import Sequence

from sqlalchemy import and_, exists, or_, select, update

from grader.course.assignments.assignments import copy_into
from grader.course.people.members import enrol
from grader.course.people.people import add_identity, course_scope, find_person
from grader.course.service.access import Role
from grader.course.service.inputs import is_id
from grader.course.service.service import Transaction
from grader.lms.contexts import context_of_course
from grader.lms.protocol.errors import LaunchRefused
from grader.lms.protocol.messages import Launch
from grader.lms.schools import same_school
from grader.store.lms_tables import LtiContext, LtiCopy, LtiLink
from grader.store.tables import Assignment, CourseMember, Extension, IssuedVariant

_CHOOSE_AGAIN = "The course's instructor should edit the link, and choose its content again."


def assignment_for(
    tx: Transaction, context: LtiContext, named_id: str, role: Role, earlier: Sequence[str] = ()
) -> Assignment:
    """`earlier` are the LMS's ids for the courses that this one was copied from, newest first."""
    named_id = named_id.lower()
    if not is_id(named_id):
        raise LaunchRefused("This link does not name an assignment.", _CHOOSE_AGAIN, 404)
    if copy := tx.session.get(LtiCopy, (named_id, context.id)):
        return tx.session.get_one(Assignment, copy.assignment_id)
    named = tx.session.get(Assignment, named_id)
    if named is not None and named.course_id == context.course_id:
        return named
    if named is not None:
        # Two courses may be claiming it at this moment.
        tx.session.refresh(named, with_for_update={"key_share": True})
        home = context_of_course(tx, named.course_id)
        if home is None:
            return _bind(tx, named, context, role)
        if home.tenant_id not in tx.session.scalars(same_school(tx, context.tenant_id)).all():
            reason = "This link's assignment belongs to another LMS, or another installation in it."
            raise LaunchRefused(reason, _CHOOSE_AGAIN, 403)
    source_id = _source(tx, context, named_id, earlier, named is not None)
    return _copy(tx, context, named_id, source_id)


def inherited_id(tx: Transaction, context: LtiContext, launch: Launch) -> str | None:
    """The assignment that a link which names none had before a course copy or a reset.

    A reset keeps the link's id. A copy keeps only its title, so that must leave no doubt.
    """
    courses = (context.lms_id, *launch.earlier_context_ids)
    rows = tx.session.execute(
        select(LtiLink, LtiContext)
        .join(LtiContext)
        .where(
            LtiContext.tenant_id.in_(same_school(tx, context.tenant_id)),
            LtiContext.lms_id.in_(courses),
            ~LtiLink.names_assignment,
            (LtiLink.title == launch.link_title) | (LtiLink.lms_id == launch.link_id),
        )
    ).all()
    rows = sorted(rows, key=lambda row: (courses.index(row[1].lms_id), -row[1].term))
    for link, home in rows:
        if (home.lms_id, link.lms_id) == (context.lms_id, launch.link_id):
            return str(link.assignment_id)
    titled = [link for link, _ in rows if link.title and link.title == launch.link_title]
    if not titled or titled[0].context_id == context.id:
        # Another link here has taken the title, so this one is new.
        return None
    latest = {link.assignment_id for link in titled if link.context_id == titled[0].context_id}
    return latest.pop() if len(latest) == 1 else None


def _source(
    tx: Transaction, context: LtiContext, named_id: str, earlier: Sequence[str], still_there: bool
) -> str:
    """A link still names the first year's assignment, but last year's edits should carry on."""
    copies = tx.session.execute(
        select(LtiContext.lms_id, LtiCopy.assignment_id)
        .join(LtiCopy, LtiCopy.context_id == LtiContext.id)
        .where(
            LtiCopy.named_id == named_id,
            LtiContext.tenant_id.in_(same_school(tx, context.tenant_id)),
        )
        .order_by(LtiCopy.created_at)
    ).all()
    newest_in: dict[str, str] = {copy.lms_id: copy.assignment_id for copy in copies}
    for lms_id in (context.lms_id, *earlier):
        if lms_id in newest_in:
            return newest_in[lms_id]
    if still_there:
        return named_id
    if not copies:
        raise LaunchRefused("This link's assignment does not exist.", _CHOOSE_AGAIN, 404)
    return str(copies[-1].assignment_id)


def _copy(tx: Transaction, context: LtiContext, named_id: str, source_id: str) -> Assignment:
    copy = tx.session.get_one(Assignment, copy_into(tx, source_id, context.course_id))
    # Last term's dates would have it closed, and its solutions showing.
    copy.opens_at = copy.due_at = copy.closes_at = None
    tx.session.add(
        LtiCopy(named_id=named_id, context_id=context.id, assignment_id=copy.id, created_at=tx.now)
    )
    return copy


def _bind(tx: Transaction, assignment: Assignment, context: LtiContext, role: Role) -> Assignment:
    """Moves the assignment, and not its course: the rest of that is none of this LMS's business."""
    if role != "instructor":
        raise LaunchRefused(
            "This assignment has not been connected to your course yet.",
            "Ask your instructor to open this link once, then try again.",
            403,
        )
    has_work = exists().where(
        IssuedVariant.assignment_id == assignment.id,
        IssuedVariant.person_id == CourseMember.person_id,
    )
    follows = or_(
        and_(CourseMember.role == "instructor", CourseMember.active),
        and_(CourseMember.role == "student", has_work),
    )
    members = select(CourseMember).where(CourseMember.course_id == assignment.course_id, follows)
    for member in tx.session.scalars(members).all():
        _bring_along(tx, assignment, member, context.course_id)
    assignment.course_id = context.course_id
    tx.session.flush()
    return assignment


def _bring_along(
    tx: Transaction, assignment: Assignment, member: CourseMember, course_id: str
) -> None:
    if tx.session.get(CourseMember, (course_id, member.person_id)):
        return
    scope = course_scope(course_id)
    same = find_person(tx, scope, member.student_id) if member.role == "student" else None
    if same is not None and _hand_over(tx, assignment, member, same, course_id):
        return
    role: Role = "student" if member.role == "student" else "instructor"
    moved = enrol(tx, course_id, member.person_id, role, member.name, email=member.email)
    moved.active, moved.section = member.active, member.section
    moved.login, moved.lms_id = member.login, member.lms_id
    if member.student_id and same is None and role == "student":
        add_identity(tx, scope, member.student_id, member.person_id)
        moved.student_id = member.student_id


def _hand_over(
    tx: Transaction, assignment: Assignment, member: CourseMember, to_id: str, course_id: str
) -> bool:
    """Gives a student's work to the person whom the LMS's course knows by the same id."""
    known = tx.session.get(CourseMember, (course_id, to_id))
    only_an_id = member.name == member.student_id and not member.email
    if known is None or not (only_an_id or known.student_id == member.student_id):
        return False
    tables = (IssuedVariant, Extension)
    for table in tables:
        if tx.session.scalar(select(table).filter_by(assignment_id=assignment.id, person_id=to_id)):
            return False
    for table in tables:
        theirs = update(table).filter_by(assignment_id=assignment.id, person_id=member.person_id)
        tx.session.execute(theirs.values(person_id=to_id))
    return True
