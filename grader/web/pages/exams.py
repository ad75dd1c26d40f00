"""Starting a test and keeping its clock, and what staff do while it runs and after."""

from flask import Blueprint, get_template_attribute, render_template
from flask.typing import ResponseReturnValue

from grader.course.assignments import overview
from grader.course.exams import extra_time, invigilating, releasing, starting
from grader.web import guessing
from grader.web.pages import assignments, forms, people
from grader.web.pages.forms import done, see, shown_again_by, text
from grader.web.visitor import actor, services

blueprint = Blueprint("exams", __name__)

_TEST = "/assignments/<assignment_id>"


@blueprint.post(f"{_TEST}/start")
@shown_again_by(assignments.show)
def start(assignment_id: str) -> ResponseReturnValue:
    started = guessing.start_test(
        services(), actor(), assignment_id, access_code=text("access_code")
    )
    first = started.problems[0]
    return see("pages.answering.open_problem", assignment_id=assignment_id, problem=first)


@blueprint.get(f"{_TEST}/clock")
def clock(assignment_id: str) -> ResponseReturnValue:
    read = starting.read_clock(services(), actor(), assignment_id)
    return {"seconds": read.seconds_left, "over": read.over}


@blueprint.get(f"{_TEST}/invigilate")
def invigilate(assignment_id: str) -> ResponseReturnValue:
    sittings = invigilating.list_sittings(services(), actor(), assignment_id)
    if forms.wants_json():
        table = get_template_attribute("exams/parts.html", "sittings")
        return {"regions": {"sittings": str(table(sittings))}}
    assignment = overview.get_assignment(services(), actor(), assignment_id)
    return render_template("exams/invigilate.html", assignment=assignment, sittings=sittings)


@blueprint.post(f"{_TEST}/extra-time")
@shown_again_by(invigilate)
def add_time(assignment_id: str) -> ResponseReturnValue:
    minutes, person_id = forms.whole_number("minutes") or 0, text("person_id") or None
    added = extra_time.add_time(services(), actor(), assignment_id, minutes, person_id)
    who = "That student" if person_id else "Everyone"
    message = f"{who} now has {added.extra_minutes} min of extra time."
    return done(message, ".invigilate", assignment_id=assignment_id)


@blueprint.post(f"{_TEST}/release")
def release(assignment_id: str) -> ResponseReturnValue:
    released = not forms.ticked("withhold")
    releasing.set_released(services(), actor(), assignment_id, released)
    message = "The marks are released." if released else "The release is taken back."
    return done(message, "pages.assignments.show", assignment_id=assignment_id)


@blueprint.post("/courses/<course_id>/people/<person_id>/allowance")
@shown_again_by(people.show)
def set_allowance(course_id: str, person_id: str) -> ResponseReturnValue:
    factor = 1 + (forms.number("time_factor") or 0) / 100
    extra_time.set_allowance(services(), actor(), course_id, person_id, round(factor, 12))
    message = "The allowance is saved."
    return done(message, "pages.people.show", course_id=course_id, person_id=person_id)
