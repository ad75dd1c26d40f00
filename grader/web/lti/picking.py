"""The page on which an instructor chooses what a link opens."""

from typing import assert_never

from flask import Blueprint, Response, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.wrappers import Response as BaseResponse

from grader.course.assignments.assignments import ProblemChoice
from grader.course.service.errors import Invalid
from grader.lms import picker
from grader.lms.picker import CourseEntry, PickedAssignment, PickerReply, Unchanged
from grader.lms.protocol.addresses import origin
from grader.web.framing import allow_forms_to, enter_course
from grader.web.pages import forms
from grader.web.visitor import services

blueprint = Blueprint("picking", __name__)

_NO_FIGURE = '<svg xmlns="http://www.w3.org/2000/svg"/>'


def picker_page(ticket: str, fault: Invalid | None = None) -> str:
    offer = picker.offer(services(), ticket)
    return render_template("lti/picker.html", offer=offer, ticket=ticket, fault=fault)


def open_entry(entry: CourseEntry) -> BaseResponse:
    if entry.assignment_id is None:
        path = url_for("pages.courses.show", course_id=entry.course_id)
    else:
        path = url_for("pages.assignments.show", assignment_id=entry.assignment_id)
    return enter_course(entry.person_id, entry.course_id, path)


@blueprint.post("/choose")
def choose() -> ResponseReturnValue:
    ticket = forms.text("ticket")
    try:
        outcome = picker.choose(services(), ticket, _chosen())
    except Invalid as fault:
        return picker_page(ticket, fault), fault.status
    if isinstance(outcome, CourseEntry):
        return open_entry(outcome)
    if isinstance(outcome, Unchanged):
        return render_template("lti/unchanged.html")
    if isinstance(outcome, PickerReply):
        # Browsers apply this to wherever the LMS then redirects, too.
        allow_forms_to(origin(outcome.url), "https:")
        return render_template("lti/reply.html", reply=outcome)
    assert_never(outcome)


@blueprint.get("/figures/<ticket>/<problem_id>")
def figure(ticket: str, problem_id: str) -> ResponseReturnValue:
    svg = picker.figure(services(), ticket, problem_id) or _NO_FIGURE
    return Response(
        svg, mimetype="image/svg+xml", headers={"Cache-Control": "private, max-age=7200"}
    )


@blueprint.get("/matches/<ticket>")
def matches(ticket: str) -> ResponseReturnValue:
    return {"ids": picker.matches(services(), ticket, request.args.get("search", ""))}


def _chosen() -> list[str] | PickedAssignment:
    action = forms.text("action")
    if action == "cancel":
        return []
    if action == "make":
        points = forms.number("points")
        problems = [ProblemChoice(one, points) for one in request.form.getlist("problem")]
        return PickedAssignment(forms.text("title"), problems, forms.whole_number("max_attempts"))
    chosen = [one.strip() for one in request.form.getlist("assignment") if one.strip()]
    if not chosen:
        raise Invalid("Choose an assignment first.", field="assignment")
    return chosen
