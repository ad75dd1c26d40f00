"""A student's queries on their marks, and the queue in which staff answer them."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from grader.course.assignments import overview
from grader.course.attempts import submissions, variants
from grader.course.people import courses
from grader.course.queries import asking, queue, replying
from grader.web.pages import forms
from grader.web.pages.forms import EVERYTHING, done, paging, shown_again_by, text
from grader.web.visitor import actor, services

blueprint = Blueprint("queries", __name__)


@blueprint.get("/variants/<variant_id>/queries")
def of_variant(variant_id: str) -> ResponseReturnValue:
    variant = variants.get_variant(services(), actor(), variant_id)
    return render_template(
        "queries/asking.html",
        variant=variant,
        assignment=overview.get_assignment(services(), actor(), variant.assignment_id),
        history=submissions.list_submissions(services(), actor(), variant_id, EVERYTHING).items,
        queries=asking.list_queries(services(), actor(), variant_id, EVERYTHING).items,
        why_not=asking.why_not_asked(services(), actor(), variant_id),
    )


@blueprint.post("/variants/<variant_id>/queries")
@shown_again_by(of_variant)
def ask(variant_id: str) -> ResponseReturnValue:
    number = forms.whole_number("submission_number")
    asking.ask(services(), actor(), variant_id, text("question"), text("message"), number)
    message = "Your query is sent. The reply will be shown here."
    return done(message, ".of_variant", variant_id=variant_id)


@blueprint.get("/courses/<course_id>/queries")
def of_course(course_id: str) -> ResponseReturnValue:
    return render_template(
        "queries/queue.html",
        queries=queue.course_queries(services(), actor(), course_id, paging=paging(per_page=50)),
        course=courses.get_course(services(), actor(), course_id),
    )


@blueprint.get("/queries/<query_id>")
def show(query_id: str) -> ResponseReturnValue:
    query = replying.get_query(services(), actor(), query_id)
    return render_template(
        "queries/show.html",
        query=query,
        assignment=overview.get_assignment(services(), actor(), query.assignment_id),
        on_variant=asking.list_queries(services(), actor(), query.variant_id, EVERYTHING).items,
    )


@blueprint.post("/queries/<query_id>")
@shown_again_by(show)
def reply(query_id: str) -> ResponseReturnValue:
    score, also = forms.share("score"), request.form.getlist("also")
    query = replying.reply_to_query(services(), actor(), query_id, text("reply"), score, also)
    assignment_id = variants.get_variant(services(), actor(), query.variant_id).assignment_id
    course_id = overview.get_assignment(services(), actor(), assignment_id).course_id
    message = (
        "Your reply is sent." if score is None else "Your reply is sent, and the score is set."
    )
    return done(message, ".of_course", course_id=course_id)
