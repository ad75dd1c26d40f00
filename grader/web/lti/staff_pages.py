"""The pages on which staff watch scores arrive, and export quizzes and gradebooks."""

from typing import Literal

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from grader.course.assignments import overview
from grader.course.people import courses
from grader.course.service.errors import Busy
from grader.lms import roster, status
from grader.lms.exports.gradebooks import GradebookFormat, lms_gradebook
from grader.lms.protocol.products import LmsProduct
from grader.web.pages import forms
from grader.web.pages.forms import done, shown_again_by
from grader.web.visitor import actor, services

blueprint = Blueprint("lms", __name__)


@blueprint.before_request
def _require_sign_in() -> None:
    actor()


@blueprint.app_template_global()
def lms_product(course_id: str) -> LmsProduct | None:
    """Lets any staff page warn of what the course's LMS will do."""
    return status.product_of_course(services(), actor(), course_id)


@blueprint.get("/courses/<course_id>/lms")
def course_status(course_id: str) -> ResponseReturnValue:
    return render_template(
        "lti/status.html",
        connection=status.connection_of(services(), actor(), course_id),
        undelivered=status.list_undelivered(services(), actor(), course_id, forms.paging()),
        course=courses.get_course(services(), actor(), course_id),
    )


@blueprint.post("/courses/<course_id>/lms/resend")
@shown_again_by(course_status)
def resend(course_id: str) -> ResponseReturnValue:
    status.resend(
        services(),
        actor(),
        course_id,
        assignment_id=request.form.get("assignment_id"),
        person_id=request.form.get("person_id"),
        everything=forms.ticked("everything"),
    )
    return done(
        "Sending. Refresh in a moment to see the result.", ".course_status", course_id=course_id
    )


@blueprint.post("/courses/<course_id>/lms/sync")
@shown_again_by(course_status)
def sync_roster(course_id: str) -> ResponseReturnValue:
    roster.request_sync(services(), actor(), course_id)
    return done("The class list is being fetched.", ".course_status", course_id=course_id)


@blueprint.post("/courses/<course_id>/lms/new-class")
@shown_again_by(course_status)
def start_new_class(course_id: str) -> ResponseReturnValue:
    status.start_new_class(services(), actor(), course_id)
    message = "Open a link in the LMS to begin with the new class."
    return done(message, ".course_status", course_id=course_id)


@blueprint.get("/courses/<course_id>/lms/<any(canvas,moodle):lms>.csv")
def gradebook(course_id: str, lms: GradebookFormat) -> ResponseReturnValue:
    comma = "decimal_comma" in request.args
    only = request.args.get("assignment_id") or None
    contents = lms_gradebook(
        services(), actor(), course_id, lms, decimal_comma=comma, assignment_id=only
    )
    return forms.download(contents, f"gradebook-{lms}.csv", "text/csv")


@blueprint.get("/assignments/<assignment_id>/exports")
def assignment_exports(assignment_id: str) -> ResponseReturnValue:
    # Imported here, as it brings in the solver.
    from grader.lms.exports import assignments

    problems = assignments.outlines(services(), actor(), assignment_id)
    return render_template(
        "lti/exports.html",
        assignment=overview.get_assignment(services(), actor(), assignment_id),
        problems=[(one, one.by_hand) for one in problems],
        most=assignments.MOST_VARIANTS // len(problems),
    )


@blueprint.post("/assignments/<assignment_id>/exports")
@shown_again_by(assignment_exports, Busy)
def export(assignment_id: str) -> ResponseReturnValue:
    from grader.lms.exports.assignments import export_assignment
    from grader.lms.exports.quizzes import QuizOptions

    options = QuizOptions(
        variants=forms.whole_number("variants") or 0,
        solutions=forms.ticked("solutions"),
        essays=forms.ticked("essays"),
    )
    kind: Literal["moodle", "qti"] = "qti" if forms.text("format") == "qti" else "moodle"
    made = export_assignment(services(), actor(), assignment_id, kind, options)
    return forms.download(made.contents, made.name, made.media_type)
