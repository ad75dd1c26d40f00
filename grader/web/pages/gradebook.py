"""Scores, one student's work, and the overrides and extensions that staff grant."""

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from grader.course.assignments import overview
from grader.course.attempts import (
    answering,
    extensions,
    hints_and_solutions,
    submissions,
    variants,
    working,
)
from grader.course.gradebook import gradebook, overrides, topics
from grader.course.people import courses, members
from grader.course.service.access import STAFF, check_role
from grader.course.service.errors import Invalid
from grader.course.service.paging import Paging
from grader.web.pages import forms
from grader.web.pages.forms import EVERYTHING, done, download, paging, see, shown_again_by, text
from grader.web.visitor import actor, services

blueprint = Blueprint("gradebook", __name__)

_LATEST_CHECKS = Paging(per_page=20)

_STUDENT = "/assignments/<assignment_id>/students/<person_id>"


@blueprint.get("/courses/<course_id>/gradebook")
def course(course_id: str) -> ResponseReturnValue:
    return render_template(
        "gradebook/course.html",
        book=gradebook.course_gradebook(services(), actor(), course_id, paging(per_page=500)),
        course=courses.get_course(services(), actor(), course_id),
    )


@blueprint.get("/courses/<course_id>/gradebook.csv")
def course_csv(course_id: str) -> ResponseReturnValue:
    sheet = gradebook.gradebook_csv(services(), actor(), course_id)
    title = courses.get_course(services(), actor(), course_id).title
    return download(sheet, f"gradebook {title}.csv", "text/csv")


@blueprint.get("/courses/<course_id>/topics")
def course_topics(course_id: str) -> ResponseReturnValue:
    return render_template(
        "gradebook/topics.html",
        found=topics.course_topics(services(), actor(), course_id, paging(per_page=500)),
        course=courses.get_course(services(), actor(), course_id),
        weak_below=topics.WEAK_BELOW,
    )


@blueprint.get("/assignments/<assignment_id>/scores")
def assignment(assignment_id: str) -> ResponseReturnValue:
    book = gradebook.assignment_gradebook(services(), actor(), assignment_id, paging(per_page=500))
    return render_template(
        "gradebook/assignment.html",
        book=book,
        assignment=overview.get_assignment(services(), actor(), assignment_id),
    )


@blueprint.get("/assignments/<assignment_id>/scores.csv")
def assignment_csv(assignment_id: str) -> ResponseReturnValue:
    sheet = gradebook.assignment_csv(services(), actor(), assignment_id)
    title = overview.get_assignment(services(), actor(), assignment_id).title
    return download(sheet, f"scores {title}.csv", "text/csv")


@blueprint.get(_STUDENT)
def student(assignment_id: str, person_id: str) -> ResponseReturnValue:
    extension = _extension(assignment_id, person_id)
    theirs = overview.get_assignment(services(), actor(), assignment_id, person_id)
    return render_template(
        "gradebook/student.html",
        assignment=theirs,
        student=members.get_member(services(), actor(), theirs.course_id, person_id),
        extension=extension,
        warnings=extensions.extension_warnings(services(), actor(), assignment_id, person_id),
    )


@blueprint.post(f"{_STUDENT}/extension")
@shown_again_by(student)
def extend(assignment_id: str, person_id: str) -> ResponseReturnValue:
    before = _extension(assignment_id, person_id)
    stored = (before.due_at, before.closes_at) if before else (None, None)
    due_at, closes_at = forms.due_and_closing(*stored)
    extensions.grant_extension(
        services(),
        actor(),
        assignment_id,
        person_id,
        due_at=due_at,
        closes_at=closes_at,
        extra_attempts=forms.whole_number("extra_attempts") or 0,
        extra_minutes=forms.whole_number("extra_minutes") or 0,
        reason=text("reason"),
    )
    message = "The extension is granted."
    return done(message, ".student", assignment_id=assignment_id, person_id=person_id)


@blueprint.post(f"{_STUDENT}/extension/remove")
def remove_extension(assignment_id: str, person_id: str) -> ResponseReturnValue:
    extensions.remove_extension(services(), actor(), assignment_id, person_id)
    message = "The extension is withdrawn."
    return done(message, ".student", assignment_id=assignment_id, person_id=person_id)


@blueprint.post(f"{_STUDENT}/variants")
@shown_again_by(student)
def draw(assignment_id: str, person_id: str) -> ResponseReturnValue:
    """Lets staff give a score for a problem that the student never opened."""
    check_role(overview.get_assignment(services(), actor(), assignment_id).role, STAFF)
    variant, _ = variants.draw_variant(
        services(), actor(), assignment_id, text("problem"), person_id=person_id, for_staff=True
    )
    return see(".work", variant_id=variant.id)


@blueprint.get("/variants/<variant_id>/work")
def work(variant_id: str) -> ResponseReturnValue:
    key = hints_and_solutions.answer_key(services(), actor(), variant_id)
    variant = variants.get_variant(services(), actor(), variant_id)
    assigned = overview.get_assignment(services(), actor(), variant.assignment_id)
    return render_template(
        "gradebook/work.html",
        key=key,
        variant=variant,
        assignment=assigned,
        student=members.get_member(services(), actor(), assigned.course_id, variant.person_id),
        history=submissions.list_submissions(services(), actor(), variant_id, paging()),
        checks=working.list_checks(services(), actor(), variant_id, _LATEST_CHECKS),
        draft=answering.read_draft(services(), actor(), variant_id),
        overrides=overrides.list_overrides(services(), actor(), variant_id, EVERYTHING).items,
    )


@blueprint.post("/variants/<variant_id>/overrides")
@shown_again_by(work)
def override(variant_id: str) -> ResponseReturnValue:
    withdrawing = forms.ticked("withdraw")
    score = None if withdrawing else forms.share("score")
    if score is None and not withdrawing:
        raise Invalid("Give the score, from 0 to 100.", field="score")
    overrides.override_score(
        services(),
        actor(),
        variant_id,
        score=score,
        reason=text("reason"),
        question=text("question") or None,
    )
    message = "The override is taken back." if withdrawing else "The score is set."
    return done(message, ".work", variant_id=variant_id)


def _extension(assignment_id: str, person_id: str) -> extensions.ExtensionView | None:
    granted = extensions.list_extensions(services(), actor(), assignment_id, EVERYTHING).items
    return next((one for one in granted if one.person_id == person_id), None)
