"""Starting a test, its clock, extra time, invigilating and releasing marks."""

from pydantic import Field

from grader.course.assignments.overview import AssignmentDetail
from grader.course.exams import extra_time, invigilating, releasing, starting
from grader.course.rules.rules import MOST_MINUTES
from grader.course.service.access import Actor
from grader.course.service.paging import Page
from grader.web import guessing
from grader.web.api.routing import Body, OptionalBody, PageQuery, Routes, service
from grader.web.api.variants import StudentName

routes = Routes("Tests")


class StartRequest(OptionalBody):
    student: StudentName = None
    """Any outside identifier, enrolled on first use. For instructors."""
    person_id: str | None = None
    """A member of the course, for instructors. With neither, the test is the caller's own."""
    access_code: str | None = None
    """Needed the first time that a student starts a test which has one."""


class ExtraTime(Body):
    minutes: int = Field(ge=-MOST_MINUTES, le=MOST_MINUTES)
    """Added to any given before. Less than 0 takes some of those back."""
    person_id: str | None = None
    """By default, the whole class."""


class NewAllowance(Body):
    time_factor: float = Field(ge=1, le=extra_time.LARGEST_FACTOR)
    """1.5 is time and a half, and 1 is no allowance."""


@routes("POST /assignments/<assignment_id>/start")
def start_test(actor: Actor, assignment_id: str, body: StartRequest) -> starting.Started:
    """Start a student's clock, and get their problems

    A repeat gives the same problems and the same end, unless extra time has moved it.
    """
    student = None if body.student is None else str(body.student)
    return guessing.start_test(
        service(), actor, assignment_id, student, body.person_id, body.access_code or ""
    )


@routes("GET /assignments/<assignment_id>/clock")
def read_clock(actor: Actor, assignment_id: str) -> starting.Clock:
    """Read how long you have left, by the server's clock"""
    return starting.read_clock(service(), actor, assignment_id)


@routes("GET /assignments/<assignment_id>/sittings")
def list_sittings(actor: Actor, assignment_id: str, query: PageQuery) -> Page[invigilating.Sitting]:
    """List who has started, their time left and what is in"""
    return query.paging.cut(invigilating.list_sittings(service(), actor, assignment_id))


@routes("POST /assignments/<assignment_id>/extra-time")
def add_time(actor: Actor, assignment_id: str, body: ExtraTime) -> extra_time.AddedTime:
    """Add minutes for one student, or for all"""
    return extra_time.add_time(service(), actor, assignment_id, body.minutes, body.person_id)


@routes("POST /assignments/<assignment_id>/release")
def release_marks(actor: Actor, assignment_id: str) -> AssignmentDetail:
    """Show students their withheld marks, and send those to the LMS"""
    return releasing.set_released(service(), actor, assignment_id, True)


@routes("DELETE /assignments/<assignment_id>/release")
def withhold_marks(actor: Actor, assignment_id: str) -> None:
    """Take a release back"""
    releasing.set_released(service(), actor, assignment_id, False)


@routes("GET /courses/<course_id>/allowances")
def list_allowances(
    actor: Actor, course_id: str, query: PageQuery
) -> Page[extra_time.TimeAllowance]:
    """List the students who have more time in every test"""
    return extra_time.list_allowances(service(), actor, course_id, query.paging)


@routes("PUT /courses/<course_id>/allowances/<person_id>")
def set_allowance(
    actor: Actor, course_id: str, person_id: str, body: NewAllowance
) -> extra_time.TimeAllowance:
    """Give a student more time in every test of a course"""
    return extra_time.set_allowance(service(), actor, course_id, person_id, body.time_factor)
