"""The first page, a course's assignments and settings, and its failed submissions."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from grader.course.assignments import overview
from grader.course.assignments.overview import AssignmentView
from grader.course.grading import failures
from grader.course.people import courses
from grader.course.people.sign_in import accounts
from grader.course.queries.queue import queries_to_read
from grader.course.rules.time_zones import known_zone, zone_names
from grader.course.service.access import INSTRUCTORS, check_role
from grader.web.pages.forms import EVERYTHING, done, paging, see, shown_again_by, text
from grader.web.visitor import actor, services

blueprint = Blueprint("courses", __name__)


@blueprint.get("/")
def home() -> ResponseReturnValue:
    if only := actor().only_course_id:
        return see(".show", course_id=only)
    assignments = overview.list_assignments(services(), actor(), paging=EVERYTHING).items
    return render_template(
        "courses/home.html",
        demo=next(filter(_is_demo, assignments), None),
        courses=courses.list_courses(services(), actor(), EVERYTHING).items,
        assignments=assignments,
        queries=queries_to_read(services(), actor()),
        account=accounts.get_account(services(), actor()),
    )


@blueprint.post("/courses")
@shown_again_by(home)
def create() -> ResponseReturnValue:
    zone = known_zone(text("browser_zone"))
    course = courses.create_course(services(), actor(), text("title"), zone)
    return done("The course is made.", ".show", course_id=course.id)


@blueprint.get("/courses/<course_id>")
def show(course_id: str) -> ResponseReturnValue:
    course = courses.get_course(services(), actor(), course_id)
    failed = 0
    if course.role != "student":
        failed = failures.list_failed(services(), actor(), course_id).total
    assignments = overview.list_assignments(services(), actor(), course_id, paging())
    return render_template(
        "courses/show.html",
        course=course,
        assignments=assignments,
        failed=failed,
        queries=queries_to_read(services(), actor())[course_id],
    )


@blueprint.get("/courses/<course_id>/settings")
def settings(course_id: str) -> ResponseReturnValue:
    course = courses.get_course(services(), actor(), course_id)
    check_role(course.role, INSTRUCTORS)
    return render_template("courses/settings.html", course=course, zones=zone_names())


@blueprint.post("/courses/<course_id>/settings")
@shown_again_by(settings)
def rename(course_id: str) -> ResponseReturnValue:
    title, zone = request.form.get("title"), request.form.get("time_zone")
    courses.update_course(services(), actor(), course_id, title=title, time_zone=zone)
    what = "title" if zone is None else "time zone"
    return done(f"The course's {what} is saved.", ".settings", course_id=course_id)


@blueprint.get("/courses/<course_id>/failed")
def failed(course_id: str) -> ResponseReturnValue:
    return render_template(
        "courses/failed.html",
        course=courses.get_course(services(), actor(), course_id),
        failed=failures.list_failed(services(), actor(), course_id, paging()),
    )


@blueprint.post("/courses/<course_id>/failed/<submission_id>/retry")
@shown_again_by(failed, passing=("course_id",))
def retry(course_id: str, submission_id: str) -> ResponseReturnValue:
    failures.retry(services(), actor(), submission_id)
    return done(
        "It is being marked again, as of when it was received.", ".failed", course_id=course_id
    )


def _is_demo(assignment: AssignmentView) -> bool:
    """Once it is renamed, the instructor has made it their own and needs no invitation."""
    titles = (assignment.course_title, assignment.title)
    return assignment.role == "instructor" and titles == ("Demo course", "Demo assignment")
