"""Copying a course for next term, and archiving, exporting and deleting it."""

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from grader.course.people import courses
from grader.course.rules.time_zones import known_zone
from grader.course.term import copying, ending, exporting
from grader.web.pages import forms
from grader.web.pages.forms import done, download, shown_again_by, text
from grader.web.visitor import actor, services

blueprint = Blueprint("term", __name__, url_prefix="/courses/<course_id>")


@blueprint.get("/term")
def show(course_id: str) -> ResponseReturnValue:
    return render_template(
        "term/show.html",
        deletion=ending.preview_deletion(services(), actor(), course_id),
        course=courses.get_course(services(), actor(), course_id),
    )


@blueprint.post("/copies")
@shown_again_by(show)
def copy(course_id: str) -> ResponseReturnValue:
    course = courses.get_course(services(), actor(), course_id)
    zone = course.time_zone or known_zone(text("browser_zone"))
    days = forms.whole_number("shift_days") or 0
    made = copying.copy_course(services(), actor(), course_id, text("title"), days, zone)
    message = "The course is copied. Check its dates, then add your students."
    return done(message, "pages.courses.show", course_id=made.id)


@blueprint.post("/archive")
@shown_again_by(show)
def archive(course_id: str) -> ResponseReturnValue:
    restoring = forms.ticked("restore")
    ending.set_archived(services(), actor(), course_id, not restoring)
    message = "The course takes work again." if restoring else "The course is archived."
    return done(message, ".show", course_id=course_id)


@blueprint.post("/export")
def export(course_id: str) -> ResponseReturnValue:
    contents = exporting.export_course(services(), actor(), course_id)
    title = courses.get_course(services(), actor(), course_id).title
    return download(contents, f"course {title}.zip", "application/zip")


@blueprint.post("/delete")
@shown_again_by(show)
def delete(course_id: str) -> ResponseReturnValue:
    ending.delete_course(services(), actor(), course_id, text("confirm"))
    if actor().only_course_id:
        message = "Your sign-in was for that course, and has ended with it."
        return render_template("message.html", title="The course is deleted", message=message)
    return done("The course is deleted.", "pages.courses.home")
