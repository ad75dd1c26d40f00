"""An instructor chooses or makes a link's assignment, from inside the LMS."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import timedelta
from typing import Any

from sqlalchemy import func, select

from grader.course.assignments.assignments import ProblemChoice, add_assignment, set_problems
from grader.course.people.people import actor_for
from grader.course.problems.problems import ProblemSummary, list_problems, problem_figure
from grader.course.rules.rules import Rules
from grader.course.service.access import Actor
from grader.course.service.errors import Invalid
from grader.course.service.paging import LARGEST_PAGE, Paging
from grader.course.service.service import Service, Transaction
from grader.lms import links, tickets
from grader.lms.binding import assignment_for
from grader.lms.contexts import lock_context
from grader.lms.protocol.deep_linking import Item, column_maximum, signed_response
from grader.lms.protocol.errors import LaunchRefused
from grader.lms.protocol.messages import ContentRequest, Dates, Gradebook, Launch
from grader.lms.protocol.products import LmsProduct
from grader.lms.protocol.tool_configuration import Tool
from grader.lms.registrations import platform_of
from grader.lms.schools import product_of, same_school
from grader.lms.tool_keys import signing_key
from grader.store.lms_tables import LtiContext, LtiPlatform, LtiTenant
from grader.store.tables import WORTH, AssignedProblem, Assignment, Course, CourseMember

_LIFE = timedelta(hours=2)
_LAPSED = "This page has been used already, or was open for too long."


@dataclass(frozen=True)
class CourseEntry:
    """Someone to sign in to a course."""

    person_id: str
    course_id: str
    assignment_id: str | None


@dataclass(frozen=True)
class Picking:
    ticket: str


@dataclass(frozen=True)
class PickerReply:
    """For the browser to post to the LMS."""

    url: str
    jwt: str


@dataclass(frozen=True)
class Unchanged:
    """A cancellation that the LMS must not be told of."""


@dataclass(frozen=True)
class Offered:
    id: str
    title: str
    problems: int
    points: float
    column_points: float
    """What its column in the LMS would be out of."""
    hidden: bool
    other_course: str | None
    """The title of the course that it would be copied from."""


@dataclass(frozen=True)
class Offer:
    assignments: list[Offered]
    problems: list[ProblemSummary]
    accepts_many: bool
    product: LmsProduct | None
    remembered_here: bool
    """Whether the LMS cannot store the choice, as at the first launch of a link that names none."""
    title: str
    figures_ticket: str
    """Goes in the addresses of images and searches, so it opens nothing else."""


@dataclass(frozen=True)
class PickedAssignment:
    title: str
    problems: Sequence[ProblemChoice]
    max_attempts: int | None = None


def begin(tx: Transaction, context: LtiContext, person_id: str, launch: Launch) -> Picking:
    who = {"person": person_id, "course": context.course_id}
    content = {
        **who,
        "context": context.id,
        "deployment": launch.deployment_id,
        "request": asdict(launch.content_request) if launch.content_request else None,
        "link": launch.link_id,
        "title": launch.link_title,
        "gradebook": asdict(launch.gradebook),
        "figures": tickets.issue(tx, "figures", who, _LIFE),
    }
    return Picking(tickets.issue(tx, "picker", content, _LIFE))


def offer(service: Service, ticket: str) -> Offer:
    picking, actor = _opened(service, "picker", ticket)
    with service.read() as tx:
        context = tx.session.get_one(LtiContext, picking["context"])
        product = product_of(tx, context.tenant_id)
        assignments = _offered(tx, context, actor, product if picking["request"] else None)
    return Offer(
        assignments=assignments,
        problems=list_problems(service, actor, paging=Paging(per_page=LARGEST_PAGE)).items,
        accepts_many=bool(picking["request"] and picking["request"]["accepts_many"]),
        product=product,
        remembered_here=picking["request"] is None,
        title=picking["title"],
        figures_ticket=picking["figures"],
    )


def figure(service: Service, figures_ticket: str, problem_id: str) -> str:
    _, actor = _opened(service, "figures", figures_ticket)
    return problem_figure(service, actor, problem_id)


def matches(service: Service, figures_ticket: str, search: str) -> list[str]:
    _, actor = _opened(service, "figures", figures_ticket)
    found = list_problems(service, actor, search=search, paging=Paging(per_page=LARGEST_PAGE))
    return [problem.id for problem in found.items]


def choose(
    service: Service, ticket: str, chosen: Sequence[str] | PickedAssignment
) -> PickerReply | CourseEntry | Unchanged:
    """Choosing nothing cancels. After `Invalid`, nothing has changed and the ticket is good."""
    picking, actor = _opened(service, "picker", ticket)
    request = ContentRequest(**picking["request"]) if picking["request"] else None
    key = signing_key(service)
    with service.write() as tx:
        context = lock_context(tx, picking["context"])
        if context is None or context.ended or tickets.take(tx, "picker", ticket) is None:
            raise LaunchRefused(_LAPSED, status=401)
        assignments = _assignments(tx, context, actor, chosen)
        if len(assignments) > 1 and not (request and request.accepts_many):
            raise Invalid("The LMS takes one assignment here.", field="assignment")
        if request is None:
            gradebook = Gradebook(**picking["gradebook"])
            for one in assignments:
                links.record_link(tx, context, one, picking["link"], picking["title"], gradebook)
            opened = assignments[0].id if assignments else None
            return CourseEntry(actor.person_id, context.course_id, opened)
        if not assignments and request.product == "openedx":
            # It would take an empty list as the new choice, and erase the earlier one.
            return Unchanged()
        items = [_item(tx, assignment) for assignment in assignments]
        tenant = tx.session.get_one(LtiTenant, context.tenant_id)
        platform = platform_of(tx.session.get_one(LtiPlatform, tenant.platform_id))
    launch_url = Tool(service.settings.base_url).launch_url
    # A Canvas course may have the app twice, and the reply is for the one that asked.
    deployment_id = picking.get("deployment", tenant.deployment_id)
    signed = signed_response(platform, deployment_id, request, items, launch_url, key)
    return PickerReply(request.return_url, signed)


def _opened(
    service: Service, kind: tickets.TicketKind, ticket: str
) -> tuple[dict[str, Any], Actor]:
    with service.read() as tx:
        content = tickets.peek(tx, kind, ticket)
    actor = actor_for(service, content["person"], content["course"]) if content else None
    if content is None or actor is None or not actor.can_teach:
        raise LaunchRefused(_LAPSED, status=401)
    return content, actor


def _assignments(
    tx: Transaction, context: LtiContext, actor: Actor, chosen: Sequence[str] | PickedAssignment
) -> list[Assignment]:
    if isinstance(chosen, PickedAssignment):
        rules = Rules(max_attempts=chosen.max_attempts)
        made = add_assignment(tx, context.course_id, chosen.title, rules)
        set_problems(tx, actor, made, chosen.problems)
        return [made]
    try:
        return [assignment_for(tx, context, one, "instructor") for one in dict.fromkeys(chosen)]
    except LaunchRefused:
        message = "No assignment that this LMS may use has that id."
        raise Invalid(message, field="assignment") from None


def _offered(
    tx: Transaction, context: LtiContext, actor: Actor, product: LmsProduct | None
) -> list[Offered]:
    """This course's assignments, then those of the instructor's other courses in this school."""
    share = AssignedProblem.pool_draw / AssignedProblem.pool_size
    rows = tx.session.execute(
        select(Assignment, Course.title, func.sum(share), func.sum(WORTH))
        .join(AssignedProblem, AssignedProblem.assignment_id == Assignment.id)
        .join(Course, Course.id == Assignment.course_id)
        .join(LtiContext, LtiContext.course_id == Course.id)
        .join(CourseMember, CourseMember.course_id == Course.id)
        .where(
            LtiContext.tenant_id.in_(same_school(tx, context.tenant_id)),
            CourseMember.person_id == actor.person_id,
            CourseMember.role == "instructor",
            CourseMember.active,
        )
        .group_by(Assignment.id, Course.id)
        .order_by(Course.id != context.course_id, Course.created_at.desc(), Assignment.created_at)
    )
    return [
        Offered(
            id=assignment.id,
            title=assignment.title,
            problems=round(problems),
            points=round(points, 6),
            column_points=column_maximum(round(points, 6), product),
            hidden=assignment.hidden,
            other_course=None if assignment.course_id == context.course_id else course_title,
        )
        for assignment, course_title, problems, points in rows
    ]


def _item(tx: Transaction, assignment: Assignment) -> Item:
    worth = select(func.sum(WORTH)).where(AssignedProblem.assignment_id == assignment.id)
    dates = Dates(assignment.opens_at, assignment.due_at, assignment.closes_at)
    return Item(assignment.id, assignment.title, round(tx.session.scalar(worth) or 0, 6), dates)
